"""What each command does. Each imports what only it needs, so that the quick ones start quickly."""

import json
import signal
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ..files import summary
from ..files.exports import as_text
from ..files.project_file import load, save
from ..files.storage import install_hint, title_of, write_atomically
from ..files.summary import Table
from ..model.base import InputError
from ..model.project import Project, configured
from ..model.settings import HEADLINES
from ..reliability import evaluation
from .output import remark, say, show_progress

if TYPE_CHECKING:
    from ..solvers.solution import Solution

DONE, NO_DESIGN, BAD_INPUT = 0, 1, 2


@contextmanager
def _opened(source: str) -> Iterator[Project]:
    """The project; errors about it get the file's name."""
    project = load(source)
    try:
        yield project
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _print_json(content: dict[str, Any]) -> None:
    say(json.dumps(content, indent=2, allow_nan=False))


def _print_design(project: Project, result: evaluation.Evaluation, *more: Table, mttf: float | None = None) -> None:
    tables = (
        summary.result_table(project, result, mttf),
        summary.design_table(project, result),
        summary.limits_table(project, result),
    )
    say("\n\n".join(map(as_text, (*tables, *more))))


def evaluate(options: Namespace) -> int:
    with _opened(options.project) as project:
        result = evaluation.evaluate(project)
    if options.json:
        _print_json(result.to_dict())
    else:
        _print_design(project, result)
    return DONE


def analyse(options: Namespace) -> int:
    from .. import _api

    with _opened(options.project) as project:
        result = _api.analyse(project)
    if options.json:
        _print_json(result.to_dict())
    else:
        _print_design(
            project, result.evaluation, summary.importance_table(project, result.importance), mttf=result.mttf
        )
    return DONE


def _searched(project: Project) -> "Solution":
    """Progress goes to a terminal only. Ctrl+C ends the search with the best design so far."""
    from ..solvers.search import Search

    search, interrupted, shown_at = Search(project), threading.Event(), time.monotonic()
    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        for progress in search:
            if interrupted.is_set():
                break
            if time.monotonic() > shown_at + 0.1:
                shown_at = time.monotonic()
                show_progress(progress.text)
    finally:
        signal.signal(signal.SIGINT, previous)
        show_progress("")
    return search.solution()


def _print_solution(solution: "Solution", options: Namespace) -> None:
    several = options.runs is not None or len(solution.runs) > 1
    if options.json:
        _print_json({key: value for key, value in solution.to_dict().items() if several or key != "runs"})
    elif solution.evaluation is None:
        say(f"{HEADLINES[solution.status]}. {solution.message}")
    elif several:
        each_q = [(run.seed, run.evaluation.unreliability if run.evaluation else None) for run in solution.runs]
        rows = [(str(seed), summary.reliability(q), summary.figure(q, 6)) for seed, q in each_q]
        _print_design(solution.project, solution.evaluation, Table("Runs", ("Seed", "R", "Q"), rows))
    else:
        _print_design(solution.project, solution.evaluation)


def solve(options: Namespace) -> int:
    settings = {key: getattr(options, key) for key in ("seed", "runs", "gap", "time_limit")}
    with _opened(options.project) as project:
        solution = _searched(configured(project, options.strategy, options.switch, method=options.solver, **settings))
    try:
        _print_solution(solution, options)
    finally:  # if either printing or saving fails, the other still has the result
        if options.output and solution.evaluation is not None:
            save(solution.project.replace(solver=project.solver), options.output)
    return NO_DESIGN if solution.evaluation is None else DONE


@contextmanager
def _needing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise InputError(f"Qt cannot be loaded: {error}. {install_hint()}") from None


def report(options: Namespace) -> int:
    with _needing_qt():
        from ..gui.reports.writing import check_format, render_without_screen
    check_format(options.output)
    with _opened(options.project) as project:
        if not project.design:
            remark(f"{options.project}: has no design yet, so it is optimised first.")
            solution = _searched(project)
            if solution.evaluation is None:
                remark(f"{HEADLINES[solution.status]}. {solution.message}")
                return NO_DESIGN
            project = solution.project
        data = render_without_screen(
            project.replace(name=project.name or title_of(options.project)), options.output.suffix
        )
    write_atomically(options.output, data)
    return DONE


def open_window(options: Namespace) -> int:
    with _needing_qt():
        from ..gui.application import run
    return run(options.project)
