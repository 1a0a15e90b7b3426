"""Cheap tests that remove cells before a box is priced."""

from collections import Counter

import numpy as np

from ...model.structure import Parallel, Series, Vote, leaves, walk
from ...reliability.arrays import Bools, Floats, Ints
from ..problem import Problem
from .boxes import Boxes
from .cells import LEAST_SPEND, CellPool


def interchangeable(problem: Problem) -> list[Ints]:
    """Sets of equal subsystems in one symmetric group: swapping their allocations changes nothing."""
    structure = problem.project.structure
    places = Counter(leaves(structure))
    column = {each.id: index for index, each in enumerate(problem.subsystems)}
    twins: dict[object, list[int]] = {}
    for path, group in walk(structure):
        for member in group.members if isinstance(group, Series | Parallel | Vote) else ():
            if isinstance(member, str) and places[member] == 1:
                data = tuple(value for key, value in problem.subsystems[column[member]] if key not in ("id", "name"))
                twins.setdefault((path, data), []).append(column[member])
    return [np.array(columns) for columns in twins.values() if len(columns) > 1]


def in_order(boxes: Boxes, problem: Problem, pool: CellPool, twins: list[Ints]) -> Bools:
    """The cells that can occur when interchangeable subsystems take their options in rising order."""
    option = pool.option[boxes.cells]
    rank = option - problem.first[problem.owner[option]]
    low, high = boxes.reduce(np.minimum, rank), boxes.reduce(np.maximum, rank)
    for columns in twins:
        low[:, columns] = np.maximum.accumulate(low[:, columns], axis=1)
        high[:, columns[::-1]] = np.minimum.accumulate(high[:, columns[::-1]], axis=1)
    return (rank >= boxes.spread(low)) & (rank <= boxes.spread(high))


def within_limits(boxes: Boxes, problem: Problem, pool: CellPool, limits: Floats) -> Bools:
    """The cells that fit beside the least that the box's other subsystems can use."""
    option = pool.option[boxes.cells]
    use = np.stack([problem.volume[option], pool.table[boxes.cells, LEAST_SPEND], problem.weight[option]])
    least = boxes.reduce(np.minimum, use)
    room = limits[:, None, None] * (1 + 4e-15) - least.sum(axis=2, keepdims=True) + least
    return np.logical_and.reduce(use <= boxes.spread(room))
