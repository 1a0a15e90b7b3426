"""Evaluate one design of a project."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.allocation import Allocation, Design
from ..model.base import InputError, quoted
from ..model.cautions import distant_wear_out, extrapolations
from ..model.findings import check_complete
from ..model.objective import HOURS_A_YEAR, Measure
from ..model.project import Project
from ..model.subsystem import Subsystem
from ..model.units import exact, reliability_text, rounded
from .arrays import Floats, unreliability_of
from .hardware import ROUNDING, rate_bounds
from .subsystems import Measured, SubsystemResult, results_of
from .system import circuit_of, shocks_of


@dataclass(frozen=True)
class Evaluation(Measured):
    """A design's reliability or availability, and its use of resources. `reasons` says why it is not feasible."""

    measure: Measure
    hazard: float
    use: dict[str, float]
    slack: dict[str, float | None]
    subsystems: dict[str, SubsystemResult]
    originals: dict[str, str]
    """For each of `subsystems`, the id under which the design holds it."""
    reasons: tuple[str, ...]
    notices: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.reasons

    @property
    def downtime(self) -> float | None:
        """Hours a year, under availability."""
        return self.q * HOURS_A_YEAR if self.measure == "availability" else None

    @property
    def design(self) -> Design:
        """The evaluated design with nothing left to defaults, so that it means the same under any strategy."""
        return {self.originals[key]: each.allocation for key, each in self.subsystems.items()}

    def to_dict(self) -> dict[str, Any]:
        """What `rrap evaluate --json` prints."""
        return {
            **{key: getattr(self, key) for key in measure_keys(self.measure)},
            "feasible": self.feasible,
            "use": {name: finite(value) for name, value in self.use.items()},
            "slack": {name: finite(value) for name, value in self.slack.items()},
            "design": {key: each.to_dict() for key, each in self.subsystems.items()},
            "reasons": list(self.reasons),
            "notices": list(self.notices),
        }


def measure_keys(measure: Measure) -> list[str]:
    """The JSON keys of a design's figures. Under availability the first two are null."""
    keys = ["reliability", "unreliability"]
    return keys if measure == "reliability" else [*keys, "availability", "unavailability", "downtime"]


def finite(value: float | None) -> float | None:
    """For JSON, which has no infinite or undefined numbers."""
    return value if value is not None and math.isfinite(value) else None


def event_hazards(project: Project, results: Mapping[str, SubsystemResult]) -> Floats:
    """The hazard of each input of the project's circuit."""
    used = project.used
    shock = {each.original: results[each.id].shock_hazard for each in used}
    return np.array([*(results[each.id].own_hazard for each in used), *(shock[key] for key in shocks_of(project))])


def _check_covers(project: Project, design: Mapping[str, Allocation]) -> None:
    originals = project.originals
    missing = [quoted(each.label) for each in originals if each.id not in design]
    if missing:
        names = ", ".join(missing[:5]) + (f" and {len(missing) - 5} more" if len(missing) > 5 else "")
        raise InputError(f"design: no units are chosen yet for {names}")
    for each in originals:
        if misfit := design[each.id].misfit(each):
            raise InputError(f"design[{quoted(each.id)}]: {misfit}")


def evaluate(project: Project, design: Mapping[str, Allocation] | None = None) -> Evaluation:
    """Evaluate `design`, by default the project's own.

    A design that breaks a limit or a bound is still evaluated. Raises InputError if the project is
    unfinished or the design does not cover it.
    """
    notices = check_complete(project)
    design = project.design if design is None else design
    _check_covers(project, design)

    used = project.used
    results = results_of(project, used, design)
    hazard = float(circuit_of(project).hazard(event_hazards(project, results)[None])[0])
    use = {each.id: _total([result.use[each.id] for result in results.values()]) for each in project.all_resources}
    limits = project.limits.by_id

    reasons = list(broken_limits(project, use, hazard).values())
    by_original = {each.original: results[each.id] for each in used}
    for each in project.originals:
        reasons += broken_bounds(project, each, by_original[each.id]).values()
    return Evaluation(
        measure=project.measure,
        hazard=hazard,
        use=use,
        slack={key: limits[key] - amount if key in limits else None for key, amount in use.items()},
        subsystems=results,
        originals={each.id: each.original for each in used},
        reasons=tuple(reasons),
        notices=(
            *notices,
            *_missing_amounts(project, results),
            *(each.message for each in extrapolations(project, design)),
            *(each.message for each in distant_wear_out(project, design)),
        ),
    )


def _total(amounts: list[float]) -> float:
    try:
        return math.fsum(amounts)
    except OverflowError:
        return math.inf


def _missing_amounts(project: Project, results: Mapping[str, SubsystemResult]) -> list[str]:
    """A total must not look complete while a chosen part's figure is still to be entered."""
    chosen = [part for each in project.used for part in each.candidates if part.name in results[each.id].counts]
    notices = []
    for resource in project.all_resources:
        names = list(dict.fromkeys(quoted(part.name) for part in chosen if part.amount(resource.id) is None))
        if names:
            listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
            notices.append(f"{resource.label} is missing for {listed}, so its total is incomplete.")
    return notices


def broken_limits(project: Project, use: Mapping[str, float], hazard: float) -> dict[str | None, str]:
    """The limits that a design breaks, by resource id, and under None a requirement that it misses."""
    broken: dict[str | None, str] = {}
    for key, limit in project.limits.by_id.items():
        if use[key] > limit * (1 + ROUNDING):
            resource = project.resource(key)
            used, most, over = map(resource.with_unit, (rounded(use[key], 6), exact(limit), rounded(use[key] - limit)))
            broken[key] = f"{resource.label} {used} is over its limit of {most} by {over}."
    if hazard > project.objective.allowed_hazard * (1 + ROUNDING):
        reached = reliability_text(float(unreliability_of(hazard))) if hazard < 10 else rounded(math.exp(-hazard))
        broken[None] = (
            f"{project.words.name.capitalize()} {reached} is below the required {exact(project.objective.reliability)}."
        )
    return broken


def broken_bounds(project: Project, subsystem: Subsystem, result: SubsystemResult) -> dict[str, str]:
    """The bounds of a resolved subsystem that its units break, by the field at fault."""
    name, broken = f"Subsystem {quoted(subsystem.label)}", {}
    if not subsystem.fewest_units <= result.n <= subsystem.n_max:
        broken["n"] = f"{name} has n = {result.n}, outside {subsystem.fewest_units} to {subsystem.n_max}."
    if result.active not in subsystem.active_counts(result.n):
        broken["active"] = (
            f"{name} runs {result.active} of {result.n} units, which the strategy {subsystem.strategy} does not allow."
        )
    if result.parts and not subsystem.mix:
        broken["part"] = f"{name} has units of different parts, but does not allow mixing."
    if subsystem.parts is None and result.failure_rate is not None and project.mission_time is not None:
        low, high = rate_bounds(project, subsystem)
        if not low <= result.failure_rate <= high:
            hazard = subsystem.life_of(None).distribution.hazard(np.array(result.failure_rate * project.hours))
            broken["failure_rate"] = (
                f"{name} has r = {reliability_text(float(unreliability_of(hazard)))}, "
                f"outside {exact(subsystem.r_min)} to {exact(subsystem.r_max)}."
            )
    return broken
