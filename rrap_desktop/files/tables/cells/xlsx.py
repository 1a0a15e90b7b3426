"""A survey of an xlsx file. The library that reads its values tells nothing of formats, errors or hidden rows."""

import html
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from ..progress import ReadingSteps, update
from .archives import pieces
from .sheets import MAX_COLUMNS, MAX_ROWS, check_row_count, check_span, column_of
from .survey import UNCALCULATED, Merged, ShownUnit, Survey, unit_in_format

_BUILT_IN_PERCENTAGES = {"9": "0%", "10": "0.00%"}
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})\d{1,7}"[^>/]*>')
_ADDRESS = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"')
_CELL = re.compile(rb"<c( [^>/]*)>(.*?)</c>", re.DOTALL)
_HIDDEN = re.compile(rb'<(row|col)( [^>]*hidden="(?:1|true)"[^>]*)>')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


def survey_steps(archive: zipfile.ZipFile, wanted: str | None) -> ReadingSteps[dict[str, Survey]]:
    """By sheet. Raises InputError for a sheet past the limits."""
    members = {name.lower(): name for name in archive.namelist()}
    if "xl/workbook.xml" not in members:  # a binary workbook has values only
        return {}
    book = ElementTree.fromstring(archive.read(members["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {each.get("Id"): "xl/" + each.get("Target", "").lower().lstrip("/").removeprefix("xl/") for each in links}
    units = _units_by_style(archive.read(members["xl/styles.xml"])) if "xl/styles.xml" in members else {}
    # A program that cannot calculate writes 0 for each formula, and asks the spreadsheet to do it.
    never_calculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    surveys = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        name, link = sheet.get("name", ""), next(value for key, value in sheet.items() if key.endswith("}id"))
        if wanted in (None, name):
            member = members[targets[link]]
            yield from _checking_steps(archive, member)
            surveys[name] = survey = Survey()
            for piece in _pieces(archive, member):
                _survey_layout(piece, survey)
                _survey_cells(piece, survey, units, never_calculated=never_calculated)
                yield update("cells", 0, 1)
    return surveys


def _units_by_style(styles_xml: bytes) -> dict[bytes, ShownUnit]:
    styles = ElementTree.fromstring(styles_xml)
    formats = _BUILT_IN_PERCENTAGES | {
        each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    shown = {key: unit_in_format(code) for key, code in formats.items()}
    in_order = [shown.get(each.get("numFmtId", "")) for each in styles.iterfind("{*}cellXfs/{*}xf")]
    return {b"%d" % style: unit for style, unit in enumerate(in_order) if unit}


def _pieces(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """Without the prefix that some programs put before each tag."""
    with archive.open(member) as file:
        match = re.search(rb"<(\w+:)worksheet", file.read(2000))
    prefix = match[1] if match else b""
    for piece in pieces(archive, member, b"</" + prefix + b"row>"):
        yield piece.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else piece


def _checking_steps(archive: zipfile.ZipFile, member: str) -> ReadingSteps[None]:
    filled_rows = width = 0
    for piece in _pieces(archive, member):
        rows = [row for row in piece.split(b"</row>") if b"</c>" in row]
        if rows:
            filled_rows += len(rows)
            check_row_count(filled_rows)
            columns = [column_of(letters.decode()) + 1 for letters in set(_FILLED_CELL.findall(piece))]
            width = max(width, *columns, rows[-1].count(b"</c>"))
            last = _ADDRESS.search(rows[-1])
            check_span(width * (int(last[2]) if last else filled_rows))
        yield update("cells", 0, 1)


def _attribute(attributes: bytes, name: bytes) -> bytes:
    return attributes.partition(b' %b="' % name)[2].partition(b'"')[0]


def _survey_layout(piece: bytes, survey: Survey) -> None:
    for tag, attributes in _HIDDEN.findall(piece) if b"hidden=" in piece else ():
        if tag == b"row":
            survey.hidden_rows.add(int(_attribute(attributes, b"r") or 0))
        else:
            first, last = int(_attribute(attributes, b"min")), int(_attribute(attributes, b"max"))
            survey.hidden_columns.update(range(first - 1, min(last, MAX_COLUMNS)))
    for letters, top, bottom in _MERGED.findall(piece)[:MAX_ROWS]:
        survey.merged.append(Merged(column_of(letters.decode()), int(top), int(bottom)))


def _survey_cells(piece: bytes, survey: Survey, units: dict[bytes, ShownUnit], *, never_calculated: bool) -> None:
    styles = set(re.findall(rb' s="(\d+)"', piece)) | {b"0"} if units else set()
    if b't="e"' not in piece and b"<f" not in piece and styles.isdisjoint(units):
        return
    for attributes, content in _CELL.findall(piece):
        error = _error_in(attributes, content, never_calculated=never_calculated)
        unit = units.get(_attribute(attributes, b"s") or b"0")
        if (error or unit) and (place := _ADDRESS.search(attributes)):
            row, column = int(place[2]), column_of(place[1].decode())
            if error:
                survey.errors.setdefault(row, {})[column] = error
            elif unit:
                survey.units.setdefault(row, {})[column] = unit


def _error_in(attributes: bytes, content: bytes, *, never_calculated: bool) -> str | None:
    if b't="e"' not in attributes and not content.startswith(b"<f"):
        return None
    value = content.partition(b"<v>")[2].partition(b"</v>")[0]
    if b't="e"' in attributes:
        return html.unescape(value.decode(errors="replace")) or "#ERROR"
    if b't="str"' not in attributes and (not value or (never_calculated and value == b"0")):
        return UNCALCULATED
    return None
