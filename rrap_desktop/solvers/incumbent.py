"""The best design that a search has met."""

import math
from dataclasses import dataclass

import numpy as np

from ..reliability.arrays import Floats, Ints
from .problem import Problem


@dataclass(frozen=True)
class Candidate:
    """A design within the limits, and what it is judged by."""

    options: Ints
    rates: Floats
    value: float


class Incumbent:
    """The best feasible design met so far, and the nearest misses while there is none."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.best: Candidate | None = None
        self.most_reliable: Candidate | None = None
        """Within the limits, but short of the requirement. Its value is its hazard."""
        self.nearest_use: Floats | None = None
        """That of the design that passes the limits least."""
        self._least_excess = math.inf

    @property
    def value(self) -> float:
        return math.inf if self.best is None else self.best.value

    def offer(self, options: Ints, rates: Floats, hazard: Floats, use: Floats) -> Floats:
        """Keep the best of a batch if it is an improvement. Gives the batch's values."""
        values = self.problem.values(hazard, use)
        if len(values) and values.min() < self.value:
            row = np.argmin(values)
            self.best = Candidate(options[row].copy(), rates[row].copy(), float(values[row]))
        elif len(values) and self.best is None:
            self._note_misses(options, rates, hazard, use)
        return values

    def _note_misses(self, options: Ints, rates: Floats, hazard: Floats, use: Floats) -> None:
        excess = self.problem.budget.excess(use)
        if excess.min() < self._least_excess:
            self._least_excess, self.nearest_use = float(excess.min()), use[np.argmin(excess)]
        within_limits = np.where(excess == 0, hazard, np.inf)
        row = np.argmin(within_limits)
        if within_limits[row] < (self.most_reliable.value if self.most_reliable else math.inf):
            self.most_reliable = Candidate(options[row].copy(), rates[row].copy(), float(hazard[row]))

    def consider(self, options: Ints, rates: Floats) -> None:
        problem = self.problem
        hazard = problem.system_hazard(problem.hazards(options, rates))
        self.offer(options, rates, hazard, problem.use(options, rates))

    def take(self, candidate: Candidate | None) -> None:
        """Consider a design that another search of the same options has found."""
        if candidate is not None:
            self.consider(candidate.options[None], candidate.rates[None])
