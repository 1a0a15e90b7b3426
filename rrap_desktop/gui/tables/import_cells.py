"""The cells of a table that is being imported, under the meaning and the unit of each column."""

import re
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QComboBox, QMenu, QTableWidget, QTableWidgetItem

from ...files.tables.cells.sheets import Row, address, cell_text
from ...files.tables.choices import Answer, NeedsChoiceError, skip_answer, use_answer
from ...files.tables.chosen import IGNORE, column_answer
from ...files.tables.doubts import usual_units
from ...files.tables.headers import Column
from ...files.tables.preview import Preview
from ...files.tables.reading import Reading
from ...files.tables.vocabulary.fields import FIELDS
from ...model.units import exact
from ..controls.theme import blend, colours, icon
from ..controls.widgets import tooltip

_CONTROL_ROWS = ("Read as", "Unit")
_MEANINGS = {IGNORE: "(not used)"} | {key: field.label for key, field in FIELDS.items()}
_FIRST_ROWS, _ROWS_AROUND, _MOST_COLUMNS = 60, 4, 60
_NARROWEST, _WIDEST = 130, 240
_FACTOR = re.compile(r"[×x*]?\s*(?P<number>[\d.,]+(?:[eE][-+]?\d+)?)")


def _rows_shown(reading: Reading, asked_about: int | None) -> list[Row]:
    """The first and the last, and those around a question."""
    rows = [*reading.above[-_FIRST_ROWS:], *reading.body]
    positions = {*range(_FIRST_ROWS), *range(len(rows) - _ROWS_AROUND, len(rows))}
    for position, row in enumerate(rows):
        if row.number == asked_about:
            positions.update(range(position - _ROWS_AROUND, position + _ROWS_AROUND + 1))
    return [rows[position] for position in sorted(positions) if 0 <= position < len(rows)]


def _unit_text(column: Column) -> str:
    scale = f"× {exact(column.scale)}" if column.scale != 1 else ""
    return f"{scale} {column.unit.name if column.unit else ''}".strip()


def _unit_by_default(column: Column) -> str:
    if column.unit_column is not None:
        return "in its own column"
    return {"rate": "per hour, or as in cell", "time": "h, or as in cell"}.get(column.dimension or "", "as written")


class _Box(QComboBox):
    """The wheel scrolls the table. Qt's own box would change the column's meaning as it passes under the pointer."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ImportCells(QTableWidget):
    """A change of a column, a row or a cell is given as an Answer."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._reading: Reading | None = None
        self._rows: list[Row] = []
        self.setAccessibleName("The table")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.itemChanged.connect(self._take_cell)
        for widget in (self, self.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(self._offer_row_menu)

    def meaning_box(self, index: int) -> QComboBox:
        return self._box(0, index)

    def unit_box(self, index: int) -> QComboBox:
        return self._box(1, index)

    def _box(self, row: int, index: int) -> QComboBox:
        box = self.cellWidget(row, index)
        assert isinstance(box, QComboBox)
        return box

    def display(self, preview: Preview) -> None:
        self._reading = reading = preview.reading
        if reading is None:
            self.setRowCount(0)
            self.setColumnCount(0)
            return
        question = preview.fault if isinstance(preview.fault, NeedsChoiceError) else None
        row_asked, column_asked = (question.row, question.column) if question else (None, None)
        self._rows = _rows_shown(reading, row_asked)
        with QSignalBlocker(self):
            self.setColumnCount(min(len(reading.columns), max(_MOST_COLUMNS, (column_asked or 0) + 1)))
            self.setRowCount(len(_CONTROL_ROWS) + len(self._rows))
            self.setVerticalHeaderLabels([*_CONTROL_ROWS, *(str(row.number) for row in self._rows)])
            for index in range(self.columnCount()):
                self._show_column(index, reading.columns[index], in_doubt=index == column_asked)
                box = self.meaning_box(index)  # a catalogue has no subsystems, so any name in it is a part's
                box.setItemText(
                    box.findData("name"), "Name" if preview.choices.kind == "catalogue" else _MEANINGS["name"]
                )
            for position, row in enumerate(self._rows, len(_CONTROL_ROWS)):
                self._show_row(position, row, reading, skipped=row.number in preview.skipped)
            self._point_at(row_asked, column_asked)

    def _show_column(self, index: int, column: Column, *, in_doubt: bool) -> None:
        heading = QTableWidgetItem(column.heading or address(1, index)[:-1])
        heading.setToolTip(tooltip(column.heading))
        if in_doubt:
            heading.setIcon(icon("warning", colours().warning))
        self.setHorizontalHeaderItem(index, heading)
        if self.cellWidget(0, index) is None:
            self._add_controls(index)
        meaning, unit = self.meaning_box(index), self.unit_box(index)
        with QSignalBlocker(meaning), QSignalBlocker(unit):
            meaning.setCurrentIndex(meaning.findData(column.field or IGNORE))
            unit.clear()
            unit.addItems(usual_units(column))
            unit.setCurrentIndex(-1)
            unit.setEditText(_unit_text(column))
        unit.setEnabled(column.numeric and column.field != "quantity")
        if line := unit.lineEdit():
            line.setPlaceholderText(_unit_by_default(column) if unit.isEnabled() else "")
            line.setCursorPosition(0)
        texts = [column.heading, meaning.currentText(), _unit_text(column) or _unit_by_default(column)]
        texts += [cell_text(row.cell(index)) for row in self._rows[-_FIRST_ROWS // 2 :]]
        widest = max(self.fontMetrics().horizontalAdvance(text[:80]) for text in texts)
        self.setColumnWidth(index, min(max(widest + 40, _NARROWEST), _WIDEST))

    def _add_controls(self, index: int) -> None:
        meaning, unit = _Box(), _Box(editable=True)
        for key, label in _MEANINGS.items():
            meaning.addItem(label, key)
        meaning.setAccessibleName(f"Meaning of column {index + 1}")
        meaning.setMaxVisibleItems(24)
        meaning.currentIndexChanged.connect(lambda _: self._choose(index, meaning.currentData()))
        unit.setAccessibleName(f"Unit of column {index + 1}")
        unit.setToolTip("Choose or type a unit, or a number to multiply by.")
        unit.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        unit.setCompleter(None)  # type: ignore[arg-type]
        unit.currentIndexChanged.connect(lambda _: self._take_unit(index))
        if line := unit.lineEdit():
            line.editingFinished.connect(lambda: self._take_unit(index))
        self.setCellWidget(0, index, meaning)
        self.setCellWidget(1, index, unit)

    def _show_row(self, position: int, row: Row, reading: Reading, *, skipped: bool) -> None:
        for index in range(self.columnCount()):
            item = QTableWidgetItem(cell_text(row.cell(index))[:2000])
            item.setToolTip(tooltip("This row is skipped. Right-click to read it." if skipped else item.text()))
            if skipped or not reading.columns[index].field:
                item.setForeground(QColor(colours().muted))
            font = self.font()
            font.setStrikeOut(skipped)
            item.setFont(font)
            self.setItem(position, index, item)

    def _point_at(self, number: int | None, column: int | None) -> None:
        positions = [at for at, row in enumerate(self._rows, len(_CONTROL_ROWS)) if row.number == number]
        indices = range(self.columnCount()) if column is None else [column]
        items = [item for position in positions for index in indices if (item := self.item(position, index))]
        for item in items:
            item.setBackground(blend(colours().canvas, colours().warning, 0.3))
        if items:
            self.scrollToItem(items[0])
        elif column is not None:
            self.scrollTo(self.model().index(0, column))

    def _choose(self, index: int, meaning: str) -> None:
        if self._reading:
            self.answered.emit(column_answer(self._reading.columns, index, "", meaning))

    def _take_unit(self, index: int) -> None:
        if self._reading is None or index >= self.columnCount():
            return
        column, text = self._reading.columns[index], self.unit_box(index).currentText().strip()
        if column.numeric and text != _unit_text(column):
            factor = _FACTOR.fullmatch(text)
            self._choose(index, f"{column.field}*{factor['number']}" if factor else f"{column.field}:{text}")

    def _take_cell(self, item: QTableWidgetItem) -> None:
        if self._reading and item.row() >= len(_CONTROL_ROWS):
            row = self._rows[item.row() - len(_CONTROL_ROWS)]
            self.answered.emit(Answer("", "cells", item.text(), self._reading.sheet.address(row.number, item.column())))

    def _offer_row_menu(self, point: QPoint) -> None:
        position = self.rowAt(point.y()) - len(_CONTROL_ROWS)
        if position < 0:
            return
        number, menu = self._rows[position].number, QMenu(self)
        as_headings = Answer("These are the headings", "header", str(number))
        for answer in (use_answer(number), skip_answer(number), as_headings):
            menu.addAction(answer.label, self._answering(answer))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.viewport().mapToGlobal(point))

    def _answering(self, answer: Answer) -> Callable[[], None]:
        return lambda: self.answered.emit(answer)
