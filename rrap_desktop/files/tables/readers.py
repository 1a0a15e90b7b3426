"""A reader for each column of numbers, with the decimal mark and the unit that the whole column shows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.base import InputError, quoted
from ...model.project import Project
from ...model.resources import BUILT_IN, Resource
from .cells.sheets import Row, cell_text
from .chosen import column_name, column_question
from .columns import resource_name
from .figures import DASHES, figure_in, proven_marks, range_in
from .headers import Column, unit_for
from .notes import Notes
from .progress import ReadingSteps, update
from .reading import Reading
from .titles import Setting
from .values import NumberReader, amount_unit_of
from .vocabulary import units
from .vocabulary.fields import FIELDS, LIMIT_FIELDS
from .vocabulary.units import MeasuringUnit

_LARGE_FIELDS = ("mtbf", "hours", "eta", "b10", "mission_time", "cost", "cost_limit")
"""Here 20,000 is too likely to be twenty thousand for a decimal comma elsewhere to settle it."""
_PREFERRED_UNITS = ("kg", "kW", "l")


@dataclass
class _Spellings:
    """How the cells of a column, or the one cell of a setting, are written."""

    index: int
    column: Column
    marked: set[str] = field(default_factory=set)
    """The numbers that have a point or a comma."""
    units: dict[str, None] = field(default_factory=dict)

    def take(self, rows: Sequence[Row]) -> None:
        for cell in dict.fromkeys(row.cell(self.index) for row in rows):
            figure = None if isinstance(cell, float) else figure_in(cell)
            if figure is None or (figure.unit and range_in(figure)):
                continue
            if isinstance(figure.number, str) and not figure.number.isdecimal():
                self.marked.add(figure.number)
            self.units[figure.unit] = None
        if self.column.unit_column is not None:
            beside = (row.cell(self.column.unit_column) for row in rows)
            self.units.update(dict.fromkeys(cell_text(cell) for cell in beside if cell not in DASHES))

    @property
    def known_units(self) -> list[MeasuringUnit]:
        read = amount_unit_of if self.column.dimension == "amount" else unit_for
        return list(dict.fromkeys(unit for text in self.units if text and (unit := read(self.column, text))))


@dataclass(frozen=True)
class Readers:
    columns: dict[int, NumberReader]
    settings: list[tuple[Setting, NumberReader]]
    resources: tuple[Resource, ...]
    """The project's, with those that the table declares."""


def setting_row(setting: Setting) -> Row:
    return Row(setting.row, [*[""] * setting.index, setting.value])


def reader_steps(
    reading: Reading, rows: list[Row], settings: list[Setting], project: Project, notes: Notes, *, name_units: bool
) -> ReadingSteps[Readers]:
    """With `name_units`, the project also takes the table's plain units of cost, weight and volume."""
    in_columns = [_Spellings(index, column) for index, column in enumerate(reading.columns) if column.numeric]
    for each in in_columns:
        for start in range(0, len(rows), 5000):
            each.take(rows[start : start + 5000])
            yield update("values", 0, 1)
    in_settings = [_Spellings(each.index, each.column) for each in settings]
    for each, setting in zip(in_settings, settings, strict=True):
        each.take([setting_row(setting)])
    everything = [*in_columns, *in_settings]

    everywhere = set().union(*(proven_marks(each.marked) for each in everything))
    if not everywhere and reading.sheet.layout == "commas":
        everywhere = {"."}
    amounts = [each for each in everything if each.column.dimension == "amount"]
    targets = _target_units(reading, amounts, project)

    def reader(spellings: _Spellings) -> NumberReader:
        column, named = spellings.column, spellings.known_units
        # A rate or time with no unit is per hour or in hours, which a neighbour in other units puts in doubt.
        mixed = len(named) > 1 if column.dimension == "amount" else any(unit.factor != 1 for unit in named)
        return NumberReader(
            reading=reading,
            index=spellings.index,
            column=column,
            mark=reading.choices.decimal or _decimal_mark(reading, spellings, everywhere, notes),
            target=targets.get(column.resource),
            mixed=mixed and column.dimension in ("amount", "rate", "time") and not column.confirmed,
        )

    return Readers(
        columns={each.index: reader(each) for each in in_columns},
        settings=[(setting, reader(each)) for setting, each in zip(settings, in_settings, strict=True)],
        resources=_declared(project, amounts, targets, notes, name_units=name_units),
    )


def _decimal_mark(reading: Reading, spellings: _Spellings, everywhere: set[str], notes: Notes) -> str | None:
    """The mark that the column's own numbers prove, or else the one that the whole table proves."""
    column, layout = spellings.column, reading.sheet.layout
    marks = proven_marks(spellings.marked)
    used = {mark for mark in ".," if any(mark in number for number in spellings.marked)}
    if not used:
        return "."
    if not marks:
        is_large = column.field in _LARGE_FIELDS
        is_doubtful = is_large and used & everywhere and (layout != "commas" or "," in used & everywhere)
        marks = set() if is_doubtful else everywhere
    if not marks and not everywhere and layout != "semicolons" and used == {","} and _are_round_hours(spellings):
        notes.add(f"The commas in {column_name(spellings.index, column)} were taken to mark thousands.")
        return "."
    if (
        not marks
        and not everywhere
        and used == {","}
        and not {"$", "£"}.isdisjoint([*spellings.units, *column.heading])
    ):
        return "."
    return next(iter(marks)) if len(marks) == 1 else None


def _are_round_hours(spellings: _Spellings) -> bool:
    """Nobody writes an MTBF of 250 hours as 250,000."""
    column = spellings.column
    in_hours = column.factor == 1 and all(unit.factor == 1 for unit in spellings.known_units)
    return column.dimension == "time" and in_hours and any(number.endswith(",000") for number in spellings.marked)


def _target_units(reading: Reading, amounts: list[_Spellings], project: Project) -> dict[str, MeasuringUnit]:
    """By resource: the project's unit; or else the heading's; or else the most usual of those in the cells."""
    targets = {
        each.id: units.amount_unit(each.unit) or MeasuringUnit(each.unit) for each in project.resources if each.unit
    }
    for each in amounts:
        column = each.column
        if column.confirmed and column.unit is None:
            continue
        usual = sorted(
            each.known_units, key=lambda unit: (unit.name not in _PREFERRED_UNITS, abs(math.log(unit.factor)))
        )
        unit = column.unit or next(iter(usual), None)
        is_remark = unit is not None and not unit.family and column.resource in BUILT_IN and not column.confirmed
        if unit is None or is_remark:
            continue
        target = targets.setdefault(column.resource, unit)
        if unit != target and not (unit.family and units.convertible(unit, target)) and column in reading.columns:
            question = (
                f"{column_name(each.index, column)}: It is in {unit.name}, which cannot be converted to {target.name}."
            )
            meanings = {f"{column.field}*FACTOR": f"Multiply by the {target.name} to one {unit.name}"}
            raise column_question(reading.columns, each.index, question, meanings)
    return targets


def _in_use(project: Project, resource: str) -> bool:
    parts = [*project.catalogue, *(part for each in project.subsystems for part in each.candidates)]
    has_curves = resource in BUILT_IN and any(each.alpha is not None for each in project.subsystems)
    return has_curves or any(part.amount(resource) for part in parts)


def _declared(
    project: Project, amounts: list[_Spellings], targets: dict[str, MeasuringUnit], notes: Notes, *, name_units: bool
) -> tuple[Resource, ...]:
    resources = {each.id: each for each in project.resources}
    name_units = name_units or any(each.column.resource not in BUILT_IN for each in amounts)
    for each in amounts:
        column, target = each.column, targets.get(each.column.resource)
        old = resources.get(column.resource)
        resource = old or Resource(id=column.resource, name=_name_of(column))
        converted = [
            unit.name
            for unit in (column.unit, *each.known_units)
            if unit and target and unit.family and unit.factor != target.factor
        ]
        if converted and target:
            notes.add(f"{resource.label} in {', '.join(dict.fromkeys(converted))} was converted to {target.name}.")
        if resource.unit and not column.unit and not each.known_units and not column.confirmed:
            notes.add(
                f"{quoted(column.heading)} has no unit; it was taken to be in {resource.unit}, as the project is."
            )
        if target and not resource.unit:
            if _in_use(project, resource.id):
                notes.add(f"{quoted(column.heading)} is in {target.name}; check that the project's figures are too.")
            elif name_units or converted or target.factor != 1:
                resource = resource.replace(unit=target.name)
        if old or resource.unit or resource.id not in BUILT_IN:
            resources[resource.id] = resource
    try:
        return project.replace(resources=tuple(resources.values())).resources
    except InputError as error:
        raise InputError(f"has too many resources; ignore some of their columns ({error.cause})") from None


def _name_of(column: Column) -> str:
    """Empty where the id says it all."""
    assert column.field
    name = resource_name(column.heading) if column.field == "resource" else FIELDS[column.field].label
    is_plain = column.resource in BUILT_IN or column.field in LIMIT_FIELDS or name == column.resource.capitalize()
    return "" if is_plain else name
