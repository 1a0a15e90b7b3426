"""Workbooks: on each sheet, tables, pictures and sentences one below the other. Users' text stays text."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from .exports import spreadsheet_number
from .summary import Cell, Table, text_of

_ROW_PIXELS = 20
_WIDEST_COLUMN = 60


class SheetPicture(NamedTuple):
    """A PNG, and how to show it: scaled by `scale`, it is `height` pixels high."""

    title: str
    png: bytes
    scale: float
    height: float


SheetItem = str | Table | SheetPicture


def _number_format(text: str) -> str:
    """An Excel format that shows what `text` shows."""
    decimals = "0" * len(re.sub(r"^[^.]*\.?|[e%].*", "", text))
    whole = "#,##0" if "," in text else "0"
    pattern = f"{whole}.{decimals}" if decimals else whole
    if "e" in text:
        return f"{pattern}E+00"
    return f"{pattern}%" if "%" in text else pattern


class _SheetWriter:
    def __init__(self, book: Any, name: str) -> None:
        self._sheet = book.add_worksheet(name)
        self._style = cache(lambda **properties: book.add_format(properties))
        self._widths: dict[int, int] = {}
        self._row = 0

    def write(self, items: Sequence[SheetItem]) -> None:
        for item in items:
            if isinstance(item, Table):
                self._table(item)
            elif isinstance(item, SheetPicture):
                self._picture(item)
            else:
                self._sheet.write_string(self._row, 0, item)
                self._row += 1
            self._row += 1
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, min(width + 3, _WIDEST_COLUMN))
        tables = [item for item in items if isinstance(item, Table)]
        if len(tables) == 1 and tables[0] is items[0] and tables[0].headings:
            self._sheet.freeze_panes(1, 1)

    def _table(self, table: Table) -> None:
        if self._row > 0:  # at the top, the sheet's name is its title
            self._sheet.write_string(self._row, 0, table.title, self._style(bold=True, font_size=13))
            self._row += 1
        if table.headings:
            self._cells(table.headings, table, bold=True, bottom=1)
        for cells in table.rows:
            if table.totalled and cells is table.rows[-1]:
                self._cells(cells, table, bold=True, top=1)
            else:
                self._cells(cells, table)

    def _cells(self, cells: Sequence[Cell], table: Table, **look: object) -> None:
        for column, cell in enumerate(cells):
            text, number = text_of(cell), spreadsheet_number(cell)
            is_heading = cells is table.headings
            at_right = table.holds_numbers(column) if is_heading else table.headings and not isinstance(cell, str)
            side = "right" if at_right else "left"
            if number is None:
                self._sheet.write_string(self._row, column, text, self._style(align=side, **look))
            else:
                style = self._style(align=side, num_format=_number_format(text), **look)
                self._sheet.write_number(self._row, column, number, style)
            runs_on = number is None and column == len(cells) - 1 and not is_heading  # into the empty cells beside it
            if not runs_on:
                self._widths[column] = max(self._widths.get(column, 0), len(text))
        self._row += 1

    def _picture(self, picture: SheetPicture) -> None:
        options = {
            "image_data": io.BytesIO(picture.png),
            "x_scale": picture.scale,
            "y_scale": picture.scale,
            "description": picture.title,
        }
        self._sheet.insert_image(self._row, 0, "picture.png", options)
        self._row += math.ceil(picture.height / _ROW_PIXELS)


def as_workbook(sheets: Mapping[str, Sequence[SheetItem]]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, items in sheets.items():
            _SheetWriter(book, name).write(items)
    return output.getvalue()
