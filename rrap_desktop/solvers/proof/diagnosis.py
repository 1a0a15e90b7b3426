"""Why a box's bound falls short: what it blends, and where its lines are coarse. No proof rests on this."""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Floats
from .blend import Blend
from .bounding import Bounded


class PieceDiagnosis(NamedTuple):
    weight: Floats
    """Its share in its group's soft choice."""
    excess: Floats
    loss: Floats
    """(side, piece): how far its line lies below the curve."""
    bend: Floats
    """A good place to divide its range, if it lies inside."""
    looseness: Floats
    """Its share times what the tangent loses there."""


class Diagnosis(NamedTuple):
    """What the relaxation says of each cell, and of each piece. Scores are in units of `gap`."""

    gap: Floats
    """For each box, how far its bound is below the cutoff."""
    weight: Floats
    """Its share in its segment's soft choice."""
    paid: Floats
    """(resource, cell): the price of its use."""
    excess: Floats
    """(end, cell): its scores above the best in its segment."""
    total_excess: Floats
    """The lesser of those, with that of its piece."""
    error: Floats
    """How far its ends lie below the true curves."""
    looseness: Floats
    """Its share times what the tangent loses there."""
    extent: Floats
    """Its place along its segment, in a measure that counts all that can still matter."""
    pieces: PieceDiagnosis


def diagnose(bounded: Bounded) -> Diagnosis:
    relaxation, found, priced = bounded
    boxes, space, cutoff = relaxation.boxes, relaxation.space, relaxation.cutoff
    blend = Blend(relaxation, priced, found.softness)
    gap = np.fmax(cutoff - priced.bound, 1e-10 * cutoff)
    piece_gap, cell_gap = boxes.box_pieces.spread(gap), boxes.box_cells.spread(gap)

    # What a unit of each side's risk, and of each resource, adds to the score.
    by_log_q = relaxation.for_pieces(np.maximum(priced.tangent.slope, 0))
    by_hazard = priced.slope
    if space.layout.small_clusters:  # where nothing has a price their lines are flat, but their hazards still count
        is_unpriced = boxes.box_pieces.spread(found.prices.sum(axis=1) < 0.05 * cutoff)
        by_hazard = np.where(relaxation.cornered & is_unpriced, cutoff / np.maximum(boxes.high, TINY), by_hazard)
    by_risk = boxes.piece_cells.spread(np.where(relaxation.single, by_log_q, by_hazard))
    prices = boxes.box_cells.spread(found.prices.T)

    figures = space.pool.figures
    error = (by_risk * figures.risk_error.take(boxes.cells, axis=1)).sum(axis=0)
    if (row := space.problem.budget.spend_row) is not None:
        error += prices[row] * np.minimum(figures.spend_error[boxes.cells] / max(relaxation.limits[row], TINY), 1)
    extent = ((prices / cutoff + 1e-3) * relaxation.share[:, 0]).sum(axis=0)
    extent -= ((by_risk / cutoff + 1e-3) * relaxation.risk[:, 0]).sum(axis=0)

    of_cells, of_pieces = _looseness(bounded, blend)
    pieces = PieceDiagnosis(
        weight=blend.piece_weights,
        excess=priced.piece_excess / piece_gap,
        loss=relaxation.line_losses(priced, found.prices) / piece_gap,
        bend=relaxation.lines.bend,
        looseness=of_pieces / piece_gap,
    )
    return Diagnosis(
        gap=gap,
        weight=_finite(blend.cell_weights.sum(axis=0)),
        paid=_finite(relaxation.share.mean(axis=1) * prices / cell_gap),
        excess=_finite(priced.excess / cell_gap),
        total_excess=_finite((priced.excess.min(axis=0) + boxes.piece_cells.spread(priced.piece_excess)) / cell_gap),
        error=_finite(error / cell_gap),
        looseness=_finite(of_cells / cell_gap),
        extent=_finite(extent),
        pieces=PieceDiagnosis._make(map(_finite, pieces)),
    )


def _finite(values: Floats) -> Floats:
    return values if np.isfinite(values).all() else np.nan_to_num(values, posinf=1e100, neginf=-1e100)


def _looseness(bounded: Bounded, blend: Blend) -> tuple[Floats, Floats]:
    """The tangent takes ln q and ln r as independent. This is what a blend gains by that, in cells and in pieces."""
    relaxation, found, priced = bounded
    boxes, layout = relaxation.boxes, relaxation.space.layout
    by_r = relaxation.for_pieces(priced.tangent.by_r)
    contact = np.minimum(relaxation.for_pieces(found.contact), -1e-6)
    log_r = np.log1p(-np.exp(contact))
    fall = np.exp(contact - log_r)

    of_cells, of_pieces = np.zeros(len(boxes.cells)), np.zeros(len(boxes.pieces))
    if layout.single.any():
        weight = boxes.piece_cells.spread(np.where(relaxation.single, by_r, 0))
        start, slope = boxes.piece_cells.spread(log_r + fall * contact), boxes.piece_cells.spread(fall)
        above = start[:, None] - slope[:, None] * relaxation.risk - relaxation.log_r
        of_cells = np.einsum("sec,sc,ec->c", above, weight, blend.cell_weights)
    if layout.chorded.any():
        above = (log_r - fall * (relaxation.range_log_q - contact) + relaxation.ranges).min(axis=0)
        of_pieces = np.where(relaxation.chorded, above * by_r, 0).sum(axis=0) * blend.piece_weights
    return of_cells, of_pieces
