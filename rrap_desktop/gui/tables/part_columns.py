"""The columns of the catalogue: what each shows of a part, and what typing in it changes."""

from collections.abc import Iterable, Sequence

from ...files.wording import grouped
from ...lives import LIVES
from ...model.base import InputError, quoted
from ...model.catalogue_edits import PartKey, parts_by_key, with_parts
from ...model.parts import Life, Part
from ...model.project import Project
from ...model.quantities import (
    HAZARD_AT,
    believable,
    doubt_about,
    life_figure,
    life_named,
    parse_amount,
    parse_failure_rate,
    parse_hours,
    rate_from,
)
from ...model.resources import Resource
from ...model.units import RATE_HEADINGS, exact, from_per_hour, parse_number
from .columns import USE
from .entries import naming, one_of
from .model import CellContent, TableColumn, Typed

NO_LIFE = "as its subsystem"
LIFE_TITLES = {kind.title: model for model, kind in LIVES.items()}
LIFE_KEYS = ("life", "shape", *HAZARD_AT)
_WORDS = ("name", "maker", "part_number", "source")
_LIFE_TIP = "How the part ages. If it wears out, its MTBF is read as its mean life, with no random failures besides."
_SETS_THE_MEAN = "Typing it sets the MTBF, so choose the life and its shape first."


def columns_of(project: Project, resources: Sequence[Resource]) -> list[TableColumn]:
    rate_heading = RATE_HEADINGS[project.view.rate_unit]
    return [
        TableColumn("name", "Part", "Every list and design follows a part that is renamed.", 16, text=True),
        TableColumn("failure_rate", rate_heading, "Any unit can be typed: 50 FIT, 4e-6 /h, 12 y.", 11),
        *(TableColumn(USE + each.id, each.heading, "For one unit.", 8) for each in resources),
        TableColumn("life", "Life", _LIFE_TIP, 14, text=True),
        TableColumn("shape", "Shape", "The shape of its life, which datasheets often call β.", 5),
        TableColumn("eta", "η (h)", f"The characteristic life, by which 63% have failed. {_SETS_THE_MEAN}", 9),
        TableColumn("b10", "B10 (h)", f"The age by which 10% have failed. {_SETS_THE_MEAN}", 9),
        TableColumn("repair_time", "Repair (h)", "Mean time to restore one unit. If blank, its subsystem's.", 8),
        TableColumn("maker", "Maker", "Carried to the bill of materials.", 12, text=True),
        TableColumn("part_number", "Part number", "Carried to the bill of materials.", 12, text=True),
        TableColumn("source", "Source", "Where the figures come from.", 16, text=True),
        TableColumn("users", "Candidate for", "The subsystems that may use it.", 22, text=True, editable=False),
    ]


def _number(value: float | None, *, editable: bool = True) -> CellContent:
    return CellContent(value, "" if value is None else grouped(value, 7), exact(value), editable)


def content(column: TableColumn, project: Project, part: Part) -> CellContent:
    key, life, rate = column.key, part.life, part.failure_rate
    if key in _WORDS:
        return CellContent(getattr(part, key), getattr(part, key), getattr(part, key), editable=True)
    if key == "life":
        title = LIVES[life.model].title if life else ""
        return CellContent(title, title, title, editable=True)
    if key == "shape":
        return _number(life.shape if life else None)
    if key in HAZARD_AT:
        return _number(life_figure(life, rate, key) if life and rate is not None else None)
    if key == "repair_time":
        return _number(part.repair_time)
    value = rate if key == "failure_rate" else part.amount(key.removeprefix(USE))
    if value is None:
        return CellContent(None, "missing", "", editable=True, tone="warning", italic=True)
    if key != "failure_rate":
        return _number(value)
    cell = _number(from_per_hour(value, project.view.rate_unit))
    if doubt := doubt_about(value):
        return cell._replace(text=f"? {cell.text}", tone="warning", remark=f"Check this: {doubt}.")
    return cell


def _own_life(part: Part) -> Life:
    if part.life is None:
        raise InputError("depends on the part's life, so choose that first")
    return part.life


def _changed(project: Project, part: Part, entry: Typed, mark: str | None) -> Part:
    key, text = entry.column.key, entry.text.strip()
    if key in _WORDS:
        return part.replace(**{key: text})
    if key.startswith(USE):
        resource = project.resource(key.removeprefix(USE))
        return part.with_amount(resource.id, parse_amount(text, resource, mark) if text else None)
    if key == "life":
        title = one_of([NO_LIFE, *LIFE_TITLES], text or NO_LIFE)
        return part.replace(life=life_named(LIFE_TITLES[title], part.life) if title in LIFE_TITLES else None)
    if not text:
        return part.replace(**{key: None}) if key in ("failure_rate", "repair_time") else part
    if key == "shape":
        return part.replace(life=_own_life(part).replace(shape=parse_number(text, mark)))
    if key == "repair_time":
        return part.replace(repair_time=parse_hours(text, mark))
    if key in HAZARD_AT:
        return part.replace(failure_rate=rate_from(_own_life(part), parse_hours(text, mark), key))
    return part.replace(failure_rate=parse_failure_rate(text, project.view.rate_unit, mark))


def typed(project: Project, entries: Iterable[Typed], mark: str | None = None, *, insisting: bool = False) -> Project:
    """The project after the entries, whose rows are PartKeys. Raises InputError, naming the cell."""
    parts = parts_by_key(project)
    changed: dict[PartKey, Part] = {}
    for entry in entries:
        if not entry.column.editable:
            continue
        old = changed.get(entry.row, parts[entry.row])
        with naming(old.name, entry.column.heading):
            new = changed[entry.row] = _changed(project, old, entry, mark)
            if new.failure_rate and new.failure_rate != old.failure_rate and not insisting:
                believable(new.failure_rate)
    for key, part in changed.items():
        namesake = key._replace(name=part.name)
        if namesake in parts and namesake not in changed:
            raise InputError(f"There is already a part named {quoted(part.name)}.")
    return with_parts(project, changed)
