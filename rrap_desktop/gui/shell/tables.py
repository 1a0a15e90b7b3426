"""The panel under the diagram: the subsystems or the catalogue, and the problem's settings."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QToolButton, QWidget

from ...model.catalogue_edits import PartKey
from ..controls.widgets import LineEdit, side_by_side, stacked, tooltip
from ..panels.problem import ProblemBar
from ..state.document import Document
from ..tables.catalogue import CatalogueTable
from ..tables.sheet import Spreadsheet
from ..tables.view import SubsystemTable, TotalsRow


class _Search(LineEdit):
    def __init__(self, table: CatalogueTable) -> None:
        super().__init__()
        self._table = table
        self.setPlaceholderText("Search")
        self.setAccessibleName("Search the catalogue")
        self.setClearButtonEnabled(True)
        self.textChanged.connect(table.catalogue.search)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._table.sheet.keys:
            self._table.go_to(self._table.sheet.keys[0], "name")
        else:
            super().keyPressEvent(event)


class TablesPanel:
    """`heading` has the tabs and the catalogue's tools. It serves as the title bar of the dock that holds `body`."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.subsystems, self.catalogue = SubsystemTable(document), CatalogueTable(document)
        self.totals, self.problem = TotalsRow(self.subsystems, document), ProblemBar(document)
        self.search = _Search(self.catalogue)
        self._pages = QStackedWidget()
        self._pages.addWidget(stacked(self.subsystems, self.totals, stretching=self.subsystems))
        self._pages.addWidget(self.catalogue)
        self.body = stacked(self._pages, self.problem, stretching=self._pages)

        self.tabs = QTabBar()
        self.tabs.setDrawBase(False)
        self.tabs.setUsesScrollButtons(False)
        self.tabs.addTab("Subsystems")
        self.tabs.addTab("Catalogue")
        self.tabs.currentChanged.connect(self._turn_to)
        self.tools = {
            "Paste": self._tool("Paste", self.paste_parts, "Add or update parts from a copied table with headings."),
            "Add": self._tool("Add", self.add_part, "Add a part and type its figures."),
            "Load": self._tool("Load…", self.catalogue.load, "Add the parts of a catalogue, a project or a table."),
            "Save": self._tool("Save…", self.catalogue.save, "Save the parts for use in other projects."),
            "Columns": self._tool("All Columns", self._show_columns, "Lives, repair times, makers and sources too."),
        }
        self.tools["Columns"].setCheckable(True)
        self._tool_row = side_by_side(self.search, *self.tools.values())
        self._tool_row.hide()
        self.heading = QWidget()
        layout = QHBoxLayout(self.heading)
        layout.setContentsMargins(0, 0, 4, 0)
        layout.addWidget(self.tabs)
        layout.addStretch()
        layout.addWidget(self._tool_row)
        document.opened.connect(self._start_afresh)

    @staticmethod
    def _tool(text: str, run: Callable[[], object], tip: str) -> QToolButton:
        tool = QToolButton()
        tool.setText(text)
        tool.setToolTip(tooltip(tip))
        tool.setAutoRaise(True)
        tool.clicked.connect(lambda: run())
        return tool

    @property
    def current(self) -> Spreadsheet:
        return self.catalogue if self._pages.currentWidget() is self.catalogue else self.subsystems

    def _turn_to(self, position: int) -> None:
        self._pages.setCurrentIndex(position)
        self._tool_row.setVisible(self.current is self.catalogue)
        if self.tabs.underMouse():
            self.current.setFocus()

    def _start_afresh(self) -> None:
        project = self._document.project
        self.search.clear()
        self.show(self.catalogue if project.catalogue and not project.subsystems else self.subsystems)

    def _show_columns(self) -> None:
        self.catalogue.show_all_columns(self.tools["Columns"].isChecked())

    def show(self, table: Spreadsheet) -> None:
        self.tabs.setCurrentIndex(1 if table is self.catalogue else 0)

    def paste_parts(self) -> None:
        self.search.clear()
        self.catalogue.clearSelection()
        self.catalogue.paste()

    def fill_down(self) -> None:
        self.current.fill_down()

    def add_part(self) -> None:
        self.search.clear()
        self.catalogue.add_part()

    def go_to_part(self, key: PartKey, column_key: str) -> None:
        self.search.clear()
        self.show(self.catalogue)
        self.catalogue.go_to(key, column_key)
