"""Reports by file type, with or without a window."""

import os
import sys
from collections import defaultdict
from pathlib import Path

from PySide6.QtWidgets import QApplication

from ...files.report.content import Item, Report
from ...files.summary import Table
from ...files.workbook import SheetItem, SheetPicture, as_workbook
from ...model.base import InputError
from .pdf import as_pdf
from .pictures import picture_of
from .web_page import as_html


def _sheet_item(item: Item) -> SheetItem:
    if isinstance(item, str | Table):
        return item
    picture = picture_of(item)
    return SheetPicture(picture.title, picture.png(), scale=1 / picture.png_scale, height=picture.height)


def _as_workbook(report: Report) -> bytes:
    sheets = defaultdict[str, list[SheetItem]](list)
    for section in report.sections:
        sheets[section.sheet] += map(_sheet_item, section.items)
    first_sheet = sheets[report.sections[0].sheet]
    first_sheet.append(Table("About", (), [["Project", report.title], ["Report", report.byline]]))
    return as_workbook(sheets)


_WRITERS = {".pdf": as_pdf, ".html": as_html, ".htm": as_html, ".xlsx": _as_workbook}


def check_format(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: a report's name must end in .pdf, .html or .xlsx")


def render(report: Report, suffix: str) -> bytes:
    return _WRITERS[suffix.lower()](report)


def render_without_screen(report: Report, suffix: str) -> bytes:
    if QApplication.instance() is None:
        if sys.platform == "linux":  # elsewhere the usual platform needs no screen, and this one finds no fonts
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication([])
    return render(report, suffix)
