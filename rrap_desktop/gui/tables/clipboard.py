"""Ranges of cells on the clipboard, as spreadsheets write and read them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from ...files.exports import as_delimited
from ...files.summary import Cell
from ...files.tables.cells.sheets import cell_of
from ...model.base import InputError
from ...model.units import decimal_mark


def copy_cells(rows: Sequence[Sequence[Cell]]) -> None:
    """Numbers get the system's decimal mark, which is what a spreadsheet expects."""
    QApplication.clipboard().setText(as_delimited(rows, "\t", QLocale().decimalPoint()))


def pasted_cells(text: str) -> list[list[str]]:
    try:
        rows = csv.reader(io.StringIO(re.sub(r"\r\n?", "\n", text).rstrip("\n")), delimiter="\t")
        return [[str(cell_of(cell)) for cell in row] or [""] for row in rows]
    except csv.Error:
        raise InputError("The clipboard does not hold a range of cells.") from None


def mark_of(texts: Iterable[str]) -> str | None:
    """The decimal mark that pasted numbers prove; failing that, a comma if that is the system's."""
    texts, marks = list(texts), set()
    for text in texts:
        with suppress(InputError):
            marks.add(decimal_mark(text))
    marks.discard(None)
    if not marks and QLocale().decimalPoint() == "," and not any("." in text for text in texts):
        return ","
    return marks.pop() if len(marks) == 1 else None
