"""A whole search: the genetic algorithm and, for `best`, refinement and proof."""

import itertools
import math
import secrets
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..model.allocation import Allocation
from ..model.findings import check_complete
from ..model.project import Project, fingerprint
from ..model.settings import MAX_SEED, RunRecord, Status, Trace
from ..reliability.evaluation import evaluate
from .genetic import GeneticAlgorithm
from .incumbent import Incumbent
from .neighbours import refine, shake
from .problem import LimitsUnreachableError, Problem, Steps
from .progress import Phase, Progress, Thinned
from .proof.prover import MAX_PROVEN_OPTIONS, Prover
from .solution import Run, Solution, claim, objective_value, relative_gap

DEFAULT_TIME_LIMIT = 60.0
_GENETIC_SHARE = 0.3  # of the time, so that a large problem still gets its proof
_STEPS_BEFORE_SHAKING, _STEPS_BETWEEN_SHAKES = 300, 12
_GAP_WORTH_SHAKING = 1e-3


@dataclass
class _RunState:
    seed: int
    incumbent: Incumbent
    generations: Thinned[tuple[int, float | None, float | None]] = field(default_factory=Thinned)
    proof: Thinned[tuple[float, float | None, float | None]] = field(default_factory=Thinned)
    bound: float | None = None


def _proving(prover: Prover, incumbent: Incumbent, rng: np.random.Generator) -> Steps[None]:
    """The proof's steps. While it is far from done the best design is shaken, less often each time that fails.

    The schedule counts steps and not seconds, so that a seed repeats a run.
    """
    due, failures = _STEPS_BEFORE_SHAKING, 0
    for step, _ in enumerate(prover.steps()):
        yield
        if step == due:
            before = incumbent.value
            if prover.bound < before * (1 - _GAP_WORTH_SHAKING):
                yield from shake(incumbent, rng)
            failures = 0 if incumbent.value < before * (1 - 1e-6) else failures + 1
            due += round(_STEPS_BETWEEN_SHAKES * 1.5**failures)


class Search:
    """Iterate to work; ask for `solution()` at the end, or after stopping at any point.

    The settings are the project's. A `start` design is the first incumbent of the solver `best`.
    """

    def __init__(self, project: Project, start: Mapping[str, Allocation] | None = None) -> None:
        self._project, self._start = project, start
        self._settings = settings = project.solver
        self._seed = secrets.randbelow(1_000_000) if settings.seed is None else settings.seed
        self._limit = settings.time_limit or (DEFAULT_TIME_LIMIT if settings.method == "best" else math.inf)
        self._runs: list[_RunState] = []
        self._unreachable: str | None = None
        self._began = time.perf_counter()

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def __iter__(self) -> Iterator[Progress]:
        self._began = time.perf_counter()
        check_complete(self._project)
        try:
            problem = Problem(self._project)
        except LimitsUnreachableError as error:
            self._unreachable = str(error)
            return
        for index in range(self._settings.runs):
            run = _RunState((self._seed + index) % (MAX_SEED + 1), Incumbent(problem))
            self._runs.append(run)
            began = self._seconds
            allowed = (self._limit - began) / (self._settings.runs - index)
            for phase, fraction in self._run(run, began + allowed * _GENETIC_SHARE):
                yield Progress(
                    phase,
                    index,
                    (index + max(fraction, min((self._seconds - began) / max(allowed, 1e-9), 1))) / self._settings.runs,
                    *self._figures(run),
                    run.generations.points(),
                    run.proof.points(),
                    problem,
                    min(self._runs, key=lambda each: each.incumbent.value).incumbent.best,
                )
                if self._seconds > began + allowed:
                    break
            if self._seconds > self._limit:
                return

    @staticmethod
    def _figures(run: _RunState) -> tuple[float | None, float | None]:
        shown = run.incumbent.problem.shown
        value, bound = run.incumbent.value, run.bound
        return (
            shown(value) if math.isfinite(value) else None,
            shown(bound) if bound is not None and math.isfinite(bound) else None,
        )

    def _run(self, run: _RunState, genetic_deadline: float) -> Iterator[tuple[Phase, float]]:
        incumbent, settings = run.incumbent, self._settings
        thorough = settings.method == "best"
        for _ in incumbent.problem.curves.preparing:
            yield "genetic", 0
        if thorough and self._start and (start := incumbent.problem.encode(self._start)):
            incumbent.consider(*start)
        fraction, rng = 0.0, np.random.default_rng(run.seed)
        for generation in GeneticAlgorithm(incumbent, rng):
            if generation is not None:
                run.generations.add((generation.number, self._figures(run)[0], generation.mean))
                fraction = generation.number / max(settings.ga.generations, 1) * (_GENETIC_SHARE if thorough else 1)
            yield "genetic", fraction
            if thorough and self._seconds > genetic_deadline:
                break
        if not thorough:
            return
        run.proof.add((self._seconds, *self._figures(run)))
        for _ in refine(incumbent):
            yield "refinement", _GENETIC_SHARE
        if len(incumbent.problem.owner) > MAX_PROVEN_OPTIONS:
            return
        prover = Prover(incumbent, settings.gap)
        for _ in itertools.chain(_proving(prover, incumbent, rng), [None]):
            before, run.bound = self._figures(run), prover.bound
            figures = self._figures(run)
            if figures != before:
                run.proof.add((self._seconds, *figures))
            closed = math.log(max(relative_gap(*figures) or 1, settings.gap)) / math.log(settings.gap)
            yield "proof", _GENETIC_SHARE + (1 - _GENETIC_SHARE) * closed

    def _report(self, run: _RunState) -> Run:
        best = run.incumbent.best
        evaluation = evaluate(self._project, run.incumbent.problem.design(best.options, best.rates)) if best else None
        return Run(run.seed, evaluation, Trace(generations=run.generations.points(), proof=run.proof.points()))

    def solution(self) -> Solution:
        seconds, project = self._seconds, self._project
        runs = tuple(self._report(run) for run in self._runs)
        chosen = min(range(len(runs)), key=lambda index: self._runs[index].incumbent.value, default=None)
        report = Run(self._seed, None, Trace()) if chosen is None else runs[chosen]
        proven = max((run.bound for run in self._runs if run.bound is not None), default=None)
        status: Status
        bound = gap = None
        if chosen is None:
            status = "infeasible" if self._unreachable else "none_found"
            message = self._unreachable or "The search ended before it had tried a design."
        elif (best := (incumbent := self._runs[chosen].incumbent).best) is None or report.evaluation is None:
            status, message = "infeasible" if proven == math.inf else "none_found", incumbent.obstacle()
        else:
            problem, evaluation = incumbent.problem, report.evaluation
            project = project.replace(design={**project.design, **problem.design(best.options, best.rates)})
            value = objective_value(project, evaluation)
            bound = None if proven is None else min(problem.shown(proven), value)
            gap = relative_gap(value, bound)
            status = "optimal" if gap is not None and gap <= self._settings.gap else "feasible"
            message = claim(status, gap, problem.minimise_cost)
        record = RunRecord(
            fingerprint=fingerprint(project),
            method=self._settings.method,
            status=status,
            seed=report.seed,
            seconds=seconds,
            bound=bound,
            gap=gap,
            message=message,
            trace=report.trace,
        )
        project = project.replace(last_run=record)
        return Solution(status, project, report.evaluation, bound, gap, report.seed, seconds, message, runs)


def run_to_end(project: Project, start: Mapping[str, Allocation] | None = None) -> Solution:
    search = Search(project, start)
    for _ in search:
        pass
    return search.solution()
