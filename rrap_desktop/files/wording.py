"""Designs, amounts and objectives in words, the same in the window, the terminal and reports."""

from collections import Counter

from ..model.project import Project
from ..model.quantities import hours_text
from ..model.resources import Resource
from ..model.units import exact, reliability_text, rounded
from ..reliability.evaluation import Evaluation
from ..reliability.subsystems import SubsystemResult

PAPER = "Ardakan and Hamadani (2014)"
_MOST_SUBSYSTEMS_NAMED = 8
_COUNTS = {1: "one", 2: "two", 3: "three", 4: "four", 5: "five", 6: "six", 7: "seven", 8: "eight", 9: "nine"}


def counted(count: int, noun: str) -> str:
    """Such as "1 unit" or "3 units"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _hardware_in_words(units: SubsystemResult) -> str:
    return " + ".join(f"{count} × {name}" for name, count in units.counts.items()) or counted(units.n, "unit")


def units_in_words(units: SubsystemResult) -> str:
    """Such as "2 × PX-200, one running"."""
    hardware = _hardware_in_words(units)
    if units.n == 1:
        return hardware
    if units.active == units.n:
        return f"{hardware}, {'both' if units.n == 2 else 'all'} running"
    return f"{hardware}, {_COUNTS.get(units.active, units.active)} running"


def units_by_original(evaluation: Evaluation) -> dict[str, SubsystemResult]:
    """One entry for a subsystem and its twins."""
    return {evaluation.originals[key]: units for key, units in evaluation.subsystems.items()}


def labels_with_twins(project: Project) -> dict[str, str]:
    """By the original's id, such as "Pump A and its twin"."""
    labels = {}
    for key, copies in Counter(each.original for each in project.used).items():
        labels[key] = project.resolved[key].label
        if copies > 1:
            labels[key] += " and its twin" if copies == 2 else f" and its {copies - 1} twins"
    return labels


def subsystems_in_words(project: Project, evaluation: Evaluation) -> list[str]:
    """A phrase for each subsystem, such as "Pump A and its twin: each 2 × PX-200, one running"."""
    labels, phrases = labels_with_twins(project), []
    for key, units in units_by_original(evaluation).items():
        each = "" if labels[key] == project.resolved[key].label else "each "
        phrases.append(f"{labels[key]}: {each}{units_in_words(units)}")
    return phrases


def _listed(phrases: list[str]) -> str:
    text = "; ".join(phrases[:_MOST_SUBSYSTEMS_NAMED])
    left_out = len(phrases) - _MOST_SUBSYSTEMS_NAMED
    return f"{text}; and {left_out} more" if left_out > 0 else text


def design_in_words(project: Project, evaluation: Evaluation | None) -> str:
    """A whole design on one line."""
    return "–" if evaluation is None else _listed(subsystems_in_words(project, evaluation))


def _briefly(label: str, units: SubsystemResult) -> str:
    """Such as "Pump: 3 × PX-200 (1 waiting)". The label is left out where the parts' names start with it."""
    text = _hardware_in_words(units)
    if units.active < units.n:
        text += f" ({units.n - units.active} waiting)"
    is_plain = bool(units.counts) and all(name.startswith(f"{label} ") for name in units.counts)
    return text if is_plain else f"{label}: {text}"


def changes_in_words(project: Project, before: Evaluation | None, after: Evaluation) -> str:
    """What the subsystems that differ become, in few words. With nothing before, that is all of them."""
    earlier = units_by_original(before) if before else {}
    changes, retuned = [], 0
    for key, units in units_by_original(after).items():
        old = earlier.get(key)
        if old is None or (units.n, units.active, units.counts) != (old.n, old.active, old.counts):
            changes.append(_briefly(project.resolved[key].label, units))
        elif units.failure_rate != old.failure_rate:
            retuned += 1
    if retuned:
        changes.append(f"other failure rates in {counted(retuned, 'subsystem')}")
    return _listed(changes) or "No change"


def shift_in_words(project: Project, before: Evaluation, after: Evaluation) -> str:
    """Such as "Cost 37,740 → 43,320 € (+5,580), R 0.999120 → 0.999034". What reads the same is left out."""
    resource, shifts = project.resource(project.objective.minimised or "cost"), []
    new = after.use[resource.id]
    old = before.use.get(resource.id, new)
    if grouped(old) != grouped(new):
        step = f"{'+' if new > old else '−'}{grouped(abs(new - old))}"
        shifts.append(f"{resource.label} {grouped(old)} → {amount_in_words(resource, new)} ({step})")
    was, now = reliability_text(before.q, 6), reliability_text(after.q, 6)
    if was != now:
        shifts.append(f"{project.words.symbol} {was} → {now}")
    return ", ".join(shifts if project.objective.minimised else reversed(shifts))


def grouped(value: float | None, digits: int = 5) -> str:
    """A number for reading, with its thousands set off."""
    if value is not None and 1e3 <= abs(value) < 1e12:
        decimals = max(digits - len(f"{abs(value):.0f}"), 0)
        whole, _, fraction = f"{value:,.{decimals}f}".partition(".")
        return f"{whole}.{fraction}".rstrip("0").rstrip(".")
    return rounded(value, digits)


def amount_in_words(resource: Resource, amount: float | None) -> str:
    """Such as "182,400 EUR"."""
    return "–" if amount is None else resource.with_unit(grouped(amount))


def heading_in_unit(words: str, resource: Resource) -> str:
    """Such as "Unit price (EUR)"."""
    return f"{words} ({resource.unit})" if resource.unit else words


def in_sentence(resource: Resource) -> str:
    """A resource's name in mid-sentence. One such as "CPU load" keeps its capitals."""
    label = resource.label
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def measure_in_words(project: Project, q: float | None) -> str:
    """Such as "R 0.99997538"."""
    return f"{project.words.symbol} {'–' if q is None else reliability_text(q)}"


def mission_in_words(project: Project) -> str:
    """Such as "1000 h", or "7 y (61320 h)"."""
    usual, in_hours = hours_text(project.hours), f"{exact(project.hours)} h"
    return usual if usual == in_hours else f"{usual} ({in_hours})"


def minimised_name(project: Project) -> str:
    """What the objective makes small, in mid-sentence."""
    resource = project.objective.minimised
    return project.words.complement if resource is None else in_sentence(project.resource(resource))


def minimised_symbol(project: Project) -> str:
    """The same where room is short."""
    return project.words.complement_symbol if project.objective.minimised is None else minimised_name(project)


def complement_heading(project: Project) -> str:
    """Such as "Failure probability Q"."""
    return f"{project.words.complement.capitalize()} {project.words.complement_symbol}"


def minimised_heading(project: Project) -> str:
    resource = project.objective.minimised
    return complement_heading(project) if resource is None else project.resource(resource).heading


def switch_heading(project: Project) -> str:
    return "Switch reliability ρ" if project.measure == "reliability" else "Switch-over success ρ"


def objective_in_words(project: Project) -> str:
    measure = project.words.name
    if project.objective.minimised is None:
        return f"the highest {measure}"
    return f"the lowest {minimised_name(project)} that reaches the {measure} {exact(project.objective.reliability)}"
