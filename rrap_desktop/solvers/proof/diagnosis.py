"""Why a box's bound falls short: what it blends, and where its lines are coarse. No proof rests on this."""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Floats
from .ascent import Multipliers
from .blend import Blend
from .relaxation import Priced, Relaxation


class PieceDiagnosis(NamedTuple):
    weight: Floats
    """Its share in its group's soft choice."""
    excess: Floats
    pull: Floats
    """(feature, piece): its share times its priced distance from that choice."""
    loss: Floats
    """(side, piece): how far its chord lies below the curve."""
    looseness: Floats
    """Its share times what the tangent loses there."""


class Diagnosis(NamedTuple):
    """What the relaxation says of each cell, and of each piece. Scores are in units of `gap`."""

    gap: Floats
    """For each box, how far its bound is below the cutoff."""
    weight: Floats
    """Its share in its segment's soft choice."""
    pull: Floats
    """(feature, cell): its share times its priced distance from that choice."""
    excess: Floats
    """(end, cell): its scores above the best in its segment."""
    error: Floats
    """How far its ends lie below the true curves."""
    looseness: Floats
    """Its share times what the tangent loses there."""
    extent: Floats
    """Its place along its segment, in a measure that counts all that can still matter."""
    pieces: PieceDiagnosis


def diagnose(relaxation: Relaxation, priced: Priced, found: Multipliers, spend_limit: float) -> Diagnosis:
    boxes, space, cutoff = relaxation.boxes, relaxation.space, relaxation.cutoff
    layout, for_cells = space.layout, boxes.piece_cells.spread
    blend = Blend.by_excess(relaxation, priced, found.softness)
    gap = np.fmax(np.fmin(cutoff - priced.bound, cutoff), 1e-10 * cutoff)
    per_gap = boxes.box_pieces.spread(1 / gap)

    # What a unit of each feature, and of each side's risk, adds to the score.
    by_log_q = relaxation.for_pieces(np.maximum(priced.tangent.slope, 0))
    linear = layout.times_in_series[:, boxes.piece_group]
    prices = np.concatenate([by_log_q + linear, boxes.box_pieces.spread(found.prices.T)]) * per_gap
    by_risk = (np.where(relaxation.single, by_log_q, priced.chord_slope) + linear) * per_gap

    figures, points = space.pool.figures, relaxation.features.points
    error = (for_cells(by_risk) * figures.risk_error.take(boxes.cells, axis=1)).sum(axis=0)
    if (row := space.problem.budget.spend_row) is not None:
        spend_error = np.minimum(figures.spend_error[boxes.cells] / max(spend_limit, TINY), 1)
        error += for_cells(prices[layout.sides + row]) * spend_error
    weight = blend.cell_weights.sum(axis=0)
    centred = np.einsum("fec,ec->fc", points, blend.cell_weights) - weight * boxes.segments.spread(blend.segment_means)
    direction = np.where(np.arange(len(points)) < layout.sides, -1, 1)[:, None]
    extent = (for_cells(direction * (prices / (per_gap * cutoff) + 1e-3)) * points[:, 0]).sum(axis=0)

    of_cells, of_pieces = _looseness(relaxation, priced, found, blend)
    pieces = PieceDiagnosis(
        weight=blend.piece_weights,
        excess=priced.piece_excess * per_gap,
        pull=(blend.piece_means - boxes.groups.spread(blend.group_means)) * blend.piece_weights * prices,
        loss=relaxation.chord_losses(priced) * per_gap,
        looseness=of_pieces * per_gap,
    )
    return Diagnosis(
        gap=gap,
        weight=_finite(weight),
        pull=_finite(centred * for_cells(prices)),
        excess=_finite(priced.excess * for_cells(per_gap)),
        error=_finite(error),
        looseness=_finite(of_cells * for_cells(per_gap)),
        extent=_finite(extent),
        pieces=PieceDiagnosis._make(map(_finite, pieces)),
    )


def _finite(values: Floats) -> Floats:
    return values if np.isfinite(values).all() else np.nan_to_num(values, posinf=1e100, neginf=-1e100)


def _looseness(relaxation: Relaxation, priced: Priced, found: Multipliers, blend: Blend) -> tuple[Floats, Floats]:
    """The tangent takes ln q and ln r as independent. This is what a blend gains by that, in cells and in pieces."""
    boxes, layout = relaxation.boxes, relaxation.space.layout
    by_r = relaxation.for_pieces(priced.tangent.by_r)
    contact = np.minimum(relaxation.for_pieces(found.contact), -1e-6)
    log_r = np.log1p(-np.exp(contact))
    fall = np.exp(contact - log_r)

    of_cells, of_pieces = np.zeros(len(boxes.cells)), np.zeros(len(boxes.pieces))
    if layout.single.any():
        weight, start, slope = boxes.piece_cells.spread(
            np.array([by_r * relaxation.single, log_r + fall * contact, fall])
        )
        above = start[:, None] - slope[:, None] * relaxation.risk - relaxation.log_r
        of_cells = np.einsum("sec,sc,ec->c", above, weight, blend.cell_weights)
    if layout.chorded.any():
        above = (log_r - fall * (relaxation.range_log_q - contact) + relaxation.ranges).min(axis=0)
        of_pieces = (above * by_r * relaxation.chorded).sum(axis=0) * blend.piece_weights
    return of_cells, of_pieces
