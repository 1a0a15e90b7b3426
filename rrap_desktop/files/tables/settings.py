"""The mission time, limits and goal that a table gives, above its headings or in columns of their own."""

from ...model.base import InputError, quoted
from ...model.project import Project
from ...model.units import exact
from .cells.sheets import Row, cell_text
from .choices import Answer, NeedsChoiceError, skip_answer
from .notes import Notes
from .readers import Readers, setting_row
from .titles import Setting
from .values import NumberReader
from .vocabulary.fields import FIELDS, SETTING_FIELDS

_SHORTEST_BARE_MISSION = 24  # hours: a bare 5 is more likely years


def with_settings(project: Project, readers: Readers, rows: list[Row], notes: Notes) -> Project:
    given: dict[str, float] = {}
    for setting, reader in readers.settings:
        value = _value_of(setting, reader)
        project = _with_setting(project, reader, setting_row(setting), value, given)
        if value is not None:
            notes.add(f"{_told(project, reader, value)}, from {reader.reading.sheet.place(setting.row)}.")
    for reader in readers.columns.values():
        if reader.column.field in SETTING_FIELDS:
            for row in rows:
                if not reader.is_blank(row) and (measure := reader.read(row)):
                    project = _with_setting(project, reader, row, measure.value, given)
    return project


def _told(project: Project, reader: NumberReader, value: float) -> str:
    column = reader.column
    assert column.field
    amount = project.resource(column.resource).with_unit(exact(value)) if column.resource else exact(value)
    return f"{FIELDS[column.field].label}: {amount}{' h' if column.field == 'mission_time' else ''}"


def _value_of(setting: Setting, reader: NumberReader) -> float | None:
    row = setting_row(setting)
    if reader.is_blank(row):
        return None
    try:
        if setting.column.doubt:
            raise reader.question(row, "its label has a unit that is not known")
        measure = reader.read(row)
        is_mission = setting.column.field == "mission_time"
        if measure and is_mission and measure.unit is None and measure.value < _SHORTEST_BARE_MISSION:
            guesses = {f"{exact(measure.value)} {unit}": unit.capitalize() for unit in ("years", "hours")}
            raise reader.question(row, f"{quoted(cell_text(setting.value))} has no unit", guesses)
    except NeedsChoiceError as error:
        answers = [_for_setting(each, setting) for each in error.answers if each.value != "missing"]
        raise NeedsChoiceError(str(error), answers, row=error.row, column=error.column) from None
    return measure.value if measure else None


def _for_setting(answer: Answer, setting: Setting) -> Answer:
    """What replaces a cell that holds a label too must repeat the label."""
    if answer.keyword == "cells" and setting.inline:
        return answer._replace(value=f"{setting.column.heading}: {answer.value}")
    return answer


def _with_setting(
    project: Project, reader: NumberReader, row: Row, value: float | None, given: dict[str, float]
) -> Project:
    field = reader.column.field
    assert field
    if value is None or given.get(field) == value:
        return project
    if field in given:
        raise reader.question(row, f"{FIELDS[field].label} differs from {exact(given[field])} above", readable=True)
    given[field] = value
    try:
        if field == "mission_time":
            return project.replace(mission_time=value)
        if field == "target":
            return project.replace(objective=project.objective.replace(kind="min_cost", reliability=value))
        return project.replace(limits=project.limits.replace(**{reader.column.resource: value}))
    except InputError as error:
        question = reader.question(row, f"{FIELDS[field].label} {error.cause}")
        answers = [question.answers[0], skip_answer(row.number)]
        raise NeedsChoiceError(str(question), answers, row=row.number, column=reader.index) from None
