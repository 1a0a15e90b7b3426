"""Cheap tests that remove cells and pieces before a box is priced. See "Simple bounds" in docs/proof.md."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from ...model.structure import Parallel, Series, Vote, leaves, walk
from ...reliability.arrays import Bools, Floats, Ints
from ..goals import Question
from ..problem import Problem
from .boxes import Boxes
from .space import SUM_MARGIN, Space


def interchangeable(problem: Problem) -> list[Ints]:
    """Sets of equal subsystems in one symmetric group: swapping their allocations changes nothing."""
    structure = problem.project.structure
    places = Counter(leaves(structure))
    column = {menu.subsystem.id: index for index, menu in enumerate(problem.menus) if menu.copies == 1}
    equals = defaultdict(list)
    for path, group in walk(structure):
        for member in group.members if isinstance(group, Series | Parallel | Vote) else ():
            if isinstance(member, str) and places[member] == 1 and member in column:
                subsystem = problem.menus[column[member]].subsystem
                data = tuple(value for key, value in subsystem if key not in ("id", "name"))
                equals[path, data].append(column[member])
    return [np.array(columns) for columns in equals.values() if len(columns) > 1]


def _in_order(boxes: Boxes, space: Space, equals: list[Ints]) -> Bools:
    """The cells that can occur when interchangeable subsystems take their options in rising order."""
    subsystem, box = space.pool.subsystem[boxes.cells], boxes.box_cells.run_of
    rank = space.pool.option[boxes.cells] - space.problem.first[subsystem]
    low, high = np.full((2, len(boxes), space.problem.size), [[[rank.max()]], [[0]]])
    np.minimum.at(low, (box, subsystem), rank)
    np.maximum.at(high, (box, subsystem), rank)
    for columns in equals:
        low[:, columns] = np.maximum.accumulate(low[:, columns], axis=1)
        high[:, columns[::-1]] = np.minimum.accumulate(high[:, columns[::-1]], axis=1)
    return (rank >= low[box, subsystem]) & (rank <= high[box, subsystem])


def _within_limits(boxes: Boxes, use: Floats, limits: Floats) -> Bools:
    """The cells that fit beside the least that the rest of their box can use."""
    least = boxes.totals(use)
    beside_piece = boxes.box_pieces.spread(least.of_box) + least.piece_excess
    room = limits[:, None] - boxes.pieces.spread(beside_piece) * (1 - SUM_MARGIN) + least.of_segment
    return (use <= boxes.segments.spread(room)).all(axis=0)


def _with_tight_ranges(boxes: Boxes, space: Space) -> tuple[Boxes, Bools]:
    """No port's hazard can lie outside what its cells add up to. Also the cells that can keep it in its range."""
    figures = space.pool.figures
    least, most = figures.least.take(boxes.cells, axis=1), figures.most.take(boxes.cells, axis=1)
    least_of_segment = boxes.segments.least(least)
    least_of_piece = boxes.pieces.sum(least_of_segment) * (1 - SUM_MARGIN)
    most_of_piece = boxes.pieces.sum(boxes.segments.most(most)) * (1 + SUM_MARGIN)
    tight = replace(boxes, low=np.maximum(boxes.low, least_of_piece), high=np.minimum(boxes.high, most_of_piece))
    room = boxes.pieces.spread(tight.high - least_of_piece) + least_of_segment
    return tight, (least <= boxes.segments.spread(room)).all(axis=0)


def screened(boxes: Boxes, space: Space, question: Question, equals: list[Ints]) -> Boxes:
    """Without what cannot answer the question, and with the floors that the simple bounds give."""
    boxes, wanted = _with_tight_ranges(boxes, space)
    wanted &= _within_limits(boxes, space.least_use(boxes.cells), question.limits)
    if equals:
        wanted &= _in_order(boxes, space, equals)
    possible = (boxes.low <= boxes.high).all(axis=0)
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
