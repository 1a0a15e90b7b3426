"""Which clusters are small enough for their corners to be tried. See "Corners" in docs/proof.md."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.structure import Node, leaves
from ...reliability.arrays import Floats
from ...reliability.compiler import compile_structure

_MOST_PORTS = 5  # of the hubs and one wing
_MOST_CORNERS = 2_000_000


class Wing(NamedTuple):
    """Ports that bear on the rest of their cluster only through its hubs."""

    groups: list[int]
    fails: Floats
    """(state of the hubs, state of its own ports): 1 where it fails.

    In a list of states the first port varies most slowly, and works before it fails.
    """


class SmallCluster(NamedTuple):
    """Its wings are in series, and share only the hubs: supplies that are mirrored in several of them, say."""

    hubs: list[int]
    wings: list[Wing]

    @property
    def groups(self) -> list[int]:
        return [*self.hubs, *(group for wing in self.wings for group in wing.groups)]

    @property
    def most_pieces(self) -> int:
        """For each of its ports."""
        ports = len(self.hubs) + max(len(wing.groups) for wing in self.wings)
        return int((_MOST_CORNERS / len(self.wings)) ** (1 / ports)) - 1


def small_cluster(members: Sequence[Node], group_of: Mapping[str, int]) -> SmallCluster | None:
    """From the members of the system's series that make up a cluster. None if it has too many ports."""
    names = [list(dict.fromkeys(leaves(member))) for member in members]
    members_with = Counter(name for each in names for name in each)
    if len(members_with) <= _MOST_PORTS:
        return SmallCluster([], [_wing(members, [], list(members_with), group_of)])
    hubs = [name for name, count in members_with.items() if count > 1]
    own = [[name for name in each if name not in hubs] for each in names]
    if len(hubs) + max(map(len, own)) > _MOST_PORTS:
        return None
    wings = [_wing([member], hubs, each, group_of) for member, each in zip(members, own, strict=True)]
    return SmallCluster([group_of[name] for name in hubs], wings)


def _wing(members: Sequence[Node], hubs: list[str], own: list[str], group_of: Mapping[str, int]) -> Wing:
    ports = [*hubs, *own]
    present = {name for member in members for name in leaves(member)}
    columns = [column for column, name in enumerate(ports) if name in present]
    circuit = compile_structure(members, tuple(ports[column] for column in columns))
    states = np.array(list(itertools.product((0, np.inf), repeat=len(ports))))
    fails = np.where(circuit.hazard(states[:, columns]) > 0, 1.0, 0.0)
    return Wing([group_of[name] for name in own], fails.reshape(2 ** len(hubs), -1))
