"""Cells: one option of one subsystem over an interval of ln(rate), with a line under its curves.

Every box of the search is a set of cells from one shared pool. A cell's two end points lie at or below
the true curves, so that the least score over a cell is at least the lesser score of its ends.
"""

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints, hazard_of
from ..problem import Problem

MAX_CELLS = 3_000_000
CURVE_MARGIN = 1e-11
"""Each q is taken this much lower, relatively: far more than its rounding error."""

_ROOT_WIDTH = 0.4
_ROOT_CELLS = 30_000
_NARROWEST = 1e-9

LOW, HIGH, LEAST_Q, LEAST_SPEND, RISK_ERROR, SPEND_ERROR = range(6)
RISK, SPEND = slice(6, 8), slice(8, 10)
_FIELDS = 10


class CellPool:
    """`table` has a row for each cell. Its risk is ln q, or the hazard for a subsystem alone in its module."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.size = 0
        self.table = np.empty((0, _FIELDS))
        self.option = np.empty(0, np.int32)
        self._first_child = np.empty(0, np.int32)

    def root(self) -> Ints:
        """Cells that cover every option's whole range."""
        problem = self._problem
        low, high = (np.log(np.maximum(each, TINY)) for each in (problem.rate_low, problem.rate_high))
        width = max(_ROOT_WIDTH, (high - low).sum() / _ROOT_CELLS)
        pieces = np.maximum(np.ceil((high - low) / width), 1).astype(int)
        option = np.repeat(np.arange(len(pieces)), pieces)
        position = np.arange(len(option)) - (pieces.cumsum() - pieces)[option]
        start, step = low[option], ((high - low) / pieces)[option]
        end = np.where(position + 1 == pieces[option], high[option], start + (position + 1) * step)
        return self._add(option, start + position * step, end)

    def middle_rates(self, cells: Ints) -> Floats:
        return self._problem.clip(self.option[cells], np.exp((self.table[cells, LOW] + self.table[cells, HIGH]) / 2))

    def divisible(self, cells: Ints) -> Bools:
        wide = self.table[cells, HIGH] - self.table[cells, LOW] > _NARROWEST
        return wide & ((self._first_child[cells] >= 0) | (self.size < MAX_CELLS))

    def halve(self, cells: Ints, chosen: Bools) -> tuple[Ints, Ints]:
        """The cells with each chosen one replaced by its halves, and for each the position it came from."""
        chosen = chosen & self.divisible(cells)
        new = np.unique(cells[chosen & (self._first_child[cells] < 0)])
        if len(new):
            low, high = self.table[new, LOW], self.table[new, HIGH]
            edges = np.column_stack([low, (low + high) / 2, high])
            children = self._add(np.repeat(self.option[new], 2), edges[:, :2].ravel(), edges[:, 1:].ravel())
            self._first_child[new] = children[::2]
        origin = np.repeat(np.arange(len(cells)), 1 + chosen)
        second = np.diff(origin, prepend=-1) == 0
        return np.where(chosen, self._first_child[cells], cells)[origin] + second, origin

    def _add(self, option: Ints, low: Floats, high: Floats) -> Ints:
        start, self.size = self.size, self.size + len(option)
        if self.size > len(self.option):
            capacity = max(self.size, min(2 * self.size, MAX_CELLS))
            self.table = np.resize(self.table, (capacity, _FIELDS))
            self.option, self._first_child = (
                np.resize(self.option, capacity),
                np.resize(self._first_child, capacity),
            )
        rows = slice(start, self.size)
        self.option[rows], self._first_child[rows] = option, -1
        self._fill(self.table[rows], option, low, high)
        return np.arange(start, self.size, dtype=np.int32)

    def _fill(self, rows: Floats, option: Ints, low: Floats, high: Floats) -> None:
        problem = self._problem
        offsets = (high - low) / 2 * np.array([[-1.0], [1.0]])
        rates = problem.clip(option, np.exp(np.stack([low, high, (low + high) / 2])))
        q = np.maximum(problem.q(option, rates) * (1 - CURVE_MARGIN), TINY)
        spend = problem.spend(option, rates[:2])

        # ln q is a convex function minus the mean number of events: a tangent lies under the first.
        events = problem.curves.pace[problem.law[option]] * rates[2] * problem.time
        drop = problem.q_slope(option, rates[2]) / q[2] * offsets - events * (np.expm1(offsets) - offsets)
        alone = problem.circuit.alone[problem.owner[option]]
        risk = np.where(alone, hazard_of(q, 1 - q), np.log(q))
        line = risk[2] + drop * np.where(alone, q[2] / (1 - q[2]), 1)
        error = (risk[:2] - line).max(axis=0)
        # Where that line is poor or its slope has underflowed, the value at the left end serves: q only rises.
        flat = (error >= risk[1] - risk[0]) | (q[2] < 1e-280)
        rows[:, RISK] = np.where(flat, risk[0], line).T
        rows[:, RISK_ERROR] = np.where(flat, risk[1] - risk[0], error)

        # Spend is convex. Its tangent is taken near enough to the right end to stay positive there.
        beta = problem.beta[option]
        back = np.minimum(beta * offsets[1], 1)
        tangent = spend[1] * np.exp(back) * np.stack([1 + beta * (high - low) - back, 1 - back])
        rows[:, SPEND] = tangent.T
        rows[:, SPEND_ERROR] = (spend - tangent).max(axis=0)
        rows[:, LOW], rows[:, HIGH], rows[:, LEAST_Q], rows[:, LEAST_SPEND] = low, high, q[0], spend[1]
