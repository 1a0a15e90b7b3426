"""Cells: one option of one subsystem over an interval of rates, with lines under its curves.

Every box of the search takes its cells from one shared pool. Each line is given by its values at the cell's two
ends, so that the least score over a cell is at least the lesser score of its ends. See "Cells" in docs/proof.md.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import MOST_HAZARD, TINY, Bools, Floats, Ints, log_q_of, unreliability_of
from ...reliability.laws import CLOSED_FORM_ERROR
from ..problem import Problem
from ..runs import Runs
from ..steps import Steps
from .layout import PortLayout

MAX_POOL_BYTES = 100 * 2**20

_ROOT_WIDTH, _ROOT_WIDTH_IF_SMALL = 0.5, 0.2  # in ln(rate)
_ROOT_CELLS = 30_000
_CELLS_A_STEP = 15_000
_NARROWEST = 1e-9
_ROUNDING = 1e-15
_LOG_TINY, _LOG_UNDERFLOW = np.log([TINY, 1e-255])


class Figures(NamedTuple):
    """What is known of cells, which run along the last axis."""

    risk: Floats
    """(side, end): a line under the hazard or, for a coupled subsystem by itself, under ln q."""
    risk_error: Floats
    """(side): about how far that line lies below the curve."""
    least: Floats
    """(side): no hazard in the cell is lower."""
    most: Floats
    """(side): and none is higher."""
    spend: Floats
    """(end): a line under what is spent beyond the option's least."""
    spend_error: Floats
    least_spend: Floats


def _hazard_at(log_q: Floats) -> Floats:
    near_one = -np.log(np.maximum(-np.expm1(np.minimum(log_q, 0)), TINY))
    return np.where(log_q < -1, -np.log1p(-np.exp(np.minimum(log_q, -1))), near_one)


class CellPool:
    def __init__(self, problem: Problem, layout: PortLayout) -> None:
        self._problem, self._layout = problem, layout
        self.ends = 2 if problem.free.any() else 1
        self.size = 0
        self.is_coarse = False
        """Whether the first cells had to be much wider than usual."""
        self.option: Ints = np.zeros(0, np.int32)
        self.subsystem: Ints = np.zeros(0, np.int32)
        self._first_child: Ints = np.zeros(0, np.int32)
        self.rates: Floats = np.zeros((2, 0))
        """The lowest and the highest."""
        sides = layout.sides
        shapes = (sides, self.ends), (sides,), (sides,), (sides,), (self.ends,), (), ()
        self.figures = Figures._make(np.zeros((*shape, 0)) for shape in shapes)
        self._capacity = MAX_POOL_BYTES // (8 * (4 + sum(int(np.prod(shape)) for shape in shapes)))

    def root(self) -> Steps[Ints]:
        """Cells that cover every option's whole range."""
        options, free = self._problem.options, self._problem.free
        span = np.zeros(len(options))
        span[free] = np.log(options.rate_high[free] / options.rate_low[free])
        self.is_coarse = span.sum() > 2 * _ROOT_WIDTH * _ROOT_CELLS
        width = max(_ROOT_WIDTH_IF_SMALL if self._problem.is_small else _ROOT_WIDTH, span.sum() / _ROOT_CELLS)
        shares = Runs(np.maximum(np.ceil(span / width), 1).astype(int))
        option = shares.run_of
        low = options.rate_low[option] * np.exp(shares.spread(span / shares.sizes) * shares.place)
        is_last = shares.place + 1 == shares.spread(shares.sizes)
        return (yield from self._add(option, low, np.where(is_last, options.rate_high[option], np.roll(low, -1))))

    def middle_rates(self, cells: Ints) -> Floats:
        low, high = self.rates[:, cells]
        return np.clip(np.sqrt(low) * np.sqrt(high), low, high)

    def divisible(self, cells: Ints) -> Bools:
        low, high = self.rates.take(cells, axis=1)
        return (high > low * (1 + _NARROWEST)) & ((self._first_child[cells] >= 0) | (self.size < self._capacity))

    def halve(self, cells: Ints, chosen: Bools) -> Steps[tuple[Ints, Ints]]:
        """The cells with each chosen one replaced by its halves, and for each the position it came from."""
        chosen = chosen & self.divisible(cells)
        new = np.unique(cells[chosen & (self._first_child[cells] < 0)])
        if len(new):
            edges = np.column_stack([self.rates[0, new], self.middle_rates(new), self.rates[1, new]])
            halves = yield from self._add(self.option[new].repeat(2), edges[:, :2].ravel(), edges[:, 1:].ravel())
            self._first_child[new] = halves[::2]
        shares = Runs(np.where(chosen, 2, 1))
        return shares.spread(np.where(chosen, self._first_child[cells], cells)) + shares.place, shares.run_of

    def _add(self, option: Ints, low: Floats, high: Floats) -> Steps[Ints]:
        start, self.size = self.size, self.size + len(option)
        if self.size > len(self.option):
            self._grow(max(self.size, min(2 * self.size, self._capacity)))
        new = slice(start, self.size)
        self.option[new], self.subsystem[new], self._first_child[new] = option, self._problem.owner[option], -1
        self.rates[:, new] = low, high
        every = np.arange(start, self.size, dtype=np.int32)
        for first in range(0, len(every), _CELLS_A_STEP):
            cells = every[first : first + _CELLS_A_STEP]
            free = self._problem.free[self.option[cells]]
            for own, work_out in ((cells[free], self._of_ranges), (cells[~free], self._of_points)):
                if len(own):
                    for column, values in zip(self.figures, work_out(own), strict=True):
                        column[..., own] = values
            yield
        return every

    def _grow(self, capacity: int) -> None:
        def grown(old: np.ndarray) -> np.ndarray:
            new = np.empty((*old.shape[:-1], capacity), old.dtype)
            new[..., : old.shape[-1]] = old
            return new

        self.option, self.subsystem, self._first_child = map(grown, (self.option, self.subsystem, self._first_child))
        self.rates, self.figures = grown(self.rates), Figures._make(map(grown, self.figures))

    def _is_single(self, cells: Ints) -> Bools:
        return self._layout.single[:, self._layout.group_of[self.subsystem[cells]]]

    def _of_points(self, cells: Ints) -> Figures:
        """Options that are not free. Their hazard is lowered by its error."""
        problem, option = self._problem, self.option[cells]
        hazard = self._layout.by_side(self.subsystem[cells], problem.hazards(option, self.rates[0, cells]))
        error = problem.options.error[option] * unreliability_of(hazard)
        # Where R is found as 1 − q, the error of q is 1/R times as large in the hazard. Closed forms find R itself.
        is_integrated = problem.options.error[option] > CLOSED_FORM_ERROR
        magnified = np.where(is_integrated, np.exp(np.minimum(hazard, MOST_HAZARD)), 1 + hazard)
        least = np.maximum(hazard - np.log1p(error * magnified), 0)
        risk = np.where(self._is_single(cells), log_q_of(least), least)
        nothing = np.zeros(len(cells))
        return Figures(
            risk=risk[:, None],
            risk_error=nothing,
            least=least,
            most=hazard,
            spend=nothing,
            spend_error=nothing,
            least_spend=nothing,
        )

    def _of_ranges(self, cells: Ints) -> Figures:
        problem, layout = self._problem, self._layout
        option, subsystem = self.option[cells], self.subsystem[cells]
        rates = np.stack([self.rates[0, cells], self.middle_rates(cells), self.rates[1, cells]])
        options = np.broadcast_to(option, rates.shape)
        hazard = layout.by_side(subsystem, problem.hazards(options, rates)).swapaxes(0, 1)
        bend = layout.by_side(subsystem, problem.bends(options, rates)).swapaxes(0, 1)
        log_q = log_q_of(hazard)
        margin = problem.options.error[option] + _ROUNDING * np.abs(log_q).max(axis=0)

        # Step 6: ln q lies above its chord less twice the sag of ln q + bend, and below it plus twice that of bend.
        blur = 5 * margin + 8 * _ROUNDING * np.abs(bend).max(axis=0)
        line = log_q[::2] - 2 * _sag(log_q + bend) - blur
        highest = log_q[::2].max(axis=0) + 2 * _sag(bend) + blur
        underflows = log_q.min(axis=0) < _LOG_UNDERFLOW
        line = np.where(underflows, _LOG_TINY, np.maximum(line, 2 * _LOG_TINY))
        highest = np.where(underflows, 0, highest)
        poor = line.min(axis=0) <= 2 * _LOG_TINY
        line = np.where(poor, _LOG_TINY, line)

        # Where q only rises, its ends bound it too. That is better on a wide cell.
        rises = problem.rises[option]
        at_low_end = np.where(underflows, _LOG_TINY, log_q[0] - margin)
        line = np.where(rises & (line.sum(axis=0) < 2 * at_low_end), at_low_end, line)
        lowest = np.where(rises, at_low_end, line.min(axis=0))
        highest = np.where(rises, np.maximum(log_q[2], _LOG_UNDERFLOW) + margin, highest)

        single = self._is_single(cells)
        risk = np.where(single, line, _line_under_hazard(line))
        curve = np.where(single, log_q, np.minimum(hazard, 40))
        error = np.maximum((curve[::2] - risk).max(axis=0), curve[1] - risk.mean(axis=0))
        most = np.where(highest < 0, _hazard_at(highest), 2 * MOST_HAZARD)
        least = np.where(lowest > _LOG_TINY, _hazard_at(lowest), 0)
        return Figures(risk.swapaxes(0, 1), error, least, most, *self._spend_line(option, rates))

    def _spend_line(self, option: Ints, rates: Floats) -> tuple[Floats, Floats, Floats]:
        """Spend is convex. Its tangent is taken near enough to the high end to stay positive there."""
        problem = self._problem
        spend = problem.spend(option, rates[::2])
        fall = problem.options.beta[option] * np.log(rates[2] / rates[0])
        back = np.minimum(fall / 2, 1)
        tangent = spend[1] * np.exp(back) * np.stack([1 + fall - back, 1 - back]) * (1 - 50 * _ROUNDING)
        counted = problem.spend(option, problem.options.rate_high[option])
        return tangent - counted, (spend - tangent).max(axis=0), spend[1] - counted


def _sag(values: Floats) -> Floats:
    """How far the middle of three values lies below the chord."""
    return np.maximum((values[0] + values[2]) / 2 - values[1], 0)


def _line_under_hazard(line: Floats) -> Floats:
    """The hazard is convex and rising in ln q. Its tangent is taken near enough to the low end to stay positive."""
    low = line.min(axis=0)
    touch = np.minimum(line.mean(axis=0), low - 0.6 * np.expm1(low))
    tangent = _hazard_at(touch) + (line - touch) / np.expm1(-np.maximum(touch, _LOG_TINY))
    return np.where(line.max(axis=0) > _LOG_TINY, tangent, 0)
