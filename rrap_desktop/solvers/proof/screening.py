"""Cheap tests that remove cells and pieces before a box is priced. See "Simple bounds" in docs/proof.md."""

from dataclasses import replace

import numpy as np

from ...reliability.arrays import Bools, Floats, all_rows
from ..goals import Question
from .boxes import Boxes
from .space import SUM_MARGIN, Space


def _in_order(boxes: Boxes, space: Space) -> Bools:
    """The cells that can occur when interchangeable subsystems take their options in rising order."""
    subsystem, box = space.pool.subsystem[boxes.cells], boxes.box_cells.run_of
    rank = space.pool.option[boxes.cells] - space.problem.first[subsystem]
    low = np.full((len(boxes), space.problem.size), rank.max())
    high = np.zeros(low.shape, int)
    np.minimum.at(low, (box, subsystem), rank)
    np.maximum.at(high, (box, subsystem), rank)
    for columns in space.equals:
        low[:, columns] = np.maximum.accumulate(low[:, columns], axis=1)
        high[:, columns[::-1]] = np.minimum.accumulate(high[:, columns[::-1]], axis=1)
    return (rank >= low[box, subsystem]) & (rank <= high[box, subsystem])


def _within_limits(boxes: Boxes, use: Floats, limits: Floats) -> Bools:
    """The cells that fit beside the least that the rest of their box can use."""
    least = boxes.totals(use)
    beside_piece = boxes.box_pieces.spread(least.of_box) + least.piece_excess
    room = limits[:, None] - boxes.pieces.spread(beside_piece) * (1 - SUM_MARGIN) + least.of_segment
    return all_rows(use <= boxes.segments.spread(room))


def _with_tight_ranges(boxes: Boxes, space: Space) -> tuple[Boxes, Bools]:
    """No port's hazard can lie outside what its cells add up to. Also the cells that can keep it in its range."""
    figures = space.pool.figures
    least, most = figures.least.take(boxes.cells, axis=1), figures.most.take(boxes.cells, axis=1)
    least_of_segment = boxes.segments.least(least)
    least_of_piece = boxes.pieces.sum(least_of_segment) * (1 - SUM_MARGIN)
    most_of_segment = boxes.segments.most(most)
    most_of_piece = boxes.pieces.sum(most_of_segment) * (1 + SUM_MARGIN)
    tight = replace(boxes, low=np.maximum(boxes.low, least_of_piece), high=np.minimum(boxes.high, most_of_piece))
    room = boxes.pieces.spread(tight.high - least_of_piece) + least_of_segment
    needed = boxes.pieces.spread(tight.low - most_of_piece) + most_of_segment
    return tight, all_rows((least <= boxes.segments.spread(room)) & (most >= boxes.segments.spread(needed)))


def screened(boxes: Boxes, space: Space, question: Question) -> Boxes:
    """Without what cannot answer the question, and with the floors that the simple bounds give."""
    boxes, wanted = _with_tight_ranges(boxes, space)
    wanted &= _within_limits(boxes, space.least_use(boxes.cells), question.limits)
    if space.equals:
        wanted &= _in_order(boxes, space)
    possible = all_rows(boxes.low <= boxes.high)
    if not (wanted.all() and possible.all()):
        boxes = boxes.keep(wanted, possible).boxes
        if not len(boxes):
            return boxes
        boxes = _with_tight_ranges(boxes, space)[0]

    # The structure is monotone, so no design beats every port at its least.
    least_hazard = space.layout.system_hazard(boxes.by_box(boxes.groups.least(boxes.low))) * (1 - SUM_MARGIN)
    row = space.problem.goal.minimised_row
    floor = least_hazard
    if row is not None:
        floor = boxes.totals(space.least_use(boxes.cells)[row]).of_box * (1 - SUM_MARGIN)
    boxes = replace(boxes, floor=np.maximum(boxes.floor, floor))
    hopeful = least_hazard < question.cutoff
    return boxes if hopeful.all() else boxes.only(hopeful).boxes
