"""What typing into the subsystem table does to the project."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ...model import edits
from ...model.base import InputError, quoted, suggestion
from ...model.objective import exposure
from ...model.parts import name_of
from ...model.project import Project
from ...model.quantities import believable, parse_failure_rate, parse_hours
from ...model.subsystem import Subsystem
from ...model.units import parse_number, parse_probability
from .columns import BOUNDS, can_edit, options
from .model import Typed

_CLEARED: dict[str, Any] = {
    **{key: Subsystem.model_fields[key].default for key in (*BOUNDS, "common_cause", "repair_time")},
    "active": None,
}


@contextmanager
def naming(*place: str) -> Iterator[None]:
    """Put the row and the column before an error's cause."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{', '.join(place)}: {error.cause}") from None


def one_of(allowed: Sequence[str], text: str) -> str:
    """The allowed spelling of the text, in any letter case."""
    if text in allowed:
        return text
    for each in allowed:
        if each.casefold() == text.casefold():
            return each
    raise InputError(f"must be one of {', '.join(allowed)}, not {quoted(text)}")


def _candidates(project: Project, subsystem: Subsystem, text: str) -> list[Any]:
    """Names with semicolons between them: the subsystem's own parts, or the catalogue's."""
    known: dict[str, Any] = {part.name: part.name for part in project.catalogue}
    known |= {name_of(entry): entry for entry in project.by_id[subsystem.original].parts or ()}
    names = [text] if text in known else [name.strip() for name in text.split(";") if name.strip()]
    for name in names:
        if name not in known:
            raise InputError(f"the catalogue has no part named {quoted(name)}{suggestion(name, [*known])}")
    return [known[name] for name in dict.fromkeys(names)]


def _parts(subsystem: Subsystem, text: str) -> dict[str, Any]:
    """One part's name, or counts of parts: `2 × A + 1 × B`."""
    names = [part.name for part in subsystem.candidates]
    if text in names or not re.match(r"\d+\s*[×x*]", text):
        return {"part": one_of(names, text)}
    counts: dict[str, int] = {}
    for term in re.split(r"\s*\+\s*(?=\d+\s*[×x*])", text):
        count, name = re.split(r"\s*[×x*]\s*", term, maxsplit=1)
        name = one_of(names, name.strip())
        counts[name] = counts.get(name, 0) + int(count[:9])
    if not any(counts.values()):
        raise InputError("needs at least one unit")
    return {"counts": {name: count for name, count in counts.items() if count}}


def _rate_of_r(project: Project, subsystem: Subsystem, text: str) -> float:
    r = parse_probability(text)
    if not 0 < r < 1:
        raise InputError(f"must be a number above 0 and below 1, not {text}")
    if project.mission_time is None:
        raise InputError("needs the mission time; enter that first")
    return subsystem.life_of(None).distribution.age_at(exposure(r)) / project.mission_time


def _changes(project: Project, entry: Typed, mark: str | None, *, insisting: bool) -> dict[str, Any]:
    key, text, subsystem = entry.column.key, entry.text.strip(), project.resolved[entry.row]
    if key == "parts":
        return {key: _candidates(project, subsystem, text)} if text or subsystem.parts is not None else {}
    if key == "part":
        if not subsystem.parts:
            raise InputError("choose its candidate parts first")
        return _parts(subsystem, text)
    if key == "strategy":
        return {key: one_of(options(entry.column, subsystem), text)}
    if not text:
        if key not in _CLEARED:
            raise InputError("needs a number")
        return {key: _CLEARED[key]}
    if key == "failure_rate":
        rate = parse_failure_rate(text, project.view.rate_unit, mark)
        return {key: rate if insisting else believable(rate)}
    if key == "r":
        return {"failure_rate": _rate_of_r(project, subsystem, text)}
    if key == "repair_time":
        return {key: parse_hours(text, mark)}
    if key in ("dormancy", "r_min", "r_max", "common_cause"):
        return {key: parse_probability(text)}
    return {key: parse_number(text, mark)}


def _changed_rules(subsystem: Subsystem, changes: dict[str, Any]) -> Subsystem:
    if changes.keys() >= {"v", "wv2"}:  # a pasted row has both
        v = changes.pop("v")
        if not math.isclose(changes.get("w", subsystem.w) * v * v, changes["wv2"], rel_tol=0.02):
            raise InputError("v and w·v² do not agree; paste one of them")
    return edits.changed_subsystem(subsystem, changes)


@dataclass
class _RowChanges:
    """All that is entered for one subsystem, as filed."""

    subsystem: Subsystem
    values: dict[str, Any] = field(default_factory=dict)
    headings: list[str] = field(default_factory=list)

    @property
    def place(self) -> list[str]:
        """What to name if the changes fail together."""
        return [self.subsystem.label, *self.headings] if len(self.headings) == 1 else [self.subsystem.label]


def _by_row(project: Project, entries: Iterable[Typed], mark: str | None, *, insisting: bool) -> list[_RowChanges]:
    """A twin's entries go to its original."""
    by_id = project.by_id
    rows: dict[str, _RowChanges] = {}
    for entry in entries:
        subsystem = project.resolved[entry.row]
        if can_edit(entry.column, subsystem):
            with naming(subsystem.label, entry.column.heading):
                values = _changes(project, entry, mark, insisting=insisting)
            row = rows.setdefault(subsystem.original, _RowChanges(by_id[subsystem.original]))
            row.values = values | row.values  # of λ and r, the first counts
            row.headings.append(entry.column.heading)
    return list(rows.values())


def typed(project: Project, entries: Iterable[Typed], mark: str | None = None, *, insisting: bool = False) -> Project:
    """The project after the entries. Raises InputError, naming the cell."""
    names, rules, choices = {}, [], []
    for entry in entries:
        if entry.column.key == "name":
            names[entry.row] = entry.text.strip() or None
        elif entry.column.design:
            choices.append(entry)
        else:
            rules.append(entry)
    if names:
        project = edits.renamed_subsystems(project, names)

    # The rules come first: what a design may be depends on them.
    subsystems = []
    for row in _by_row(project, rules, mark, insisting=insisting):
        with naming(*row.place):
            subsystems.append(_changed_rules(row.subsystem, row.values))
    if subsystems:
        project = edits.with_subsystems(project, subsystems)

    design = {}
    for row in _by_row(project, choices, mark, insisting=insisting):
        with naming(*row.place):
            given = project.design.get(row.subsystem.id)
            design[row.subsystem.id] = edits.changed_allocation(project, row.subsystem, given, **row.values)
    return project.replace(design=project.design | design) if design else project
