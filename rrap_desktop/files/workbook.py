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
    after_point = re.search(r"\.(\d+)", text)
    decimals = "0" * len(after_point[1]) if after_point else ""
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
        numeric = {column for column in range(len(table.headings)) if table.holds_numbers(column)}
        if table.headings:
            self._cells(table.headings, numeric, bold=True, bottom=1)
        for cells in table.rows:
            if table.totalled and cells is table.rows[-1]:
                self._cells(cells, numeric, bold=True, top=1)
            else:
                self._cells(cells, numeric)

    def _cells(self, cells: Sequence[Cell], numeric: set[int], **look: object) -> None:
        for column, cell in enumerate(cells):
            text, number = text_of(cell), spreadsheet_number(cell)
            side = "right" if column in numeric else "left"
            if number is None:
                self._sheet.write_string(self._row, column, text, self._style(align=side, **look))
            else:
                style = self._style(align=side, num_format=_number_format(text), **look)
                self._sheet.write_number(self._row, column, number, style)
            is_closing_text = number is None and column == len(cells) - 1 and column not in numeric
            if not is_closing_text:  # which runs on into the empty cells beside it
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
