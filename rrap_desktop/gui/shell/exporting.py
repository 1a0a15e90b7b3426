"""The window's exports: the report, the bill of materials, and the diagram, chart or table in view."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QWidget

from ...analysis.study import Update
from ...files.bill import bill_file, bill_table
from ...files.exports import as_csv
from ...files.report.content import Report, report_steps
from ...files.storage import write_atomically
from ...files.studies.presentation import Presentation
from ...files.summary import Table
from ...model.base import InputError
from ..controls import dialogs
from ..reports.pictures import Picture
from ..reports.writing import check_format, render
from ..state.document import Document
from ..state.worker import Jobs

_REPORT_KINDS = {"PDF document": "*.pdf", "Web page": "*.html", "Excel workbook": "*.xlsx"}
_BILL_KINDS = {"Excel workbook": "*.xlsx", "CSV table": "*.csv"}
_PICTURE_KINDS = {"SVG picture": "*.svg", "PNG picture": "*.png"}


def _decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


class Exporter(QObject):
    written = Signal(str)

    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, jobs

    def _write(self, path: Path, content: Callable[[], bytes]) -> None:
        try:
            write_atomically(path, content())
        except InputError as error:
            dialogs.ask(self._window, str(error))
        else:
            self.written.emit(str(path))

    def report(self, name: str, studies: dict[str, Presentation]) -> None:
        if self._document.state.evaluation is None:
            self._document.refused.emit("A report needs a design. Press Optimise first.")
            return
        path = dialogs.ask_path(self._window, "Write a Report", _REPORT_KINDS, name)
        if path is None:
            return

        def content(report: Report) -> bytes:
            check_format(path)
            return render(report, path.suffix)

        def write(last: Update[Report] | None) -> None:
            report = last.result if last else None
            if report is not None:
                self._write(path, lambda: content(report))

        project = self._document.project
        steps = report_steps(project.replace(name=project.name or name), studies, self._document.front_proof)
        self._jobs.start(path, steps, on_step=lambda _: None, on_end=write)

    def bill(self, name: str) -> None:
        state = self._document.state
        if state.evaluation is None:
            self._document.refused.emit("A bill of materials needs a design. Press Optimise first.")
            return
        table = bill_table(state.project, state.evaluation)
        if path := dialogs.ask_path(self._window, "Export the Bill of Materials", _BILL_KINDS, f"{name} bill"):
            self._write(path, lambda: bill_file(table, path, _decimal_mark()))

    def picture(self, picture: Picture) -> None:
        if path := dialogs.ask_path(self._window, "Export a Picture", _PICTURE_KINDS, picture.title):
            self._write(path, picture.png if path.suffix.lower() == ".png" else picture.svg)

    def table(self, table: Table) -> None:
        if path := dialogs.ask_path(self._window, "Export a Table", {"CSV table": "*.csv"}, table.title):
            self._write(path, lambda: as_csv(table, _decimal_mark()))
