"""Which blocks of a finished diagram cannot affect whether the system works.

Mirrors and one-way links make this a hard problem. Where it would take too long a block may be missed, but a block
that matters is never named.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, reduce

from .logic import FAILS, WORKS, Logic, TooComplexError
from .structure import ENTRY, EXIT, Bridge, Group, Link, Network, Node, Parallel, Path, Series, Vote, leaves, walk
from .wiring import connected, idle_links, live_arcs


def never_fails(node: Node | None) -> bool:
    """Whether plain wires alone keep it working."""
    if not isinstance(node, Group):
        return node is None
    if isinstance(node, Bridge | Network):
        return connected(each for each in node.links if never_fails(each.block))
    return len([each for each in node.members if never_fails(each)]) >= _needed(node)


def _needed(group: Group) -> int:
    if isinstance(group, Vote):
        return group.k
    return 1 if isinstance(group, Parallel) else len(group.members)


def bypassed_places(node: Node | None, path: Path = ()) -> Iterator[Path]:
    """The outermost blocks that could fail, but that wires make needless."""
    if not isinstance(node, Group):
        return
    sure = {index for index, member in enumerate(node.members) if never_fails(member)}
    if isinstance(node, Bridge | Network):
        needless = idle_links(node.links, wires=sure)
    else:
        needless = set(range(len(node.members))) if len(sure) >= _needed(node) else set()
    for index, member in enumerate(node.members):
        if index in needless and index not in sure:
            yield (*path, index)
        else:
            yield from bypassed_places(member, (*path, index))


@lru_cache(maxsize=8)
def absorbed_places(structure: Node) -> tuple[Path, ...]:
    """The blocks that mirrors make needless, such as b in parallel(a, series(a, b))."""
    places = Counter(leaves(structure))
    if max(places.values(), default=0) < 2:
        return ()

    def self_contained(node: Node | None) -> bool:
        return all(places[key] == count for key, count in Counter(leaves(node)).items())

    def inputs(group: Group, path: Path) -> Iterator[tuple[Path, Node | None]]:
        """The mirrors in a group, and the largest parts of it that share no subsystem with the rest."""
        for index, member in enumerate(group.members):
            if isinstance(member, Group) and not self_contained(member):
                yield from inputs(member, (*path, index))
            else:
                yield (*path, index), member

    absorbed: list[Path] = []
    for path, node in walk(structure):
        if isinstance(node, Group) and self_contained(node):
            found = dict(inputs(node, path))
            if not all(self_contained(each) for each in found.values()):
                with suppress(TooComplexError):
                    absorbed += _needless_inputs(node, path, found)
    return tuple(absorbed)


def _needless_inputs(group: Group, group_path: Path, inputs: dict[Path, Node | None]) -> list[Path]:
    logic = Logic()
    # The mirrors of a subsystem share one variable, numbered by the last of them.
    numbers = {node: number for number, node in enumerate(inputs.values()) if not never_fails(node)}

    def condition(node: Node | None, path: Path) -> int:
        if path in inputs:
            return logic.variable(numbers[node]) if node in numbers else WORKS
        assert isinstance(node, Group)
        members = [condition(member, (*path, index)) for index, member in enumerate(node.members)]
        if isinstance(node, Bridge | Network):
            return _joins_ends(logic, node.links, members)
        if isinstance(node, Series):
            return reduce(logic.both, members)
        return _at_least(logic, _needed(node), members)

    mattering = logic.variables_in(condition(group, group_path))
    return [path for path, node in inputs.items() if node in numbers and numbers[node] not in mattering]


def _at_least(logic: Logic, needed: int, members: list[int]) -> int:
    at_least = [WORKS] + [FAILS] * needed
    for member in members:
        for count in range(needed, 0, -1):
            at_least[count] = logic.either(at_least[count], logic.both(member, at_least[count - 1]))
    return at_least[needed]


def _joins_ends(logic: Logic, links: tuple[Link, ...], members: list[int]) -> int:
    """Spread the condition for reaching each junction along the links, until nothing changes."""
    arcs = live_arcs(links)
    reached = {ENTRY: WORKS}
    before = None
    while reached != before:
        before = dict(reached)
        for index, source, to in arcs:
            by_this_link = logic.both(reached.get(source, FAILS), members[index])
            reached[to] = logic.either(reached.get(to, FAILS), by_this_link)
    return reached.get(EXIT, FAILS)
