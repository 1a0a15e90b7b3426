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
from .corners import Corners
from .lines import Lines, fit_lines
from .space import SUM_MARGIN, Space
from .tangent import Tangent

_MOST_SHARE = 4.0  # of a limit. Lowering an end point keeps the bound valid, and keeps the numbers tame
_NARROW = 1e-7
_JUST_ABOVE = 1.0001


class Priced(NamedTuple):
    bound: Floats
    """L, for each box."""
    of_group: Floats
    """(box, group): what each adds to L."""
    piece_excess: Floats
    """How far each piece's least score lies above its group's."""
    summable_excess: Floats
    """As much of that as can be added up over a design's pieces: all of it, outside small clusters."""
    excess: Floats
    """(end, cell): each score above the least in its segment."""
    tangent: Tangent
    slope: Floats
    """(side, piece): what a unit of hazard adds to the score, unless the port is a single subsystem."""
    corner: Floats
    """For each cornered piece, the end of its range that gives its least score."""

    def narrowed(self, kept: Kept) -> "Priced":
        """The same for what `Boxes.keep` has left."""
        return Priced(
            bound=self.bound[kept.box_stays],
            of_group=self.of_group[kept.box_stays],
            piece_excess=self.piece_excess[kept.piece_stays],
            summable_excess=self.summable_excess[kept.piece_stays],
            excess=self.excess.compress(kept.cell_stays, axis=1),
            tangent=Tangent._make(each[kept.box_stays] for each in self.tangent),
            slope=self.slope[:, kept.piece_stays],
            corner=self.corner[kept.piece_stays],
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


@dataclass(frozen=True)
class Relaxation:
    """Its bounds hold for the designs whose hazard is below the cutoff, unless it `is_estimate`."""

    space: Space
    boxes: Boxes
    cutoff: float
    limits: Floats
    risk: Floats
    """(side, end, cell): see `Figures.risk`."""
    share: Floats
    """(resource, end, cell): the use, as a fraction of the limit."""
    lines: Lines
    """Of the cornered pieces; 0 for the others."""
    is_estimate: bool = False

    @classmethod
    def of(cls, boxes: Boxes, space: Space, question: Question) -> Self:
        figures, limits = space.pool.figures, question.limits
        use = space.problem.least_use.T.take(space.pool.option[boxes.cells], axis=1)
        use = use[:, None].repeat(space.pool.ends, axis=1)
        if (row := space.problem.budget.spend_row) is not None:
            use[row] += figures.spend.take(boxes.cells, axis=-1)
        share = np.minimum(use / np.where(limits > 0, limits, np.inf)[:, None, None], _MOST_SHARE)

        risk = figures.risk.take(boxes.cells, axis=-1)
        if space.layout.single.any():
            single = boxes.piece_cells.spread(space.layout.single[:, boxes.piece_group])
            log_faint = math.log(-math.expm1(-space.faint_hazard(question.cutoff)))
            wholly_faint = single & (risk.max(axis=1) < log_faint)
            risk = np.where(wholly_faint[:, None], log_faint, risk)
        lines = Lines.none(len(share), len(boxes.pieces))
        return cls(space, boxes, cutoff=question.cutoff, limits=limits, risk=risk, share=share, lines=lines)

    def narrowed(self, kept: Kept) -> Self:
        """The same for what `Boxes.keep` has left."""
        return replace(
            self,
            boxes=kept.boxes,
            risk=self.risk.compress(kept.cell_stays, axis=2),
            share=self.share.compress(kept.cell_stays, axis=2),
            lines=self.lines.of_pieces(kept.piece_stays),
        )

    @property
    def faint(self) -> float:
        return self.space.faint_hazard(self.cutoff)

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
    def cornered(self) -> Bools:
        return self.space.layout.cornered[:, self.boxes.piece_group]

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
        share = self.share
        if self.space.layout.small_clusters:  # their lines turn with the prices
            share = share + self.boxes.piece_cells.spread(self.lines.slopes)[:, None] * self.risk[0]
        if not self.space.layout.chorded.any():
            return Features(np.concatenate([self.risk, share]), offset)
        rise = (self.range_log_q[1] - self.range_log_q[0]) * self.per_width
        offset[: len(rise)] = np.where(self.chorded, self.range_log_q[0] - rise * self.ranges[0], 0)
        scale = self.boxes.piece_cells.spread(np.where(self.chorded, rise, 1))
        return Features(np.concatenate([self.risk * scale[:, None], share]), offset)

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

    @cached_property
    def _corners(self) -> Corners:
        return Corners(self.boxes, self.space.layout)

    @cached_property
    def _line_ends(self) -> Floats:
        ends = np.array([self.boxes.low[0], self.boxes.high[0]])
        return ends - self.lines.loss / np.maximum(self.lines.slope, TINY) if self.is_estimate else ends

    @property
    def estimate(self) -> Self:
        """For seeking prices, which the low ends of lines over wide ranges would lead astray. It proves nothing."""
        return replace(self, is_estimate=True) if self.space.layout.small_clusters else self

    @property
    def can_bind(self) -> Bools:
        """(box, resource): whether any of its designs can pass the limit."""
        most_use = -self.boxes.totals(-self.share.max(axis=1)).of_box
        return most_use.T > 1

    def fitted_to(self, prices: Floats, softness: Floats) -> Self:
        """With lines for the cornered pieces that suit prices in about these proportions.

        They are fitted more closely as the `softness` of the multipliers falls.
        """
        if not self.space.layout.small_clusters:
            return self
        lines = fit_lines(self.boxes, self.risk[0], self.share, prices, min(1, softness.min() / self.cutoff))
        return replace(self, lines=Lines._make(np.where(self.cornered[0], each, 0) for each in lines))

    def price(self, contact: Floats, prices: Floats) -> Priced:
        """L, for a point of contact and prices that have a row for each box."""
        boxes, layout = self.boxes, self.space.layout
        tangent = self.space.tangents.at(contact, self.cutoff)
        curve = self._flattened(tangent)
        all_prices = prices.sum(axis=1)

        # The term of each port but a single subsystem is a line in its hazard.
        offset = np.zeros(len(boxes.pieces))
        slope = layout.times_in_series[:, boxes.piece_group]
        if layout.small_clusters:
            slope[0] += (self.lines.slopes * boxes.box_pieces.spread(prices.T)).sum(axis=0)
        if layout.chorded.any():
            chord_offset, chord_slope = self._chords(curve)
            offset, slope = chord_offset.sum(axis=0), slope + chord_slope

        score = self._scores(prices, slope, curve)
        least = boxes.totals(score.min(axis=0), offset)
        score -= boxes.segments.spread(least.of_segment)
        of_group = boxes.by_box(least.of_group)
        piece_excess = summable_excess = least.piece_excess
        corner: Floats = np.zeros(len(boxes.pieces))
        if layout.small_clusters:
            enough = (self.cutoff + all_prices) * _JUST_ABOVE
            of_pieces = boxes.pieces.sum(least.of_segment)
            exact = self._corners.bound(of_pieces, slope[0], self._line_ends, enough=enough, quick=self.is_estimate)
            of_group = np.where(layout.cornered[0], exact.of_group, of_group)
            piece_excess = np.where(self.cornered[0], exact.piece_excess, piece_excess)
            summable_excess = np.where(self.cornered[0], exact.summable_excess, summable_excess)
            corner = exact.piece_end

        rounding = SUM_MARGIN * (tangent.size + np.abs(of_group).sum(axis=1) + 2 * all_prices)
        bound = tangent.constant.sum(axis=1) + of_group.sum(axis=1) - all_prices
        return Priced(
            bound=bound - rounding - self.space.allowance(self.cutoff),
            of_group=of_group,
            piece_excess=piece_excess,
            summable_excess=summable_excess,
            excess=score,
            tangent=tangent,
            slope=slope,
            corner=corner,
        )

    def _scores(self, prices: Floats, slope: Floats, curve: _Flattened) -> Floats:
        """Step 5: each end of each cell has a score, and a design's scores add up."""
        layout, for_cells = self.space.layout, self.boxes.piece_cells.spread
        score = np.einsum("rec,rc->ec", self.share, self.boxes.box_cells.spread(prices.T))
        for side in range(layout.sides):
            if not layout.single[side].all():
                score += for_cells(slope[side]) * self.risk[side]
            if layout.single[side].any():
                of_singles = np.where(self.single[side], [each[side] for each in curve], 0)
                score += _Flattened._make(for_cells(of_singles)).at(self.risk[side], self.log_r[side])
        return score

    def line_losses(self, priced: Priced, prices: Floats) -> Floats:
        """(side, piece): about how far each piece's line lies below its curve."""
        layout, (low, high) = self.space.layout, self.ranges
        loss = np.zeros(low.shape)
        if layout.chorded.any():
            middle = np.where(self.per_width > 0, (high - low) / np.log(np.maximum(high / low, 1 + _NARROW)), low)
            curve = self._flattened(priced.tangent)
            offset, slope = self._chords(curve)
            below = curve.at(log_q_of(middle), -middle) - offset - slope * middle
            loss = np.where(self.per_width > 0, np.maximum(below, slope * (low - self.boxes.low)), 0)
        if layout.small_clusters:
            # Coarse lines can hide that a limit binds, and so keep its price at 0. They are judged at some price.
            least_price = np.where(
                self.can_bind.any(axis=1), 3 * np.minimum(self.cutoff - priced.bound, self.cutoff), 0
            )
            price = np.fmax(prices.sum(axis=1), least_price)
            loss[0] += self.lines.loss.max(axis=0) * self.boxes.box_pieces.spread(price)
        return loss
