"""Where to cut a box in two. No proof rests on the choice.

The bound is weak where it blends two options, where it blends two rates or two ranges across a hump, and where
the tangent is loose.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints
from ..runs import Runs
from .boxes import Boxes
from .diagnosis import Diagnosis
from .space import Space

_LEAST_WEIGHT = 1e-3


class Cut(NamedTuple):
    """For each box, a way to cut it in two, and how much that promises. A score of 0 leaves it whole."""

    score: Floats
    piece: Ints
    """The last of its group's pieces that the first child gets, or −1. Otherwise the cut is in a subsystem:"""
    option: Ints
    rate: Floats
    """The first child gets the earlier options, and this option's cells that start at this rate or below."""


class _Candidates(NamedTuple):
    hump: Cut
    """Where the bound blends two rates, or two ranges, that have poor ones between them."""
    loose: Cut
    """Where the tangent is loose."""
    widest: Cut
    """The last resort, so that every box ends as a point."""


def _after_piece(boxes: Boxes, score: Floats) -> Cut:
    is_last = boxes.groups.place + 1 == boxes.groups.spread(boxes.groups.sizes)
    score = np.where(is_last, 0, score)
    piece = boxes.box_pieces.position_of_most(score)
    return Cut(score[piece], piece, np.zeros(len(boxes), int), np.zeros(len(boxes)))


def _after_cell(boxes: Boxes, space: Space, score: Floats, ends_option: Bools) -> Cut:
    position = boxes.box_cells.position_of_most(score)
    cell = boxes.cells[position]
    rate = np.where(ends_option[position], np.inf, space.pool.rates[0, cell])
    return Cut(score[position], np.full(len(boxes), -1), space.pool.option[cell], rate)


def _either(usual: Cut, other: Cut, take_other: Bools) -> Cut:
    return Cut._make(np.where(take_other, new, old) for old, new in zip(usual, other, strict=True))


def _better(first: Cut, second: Cut) -> Cut:
    return _either(first, second, second.score > first.score)


def _between_options(boxes: Boxes, space: Space, seen: Diagnosis, weight: Floats, *, least_share: float) -> Cut:
    """The score is the price of the resources that a blend with these weights gains by taking part of an option.

    Each side of the cut must have about `least_share` of its subsystem's weight.
    """
    count = len(space.problem.owner)
    counted = weight > _LEAST_WEIGHT
    counted[boxes.box_cells.starts] = True
    cells = np.flatnonzero(counted)
    keys = boxes.box_cells.run_of[cells] * count + space.pool.option[boxes.cells[cells]]
    order = np.argsort(keys, kind="stable")
    cells, same_option = cells[order], Runs.of_equal(keys[order])
    box, option = np.divmod(keys[order][same_option.starts], count)
    share, paid = same_option.sum(weight[cells]), same_option.sum(seen.paid[:, cells] * weight[cells])

    subsystems = Runs.of_equal(box * space.problem.size + space.problem.owner[option])
    total = subsystems.spread(np.maximum(subsystems.sum(share), TINY))
    pull = subsystems.running_sum(paid - share * subsystems.spread(subsystems.sum(paid)) / total)
    before = subsystems.running_sum(share) / total
    score = np.abs(pull).sum(axis=0) + np.abs(pull.sum(axis=0))
    score[before * (1 - before) <= least_share] = 0
    best = Runs.of_equal(box).position_of_most(score)
    return Cut(score[best], np.full(len(boxes), -1), option[best], np.full(len(boxes), np.inf))


def _humps(runs: Runs, weight: Floats, excess: Floats) -> Floats:
    """Large after an item that has weight on both sides of it, and is poor itself."""
    earlier, total = runs.running_sum(weight), runs.spread(runs.sum(weight))
    return 4 * earlier * (total - earlier) / np.maximum(total, TINY) * excess


def _toward_middle(runs: Runs) -> Floats:
    """1 after the middle item of a run, falling to 0 after its last."""
    share = (runs.place + 1) / runs.spread(runs.sizes)
    return 2 * np.minimum(share, 1 - share)


def choose_cuts(boxes: Boxes, space: Space, seen: Diagnosis, patient: Bools) -> Cut:
    """A `patient` box is cut only where the bound is seen to be weak."""
    piece_weight = boxes.piece_cells.spread(seen.pieces.weight)
    blend = _between_options(boxes, space, seen, seen.weight * piece_weight, least_share=0.05)
    hump, loose, widest = _within_subsystems(boxes, space, seen, piece_weight)
    if len(boxes.pieces) > len(boxes.groups):
        hump, loose, widest = map(_better, (hump, loose, widest), _between_ranges(boxes, space, seen))

    # The favoured options may just fail to fit, which no price can show. So their rivals are parted from them.
    nearness = np.exp(-4 * seen.total_excess)
    rival = _between_options(boxes, space, seen, nearness, least_share=1e-9)
    cut = _either(widest, rival, rival.score > 0)
    cut = cut._replace(score=np.where(patient, 0, cut.score))

    # Each cut that reaches the score beside it takes the place of those before it.
    preferred = [(hump, 0.1), (loose, 0.05), (blend, 0), (hump, 0.4), (loose, 0.5)]
    if space.layout.is_hub.any():  # every wing's choice depends on the hubs'
        of_hubs = np.where(boxes.piece_cells.spread(space.layout.is_hub[boxes.piece_group]), nearness, 0)
        preferred.append((_between_options(boxes, space, seen, of_hubs, least_share=0.02), 0))
    for other, least_score in preferred:
        cut = _either(cut, other, other.score > least_score)
    return cut


def _within_subsystems(boxes: Boxes, space: Space, seen: Diagnosis, piece_weight: Floats) -> _Candidates:
    segments = boxes.segments
    options = Runs.of_equal(segments.run_of * len(space.problem.owner) + space.pool.option[boxes.cells])
    ends_option = options.place + 1 == options.spread(options.sizes)
    middle = _toward_middle(segments)
    hump = np.where(ends_option, 0, _humps(options, seen.weight, seen.excess[-1])) * piece_weight
    loose = segments.spread(segments.sum(seen.looseness)) * middle
    width = segments.spread(segments.most(seen.extent) - segments.least(seen.extent)) + 1e-12
    widest = width * middle * np.where(ends_option, 8, 1) * (piece_weight + 1e-3)
    return _Candidates._make(_after_cell(boxes, space, score, ends_option) for score in (hump, loose, widest))


def _between_ranges(boxes: Boxes, space: Space, seen: Diagnosis) -> _Candidates:
    groups, pieces = boxes.groups, seen.pieces
    next_is_gone = np.roll(boxes.low[0], -1) > 1.5 * boxes.high[0]  # it was poorer than the gap
    hump = _humps(groups, pieces.weight, np.where(next_is_gone, 1, pieces.excess))
    too_coarse = np.where(space.room_for_pieces(boxes) > 0, 0, pieces.weight * pieces.loss.sum(axis=0))
    loose = groups.spread(groups.sum(pieces.looseness + too_coarse)) * _toward_middle(groups)
    widest = 1e-9 * _toward_middle(groups)
    return _Candidates._make(_after_piece(boxes, score) for score in (hump, loose, widest))
