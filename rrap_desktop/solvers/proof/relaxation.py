"""The bound on a batch of boxes: a tangent for the structure, and a price on each limited resource.

With both, each subsystem's best cell can be chosen by itself, and the sum is a lower bound on the
hazard of every design in the box that keeps within the limits. That holds for any point of contact and
any prices of 0 or more; `ascent` only looks for good ones.
"""

import math
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats
from ..problem import Problem
from .boxes import Boxes
from .cells import RISK, SPEND, CellPool
from .tangent import Tangent, Tangents

SUM_MARGIN = 1e-12
"""The bound is lowered by this fraction of the magnitudes of all its terms."""

_MOST_SHARE = 4.0  # lowering an end point keeps the bound valid, and keeps the numbers tame


class Priced(NamedTuple):
    """`excess` is each cell's two scores above the least in its segment."""

    bound: Floats
    excess: Floats
    tangent: Tangent


class Relaxation:
    """`points` holds (risk, volume, cost, weight) at both ends of each cell, as (4, 2, cell).

    Resources are fractions of their limits.
    """

    def __init__(self, boxes: Boxes, points: Floats, tangents: Tangents, allowance: float) -> None:
        self.boxes, self.points, self.tangents, self._allowance = boxes, points, tangents, allowance
        if len(tangents.coupled):
            self._log_r = np.log1p(-np.exp(np.minimum(points[0], -1e-15)))

    @classmethod
    def of(
        cls, boxes: Boxes, problem: Problem, pool: CellPool, limits: Floats, cutoff: float, gap: float
    ) -> "Relaxation":
        """Bounds hold for the designs whose hazard is below the cutoff."""
        tangents = Tangents(problem.circuit, cutoff)
        rows, option = pool.table[boxes.cells], pool.option[boxes.cells]
        points = np.empty((4, 2, len(rows)))
        points[0], points[2] = rows[:, RISK].T, rows[:, SPEND].T
        points[1], points[3] = problem.volume[option], problem.weight[option]
        points[1:] = np.minimum(points[1:] / np.where(limits > 0, limits, np.inf)[:, None, None], _MOST_SHARE)
        # ln q falls without end as q nears 0. Raising every q to `faint` tames it, and adds less than
        # `allowance` to the hazard of any design below the cutoff.
        allowance = 1e-3 * gap * min(cutoff, 1) * bool(len(tangents.coupled))
        faint = np.log(max(allowance * math.exp(-cutoff) / (2 * problem.size), TINY))
        points[0][:, (points[0].max(axis=0) < faint) & ~problem.circuit.alone[problem.owner[option]]] = faint
        return cls(boxes, points, tangents, allowance)

    def narrowed(self, boxes: Boxes, cells: Bools) -> "Relaxation":
        """The same for what `Boxes.keep` has left."""
        return Relaxation(boxes, self.points.compress(cells, axis=2), self.tangents, self._allowance)

    def _for_cells(self, coupled_values: Floats, otherwise: float) -> Floats:
        values = np.full((len(self.boxes), self.boxes.subsystems), otherwise)
        values[:, self.tangents.coupled] = coupled_values
        return self.boxes.spread(values)

    def risk_prices(self, tangent: Tangent) -> Floats:
        """What a unit of each cell's risk adds to the hazard, near the point of contact."""
        return self._for_cells(np.maximum(tangent.slope, 0), 1.0)

    def price(self, contact: Floats, prices: Floats) -> Priced:
        boxes, points = self.boxes, self.points
        tangent = self.tangents.at(contact)
        if len(self.tangents.coupled):
            # a·ln q + b·ln r falls again past q = a/(a + b). The hazard cannot, so its peak value holds there.
            by_q, by_r = np.maximum(tangent.by_q, TINY), np.maximum(tangent.by_r, TINY)
            peak_q, peak_r = np.log(by_q) - np.log(by_q + by_r), np.log(by_r) - np.log(by_q + by_r)
            score = self._for_cells(tangent.by_q, 1.0) * np.minimum(points[0], self._for_cells(peak_q, np.inf))
            score += self._for_cells(tangent.by_r, 0.0) * np.maximum(self._log_r, self._for_cells(peak_r, 0.0))
        else:
            score = points[0].copy()
        cell_prices = np.repeat(prices.T, boxes.counts.reshape(len(boxes), -1).sum(axis=1), axis=1)
        score += cell_prices[1] * points[2]
        score += cell_prices[0] * points[1, 0] + cell_prices[2] * points[3, 0]
        least = boxes.reduce(np.minimum, np.minimum(score[0], score[1]))
        score -= boxes.spread(least)
        total = prices.sum(axis=1)
        size = tangent.size + np.abs(least).sum(axis=1) + 2 * total
        bound = tangent.constant + least.sum(axis=1) - total - SUM_MARGIN * size - self._allowance
        return Priced(bound, score, tangent)

    def least_hazard(self, bound: Floats) -> Floats:
        return np.fmax(bound, self.tangents.sharpened(bound) * (1 - SUM_MARGIN) - self._allowance)

    def looseness(self, contact: Floats, tangent: Tangent) -> Floats:
        """Roughly how far the tangent lies below the hazard at each end point, for that subsystem's sake."""
        if not len(self.tangents.coupled):
            return np.zeros(self.points.shape[1:])
        contact = self._for_cells(np.minimum(contact, -1e-6), -1.0)
        log_r = np.log1p(-np.exp(contact))
        straight = log_r - np.exp(contact - log_r) * (self.points[0] - contact)
        return self._for_cells(tangent.by_r, 0.0) * (straight - self._log_r)

    def weights(self, excess: Floats, softness: Floats) -> tuple[Floats, Floats]:
        """A soft choice among each segment's end points, and how far it lowers each box's bound."""
        boxes = self.boxes
        weights = np.exp(np.maximum(excess * (-1 / softness)[boxes.box], -40))
        totals = boxes.reduce(np.add, weights[0] + weights[1])
        weights /= boxes.spread(totals)
        return weights, softness * np.log(totals).sum(axis=1)

    def means(self, weights: Floats) -> Floats:
        """(4, box, subsystem)."""
        return self.boxes.reduce(np.add, np.einsum("kec,ec->kc", self.points, weights))
