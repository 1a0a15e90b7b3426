"""A Monte Carlo check of a design. It plays out unit lives and switch-overs, and uses no reliability formula."""

import math
from dataclasses import dataclass

import numpy as np

from ..model.base import InputError
from ..model.project import Project
from ..model.structure import ENTRY, EXIT, Bridge, Network, Node, Parallel, Series, Vote
from ..model.subsystem import Subsystem
from ..model.units import rounded
from ..reliability.arrays import Bools, Floats
from ..reliability.evaluation import SubsystemResult, evaluate
from .study import Study, Update

_Z = 2.5758293035489004  # 99% of a normal distribution lies within this many standard deviations
_FEWEST_FAILURES = 10
_LIVES_A_BATCH = 500_000


@dataclass(frozen=True)
class Simulation:
    """`failures` of `missions` failed. `exact` is the evaluator's Q, for comparison."""

    missions: int
    failures: int
    exact: float
    seed: int

    @property
    def unreliability(self) -> float:
        return self.failures / self.missions

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 99% confidence interval for Q."""
        n, k = self.missions, self.failures
        middle, half = k + _Z**2 / 2, _Z * math.sqrt(k * (n - k) / n + _Z**2 / 4)
        return (middle - half) / (n + _Z**2) if k else 0.0, (middle + half) / (n + _Z**2) if k < n else 1.0

    @property
    def conclusive(self) -> bool:
        """Whether the sample is large enough to confirm Q."""
        return max(self.exact * self.missions, self.failures) >= _FEWEST_FAILURES

    @property
    def agrees(self) -> bool:
        return self.interval[0] <= self.exact <= self.interval[1]

    @property
    def verdict(self) -> str:
        if not self.conclusive:
            needed = f" About {rounded(_FEWEST_FAILURES / self.exact, 2)} missions are needed." if self.exact else ""
            return (
                f"Q is too small for {self.missions:,} missions to confirm: they show only that it is below "
                f"{rounded(self.interval[1], 2)}.{needed}"
            )
        if self.agrees:
            return "The simulation agrees: the calculated Q lies within its 99% confidence interval."
        return (
            "The calculated Q lies outside the 99% confidence interval. Chance does that once in 100; try another seed."
        )


def _lives(rng: np.random.Generator, rate: float, shape: int | tuple[int, int]) -> Floats:
    with np.errstate(over="ignore"):
        return rng.standard_exponential(shape) / rate if rate else np.full(shape, np.inf)


def _survives(
    project: Project, subsystem: Subsystem, units: SubsystemResult, count: int, rng: np.random.Generator
) -> Bools:
    end, needed, rate = project.mission_time, subsystem.required, units.failure_rate
    if units.n < needed:
        return np.zeros(count, bool)
    switch, active = subsystem.switch_under(project.switch), max(units.active, needed)
    # No spare is called until only the required units are left: those that last longest.
    running = np.sort(_lives(rng, rate, (count, active)), axis=1)[:, active - needed :]
    switch_life = _lives(rng, -math.log(switch.reliability) / end, count) if switch.reliability else np.zeros(count)
    stranded = np.zeros(count, bool)
    for _ in range(units.n - active):
        now = running.min(axis=1)
        rows = np.flatnonzero((now < end) & ~stranded)
        rows = rows[_lives(rng, rate * subsystem.dormancy, len(rows)) > now[rows]]  # a dead spare is passed over
        if switch.model == "on_demand":
            switched = rng.random(len(rows)) < switch.reliability
        else:
            switched = switch_life[rows] > (end if switch.model == "bound" else now[rows])
        stranded[rows[~switched]] = True
        rows = rows[switched]
        running[rows, running[rows].argmin(axis=1)] = now[rows] + _lives(rng, rate, len(rows))
    return running.min(axis=1) >= end


def _works(node: Node | None, up: dict[str, Bools], count: int) -> Bools:
    if node is None or isinstance(node, str):
        return np.ones(count, bool) if node is None else up[node]
    members = [_works(member, up, count) for member in node.members]
    if isinstance(node, Series | Parallel | Vote):
        needed = node.k if isinstance(node, Vote) else len(members) if isinstance(node, Series) else 1
        return np.sum(members, axis=0) >= needed
    assert isinstance(node, Bridge | Network)
    links = node.links
    fed = {name: np.full(count, name == ENTRY) for link in links for name in (link.source, link.to)}
    before = -1
    while before != (before := sum(int(each.sum()) for each in fed.values())):
        for link, passes in zip(links, members, strict=True):
            fed[link.to] |= fed[link.source] & passes
            if link.two_way:
                fed[link.source] |= fed[link.to] & passes
    return fed[EXIT]


def simulating(project: Project, missions: int, seed: int) -> Study[Simulation]:
    if not 1 <= missions <= 10**10:
        raise InputError(f"missions: must be a whole number from 1 to 10,000,000,000, not {missions}")
    evaluation, used, rng = evaluate(project), project.used, np.random.default_rng(seed)
    batch = max(100, _LIVES_A_BATCH // sum(each.n for each in evaluation.subsystems.values()))
    done = failures = 0
    while done < missions:
        count = min(batch, missions - done)
        up = {each.id: _survives(project, each, evaluation.subsystems[each.id], count, rng) for each in used}
        failures += count - int(np.count_nonzero(_works(project.structure, up, count)))
        done += count
        yield Update(done / missions, f"{done:,} missions", Simulation(done, failures, evaluation.unreliability, seed))
