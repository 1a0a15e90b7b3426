"""The subsystem table, which behaves like a spreadsheet."""

import re
from collections.abc import Iterable
from itertools import cycle, groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableView,
    QToolTip,
    QWidget,
)

from ...files.summary import Cell, Figure, Table
from ...files.tables.headers import read_heading
from ...model import edits
from ...model.base import MAX_SUBSYSTEMS, InputError
from ...model.project import Project
from ...model.tree_edits import Target
from ..controls.forms import mark_invalid
from ..controls.widgets import LineEdit, combo, tooltip
from ..state.document import Document
from . import clipboard, columns
from .columns import COLUMNS, TableColumn
from .model import Index, Role, SubsystemModel

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_COMMITTING = (*_ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


def text_in(editor: QWidget) -> str:
    return editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")


class _Delegate(QStyledItemDelegate):
    """Numbers are edited as text. A bad entry keeps its editor open, with the reason beside it."""

    def __init__(self, table: "SubsystemTable", document: Document) -> None:
        super().__init__(table)
        self._table, self._document = table, document
        self._entries: list[tuple[str, TableColumn]] = []
        self._original: str | None = None

    def createEditor(self, parent: QWidget, option: object, index: Index) -> QWidget:
        column, subsystems = COLUMNS[index.column()], self._document.project.subsystems
        rows = {each.row() for each in self._table.selectedIndexes() if each.column() == index.column()}
        self._entries = [
            (subsystems[row].id, column) for row in (sorted(rows) if index.row() in rows else [index.row()])
        ]
        self._original = None
        if options := columns.options(column, subsystems[index.row()]):
            box = combo({each: each for each in options})
            box.setParent(parent)
            box.activated.connect(self._chosen)
            if QApplication.mouseButtons():  # opened by a double click, which should not need a third
                QTimer.singleShot(0, box, box.showPopup)
            return box
        return LineEdit(parent=parent)

    def _chosen(self) -> None:
        self._finish(self.sender())

    def _finish(self, editor: QObject) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if self._original is None:  # a run's updates must not replace what is being typed
            self._original = index.data(Role.EditRole)
            editor.setProperty("currentText" if isinstance(editor, QComboBox) else "text", self._original)

    def _outcome(self, project: Project, editor: QWidget) -> Project:
        text = text_in(editor)
        if text == self._original and len(self._entries) == 1:
            return project
        return columns.typed(project, [(key, column, text) for key, column in self._entries if key in project.by_id])

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        self._document.attempt("Edit table", lambda project: self._outcome(project, editor))

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if key in _COMMITTING and isinstance(editor, QLineEdit):
            try:
                self._outcome(self._document.project, editor)
            except InputError as error:
                mark_invalid(editor, str(error))
                QToolTip.showText(editor.mapToGlobal(QPoint(0, editor.height() // 2)), tooltip(str(error)), editor)
                return True
            QToolTip.hideText()
            if key in _ENTER:
                self._finish(editor)
                self._table.step_down()
                return True
        return super().eventFilter(editor, event)


class SubsystemTable(QTableView):
    table_pasted = Signal(str)
    """The clipboard holds a table with headings, which is for the importer."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._model = document, SubsystemModel(document)
        self._all_columns = self._following = False
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self, document))
        self.setAccessibleName("Subsystems")
        self.setWordWrap(False)
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        for position, column in enumerate(COLUMNS):
            self.setColumnWidth(position, self.fontMetrics().horizontalAdvance("0" * column.width) + 10)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._arrange)
        self._arrange()

    def show_all_columns(self, wanted: bool) -> None:
        self._all_columns = wanted
        self._arrange()

    def _arrange(self) -> None:
        hidden = set() if self._all_columns else columns.usually_hidden(self._document.project)
        for position, column in enumerate(COLUMNS):
            self.setColumnHidden(position, column.key in hidden)
        others = sum(self.columnWidth(position) for position in range(1, len(COLUMNS)))
        digit = self.fontMetrics().horizontalAdvance("0")
        self.setColumnWidth(0, max(digit * COLUMNS[0].width + 10, min(self.viewport().width() - others, 30 * digit)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.model():
            self._model.refresh()
        super().changeEvent(event)

    def _selected_ids(self) -> list[str]:
        spans = (range(each.top(), each.bottom() + 1) for each in self.selectionModel().selection())  # type: ignore[attr-defined]
        return [self._model.ids[row] for row in sorted({row for span in spans for row in span})]

    def _share_selection(self) -> None:
        if not self._following:
            self._document.select_subsystems(self._selected_ids())

    def _follow_selection(self) -> None:
        wanted = set(self._document.selected_ids)
        if wanted == set(self._selected_ids()):
            return
        rows, selection = [row for row, key in enumerate(self._model.ids) if key in wanted], QItemSelection()
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(self._model.index(span[0], 0), self._model.index(span[-1], len(COLUMNS) - 1))
        self._following = True
        if rows:
            self.selectionModel().setCurrentIndex(
                self._model.index(rows[0], 0), QItemSelectionModel.SelectionFlag.NoUpdate
            )
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = False

    def go_to(self, key: str, field: str) -> None:
        position = next(position for position, column in enumerate(COLUMNS) if column.key == field)
        self.setColumnHidden(position, False)
        self.setCurrentIndex(self._model.index(self._model.ids.index(key), position))
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in _ENTER and self.state() != QAbstractItemView.State.EditingState:
            self.step_down()

    def step_down(self) -> None:
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if below.isValid() and len(self.selectedIndexes()) == 1:
            self.setCurrentIndex(below)

    # Ranges

    def cells(self, rows: Iterable[int], positions: list[int]) -> list[list[Cell]]:
        state = self._document.shown

        def cell(row: int, column: TableColumn) -> Cell:
            subsystem = state.project.subsystems[row]
            facts = column, state.project, subsystem, state.results.get(subsystem.id)
            content = columns.value(*facts)
            return content or "" if content is None or column.text else Figure(content, columns.full_text(*facts))

        return [[cell(row, COLUMNS[position]) for position in positions] for row in rows]

    def visible_columns(self) -> list[int]:
        return [position for position in range(len(COLUMNS)) if not self.isColumnHidden(position)]

    def as_table(self) -> Table:
        positions = self.visible_columns()
        headings = [self._model.headerData(position, Qt.Orientation.Horizontal) for position in positions]
        return Table("Subsystems", headings, self.cells(range(len(self._model.ids)), positions))

    def copy(self) -> None:
        chosen = self.selectedIndexes()
        if chosen:
            clipboard.copy_cells(
                self.cells(sorted({each.row() for each in chosen}), sorted({each.column() for each in chosen}))
            )

    def cut(self) -> None:
        self.copy()

    def select_all(self) -> None:
        self.selectAll()

    def _entries(self, cells: Iterable[QModelIndex], text: str) -> list[tuple[str, TableColumn, str]]:
        return [(self._model.ids[each.row()], COLUMNS[each.column()], text) for each in cells]

    def delete(self) -> None:
        """Whole rows go; single cells return to their defaults."""
        chosen, selection = self.selectedIndexes(), self._document.selection
        if len(chosen) == len(self._selected_ids()) * len(self.visible_columns()):
            self._document.attempt(
                "Delete", lambda project: edits.delete(project, selection.paths, ids=selection.undrawn)
            )
        else:
            self._document.attempt("Clear cells", lambda project: columns.typed(project, self._entries(chosen, "")))

    def fill_down(self) -> None:
        top: dict[int, str] = {}
        entries = []
        for each in sorted(self.selectedIndexes(), key=lambda index: index.row()):
            if each.column() in top and COLUMNS[each.column()].key != "name":
                entries += self._entries([each], top[each.column()])
            top.setdefault(each.column(), each.data(Role.EditRole))
        self._document.attempt(
            "Fill down", lambda project: columns.typed(project, [each for each in entries if each[2]])
        )

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        headings = {read_heading(word).field for word in re.split(r"[\t;,\n]|  +", text[:2000]) if word.strip()}
        if len(headings - {None, "name", "id", "part"}) > 1 or (len(headings - {None}) > 1 and "\n" in text.strip()):
            self.table_pasted.emit(text)
        elif text.strip():
            self._document.attempt("Paste", lambda project: self._pasted(project, clipboard.pasted_cells(text)))

    def _pasted(self, project: Project, grid: list[list[str]]) -> Project:
        """One row of cells fills every selected row. Rows past the end become new subsystems in series."""
        chosen, visible = self.selectedIndexes(), self.visible_columns()
        top, left = min((each.row() for each in chosen), default=0), min((each.column() for each in chosen), default=0)
        positions = [position for position in visible if position >= left]
        if max(map(len, grid)) > len(positions):
            raise InputError(
                f"The range is {max(map(len, grid))} columns wide, but only {len(positions)} are left here."
            )
        if top + len(grid) > MAX_SUBSYSTEMS:
            raise InputError(f"The range would pass the limit of {MAX_SUBSYSTEMS:,} subsystems.")
        if missing := max(top + len(grid) - len(project.subsystems), 0):
            project = edits.add_subsystems(project, Target((), "right"), missing)[0]
        if len(grid) == 1 == len(grid[0]) and chosen:
            entries = self._entries(chosen, grid[0][0])
        else:
            rows = sorted({each.row() for each in chosen}) if len(grid) == 1 and chosen else range(top, top + len(grid))
            entries = [
                (project.subsystems[row].id, COLUMNS[position], text)
                for row, line in zip(rows, cycle(grid))
                for position, text in zip(positions, line, strict=False)
                if text
            ]
        return columns.typed(
            project, entries, clipboard.mark_of(text for _, column, text in entries if not column.text)
        )
