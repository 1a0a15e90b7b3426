"""Evaluate what a design gives each subsystem. This needs no structure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.allocation import Allocation
from ..model.base import InputError
from ..model.objective import Measure
from ..model.project import Project
from ..model.refusals import subsystem_refusals
from ..model.subsystem import Subsystem
from .arrays import MOST_HAZARD, unreliability_of
from .curves import hazards_at
from .hardware import Unit, check_computable, mixed_hazards
from .laws import Law
from .running import unit_hazard
from .use import CURVE_RESOURCE, curve_use, overhead, part_use, spend_at


class Measured:
    """Gives `q` and `r` under the names of their measure. The other measure's names are None."""

    measure: Measure
    hazard: float

    @property
    def q(self) -> float:
        """The probability of failure or, under availability, the fraction of the time that is spent down."""
        return float(unreliability_of(self.hazard))

    @property
    def r(self) -> float:
        if self.hazard >= MOST_HAZARD:
            return 0.0
        return 1 - self.q if self.q < 0.5 else float(np.exp(-self.hazard))

    @property
    def reliability(self) -> float | None:
        return self.r if self.measure == "reliability" else None

    @property
    def unreliability(self) -> float | None:
        return self.q if self.measure == "reliability" else None

    @property
    def availability(self) -> float | None:
        return self.r if self.measure == "availability" else None

    @property
    def unavailability(self) -> float | None:
        return self.q if self.measure == "availability" else None


@dataclass(frozen=True)
class SubsystemResult(Measured):
    """One subsystem in an evaluated design. With mixed parts it has no single `part`, rate or `unit_q`."""

    measure: Measure
    n: int
    active: int
    failure_rate: float | None
    counts: Mapping[str, int]
    """The number of units of each part; empty for a cost curve."""
    unit_q: float | None
    own_hazard: float
    shock_hazard: float
    use: Mapping[str, float]
    """By resource id, with any overhead."""

    @property
    def hazard(self) -> float:  # type: ignore[override]
        return self.own_hazard + self.shock_hazard

    @property
    def unit_unreliability(self) -> float | None:
        return self.unit_q if self.measure == "reliability" else None

    @property
    def part(self) -> str | None:
        return next(iter(self.counts)) if len(self.counts) == 1 else None

    @property
    def parts(self) -> dict[str, int] | None:
        return dict(self.counts) if len(self.counts) > 1 else None

    @property
    def volume(self) -> float:
        return self.use["volume"]

    @property
    def cost(self) -> float:
        return self.use["cost"]

    @property
    def weight(self) -> float:
        return self.use["weight"]

    @property
    def allocation(self) -> Allocation:
        """With nothing left to defaults, so that it means the same under any strategy."""
        rate = None if self.counts else self.failure_rate
        return Allocation(n=self.n, active=self.active, failure_rate=rate, part=self.part, parts=self.parts)

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {"n": self.n, "active": self.active, "failure_rate": self.failure_rate}
        if self.part is not None:
            entry["part"] = self.part
        if self.parts is not None:
            entry["parts"] = self.parts
        return entry


def units_of(project: Project, subsystem: Subsystem, given: Allocation) -> list[tuple[Unit, float, int]]:
    """Each kind of unit in an allocation, with its failure rate and count."""
    if not given.counts:
        return [(Unit.of(project, subsystem, None), given.failure_rate or 0.0, given.n)]
    parts = [part for part in subsystem.candidates if part.name in given.counts]
    return [(Unit.of(project, subsystem, part), part.failure_rate or 0.0, given.counts[part.name]) for part in parts]


def law_of(project: Project, subsystem: Subsystem, given: Allocation) -> Law | None:
    """The law of units that are alike; None if they are fewer than required."""
    if given.n < subsystem.required:
        return None
    part = subsystem.part(next(iter(given.counts), None))
    active = max(given.running(subsystem), subsystem.required)
    law = Unit.of(project, subsystem, part).law(subsystem, subsystem.switch_under(project.switch), given.n, active)
    check_computable(subsystem, subsystem.life_of(part).distribution, law)
    return law


def use_of(subsystem: Subsystem, given: Allocation, resources: list[str]) -> dict[str, float]:
    total = np.array(overhead(subsystem, given.n, resources))
    for part in subsystem.candidates:
        if part.name in given.counts:
            total += given.counts[part.name] * np.array(part_use(part, resources))
    if subsystem.parts is None:
        fixed, factor = curve_use(subsystem, np.array([given.n]), resources)
        total += fixed[0]
        spend = spend_at(factor, np.array(given.failure_rate), np.array(subsystem.beta))
        total[resources.index(CURVE_RESOURCE)] += spend[0]
    return dict(zip(resources, total.tolist(), strict=True))


def _result(
    project: Project, subsystem: Subsystem, given: Allocation, own_hazard: float, resources: list[str]
) -> SubsystemResult:
    kinds = units_of(project, subsystem, given)
    rate = unit_q = None
    if given.is_mixed:
        every_unit = [(unit, np.array([each_rate])) for unit, each_rate, count in kinds for _ in range(count)]
        own_hazard, shock_hazard = (float(each[0]) for each in mixed_hazards(subsystem.required, every_unit))
    else:
        unit, rate, _ = kinds[0]
        full, shock_hazard = unit_hazard(unit.single, rate * np.array([unit.hours, unit.shock_hours])).tolist()
        unit_q = float(unreliability_of(full))
    return SubsystemResult(
        measure=project.measure,
        n=given.n,
        active=given.running(subsystem),
        failure_rate=rate,
        counts=given.counts,
        unit_q=unit_q,
        own_hazard=own_hazard,
        shock_hazard=shock_hazard,
        use=use_of(subsystem, given, resources),
    )


def results_of(
    project: Project, subsystems: list[Subsystem], design: Mapping[str, Allocation]
) -> dict[str, SubsystemResult]:
    """For resolved subsystems that have nothing refused, and allocations that fit them."""
    laws, ages = {}, []
    for each in subsystems:
        given = design[each.original]
        if not given.is_mixed and (law := law_of(project, each, given)):
            unit, rate, _ = units_of(project, each, given)[0]
            laws[each.id] = law
            ages.append(rate * unit.own_hours)
    own = dict(zip(laws, hazards_at(list(laws.values()), np.array(ages)).tolist(), strict=True))
    resources = [each.id for each in project.all_resources]
    return {
        each.id: _result(project, each, design[each.original], own.get(each.id, MOST_HAZARD), resources)
        for each in subsystems
    }


def subsystem_results(project: Project, design: Mapping[str, Allocation]) -> dict[str, SubsystemResult]:
    """As much of a design as can be evaluated, also in unfinished work. A twin follows its original."""
    if project.mission_time is None and project.measure == "reliability":
        return {}
    covered = [each for each in project.resolved.values() if each.original in design]
    usable = [each for each in covered if _can_be_evaluated(project, each, design[each.original])]
    return results_of(project, usable, design)


def _can_be_evaluated(project: Project, subsystem: Subsystem, given: Allocation) -> bool:
    if given.misfit(subsystem) or any(subsystem_refusals(project, subsystem)):
        return False
    try:
        law_of(project, subsystem, given)
    except InputError:
        return False
    return True
