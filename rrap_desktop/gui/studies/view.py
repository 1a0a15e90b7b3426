"""The analysis view: a list of studies, and the page of the chosen one."""

from typing import Any

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from ..state.document import Document
from ..state.worker import Jobs
from .page import StudyPage
from .pages import PAGES


class AnalysisView(QWidget):
    """A page is built when it is first opened, which keeps the window's start quick."""

    applied = Signal()
    bill_wanted = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self.pages: dict[str, StudyPage[Any]] = {}
        self._list, self._stack = QListWidget(), QStackedWidget()
        self._list.setAccessibleName("Studies")
        self._list.setFrameShape(QListWidget.Shape.NoFrame)
        for page in PAGES:
            QListWidgetItem(f" {page.title}", self._list).setSizeHint(QSize(0, 34))
        self._list.setFixedWidth(max(self.fontMetrics().horizontalAdvance(page.title) for page in PAGES) + 30)
        self._list.currentRowChanged.connect(self._turn_to)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._list)
        layout.addWidget(self._stack, 1)

    @property
    def page(self) -> StudyPage[Any]:
        return self.pages[PAGES[self._list.currentRow()].key]

    def open(self, key: str = "") -> StudyPage[Any]:
        """Turn to a page; by default the one that was open last."""
        rows = {page.key: row for row, page in enumerate(PAGES)}
        self._list.setCurrentRow(rows.get(key, max(self._list.currentRow(), 0)))
        return self.page

    def _turn_to(self, row: int) -> None:
        kind = PAGES[row]
        if kind.key not in self.pages:
            page = self.pages[kind.key] = kind(self._document, self._jobs)
            page.applied.connect(self.applied)
            page.bill_wanted.connect(self.bill_wanted)
            self._stack.addWidget(page)
        self._stack.setCurrentWidget(self.pages[kind.key])
