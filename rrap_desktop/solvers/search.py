"""A whole search: list the options, make the runs, and say what may be claimed."""

import math
import secrets
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..model.allocation import Allocation, Design
from ..model.base import InputError
from ..model.findings import check_complete
from ..model.project import Project, fingerprint
from ..model.settings import MAX_SEED, RunRecord, Trace
from ..reliability.evaluation import Evaluation, evaluate
from .attempt import Attempt
from .budget import LimitsUnreachableError
from .goals import LeastHazard
from .problem import Problem
from .progress import Phase, Progress
from .solution import Run, Solution, objective_value
from .verdict import NOT_BEGUN, Verdict, on_design, on_no_design

DEFAULT_TIME_LIMIT = 60.0
_SECONDS_FOR_REACH = 5.0


class Search:
    """Iterate to work; ask for `solution()` at the end, or after stopping at any point.

    The settings are the project's. One run of the solver `best` starts from the project's design and from `start`,
    and never ends with a worse design than a feasible one of those. `paper-ga` and repeated runs are measurements,
    and ignore both. With `proof_only` the prover gets no help: that is how its bounds are tested.
    """

    def __init__(
        self, project: Project, start: Mapping[str, Allocation] | None = None, *, proof_only: bool = False
    ) -> None:
        self._project, self._proof_only = project, proof_only
        self._settings = settings = project.solver
        self._seed = secrets.randbelow(1_000_000) if settings.seed is None else settings.seed
        self._limit = settings.time_limit or (DEFAULT_TIME_LIMIT if settings.method == "best" else math.inf)
        starts_from_design = settings.method == "best" and settings.runs == 1
        self._starts = [each for each in (project.design, start) if each and starts_from_design]
        self._in_hand: list[tuple[Design, Evaluation]] | None = None
        self._attempts: list[Attempt] = []
        self._reach: Attempt | None = None
        self._unreachable: str | None = None
        self._began = time.perf_counter()

    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def _feasible_starts(self) -> list[tuple[Design, Evaluation]]:
        if self._in_hand is None:
            self._in_hand = []
            for design in self._starts:
                try:
                    evaluation = evaluate(self._project, design)
                except InputError:
                    continue  # it does not cover the diagram
                if evaluation.feasible:
                    self._in_hand.append(({each.id: design[each.id] for each in self._project.originals}, evaluation))
        return self._in_hand

    def __iter__(self) -> Iterator[Progress]:
        self._began = time.perf_counter()
        check_complete(self._project)
        yield Progress("preparation")
        self._feasible_starts()
        building = Problem.building(self._project)
        while True:
            yield Progress("preparation")
            if self._seconds() > self._limit:
                return
            try:
                next(building)
            except StopIteration as end:
                yield from self._make_runs(end.value)
                return
            except LimitsUnreachableError as error:
                self._unreachable = str(error)
                return

    def _make_runs(self, problem: Problem) -> Iterator[Progress]:
        runs = self._settings.runs
        for index in range(runs):
            attempt = Attempt(problem, self._settings, (self._seed + index) % (MAX_SEED + 1), self._seconds)
            self._attempts.append(attempt)
            earlier = min(self._attempts, key=lambda each: each.incumbent.value).incumbent
            began = self._seconds()
            allowed = max((self._limit - began) / (runs - index), 1e-9)
            for phase in self._phases(attempt):
                spent = (self._seconds() - began) / allowed
                yield Progress(
                    phase=phase,
                    run=index,
                    runs=runs,
                    fraction=(index + min(max(attempt.fraction, spent), 1)) / runs,
                    value=attempt.figures[0],
                    bound=attempt.figures[1],
                    generations=attempt.generations.points,
                    proof=attempt.proof.points,
                    problem=problem,
                    best=(earlier if earlier.value < attempt.incumbent.value else attempt.incumbent).best,
                )
                if spent > 1:
                    break
            if self._seconds() > self._limit:
                return

    def _phases(self, attempt: Attempt) -> Iterator[Phase]:
        if self._settings.method == "paper-ga":
            yield from attempt.evolve(self._settings.ga)
            return
        helped = not self._proof_only
        for design in self._starts:
            yield from attempt.start_from(design, tune=helped)
        if helped:
            yield from attempt.find_first_design()
        yield from attempt.prove(helped=helped)
        if helped and self._reach is None and attempt.incumbent.best is None:
            yield from self._find_reach(attempt)

    def _find_reach(self, attempt: Attempt) -> Iterator[Phase]:
        """No design meets the requirement. Find the most that can be reached within the limits."""
        problem, missed = attempt.problem, attempt.incumbent.most_reliable
        if problem.goal.minimised_row is None:
            return
        self._reach = Attempt(
            problem.variant(LeastHazard(), problem.budget), self._settings, attempt.seed, self._seconds
        )
        self._reach.incumbent.take(missed)
        deadline = self._seconds() + _SECONDS_FOR_REACH
        for _ in self._reach.prove(helped=True):
            yield "reach"
            if self._seconds() > deadline:
                break
        attempt.incumbent.take(self._reach.incumbent.best)  # it may just meet it after all

    def _outcome(self, attempt: Attempt) -> tuple[Design | None, Run]:
        """The evaluator has the last word on what an attempt found."""
        best = attempt.incumbent.best
        design = attempt.problem.design(best.options, best.rates) if best else None
        evaluation = evaluate(self._project, design) if design else None
        if evaluation is None or not evaluation.feasible:
            return None, Run(attempt.seed, None, attempt.trace)
        return design, Run(attempt.seed, evaluation, attempt.trace)

    def solution(self) -> Solution:
        seconds, project = self._seconds(), self._project

        def value(run: Run) -> float:
            return math.inf if run.evaluation is None else objective_value(project, run.evaluation)

        outcomes = [self._outcome(attempt) for attempt in self._attempts]
        runs = tuple(run for _, run in outcomes)
        design, chosen = min(outcomes, key=lambda each: value(each[1]), default=(None, Run(self._seed, None, Trace())))
        for start, evaluation in self._feasible_starts():
            if objective_value(project, evaluation) <= value(chosen):
                design, chosen = start, replace(chosen, evaluation=evaluation)
                runs = (chosen,)
        if design is not None:
            project = project.replace(design={**project.design, **design})

        verdict = self._verdict(chosen)
        record = RunRecord(
            fingerprint=fingerprint(project),
            method=self._settings.method,
            status=verdict.status,
            seed=chosen.seed,
            seconds=seconds,
            bound=verdict.bound,
            gap=verdict.gap,
            message=verdict.message,
            trace=chosen.trace,
        )
        return Solution(
            status=verdict.status,
            project=project.with_run(record),
            evaluation=chosen.evaluation,
            bound=verdict.bound,
            gap=verdict.gap,
            seed=chosen.seed,
            seconds=seconds,
            message=verdict.message,
            runs=runs,
            nearest=verdict.nearest,
        )

    def _verdict(self, chosen: Run) -> Verdict:
        if chosen.evaluation is not None:
            bounds = [each.problem.figure(each.bound) for each in self._attempts if each.bound is not None]
            return on_design(self._project, chosen.evaluation, max(bounds, default=None))
        if self._unreachable:
            return Verdict("infeasible", self._unreachable)
        if not self._attempts:
            return Verdict("none_found", NOT_BEGUN)
        return on_no_design(self._project, self._attempts, self._reach)


def run_to_end(project: Project, start: Mapping[str, Allocation] | None = None) -> Solution:
    search = Search(project, start)
    for _ in search:
        pass
    return search.solution()
