"""Tables as text and CSV. Users' text always stays text."""

import csv
import io
import locale
import math
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from ..model.units import exact
from .summary import Cell, Table, text_of

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def as_text(table: Table, spelled: Callable[[str], str] = str) -> str:
    """Aligned columns for a terminal. `spelled` replaces the characters that it cannot show."""

    def printable(cell: Cell) -> str:
        return spelled(" ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text_of(cell)).split()))

    rows = [[printable(cell) for cell in row] for row in with_headings(table)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = [">" if table.holds_numbers(column) else "<" for column in range(len(widths))]
    lines = (
        "  ".join(f"{text:{side}{width}}" for text, side, width in zip(row, sides, widths, strict=True)) for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)


def with_headings(table: Table) -> Sequence[Sequence[Cell]]:
    return [table.headings, *table.rows] if table.headings else table.rows


def spreadsheet_number(cell: Cell) -> float | None:
    """The cell's number, unless a spreadsheet cannot hold it: infinite, or a reliability that would round to 1."""
    if isinstance(cell, str) or cell.value is None or not math.isfinite(cell.value):
        return None
    return None if cell.text.startswith("1 − ") else cell.value


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_START) else text


def as_delimited(rows: Sequence[Sequence[Cell]], separator: str = ",", decimal_mark: str = ".") -> str:
    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            return inert(cell)
        if cell.value is None:  # such as "at least 12.5"
            return cell.text.replace(".", decimal_mark)
        number = spreadsheet_number(cell)
        if number is None:
            return cell.text
        return exact(float(f"{number:.15g}")).replace(".", decimal_mark)  # a spreadsheet keeps 15 digits

    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator="\n").writerows(map(written, row) for row in rows)
    return output.getvalue()


def _windows_setting(name: str) -> str | None:
    """One of the user's regional settings, which Excel follows."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            return str(winreg.QueryValueEx(key, name)[0])
    return None


def local_decimal_mark() -> str:
    """The user's, without Qt."""
    mark = _windows_setting("sDecimal")
    if mark is None:
        before = locale.setlocale(locale.LC_NUMERIC)
        with suppress(locale.Error):
            locale.setlocale(locale.LC_NUMERIC, "")
        mark = str(locale.localeconv()["decimal_point"])
        locale.setlocale(locale.LC_NUMERIC, before)
    return "," if mark == "," else "."


def as_csv(table: Table, decimal_mark: str = ".") -> bytes:
    """As Excel expects it: a byte-order mark for UTF-8, and semicolons where the comma marks decimals."""
    if decimal_mark == ",":
        text = as_delimited(with_headings(table), ";", ",")
    else:
        text = as_delimited(with_headings(table), ";" if _windows_setting("sList") == ";" else ",")
    return text.encode("utf-8-sig")
