"""A table that behaves like a spreadsheet: ranges, sorting, and a first column that stays in view."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import cycle

from PySide6.QtCore import QEvent, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from ...files.summary import Cell, Figure, Table
from ...model.base import InputError
from ...model.project import Project
from ...model.quantities import DoubtfulError
from ..controls import dialogs
from . import clipboard
from .delegate import ENTER, CellDelegate
from .model import Index, Role, SheetModel, Typed

_WIDEST_NAME = 32  # digits


def _plain_rows(table: QTableView) -> None:
    table.setWordWrap(False)
    table.verticalHeader().hide()
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    table.horizontalHeader().setHighlightSections(False)


class _Names(QTableView):
    """The first column once more. It lies over the table while that is scrolled sideways."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        _plain_rows(self)
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAutoScroll(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)
        self.verticalScrollBar().valueChanged.connect(table.verticalScrollBar().setValue)
        self.doubleClicked.connect(self._edit_in_table)
        self.hide()

    def _edit_in_table(self, index: Index) -> None:
        self._table.horizontalScrollBar().setValue(0)
        self._table.edit(index)

    def follow(self) -> None:
        table = self._table
        self.setVisible(table.horizontalScrollBar().value() > 0)
        if not self.isHidden():
            self.setColumnWidth(0, table.columnWidth(0))
            self.horizontalHeader().setFixedHeight(table.horizontalHeader().height())
            height = table.horizontalHeader().height() + table.viewport().height()
            self.setGeometry(table.frameWidth(), table.frameWidth(), table.columnWidth(0), height)
            self.verticalScrollBar().setValue(table.verticalScrollBar().value())


class Spreadsheet(QTableView):
    def __init__(self, model: SheetModel, title: str) -> None:
        super().__init__()
        self.sheet, self._document = model, model.document
        self._all_columns = False
        self._sized: list[str] = []
        self.setModel(model)
        delegate = CellDelegate(self, model)
        self.setItemDelegate(delegate)
        delegate.entered.connect(self.step_down)
        self.setAccessibleName(title)
        _plain_rows(self)
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.names = _Names(self)
        self.horizontalScrollBar().valueChanged.connect(self.names.follow)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        header.sectionPressed.disconnect()  # a click on a heading sorts, and does not select the column
        model.modelReset.connect(self.arrange)
        self._document.changed.connect(self.arrange)

    # Columns

    def hidden_columns(self) -> Collection[str]:
        """The keys of those that say nothing about this project."""
        raise NotImplementedError

    def show_all_columns(self, wanted: bool) -> None:
        self._all_columns = wanted
        self.arrange()

    def visible_columns(self) -> list[int]:
        return [position for position in range(len(self.sheet.columns)) if not self.isColumnHidden(position)]

    def arrange(self) -> None:
        columns, metrics = self.sheet.columns, self.fontMetrics()
        digit = metrics.horizontalAdvance("0")
        if self._sized != [each.heading for each in columns]:
            self._sized = [each.heading for each in columns]
            for position, column in enumerate(columns):
                heading = min(metrics.horizontalAdvance(column.heading) + 14, _WIDEST_NAME * digit)
                self.setColumnWidth(position, max(digit * column.width, heading) + 10)
        hidden = () if self._all_columns else self.hidden_columns()
        for position, column in enumerate(columns):
            self.setColumnHidden(position, column.key in hidden and position != self.currentIndex().column())
        free = self.viewport().width() - sum(self.columnWidth(position) for position in range(1, len(columns)))
        self.setColumnWidth(0, max(digit * columns[0].width + 10, min(free, _WIDEST_NAME * digit)))
        self.names.follow()

    def _sort(self, position: int, order: Qt.SortOrder) -> None:
        self.sheet.sort_by(self.sheet.columns[position].key if position >= 0 else "", order)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.model():
            self.sheet.repaint_cells()
        super().changeEvent(event)

    def scrollTo(self, index: Index, hint: QAbstractItemView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        super().scrollTo(index, hint)
        covered = self.columnWidth(0) - self.columnViewportPosition(index.column())
        if index.column() > 0 and covered > 0 and not self.isColumnHidden(index.column()):
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    # Moving about

    def go_to(self, key: object, column_key: str) -> None:
        position = self.sheet.position(column_key)
        self.setColumnHidden(position, False)
        self.setCurrentIndex(self.sheet.index(self.sheet.keys.index(key), position))
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in ENTER and self.state() != QAbstractItemView.State.EditingState:
            self.step_down()

    def step_down(self) -> None:
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if below.isValid() and len(self.selectedIndexes()) == 1:
            self.setCurrentIndex(below)

    def selected_rows(self) -> list[int]:
        spans = (range(each.top(), each.bottom() + 1) for each in self.selectionModel().selection())  # type: ignore[attr-defined]
        return sorted({row for span in spans for row in span})

    def select_all(self) -> None:
        self.selectAll()

    # Ranges

    def cells(self, rows: Iterable[int], positions: Sequence[int]) -> list[list[Cell]]:
        def cell(row: int, position: int) -> Cell:
            content = self.sheet.content(self.sheet.keys[row], self.sheet.columns[position])
            return Figure(content.value, content.full) if isinstance(content.value, int | float) else content.full

        return [[cell(row, position) for position in positions] for row in rows]

    def as_table(self) -> Table:
        positions = self.visible_columns()
        headings = [self.sheet.columns[position].heading for position in positions]
        return Table(self.accessibleName(), headings, self.cells(range(len(self.sheet.keys)), positions))

    def copy(self) -> None:
        if chosen := self.selectedIndexes():
            clipboard.copy_cells(self.cells(self.selected_rows(), sorted({each.column() for each in chosen})))

    def cut(self) -> None:
        self.copy()

    def _entries(self, cells: Iterable[QModelIndex], text: str) -> list[Typed]:
        return [Typed(self.sheet.keys[each.row()], self.sheet.columns[each.column()], text) for each in cells]

    def _enter(self, title: str, prepare: Callable[[Project], tuple[Project, list[Typed]]]) -> None:
        """Make many entries as one edit, and ask before taking a doubtful one."""

        def change(project: Project) -> Project:
            grown, entries = prepare(project)
            mark = clipboard.mark_of(each.text for each in entries if not each.column.text)
            try:
                return self.sheet.typed(grown, entries, mark, insisting=False)
            except DoubtfulError as error:
                if dialogs.ask(self, f"{error}.", ("Enter It Anyway", "Cancel")) == "Cancel":
                    return project
                return self.sheet.typed(grown, entries, mark, insisting=True)

        self._document.attempt(title, change)

    def paste(self) -> None:
        raise NotImplementedError

    def delete_rows(self) -> None:
        raise NotImplementedError

    def delete(self) -> None:
        """Whole rows go, and a name stands for its row. Other cells are cleared."""
        chosen = self.selectedIndexes()
        if not chosen:
            return
        whole_rows = len(chosen) == len(self.selected_rows()) * len(self.visible_columns())
        if whole_rows or all(each.column() == 0 for each in chosen):
            self.delete_rows()
        else:
            self._enter("Clear cells", lambda project: (project, self._entries(chosen, "")))

    def fill_down(self) -> None:
        """Copy the top selected cell of each column into those below it. Names are left alone."""
        top_texts: dict[int, str] = {}
        entries = []
        for cell in sorted(self.selectedIndexes(), key=lambda index: index.row()):
            if cell.column() not in top_texts:
                top_texts[cell.column()] = cell.data(Role.EditRole)
            elif cell.column() > 0 and top_texts[cell.column()]:
                entries += self._entries([cell], top_texts[cell.column()])
        self._enter("Fill down", lambda project: (project, entries))

    def with_more_rows(self, project: Project, how_many: int) -> tuple[Project, list[object]]:
        """The project with new rows, and their keys."""
        raise NotImplementedError

    def paste_range(self, text: str) -> None:
        self._enter("Paste", lambda project: self._pasted(project, clipboard.pasted_cells(text)))

    def _pasted(self, project: Project, grid: list[list[str]]) -> tuple[Project, list[Typed]]:
        """One row of cells fills every selected row. Rows past the end are added."""
        chosen, keys = self.selectedIndexes(), self.sheet.keys
        top = min(self.selected_rows(), default=0)
        left = min((each.column() for each in chosen), default=0)
        columns = [self.sheet.columns[position] for position in self.visible_columns() if position >= left]
        width = max(map(len, grid))
        if width > len(columns):
            raise InputError(f"The range is {width} columns wide, but only {len(columns)} are left here.")
        if len(grid) == width == 1 and chosen:
            return project, self._entries(chosen, grid[0][0])
        if top + len(grid) > len(keys):
            project, added = self.with_more_rows(project, top + len(grid) - len(keys))
            keys = [*keys, *added]
        rows = self.selected_rows() if len(grid) == 1 and chosen else range(top, top + len(grid))
        entries = []
        for row, line in zip(rows, cycle(grid)):
            entries += [Typed(keys[row], column, text) for column, text in zip(columns, line, strict=False) if text]
        return project, entries
