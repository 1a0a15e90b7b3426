"""The two objectives, as the solvers use them. A value is what is minimised: the hazard −ln R, or a resource."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.project import Project
from ..reliability.arrays import TINY, Floats, unreliability_of
from .budget import COVERED, Budget

_SHARE_OF_GAP = 0.9  # the proof aims a little closer than it must


class Question(NamedTuple):
    """What the proof asks of each box: has it a design with a hazard below `cutoff` that keeps within `limits`?"""

    cutoff: float
    limits: Floats


class Goal(ABC):
    minimised_row: int | None
    """The resource that is minimised, if one is."""
    allowed_hazard: float

    @abstractmethod
    def values(self, hazard: Floats, use: Floats) -> Floats:
        """Of designs, feasible or not."""

    @abstractmethod
    def figure(self, value: Floats) -> Floats:
        """Values as users see them: Q, or the amount of the resource."""

    @abstractmethod
    def fitness(self, hazard: Floats, use: Floats) -> tuple[Floats, Floats | float]:
        """For the genetic algorithm: the objective, and how far a requirement is missed."""

    @abstractmethod
    def good_enough(self, value: float, gap: float) -> float:
        """A bound that proves a design of this value to be within the gap."""

    @abstractmethod
    def question(self, target: float, limits: Floats) -> Question:
        """The one whose answer is yes if a feasible design has a value below the target."""

    @abstractmethod
    def floors(self, question: Question, bound: Floats, prices: Floats) -> Floats:
        """Bounds on the value, from bounds on the priced hazard. See "What follows from L" in docs/proof.md."""


class LeastHazard(Goal):
    minimised_row = None
    allowed_hazard = math.inf

    def values(self, hazard: Floats, use: Floats) -> Floats:
        return hazard

    def figure(self, value: Floats) -> Floats:
        return unreliability_of(value)

    def fitness(self, hazard: Floats, use: Floats) -> tuple[Floats, float]:
        return unreliability_of(hazard), 0.0

    def good_enough(self, value: float, gap: float) -> float:
        if math.isinf(value):
            return value
        # A gap on the hazard implies the same gap on Q. Where Q is all but 1 it asks far more than is needed.
        by_q = -math.log1p(-unreliability_of(value) * (1 - gap / 100))
        return min(value * (1 - _SHARE_OF_GAP * gap), by_q)

    def question(self, target: float, limits: Floats) -> Question:
        return Question(target, limits * COVERED)

    def floors(self, question: Question, bound: Floats, prices: Floats) -> Floats:
        return np.minimum(bound, question.cutoff)


@dataclass(frozen=True)
class LeastResource(Goal):
    minimised_row: int
    allowed_hazard: float

    def values(self, hazard: Floats, use: Floats) -> Floats:
        return use[..., self.minimised_row]

    def figure(self, value: Floats) -> Floats:
        return value

    def fitness(self, hazard: Floats, use: Floats) -> tuple[Floats, Floats]:
        """On a logarithmic scale, so that one penalty suits amounts of any size."""
        missed = np.log(np.maximum(hazard / self.allowed_hazard, 1))
        return np.log(np.maximum(use[:, self.minimised_row], TINY)), missed

    def good_enough(self, value: float, gap: float) -> float:
        return value * (1 - _SHARE_OF_GAP * gap)

    def question(self, target: float, limits: Floats) -> Question:
        limits = limits * COVERED
        limits[self.minimised_row] = min(limits[self.minimised_row], target)
        return Question(self.allowed_hazard * COVERED, limits)

    def floors(self, question: Question, bound: Floats, prices: Floats) -> Floats:
        limit, price = question.limits[self.minimised_row], prices[:, self.minimised_row]
        if math.isinf(limit):
            return np.zeros(len(bound))
        share = np.where(price > 0, 1 + (bound - question.cutoff) / np.maximum(price, TINY) - 1e-14, 0)
        return limit * np.clip(share, 0, 1)


def goal_of(project: Project, budget: Budget) -> Goal:
    row = budget.row(project.objective.minimised)
    return LeastHazard() if row is None else LeastResource(row, project.objective.allowed_hazard)
