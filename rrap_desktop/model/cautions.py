"""Remarks on a design that is sound as far as the model goes, but leans on something doubtful."""

import math
from collections.abc import Mapping

import numpy as np

from .allocation import Allocation
from .base import quoted
from .findings import Finding
from .parts import Life
from .project import Project
from .quantities import doubt_about
from .resource_edits import some_of
from .units import from_per_hour, rounded

_LEEWAY = 1e-6
_FAR_RARER = 5  # times less hazard than at a constant rate


def extrapolations(project: Project, design: Mapping[str, Allocation]) -> list[Finding]:
    """Where a design takes its price from a fitted curve outside the quotes that it was fitted to."""
    found = []
    for subsystem in project.originals:
        given, lives = design.get(subsystem.id), [quote.mtbf for quote in subsystem.quotes]
        if not lives or given is None or given.failure_rate is None or subsystem.parts is not None:
            continue
        mtbf = from_per_hour(given.failure_rate, "mtbf")
        if not min(lives) * (1 - _LEEWAY) <= mtbf <= max(lives) * (1 + _LEEWAY):
            message = (
                f"Subsystem {quoted(subsystem.label)} has an MTBF of {rounded(mtbf)} h, outside its quotes of "
                f"{rounded(min(lives))} to {rounded(max(lives))} h, so its price is extrapolated. "
                "Get a quote there, or narrow its bounds on r."
            )
            found.append(Finding(message, subsystem=subsystem.id, field="r_max" if mtbf > max(lives) else "r_min"))
    return found


def _doubtful_rates(project: Project) -> list[Finding]:
    found = {}
    for subsystem in project.originals:
        for part in subsystem.candidates:
            if doubt := doubt_about(part.failure_rate or 0):
                message = f"For the part {quoted(part.name)}, {doubt}."
                found[message] = Finding(message, subsystem=subsystem.id, field="failure_rate", part=part.name)
    return list(found.values())


def _times_rarer(life: Life, mean_lives: float) -> float:
    """How many times less hazard a unit meets in the mission than one of a constant rate and the same mean life."""
    hazard = float(life.distribution.hazard(np.array(mean_lives)))
    return mean_lives / hazard if hazard else math.inf


def distant_wear_out(project: Project, design: Mapping[str, Allocation]) -> list[Finding]:
    """One notice for all the chosen parts that wear out so long after the mission that they hardly fail in it."""
    if project.measure != "reliability" or project.mission_time is None:
        return []
    distant = []
    for subsystem in project.originals:
        given = design.get(subsystem.id)
        for part in subsystem.candidates:
            life, rate = subsystem.life_of(part), part.failure_rate
            is_chosen = given is not None and part.name in given.counts
            if not (is_chosen and rate and life.distribution.wears):
                continue
            if _times_rarer(life, rate * project.mission_time) >= _FAR_RARER:
                distant.append((subsystem, part, 1 / rate))
    if not distant:
        return []
    subsystem, part, mean_life = distant[0]
    in_years = f" ({rounded(mean_life / 8760, 2)} years)" if mean_life >= 2 * 8760 else ""
    message = (
        f"Random failures of {quoted(part.name)} are in effect ignored: its MTBF is read as a mean wear-out life"
        f"{in_years}, far beyond the mission. A datasheet's MTBF usually needs the exponential life."
    )
    if others := [quoted(name) for name in dict.fromkeys(each.name for _, each, _ in distant) if name != part.name]:
        message += f" The same holds for {some_of(others)}."
    return [Finding(message, subsystem=subsystem.id, field="life", part=part.name if part.life else None)]


def _independence(project: Project) -> list[Finding]:
    """One hint for all the redundant subsystems of real parts that have no common cause."""
    used, independent = project.used, {}
    for each in used:
        given = project.design.get(each.original)
        is_redundant = given and (each.twin_of is not None or given.n > each.required)
        if each.parts and is_redundant and each.common_cause == 0:
            independent[each.original] = quoted(project.resolved[each.original].label)
    if not independent:
        return []
    if any(each.common_cause > 0 for each in used):
        message = f"Redundant units of {some_of([*independent.values()])} are still taken to fail independently."
    else:
        message = "Redundant units are taken to fail independently. If they may not, enter a common cause."
    return [Finding(message, subsystem=next(iter(independent)), field="common_cause", hint=True)]


def _nothing_limited(project: Project) -> list[Finding]:
    if project.deciding_resources or not project.design:
        return []
    message = (
        "Nothing is limited, so the best design is simply the largest. "
        f"Enter a limit, or the {project.words.name} to reach."
    )
    return [Finding(message, field="required")]


def cautions(project: Project) -> list[Finding]:
    """All of them, for the project's own design."""
    return [
        *extrapolations(project, project.design),
        *distant_wear_out(project, project.design),
        *_doubtful_rates(project),
        *_nothing_limited(project),
        *_independence(project),
    ]
