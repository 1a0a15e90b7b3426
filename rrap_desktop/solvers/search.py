"""A whole search: the genetic algorithm and, for `best`, refinement and proof."""

import itertools
import math
import secrets
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from ..model.findings import check_complete
from ..model.project import Design, Project, fingerprint
from ..model.settings import MAX_SEED, RunRecord, Status, Trace
from ..model.subsystem import Allocation
from ..model.units import percent_up
from ..reliability.evaluation import Evaluation, evaluate
from .genetic import GeneticAlgorithm
from .incumbent import Candidate, Incumbent
from .neighbours import refine
from .problem import LimitsUnreachableError, Problem
from .proof.prover import MAX_PROVEN_OPTIONS, Prover

DEFAULT_TIME_LIMIT = 60.0
_GENETIC_SHARE = 0.3  # of the time, so that a large problem still gets its proof
_TRACE_POINTS = 300

Phase = Literal["genetic", "refinement", "proof"]
Point = TypeVar("Point")


class _Thinned(Generic[Point]):
    """A series of points that keeps an even sample of bounded size, and always the last."""

    def __init__(self) -> None:
        self._kept: list[Point] = []
        self._last: list[Point] = []
        self._count, self._stride = 0, 1

    def add(self, point: Point) -> None:
        self._last = [point]
        if self._count % self._stride == 0:
            self._kept.append(self._last.pop())
            if len(self._kept) > _TRACE_POINTS:
                self._kept, self._stride = self._kept[::2], 2 * self._stride
        self._count += 1

    def points(self) -> tuple[Point, ...]:
        return (*self._kept, *self._last)


@dataclass(frozen=True)
class Run:
    """One seeded run of a search."""

    seed: int
    evaluation: Evaluation | None
    trace: Trace


@dataclass(frozen=True)
class Solution:
    """What a search found. `project` holds the design, if there is one, and a record of the search."""

    status: Status
    project: Project
    evaluation: Evaluation | None
    bound: float | None
    gap: float | None
    seed: int
    seconds: float
    message: str
    runs: tuple[Run, ...]

    @property
    def value(self) -> float | None:
        """What was minimised: the unreliability, or under `min_cost` the cost."""
        return objective_value(self.project, self.evaluation) if self.evaluation else None

    @property
    def design(self) -> Design | None:
        return self.evaluation.design if self.evaluation else None

    def to_dict(self) -> dict[str, Any]:
        """What `rrap solve --json --runs N` prints."""
        keys = ("reliability", "unreliability", "use", "slack", "design")
        nothing = {**dict.fromkeys(keys), "feasible": False, "reasons": [self.message], "notices": []}
        return {
            **(self.evaluation.to_dict() if self.evaluation else nothing),
            **{key: getattr(self, key) for key in ("status", "bound", "gap", "seed", "seconds", "message")},
            "runs": [
                {
                    "seed": run.seed,
                    **{key: run.evaluation and getattr(run.evaluation, key) for key in keys[:2]},
                }
                for run in self.runs
            ],
        }


@dataclass(frozen=True)
class Progress:
    """A moment of a search, safe to hand to another thread. Values are unreliability or cost."""

    phase: Phase
    run: int
    fraction: float
    value: float | None
    bound: float | None
    _generations: tuple[tuple[int, float | None, float | None], ...]
    _proof: tuple[tuple[float, float | None, float | None], ...]
    _problem: Problem
    _best: Candidate | None

    @property
    def design(self) -> Design | None:
        return self._problem.design(self._best.options, self._best.rates) if self._best else None

    @property
    def trace(self) -> Trace:
        return Trace.model_construct(generations=self._generations, proof=self._proof)

    @property
    def text(self) -> str:
        runs = self._problem.project.solver.runs
        if self.phase == "genetic":
            doing = f"Generation {self._generations[-1][0] if self._generations else 0}"
        elif self.phase == "refinement":
            doing = "Refining"
        else:
            gap = relative_gap(self.value, self.bound)
            doing = "Proving" + ("" if gap is None else f": gap {percent_up(gap)}")
        return doing if runs == 1 else f"Run {self.run + 1} of {runs}: {doing.lower()}"


def objective_value(project: Project, evaluation: Evaluation) -> float:
    return evaluation.use["cost"] if project.objective.kind == "min_cost" else evaluation.unreliability


def relative_gap(value: float | None, bound: float | None) -> float | None:
    if value is None or bound is None:
        return None
    return max(value - bound, 0) / value if value else 0.0


@dataclass
class _RunState:
    seed: int
    incumbent: Incumbent
    generations: _Thinned[tuple[int, float | None, float | None]] = field(default_factory=_Thinned)
    proof: _Thinned[tuple[float, float | None, float | None]] = field(default_factory=_Thinned)
    bound: float | None = None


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
        fraction = 0.0
        for generation in GeneticAlgorithm(incumbent, np.random.default_rng(run.seed)):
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
        for _ in itertools.chain(prover.steps(), [None]):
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
            message = _claim(status, gap, problem.minimise_cost)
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


def _claim(status: Status, gap: float | None, minimise_cost: bool) -> str:
    if gap is None or gap > 0.99:
        return "Nothing is proven about how far this design is from the optimum."
    what = "cost" if minimise_cost else "failure probability"
    if status == "optimal" and gap == 0:
        return f"No design has a lower {what}."
    return f"No design can lower the {what} by more than {percent_up(gap)}."


def run_to_end(project: Project, start: Mapping[str, Allocation] | None = None) -> Solution:
    search = Search(project, start)
    for _ in search:
        pass
    return search.solution()
