"""What the editable tables share: rows with keys, columns, sorting, and cells that are worked out when first seen."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from ...model.project import Project
from ..controls.theme import blend, colours
from ..controls.widgets import tooltip
from ..state.document import Document

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


@dataclass(frozen=True)
class TableColumn:
    """`width` is in digits. A column of the `design` is tinted."""

    key: str
    heading: str
    tip: str
    width: int
    design: bool = False
    text: bool = False
    editable: bool = True


class Typed(NamedTuple):
    """Text that is entered into the cell of a row, which is given by its key."""

    row: Any
    column: TableColumn
    text: str


class CellContent(NamedTuple):
    """`text` is for reading, and `full`, which has every digit, for editing. `tone` names a colour of the theme."""

    value: Any
    text: str
    full: str
    editable: bool
    tone: str = "text"
    remark: str = ""
    italic: bool = False
    marked: bool = False


def _sorting_key(value: Any) -> list[tuple[float, str]]:
    """Numbers in names count as numbers, so that P9 comes before P10."""
    if not isinstance(value, str):
        return [(value, "")]
    pieces = re.findall(r"([0-9]{1,15})|([^0-9]+)", value.casefold())
    return [(int(digits), "") if digits else (1e16, words) for digits, words in pieces]


class SheetModel(QAbstractTableModel):
    """Read-only: the view sends edits to the document, which then tells the model."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.keys: list[Any] = []
        self.columns: Sequence[TableColumn] = ()
        self.sorted_by: tuple[str, Qt.SortOrder] | None = None
        self._unsorted: list[Any] = []
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}

    def content(self, key: Any, column: TableColumn) -> CellContent:
        raise NotImplementedError

    def options(self, key: Any, column: TableColumn) -> list[str]:
        """The values to choose from; empty where any can be typed."""
        raise NotImplementedError

    def typed(self, project: Project, typed: Iterable[Typed], mark: str | None, *, insisting: bool) -> Project:
        """The project after the entries. Raises InputError, which is a DoubtfulError only without `insisting`."""
        raise NotImplementedError

    def present(self, keys: Sequence[Hashable], columns: Sequence[TableColumn]) -> None:
        """Rows keep their order through an edit, so that none moves away from under the cursor."""
        if list(keys) != self._unsorted or [each.key for each in columns] != [each.key for each in self.columns]:
            self._reset(list(keys), columns)
            return
        self.repaint_cells()
        if columns != self.columns:
            self.columns = columns
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def repaint_cells(self) -> None:
        self._cells = {}
        if self.keys:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.keys) - 1, len(self.columns) - 1))

    def sort_by(self, key: str, order: Qt.SortOrder) -> None:
        """Only the view is sorted. A key that no column has brings back the project's own order."""
        self.sorted_by = key, order
        self._reset(self._unsorted, self.columns)

    def _reset(self, keys: list[Any], columns: Sequence[TableColumn]) -> None:
        self.beginResetModel()
        self._unsorted, self.keys, self.columns, self._cells = keys, keys, columns, {}
        for column in columns:
            if self.sorted_by and column.key == self.sorted_by[0]:
                values = {key: self.content(key, column).value for key in keys}
                filled = [key for key in keys if values[key] not in (None, "")]
                descending = self.sorted_by[1] == Qt.SortOrder.DescendingOrder
                filled.sort(key=lambda key: _sorting_key(values[key]), reverse=descending)
                self.keys = filled + [key for key in keys if values[key] in (None, "")]
        self.endResetModel()

    def position(self, column_key: str) -> int:
        return [each.key for each in self.columns].index(column_key)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return section + 1 if orientation == Qt.Orientation.Vertical else self.columns[section].heading
        if role == Role.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return tooltip(self.columns[section].tip)
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.data(index, Role.UserRole) else _FIXED

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        place = index.row(), index.column()
        if place not in self._cells:
            if not index.isValid():
                return None
            self._cells[place] = self._roles(self.keys[place[0]], self.columns[place[1]])
        return self._cells[place].get(role)

    def _roles(self, key: Any, column: TableColumn) -> dict[int, Any]:
        content, theme = self.content(key, column), colours()
        whole = content.full if column.text or content.full != content.text else ""
        roles: dict[int, Any] = {
            Role.DisplayRole: content.text,
            Role.EditRole: content.full,
            Role.UserRole: content.editable,
            Role.TextAlignmentRole: LEFT if column.text else RIGHT,
            Role.ToolTipRole: tooltip(content.remark or whole),
            Role.AccessibleDescriptionRole: content.remark,
        }
        if content.tone != "text":
            roles[Role.ForegroundRole] = QColor(getattr(theme, content.tone))
        if content.marked:
            roles[Role.BackgroundRole] = blend(theme.canvas, theme.good, 0.2)
        elif column.design:
            roles[Role.BackgroundRole] = blend(theme.canvas, theme.accent, 0.06)
        if content.italic or content.marked:
            roles[Role.FontRole] = face = QFont()
            face.setItalic(content.italic)
            face.setBold(content.marked)
        return roles
