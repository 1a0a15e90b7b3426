"""What the editable tables share: rows with keys, columns, sorting, and cells that are worked out when first seen."""

import math
import re
from collections.abc import Collection, Hashable, Iterable, Sequence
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
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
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
    return [(int(digits), "") if digits else (math.inf, words) for digits, words in pieces]


class SheetModel(QAbstractTableModel):
    """Read-only: the view sends edits to the document, which then tells the model."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.keys: list[Any] = []
        self.columns: Sequence[TableColumn] = ()
        self._sorting_column, self._descending = "", False
        self._unsorted: list[Any] = []
        self._ordered: list[Any] = []
        self._theme = colours()
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}

    def content(self, key: Any, column: TableColumn) -> CellContent:
        raise NotImplementedError

    def options(self, key: Any, column: TableColumn) -> list[str]:
        """The values to choose from; empty where any can be typed."""
        raise NotImplementedError

    def typed(self, project: Project, typed: Iterable[Typed], mark: str | None, *, insisting: bool) -> Project:
        """The project after the entries. Raises InputError, which is a DoubtfulError only without `insisting`."""
        raise NotImplementedError

    def present(
        self, keys: Sequence[Hashable], columns: Sequence[TableColumn], matching: Collection[Hashable] | None = None
    ) -> None:
        """With `matching`, only those rows are listed.

        Rows keep their order through an edit, so that none moves away from under the cursor.
        """
        self._follow_renamed_row(list(keys))
        same_columns = [each.key for each in columns] == [each.key for each in self.columns]
        if list(keys) != self._unsorted or not same_columns:
            self._unsorted = list(keys)
            self._ordered = self._in_order(columns)
        listed = self._ordered if matching is None else [key for key in self._ordered if key in matching]
        if listed != self.keys or not same_columns:
            self._reset(listed, columns)
            return
        self.repaint_cells()
        if columns != self.columns:
            self.columns = columns
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def _follow_renamed_row(self, keys: list[Any]) -> None:
        """A row whose key is its name stays the same row, and so keeps the cursor."""
        if keys == self._unsorted or len(keys) != len(self._unsorted):
            return
        renamed = {old: new for old, new in zip(self._unsorted, keys, strict=True) if old != new}
        if len(renamed) == 1:
            self._unsorted = keys
            self._ordered = [renamed.get(key, key) for key in self._ordered]
            self.keys = [renamed.get(key, key) for key in self.keys]

    def repaint_cells(self) -> None:
        self._cells, self._theme = {}, colours()
        if self.keys:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.keys) - 1, len(self.columns) - 1))

    def sort_by(self, key: str, order: Qt.SortOrder) -> None:
        """Only the view is sorted. A key that no column has brings back the project's own order."""
        self._sorting_column, self._descending = key, order == Qt.SortOrder.DescendingOrder
        self._ordered = self._in_order(self.columns)
        listed = set(self.keys)
        self._reset([each for each in self._ordered if each in listed], self.columns)

    def _in_order(self, columns: Sequence[TableColumn]) -> list[Any]:
        """Blank cells come last in either direction."""
        column = next((each for each in columns if each.key == self._sorting_column), None)
        if column is None:
            return self._unsorted
        values = {key: self.content(key, column).value for key in self._unsorted}
        blank = [key for key, value in values.items() if value in (None, "")]
        filled = [key for key, value in values.items() if value not in (None, "")]
        return sorted(filled, key=lambda key: _sorting_key(values[key]), reverse=self._descending) + blank

    def _reset(self, keys: list[Any], columns: Sequence[TableColumn]) -> None:
        self.beginResetModel()
        self.keys, self.columns = keys, columns
        self._cells = {}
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
            self._cells[place] = self._roles(self.keys[index.row()], self.columns[index.column()])
        return self._cells[place].get(role)

    def _roles(self, key: Any, column: TableColumn) -> dict[int, Any]:
        content, theme = self.content(key, column), self._theme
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
            face = QFont()
            face.setItalic(content.italic)
            face.setBold(content.marked)
            roles[Role.FontRole] = face
        return roles
