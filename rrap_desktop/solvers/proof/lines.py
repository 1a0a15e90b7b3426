"""For each cornered piece, a line under the price of its use as a function of its hazard.

Only the slopes enter the bound, and any slopes of 0 or more would be valid. No proof rests on how they are found.
"""

import math
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats
from .boxes import Boxes

_FEWEST_HALVINGS, _MOST_HALVINGS = 10, 19
_LOWEST_SLOPE, _HIGHEST_SLOPE = -24.0, 2.0  # of ln(slope · hazard), at prices that add up to 1


class Lines(NamedTuple):
    """Pieces run along the last axis."""

    slopes: Floats
    """(resource): the line's slope is the sum of these times the prices, so that it turns as they change."""
    slope: Floats
    """At the prices that it was fitted to, scaled to add up to 1."""
    loss: Floats
    """(end): how far below the least price of use the line is seen to lie, at each end of the range."""
    bend: Floats
    """The hazard at which that price leaves the line, toward the end where it loses more."""

    @classmethod
    def none(cls, resources: int, pieces: int) -> "Lines":
        return cls(np.zeros((resources, pieces)), np.zeros(pieces), np.zeros((2, pieces)), np.zeros(pieces))

    def of_pieces(self, wanted: Bools) -> "Lines":
        return Lines._make(each[..., wanted] for each in self)


def fit_lines(boxes: Boxes, hazard: Floats, share: Floats, prices: Floats, allowed_loss: float) -> Lines:
    """Bisect for the slope at which each piece's cheapest cells add up to the middle of its range.

    That makes its line touch there. `hazard` is (end, cell), and `share` is (resource, end, cell).
    A slope that is off by a fraction loses about its square, as a fraction of the cutoff.
    """
    halvings = math.log2((_HIGHEST_SLOPE - _LOWEST_SLOPE) / math.sqrt(max(1e-12, allowed_loss)))
    total = prices.sum(axis=1, keepdims=True)
    proportions = boxes.box_pieces.spread(np.where(total > 0, prices / total, 1 / max(len(share), 1)).T)
    paid = np.einsum("rec,rc->ec", share, boxes.piece_cells.spread(proportions))
    ends = np.array([boxes.low[0], boxes.high[0]])
    middle = np.maximum(np.sqrt(ends[0]) * np.sqrt(ends[1]), np.maximum(ends[1] / 8, TINY))

    flat, steep = np.full(len(middle), _LOWEST_SLOPE), np.full(len(middle), _HIGHEST_SLOPE)
    paid_at_ends = np.full(ends.shape, -np.inf)  # the highest that any of the lines tried has there
    touches, touch_paid = np.full((2, *ends.shape), np.nan)  # the nearest choices below and above the middle
    for _ in range(min(max(math.ceil(halvings), _FEWEST_HALVINGS), _MOST_HALVINGS)):
        trial = (flat + steep) / 2
        slope = np.exp(trial) / middle
        score, reached = _cheapest_choice(boxes, hazard, paid, slope)
        paid_at_ends = np.maximum(paid_at_ends, score - slope * ends)
        is_above = reached > middle
        own_side = np.array([~is_above, is_above])
        touches = np.where(own_side, reached, touches)
        touch_paid = np.where(own_side, score - slope * reached, touch_paid)
        flat, steep = np.where(is_above, trial, flat), np.where(is_above, steep, trial)

    through_both = (touch_paid[0] - touch_paid[1]) / (touches[1] - touches[0])
    slope = np.fmin(np.fmax(through_both, np.exp(flat) / middle), np.exp(steep) / middle)
    touches = np.where(np.isnan(touches), touches[::-1], touches)
    score = np.fmin.reduce(touch_paid + slope * touches)
    loss = np.maximum(paid_at_ends - (score - slope * ends), 0)

    # The slope is due to the resources whose use varies within the piece.
    varies = boxes.segments.most(share.max(axis=1)) - boxes.segments.least(share.min(axis=1))
    varies = boxes.pieces.sum(varies) + 1e-12
    slopes = slope * varies / (varies * proportions).sum(axis=0)
    return Lines(slopes, slope, loss, bend=np.where(loss[0] > loss[1], touches[0], touches[1]))


def _cheapest_choice(boxes: Boxes, hazard: Floats, paid: Floats, slope: Floats) -> tuple[Floats, Floats]:
    """Each piece's least slope·hazard + price of use, and the hazard that gives it."""
    score = hazard * boxes.piece_cells.spread(slope) + paid
    least = boxes.segments.least(score.min(axis=0))
    hazard_if_best = np.where(score == boxes.segments.spread(least), hazard, np.inf).min(axis=0)
    return boxes.pieces.sum(least), boxes.pieces.sum(boxes.segments.least(hazard_if_best))
