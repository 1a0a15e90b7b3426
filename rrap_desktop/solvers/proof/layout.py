"""The structure as the proof sees it. See "Trains and ports" in docs/proof.md."""

from collections import defaultdict

import numpy as np

from ...model.structure import leaves
from ...reliability.arrays import Bools, Floats, Ints
from ...reliability.compiler import compile_structure
from ...reliability.system import series_members, shocks_of
from ..problem import Hazards, Problem
from .clusters import SmallCluster, small_cluster
from .trains import groups_of, with_only

_MOST_PIECES = 100
_MOST_PIECES_OF_A_HUB = 10


class PortLayout:
    """Every subsystem is in one group, which is a train or just itself.

    A group has one port, its hazard. If it has twins and common cause it has two: own failures, and shocks.
    Arrays over ports have the shape (side, group), where side 0 is the first port and side 1 the second.
    """

    def __init__(self, problem: Problem) -> None:
        self._find_groups(problem)
        self._find_clusters()
        self._sort_ports(with_corners=not (problem.is_small and problem.free.any()))
        self._number_contacts()

    def _find_groups(self, problem: Problem) -> None:
        project = problem.project
        originals = [menu.subsystem.id for menu in problem.menus]
        copies = defaultdict(list)
        for each in project.used:
            copies[each.original].append(each.id)
        # A shock that strikes one subsystem only is simply part of that subsystem's hazard.
        shocks = {key: shock for key, shock in shocks_of(project).items() if len(copies[key]) > 1}
        self._shock_apart: Bools = np.array([key in shocks for key in originals])
        self.sides = 2 if shocks else 1
        members = series_members(project.structure, {twin: shocks[key] for key in shocks for twin in copies[key]})
        groups = groups_of(members, copies, shocks, originals)
        self.groups = len(groups)
        self.group_of: Ints = np.zeros(len(originals), int)

        # One member stands for its group in the structure, and takes the hazard of all.
        ports: dict[str, tuple[int, int]] = {}
        for group, columns in enumerate(groups):
            self.group_of[columns] = group
            keys = [originals[column] for column in columns]
            for twin in copies[keys[0]]:
                ports[twin] = (0, group)
            struck = [key for key in keys if key in shocks]
            if struck:
                ports[shocks[struck[0]]] = (1, group)
        self._members = with_only(members, ports)
        self._is_train: Bools = np.bincount(self.group_of) > 1
        self.circuit = compile_structure(self._members, tuple(ports))
        self.input_side, self.input_group = np.array(list(ports.values())).T

    def _find_clusters(self) -> None:
        """Clusters are the smallest sets of groups whose hazards add up to the system's: modules, joined by twins."""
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

    def _sort_ports(self, *, with_corners: bool) -> None:
        """Each port is linear, cornered, or takes part in the tangent: as a chorded train, or as a single subsystem."""
        inputs = (self.input_side, self.input_group)
        coupled = np.zeros((self.sides, self.groups), bool)
        np.logical_or.at(coupled, inputs, ~self.circuit.alone)
        self.times_in_series: Floats = np.zeros(coupled.shape)
        """How often the hazard of a linear port counts: one that is only ever in series with the whole system."""
        np.add.at(self.times_in_series, inputs, np.where(coupled[inputs], 0, 1))

        self.small_clusters = self._small_clusters(coupled) if with_corners else []
        self.cornered: Bools = np.zeros(coupled.shape, bool)
        self.is_hub: Bools = np.zeros(self.groups, bool)
        self.most_pieces: Ints = np.full(self.groups, _MOST_PIECES)
        for cluster in self.small_clusters:
            self.cornered[0, cluster.groups] = True
            self.is_hub[cluster.hubs] = True
            self.most_pieces[cluster.groups] = min(_MOST_PIECES, cluster.most_pieces)
        self.most_pieces[self.is_hub] = _MOST_PIECES_OF_A_HUB

        self.in_tangent: Bools = coupled & ~self.cornered
        self.chorded: Bools = self.in_tangent & self._is_train
        self.single: Bools = self.in_tangent & ~self._is_train
        self.ranged: Bools = self.chorded | self.cornered
        self.tangent_modules: Bools = np.ones(len(self.circuit.modules), bool)
        """Not those whose hazard is that of a linear port, whatever else they hold, nor those of small clusters."""
        self.tangent_modules[self.circuit.module_of[~self.in_tangent[inputs]]] = False

    def _small_clusters(self, coupled: Bools) -> list[SmallCluster]:
        """The structure must see each of their ports as one input: twins would spoil their concavity."""
        is_one_input = (np.bincount(self.input_group) == 1) & coupled[0]
        group_of = dict(zip(self.circuit.ids, self.input_group.tolist(), strict=True))
        members_of = defaultdict(list)
        for member in self._members:
            if names := leaves(member):
                members_of[self.cluster_of[group_of[names[0]]]].append(member)
        found = []
        for number, members in members_of.items():
            if is_one_input[self.cluster_of == number].all():
                cluster = small_cluster(members, group_of)
                if cluster is not None and self._is_worth_cornering(cluster):
                    found.append(cluster)
        return found

    def _is_worth_cornering(self, cluster: SmallCluster) -> bool:
        """The tangent is the quicker for one or two meshes. But what it loses in each cluster, or wing, adds up."""
        is_few_trains = len(cluster.groups) <= 3 and bool(self._is_train[cluster.groups].any())
        return bool(cluster.hubs) or self.clusters > 2 or is_few_trains

    def _number_contacts(self) -> None:
        self.contacts = int(self.in_tangent.sum())
        self.contact_of: Ints = np.full(self.in_tangent.shape, self.contacts)
        """The ports in the tangent, numbered. The others share the number after the last."""
        self.contact_of[self.in_tangent] = np.arange(self.contacts)
        group = np.nonzero(self.in_tangent)[1]
        self.contacts_in_one_group = np.nonzero(group[:, None] == group)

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
