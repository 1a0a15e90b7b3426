"""The bound L of docs/proof.md on a batch of boxes: a tangent for the structure, and a price on each resource.

With both, each subsystem's best cell can be chosen by itself, and the sum is a lower bound on the hazard of
every design in the box that keeps within the limits. That holds for any point of contact and any prices of
0 or more; `ascent` only looks for good ones.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints, log_q_of
from ..goals import Question
from .boxes import Boxes, Kept
from .layout import Layout
from .space import SUM_MARGIN, Space
from .tangent import Tangent, Tangents

_MOST_SHARE = 4.0  # of a limit. Lowering an end point keeps the bound valid, and keeps the numbers tame
_NARROW = 1e-7


class Priced(NamedTuple):
    bound: Floats
    """L, for each box."""
    of_group: Floats
    """What each group adds to L."""
    piece_excess: Floats
    """How far each piece's least score lies above its group's."""
    excess: Floats
    """(end, cell): each score above the least in its segment."""
    tangent: Tangent
    chord_slope: Floats
    """(side, piece): what a unit of a train's hazard adds to the score."""

    def narrowed(self, kept: Kept) -> "Priced":
        """The same for what `Boxes.keep` has left."""
        return Priced(
            bound=self.bound[kept.box_stays],
            of_group=self.of_group.reshape(len(self.bound), -1)[kept.box_stays].ravel(),
            piece_excess=self.piece_excess[kept.piece_stays],
            excess=self.excess.compress(kept.cell_stays, axis=1),
            tangent=Tangent._make(each[kept.box_stays] for each in self.tangent),
            chord_slope=self.chord_slope[:, kept.piece_stays],
        )


class Features(NamedTuple):
    """See `Blend`. A design's features are the sum of those of its points and its pieces."""

    points: Floats
    """(feature, end, cell)."""
    offset: Floats
    """(feature, piece)."""


class _Flattened(NamedTuple):
    """Step 3: by_q·ln q + by_r·ln r falls again past q = by_q/(by_q + by_r). The hazard cannot, so its peak holds."""

    by_q: Floats
    by_r: Floats
    most_log_q: Floats
    least_log_r: Floats

    @classmethod
    def of(cls, by_q: Floats, by_r: Floats) -> "_Flattened":
        log_q, log_r = np.log(np.maximum(by_q, TINY)), np.log(np.maximum(by_r, TINY))
        both = np.logaddexp(log_q, log_r)
        return cls(by_q, by_r, log_q - both, log_r - both)

    def at(self, log_q: Floats, log_r: Floats) -> Floats:
        return self.by_q * np.minimum(log_q, self.most_log_q) + self.by_r * np.maximum(log_r, self.least_log_r)


def _allowance(layout: Layout, cutoff: float, gap: float) -> float:
    return 1e-3 * gap * min(cutoff, 1) if layout.contacts else 0.0


def faint_hazard(layout: Layout, cutoff: float, gap: float) -> float:
    """ln q has no floor, so coupled ports are raised to this. See "Faint hazards" in docs/proof.md."""
    return max(_allowance(layout, cutoff, gap) * math.exp(-cutoff) / (2 * len(layout.circuit.ids)), TINY)


@dataclass(frozen=True)
class Relaxation:
    """Its bounds hold for the designs whose hazard is below the cutoff."""

    space: Space
    tangents: Tangents
    boxes: Boxes
    cutoff: float
    faint: float
    """Coupled ports count as having at least this hazard. That adds less than `allowance` to the system's."""
    allowance: float
    risk: Floats
    """(side, end, cell)."""
    share: Floats
    """(resource, end, cell): the use, as a fraction of the limit."""

    @classmethod
    def of(cls, boxes: Boxes, space: Space, tangents: Tangents, question: Question, gap: float) -> Self:
        layout, figures, (cutoff, limits) = space.layout, space.pool.figures, question
        risk = figures.risk.take(boxes.cells, axis=-1)
        use = space.problem.least_use.T.take(space.pool.option[boxes.cells], axis=1)[:, None].repeat(risk.shape[1], 1)
        if (row := space.problem.budget.spend_row) is not None:
            use[row] += figures.spend.take(boxes.cells, axis=-1)
        share = np.minimum(use / np.where(limits > 0, limits, np.inf)[:, None, None], _MOST_SHARE)

        faint, allowance = faint_hazard(layout, cutoff, gap), _allowance(layout, cutoff, gap)
        if layout.single.any():
            single = boxes.piece_cells.spread(layout.single[:, boxes.piece_group])
            log_faint = math.log(-math.expm1(-faint))
            risk = np.where((single & (risk.max(axis=1) < log_faint))[:, None], log_faint, risk)
        return cls(space, tangents, boxes, cutoff, faint, allowance, risk, share)

    def narrowed(self, kept: Kept) -> Self:
        """The same for what `Boxes.keep` has left."""
        risk, share = self.risk.compress(kept.cell_stays, axis=2), self.share.compress(kept.cell_stays, axis=2)
        return replace(self, boxes=kept.boxes, risk=risk, share=share)

    @cached_property
    def log_r(self) -> Floats:
        """ln(1 − q) at each end, where the risk is ln q."""
        return np.log1p(-np.exp(np.minimum(self.risk, -1e-15)))

    @cached_property
    def single(self) -> Bools:
        """(side, piece)."""
        return self.space.layout.single[:, self.boxes.piece_group]

    @cached_property
    def chorded(self) -> Bools:
        return self.space.layout.chorded[:, self.boxes.piece_group]

    @cached_property
    def ranges(self) -> Floats:
        """(end, side, piece): each port's least and most hazard, raised to `faint`."""
        return np.maximum([self.boxes.low, self.boxes.high], self.faint)

    @cached_property
    def range_log_q(self) -> Floats:
        return log_q_of(self.ranges)

    @cached_property
    def per_width(self) -> Floats:
        """1 / the width of each train's range; 0 where there is no train or no width."""
        low, high = self.ranges
        return np.where(self.chorded & (high > low * (1 + _NARROW)), 1 / np.maximum(high - low, TINY), 0)

    @cached_property
    def features(self) -> Features:
        offset = np.zeros((len(self.risk) + len(self.share), len(self.boxes.pieces)))
        if not self.space.layout.chorded.any():
            return Features(np.concatenate([self.risk, self.share]), offset)
        rise = (self.range_log_q[1] - self.range_log_q[0]) * self.per_width
        offset[: len(rise)] = np.where(self.chorded, self.range_log_q[0] - rise * self.ranges[0], 0)
        scale = self.boxes.piece_cells.spread(np.where(self.chorded, rise, 1))
        return Features(np.concatenate([self.risk * scale[:, None], self.share]), offset)

    @cached_property
    def _contact_index(self) -> Ints:
        layout = self.space.layout
        return self.boxes.box_pieces.run_of * (layout.contacts + 1) + layout.contact_of[:, self.boxes.piece_group]

    def for_pieces(self, of_contacts: Floats) -> Floats:
        """(side, piece) from (box, coupled port), with 0 for linear ports."""
        padded = np.zeros((len(of_contacts), of_contacts.shape[1] + 1))
        padded[:, :-1] = of_contacts
        return padded.take(self._contact_index)

    def _flattened(self, tangent: Tangent) -> _Flattened:
        return _Flattened.of(self.for_pieces(tangent.by_q), self.for_pieces(tangent.by_r))

    def _chords(self, curve: _Flattened) -> tuple[Floats, Floats]:
        """Step 4: a train's term is concave in its hazard, so within its range it lies above offset + slope·hazard."""
        at_ends = curve.at(self.range_log_q, -self.ranges)
        slope = np.maximum(at_ends[1] - at_ends[0], 0) * self.per_width
        offset = (at_ends - slope * self.ranges * (1 + SUM_MARGIN)).min(axis=0) - SUM_MARGIN * np.abs(at_ends[0])
        return np.where(self.chorded, offset, 0), slope

    def price(self, contact: Floats, prices: Floats) -> Priced:
        boxes, layout, for_cells = self.boxes, self.space.layout, self.boxes.piece_cells.spread
        tangent = self.tangents.at(contact, self.cutoff)
        curve = self._flattened(tangent)
        weight = layout.times_in_series[:, boxes.piece_group]
        offset = slope = np.zeros(weight.shape)
        if layout.chorded.any():
            offset, slope = self._chords(curve)
            weight = weight + slope

        # Step 5: each end of each cell has a score, and a design's scores add up.
        score = np.einsum("rec,rc->ec", self.share, boxes.box_cells.spread(prices.T))
        for side in range(layout.sides):
            if not layout.single[side].all():
                score += for_cells(weight[side]) * self.risk[side]
            if layout.single[side].any():
                own = _Flattened._make(for_cells(np.array([each[side] for each in curve]) * self.single[side]))
                score += own.at(self.risk[side], self.log_r[side])
        least = boxes.totals(score.min(axis=0), offset.sum(axis=0))
        score -= boxes.segments.spread(least.of_segment)

        paid = prices.sum(axis=1)
        size = tangent.size + boxes.by_box(np.abs(least.of_group)).sum(axis=1) + 2 * paid
        bound = tangent.constant.sum(axis=1) + least.of_box - paid - SUM_MARGIN * size - self.allowance
        return Priced(bound, least.of_group, least.piece_excess, score, tangent, slope)

    def chord_losses(self, priced: Priced) -> Floats:
        """(side, piece): about how far each chord lies below its curve."""
        low, high = self.ranges
        middle = np.where(self.per_width > 0, (high - low) / np.log(np.maximum(high / low, 1 + _NARROW)), low)
        curve = self._flattened(priced.tangent)
        offset, slope = self._chords(curve)
        loss = curve.at(log_q_of(middle), -middle) - offset - slope * middle
        return np.where(self.per_width > 0, np.maximum(loss, slope * (low - self.boxes.low)), 0)
