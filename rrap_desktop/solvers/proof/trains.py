"""Which subsystems form a train. See "Trains and ports" in docs/proof.md.

Subsystems that stand in the same series, wherever they stand, form a train: the system knows only the sum of their
hazards.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from ...model.structure import Group, Node, Series
from ...reliability.system import in_series

Places = tuple[int, ...]


def groups_of(
    members: Sequence[Node], copies: Mapping[str, list[str]], shocks: Mapping[str, str], originals: Sequence[str]
) -> list[list[int]]:
    """Sets of positions in `originals`: those whose copies, and whose shocks if they have any, share their places."""
    places = _places(members)
    own_places = {key: tuple(sorted(places[twin] for twin in copies[key])) for key in originals}
    usual_shock_places = {own_places[key]: places[shock] for key, shock in shocks.items()}
    groups = defaultdict(list)
    for position, key in enumerate(originals):
        # A subsystem without a shock can join a train that has some: its shock's hazard is simply 0.
        shock_places = places[shocks[key]] if key in shocks else usual_shock_places.get(own_places[key])
        groups[own_places[key], shock_places].append(position)
    return list(groups.values())


def _places(members: Sequence[Node]) -> dict[str, Places]:
    """For each leaf, a number for each series that it is in. A leaf outside any series is in one of its own."""
    numbers = itertools.count()
    found = defaultdict(list)
    pending: list[Sequence[Node | None]] = [members]
    while pending:
        number = next(numbers)
        for member in pending.pop():
            if isinstance(member, str):
                found[member].append(number)
            elif member is not None:
                pending += [inner.members if isinstance(inner, Series) else [inner] for inner in member.members]
    return {name: tuple(places) for name, places in found.items()}


def with_only(members: Sequence[Node | None], kept: Collection[str]) -> list[Node]:
    """Members of a series, without the other leaves. Each of those stands in a series with one that is kept."""
    remaining = (_pruned(member, kept) for member in members)
    return [member for member in remaining if member is not None]


def _pruned(node: Node | None, kept: Collection[str]) -> Node | None:
    if isinstance(node, Series):
        return in_series(with_only(node.members, kept))
    if isinstance(node, Group):
        return node.with_members([_pruned(member, kept) for member in node.members])
    return node if node in kept else None
