"""A design as the simulation sees it, read straight from the project: single units, and how the blocks are wired."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...lives import Distribution
from ...model.project import Project
from ...model.structure import ENTRY, EXIT, Bridge, Link, Network, Node, Parallel, Series, Vote
from ...model.subsystem import Subsystem, Switch

Floats = NDArray[np.floating[Any]]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class SimulatedUnit:
    life: Distribution
    failure_rate: float
    repair_time: float
    """0 where nothing is repaired."""

    def lives(self, rng: np.random.Generator, size: tuple[int, ...], share: float = 1.0) -> Floats:
        """In hours, with the failure rate cut to `share` of itself."""
        rate = self.failure_rate * share
        if rate == 0:
            return np.full(size, np.inf)
        with np.errstate(over="ignore"):
            return self.life.draw(rng, size) / rate

    def repairs(self, rng: np.random.Generator, size: tuple[int, ...]) -> Floats:
        return rng.exponential(self.repair_time, size)


@dataclass(frozen=True)
class Hardware:
    """One subsystem. The first `running` of its units run from the start; any others are alike, and wait."""

    subsystem: Subsystem
    units: tuple[SimulatedUnit, ...]
    running: int
    switch: Switch

    @property
    def spares(self) -> int:
        return len(self.units) - self.running

    @property
    def own_share(self) -> float:
        """Of a unit's failures, those that strike it alone."""
        return 1 - self.subsystem.common_cause


def hardware_of(project: Project) -> list[Hardware]:
    hardware = []
    for subsystem in project.used:
        given = project.design[subsystem.original]
        units: list[SimulatedUnit] = []
        counts = {subsystem.part(name): count for name, count in given.counts.items()} or {None: given.n}
        for part, count in counts.items():
            rate = given.failure_rate if part is None else part.failure_rate
            life = subsystem.life_of(part).distribution
            units += [SimulatedUnit(life, rate or 0.0, subsystem.repair_time_of(part) or 0.0)] * count
        running = min(max(given.running(subsystem), subsystem.required), given.n)
        hardware.append(Hardware(subsystem, tuple(units), running, subsystem.switch_under(project.switch)))
    return hardware


def works(node: Node | None, working: Mapping[str, Bools], cases: int) -> Bools:
    """Whether the node works in each case, given whether each subsystem does."""
    if node is None:
        return np.ones(cases, bool)
    if isinstance(node, str):
        return working[node]
    members = [works(member, working, cases) for member in node.members]
    if isinstance(node, Series):
        return np.all(members, axis=0)
    if isinstance(node, Parallel):
        return np.any(members, axis=0)
    if isinstance(node, Vote):
        return np.count_nonzero(members, axis=0) >= node.k
    assert isinstance(node, Bridge | Network)
    return _flow_gets_through(node.links, members, cases)


def _flow_gets_through(links: tuple[Link, ...], passable: list[Bools], cases: int) -> Bools:
    fed = {name: np.full(cases, name == ENTRY) for link in links for name in (link.source, link.to)}
    reached = 0
    while True:
        for link, passes in zip(links, passable, strict=True):
            fed[link.to] |= fed[link.source] & passes
            if link.two_way:
                fed[link.source] |= fed[link.to] & passes
        before, reached = reached, sum(int(np.count_nonzero(each)) for each in fed.values())
        if reached == before:
            return fed[EXIT]
