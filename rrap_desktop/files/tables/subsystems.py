"""Put a table's entries into a project, as new subsystems or as changes to those that it has."""

import math
from collections import defaultdict
from itertools import count
from typing import Any

from ...model import edits
from ...model.allocation import Allocation
from ...model.base import InputError, quoted
from ...model.project import Project
from ...model.structure import Series
from ...model.subsystem import Subsystem
from ...model.units import exact
from .notes import Notes
from .progress import ReadingSteps, update
from .records import Record, at
from .vocabulary.fields import FIELDS, SUBSYSTEM_FIELDS

_CURVE_KEYS = ("id", "name", "alpha", "beta", "wv2", "life", "repair_time", *SUBSYSTEM_FIELDS)
_CURVE_AMOUNTS = {"weight": "w", "volume": "v"}
_MOST_NAMED = 20


def curve_entry(record: Record) -> Record:
    with at(record):
        strays = [key for key in record.values if key not in _CURVE_KEYS]
        if "cost" in record.amounts:
            strays.append("cost")
        if strays:
            raise InputError(f"{FIELDS[strays[0]].label} belongs to a parts list, which needs a failure rate or MTBF")
        values = {key: value for key, value in record.values.items() if value is not None}
        for resource, amount in record.amounts.items():
            if amount is None:
                raise InputError(f"a cost curve cannot leave its {resource} missing")
            if resource in _CURVE_AMOUNTS:
                values[_CURVE_AMOUNTS[resource]] = amount
            else:
                values.setdefault("use", {})[resource] = amount
        if values.keys() >= {"w", "v", "wv2"}:
            v = values.pop("v")
            if not math.isclose(values["w"] * v * v, values["wv2"], rel_tol=0.02):
                raise InputError(f"w·v² is {exact(values['wv2'])}, which does not agree with w and v")
    return record._replace(values=values, amounts={})


def merging_steps(project: Project, entries: list[Record], notes: Notes) -> ReadingSteps[tuple[Project, list[str]]]:
    """The project, and the ids of the subsystems that the table gave. A new project gets them in series."""
    entries, finder = _named(entries, project, notes), _Finder(project)
    taken = {*project.by_id, *(each.values["id"] for each in entries if "id" in each.values)}
    fresh_ids = (key for key in map(str, count(1)) if key not in taken)
    found: dict[str, Subsystem] = {}
    design = {}
    for position, entry in enumerate(entries):
        values = {key: value for key, value in entry.values.items() if key != "quantity"}
        with at(entry):
            old = finder.existing(values)
            new = (
                _changed(old, values)
                if old
                else Subsystem.from_dict({**values, "id": values.get("id") or next(fresh_ids)})
            )
            if new.id in found:
                raise InputError(f"subsystem {quoted(new.label)} is given twice")
            if "quantity" in entry.values:
                design[new.id] = Allocation.from_dict({"n": entry.values["quantity"], "part": values["parts"][0].name})
        found[new.id] = new
        yield update("parts", position, len(entries))
    added = [each for key, each in found.items() if key not in finder.by_id] if project.structure else []
    if added:
        notes.add(f"New, and not yet in the diagram: {', '.join(quoted(each.label) for each in added[:_MOST_NAMED])}.")
    project = edits.with_subsystems(project, found.values())
    structure = project.structure or Series(series=tuple(found))
    return project.replace(structure=structure, design={**project.design, **design}), list(found)


def _named(entries: list[Record], project: Project, notes: Notes) -> list[Record]:
    if not project.subsystems or any(each.values.keys() & {"id", "name"} for each in entries):
        return entries
    if len(entries) != len(project.subsystems):
        raise InputError(f"names no subsystems, and has {len(entries)} for the project's {len(project.subsystems)}")
    notes.add("The table names no subsystems, so its rows were matched in order.")
    pairs = zip(entries, project.subsystems, strict=True)
    return [entry._replace(values={**entry.values, "id": old.id}) for entry, old in pairs]


def _changed(old: Subsystem, values: dict[str, Any]) -> Subsystem:
    """A name that only served to find the subsystem does not rename it."""
    changes = {key: value for key, value in values.items() if key != "id" and (key != "name" or "id" in values)}
    if "use" in changes:
        changes["use"] = {**old.use, **changes["use"]}
    elif "parts" in changes:
        changes["use"] = {}
    return edits.changed_subsystem(old, changes)


class _Finder:
    def __init__(self, project: Project) -> None:
        self.by_id = project.by_id
        self._by_name = {each.name: each for each in reversed(project.subsystems) if each.name}
        self._by_label: dict[str, list[Subsystem]] = defaultdict(list)
        for each in project.subsystems:
            self._by_label[each.label.casefold()].append(each)

    def existing(self, values: dict[str, Any]) -> Subsystem | None:
        """The subsystem that a row speaks of. Row numbers look like ids, so a name that matches comes first."""
        named = self._by_label.get(values.get("name", "").casefold(), [])
        by_id = self.by_id.get(values.get("id", values.get("name", "")))
        if by_id and (by_id in named or not named):
            return by_id
        if len(named) > 1:
            raise InputError(f"several subsystems are named {quoted(values['name'])}; add a column of ids")
        return named[0] if named else self._by_name.get(values.get("id", ""))
