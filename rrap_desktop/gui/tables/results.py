"""A read-only view of a table of results."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QTableView

from ...files.summary import Table, text_of
from ..controls.widgets import tooltip
from .clipboard import copy_cells
from .model import LEFT, NO_PARENT, RIGHT, Index, Role

_WIDEST_COLUMN, _WIDEST_LAST_COLUMN = 320, 1400
_ROWS_MEASURED = 40


class _ResultModel(QAbstractTableModel):
    table = Table("", (), ())

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.headings or next(iter(self.table.rows), ()))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.headings):
            return None
        if role == Role.TextAlignmentRole:
            return RIGHT if self.table.holds_numbers(section) else LEFT
        return f"\u2002{self.table.headings[section]}\u2002" if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        if role == Role.TextAlignmentRole:
            return LEFT if isinstance(cell, str) or not self.table.headings else RIGHT
        if role == Role.FontRole and self.table.totalled and index.row() == len(self.table.rows) - 1:
            bold = QFont()
            bold.setBold(True)
            return bold
        if role == Role.ToolTipRole:
            return tooltip(text_of(cell)[:2000])
        return text_of(cell) if role == Role.DisplayRole else None


class _Padded(QStyledItemDelegate):
    """Keeps a column of text from running into the numbers before it."""

    def displayText(self, value: Any, locale: Any) -> str:
        return f"\u2002{' '.join(value.split())}\u2002"


class ResultTable(QTableView):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model = _ResultModel(self)
        self.setModel(self._model)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Padded(self))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().currentRowChanged.connect(self._pick)

    @property
    def table(self) -> Table:
        return self._model.table

    def _pick(self, current: Index) -> None:
        if current.isValid():
            self.picked.emit(current.row())

    def display(self, table: Table) -> None:
        self._model.beginResetModel()
        self._model.table = table
        self._model.endResetModel()
        self.setAccessibleName(table.title)
        self.horizontalHeader().setVisible(bool(table.headings))
        rows = [*table.rows[:_ROWS_MEASURED], *table.rows[-1:]]
        if table.headings:
            rows.append(table.headings)
        for position, cells in enumerate(zip(*rows, strict=True)):
            widest = max(self.fontMetrics().horizontalAdvance(text_of(cell)[:200]) for cell in cells)
            is_last = position == len(rows[0]) - 1
            self.setColumnWidth(position, min(widest + 26, _WIDEST_LAST_COLUMN if is_last else _WIDEST_COLUMN))

    def select_all(self) -> None:
        self.selectAll()

    def copy(self) -> None:
        rows = [self.table.rows[row] for row in sorted(each.row() for each in self.selectionModel().selectedRows())]
        copy_cells([self.table.headings, *rows] if self.table.headings else rows)
