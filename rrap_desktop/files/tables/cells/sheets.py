"""A sheet of cells, their addresses, and the limits on its size."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import NamedTuple

from ....model.base import MAX_PARTS, MAX_SUBSYSTEMS, InputError, quoted
from ....model.units import exact

MAX_CELLS = 5_000_000
MAX_ROWS = MAX_SUBSYSTEMS * (MAX_PARTS + 10)  # the largest project, with room for headings, totals and notes
MAX_COLUMNS = 500  # those further right are not looked at


class Formatted(NamedTuple):
    """A workbook's number whose format shows a unit. The value is as shown: 95 for 95%."""

    value: float
    unit: str


SheetCell = str | float | Formatted
"""A workbook's numbers stay numbers; everything else is trimmed text."""


class Row(NamedTuple):
    """`number` counts from 1, as a spreadsheet does."""

    number: int
    cells: list[SheetCell]

    def cell(self, column: int) -> SheetCell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        """Of the filled cells."""
        return [cell_text(cell) for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything. `layout` says how text was split, and is empty for a workbook."""

    name: str
    rows: list[Row]
    layout: str = ""
    turned: bool = False
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[str, ...] = ()
    """The ranges whose one number stands for several rows."""

    def place(self, row: int) -> str:
        return f"{'column' if self.turned else 'row'} {row}"

    def address(self, row: int, column: int) -> str:
        """Such as C3, as the file has it."""
        return address(column + 1, row - 1) if self.turned else address(row, column)

    def transposed(self) -> "Sheet":
        width = max((len(row.cells) for row in self.rows), default=0)
        by_number = {row.number: row for row in self.rows}
        lines = [by_number.get(number, Row(number, [])) for number in range(1, max(by_number, default=0) + 1)]
        rows = [Row(column + 1, [line.cell(column) for line in lines]) for column in range(width)]
        return replace(
            self,
            rows=[row for row in rows if is_filled(row.cells)],
            turned=True,
            hidden_rows=frozenset(column + 1 for column in self.hidden_columns),
            hidden_columns=frozenset(row - 1 for row in self.hidden_rows),
        )

    def with_cells(self, typed: Mapping[str, str]) -> "Sheet":
        """With what the user typed in place of some cells, by address."""
        if not typed:
            return self
        rows = {row.number: row for row in self.rows}
        for key, text in typed.items():
            number, column = position_of(key)
            cells = list(rows[number].cells) if number in rows else []
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cell_of(text)
            rows[number] = Row(number, cells)
        return replace(self, rows=[rows[number] for number in sorted(rows) if is_filled(rows[number].cells)])


def address(row: int, column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def column_of(letters: str) -> int:
    """0 for A."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def position_of(cell_address: str) -> tuple[int, int]:
    match = re.fullmatch(r"([A-Z]{1,3})([1-9]\d{0,6})", cell_address.strip().upper())
    if not match:
        raise InputError(f"{quoted(cell_address)} is not the address of a cell, such as C3")
    return int(match[2]), column_of(match[1])


def is_filled(cells: Sequence[SheetCell]) -> bool:
    return cells.count("") < len(cells)


def cell_of(value: object) -> str | float:
    if isinstance(value, str):
        if value.isascii() and "'" not in value and "=" not in value:
            return value.strip()
    elif isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    elif isinstance(value, timedelta):
        return f"{exact(value / timedelta(hours=1))} h"
    text = re.sub("[\u200b\ufeff]", "", str(value)).replace("\xa0", " ").strip()
    # Spreadsheets keep text from being read as a formula or number with ="…" or an apostrophe.
    text = re.sub(r'^="(.*)"$', r"\1", text)
    return unicodedata.normalize("NFC", re.sub(r"^'(?=[-=+@\d])", "", text))


def cell_text(cell: SheetCell) -> str:
    if isinstance(cell, Formatted):
        return f"{exact(cell.value)} {cell.unit}"
    return cell if isinstance(cell, str) else exact(cell)


def check_span(cells: int) -> None:
    """A workbook's reader fills the whole rectangle, so one stray cell far away would take all memory."""
    if cells > MAX_CELLS:
        raise InputError(f"spans more than the limit of {MAX_CELLS:,} cells; clear what lies outside the table")


def check_row_count(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"has more rows than the limit of {MAX_ROWS:,}")
