"""What a workbook's sheet shows beyond its values: units in formats, errors, and merged and hidden cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ....model.units import shifted
from ..progress import ROWS_A_STEP, ReadingSteps, update
from .sheets import MAX_COLUMNS, Formatted, Row, Sheet, SheetCell, address, cell_of, check_row_count, is_filled

UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that was saved without its result."""


class ShownUnit(NamedTuple):
    """A number's format shows it times 10^`shift`, with this unit."""

    unit: str
    shift: int = 0


class Merged(NamedTuple):
    """Cells merged down a column."""

    column: int
    top: int
    bottom: int


@dataclass
class Survey:
    """Rows count from 1 and columns from 0. Cells are found by row, then by column."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Merged] = field(default_factory=list)
    errors: dict[int, dict[int, str]] = field(default_factory=dict)
    units: dict[int, dict[int, ShownUnit]] = field(default_factory=dict)


def unit_in_format(number_format: str) -> ShownUnit | None:
    """From one of Excel's formats, such as `0.0" FIT"`, `0%` or `#,##0 [$€-407]`."""
    pieces = re.findall(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[-+]|.', number_format, re.IGNORECASE)
    unit, digits = "", ""
    for piece in pieces:
        if piece == ";":  # the formats of negative numbers and zero follow
            break
        if piece.startswith("[$"):
            unit += piece[2:-1].partition("-")[0]
        elif piece[0] in '"\\':
            unit += piece[1:].removesuffix('"')
        elif piece in "0#?.,%":
            digits += piece
        elif len(piece) == 1 and piece not in "@-+()":
            unit += piece
    unit = unit.strip(" -")
    if "%" in digits:
        return ShownUnit(f"%{unit}", 2)
    thousands = len(digits) - len(digits.rstrip(","))  # each comma after the digits divides by 1000
    return ShownUnit(unit, -3 * thousands) if unit else None


def sheet_steps(name: str, values: Sequence[Sequence[Any]], survey: Survey, *, hidden: bool) -> ReadingSteps[Sheet]:
    """A sheet from its values, which start at A1, and its survey."""
    rows: dict[int, Row] = {}
    for number, line in enumerate(values, 1):
        if line.count("") < len(line) or number in survey.errors:
            cells: list[SheetCell] = [value if type(value) is float else cell_of(value) for value in line]
            _mark(cells, number, survey)
            if is_filled(cells):
                rows[number] = Row(number, cells)
        if number % ROWS_A_STEP == 0:
            check_row_count(len(rows))
            yield update("cells", number, len(values))
    check_row_count(len(rows))
    shared = tuple(each for merged in survey.merged if (each := _fill_down(rows, merged, len(values))))
    return Sheet(
        name,
        list(rows.values()),
        hidden=hidden,
        hidden_rows=frozenset(survey.hidden_rows),
        hidden_columns=frozenset(survey.hidden_columns),
        merged=shared,
    )


def _put(cells: list[SheetCell], column: int, cell: SheetCell) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = cell


def _mark(cells: list[SheetCell], row: int, survey: Survey) -> None:
    if row in survey.errors:
        for column, error in survey.errors[row].items():
            _put(cells, column, error)
    if row in survey.units:
        for column, shown in survey.units[row].items():
            if column < len(cells) and isinstance(value := cells[column], float):
                cells[column] = Formatted(shifted(value, shown.shift) if shown.shift else value, shown.unit)


def _fill_down(rows: dict[int, Row], merged: Merged, height: int) -> str | None:
    """Give each row the merged cell's value. Returns the range if that shares out a number."""
    if merged.top not in rows or merged.column >= MAX_COLUMNS:
        return None
    cell = rows[merged.top].cell(merged.column)
    below = [rows[number] for number in range(merged.top + 1, min(merged.bottom, height) + 1) if number in rows]
    for row in below:
        _put(row.cells, merged.column, cell)
    if below and not isinstance(cell, str):
        return f"{address(merged.top, merged.column)}:{address(merged.bottom, merged.column)}"
    return None
