"""The subsystem table, and its totals."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QWidget

from ...files.summary import Figure, Table
from ...files.tables.reading import has_headings
from ...model import edits
from ...model.base import MAX_SUBSYSTEMS, InputError
from ...model.deleting import delete
from ...model.project import Project
from ...model.tree_edits import Target
from ..controls.theme import colours
from ..state.document import Document
from . import columns, entries
from .model import LEFT, RIGHT, CellContent, Index, SheetModel, TableColumn, Typed
from .sheet import Spreadsheet


def _runs(rows: list[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of consecutive rows."""
    members = set(rows)
    firsts = [row for row in rows if row - 1 not in members]
    lasts = [row for row in rows if row + 1 not in members]
    return list(zip(firsts, lasts, strict=True))


class SubsystemModel(SheetModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        document.shown_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.state = self.document.shown
        project = self.state.project
        self.present([*project.by_id], columns.columns_of(project, self.document.state.resources))

    def content(self, key: str, column: TableColumn) -> CellContent:
        return columns.content(column, self.state, key)

    def options(self, key: str, column: TableColumn) -> list[str]:
        return columns.options(column, self.state.project.resolved[key])

    def typed(self, project: Project, typed: Iterable[Typed], mark: str | None, *, insisting: bool) -> Project:
        return entries.typed(project, typed, mark, insisting=insisting)


class SubsystemTable(Spreadsheet):
    table_pasted = Signal(str)
    """The clipboard holds a table with headings, which is for the importer."""
    parts_wanted = Signal(str)
    """The user has begun to choose candidates. Carries what was typed."""

    def __init__(self, document: Document) -> None:
        super().__init__(SubsystemModel(document), "Subsystems")
        self._following = False
        self.selectionModel().selectionChanged.connect(self._share_selection)
        self.horizontalHeader().sortIndicatorChanged.connect(self._follow_selection)
        document.selection_changed.connect(self._follow_selection)
        self.arrange()

    def hidden_columns(self) -> Collection[str]:
        return columns.usually_hidden(self._document.project)

    def _selected_ids(self) -> list[str]:
        return [self.sheet.keys[row] for row in self.selected_rows()]

    def _share_selection(self) -> None:
        if not self._following:
            self._document.select_subsystems(self._selected_ids())

    def _follow_selection(self) -> None:
        wanted, model = set(self._document.selected_ids), self.sheet
        if wanted == set(self._selected_ids()):
            return
        rows = [row for row, key in enumerate(model.keys) if key in wanted]
        selection = QItemSelection()
        for first, last in _runs(rows):
            selection.select(model.index(first, 0), model.index(last, len(model.columns) - 1))
        self._following = True
        if rows:
            self.selectionModel().setCurrentIndex(model.index(rows[0], 0), QItemSelectionModel.SelectionFlag.NoUpdate)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = False

    def _chooses_parts(self, index: Index) -> bool:
        """Whether typing in a cell is a search of the catalogue."""
        if not index.isValid():
            return False
        column = self.sheet.columns[index.column()].key
        subsystem = self._document.project.resolved[self.sheet.keys[index.row()]]
        return column == "parts" or (column == "part" and subsystem.parts == ())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        begins = event.key() == Qt.Key.Key_F2 or (event.text().strip() and event.text().isprintable())
        if begins and self._chooses_parts(self.currentIndex()):
            self.parts_wanted.emit(event.text())
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._chooses_parts(self.indexAt(event.position().toPoint())):
            self.parts_wanted.emit("")
        else:
            super().mouseDoubleClickEvent(event)

    def as_table(self) -> Table:
        table, totals = super().as_table(), columns.totals(self._document.shown, self.sheet.columns)
        keys = [self.sheet.columns[position].key for position in self.visible_columns()]
        if not totals or not any(key.startswith(columns.USE) for key in keys):
            return table
        last = [Figure(totals[key].value, totals[key].full) if key in totals else "" for key in keys[1:]]
        return replace(table, rows=[*table.rows, ["Total", *last]])

    def delete_rows(self) -> None:
        selection = self._document.selection
        self._document.attempt("Delete", lambda project: delete(project, selection.paths, ids=selection.undrawn))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if has_headings(text):
            self.table_pasted.emit(text)
        elif text.strip():
            self.paste_range(text)

    def with_more_rows(self, project: Project, how_many: int) -> tuple[Project, list[object]]:
        """New subsystems, in series."""
        if len(project.subsystems) + how_many > MAX_SUBSYSTEMS:
            raise InputError(f"The range would pass the limit of {MAX_SUBSYSTEMS:,} subsystems.")
        project, _ = edits.add_subsystems(project, Target((), "right"), how_many)
        return project, [each.id for each in project.subsystems[-how_many:]]


class TotalsRow(QWidget):
    """Under the table, so that it stays in view however long that is."""

    def __init__(self, table: SubsystemTable, document: Document) -> None:
        super().__init__()
        self._table, self._document = table, document
        self.texts: dict[str, str] = {}
        self.setAccessibleName("Totals")
        self.setFixedHeight(self.fontMetrics().height() + 6)
        table.horizontalScrollBar().valueChanged.connect(self._repaint)
        table.horizontalHeader().sectionResized.connect(self._repaint)
        document.shown_changed.connect(self._refresh)
        self._refresh()

    def _repaint(self) -> None:
        self.update()

    def _refresh(self) -> None:
        table = self._table
        visible = [table.sheet.columns[position] for position in table.visible_columns()]
        self.texts = {key: each.text for key, each in columns.totals(self._document.shown, visible).items()}
        spoken = (f"{each.heading} {self.texts[each.key]}" for each in visible[1:] if each.key in self.texts)
        self.setAccessibleDescription(", ".join(spoken))
        self.setVisible(any(each.key.startswith(columns.USE) for each in visible))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        table, face = self._table, self.font()
        face.setBold(True)
        with QPainter(self) as painter:
            painter.setFont(face)
            painter.setPen(QColor(colours().text))
            painter.drawText(self.rect().adjusted(4, 0, 0, 0), LEFT, "Total")
            for position in table.visible_columns()[1:]:
                right = table.columnViewportPosition(position) + table.columnWidth(position)
                if right - table.columnWidth(position) / 2 > table.columnWidth(0):
                    text = self.texts.get(table.sheet.columns[position].key, "")
                    painter.drawText(QRect(0, 0, right - 3, self.height()), RIGHT, text)
