"""An attempt at an import as the window shows it: how far it got, and the values as they will be used."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from ...analysis.study import Update
from ...model.base import InputError
from ...model.parts import Part
from ...model.project import Project
from ...model.subsystem import Subsystem
from ...model.units import from_per_hour
from ..summary import MISSING, Cell, Table, entered, figure, given
from .choices import Choices
from .importing import Imported, import_steps
from .notes import Notes
from .progress import ReadingSteps
from .reading import Book, Reading, loading_steps, understand

_ROWS_SHOWN = 200


@dataclass
class Preview:
    """It has either `imported` or a `fault`. The rest is filled in as far as the attempt got."""

    choices: Choices
    book: Book | None = None
    reading: Reading | None = None
    notes: tuple[str, ...] = ()
    skipped: frozenset[int] = frozenset()
    imported: Imported | None = None
    fault: InputError | None = None


def preview_steps(
    source: bytes | str, choices: Choices, into: Project | None, name: str = "", earlier: Preview | None = None
) -> Iterator[Update[Preview]]:
    """The last update holds the preview. An `earlier` one of the same source spares loading it again."""
    preview = Preview(choices)
    if earlier and (earlier.choices.sheet, earlier.choices.encoding) == (choices.sheet, choices.encoding):
        preview.book = earlier.book
    try:
        for step in _attempt_steps(preview, source, into, name):
            yield Update(step.fraction, step.text)
    except InputError as fault:
        preview.fault = fault.with_traceback(None)
    yield Update(1.0, "", preview)


def _attempt_steps(preview: Preview, source: bytes | str, into: Project | None, name: str) -> ReadingSteps[None]:
    if preview.book is None:
        preview.book = yield from loading_steps(source, preview.choices)
    preview.reading = reading = understand(preview.book, preview.choices, into.resources if into else ())
    notes = Notes(reading.sheet, reading.notes)
    try:
        preview.imported = yield from import_steps(reading, into, name, notes)
    finally:
        preview.notes, preview.skipped = notes.told(), frozenset(notes.skipped)


def values_as_used(imported: Imported) -> Table:
    """The first of the table's parts or cost curves, as the project will hold them. Columns of 0 are left out."""
    table = Table.of_records("Values as they will be used", list(islice(_rows(imported), _ROWS_SHOWN)))
    kept = [position for position in range(len(table.headings)) if any(row[position] != given(0) for row in table.rows)]
    rows = [[row[position] for position in kept] for row in table.rows]
    return replace(table, headings=[table.headings[position] for position in kept], rows=rows)


def _rows(imported: Imported) -> Iterator[dict[str, Cell]]:
    project = imported.project
    if imported.kind == "catalogue":
        parts = project.catalogue_by_name
        yield from (_part_cells(project, parts[name]) for name in imported.given)
        return
    by_id = project.by_id
    subsystems = [by_id[key] for key in imported.given]
    has_votes = any(each.required > 1 for each in subsystems)
    for subsystem in subsystems:
        cells: dict[str, Cell] = {
            "Subsystem": subsystem.label,
            "Needed": given(subsystem.required) if has_votes else "",
        }
        if subsystem.parts is None:
            yield cells | _curve_cells(project, subsystem)
        for part in subsystem.candidates:
            yield cells | _part_cells(project, part)


def _curve_cells(project: Project, subsystem: Subsystem) -> dict[str, Cell]:
    curve = {"α": subsystem.alpha, "β": subsystem.beta, "w": subsystem.w, "w·v²": subsystem.volume_factor}
    curve |= {project.resource(key).heading: amount for key, amount in subsystem.use.items()}
    return {heading: given(value) for heading, value in curve.items()}


def _part_cells(project: Project, part: Part) -> dict[str, Cell]:
    rate = part.failure_rate
    return {
        "Part": part.name,
        "λ (1/h)": MISSING if rate is None else figure(rate, 6),
        "MTBF (h)": MISSING if rate is None else figure(from_per_hour(rate, "mtbf"), 7),
        **{each.heading: entered(part.amount(each.id)) for each in project.all_resources},
        "Life": part.life.label if part.life else "",
        "Repair (h)": given(part.repair_time) if part.repair_time else "",
        "Maker": part.maker,
        "Part number": part.part_number,
    }
