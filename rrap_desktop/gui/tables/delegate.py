"""Typing into a cell."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QStyledItemDelegate, QTableView, QToolTip, QWidget

from ...model.base import InputError
from ...model.project import Project
from ...model.quantities import DoubtfulError
from ..controls.forms import mark_invalid
from ..controls.widgets import LineEdit, combo, tooltip
from .model import Index, Role, SheetModel, Typed

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_COMMITTING = (*ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


def _text_in(editor: QWidget) -> str:
    return editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")


class _CheckedEntry(NamedTuple):
    """An entry is tried before its editor closes. This saves making it a second time."""

    before: Project
    text: str
    after: Project


class CellDelegate(QStyledItemDelegate):
    """Numbers are edited as text. A bad entry keeps its editor open, with the reason beside it."""

    entered = Signal()

    def __init__(self, table: QTableView, model: SheetModel) -> None:
        super().__init__(table)
        self._table, self._model = table, model
        self._cells: list[Typed] = []
        self._original: str | None = None
        self._queried: str | None = None
        self._insisting = False
        self._checked: _CheckedEntry | None = None

    def createEditor(self, parent: QWidget, option: object, index: Index) -> QWidget:
        column, keys = self._model.columns[index.column()], self._model.keys
        rows = {each.row() for each in self._table.selectedIndexes() if each.column() == index.column()}
        if index.row() not in rows:
            rows = {index.row()}
        self._cells = [Typed(keys[row], column, "") for row in sorted(rows)]
        self._original = self._queried = self._checked = None
        self._insisting = False
        if options := self._model.options(keys[index.row()], column):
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
        text = _text_in(editor)
        if text == self._original and len(self._cells) == 1:
            return project
        checked = self._checked
        if checked is None or checked.before is not project or checked.text != text:
            rows = set(self._model.keys)
            entries = [each._replace(text=text) for each in self._cells if each.row in rows]
            after = self._model.typed(project, entries, mark=None, insisting=self._insisting)
            checked = self._checked = _CheckedEntry(project, text, after)
        return checked.after

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        self._model.document.attempt("Edit table", lambda project: self._outcome(project, editor))

    def _objection(self, editor: QLineEdit) -> str:
        """Why the entry is not taken. A doubtful one is taken when it is entered a second time."""
        self._insisting = editor.text() == self._queried
        try:
            self._outcome(self._model.document.project, editor)
        except DoubtfulError as error:
            self._queried = editor.text()
            return f"{error}.\nPress Enter again to keep it, or Esc to keep the old value."
        except InputError as error:
            return str(error)
        return ""

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if key in _COMMITTING and isinstance(editor, QLineEdit):
            if objection := self._objection(editor):
                mark_invalid(editor, objection)
                QToolTip.showText(editor.mapToGlobal(QPoint(0, editor.height() // 2)), tooltip(objection), editor)
                return True
            QToolTip.hideText()
            if key in ENTER:
                self._finish(editor)
                self.entered.emit()
                return True
        return super().eventFilter(editor, event)
