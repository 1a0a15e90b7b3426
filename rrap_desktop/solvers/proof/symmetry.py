"""Subsystems that can swap their allocations. See "Simple bounds" in docs/proof.md."""

from collections import Counter, defaultdict

import numpy as np

from ...model.structure import Parallel, Series, Vote, leaves, walk
from ...reliability.arrays import Ints
from ..problem import Problem


def interchangeable(problem: Problem) -> list[Ints]:
    """Sets of equal subsystems in one symmetric group, none of which is drawn twice or has a twin."""
    structure = problem.project.structure
    places = Counter(leaves(structure))
    column = {menu.subsystem.id: index for index, menu in enumerate(problem.menus) if menu.copies == 1}
    equals = defaultdict(list)
    for path, group in walk(structure):
        if not isinstance(group, Series | Parallel | Vote):
            continue
        for member in group.members:
            if isinstance(member, str) and places[member] == 1 and member in column:
                subsystem = problem.menus[column[member]].subsystem
                data = tuple(value for key, value in subsystem if key not in ("id", "name"))
                equals[path, data].append(column[member])
    return [np.array(columns) for columns in equals.values() if len(columns) > 1]
