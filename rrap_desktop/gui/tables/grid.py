"""A small grid for typing or pasting a list, which always ends in an empty row."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from ...model.base import InputError
from .clipboard import copy_cells, mark_of, pasted_cells

T = TypeVar("T")
_MOST_ROWS = 500


class EntryGrid(QTableWidget):
    edited = Signal()

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        super().__init__(0, len(headings))
        self.setHorizontalHeaderLabels(headings)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.fill(rows)
        self.setCurrentCell(0, 0)
        self.itemChanged.connect(self._settle)

    def fill(self, rows: Sequence[Sequence[str]], top: int = 0, left: int = 0) -> None:
        rows = rows[:_MOST_ROWS]
        self.setRowCount(max(self.rowCount(), top + len(rows)))
        self.blockSignals(True)
        for row, texts in enumerate(rows, top):
            for column, text in zip(range(left, self.columnCount()), texts, strict=False):
                self.setItem(row, column, QTableWidgetItem(text))
        self.blockSignals(False)
        self._settle()

    def _texts(self, row: int) -> list[str]:
        items = [self.item(row, column) for column in range(self.columnCount())]
        return [item.text().strip() if item else "" for item in items]

    def _settle(self) -> None:
        if not self.rowCount() or any(self._texts(self.rowCount() - 1)):
            self.setRowCount(self.rowCount() + 1)
        self.edited.emit()

    def read(self, make: Callable[[list[str], str | None], T]) -> list[T]:
        """`make` gets each filled row and the decimal mark. Raises InputError, naming the row."""
        rows = [self._texts(row) for row in range(self.rowCount())]
        mark = mark_of(text for row in rows for text in row)
        made = []
        for number, texts in enumerate(rows, 1):
            if not any(texts):
                continue
            try:
                made.append(make(texts, mark))
            except InputError as error:
                raise InputError(f"Row {number}: {error}") from None
        return made

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self.selectedIndexes()
        if event.matches(QKeySequence.StandardKey.Paste):
            with suppress(InputError):
                self.fill(
                    pasted_cells(QApplication.clipboard().text()),
                    max(self.currentRow(), 0),
                    max(self.currentColumn(), 0),
                )
        elif event.matches(QKeySequence.StandardKey.Copy):
            rows, columns = sorted({each.row() for each in chosen}), sorted({each.column() for each in chosen})
            copy_cells([[self._texts(row)[column] for column in columns] for row in rows])
        elif event.key() == Qt.Key.Key_Delete:
            for item in self.selectedItems():
                item.setText("")
        else:
            super().keyPressEvent(event)
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                event.accept()  # it ends an entry, not the dialog
