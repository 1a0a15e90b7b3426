"""What each command does. Each imports what only it needs, so that the quick ones start quickly."""

import json
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ..files import summary, wording
from ..files.exports import as_text, local_decimal_mark
from ..files.project_file import load, save
from ..files.storage import title_of, write_atomically
from ..files.summary import Cell, Table
from ..model.base import InputError
from ..model.project import Project, configured
from ..model.settings import HEADLINES
from ..reliability.evaluation import Evaluation, evaluate
from .output import has_stderr, printable, remark, say, show_progress
from .start_failure import alert, qt_failure

if TYPE_CHECKING:
    from ..solvers.solution import Solution

DONE, NO_DESIGN, BAD_INPUT = 0, 1, 2
_SECONDS_BETWEEN_PROGRESS = 0.1


class _Step(Protocol):
    @property
    def text(self) -> str: ...


StepKind = TypeVar("StepKind", bound=_Step)


@contextmanager
def _opened(source: str) -> Iterator[Project]:
    """The project; errors about it get the file's name."""
    project = load(source)
    try:
        yield project
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _last_step(steps: Iterable[StepKind]) -> StepKind | None:
    """Progress goes to a terminal only. Ctrl+C ends the work with what it has so far."""
    interrupted = threading.Event()
    shown_at, last = time.monotonic(), None
    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        for step in steps:
            last = step
            if interrupted.is_set():
                break
            if time.monotonic() > shown_at + _SECONDS_BETWEEN_PROGRESS:
                shown_at = time.monotonic()
                show_progress(step.text)
    finally:
        signal.signal(signal.SIGINT, previous)
        show_progress("")
    return last


def _print_json(content: dict[str, Any]) -> None:
    say(json.dumps(content, indent=2, allow_nan=False))  # in ASCII, which every code page holds


def _print_tables(*tables: Table) -> None:
    say("\n\n".join(as_text(table, printable) for table in tables if table.rows))


def _design_tables(project: Project, result: Evaluation, mttf: Cell | None = None) -> list[Table]:
    return [
        summary.result_table(project, result, mttf),
        summary.design_table(project, result),
        summary.limits_table(project, result),
    ]


def run_evaluate(options: Namespace) -> int:
    with _opened(options.project) as project:
        result = evaluate(project)
    if options.json:
        _print_json(result.to_dict())
    else:
        _print_tables(*_design_tables(project, result))
    return DONE


def run_analyse(options: Namespace) -> int:
    from .. import _api
    from ..files.studies.weak_points import importance_table

    with _opened(options.project) as project:
        result = _api.analyse(project)
    if options.json:
        _print_json(result.to_dict())
    else:
        tables = _design_tables(project, result.evaluation, summary.mttf_cell(result.mttf))
        _print_tables(*tables, importance_table(project, result.importance))
    return DONE


def _searched(project: Project) -> "Solution":
    from ..solvers.search import Search

    search = Search(project)
    _last_step(search)
    return search.solution()


def _runs_table(solution: "Solution") -> Table:
    project = solution.project
    resources = [project.resource(project.objective.minimised)] if project.objective.minimised else []
    rows: list[list[Cell]] = []
    for run in solution.runs:
        found = run.evaluation
        q = found.q if found else None
        amounts = [summary.amount(found.use[each.id] if found else None, 7) for each in resources]
        rows.append([str(run.seed), *amounts, summary.one_minus(q), summary.figure(q, 6)])
    symbols = project.words.symbol, project.words.complement_symbol
    return Table("Runs", ("Seed", *(each.heading for each in resources), *symbols), rows)


def _print_solution(solution: "Solution", options: Namespace) -> None:
    project, several = solution.project, options.runs is not None or len(solution.runs) > 1
    if options.json:
        _print_json({key: value for key, value in solution.to_dict().items() if several or key != "runs"})
    elif solution.evaluation is not None:
        tables = _design_tables(project, solution.evaluation)
        if several:
            tables.append(_runs_table(solution))
        _print_tables(*tables)
    else:
        say(f"{HEADLINES[solution.status]}. {solution.message}")
        if solution.nearest is not None:
            nearest = evaluate(project, solution.nearest)
            say(f"\nThe nearest design within the limits has {wording.measure_in_words(project, nearest.q)}:\n")
            _print_tables(summary.design_table(project, nearest), summary.limits_table(project, nearest))


def run_solve(options: Namespace) -> int:
    settings = {key: getattr(options, key) for key in ("seed", "runs", "gap", "time_limit")}
    with _opened(options.project) as project:
        solution = _searched(configured(project, options.strategy, options.switch, method=options.solver, **settings))
    try:
        _print_solution(solution, options)
    finally:  # if either printing or saving fails, the other still has the result
        if options.output and solution.evaluation is not None:
            save(solution.project.replace(solver=project.solver), options.output)
    return NO_DESIGN if solution.evaluation is None else DONE


def run_front(options: Namespace) -> int:
    from ..analysis.front import front_steps
    from ..files.studies.front import present_front

    with _opened(options.project) as project:
        timed = configured(project, strategy=None, switch=None, time_limit=options.time_limit)
        last = _last_step(front_steps(timed, options.against))
    assert last is not None and last.result is not None  # each step holds the front so far
    if options.json:
        _print_json(last.result.to_dict())
    else:
        presentation = present_front(project, last.result)
        say(f"{presentation.text}\n")
        _print_tables(*presentation.tables)
    return DONE if last.result.points else NO_DESIGN


def _with_design(project: Project, source: str) -> Project | None:
    """A project that has no design is optimised first. None if that finds none."""
    if project.design:
        return project
    remark(f"{source}: has no design yet, so it is optimised first.")
    solution = _searched(project)
    if solution.evaluation is None:
        remark(f"{HEADLINES[solution.status]}. {solution.message}")
        return None
    return solution.project


def run_bill(options: Namespace) -> int:
    from ..files.bill import bill_file, bill_table, check_bill_format

    if options.output:
        check_bill_format(options.output)
    with _opened(options.project) as project:
        designed = _with_design(project, options.project)
        if designed is None:
            return NO_DESIGN
        result = evaluate(designed)
    table = bill_table(designed, result)
    for reason in result.reasons:
        remark(f"{options.project}: the design is not feasible. {reason}")
    if options.output:
        decimal_mark = {"point": ".", "comma": ","}.get(options.decimal) or local_decimal_mark()
        write_atomically(options.output, bill_file(table, options.output, decimal_mark))
    else:
        _print_tables(table)
    return DONE


@contextmanager
def _needing_qt(*, is_stderr_seen: bool) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        message = qt_failure(error)
        if not is_stderr_seen:
            alert(message)
        raise InputError(message) from None


def run_report(options: Namespace) -> int:
    from ..analysis.study import finish
    from ..files.report.content import report_steps

    with _needing_qt(is_stderr_seen=has_stderr()):
        from ..gui.reports.writing import check_format, render_without_screen
    check_format(options.output)
    with _opened(options.project) as project:
        designed = _with_design(project, options.project)
        if designed is None:
            return NO_DESIGN
        content = finish(report_steps(designed.replace(name=project.name or title_of(options.project)), studies={}))
    write_atomically(options.output, render_without_screen(content, options.output.suffix))
    return DONE


def open_window(options: Namespace) -> int:
    # A program that is started from the Finder or a menu has a standard error, but nobody reads it.
    with _needing_qt(is_stderr_seen=sys.stderr.isatty()):
        from ..gui.application import run

        return run(options.project)
