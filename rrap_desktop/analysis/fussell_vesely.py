"""For each input of a circuit, the exact probability that some minimal cut set with it has failed.

A minimal cut set with x has failed when x has, and the other failures include a set beside which x is decisive.
That second event, called x's *exposure* here, does not depend on x. An input inside a module is exposed when it is
exposed within the module and the module is exposed in the system, and those two are independent.
"""

import math
from collections.abc import Generator
from functools import cache
from graphlib import TopologicalSorter

import numpy as np

from ..model.base import InputError
from ..reliability.arrays import Floats, unreliability_of
from ..reliability.circuit import FAILED, FIRST_INPUT, WORKING, Circuit
from ..reliability.diagram import Diagram

_MOST_NODES = 300_000

Gates = dict[int, tuple[int, int, int]]
"""By slot: (test, slot if it has failed, slot if it works)."""


class _Module:
    """One module as a decision diagram over its members. An event is a diagram that is FAILED where it holds."""

    def __init__(self, root: int, gates: Gates, independent: set[int], q: list[float], r: list[float]) -> None:
        own_gates, pending = {root: gates[root]}, [root]
        order = TopologicalSorter[int]()
        while pending:
            test, *branches = own_gates[pending.pop()]
            order.add(test)
            for slot in branches:
                if slot in independent:
                    order.add(slot, test)
                elif slot in gates:
                    order.add(gates[slot][0], test)
                    if slot not in own_gates:
                        own_gates[slot] = gates[slot]
                        pending.append(slot)
        self.members = list(order.static_order())
        self._q, self._r = [q[slot] for slot in self.members], [r[slot] for slot in self.members]

        self._diagram = Diagram()
        rank_of = {slot: rank for rank, slot in enumerate(self.members)}
        node_of = {FAILED: FAILED, WORKING: WORKING}
        node_of |= {slot: self._diagram.node(rank, FAILED, WORKING) for slot, rank in rank_of.items()}
        for slot, (test, if_failed, if_working) in sorted(own_gates.items()):
            node_of[slot] = self._diagram.node(rank_of[test], node_of[if_failed], node_of[if_working])
        self._root = node_of[root]
        self._decisive_sets: dict[tuple[int, int], int] = {}
        self._probabilities = {FAILED: 1.0, WORKING: 0.0}

    def _split(self, node: int, rank: int) -> tuple[int, int]:
        """The event if that member has failed, and if it works."""
        own_rank, if_failed, if_working = self._diagram.nodes[node]
        return (if_failed, if_working) if own_rank == rank else (node, node)

    def _joined(self, rank: int, with_member: int, without_member: int) -> int:
        """A set that lacks this member is also included in failures that have it."""
        if len(self._diagram.nodes) > _MOST_NODES:
            raise OverflowError
        either = self._diagram.choose(with_member, FAILED, without_member)
        return self._diagram.node(rank, either, without_member)

    def _includes_decisive_set(self, with_x: int, without_x: int) -> int:
        """The failures include a set that fails the module with x, and does not without x."""
        if with_x == without_x:
            return WORKING
        if with_x == FAILED or without_x == WORKING:
            return with_x
        if (with_x, without_x) not in self._decisive_sets:
            rank = min(self._diagram.nodes[with_x][0], self._diagram.nodes[without_x][0])
            failed, working = zip(self._split(with_x, rank), self._split(without_x, rank), strict=True)
            event = self._joined(rank, self._includes_decisive_set(*failed), self._includes_decisive_set(*working))
            self._decisive_sets[with_x, without_x] = event
        return self._decisive_sets[with_x, without_x]

    def _probability(self, event: int) -> float:
        if event not in self._probabilities:
            rank, if_failed, if_working = self._diagram.nodes[event]
            failing = self._q[rank] * self._probability(if_failed)
            self._probabilities[event] = failing + self._r[rank] * self._probability(if_working)
        return self._probabilities[event]

    def exposure(self, member: int) -> float:
        """The probability that the member of this rank is exposed; NaN if the module is too entangled to tell."""

        @cache
        def exposed(node: int) -> int:
            rank, if_failed, if_working = self._diagram.nodes[node]
            if rank > member:
                return WORKING
            if rank == member:
                return self._includes_decisive_set(if_failed, if_working)
            return self._joined(rank, exposed(if_failed), exposed(if_working))

        try:
            return self._probability(exposed(self._root))
        except (OverflowError, RecursionError, InputError):
            return math.nan


def cut_probability_steps(circuit: Circuit, hazards: Floats) -> Generator[None, None, list[float]]:
    """In the order of the circuit's inputs."""
    gates: Gates = {}
    q, r = [1.0, 0.0, *unreliability_of(hazards).tolist()], [0.0, 1.0, *np.exp(-hazards).tolist()]
    for layer in circuit.layers:
        columns = layer.test.tolist(), layer.if_failed.tolist(), layer.if_working.tolist()
        for test, if_failed, if_working in zip(*columns, strict=True):
            gates[len(q)] = test, if_failed, if_working
            q.append(q[test] * q[if_failed] + r[test] * q[if_working])
            r.append(q[test] * r[if_failed] + r[test] * r[if_working])
        yield
    inputs = range(FIRST_INPUT, FIRST_INPUT + len(hazards))
    independent = {*inputs, *(test for test, _, _ in gates.values())}

    exposure = dict.fromkeys(circuit.modules.tolist(), 1.0)  # in series, each one is decisive by itself
    pending = [slot for slot in exposure if slot in gates]
    while pending:
        slot = pending.pop()
        module = _Module(slot, gates, independent, q, r)
        for rank, member in enumerate(module.members):
            exposure[member] = exposure[slot] * module.exposure(rank)
            if member in gates:
                pending.append(member)
            yield
    return [q[slot] * exposure.get(slot, 0.0) for slot in inputs]
