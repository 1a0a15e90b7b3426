"""Turn an understood table into a new project, or merge it into an existing one."""

from dataclasses import dataclass

from ...model.base import MAX_SUBSYSTEMS, InputError
from ...model.project import Project
from ...solvers.steps import run_steps
from .assemblies import assembly_rows, depths_of, without_assemblies
from .catalogue import catalogue_steps
from .cells.sheets import Row
from .choices import MODE_KINDS, Answer, NeedsChoiceError
from .doubts import check_understood
from .kinds import CURVES, kind_of
from .limits import check_size, too_many_subsystems
from .modes import with_modes_joined
from .notes import Notes
from .parts import alternatives_steps, bill_entries
from .progress import ReadingSteps
from .rates import RateReader
from .readers import reader_steps
from .reading import Reading
from .records import Record, RecordReader, note_columns
from .rows import RowSorter
from .settings import with_settings
from .subsystems import curve_entry, merging_steps
from .totals import without_totals
from .vocabulary.fields import RATE_FIELDS

_NEW_MISSION_TIME = 1000


@dataclass(frozen=True)
class Imported:
    """`notes` tells everything that was assumed or left out."""

    project: Project
    notes: tuple[str, ...]
    kind: str = CURVES
    """What the table was taken for: "curves", or one of the values of the argument `kind`."""
    given: tuple[str, ...] = ()
    """The ids of the subsystems that the table gave, or the names of its parts for the catalogue."""


def import_reading(reading: Reading, into: Project | None = None, name: str = "") -> Imported:
    """Raises NeedsChoiceError for a question, and InputError for a fault. Each names its place."""
    return run_steps(import_steps(reading, into, name, Notes(reading.sheet, reading.notes)))


def import_steps(reading: Reading, into: Project | None, name: str, notes: Notes) -> ReadingSteps[Imported]:
    project = into or Project(name=name, mission_time=_NEW_MISSION_TIME, subsystems=(), structure=None)
    for_catalogue = reading.choices.kind == "catalogue"
    check_understood(reading, updating=bool(project.catalogue if for_catalogue else project.subsystems))
    check_size(reading)
    note_columns(reading, notes)

    sorter = RowSorter(reading, notes)
    yield from sorter.steps()
    rows = _without_own_overheads(reading, sorter.data, notes)
    if not rows:
        raise _no_data(reading)
    kind = kind_of(reading, rows, project)

    name_units = kind not in (CURVES, "alternatives")
    readers = yield from reader_steps(reading, rows, sorter.settings, project, notes, name_units=name_units)
    project = with_settings(project.replace(resources=readers.resources), readers, rows, notes)
    rates = RateReader(reading, readers.columns, project.mission_time, notes)
    depths = depths_of(reading, rows) if kind == "bill" else {}
    may_lack_rates = {row.number for row in rows} if kind in ("catalogue", *MODE_KINDS) else assembly_rows(depths)
    records = yield from RecordReader(reading, readers, rates, may_lack_rates).steps(rows)
    if not records:
        raise _no_data(reading)
    records = without_totals(reading, without_assemblies(reading, records, depths, notes), notes)
    rates.check_columns(notes.skipped)

    if kind == "catalogue":
        project, given = yield from catalogue_steps(reading, records, project, notes)
    else:
        entries = yield from _entry_steps(reading, records, kind, notes)
        if len(entries) > MAX_SUBSYSTEMS:
            raise too_many_subsystems(reading)
        project, given = yield from merging_steps(project, entries, notes)
    return Imported(project, notes.told(), kind, tuple(given))


def _entry_steps(reading: Reading, records: list[Record], kind: str, notes: Notes) -> ReadingSteps[list[Record]]:
    """What each subsystem is given."""
    if kind == CURVES:
        return [curve_entry(record) for record in records]
    if kind == "alternatives":
        return (yield from alternatives_steps(reading, records, notes))
    if kind in MODE_KINDS:
        records = with_modes_joined(reading, records, notes)
    return bill_entries(reading, records, notes)


def _without_own_overheads(reading: Reading, rows: list[Row], notes: Notes) -> list[Row]:
    """In our own bill of materials, what has no MTBF is an overhead or an interconnection."""
    if not reading.own_bill:
        return rows
    for row in rows:
        if all(row.cell(index) == "" for index in reading.having(*RATE_FIELDS)):
            notes.skip(row, "an overhead")
    return [row for row in rows if row.number not in notes.skipped]


def _no_data(reading: Reading) -> InputError:
    if reading.sheet.hidden_rows and "hidden" not in reading.choices.rows:
        answer = Answer("Read the hidden rows", "rows", "use", "hidden")
        return NeedsChoiceError("has no rows of data under its headings but hidden ones.", [answer])
    return InputError("has no rows of data under its headings")
