"""The import preview: how each column was understood, open to correction."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...files.report.inputs import input_tables
from ...files.storage import read_bytes
from ...files.summary import Table
from ...files.tables.catalogue import import_catalogue
from ...files.tables.encoding import CODE_PAGES
from ...files.tables.headers import FIELDS, TEXT_FIELDS
from ...files.tables.importing import Imported, import_reading
from ...files.tables.reading import Choices, cell_text, read_table
from ...files.tables.records import NeedsChoiceError
from ...files.tables.sheets import is_workbook
from ...model.base import InputError
from ...model.project import Project
from ...model.units import exact
from ..controls import dialogs
from ..controls.dialogs import dialog_buttons
from ..controls.theme import colours, icon
from ..controls.widgets import LineEdit, Text, button, combo
from .results import ResultTable

_ROWS_SHOWN = 30
_ADVICE = {"sheet": "", "decimal": "Choose the decimal mark above.", "columns": "Set how the columns are read above."}
_CONTROL_ROWS = ("Read as", "Multiply by")


def ask_catalogue_import(parent: QWidget, project: Project, source: Path | str) -> Project | None:
    """The project with the parts of a file, or of pasted text, in its catalogue; None if the user gives up."""
    try:
        return import_catalogue(read_bytes(source) if isinstance(source, Path) else source, project).project
    except InputError as error:
        dialogs.ask(parent, f"Nothing was imported.\n\n{error}")
        return None


class ImportDialog(QDialog):
    """`imported` is the outcome of the present choices, or None while they leave a fault or a question."""

    def __init__(self, parent: QWidget, source: bytes | str, name: str, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a table")
        self._source, self._name, self._project = source, name, project
        self._choices = Choices()
        self._reading = read_table(source, self._choices)
        self.imported: Imported | None = None

        self.sheet = combo({each: each for each in self._reading.sheets})
        self.sheet.setCurrentText(self._reading.sheet.name)
        self.encoding = combo({None: "Automatic", "utf-8": "UTF-8", "utf-16": "UTF-16", **CODE_PAGES})
        self.decimal = combo({None: "Automatic", ".": "Point: 1,250.5", ",": "Comma: 1.250,5"})
        self.update_project = QCheckBox("&Update the open project, by id or name")
        self.update_project.setEnabled(bool(project.subsystems))
        options = QHBoxLayout()
        is_text = isinstance(source, bytes) and not is_workbook(source)
        for label, box, wanted in (
            ("&Sheet", self.sheet, len(self._reading.sheets) > 1),
            ("&Encoding", self.encoding, is_text),
            ("&Decimal mark", self.decimal, True),
        ):
            box.currentIndexChanged.connect(self._reread)
            if wanted:
                options.addWidget(caption := QLabel(label))
                options.addWidget(box)
                caption.setBuddy(box)
        options.addStretch()
        options.addWidget(self.update_project)
        self.update_project.toggled.connect(self._try)

        self.cells, self.result_table, self.verdict = QTableWidget(), ResultTable(), Text(bold=True)
        self.cells.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.confirm = button("Read It as Shown", self._confirm)
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setFixedHeight(3 * self.fontMetrics().height() + 14)
        self._buttons = dialog_buttons(self, "Import")
        question = QHBoxLayout()
        question.addWidget(self.verdict, 1)
        question.addWidget(self.confirm)
        layout = QVBoxLayout(self)
        layout.addLayout(options)
        layout.addWidget(self.cells, 3)
        layout.addLayout(question)
        layout.addWidget(self.result_table, 2)
        layout.addWidget(self.notes)
        layout.addWidget(self._buttons)
        self.resize(940, 620)
        self._show_columns()
        self._try()

    @property
    def into(self) -> Project | None:
        """An empty project is filled rather than replaced, so that its limits and settings stay."""
        return self._project if self.update_project.isChecked() or not self._project.subsystems else None

    def _reread(self) -> None:
        sheet = self.sheet.currentData() if self.sender() is self.sheet else self._choices.sheet
        columns = self._choices.columns if sheet == self._choices.sheet else {}
        self._choices = Choices(sheet, self.encoding.currentData(), self.decimal.currentData(), columns)
        self._try()
        self._show_columns()

    def _show_columns(self) -> None:
        reading, first = self._reading, len(_CONTROL_ROWS)
        rows = reading.data[:_ROWS_SHOWN]
        self.cells.clear()
        self.cells.setColumnCount(len(reading.columns))
        self.cells.setRowCount(first + len(rows))
        self.cells.setVerticalHeaderLabels([*_CONTROL_ROWS, *(str(position + 1) for position, _ in rows)])
        for index, column in enumerate(reading.columns):
            meaning, factor = combo({"ignore": "(not used)", **FIELDS}), LineEdit(exact(column.factor))
            meaning.setCurrentIndex(meaning.findData(column.field or "ignore"))
            meaning.setMaxVisibleItems(len(FIELDS) + 1)
            meaning.currentIndexChanged.connect(lambda _, at=index: self._correct(at))
            factor.textEdited.connect(lambda _, at=index: self._correct(at))
            self.cells.setCellWidget(0, index, meaning)
            self.cells.setCellWidget(1, index, factor)
            self.cells.setColumnWidth(index, 140)
            for row, (_, cells) in enumerate(rows, first):
                self.cells.setItem(row, index, QTableWidgetItem(cell_text(cells[index]) if index < len(cells) else ""))
        self._mark_columns()

    def _mark_columns(self) -> None:
        for index, column in enumerate(self._reading.columns[: self.cells.columnCount()]):
            heading = QTableWidgetItem(column.heading or f"Column {index + 1}")
            if column.field and column.doubt:
                heading.setIcon(icon("warning", colours().warning))
            self.cells.setHorizontalHeaderItem(index, heading)
            if factor := self.cells.cellWidget(1, index):
                factor.setEnabled(column.field not in (None, *TEXT_FIELDS))

    def _correct(self, index: int) -> None:
        meaning, factor = (
            self.cells.cellWidget(0, index).property("currentData"),
            self.cells.cellWidget(1, index).property("text"),
        )
        self._choices = replace(self._choices, columns={**self._choices.columns, str(index + 1): f"{meaning}*{factor}"})
        self._try()

    def _confirm(self) -> None:
        """Answer the open question with what the preview shows."""
        if self._reading.doubt:
            self._choices = replace(self._choices, sheet=self._reading.sheet.name)
            self._try()
        else:
            self._correct(next(i for i, each in enumerate(self._reading.columns) if each.field and each.doubt))

    def _try(self) -> None:
        self.imported = None
        try:
            self._reading = read_table(self._source, self._choices)
            self.imported = import_reading(self._reading, self.into, self._name)
        except NeedsChoiceError as error:
            self.verdict.say(f"{error} {_ADVICE[error.choice]}", "warning")
        except InputError as error:
            self.verdict.say(str(error), "bad")
        tables = input_tables(self.imported.project) if self.imported else []
        if self.imported:
            self.verdict.say("The open project will then hold:" if self.into else "A new project will hold:", "text")
            tables = [each for each in tables if (each.title == "Parts lists") == self._reading.lists_parts] or tables
        self.result_table.display(tables[0] if tables else Table("", (), ()))
        self.notes.setPlainText("\n".join(self.imported.notes if self.imported else self._reading.notes))
        self.notes.setVisible(bool(self.notes.toPlainText()))
        doubts = [each for each in self._reading.columns if each.field and each.doubt]
        self.confirm.setVisible(bool(self._reading.doubt or (doubts and not doubts[0].repeats)))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.imported is not None)
        self._mark_columns()
