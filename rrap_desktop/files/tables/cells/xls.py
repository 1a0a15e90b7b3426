"""The sheets of an xls file."""

import io
from typing import Any

import xlrd

from ..progress import ROWS_A_STEP, ReadingSteps, update
from .sheets import Sheet, check_span
from .survey import Merged, ShownUnit, Survey, sheet_steps, unit_in_format


def reading_steps(data: bytes, wanted: str | None) -> ReadingSteps[tuple[list[str], list[Sheet]]]:
    """The names of all sheets, and those that are wanted."""
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,  # or each row would be as long as the longest
        on_demand=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    formats = {key: unit_in_format(each.format_str or "") for key, each in book.format_map.items()}
    units = [formats.get(style.format_key) for style in book.xf_list]
    sheets = []
    for name in book.sheet_names():
        if wanted in (None, name):
            sheets.append((yield from _sheet_steps(book.sheet_by_name(name), units)))
            book.unload_sheet(name)
    return book.sheet_names(), sheets


def _sheet_steps(sheet: Any, units: list[ShownUnit | None]) -> ReadingSteps[Sheet]:
    survey = Survey(
        hidden_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden},
        merged=[Merged(left, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells],
    )
    values, width = [], 0
    for index in range(sheet.nrows):
        line = sheet.row_values(index)
        while line and line[-1] == "":
            line.pop()
        if line:
            width = max(width, len(line))
            check_span((index + 1) * width)
        for column, kind in enumerate(sheet.row_types(index)[: len(line)]):
            if kind == xlrd.XL_CELL_NUMBER and (unit := units[sheet.cell_xf_index(index, column)]):
                survey.units.setdefault(index + 1, {})[column] = unit
            elif kind == xlrd.XL_CELL_ERROR:
                line[column] = xlrd.error_text_from_code.get(line[column], "#ERROR")
            elif kind == xlrd.XL_CELL_BOOLEAN:
                line[column] = bool(line[column])
            elif kind == xlrd.XL_CELL_DATE:
                line[column] = xlrd.xldate_as_datetime(min(line[column], 2e6), sheet.book.datemode)
        values.append(line)
        if index % ROWS_A_STEP == 0:
            yield update("cells", 0, 1)
    return (yield from sheet_steps(sheet.name, values, survey, hidden=sheet.visibility != 0))
