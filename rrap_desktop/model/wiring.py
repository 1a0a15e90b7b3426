"""Which links of a network can carry a path from `in` to `out`."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from .structure import ENTRY, EXIT, Link

_SEARCH_STEPS = 20_000


def _directions(link: Link) -> list[tuple[str, str]]:
    if link.two_way:
        return [(link.source, link.to), (link.to, link.source)]
    return [(link.source, link.to)]


def arcs(links: Iterable[Link]) -> list[tuple[int, str, str]]:
    """(link index, from, to) for each direction that a path from `in` to `out` could take."""
    found = []
    for index, each in enumerate(links):
        found += [(index, a, b) for a, b in _directions(each) if a not in (b, EXIT) and b != ENTRY]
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


def repeated_wires(links: Sequence[Link]) -> list[int]:
    """The plain wires that add nothing to another between the same junctions."""
    wires = [(index, each) for index, each in enumerate(links) if each.block is None]
    drawn, repeated = set(), []
    for index, wire in sorted(wires, key=lambda pair: not pair[1].two_way):
        if (wire.source, wire.to) in drawn:
            repeated.append(index)
        drawn.update(_directions(wire))
    return sorted(repeated)


def idle_links(links: Sequence[Link], wires: Collection[int] = ()) -> set[int]:
    """The links that no path from `in` to `out` needs.

    The links numbered in `wires` never fail, so a path needs no link that they lead around. They count as idle too.

    With one-way links this is a hard problem. Where the paths are too many to list, a link is
    reported only if it is cut off, lies in a dead end, or has wires directly around it.
    """
    live = live_arcs(links)
    along_wires = [(a, b) for index, a, b in live if index in wires]

    @cache
    def wired_to(junction: str) -> frozenset[str]:
        return frozenset(reachable(junction, along_wires))

    in_no_dead_end = _on_a_cycle_through_ends(live)
    following, candidates = defaultdict(list), set()
    for index, a, b in live:
        bypassed = b in wired_to(a) or b in wired_to(ENTRY) or EXIT in wired_to(a)
        if index in in_no_dead_end and not bypassed:
            following[a].append((index, b))
            candidates.add(index)
    used: set[int] = set()
    # Each path so far: the junctions that only its last link has reached, all that it has reached, and its links.
    pending: list[tuple[frozenset[str], frozenset[str], tuple[int, ...]]] = [(wired_to(ENTRY), wired_to(ENTRY), ())]
    for _ in range(_SEARCH_STEPS):
        if not pending or used == candidates:
            return set(range(len(links))) - used
        newest, reached, taken = pending.pop()
        if EXIT in newest:
            used.update(taken)
            continue
        for junction in sorted(newest):
            pending += [
                (wired_to(b) - reached, reached | wired_to(b), (*taken, index))
                for index, b in following[junction]
                if b not in reached
            ]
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
