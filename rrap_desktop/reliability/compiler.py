"""Turn a structure into a circuit: independent modules directly, shared subsystems through a diagram."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from ..model.structure import Bridge, Group, Network, Node, Parallel, Series, Vote, leaves
from .circuit import FAILED, FIRST_INPUT, WORKING, Circuit, Layer
from .diagram import MAX_NODES, Diagram, too_complex
from .frontier import link_order, sweep

Choose = Callable[[int, int, int], int]
"""(test, if it failed, if it works) to a gate or a diagram node."""


def compile_structure(members: Sequence[Node], ids: tuple[str, ...]) -> Circuit:
    """The circuit of these members in series. `ids` orders their leaves as inputs."""
    structure = Series(series=tuple(members) or (None,))
    builder = _Builder(structure, ids)
    parts = [_together(Series, part) for part in _independent_parts(_in_series(structure))]
    module_of = {name: index for index, part in enumerate(parts) for name in leaves(part)}
    layers, modules = builder.layers([builder.module(part) for part in parts])
    return Circuit(ids, layers, modules, np.array([module_of[name] for name in ids], int))


def _in_series(node: Node | None) -> list[Node | None]:
    """The members of a series, looking through nested groups that are a series in effect."""
    if isinstance(node, Series | Parallel | Vote) and needed_members(node) == len(node.members):
        return [inner for member in node.members for inner in _in_series(member)]
    return [node]


def needed_members(group: Series | Parallel | Vote) -> int:
    """How many of its members must work."""
    if isinstance(group, Vote):
        return group.k
    return 1 if isinstance(group, Parallel) else len(group.members)


def _independent_parts(members: Sequence[Node | None]) -> list[list[Node | None]]:
    """The members in sets that share no subsystem with each other."""
    leader = list(range(len(members)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    first_seen: dict[str, int] = {}
    for index, member in enumerate(members):
        for name in leaves(member):
            joined = find(first_seen.setdefault(name, index))
            leader[find(index)] = joined
    parts: dict[int, list[Node | None]] = {}
    for index, member in enumerate(members):
        parts.setdefault(find(index), []).append(member)
    return list(parts.values())


def _together(kind: type[Group], members: list[Node | None]) -> Node | None:
    return members[0] if len(members) == 1 else kind.from_dict({kind.kind: members})


def _combine(group: Group, members: list[int], choose: Choose) -> int:
    """The group's logic over members that are already built."""
    if isinstance(group, Bridge | Network):
        following = [FAILED, WORKING]
        for link, if_failed, if_working in reversed(sweep(group.links)):
            pairs = zip(if_failed.tolist(), if_working.tolist(), strict=True)
            following = [
                FAILED,
                WORKING,
                *(choose(members[link], following[a], following[b]) for a, b in pairs),
            ]
        return following[2] if len(following) > 2 else FAILED
    assert isinstance(group, Series | Parallel | Vote)
    count = len(members)
    needed = min(needed_members(group), count)  # a series may have had members joined
    if needed in (1, count):
        while len(members) > 1:  # pairwise, so that the circuit stays shallow
            pairs = zip(members[::2], members[1::2], strict=False)
            joined = [choose(a, FAILED, b) if needed == count else choose(a, b, WORKING) for a, b in pairs]
            members = joined + members[2 * len(joined) :]
        return members[0]
    if needed * (count - needed + 1) > MAX_NODES:
        raise too_complex()
    at_least = [WORKING] + [FAILED] * needed
    for position in reversed(range(count)):
        for k in range(min(needed, count - position), max(needed - position, 1) - 1, -1):
            at_least[k] = choose(members[position], at_least[k], at_least[k - 1])
    return at_least[needed]


class _Builder:
    def __init__(self, structure: Node, ids: tuple[str, ...]) -> None:
        self._places = Counter(leaves(structure))
        self._inputs = {name: FIRST_INPUT + index for index, name in enumerate(ids)}
        self._first_gate = FIRST_INPUT + len(ids)
        self._gates: dict[tuple[int, int, int], int] = {}
        self._depth = [0] * self._first_gate

    def _gate(self, test: int, if_failed: int, if_working: int) -> int:
        if test == FAILED or if_failed == if_working:
            return if_failed
        if test == WORKING:
            return if_working
        if (if_failed, if_working) == (FAILED, WORKING):
            return test
        depth = self._depth
        slot = self._gates.setdefault((test, if_failed, if_working), len(depth))
        if slot == len(depth):
            depth.append(1 + max(depth[test], depth[if_failed], depth[if_working]))
            if len(self._gates) > MAX_NODES:
                raise too_complex()
        return slot

    def _self_contained(self, node: Node | None) -> bool:
        return all(self._places[name] == count for name, count in Counter(leaves(node)).items())

    def module(self, node: Node | None) -> int:
        """The slot of a node that shares no subsystem with the rest of the structure."""
        if not isinstance(node, Group):
            return WORKING if node is None else self._inputs[node]
        parts = _independent_parts(node.members)
        if len(parts) == len(node.members):
            return _combine(node, [self.module(member) for member in node.members], self._gate)
        if len(parts) > 1 and isinstance(node, Series | Parallel):
            return _combine(node, [self.module(_together(type(node), part)) for part in parts], self._gate)
        return self._entangled(node)

    def _entangled(self, group: Group) -> int:
        order: list[int] = []
        cursor = 0

        def plan(node: Node | None) -> int | tuple[Group, list[object]]:
            # A new variable goes right after the one last met, which keeps partners close in the order.
            nonlocal cursor
            if isinstance(node, Group) and (node is group or not self._self_contained(node)):
                members = node.members
                first = link_order(node.links)[1] if isinstance(node, Bridge | Network) else []
                plans = {index: plan(members[index]) for index in dict.fromkeys([*first, *range(len(members))])}
                return node, [plans[index] for index in range(len(members))]
            slot = self.module(node)
            if slot not in order:
                order.insert(cursor, slot)
            cursor = order.index(slot) + 1
            return slot

        planned = plan(group)
        rank = {slot: position for position, slot in enumerate(order)}
        diagram = Diagram()

        def build(step: object) -> int:
            if isinstance(step, int):
                return step if step in (FAILED, WORKING) else diagram.node(rank[step], FAILED, WORKING)
            assert isinstance(step, tuple)
            return _combine(step[0], [build(member) for member in step[1]], diagram.choose)

        root = build(planned)
        slots = {FAILED: FAILED, WORKING: WORKING}
        for node in diagram.below(root):
            position, if_failed, if_working = diagram.nodes[node]
            slots[node] = self._gate(order[position], slots[if_failed], slots[if_working])
        return slots[root]

    def layers(self, outputs: list[int]) -> tuple[tuple[Layer, ...], np.ndarray]:
        """The gates sorted by depth, and where `outputs` are then."""
        depth = np.array(self._depth)
        order = np.argsort(depth, kind="stable")
        moved = np.argsort(order)
        first = self._first_gate
        gates = moved[np.array([*self._gates], int).reshape(-1, 3)[order[first:] - first]]
        edges = np.searchsorted(depth[order], np.arange(1, depth.max() + 2))
        layers = tuple(
            Layer(int(start), *gates[start - first : stop - first].T.copy()) for start, stop in pairwise(edges)
        )
        return layers, moved[outputs]
