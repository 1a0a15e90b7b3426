"""The columns of the subsystem table: how each is shown, and what typing in it changes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...model import edits
from ...model.base import InputError, quoted
from ...model.objective import exposure
from ...model.project import Project
from ...model.subsystem import STRATEGIES, Subsystem
from ...model.units import exact, from_per_hour, parse_number, parse_probability, parse_rate, reliability_text, rounded
from ...reliability.subsystems import SubsystemResult


@dataclass(frozen=True)
class TableColumn:
    """`key` is a field of the subsystem or, for the design's columns, of its result."""

    key: str
    heading: str
    tip: str
    width: int
    """In digits."""
    design: bool = False
    text: bool = False
    editable: bool = True


COLUMNS = (
    TableColumn("name", "Name", "Shown in the diagram and in reports.", 13, text=True),
    TableColumn("alpha", "α", "Scale of the cost curve: one unit costs α·λ^(−β), with λ per hour.", 9),
    TableColumn("beta", "β", "Shape of the cost curve: how fast price rises with MTBF.", 5),
    TableColumn("w", "w", "Weight of one unit, in the unit of the weight limit. n units weigh w·n·exp(n/4).", 5),
    TableColumn("v", "v", "Volume of one unit. Give either v or w·v²; the other is then shown in grey.", 7),
    TableColumn("wv2", "w·v²", "n units take w·v²·n² of the volume limit. The paper's tables list this product.", 7),
    TableColumn(
        "strategy",
        "Strategy",
        "active: all units run.\nstandby: spares wait.\nchoice, mixed: the optimiser decides.",
        9,
        text=True,
    ),
    TableColumn("required", "Required", "How many units must run for the subsystem to work.", 9),
    TableColumn(
        "dormancy", "Dormancy", "A waiting spare's failure rate as a share of λ: 0 is cold, above 0 is warm.", 10
    ),
    TableColumn("n_min", "n min", "The fewest units that the optimiser may choose.", 7),
    TableColumn("n_max", "n max", "The most units. Equal bounds pin the count.", 7),
    TableColumn("r_min", "r min", "The lowest reliability of one unit over the mission that may be chosen.", 9),
    TableColumn("r_max", "r max", "The highest. Equal bounds pin the rate.", 9),
    TableColumn("id", "Id", "The subsystem's key in the project file.", 9, text=True, editable=False),
    TableColumn("part", "Part", "The part chosen from the subsystem's list.", 12, design=True, text=True),
    TableColumn("n", "n", "Number of units. Type one, or let Optimise choose.", 4, design=True),
    TableColumn("active", "Running", "How many units run from the start.", 9, design=True),
    TableColumn(
        "failure_rate",
        "",
        "Failure rate of one unit. Other units can be typed: 50 FIT, 4 fpmh, 20000 h.",
        11,
        design=True,
    ),
    TableColumn("r", "r", "Reliability of one unit over the mission.", 9, design=True),
    TableColumn("R", "R", "Reliability of the subsystem over the mission.", 11, design=True, editable=False),
)
_BOUNDS = ("required", "dormancy", "n_min", "n_max", "r_min", "r_max")
_CURVE_ONLY = (*edits.CURVE_KEYS, "r_min", "r_max", "failure_rate", "r")


def usually_hidden(project: Project) -> set[str]:
    """The columns that say nothing about this project. The rules and bounds are in the inspector."""
    hidden = {"id", *_BOUNDS}
    hidden.add("r" if any(each.parts for each in project.subsystems) else "part")
    if project.subsystems and all(each.parts for each in project.subsystems):
        hidden |= set(edits.CURVE_KEYS)
    if all(each.strategy in ("active", "standby") for each in project.subsystems):
        hidden.add("active")
    return hidden


def can_edit(column: TableColumn, subsystem: Subsystem) -> bool:
    return column.editable and (column.key not in _CURVE_ONLY if subsystem.parts else column.key != "part")


def is_derived(column: TableColumn, subsystem: Subsystem) -> bool:
    return not can_edit(column, subsystem) or (column.key in ("v", "wv2") and getattr(subsystem, column.key) is None)


def options(column: TableColumn, subsystem: Subsystem) -> list[str]:
    """The values to choose from; empty where any can be typed."""
    if column.key == "part":
        return [part.name for part in subsystem.parts or ()]
    return list(STRATEGIES) if column.key == "strategy" else []


def value(column: TableColumn, project: Project, subsystem: Subsystem, result: SubsystemResult | None) -> Any:
    key = column.key
    if not column.design:
        if subsystem.parts and key in _CURVE_ONLY:
            return None
        return getattr(subsystem, {"name": "label", "v": "unit_volume", "wv2": "volume_factor"}.get(key, key))
    if result is None:
        return None
    if key in ("r", "R"):
        return 1 - (result.unit_q if key == "r" else result.unreliability)
    return from_per_hour(result.failure_rate, project.view.rate_unit) if key == "failure_rate" else getattr(result, key)


def full_text(column: TableColumn, project: Project, subsystem: Subsystem, result: SubsystemResult | None) -> str:
    """With every digit, for editing and copying."""
    content = value(column, project, subsystem, result)
    if column.key in ("r", "R") and content == 1:
        return short_text(column, project, subsystem, result)
    return content if isinstance(content, str) else exact(content)


def short_text(column: TableColumn, project: Project, subsystem: Subsystem, result: SubsystemResult | None) -> str:
    content = value(column, project, subsystem, result)
    if result and column.key in ("r", "R"):
        return reliability_text(result.unit_q, 5) if column.key == "r" else reliability_text(result.unreliability, 6)
    if not isinstance(content, float):
        return "" if content is None else str(content)
    if column.key in ("r_min", "r_max"):
        return exact(content)
    return rounded(content, 4 if column.key in ("v", "wv2") and is_derived(column, subsystem) else 5)


def _parsed(column: TableColumn, project: Project, subsystem: Subsystem, text: str, mark: str | None) -> dict[str, Any]:
    key, text = column.key, text.strip()
    if allowed := options(column, subsystem):
        chosen = (
            text if text in allowed else next((each for each in allowed if each.casefold() == text.casefold()), None)
        )
        if chosen is None:
            raise InputError(f"must be one of {', '.join(allowed)}, not {quoted(text)}")
        return {key: chosen}
    if key == "name":
        return {key: text or None}
    if not text:
        if key in _BOUNDS or key == "active":
            return {key: None if key == "active" else Subsystem.model_fields[key].default}
        raise InputError("needs a number")
    if key == "failure_rate":
        return {key: parse_rate(text, project.view.rate_unit, mark)}
    if key == "r":
        if not 0 < (r := parse_probability(text)) < 1:
            raise InputError(f"must be a number above 0 and below 1, not {text}")
        return {"failure_rate": exposure(r) / project.mission_time}
    return {key: parse_probability(text) if key in ("dormancy", "r_min", "r_max") else parse_number(text, mark)}


def typed(project: Project, entries: Iterable[tuple[str, TableColumn, str]], mark: str | None = None) -> Project:
    """The project after typing each (subsystem id, column, text). Raises InputError, naming the cell."""
    entries, subsystems = list(entries), project.by_id
    for design in (False, True):  # the rules first: what a design may be depends on them
        changes: dict[str, dict[str, Any]] = {}
        columns: dict[str, list[str]] = {}
        try:
            for key, column, text in entries:
                if column.design == design and can_edit(column, subsystems[key]):
                    columns[key] = [column.heading or "λ"]
                    found = _parsed(column, project, subsystems[key], text, mark)
                    changes[key] = found | changes.get(key, {})  # of λ and r, the first counts
            done = {}
            for key, changed in changes.items():
                columns[key] = columns[key] * (len(changed) == 1)
                done[key] = _applied(project, subsystems[key], changed, design)
        except InputError as error:
            place = ", ".join([subsystems[key].label, *columns[key]])
            raise InputError(f"{place}: {error.cause}") from None
        if done:
            project = (
                project.replace(design=project.design | done)
                if design
                else edits.with_subsystems(project, done.values())
            )
            subsystems = project.by_id
    return project


def _applied(project: Project, subsystem: Subsystem, changes: dict[str, Any], design: bool) -> Any:
    if design:
        return edits.changed_allocation(project, subsystem, project.design.get(subsystem.id), **changes)
    if changes.keys() >= {"v", "wv2"}:  # a pasted row has both
        v = changes.pop("v")
        if not math.isclose(changes.get("w", subsystem.w) * v * v, changes["wv2"], rel_tol=0.02):
            raise InputError("v and w·v² do not agree; paste one of them")
    return edits.changed_subsystem(subsystem, changes)
