"""Reports by file type, with or without a window."""

import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from ...analysis.study import finish
from ...files.exports import as_workbook
from ...files.summary import Table
from ...model.base import InputError
from ...model.project import Project
from .content import Report, compose, gathering
from .pdf import as_pdf
from .pictures import Picture
from .web_page import as_html


def _as_workbook(report: Report) -> bytes:
    items = [item for section in report.sections for item in section.items]
    words = [[heading, item] for heading, contents in report.sections for item in contents if isinstance(item, str)]
    tables = [item for item in items if isinstance(item, Table)]
    tables.append(Table("About", (), [["Project", report.title], ["Report", report.byline], *words]))
    return as_workbook(tables, [(item.title, item.png()) for item in items if isinstance(item, Picture)])


_WRITERS = {".pdf": as_pdf, ".html": as_html, ".htm": as_html, ".xlsx": _as_workbook}


def check_format(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: a report's name must end in .pdf, .html or .xlsx")


def render(report: Report, suffix: str) -> bytes:
    return _WRITERS[suffix.lower()](report)


def render_without_screen(project: Project, suffix: str) -> bytes:
    facts = finish(gathering(project))
    if QApplication.instance() is None:
        if sys.platform == "linux":  # elsewhere the usual platform needs no screen, and this one finds no fonts
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication([])
    return render(compose(facts, {}), suffix)
