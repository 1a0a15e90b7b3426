"""A survey of an ods file. The library that reads its values tells nothing of formats, errors or hidden rows."""

import html
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from ....model.base import InputError
from ....model.units import parse_number
from ..progress import ReadingSteps, update
from .archives import pieces
from .sheets import MAX_COLUMNS, check_row_count, check_span
from .survey import UNCALCULATED, Merged, ShownUnit, Survey

_ROW_END = b"</table:table-row>"
_TAG = re.compile(rb"<table:table(-row|-column|)( [^>]*|/?)>")
_CELL = re.compile(rb"<table:(?:covered-)?table-cell([^>]*?)(?:/>|>(.*?)</table:(?:covered-)?table-cell>)", re.DOTALL)
_REPEATED = re.compile(rb'number-columns-repeated="(\d+)"')
_NUMBER_WITH_UNIT = re.compile(rb'office:value="[^>]*>\s*<text:p>(?![-+\d.,E]*</text:p>)')
_SHOWN_NUMBER = re.compile(r"-?\d[\d.,'\s]*(?:[eE][-+]?\d+)?")


@dataclass
class _Table:
    """How far the survey of one sheet has got."""

    survey: Survey = field(default_factory=Survey)
    rows: int = 0
    columns: int = 0
    filled_rows: int = 0
    width: int = 0


def survey_steps(archive: zipfile.ZipFile) -> ReadingSteps[dict[str, Survey]]:
    """By sheet. Raises InputError for a sheet past the limits."""
    surveys, table = {}, _Table()
    for piece in pieces(archive, "content.xml", _ROW_END):
        for kind, attributes, content in _tags(piece):
            if kind == b"-row":
                _add_row(table, attributes, content)
            elif kind == b"-column":
                _add_column(table, attributes)
            else:
                table = _Table()
                surveys[html.unescape(_attribute(attributes, b"table:name").decode())] = table.survey
        yield update("cells", 0, 1)
    return surveys


def _tags(piece: bytes) -> Iterator[tuple[bytes, bytes, bytes]]:
    """Each table, column and row: its kind, its attributes, and what follows up to the next."""
    split = _TAG.split(piece)
    return zip(split[1::3], split[2::3], split[3::3], strict=True)


def _attribute(attributes: bytes, name: bytes) -> bytes:
    return attributes.partition(name + b'="')[2].partition(b'"')[0]


def _is_hidden(attributes: bytes) -> bool:
    return b'visibility="collapse"' in attributes or b'visibility="filter"' in attributes


def _add_column(table: _Table, attributes: bytes) -> None:
    first = table.columns
    table.columns += int(_attribute(attributes, b"number-columns-repeated") or 1)
    if _is_hidden(attributes):
        table.survey.hidden_columns.update(range(first, min(table.columns, MAX_COLUMNS)))


def _add_row(table: _Table, attributes: bytes, content: bytes) -> None:
    repeats = int(_attribute(attributes, b"number-rows-repeated") or 1)
    numbers = range(table.rows + 1, table.rows + repeats + 1)
    table.rows += repeats
    last_value = max(content.rfind(b"value-type="), content.rfind(b"table:formula="))
    if last_value < 0:
        return
    filled = content[: content.find(b">", last_value)]
    width = filled.count(b"<table:table-cell") + filled.count(b"<table:covered-table-cell")
    if b"number-columns-repeated" in filled:
        width += sum(int(count) - 1 for count in _REPEATED.findall(filled))
    table.width, table.filled_rows = max(table.width, width), table.filled_rows + repeats
    check_span(table.rows * table.width)
    check_row_count(table.filled_rows)
    if _is_hidden(attributes):
        table.survey.hidden_rows.update(numbers)
    if b"-spanned=" in content or b"formula=" in content or b'"error"' in content or _NUMBER_WITH_UNIT.search(content):
        _survey_cells(table.survey, numbers, content)


def _survey_cells(survey: Survey, rows: range, content: bytes) -> None:
    start = 0
    for attributes, inner in _CELL.findall(content):
        repeats = int(_attribute(attributes, b"number-columns-repeated") or 1)
        columns = range(start, min(start + repeats, MAX_COLUMNS))
        start += repeats
        if spanned := _attribute(attributes, b"number-rows-spanned"):
            survey.merged.append(Merged(columns.start, rows.start, rows.start + int(spanned) - 1))
        value = _attribute(attributes, b"office:value")
        if b'value-type="error"' in attributes or (b"formula=" in attributes and _shown(inner).startswith("#")):
            for row in rows:
                survey.errors.setdefault(row, {}).update(dict.fromkeys(columns, _shown(inner) or "#ERROR"))
        elif b"formula=" in attributes and b"value-type=" not in attributes and not inner:
            for row in rows:
                survey.errors.setdefault(row, {}).update(dict.fromkeys(columns, UNCALCULATED))
        elif value and (unit := _unit_shown(attributes, _shown(inner), float(value))):
            for row in rows:
                survey.units.setdefault(row, {}).update(dict.fromkeys(columns, unit))


def _shown(inner: bytes) -> str:
    """A cell's text, without a comment on it."""
    text = inner.rpartition(b"</office:annotation>")[2]
    return html.unescape(re.sub(rb"<[^>]*>", b"", text).decode(errors="replace")).strip()


def _unit_shown(attributes: bytes, text: str, value: float) -> ShownUnit | None:
    unit = _SHOWN_NUMBER.sub("", text).strip(" -()")
    if b'value-type="percentage"' in attributes:
        return ShownUnit("%" + unit.replace("%", ""), 2)
    number = _SHOWN_NUMBER.search(text)
    if not unit or not number:
        return None
    shown = []
    for mark in ".,":
        with suppress(InputError):
            shown.append(parse_number(number[0], mark))
    for shift in (0, -3, -6):  # a format can show thousands or millions
        if any(0.5 * each <= value * 10**shift <= 2 * each for each in shown):
            return ShownUnit(unit, shift)
    return ShownUnit(unit)
