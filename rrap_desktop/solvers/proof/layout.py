"""The structure as the proof sees it. See "Trains and ports" in docs/proof.md.

Subsystems that stand side by side in the same series, wherever they stand, form a train: the system knows only
the sum of their hazards. Every subsystem is in one group, which is a train or just itself.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from ...model.structure import Group, Node, Series
from ...reliability.arrays import Bools, Floats, Ints
from ...reliability.compiler import compile_structure
from ...reliability.system import in_series, series_members, shocks_of
from ..problem import Hazards, Problem

Places = tuple[int, ...]


def _places(members: Sequence[Node]) -> dict[str, Places]:
    """For each leaf, a number for each series that it is in. A leaf outside any series is in one of its own."""
    numbers, found = itertools.count(), defaultdict(list)
    pending: list[Sequence[Node | None]] = [members]
    while pending:
        number = next(numbers)
        for member in pending.pop():
            if isinstance(member, str):
                found[member].append(number)
            elif member is not None:
                pending += [inner.members if isinstance(inner, Series) else [inner] for inner in member.members]
    return {name: tuple(places) for name, places in found.items()}


def _only(node: Node | None, kept: Collection[str]) -> Node | None:
    """The node without the other leaves, which all stand in a series."""
    if not isinstance(node, Group):
        return node if node in kept else None
    members = [_only(member, kept) for member in node.members]
    if isinstance(node, Series):
        return in_series([member for member in members if member is not None])
    return node.with_members(members)


class Layout:
    """A group has one port, its hazard. If it has twins and common cause it has two: own failures, and shocks.

    Arrays over ports have the shape (side, group), where side 0 is the first port and side 1 the second.
    """

    def __init__(self, problem: Problem) -> None:
        project = problem.project
        ids = [menu.subsystem.id for menu in problem.menus]
        copies = defaultdict(list)
        for each in project.used:
            copies[each.original].append(each.id)
        # A shock that strikes one subsystem only is simply part of that subsystem's hazard.
        shocks = {key: shock for key, shock in shocks_of(project).items() if len(copies[key]) > 1}
        self._shock_apart: Bools = np.array([key in shocks for key in ids])
        self.sides = 2 if shocks else 1
        members = series_members(project.structure, {twin: shocks[key] for key in shocks for twin in copies[key]})
        groups = _grouped(ids, copies, shocks, _places(members))

        # One member stands for its group in the structure, and takes the hazard of all.
        ports: dict[str, tuple[int, int]] = {}
        self.group_of: Ints = np.zeros(len(ids), int)
        for group, columns in enumerate(groups):
            self.group_of[columns] = group
            ports |= dict.fromkeys(copies[ids[columns[0]]], (0, group))
            struck = [shocks[ids[column]] for column in columns if ids[column] in shocks]
            if struck:
                ports[struck[0]] = (1, group)
        reduced = [node for node in (_only(member, ports) for member in members) if node is not None]
        self.circuit = compile_structure(reduced, tuple(ports))
        self.groups = len(groups)
        self.input_side, self.input_group = np.array(list(ports.values())).T
        self._sort_ports()
        self._find_clusters()

    def _sort_ports(self) -> None:
        """A port is linear if it is only ever in series with the whole system, and coupled otherwise."""
        circuit, inputs = self.circuit, (self.input_side, self.input_group)
        self.coupled: Bools = np.zeros((self.sides, self.groups), bool)
        np.logical_or.at(self.coupled, inputs, ~circuit.alone)
        self.times_in_series: Floats = np.zeros(self.coupled.shape)
        """How often a linear port's hazard counts; 0 for a coupled one."""
        np.add.at(self.times_in_series, inputs, ~self.coupled[inputs])
        self.contacts = int(self.coupled.sum())
        self.contact_of: Ints = np.full(self.coupled.shape, self.contacts)
        """The coupled ports, numbered. The others share the number after the last."""
        self.contact_of[self.coupled] = np.arange(self.contacts)
        group = np.nonzero(self.coupled)[1]
        self.contacts_in_one_group = np.nonzero(group[:, None] == group)
        is_train = np.bincount(self.group_of) > 1
        self.chorded: Bools = self.coupled & is_train
        """The coupled ports of trains."""
        self.single: Bools = self.coupled & ~is_train
        """The coupled ports of subsystems by themselves."""
        self.linear_modules: Bools = np.zeros(len(circuit.modules), bool)
        """The modules whose hazard is that of a linear port, whatever else they hold."""
        self.linear_modules[circuit.module_of[~self.coupled[inputs]]] = True

    def _find_clusters(self) -> None:
        """Clusters are the smallest sets of groups whose hazards add up to the system's."""
        module_of = self.circuit.module_of
        cluster = np.arange(self.groups)
        while True:
            of_module = np.full(len(self.circuit.modules), self.groups - 1)
            np.minimum.at(of_module, module_of, cluster[self.input_group])
            joined = cluster.copy()
            np.minimum.at(joined, self.input_group, of_module[module_of])
            if (joined == cluster).all():
                break
            cluster = joined
        names, self.cluster_of = np.unique(cluster, return_inverse=True)
        self.clusters = len(names)
        self.module_cluster: Ints = self.cluster_of[of_module]

    def by_side(self, subsystem: Ints, hazards: Hazards) -> Floats:
        """What subsystems add to each side of their group, along a new first axis."""
        if self.sides == 1:
            return hazards.total[None]
        apart = self._shock_apart[subsystem]
        return np.stack([np.where(apart, hazards.own, hazards.total), np.where(apart, hazards.shock, 0)])

    def port_sums(self, hazards: Hazards) -> Floats:
        """(side, group), of one design."""
        each = self.by_side(np.arange(len(self.group_of)), hazards)
        return np.array([np.bincount(self.group_of, side) for side in each])

    def system_hazard(self, ports: Floats) -> Floats:
        """From port hazards as (side, design, group)."""
        return self.circuit.hazard(ports[self.input_side, :, self.input_group].T)


def _grouped(
    ids: Sequence[str], copies: dict[str, list[str]], shocks: dict[str, str], places: dict[str, Places]
) -> list[list[int]]:
    """The columns of subsystems whose copies, and whose shocks if they have any, are in the same places."""
    own = {key: tuple(sorted(places[twin] for twin in copies[key])) for key in ids}
    usual_shock = {own[key]: places[shock] for key, shock in shocks.items()}
    groups = defaultdict(list)
    for column, key in enumerate(ids):
        shock_places = places[shocks[key]] if key in shocks else usual_shock.get(own[key])
        groups[own[key], shock_places].append(column)
    return list(groups.values())
