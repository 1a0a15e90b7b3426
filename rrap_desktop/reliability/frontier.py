"""A network's decision diagram, built one link at a time.

Only the junctions with links on both sides of the sweep matter. A state records which of them reach
which through the working links seen so far, as one bit mask for each. Equal states merge.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.structure import ENTRY, EXIT, Link
from ..model.wiring import live_arcs
from .arrays import Ints
from .circuit import FAILED, WORKING
from .diagram import MAX_NODES, too_complex

_ENTRY_BIT, _EXIT_BIT = 1, 2
_MAX_COLUMNS = 62
Arcs = dict[int, list[tuple[str, str]]]


class Step(NamedTuple):
    """For each state before a link, the state after it: FAILED, WORKING, or 2 + its index."""

    link: int
    if_failed: Ints
    if_working: Ints


def _greedy_order(arcs: Arcs, start: str, oldest_first: bool) -> list[int]:
    """Visit next the junction that widens the frontier least, taking its links back to visited ones."""
    links_to: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, ((a, b), *_) in arcs.items():
        links_to[a][b].append(index)
        links_to[b][a].append(index)
    unvisited = {junction: len(others) for junction, others in links_to.items()}
    visited: dict[str, int] = {}
    candidates = {start: 0}
    order = []

    def growth(junction: str) -> tuple[int, int]:
        closed = sum(other in visited and unvisited[other] == 1 for other in links_to[junction])
        opened = 1 if unvisited[junction] > 0 else 0
        return opened - closed, candidates[junction] if oldest_first else -candidates[junction]

    while candidates:
        junction = min(candidates, key=growth)
        del candidates[junction]
        for other in sorted(links_to[junction], key=lambda name: visited.get(name, 0)):
            unvisited[other] -= 1
            if other in visited:
                order += links_to[junction][other]
            else:
                candidates.setdefault(other, len(visited))
        visited[junction] = len(visited)
    return order


def _effort(arcs: Arcs, order: list[int]) -> int:
    """A rough count of the states that an order leads to."""
    left = Counter(junction for index in order for junction in arcs[index][0])
    frontier: set[str] = set()
    total = 0
    for index in order:
        left.subtract(arcs[index][0])
        frontier = {junction for junction in (*frontier, *arcs[index][0]) if left[junction]}
        total += 3 ** len(frontier)
    return total


def link_order(links: Sequence[Link]) -> tuple[Arcs, list[int]]:
    """The directions of each link that can matter, and a good order in which to take them."""
    arcs: Arcs = defaultdict(list)
    for index, a, b in live_arcs(links):
        arcs[index].append((a, b))
    orders = [_greedy_order(arcs, start, oldest) for start in (ENTRY, EXIT) for oldest in (True, False) if arcs]
    return arcs, min(orders, key=lambda order: _effort(arcs, order), default=[])


def sweep(links: Sequence[Link]) -> list[Step]:
    """The steps of the diagram from its root down; none if no path exists."""
    arcs, order = link_order(links)
    left = Counter(junction for index in order for junction in arcs[index][0])
    column = {ENTRY: 0, EXIT: 1}
    states: Ints = np.zeros((1, 2), np.int64)
    steps, total = [], 0
    for index in order:
        ends = arcs[index][0]
        for junction in ends:
            if junction not in column:
                column[junction] = min(set(range(len(column) + 1)) - set(column.values()))
                if column[junction] >= _MAX_COLUMNS:
                    raise too_complex()
                if column[junction] == states.shape[1]:
                    states = np.pad(states, ((0, 0), (0, 1)))
        joined = states
        for a, b in arcs[index]:
            joined = _join(joined, column[a], column[b])
        both = np.concatenate([joined if links[index].block is None else states, joined])
        left.subtract(ends)
        for junction in ends:
            if not left[junction] and junction not in (ENTRY, EXIT):
                gone = column.pop(junction)
                both[:, gone] = 0
                both &= ~(1 << gone)
        outcome, states = _merge(both, entry_open=left[ENTRY] > 0, exit_open=left[EXIT] > 0)
        steps.append(Step(index, *np.split(outcome, 2)))
        total += len(states)
        if total > MAX_NODES:
            raise too_complex()
    return steps


def _join(states: Ints, a: int, b: int) -> Ints:
    """Whatever reaches a, and a itself, now also reaches b and all that b reaches."""
    reaches_a = (states >> a) & 1
    reaches_a[:, a] = 1
    return states | reaches_a * (states[:, b : b + 1] | (1 << b))


def _merge(states: Ints, entry_open: bool, exit_open: bool) -> tuple[Ints, Ints]:
    """Each state's outcome, and the distinct undecided states."""
    bits = 1 << np.arange(states.shape[1])
    fed = states[:, :1].copy()
    drains = (states & _EXIT_BIT) != 0
    working = drains[:, 0]
    # Forget what can no longer matter: ways into a junction that `in` already feeds, ways out of such a
    # junction, and other ways out of one that already reaches `out`.
    states = np.where(drains, _EXIT_BIT, states & ~fed & ~bits & ~_ENTRY_BIT)
    states[(fed & bits) != 0] = 0
    states[:, :1] = fed
    hopeless = ((fed[:, 0] == 0) & (not entry_open)) | (~drains.any(axis=1) & (not exit_open))
    undecided = ~working & ~hopeless
    outcome = np.where(working, WORKING, FAILED)
    rows = np.ascontiguousarray(states[undecided].astype(np.min_scalar_type(int(bits[-1]))))
    keys = rows.view(np.dtype((np.void, rows.shape[1] * rows.itemsize))).ravel()
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    outcome[undecided] = 2 + inverse
    return outcome, rows[first].astype(np.int64)
