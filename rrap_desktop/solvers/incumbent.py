"""The best design that a search has met."""

import math
from dataclasses import dataclass

import numpy as np

from ..model.project import RESOURCES
from ..model.units import exact, reliability_text, rounded
from ..reliability.arrays import Floats, Ints, unreliability_of
from .problem import Problem


@dataclass(frozen=True)
class Candidate:
    """A feasible design. `value` is what is minimised: the hazard −ln R, or the cost."""

    options: Ints
    rates: Floats
    value: float


class Incumbent:
    """The best feasible design met so far, and the nearest miss while there is none."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.best: Candidate | None = None
        self._least_hazard = math.inf
        self._least_excess = math.inf
        self._nearest_use = np.zeros(len(RESOURCES))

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
            excess = self.problem.excess(use)
            self._least_hazard = float(hazard[excess == 0].min(initial=self._least_hazard))
            if excess.min() < self._least_excess:
                self._least_excess, self._nearest_use = float(excess.min()), use[np.argmin(excess)]
        return values

    def consider(self, options: Ints, rates: Floats) -> None:
        problem = self.problem
        self.offer(options, rates, problem.circuit.hazard(problem.q(options, rates)), problem.use(options, rates))

    def obstacle(self) -> str:
        """What kept the nearest design from being feasible."""
        problem = self.problem
        if math.isfinite(self._least_hazard):
            q = float(unreliability_of(self._least_hazard))
            return (
                f"The required reliability of {exact(problem.project.objective.reliability)} is in the way: the most "
                f"found within the limits is {reliability_text(q)}, {rounded(q - problem.allowed_q)} short."
            )
        if math.isfinite(self._least_excess):
            return f"The nearest design found needs {problem.excess_in_words(self._nearest_use)}."
        return "The search ended before it had tried a design."
