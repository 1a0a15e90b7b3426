"""Evaluate one design of a project."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.base import InputError, shown
from ..model.findings import check_complete
from ..model.project import RESOURCES, Design, Project
from ..model.subsystem import Allocation, Subsystem
from ..model.units import exact, reliability_text, rounded
from .arrays import unreliability_of
from .chain import Law, law_of
from .circuit import Circuit
from .compiler import compile_structure
from .curves import unreliabilities
from .resources import COST, ROUNDING, complement, cost_at, exposure, resource_factors


@dataclass(frozen=True)
class SubsystemResult:
    """One subsystem in an evaluated design."""

    n: int
    active: int
    failure_rate: float
    part: str | None
    unit_unreliability: float
    unreliability: float
    volume: float
    cost: float
    weight: float


@dataclass(frozen=True)
class Evaluation:
    """A design's reliability and use of resources. `reasons` says why it is not feasible."""

    reliability: float
    unreliability: float
    use: dict[str, float]
    slack: dict[str, float | None]
    subsystems: dict[str, SubsystemResult]
    reasons: tuple[str, ...]
    notices: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.reasons

    @property
    def design(self) -> Design:
        """The evaluated design with nothing left to defaults, so that it means the same under any strategy."""
        return {
            key: Allocation(
                n=each.n,
                active=each.active,
                failure_rate=None if each.part else each.failure_rate,
                part=each.part,
            )
            for key, each in self.subsystems.items()
        }

    def to_dict(self) -> dict[str, Any]:
        """What `rrap evaluate --json` prints."""
        return {
            "reliability": self.reliability,
            "unreliability": self.unreliability,
            "feasible": self.feasible,
            "use": {name: finite(value) for name, value in self.use.items()},
            "slack": {name: finite(value) for name, value in self.slack.items()},
            "design": {
                key: {"n": each.n, "active": each.active, "failure_rate": each.failure_rate}
                | ({} if each.part is None else {"part": each.part})
                for key, each in self.subsystems.items()
            },
            "reasons": list(self.reasons),
            "notices": list(self.notices),
        }


def finite(value: float | None) -> float | None:
    """For JSON, which has no infinite or undefined numbers."""
    return value if value is not None and math.isfinite(value) else None


def circuit_of(project: Project) -> Circuit:
    """The compiled structure of a complete project, with `project.used` as its inputs."""
    assert project.structure is not None
    return compile_structure(project.structure, tuple(each.id for each in project.used))


def working_law(project: Project, subsystem: Subsystem, n: int, active: int) -> Law | None:
    """The subsystem's law, or None if it has fewer units than it needs."""
    if n < subsystem.required:
        return None
    return law_of(subsystem, subsystem.switch_under(project.switch), n, max(active, subsystem.required))


def subsystem_results(project: Project, design: Mapping[str, Allocation]) -> dict[str, SubsystemResult]:
    """The subsystems that the design covers, each by itself. This needs no structure."""
    rows = [(each, design[each.id]) for each in project.subsystems if each.id in design]
    rows = [(each, given) for each, given in rows if not given.misfit(each)]
    if not rows:
        return {}
    parts = [each.part(given.part) for each, given in rows]
    rates = [part.failure_rate if part else given.failure_rate for part, (_, given) in zip(parts, rows, strict=True)]
    active = [given.active or each.active_counts(given.n)[0] for each, given in rows]
    laws = [working_law(project, each, given.n, count) for (each, given), count in zip(rows, active, strict=True)]
    rate = np.array(rates, float)
    x = rate * project.mission_time
    q = np.where([law is None for law in laws], 1.0, unreliabilities([law or Law(1) for law in laws], x))
    use = np.array([resource_factors(each, given.n, part) for (each, given), part in zip(rows, parts, strict=True)])
    use[:, COST] = cost_at(use[:, COST], rate, np.array([each.beta or 0.0 for each, _ in rows]))
    figures = np.column_stack([-np.expm1(-x), q, use]).tolist()
    return {
        each.id: SubsystemResult(given.n, active[row], float(rate[row]), given.part, *figures[row])
        for row, (each, given) in enumerate(rows)
    }


def evaluate(project: Project, design: Mapping[str, Allocation] | None = None) -> Evaluation:
    """Evaluate `design`, by default the project's own.

    A design that breaks a limit or a bound is still evaluated. Raises InputError if the diagram is
    unfinished or the design does not cover it.
    """
    notices = check_complete(project)
    design = project.design if design is None else design
    used = project.used
    missing = [shown(each.label) for each in used if each.id not in design]
    if missing:
        names = ", ".join(missing[:5]) + (f" and {len(missing) - 5} more" if len(missing) > 5 else "")
        raise InputError(f"design: no units are chosen yet for {names}")
    for each in used:
        if misfit := design[each.id].misfit(each):
            raise InputError(f"design[{shown(each.id)}]: {misfit}")

    results = subsystem_results(project, {each.id: design[each.id] for each in used})
    hazard = float(circuit_of(project).hazard(np.array([[each.unreliability for each in results.values()]]))[0])
    unreliability = float(unreliability_of(hazard))
    use = {name: math.fsum(getattr(each, name) for each in results.values()) for name in RESOURCES}
    reasons = list(broken_limits(project, use, unreliability).values())
    reasons += [reason for each in used for reason in broken_bounds(project, each, results[each.id]).values()]
    slack = {name: None if limit is None else limit - use[name] for name, limit in project.limits}
    reliability = 1 - unreliability if unreliability < 0.5 else math.exp(-hazard) * (hazard < 690)
    return Evaluation(reliability, unreliability, use, slack, results, tuple(reasons), tuple(notices))


def broken_limits(project: Project, use: Mapping[str, float], unreliability: float) -> dict[str, str]:
    """The limits that a design breaks, by resource, and as "required" a reliability that it misses."""
    broken = {
        name: f"{name.capitalize()} {rounded(use[name], 6)} is over its limit of {exact(limit)} "
        f"by {rounded(use[name] - limit)}."
        for name, limit in project.limits
        if limit is not None and use[name] > limit * (1 + ROUNDING)
    }
    required = project.objective.reliability
    if required is not None and unreliability > complement(required) * (1 + ROUNDING):
        broken["required"] = f"Reliability {reliability_text(unreliability)} is below the required {exact(required)}."
    return broken


def broken_bounds(project: Project, subsystem: Subsystem, result: SubsystemResult) -> dict[str, str]:
    """The subsystem's bounds that its units break, by the field at fault."""
    name, broken = f"Subsystem {shown(subsystem.label)}", {}
    if not subsystem.fewest_units <= result.n <= subsystem.n_max:
        broken["n"] = f"{name} has n = {result.n}, outside {subsystem.fewest_units} to {subsystem.n_max}."
    if result.active not in subsystem.active_counts(result.n):
        broken["active"] = (
            f"{name} runs {result.active} of {result.n} units, which the strategy {subsystem.strategy} does not allow."
        )
    if subsystem.parts is None:
        x = result.failure_rate * project.mission_time
        leeway = ROUNDING * x + 2e-16  # r itself is known only to its last bit
        if not exposure(subsystem.r_max) - leeway <= x <= exposure(subsystem.r_min) + leeway:
            broken["failure_rate"] = (
                f"{name} has r = {reliability_text(result.unit_unreliability)}, "
                f"outside {exact(subsystem.r_min)} to {exact(subsystem.r_max)}."
            )
    return broken
