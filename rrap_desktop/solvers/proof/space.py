"""What all parts of one proof share."""

from dataclasses import dataclass

import numpy as np

from ...reliability.arrays import Floats, Ints
from ..problem import Problem
from .cells import CellPool
from .layout import Layout

SUM_MARGIN = 2e-13
"""A bound is lowered by this fraction of the magnitudes of all its terms, for the rounding of its sums."""


@dataclass(frozen=True)
class Space:
    problem: Problem
    layout: Layout
    pool: CellPool

    def least_use(self, cells: Ints) -> Floats:
        """(resource, cell)."""
        use = self.problem.least_use.T.take(self.pool.option[cells], axis=1)
        row = self.problem.budget.spend_row
        if row is not None and self.pool.ends > 1:
            use[row] += self.pool.figures.least_spend[cells]
        return use

    def designs(self, row: Ints, cells: Ints, count: int) -> tuple[Ints, Floats]:
        """The options and middle rates of designs, given one cell of each subsystem for each row."""
        chosen = np.zeros((count, self.problem.size), int)
        chosen[row, self.pool.subsystem[cells]] = cells
        return self.pool.option[chosen].astype(int), self.pool.middle_rates(chosen)
