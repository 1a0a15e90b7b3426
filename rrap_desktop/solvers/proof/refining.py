"""Finer cells and narrower ranges. A refined box holds the same designs, under closer lines."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints
from ..runs import Runs
from ..steps import Steps
from .boxes import Boxes
from .diagnosis import Diagnosis
from .space import Space

_MOST_CELLS_A_BOX = 150_000  # a larger box is made finer only where its bound is decided
_NARROWEST_RANGE = 1e-5
_WIDEST_RANGE = 1e-4  # of a range's top: below it, ranges are cut off in large steps
_SHARE_OF_EXCESS = 0.3
_SHARE_OF_GAP = 0.15  # for all the lines of one design together
_GREAT_NEED = 4


class Refined(NamedTuple):
    """With the position that each cell, and each piece, came from."""

    boxes: Boxes
    cell_origin: Ints
    piece_origin: Ints


def refined(boxes: Boxes, space: Space, seen: Diagnosis, *, everywhere: Bools, faint: float) -> Steps[Refined]:
    """Halve the cells and ranges whose lines lose too much, and all of them in the boxes marked `everywhere`."""
    crowded = boxes.box_cells.sizes > _MOST_CELLS_A_BOX
    share_of_gap = _SHARE_OF_GAP / 4 if space.problem.is_small else _SHARE_OF_GAP
    need = seen.error / np.maximum(_SHARE_OF_EXCESS * seen.total_excess, share_of_gap / space.problem.size)
    need[boxes.box_cells.spread(everywhere)] = 2
    need[boxes.box_cells.spread(crowded) & (need < _GREAT_NEED)] = 0
    finer, cell_origin = yield from finer_cells(boxes, space, need)
    ranges = space.layout.ranged.sum()
    if not ranges:
        return Refined(finer, cell_origin, np.arange(len(boxes.pieces)))

    need = seen.pieces.loss / np.maximum(_SHARE_OF_EXCESS * seen.pieces.excess, _SHARE_OF_GAP / ranges)
    need[:, boxes.box_pieces.spread(everywhere)] = 2
    need[:, boxes.box_pieces.spread(crowded) & (need.max(axis=0) < _GREAT_NEED)] = 0
    narrowed = narrow_ranges(finer, space, need, faint, seen.pieces.bend)
    return narrowed._replace(cell_origin=cell_origin[narrowed.cell_origin])


def finer_cells(boxes: Boxes, space: Space, need: Floats) -> Steps[tuple[Boxes, Ints]]:
    """Halve the cells whose `need` is above 1, and again if it is great. Also where each cell came from."""
    cells, origin = boxes.cells, np.arange(len(boxes.cells))
    for halving in range(3 if space.problem.is_small else 2):
        chosen = need[origin] > _GREAT_NEED**halving
        if chosen.any():
            cells, source = yield from space.pool.halve(cells, chosen)
            origin = origin[source]
    segments = Runs(np.bincount(boxes.segments.run_of[origin]))
    return replace(boxes, cells=cells, segments=segments), origin


def can_narrow(boxes: Boxes, space: Space, faint: float) -> Bools:
    """(side, piece)."""
    ranged = space.layout.ranged[:, boxes.piece_group] & (space.room_for_pieces(boxes) > 0)
    return ranged & (boxes.high > np.maximum(boxes.low * (1 + _NARROWEST_RANGE), faint))


def narrow_ranges(boxes: Boxes, space: Space, need: Floats, faint: float, bend: Floats | None = None) -> Refined:
    """Halve the ranges whose `need` (side, piece) is above 1, the neediest first, as far as there is room.

    A range is divided at its `bend`, if that lies inside.
    """
    need = np.where(can_narrow(boxes, space, faint), need, 0)
    side, need = need.argmax(axis=0), need.max(axis=0)
    rank = np.empty(len(need), int)
    rank[np.lexsort((-need, boxes.groups.run_of))] = boxes.groups.place
    chosen = (need > 1) & (rank < space.room_for_pieces(boxes))

    halves = Runs(np.where(chosen, 2, 1))
    narrowed, cell_origin = boxes.with_pieces(halves.run_of, Runs(boxes.groups.sum(halves.sizes)))
    first, side = halves.starts[chosen], side[chosen]
    low, high = narrowed.low[side, first], narrowed.high[side, first]
    middle = np.maximum(np.sqrt(low) * np.sqrt(high), high * _WIDEST_RANGE)
    if bend is not None:
        inside = (bend[chosen] > low * (1 + _NARROWEST_RANGE)) & (bend[chosen] < high * (1 - _NARROWEST_RANGE))
        middle = np.where(inside, bend[chosen] * (1 + _NARROWEST_RANGE / 10), middle)  # the bend in one half only
    narrowed.high[side, first] = narrowed.low[side, first + 1] = np.maximum(middle, faint)
    return Refined(narrowed, cell_origin, halves.run_of)
