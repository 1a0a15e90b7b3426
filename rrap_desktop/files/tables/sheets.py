"""Cells from a workbook or from text."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from ...model.base import MAX_PARTS, MAX_SUBSYSTEMS, InputError

MAX_UNPACKED_BYTES = 200 * 2**20
MAX_CELLS = 5_000_000
MAX_ROWS = 2 * MAX_SUBSYSTEMS * MAX_PARTS  # room for the largest project, with a heading or a note to each row
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Cell = str | float
"""A workbook's numbers stay numbers; everything else is trimmed text."""


@dataclass(frozen=True)
class Sheet:
    """One way to see a file as rows. `layout` says how text was split, and is empty for a workbook."""

    name: str
    rows: list[list[Cell]]
    layout: str = ""
    turned: bool = False

    @cached_property
    def filled(self) -> list[tuple[int, list[Cell]]]:
        """The rows that hold anything, with their positions. Spreadsheets can write a million that do not."""
        return [(index, row) for index, row in enumerate(self.rows) if row.count("") < len(row)]

    def place(self, row: int) -> str:
        return f"{'column' if self.turned else 'row'} {row + 1}"

    def transposed(self) -> "Sheet":
        width = max(map(len, self.rows), default=0)
        rows = [[row[index] if index < len(row) else "" for row in self.rows] for index in range(width)]
        return Sheet(self.name, rows, self.layout, turned=True)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_EXCEL))


def cell_of(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, str) and value.isascii() and "'" not in value and "=" not in value:
        return value.strip()
    text = re.sub("[\u200b\ufeff]", "", str(value)).replace("\xa0", " ").strip()
    # Spreadsheets keep text from being read as a formula or number with ="…" or an apostrophe.
    text = re.sub(r'^="(.*)"$', r"\1", text)
    return unicodedata.normalize("NFC", re.sub(r"^'(?=[-=+@\d])", "", text))


def _cells(rows: Iterable[list[Any]]) -> list[list[Cell]]:
    kept = [row if row.count("") < len(row) else [] for row in rows]
    if len(kept) - kept.count([]) > MAX_ROWS:
        raise InputError(f"has more rows than the limit of {MAX_SUBSYSTEMS:,} subsystems allows")
    return [row and [value if value == "" else cell_of(value) for value in row] for row in kept]


def _check_span(cells: int) -> None:
    """The reader fills the whole rectangle, so one stray cell far away would take all memory."""
    if cells > MAX_CELLS:
        raise InputError(f"spans more than the limit of {MAX_CELLS:,} cells; clear what lies outside the table")


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"is larger than the limit of {MAX_UNPACKED_BYTES // 2**20} MB when unpacked")
        for name in archive.namelist():
            content = archive.read(name)
            filled = re.findall(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>', content)
            letters = max((each for each, _ in filled), key=lambda each: (len(each), each), default=b"")
            columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
            _check_span(max((int(row) for _, row in filled), default=0) * columns)


def workbook_sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        if not data.startswith(_OLD_EXCEL):
            _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for sheet in map(book.get_sheet_by_name, book.sheet_names):
            last_row, last_column = sheet.end or (0, 0)
            _check_span((last_row + 1) * (last_column + 1))
            sheets.append(Sheet(sheet.name, _cells(sheet.to_python(skip_empty_area=False))))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the reader's native code is no Exception
        raise InputError(
            f"cannot be read as a workbook; it may be damaged or protected by a password ({error})"
        ) from None
    return sheets


def text_sheets(text: str) -> Iterator[Sheet]:
    """Every plausible way to split the text, for the caller to choose from."""
    text = re.sub(r"\r+\n|\r", "\n", text.rstrip("".join(SEPARATORS) + " \r\n"))
    _check_span(text.count("\n") + max(map(text.count, SEPARATORS)))
    declared = re.match(r'\ufeff?"?sep=(.)"?\n', text)
    for separator in [declared[1]] if declared else [each for each in SEPARATORS if each in text]:
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t"))
        except (csv.Error, ValueError):
            continue
        yield Sheet("", _cells(rows), SEPARATORS.get(separator, "separators"))
    if len(text) < 2_000_000:
        lines = text.expandtabs().split("\n")
        yield _in_columns(lines)
        words = (re.findall(r'"([^"]*)"|(\S+)', line) for line in lines)
        yield Sheet("", _cells([quoted or bare for quoted, bare in row] for row in words), "spaces")


def _in_columns(lines: list[str]) -> Sheet:
    """Cut where all the lines of the table are blank. Titles and notes have few wide gaps, and do not count."""
    gaps = [len(re.findall(r"\S {2,}(?=\S)", line)) for line in lines]
    most = max(gaps)
    filled = {
        position
        for line, count in zip(lines, gaps, strict=True)
        if count and 2 * count >= most
        for word in re.finditer(r"\S+(?: \S+)*", line[:2000])
        for position in range(*word.span())
    }
    starts = [0, *sorted(position for position in filled if position - 1 not in filled)[1:], None]
    return Sheet("", _cells([line[a:b] for a, b in pairwise(starts)] for line in lines), "columns")
