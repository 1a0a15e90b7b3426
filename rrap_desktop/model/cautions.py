"""Remarks on a design that is sound as far as the model goes, but leans on something doubtful."""

from collections.abc import Mapping

from .allocation import Allocation
from .base import quoted
from .findings import Finding
from .project import Project
from .quantities import doubt_about
from .units import from_per_hour, rounded

_LEEWAY = 1e-6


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


def _independence(project: Project) -> list[Finding]:
    """One hint for a whole project of real parts, until any common cause is entered."""
    used = project.used
    if any(each.common_cause > 0 for each in used):
        return []
    for each in used:
        given = project.design.get(each.original)
        if each.parts and given and (each.twin_of is not None or given.n > each.required):
            message = "Redundant units are taken to fail independently. If they may not, enter a common cause."
            return [Finding(message, subsystem=each.original, field="common_cause", hint=True)]
    return []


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
        *_doubtful_rates(project),
        *_nothing_limited(project),
        *_independence(project),
    ]
