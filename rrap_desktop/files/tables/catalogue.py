"""Put a table's parts into a project's catalogue, adding new ones and updating those of a known name."""

from collections import defaultdict

from ...model.base import MAX_CATALOGUE, InputError, quoted
from ...model.parts import Part
from ...model.project import Project
from .limits import too_many_for_catalogue
from .notes import Notes
from .parts import note_missing, part_data, resources_in
from .progress import ROWS_A_STEP, ReadingSteps, update
from .reading import Reading
from .records import Record, at
from .vocabulary.fields import BLOCK_HEADINGS, FIELDS, SUBSYSTEM_FIELDS, TYPE_HEADINGS
from .vocabulary.spelling import squashed


def catalogue_steps(
    reading: Reading, records: list[Record], project: Project, notes: Notes
) -> ReadingSteps[tuple[Project, list[str]]]:
    """The project, and the names of the parts that the table gave. What a new part lacks is missing, not 0."""
    catalogue, listed = project.catalogue_by_name, resources_in(reading)
    known = {name.casefold(): name for name in catalogue}
    unknown: dict[str, float | None] = dict.fromkeys(
        ["cost", *(each.id for each in (*project.resources, *project.deciding_resources))]
    )
    given: dict[str, Record] = {}
    updated = 0
    for position, (name, record) in enumerate(_named(reading, records, notes)):
        name = name if name in catalogue else known.get(name.casefold(), name)
        with at(record):
            if name in given:
                if part_data(given[name], given[name].amounts) != part_data(record, record.amounts):
                    raise InputError(f"the part {quoted(name)} is also in {given[name].place}, with other figures")
                continue
            if old := catalogue.get(name):
                data = part_data(record, record.amounts)
                catalogue[name] = old.replace(**{**data, "use": {**old.use, **data["use"]}})
                updated += 1
            else:
                data = part_data(record, unknown | dict.fromkeys(listed) | record.amounts)
                catalogue[name] = Part.from_dict({"name": name, "failure_rate": None, **data})
        given[name] = record
        note_missing(record, catalogue[name], listed, notes)
        if position % ROWS_A_STEP == 0:
            yield update("parts", position, len(records))
    if not given:
        raise InputError("lists no parts")
    if len(catalogue) > MAX_CATALOGUE:
        raise too_many_for_catalogue()
    if unused := reading.having("quantity", *SUBSYSTEM_FIELDS):
        labels = [FIELDS[str(reading.columns[index].field)].label.lower() for index in unused]
        notes.add(f"A catalogue does not hold {', '.join(dict.fromkeys(labels))}.")
    notes.add(tally(added=len(given) - updated, updated=updated))
    return project.replace(catalogue=tuple(catalogue.values())), list(given)


def tally(*, added: int, updated: int) -> str:
    return f"Parts new to the catalogue: {added:,}. Already in it, to take these figures: {updated:,}."


def _name_fields(reading: Reading) -> list[str]:
    """The fields that can name a part, the best first. A subsystem's name or a type is a poor one."""
    headings = {column.field: squashed(column.heading) for column in reading.columns}
    poor = [
        field for field, unfit in (("part", TYPE_HEADINGS), ("name", BLOCK_HEADINGS)) if headings.get(field) in unfit
    ]
    good = [field for field in ("part", "name", "part_number") if field not in poor]
    if headings.get("name") == "name" and "part" in good:
        good = ["name", "part", "part_number"]
    return [*good, *poor, "id", "maker"]


def _named(reading: Reading, records: list[Record], notes: Notes) -> list[tuple[str, Record]]:
    """Different parts of one name are told apart by the first other label in which they differ."""
    fields, in_groups = _name_fields(reading), any(column.group for column in reading.columns)
    by_name: dict[str, list[tuple[Record, list[str]]]] = defaultdict(list)
    subsystem = ""
    for record in records:
        subsystem = record.values.get("name", subsystem)
        labels = [{"name": subsystem, **record.values}.get(field, "") for field in fields]
        if not record.values.keys() - {"id", "name"} and not record.amounts:
            notes.skip(record.row, "with no figures")
            continue
        if record.values.keys().isdisjoint(fields[:-1]):
            with at(record):
                raise InputError("the part has no name")
        name = f"{subsystem} {labels[0]}".strip() if in_groups else next(each for each in labels if each)
        by_name[name].append((record, labels))
    named = []
    for name, alike in by_name.items():
        figures = [part_data(record, record.amounts) for record, _ in alike] if len(alike) > 1 else []
        differing = [each for each in zip(*(labels for _, labels in alike), strict=True) if len(set(each)) > 1]
        if differing and any(each != figures[0] for each in figures):
            named += [
                (f"{name} ({label})" if label else name, each[0])
                for label, each in zip(differing[0], alike, strict=True)
            ]
        else:
            named += [(name, record) for record, _ in alike]
    return sorted(named, key=lambda each: each[1].row.number)
