"""Which links of a network can carry a path from `in` to `out`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .structure import ENTRY, EXIT, Link

_SEARCH_STEPS = 20_000


def arcs(links: Iterable[Link]) -> list[tuple[int, str, str]]:
    """(link index, from, to) for each direction that a path from `in` to `out` could take."""
    found = []
    for index, each in enumerate(links):
        directions = [(each.source, each.to), (each.to, each.source)][: 1 + each.two_way]
        found += [(index, a, b) for a, b in directions if a not in (b, EXIT) and b != ENTRY]
    return found


def reachable(start: str, steps: Iterable[tuple[str, str]]) -> set[str]:
    following = defaultdict(list)
    for a, b in steps:
        following[a].append(b)
    seen, pending = {start}, [start]
    while pending:
        fresh = set(following[pending.pop()]) - seen
        seen |= fresh
        pending += fresh
    return seen


def connected(links: Iterable[Link]) -> bool:
    return EXIT in reachable(ENTRY, ((a, b) for _, a, b in arcs(links)))


def live_arcs(links: Sequence[Link]) -> list[tuple[int, str, str]]:
    """The arcs that `in` reaches and that reach `out`."""
    every = arcs(links)
    ahead = reachable(ENTRY, ((a, b) for _, a, b in every))
    behind = reachable(EXIT, ((b, a) for _, a, b in every))
    return [arc for arc in every if arc[1] in ahead and arc[2] in behind]


def idle_links(links: Sequence[Link]) -> set[int]:
    """The links that lie on no loop-free path from `in` to `out`.

    With one-way links this is a hard problem. Where the paths are too many to list, a link is
    reported only if it is cut off or lies in a dead end.
    """
    live = live_arcs(links)
    candidates = _on_a_cycle_through_ends(live)
    following = defaultdict(list)
    for index, a, b in live:
        if index in candidates:
            following[a].append((index, b))
    used: set[int] = set()
    pending: list[tuple[str, frozenset[str], tuple[int, ...]]] = [(ENTRY, frozenset([ENTRY]), ())]
    for _ in range(_SEARCH_STEPS):
        if not pending or used == candidates:
            return set(range(len(links))) - used
        junction, visited, taken = pending.pop()
        if junction == EXIT:
            used.update(taken)
        pending += [(b, visited | {b}, (*taken, index)) for index, b in following[junction] if b not in visited]
    return set(range(len(links))) - candidates


def _on_a_cycle_through_ends(live: list[tuple[int, str, str]]) -> set[int]:
    """Ignoring direction, the links in the same biconnected block as an extra link from `in` to `out`."""
    neighbours = defaultdict(list)
    for _, a, b in live:
        neighbours[a].append(b)
        neighbours[b].append(a)
    depth, low, parent = {ENTRY: 0, EXIT: 1}, {EXIT: 1}, {EXIT: ENTRY}
    stack = [(EXIT, iter(neighbours[EXIT]))]
    while stack:
        junction, rest = stack[-1]
        other = next(rest, None)
        if other is None:
            stack.pop()
            if stack:
                low[parent[junction]] = min(low[parent[junction]], low[junction])
        elif other in depth:
            low[junction] = min(low[junction], depth[other])
        else:
            depth[other] = low[other] = depth[junction] + 1
            parent[other] = junction
            stack.append((other, iter(neighbours[other])))
    block = {ENTRY, EXIT}
    for junction, above in parent.items():
        if above in block and low[junction] < depth[above]:
            block.add(junction)
    return {index for index, a, b in live if a in block and b in block}
