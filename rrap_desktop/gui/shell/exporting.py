"""The window's exports: the report, and the diagram, chart or table in view."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ...analysis.study import Update
from ...files.exports import as_csv
from ...files.storage import write_atomically
from ...files.summary import Table
from ...model.base import InputError
from ..controls import dialogs
from ..reports.content import Facts, compose, gathering
from ..reports.pictures import Picture
from ..reports.writing import check_format, render
from ..state.document import Document
from ..state.worker import Jobs
from ..studies.presenting import Presentation

_REPORT_KINDS = {"PDF document": "*.pdf", "Web page": "*.html", "Excel workbook": "*.xlsx"}
_PICTURE_KINDS = {"SVG picture": "*.svg", "PNG picture": "*.png"}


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

        def content(facts: Facts) -> bytes:
            check_format(path)
            return render(compose(facts, studies), path.suffix)

        def write(last: Update[Facts] | None) -> None:
            if last is not None and (facts := last.result) is not None:
                self._write(path, lambda: content(facts))

        project = self._document.project
        self._jobs.start(path, gathering(project.replace(name=project.name or name)), lambda _: None, write)

    def picture(self, picture: Picture) -> None:
        if path := dialogs.ask_path(self._window, "Export a Picture", _PICTURE_KINDS, picture.title):
            self._write(path, picture.png if path.suffix.lower() == ".png" else picture.svg)

    def table(self, table: Table) -> None:
        if path := dialogs.ask_path(self._window, "Export a Table", {"CSV table": "*.csv"}, table.title):
            self._write(path, lambda: as_csv(table))
