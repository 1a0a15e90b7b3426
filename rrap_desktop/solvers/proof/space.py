"""What all parts of one proof share."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...reliability.arrays import TINY, Floats, Ints
from ..problem import Problem
from .boxes import Boxes
from .cells import CellPool
from .layout import PortLayout
from .symmetry import interchangeable
from .tangent import Tangents

NEGLIGIBLE = 1e-250
"""No claim is made about hazards below this, where products underflow."""

SUM_MARGIN = 2e-13
"""A bound is lowered by this fraction of the magnitudes of all its terms, for the rounding of its sums."""


@dataclass(frozen=True)
class Space:
    problem: Problem
    layout: PortLayout
    pool: CellPool
    tangents: Tangents
    equals: list[Ints]
    """Sets of interchangeable subsystems."""
    gap: float
    """The relative gap that is to be proven."""

    @classmethod
    def of(cls, problem: Problem, gap: float) -> Self:
        layout = PortLayout(problem)
        return cls(problem, layout, CellPool(problem, layout), Tangents(layout), interchangeable(problem), gap)

    def allowance(self, cutoff: float) -> float:
        """The most that faint hazards add to the system's. See "Faint hazards" in docs/proof.md."""
        return 1e-3 * self.gap * min(cutoff, 1) if self.layout.contacts else 0.0

    def faint_hazard(self, cutoff: float) -> float:
        """ln q has no floor, so ports in the tangent count as having at least this hazard."""
        return max(self.allowance(cutoff) * math.exp(-cutoff) / (2 * len(self.layout.circuit.ids)), TINY)

    def least_use(self, cells: Ints) -> Floats:
        """(resource, cell)."""
        use = self.problem.least_use.T.take(self.pool.option[cells], axis=1)
        row = self.problem.budget.spend_row
        if row is not None and self.pool.ends > 1:
            use[row] += self.pool.figures.least_spend[cells]
        return use

    def room_for_pieces(self, boxes: Boxes) -> Ints:
        """For each piece, how many more its group may get."""
        return self.layout.most_pieces[boxes.piece_group] - boxes.groups.spread(boxes.groups.sizes)

    def designs(self, row: Ints, cells: Ints, count: int) -> tuple[Ints, Floats]:
        """The options and middle rates of designs, given one cell of each subsystem for each row."""
        chosen = np.zeros((count, self.problem.size), int)
        chosen[row, self.pool.subsystem[cells]] = cells
        return self.pool.option[chosen].astype(int), self.pool.middle_rates(chosen)
