"""The front: the designs within the limits that no other beats in both Q and the use of one resource.

The most reliable design within a limit on that resource is a point of the front. It also shows that there is no
further point between what it uses and that limit. So the front is whole once such stretches cover every amount.
"""

import math
import time
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.base import InputError, quoted, suggestion
from ..model.findings import check_complete
from ..model.objective import Objective
from ..model.project import Project
from ..model.units import percent_up
from ..reliability.evaluation import Evaluation, evaluate
from ..solvers.attempt import Attempt
from ..solvers.budget import LimitsUnreachableError
from ..solvers.incumbent import Candidate
from ..solvers.problem import Problem
from ..solvers.search import DEFAULT_TIME_LIMIT
from ..solvers.solution import relative_gap
from .study import Study, Update, reporting

SAMPLE_SIZE = 25
_JUST_BELOW = 1 - 1e-9  # amounts that are closer than this count as equal
_NO_BETTER = 1 - 1e-12
_SHARE_OF_TIME = 0.1  # of the time limit, for one point


@dataclass(frozen=True)
class Front:
    """`points` run from the least use of `against` up. `note` says in words whether they are all."""

    against: str
    points: tuple[Evaluation, ...]
    complete: bool
    note: str

    def to_dict(self) -> dict[str, Any]:
        """What `rrap front --json` prints."""
        points = [point.to_dict() for point in self.points]
        return {"against": self.against, "points": points, "complete": self.complete, "note": self.note}


@dataclass(frozen=True)
class _Point:
    amount: float
    found: Candidate
    evaluation: Evaluation


class _Sweep:
    def __init__(self, problem: Problem, against: str, deadline: float) -> None:
        row = problem.budget.row(against)
        assert row is not None
        self._problem, self._against, self._row, self._deadline = problem, against, row, deadline
        self._settings = problem.project.solver
        self._least = float(np.minimum.reduceat(problem.least_use[:, row], problem.first).sum())
        self._most = float(problem.budget.limits[row])
        self._points: list[_Point] = []
        self._covered: list[tuple[float, float]] = []
        """Stretches of amounts that hold no point but at their low end."""
        self._unproven = 0
        self.fraction = 0.0

    @property
    def out_of_time(self) -> bool:
        return time.perf_counter() > self._deadline

    def front(self, *, complete: bool, note: str) -> Front:
        return Front(self._against, tuple(point.evaluation for point in self._points), complete, note)

    def _update(self) -> Update[Front]:
        so_far = self.front(complete=False, note="The search was stopped, so points may be missing.")
        return Update(self.fraction, f"{len(self._points)} points so far", so_far)

    def _solve_within(self, limit: float) -> Generator[Update[Front], None, None]:
        problem = self._problem.variant(self._problem.goal, self._problem.budget.with_limit(self._row, limit))
        attempt = Attempt(problem, self._settings, self._settings.seed or 0, time.perf_counter)
        cheaper = [point.found for point in self._points if point.amount <= limit]
        if cheaper:
            attempt.incumbent.take(cheaper[-1])
        allowed = _SHARE_OF_TIME * (self._settings.time_limit or DEFAULT_TIME_LIMIT)
        deadline, update = min(self._deadline, time.perf_counter() + allowed), self._update()
        for _ in attempt.prove(helped=True):
            yield update
            if time.perf_counter() > deadline:
                break

        best, gap = attempt.incumbent.best, relative_gap(*attempt.figures)
        if attempt.bound != math.inf and (gap is None or gap > self._settings.gap):
            self._unproven += 1
        if best is None:
            self._covered.append((-math.inf, limit))
            return
        evaluation = evaluate(problem.project, problem.design(best.options, best.rates))
        self._covered.append((evaluation.use[self._against], limit))
        self._add(_Point(evaluation.use[self._against], best, evaluation))

    def _add(self, new: _Point) -> None:
        """Keep the points in order, and each better than the one before."""
        kept: list[_Point] = []
        for point in sorted([*self._points, new], key=lambda each: (each.amount, each.found.value)):
            if kept and point.found.value >= kept[-1].found.value * _NO_BETTER:
                continue
            if kept and kept[-1].amount >= point.amount * _JUST_BELOW:
                kept.pop()
            kept.append(point)
        self._points = kept

    def _open_stretches(self) -> list[tuple[float, float]]:
        """(low, high) for each stretch of amounts that may still hold a point."""
        stretches, top = [], self._most
        for low, high in sorted(self._covered, key=lambda each: -each[1]):
            if high < top:
                stretches.append((high, top))
            top = min(top, low * _JUST_BELOW if low > 0 else -math.inf)
        if top >= self._least * _JUST_BELOW:
            stretches.append((self._least, top))
        return stretches

    def _sample_limits(self) -> list[float]:
        """From the least amount to that of the best design: evenly, or in even ratios if that is far more."""
        low, high = self._least, self._points[-1].amount
        spaced = np.geomspace if 0 < 100 * low < high else np.linspace
        return [] if high <= low else spaced(low, high, SAMPLE_SIZE)[:-1].tolist()

    def steps(self) -> Study[Front]:
        yield from self._solve_within(self._most)
        is_sample = any(menu.subsystem.parts is None for menu in self._problem.menus)
        limits = self._sample_limits() if self._points else []
        for index, limit in enumerate(limits):
            if self.out_of_time:
                break
            self.fraction = index / len(limits) * (1 if is_sample else 0.2)
            yield from self._solve_within(limit)

        # The widest stretch first, so that the points are well spread if time runs out.
        while not is_sample and not self.out_of_time and (stretches := self._open_stretches()):
            span = self._points[-1].amount - self._least if self._points else 0
            if span > 0:
                self.fraction = max(self.fraction, 1 - 0.8 * sum(high - low for low, high in stretches) / span)
            yield from self._solve_within(max(stretches, key=lambda each: each[1] - each[0])[1])
        yield Update(1, "", self._conclusion(is_sample=is_sample))

    def _conclusion(self, *, is_sample: bool) -> Front:
        if self.out_of_time and (is_sample or self._open_stretches() or self._unproven):
            return self.front(complete=False, note="Time ran out, so points may be missing, or not the best.")
        if not self._points and not self._unproven:
            return self.front(complete=True, note="No design keeps within the limits.")
        doubt = f" {self._unproven} of the searches ended without a proof." if self._unproven else ""
        if is_sample:
            note = f"Cost curves give endless designs. This is a sample: the best at each of {SAMPLE_SIZE} amounts."
            return self.front(complete=False, note=note + doubt)
        if self._unproven:
            return self.front(complete=False, note="Points may be missing, or not the best." + doubt)
        step = percent_up(self._settings.gap)
        return self.front(
            complete=True, note=f"This is the whole front. A design that is better by less than {step} may be left out."
        )


def front_steps(project: Project, against: str = "cost") -> Study[Front]:
    """A required reliability plays no part. The project's time limit holds for the whole front."""
    deadline = time.perf_counter() + (project.solver.time_limit or DEFAULT_TIME_LIMIT)
    known = [each.id for each in project.all_resources]
    if against not in known:
        raise InputError(
            f"against: must be one of {', '.join(known)}, not {quoted(against)}{suggestion(against, known)}"
        )
    check_complete(project.replace(objective=Objective(kind="min_cost", reliability=0.5, resource=against)))
    nothing_yet = Front(against, (), complete=False, note="The search was stopped before it had found a point.")
    building = Problem.building(project.replace(objective=Objective()), also=against)
    try:
        problem = yield from reporting(building, Update(0, "Listing the options", nothing_yet))
    except LimitsUnreachableError as error:
        yield Update(1, "", Front(against, (), complete=True, note=str(error)))
        return
    yield from _Sweep(problem, against, deadline).steps()
