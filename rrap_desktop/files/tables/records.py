"""The rows of an understood table as checked values."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from ...model.base import InputError, quoted
from ...model.units import AmbiguousNumberError, decimal_mark, parse_number, parse_rate
from .headers import TEXT_FIELDS, Column, read_heading
from .reading import Reading, cell_text, looks_numeric
from .sheets import Cell

_NOTHING = ("", "-", "–", "—", "n/a", "na", "null")
_UNIT_MARKS = re.compile(r"[$€£¥₹]|\b(?:USD|EUR|GBP|CHF)\b|(?<=[\d ])(?:kg|g|lbs?|l|m3|m³)$", re.IGNORECASE)
_STRATEGY_WORDS = {"cold": "standby", "coldstandby": "standby", "hot": "active", "hotstandby": "active"}


class NeedsChoiceError(InputError):
    """The table can be read in more than one way. `choice` names the field of `Choices` that settles it."""

    def __init__(self, message: str, choice: str) -> None:
        super().__init__(message)
        self.choice = choice


class Record(NamedTuple):
    place: str
    values: dict[str, Any]


def _column_name(index: int, column: Column) -> str:
    return f"column {quoted(column.heading)}" if column.heading else f"column {index + 1}"


def _marks(reading: Reading, columns: list[int]) -> set[str | None]:
    found = set()
    for text in {cell for index in columns for cell in reading.cells(index) if isinstance(cell, str)}:
        with suppress(InputError):
            found.add(decimal_mark(_UNIT_MARKS.sub("", text).rstrip("%")))
    return found - {None}


def _decimal_marks(reading: Reading, numeric: list[int]) -> dict[int, str | None]:
    """For each column the mark that its own numbers prove, or else the one that the whole table proves."""
    everywhere = _marks(reading, numeric) or ({"."} if reading.sheet.layout == "commas" else set())

    def for_column(index: int) -> set[str | None]:
        # In a column of large amounts, 20,000 is too likely to be twenty thousand to settle it from elsewhere.
        large = reading.columns[index].field in ("mtbf", "mission_time", "cost", "cost_limit")
        marks = {mark for cell in reading.cells(index) if isinstance(cell, str) for mark in re.findall("[.,]", cell)}
        doubtful = large and marks & everywhere and (reading.sheet.layout != "commas" or "," in marks & everywhere)
        return _marks(reading, [index]) or (set() if doubtful else everywhere)

    proven = {index: for_column(index) for index in numeric}
    return {
        index: reading.decimal or (next(iter(marks)) if len(marks) == 1 else None) for index, marks in proven.items()
    }


def _number(cell: Cell, column: Column, mark: str | None) -> float:
    if isinstance(cell, str):
        text = _UNIT_MARKS.sub("", cell).strip()
        if column.field in ("failure_rate", "mtbf") and re.search(r"[a-df-z]$|^mt", text.lower()):
            rate = parse_rate(text, "per_hour", mark)  # the cell names its own unit
            return rate if column.field == "failure_rate" else 1 / rate if rate else float("inf")
        percent = text.endswith("%")
        text = text.removesuffix("%")
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d{1,2}[-. ][A-Za-z]{3}\.?", text):
            raise InputError(f"{quoted(cell)} is a date, not a number; the spreadsheet may have converted it")
        if mark is None and decimal_mark(text) is None and re.search("[.,]", text):
            raise AmbiguousNumberError(f"{quoted(cell)} could have a decimal mark or a thousands mark")
        cell = parse_number(text, mark)
        if percent:
            return float(Decimal(repr(cell)) / 100)
    return float(Decimal(repr(cell)) * Decimal(repr(column.factor)))


def _check_understood(reading: Reading) -> None:
    if reading.doubt:
        raise NeedsChoiceError(reading.doubt, "sheet")
    for index, column in enumerate(reading.columns):
        if column.field and column.doubt:
            raise NeedsChoiceError(f"{_column_name(index, column)}: {column.doubt}", "columns")
        units = {mark.lower() for cell in reading.cells(index) for mark in _UNIT_MARKS.findall(cell_text(cell))}
        if column.field and column.field not in TEXT_FIELDS and len(units) > 1:
            raise InputError(f"{_column_name(index, column)}: mixes the units {', '.join(sorted(units))}")
    if all(column.field in (None, "id", "name") for column in reading.columns):
        raise NeedsChoiceError(
            "No headings were recognised. A table needs α, β, w and v or w·v², or else a failure rate or MTBF.",
            "columns",
        )


def _check_width(reading: Reading, row: list[Cell], place: str) -> None:
    """A separator inside a value shifts all that follows, and shows as a row of the wrong length."""
    layout, filled = reading.sheet.layout, max(index for index, cell in enumerate(row) if cell != "") + 1
    if reading.headed and not reading.sheet.turned and layout in ("commas", "spaces"):
        limits = sum(bool(each.field and each.field.endswith(("limit", "time"))) for each in reading.columns)
        if filled > reading.headed or (layout == "spaces" and filled not in (reading.headed, reading.headed - limits)):
            raise InputError(
                f"{place}: has {filled} values under {reading.headed} headings. Put quotes round a value that holds "
                f"{layout}."
            )


def records(reading: Reading, notes: list[str]) -> Iterator[Record]:
    """The data rows. What is left out is told in `notes`."""
    _check_understood(reading)
    columns = {index: column for index, column in enumerate(reading.columns) if column.field}
    numeric = [index for index, column in columns.items() if column.field not in TEXT_FIELDS]
    marks = _decimal_marks(reading, numeric)
    ignored = [_column_name(i, each) for i, each in enumerate(reading.columns) if not each.field and reading.cells(i)]
    if ignored:
        notes.append(f"Not used: {', '.join(ignored)}.")
    for number, row in reading.data:
        place = reading.sheet.place(number)
        texts = [cell_text(cell) for cell in row if cell != ""]
        if all(re.fullmatch(r"[-=:+_ ]+", text) for text in texts):
            continue
        cells = {i: row[i] for i in columns if i < len(row) and cell_text(row[i]).lower() not in _NOTHING}
        if not any(map(looks_numeric, row)) and _repeats_headings(cells, columns):
            continue
        is_total = re.fullmatch(r"(?:grand |sub)?(?:totals?|sum|average|mean):?", texts[0].lower())
        is_comment = re.match(r"#(?:$|[ #a-z])|(?:notes?|source|generated|exported|page)\b[: ]", texts[0] + " ", re.I)
        is_prose = reading.sheet.layout in ("spaces", "columns") and not any(
            looks_numeric(cells.get(i, "")) for i in numeric
        )
        has_data = any(columns[index].field not in ("id", "name") for index in cells)
        if not has_data and reading.lists_parts and len(texts) == 1 and cells and not is_comment:
            pass  # a subsystem's name on a line of its own, above its parts
        elif (
            is_total
            or not has_data
            or is_prose
            or (len(texts) == 1 and not looks_numeric(texts[0]))
            or (is_comment and not all(looks_numeric(cells.get(index, "")) for index in numeric[:2]))
        ):
            notes.append(f"Skipped {place}: {quoted(texts[0])}.")
            continue
        _check_width(reading, row, place)
        yield Record(place, dict(_value(cells[i], i, columns[i], marks.get(i), place) for i in cells))


def _repeats_headings(cells: dict[int, Cell], columns: dict[int, Column]) -> bool:
    return sum(read_heading(cell_text(cell)).field == columns[index].field for index, cell in cells.items()) > 1


def _value(cell: Cell, index: int, column: Column, mark: str | None, place: str) -> tuple[str, Any]:
    assert column.field
    if column.field == "strategy":
        word = re.sub(r"[-_ ]", "", cell_text(cell).lower())
        return "strategy", _STRATEGY_WORDS.get(word, word)
    if column.field in TEXT_FIELDS:
        return column.field, " ".join(cell_text(cell).split())
    try:
        return column.field, _number(cell, column, mark)
    except AmbiguousNumberError as error:
        raise NeedsChoiceError(f"{place}, {_column_name(index, column)}: {error}.", "decimal") from None
    except InputError as error:
        raise InputError(f"{place}, {_column_name(index, column)}: {error}") from None
