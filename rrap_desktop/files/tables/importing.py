"""Turn a table's records into a new project, or merge them into an existing one."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...model import edits
from ...model.base import MAX_PARTS, MAX_SUBSYSTEMS, InputError, quoted
from ...model.project import RESOURCES, Project
from ...model.structure import Series
from ...model.subsystem import Part, Subsystem
from ...model.tree_edits import unused_name
from ...model.units import exact, to_per_hour
from .headers import FIELDS, RATE_FIELDS
from .reading import Reading
from .records import Record, records

_SHARED_KEYS = ("strategy", "required", "dormancy", "n_min", "n_max", "r_min", "r_max")
_PROJECT_KEYS = (*(f"{name}_limit" for name in RESOURCES), "mission_time")


@dataclass(frozen=True)
class Imported:
    """`notes` tells everything that was assumed or left out."""

    project: Project
    notes: tuple[str, ...]


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def import_reading(reading: Reading, into: Project | None = None, name: str = "") -> Imported:
    """Raises InputError, naming the row."""
    notes = list(reading.notes)
    rows = []
    for row in records(reading, notes):
        rows.append(row)
        if len(rows) > MAX_SUBSYSTEMS * (MAX_PARTS + 1 if reading.lists_parts else 1):
            raise InputError(f"has more rows than the limit of {MAX_SUBSYSTEMS:,} subsystems allows")
    project = _with_settings(into or Project(name=name, mission_time=1000, subsystems=(), structure=None), rows)
    rows = [row for row in rows if row.values.keys() - set(_PROJECT_KEYS)]
    if not rows:
        raise InputError("has no rows of data under its headings")
    entries = _parts_lists(rows, project, notes) if reading.lists_parts else [_curve(row) for row in rows]
    if len(entries) > MAX_SUBSYSTEMS:
        raise InputError(f"has {len(entries):,} subsystems; the limit is {MAX_SUBSYSTEMS:,}")
    subsystems = _matched(entries, project, notes)
    added = [each for each in subsystems if each.id not in project.by_id] if project.structure else []
    if added:
        notes.append(f"New, and not yet in the diagram: {', '.join(quoted(each.label) for each in added[:20])}.")
    project = edits.with_subsystems(project, subsystems)
    if project.structure is None:
        project = project.replace(structure=Series(series=tuple(each.id for each in subsystems)))
    return Imported(project, tuple(notes))


def _with_settings(project: Project, rows: list[Record]) -> Project:
    for key in _PROJECT_KEYS:
        given = [row for row in rows if key in row.values]
        for row in given:
            if row.values[key] != given[0].values[key]:
                raise InputError(f"{row.place}: {FIELDS[key]} differs from {exact(given[0].values[key])} above")
        for place, values in given[:1]:
            with _at(place):
                if key == "mission_time":
                    project = project.replace(mission_time=values[key])
                else:
                    project = project.replace(
                        limits=project.limits.replace(**{key.removesuffix("_limit"): values[key]})
                    )
    return project


def _curve(row: Record) -> Record:
    values = {key: row.values[key] for key in ("id", "name", *edits.CURVE_KEYS, *_SHARED_KEYS) if key in row.values}
    if unused := row.values.keys() - values.keys() - set(_PROJECT_KEYS):
        raise InputError(
            f"{row.place}: {FIELDS[min(unused)]} belongs to a parts list, which needs a failure rate or MTBF"
        )
    if values.keys() >= {"w", "v", "wv2"}:
        v = values.pop("v")
        if not math.isclose(values["w"] * v * v, values["wv2"], rel_tol=0.02):
            raise InputError(f"{row.place}: w·v² is {exact(values['wv2'])}, which does not agree with w and v")
    return Record(row.place, values)


def _failure_rate(values: dict[str, Any], project: Project) -> float:
    if "mtbf" in values:
        return to_per_hour(values["mtbf"], "mtbf")
    if "failure_rate" in values:
        return values["failure_rate"]
    if "reliability" not in values:
        raise InputError("the part has no failure rate")
    if not 0 < values["reliability"] <= 1:
        raise InputError(f"a reliability must be above 0 and at most 1, not {exact(values['reliability'])}")
    return abs(math.log(values["reliability"])) / project.mission_time


def _parts_lists(rows: list[Record], project: Project, notes: list[str]) -> list[Record]:
    """One entry for each subsystem. A row that names none continues the one above."""
    lists: dict[str, Record] = {}
    given = {key for row in rows for key in row.values}
    if "reliability" in given:
        notes.append(f"Reliabilities were taken to be over the mission time of {exact(project.mission_time)} h.")
    if not given & {"id", "name"}:
        notes.append("No column names a subsystem, so all parts went into one list.")
    entry = None
    for place, values in rows:
        label: dict[str, Any] = {key: values[key] for key in ("id", "name") if key in values}
        if label or entry is None:
            entry = lists.setdefault(next(iter(label.values()), "").casefold(), Record(place, {**label, "parts": []}))
        for key in values.keys() & _SHARED_KEYS:
            if entry.values.setdefault(key, values[key]) != values[key]:
                raise InputError(f"{place}: {FIELDS[key]} differs from the one given above for this subsystem")
        if not values.keys() & {"part", "cost", "w", "v", *RATE_FIELDS}:
            continue
        if "wv2" in values:
            raise InputError(f"{place}: w·v² belongs to a cost curve; a part has a volume")
        amounts = {"cost": "cost", "w": "weight", "v": "volume"}
        notes += [
            f"{place.capitalize()} has no {word}; 0 was taken."
            for key, word in amounts.items()
            if key in given - values.keys()
        ]
        parts = entry.values["parts"]
        with _at(place):
            name = values.get("part") or unused_name((each.name for each in parts), "Part ")
            figures = {word: values.get(key, 0) for key, word in amounts.items()}
            parts.append(Part.from_dict({"name": name, "failure_rate": _failure_rate(values, project), **figures}))
            if len(parts) > MAX_PARTS:
                raise InputError(f"the subsystem has more than the limit of {MAX_PARTS} parts")
    notes += [f"Skipped {each.place}, which has no parts." for each in lists.values() if not each.values["parts"]]
    if not any(each.values["parts"] for each in lists.values()):
        raise InputError("lists no parts")
    return [each for each in lists.values() if each.values["parts"]]


def _existing(values: dict[str, Any], project: Project) -> Subsystem | None:
    """The subsystem that a row speaks of. Row numbers look like ids, so a name that matches comes first."""
    name = values.get("name", "").casefold()
    named = [each for each in project.subsystems if name and each.label.casefold() == name]
    by_id = project.by_id.get(values.get("id", values.get("name", "")))
    if by_id and (by_id in named or not named):
        return by_id
    if len(named) > 1:
        raise InputError(f"several subsystems are named {quoted(values['name'])}; add a column of ids")
    by_label = (each for each in project.subsystems if each.name and each.name == values.get("id"))
    return named[0] if named else next(by_label, None)


def _matched(entries: list[Record], project: Project, notes: list[str]) -> list[Subsystem]:
    if project.subsystems and not any(each.values.keys() & {"id", "name"} for each in entries):
        if len(entries) != len(project.subsystems):
            raise InputError(f"names no subsystems, and has {len(entries)} for the project's {len(project.subsystems)}")
        notes.append("The table names no subsystems, so its rows were matched in order.")
        entries = [
            Record(place, {**values, "id": old.id})
            for (place, values), old in zip(entries, project.subsystems, strict=True)
        ]
    taken = {*project.by_id, *(each.values["id"] for each in entries if "id" in each.values)}
    found: dict[str, Subsystem] = {}
    for place, values in entries:
        with _at(place):
            if old := _existing(values, project):
                changes = {
                    key: value for key, value in values.items() if key != "id" and (key != "name" or "id" in values)
                }
                new = edits.changed_subsystem(old, changes)
            else:
                new = Subsystem.from_dict({**values, "id": values.get("id") or unused_name(taken)})
            if new.id in found:
                raise InputError(f"subsystem {quoted(new.label)} is given twice")
        taken.add(new.id)
        found[new.id] = new
    return list(found.values())
