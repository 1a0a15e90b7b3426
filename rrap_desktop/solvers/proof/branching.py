"""What becomes of a box that the bound could not close: finer cells and ranges, and usually two children.

Whatever is chosen here, the children together hold every design that the box held.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints
from ..steps import Steps
from .boxes import Boxes
from .diagnosis import Diagnosis
from .runs import Runs
from .space import Space

MOST_CELLS_A_BOX = 150_000
"""A larger box is not made finer where that would double it."""

_NARROWEST_RANGE = 1e-5
_WIDEST_RANGE = 1e-5  # of a range's top: below it, ranges are cut off in large steps


class Cut(NamedTuple):
    """For each box, a way to cut it in two, and how much that promises."""

    score: Floats
    group: Ints
    """The group whose pieces are shared out, or −1."""
    first_pieces: Bools
    """For each piece of those groups, whether it goes to the first child."""
    cell: Ints
    """Otherwise the position of the last cell that the first child gets, of that cell's subsystem."""


def _between_cells(boxes: Boxes, score: Floats) -> Cut:
    cell = boxes.box_cells.position_of_most(score)
    return Cut(score[cell], np.full(len(boxes), -1), np.zeros(len(boxes.pieces), bool), cell)


def _between_pieces(boxes: Boxes, score: Floats, first_pieces: Bools) -> Cut:
    firsts = boxes.groups.sum(first_pieces.astype(int))
    by_box = boxes.by_box(np.where((firsts > 0) & (firsts < boxes.groups.sizes), score, 0))
    return Cut(by_box.max(axis=1), by_box.argmax(axis=1), first_pieces, np.full(len(boxes), -1))


def _either(boxes: Boxes, usual: Cut, other: Cut, take_other: Bools) -> Cut:
    return Cut(
        score=np.where(take_other, other.score, usual.score),
        group=np.where(take_other, other.group, usual.group),
        first_pieces=np.where(boxes.box_pieces.spread(take_other), other.first_pieces, usual.first_pieces),
        cell=np.where(take_other, other.cell, usual.cell),
    )


def _better(boxes: Boxes, first: Cut, second: Cut) -> Cut:
    return _either(boxes, first, second, second.score > first.score)


def choose_cuts(boxes: Boxes, space: Space, seen: Diagnosis, patient: Bools) -> Cut:
    """The bound is weak where it blends two options, two ranges, or two rates across a hump, and where the tangent
    is loose. A `patient` box is cut only for one of these reasons. A score of 0 leaves a box whole.
    """
    segments, option = boxes.segments, space.pool.option[boxes.cells]
    piece_weight = boxes.piece_cells.spread(seen.pieces.weight)
    share = (segments.place + 1) / segments.spread(segments.sizes)
    last = share == 1
    new_option = ~last & (np.roll(option, -1) != option)
    before = segments.running_sum(seen.weight)
    blended = new_option & (before * (1 - before) > 0.05)
    blend = _between_cells(boxes, np.abs(segments.running_sum(seen.pull)).sum(axis=0) * blended * piece_weight)

    options = Runs.of_equal(np.roll(last | new_option, 1).cumsum())
    earlier, total = options.running_sum(seen.weight), options.spread(options.sum(seen.weight))
    both_sides = 4 * earlier * (total - earlier) / np.maximum(total, TINY)
    hump = _between_cells(boxes, both_sides * seen.excess[-1] * ~(last | new_option) * piece_weight)

    middle = np.minimum(share, 1 - share)
    loose = _between_cells(boxes, segments.spread(segments.sum(seen.looseness)) * 2 * middle)

    # Failing all those, halve whatever is widest, so that every box ends as a point.
    width = segments.spread(segments.most(seen.extent) - segments.least(seen.extent)) + 1e-12
    widest = _between_cells(boxes, width * middle * np.where(new_option, 8, 1) * (piece_weight + 1e-3))

    if len(boxes.pieces) > len(boxes.groups):
        for first_pieces in _ways_to_share_pieces(boxes, seen):
            weight = boxes.groups.sum(seen.pieces.weight * first_pieces)
            pull = np.abs(boxes.groups.sum(seen.pieces.pull * first_pieces)).sum(axis=0)
            blend = _better(boxes, blend, _between_pieces(boxes, pull * (weight * (1 - weight) > 0.02), first_pieces))
            loose = _better(boxes, loose, _between_pieces(boxes, boxes.groups.sum(seen.pieces.looseness), first_pieces))
        first_half = boxes.groups.place < boxes.groups.spread(boxes.groups.sizes // 2)
        widest = _better(boxes, widest, _between_pieces(boxes, np.full(len(boxes.groups), 1e-9), first_half))

    cut = widest._replace(score=np.where(patient, 0, widest.score))
    for other, least_score in ((hump, 0.1), (loose, 0.05), (blend, 0), (hump, 0.4), (loose, 0.5)):  # by rising priority
        cut = _either(boxes, cut, other, other.score > least_score)
    return cut


def _ways_to_share_pieces(boxes: Boxes, seen: Diagnosis) -> Bools:
    """For each side, the pieces whose hazard lies below the soft choice's."""
    place = np.log(np.maximum(boxes.high, TINY))
    return place < boxes.groups.spread(boxes.groups.sum(place * seen.pieces.weight))


def can_narrow(boxes: Boxes, space: Space, faint: float) -> Bools:
    """(side, piece)."""
    chorded = space.layout.chorded[:, boxes.piece_group]
    return chorded & (boxes.high > np.maximum(boxes.low * (1 + _NARROWEST_RANGE), faint))


def narrow_ranges(boxes: Boxes, side: Ints, chosen: Bools, faint: float) -> tuple[Boxes, Ints, Ints]:
    """Halve each chosen piece's range on the given side. Also where each piece, and each cell, came from."""
    halves = Runs(np.where(chosen, 2, 1))
    origin = halves.run_of
    narrowed, cell_origin = boxes.with_pieces(origin, Runs(boxes.groups.sum(halves.sizes)))
    first, side = halves.starts[chosen], side[chosen]
    low, high = narrowed.low[side, first], narrowed.high[side, first]
    middle = np.maximum(np.sqrt(low) * np.sqrt(high), high * _WIDEST_RANGE)
    narrowed.high[side, first] = narrowed.low[side, first + 1] = np.maximum(middle, faint)
    return narrowed, origin, cell_origin


def children(
    boxes: Boxes, space: Space, seen: Diagnosis, cut: Cut, stuck: Bools, faint: float
) -> Steps[tuple[Boxes, Boxes]]:
    """Each box with its coarse cells and ranges halved, and cut in two where `cut` says so."""
    roomy = boxes.box_cells.sizes < MOST_CELLS_A_BOX
    excess = seen.excess.min(axis=0) + boxes.piece_cells.spread(seen.pieces.excess)
    allowed = np.maximum(0.3 * excess, 0.15 / space.problem.size)
    coarseness = np.where(boxes.box_cells.spread(stuck), 2, seen.error / allowed)
    coarseness[~boxes.box_cells.spread(roomy) & (excess > 0.02)] = 0
    first_cells, second_cells = _cells_of_each_child(boxes, space, cut)
    finer, origin = yield from _finer_cells(boxes, space, coarseness)

    piece_origin = np.arange(len(boxes.pieces))
    if space.layout.chorded.any():
        allowed = np.maximum(0.3 * seen.pieces.excess, 0.15 / space.layout.chorded.sum())
        coarseness = np.where(boxes.box_pieces.spread(stuck), 2, seen.pieces.loss / allowed)
        coarseness *= can_narrow(boxes, space, faint) & (boxes.box_pieces.spread(roomy) | (seen.pieces.excess < 0.02))
        chosen = coarseness.max(axis=0) > 1
        finer, piece_origin, cell_origin = narrow_ranges(finer, coarseness.argmax(axis=0), chosen, faint)
        origin = origin[cell_origin]

    shared = boxes.box_pieces.spread(np.where(cut.score > 0, cut.group, -1)) == boxes.piece_group
    first_pieces, second_pieces = ~shared | cut.first_pieces, ~shared | ~cut.first_pieces
    first = finer.keep(first_cells[origin], first_pieces[piece_origin]).boxes
    second = finer.keep(second_cells[origin], second_pieces[piece_origin]).boxes
    return first, second


def _cells_of_each_child(boxes: Boxes, space: Space, cut: Cut) -> tuple[Bools, Bools]:
    """A box that stays whole is its own first child."""
    pool, for_cells = space.pool, boxes.box_cells.spread
    is_cut = cut.score > 0
    last = boxes.cells[cut.cell]
    shared = pool.subsystem[boxes.cells] == for_cells(np.where(is_cut & (cut.cell >= 0), pool.subsystem[last], -1))
    option, last_option = pool.option[boxes.cells], for_cells(pool.option[last])
    # Other pieces can hold rates of the last option that the piece of the cut has lost. They stay with their option.
    ends_option = pool.option[boxes.cells[np.minimum(cut.cell + 1, len(boxes.cells) - 1)]] != pool.option[last]
    highest_rate = for_cells(np.where(ends_option, np.inf, pool.rates[0, last]))
    early = (option < last_option) | ((option == last_option) & (pool.rates[0, boxes.cells] <= highest_rate))
    return ~shared | early, for_cells(is_cut) & (~shared | ~early)


def _finer_cells(boxes: Boxes, space: Space, coarseness: Floats) -> Steps[tuple[Boxes, Ints]]:
    """Halve coarse cells, and very coarse ones twice. Also the position that each cell came from."""
    cells, origin = boxes.cells, np.arange(len(boxes.cells))
    for threshold in (1, 4):
        chosen = coarseness[origin] > threshold
        if chosen.any():
            cells, source = yield from space.pool.halve(cells, chosen)
            origin = origin[source]
    segments = Runs(np.bincount(boxes.segments.run_of[origin]))
    return replace(boxes, cells=cells, segments=segments), origin
