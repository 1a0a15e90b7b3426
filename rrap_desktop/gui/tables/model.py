"""The subsystem table's Qt model."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from ...model.units import RATE_HEADINGS
from ...reliability.evaluation import broken_bounds
from ..controls.theme import blend, colours
from ..controls.widgets import tooltip
from ..state.document import Document
from . import columns
from .columns import COLUMNS

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_ANSWERED = {
    each.value
    for each in (
        Role.DisplayRole,
        Role.EditRole,
        Role.ToolTipRole,
        Role.ForegroundRole,
        Role.BackgroundRole,
        Role.FontRole,
        Role.TextAlignmentRole,
    )
}
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class SubsystemModel(QAbstractTableModel):
    """Read-only: the view sends edits to the document, which then tells the model."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._state = document.shown
        self.ids: list[str] = []
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        document.shown_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        ids = [each.id for each in self._document.project.subsystems]
        reset = ids != self.ids
        if reset:
            self.beginResetModel()
        self._state, self.ids, self._cells = self._document.shown, ids, {}
        if reset:
            self.endResetModel()
        elif ids:
            self.dataChanged.emit(self.index(0, 0), self.index(len(ids) - 1, len(COLUMNS) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.ids)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        column = COLUMNS[section]
        if role == Role.DisplayRole:
            return column.heading or RATE_HEADINGS[self._state.project.view.rate_unit]
        return tooltip(column.tip) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and columns.can_edit(
            COLUMNS[index.column()], self._state.project.subsystems[index.row()]
        )
        return _FIXED | Qt.ItemFlag.ItemIsEditable if editable else _FIXED

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED or not index.isValid():
            return None
        key = index.row(), index.column()
        if key not in self._cells:
            self._cells[key] = self._cell(*key)
        return self._cells[key].get(role)

    def _cell(self, row: int, position: int) -> dict[int, Any]:
        project, column, theme = self._state.project, COLUMNS[position], colours()
        subsystem = project.subsystems[row]
        result = self._state.results.get(subsystem.id)
        text, full = (how(column, project, subsystem, result) for how in (columns.short_text, columns.full_text))
        cell: dict[int, Any] = {
            Role.DisplayRole: text,
            Role.EditRole: full,
            Role.TextAlignmentRole: LEFT if column.text else RIGHT,
        }
        remark = full if column.text or full != text else ""
        if column.design:
            cell[Role.BackgroundRole] = blend(theme.canvas, theme.accent, 0.06)
        if columns.is_derived(column, subsystem) and not column.design:
            cell[Role.ForegroundRole] = QColor(theme.muted)
        if subsystem.id not in self._state.places:
            cell[Role.FontRole], remark = QFont(), "Not in the diagram, so it is ignored."
            cell[Role.FontRole].setItalic(True)
        if result and column.design and (broken := broken_bounds(project, subsystem, result).get(column.key)):
            cell[Role.DisplayRole], cell[Role.ForegroundRole], remark = f"! {text}", QColor(theme.bad), broken
        return cell | {Role.ToolTipRole: tooltip(remark)}
