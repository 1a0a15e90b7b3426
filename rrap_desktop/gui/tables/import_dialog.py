"""The import preview: how a table was understood, its questions, and the values as they will be used."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ...analysis.study import Update, finish
from ...files.storage import read_bytes
from ...files.tables.catalogue import tally
from ...files.tables.cells.encoding import CODE_PAGES
from ...files.tables.cells.workbooks import is_workbook
from ...files.tables.choices import KINDS, Answer, Choices, NeedsChoiceError
from ...files.tables.importing import Imported
from ...files.tables.preview import Preview, preview_steps, values_as_used
from ...model.base import InputError
from ...model.project import Project
from ..controls import dialogs
from ..controls.dialogs import dialog_buttons
from ..controls.flow import FlowLayout
from ..controls.widgets import Text, button, combo, side_by_side
from ..state.worker import Jobs
from .import_cells import ImportCells
from .results import ResultTable

_READ_AT_ONCE = 20_000  # characters of pasted text
_MOST_LINES_OF_NOTES = 6
_USUAL_SIZE = QSize(1000, 660)
_PROMPTS = {
    "VALUE": "The value, with its unit if it differs from the column's:",
    "NAME": "The name:",
    "FACTOR": "The number to multiply by:",
    "PERIOD": "The period, such as 5 years:",
    "ROW": "The number of the row:",
}
"""What to ask for each blank that an answer can have."""


def ask_catalogue_import(parent: QWidget, project: Project, source: Path | str) -> Project | None:
    """The project with the parts of a file, or of pasted text, in its catalogue; None if the user gives up.

    A short pasted table goes in at once if nothing had to be asked, assumed or left out.
    """
    if isinstance(source, str) and len(source) <= _READ_AT_ONCE:
        imported = finish(preview_steps(source, Choices(kind="catalogue"), project)).imported
        if imported and imported.notes == (tally(added=len(imported.given), updated=0),):
            return imported.project
    try:
        content = read_bytes(source) if isinstance(source, Path) else source
    except InputError as error:
        dialogs.ask(parent, f"Nothing was imported.\n\n{error}")
        return None
    dialog = ImportDialog(parent, content, "", project, for_catalogue=True)
    return dialog.imported.project if dialogs.accepted(dialog) and dialog.imported else None


class ImportDialog(QDialog):
    """Each change of the choices reads the table again, in a thread."""

    def __init__(
        self, parent: QWidget, source: bytes | str, name: str, project: Project, *, for_catalogue: bool = False
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add Parts to the Catalogue" if for_catalogue else "Import a Table")
        self._source, self._name, self._project = source, name, project
        self._unanswered = self._choices = Choices(kind="catalogue" if for_catalogue else None)
        self._preview: Preview | None = None
        self._jobs = Jobs(self)

        self.sheet = combo({})
        self.encoding = combo({None: "Automatic", "utf-8": "UTF-8", "utf-16": "UTF-16", **CODE_PAGES})
        self.decimal = combo({None: "Automatic", ".": "Point: 1,250.5", ",": "Comma: 1.250,5"})
        self.kind = combo({None: "Automatic", **KINDS})
        self._options = {"sheet": self.sheet, "encoding": self.encoding, "decimal": self.decimal, "kind": self.kind}
        self._sheet_option = _captioned("&Sheet", self.sheet)
        self.update_project = QCheckBox("&Update the open project")
        self.update_project.setToolTip("Its subsystems are found by id or name, and its diagram stays as it is.")
        self.cells, self.values = ImportCells(), ResultTable()
        self.verdict, self.progress = Text(bold=True), QProgressBar(textVisible=False)
        self.answers: list[QPushButton] = []
        self._answer_row = FlowLayout()
        self.notes = QPlainTextEdit(readOnly=True)
        self.forget = button("&Forget My Answers", lambda: self._read(self._unanswered))
        self._buttons = dialog_buttons(self, "Add" if for_catalogue else "Import")
        self._lay_out(for_catalogue=for_catalogue)
        for each in (self.notes, self.values, self.forget):
            each.hide()

        for keyword, box in self._options.items():
            box.currentIndexChanged.connect(partial(self._take_option, keyword))
        self.update_project.toggled.connect(lambda: self._read(self._choices))
        self.cells.answered.connect(self.answer)
        self._read(self._choices)

    def _lay_out(self, *, for_catalogue: bool) -> None:
        options = QHBoxLayout()
        options.setSpacing(14)
        if not for_catalogue:
            options.addWidget(_captioned("The &table holds", self.kind))
        options.addWidget(self._sheet_option)
        self._sheet_option.hide()
        if isinstance(self._source, bytes) and not is_workbook(self._source):
            options.addWidget(_captioned("&Encoding", self.encoding))
        options.addWidget(_captioned("&Decimal mark", self.decimal))
        options.addStretch()
        self.notes.setAccessibleName("What was assumed or left out")
        self.notes.setTabChangesFocus(True)
        self.progress.setFixedWidth(220)
        verdict, foot = QHBoxLayout(), QHBoxLayout()
        verdict.addWidget(self.verdict, 1)
        verdict.addWidget(self.progress)
        if self._project.subsystems and not for_catalogue:
            foot.addWidget(self.update_project)
        foot.addWidget(self.forget)
        foot.addWidget(self._buttons, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(options)
        layout.addWidget(self.cells, 3)
        layout.addLayout(verdict)
        layout.addLayout(self._answer_row)
        layout.addWidget(self.values, 2)
        layout.addWidget(self.notes)
        layout.addLayout(foot)
        self.resize(self.screen().availableSize().boundedTo(_USUAL_SIZE))

    @property
    def reading(self) -> bool:
        return self._jobs.running()

    @property
    def imported(self) -> Imported | None:
        """The outcome of the present choices; None while they leave a fault or a question."""
        return self._preview.imported if self._preview and not self.reading else None

    @property
    def into(self) -> Project | None:
        """An empty project is filled rather than replaced, so that its limits and settings stay."""
        is_updated = self.update_project.isChecked() or self._choices.kind == "catalogue"
        return self._project if is_updated or not self._project.subsystems else None

    def answer(self, answer: Answer) -> None:
        if answer.blank:
            typed = dialogs.ask_text(self, _PROMPTS[answer.blank], "")
            if typed is None or (answer.keyword == "header" and not typed.isdecimal()):
                return
            answer = answer._replace(value=answer.value.replace(answer.blank, typed))
        if (choices := self._kept_after(answer.keyword).answered(answer)) != self._choices:
            self._read(choices)

    def _take_option(self, keyword: str, _position: int) -> None:
        self._read(replace(self._kept_after(keyword), **{keyword: self._options[keyword].currentData()}))

    def _kept_after(self, keyword: str) -> Choices:
        """What was said of one sheet's rows and columns does not hold for another's."""
        return replace(self._unanswered, kind=self._choices.kind) if keyword == "sheet" else self._choices

    def _read(self, choices: Choices) -> None:
        self._choices = choices
        steps = preview_steps(self._source, choices, self.into, self._name, self._preview)
        self._jobs.start(self, steps, self._show_progress, self._take_preview)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)
        for each in self.answers:
            each.setEnabled(False)
        if self._preview is None:
            self._show_progress(Update(0.0, "Reading the file"))

    def _show_progress(self, step: Update[Preview]) -> None:
        if step.result is None:
            self.verdict.say(f"{step.text}…", "text")
            self.progress.setValue(round(100 * step.fraction))
            self.progress.show()

    def _take_preview(self, last: Update[Preview] | None) -> None:
        preview = last.result if last else None
        preview = preview or Preview(self._choices, fault=InputError("could not be read"))
        if preview.reading is None and self._preview and self._preview.reading:
            self._choices = self._preview.choices  # such as a unit that is not known: say so, and keep the rest
            self._show(self._preview)
            self.verdict.say(f"{_as_sentence(str(preview.fault))} Nothing was changed.", "bad")
            return
        self._preview = preview
        if preview.imported and preview.imported.kind == "catalogue" and self.into is None:
            self._read(replace(self._choices, kind="catalogue"))  # so that the parts go to the open project
        else:
            self._show(preview)

    def _show(self, preview: Preview) -> None:
        self.progress.hide()
        self._show_options(preview)
        self.cells.display(preview)
        self._show_answers(preview.fault.answers if isinstance(preview.fault, NeedsChoiceError) else ())
        self._show_notes(preview.notes)
        self.values.setVisible(preview.imported is not None)
        accept = self._buttons.button(QDialogButtonBox.StandardButton.Ok)
        accept.setEnabled(preview.imported is not None)
        accept.setDefault(True)
        if preview.imported:
            self.values.display(values_as_used(preview.imported))
            self.verdict.say(self._outcome_in_words(preview.imported), "text")
        elif preview.fault:
            self.verdict.say(_as_sentence(str(preview.fault)), "warning" if self.answers else "bad")

    def _show_options(self, preview: Preview) -> None:
        for keyword, box in self._options.items():
            with QSignalBlocker(box):
                value = getattr(self._choices, keyword)
                if box is self.sheet:
                    for name in preview.book.names if preview.book and not box.count() else ():
                        box.addItem(name, name)
                    value = preview.reading.sheet.name if preview.reading else value
                box.setCurrentIndex(max(box.findData(value), 0))
        self._sheet_option.setVisible(self.sheet.count() > 1)
        self.update_project.setEnabled(self._choices.kind != "catalogue")
        self.forget.setVisible(self._choices != self._unanswered)

    def _show_notes(self, notes: tuple[str, ...]) -> None:
        self.notes.setPlainText("\n".join(notes))
        self.notes.setFixedHeight(min(len(notes) + 1, _MOST_LINES_OF_NOTES) * (self.fontMetrics().height() + 1))
        self.notes.setVisible(bool(notes))

    def _show_answers(self, answers: tuple[Answer, ...]) -> None:
        for old in self.answers:
            self._answer_row.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.answers = []
        for answer in (each for each in answers if each.blank in ("", *_PROMPTS)):  # the rest have controls above
            label = self.fontMetrics().elidedText(answer.label, Qt.TextElideMode.ElideMiddle, 340).replace("&", "&&")
            self.answers.append(button(label + ("…" if answer.blank else ""), partial(self.answer, answer)))
            self._answer_row.addWidget(self.answers[-1])

    def _outcome_in_words(self, imported: Imported) -> str:
        count = len(imported.given)
        plural = "" if count == 1 else "s"
        if imported.kind == "catalogue":
            return f"{count:,} part{plural} for the catalogue, with these values:"
        what = {"curves": "cost curves", "alternatives": "parts to choose from"}.get(imported.kind, "all units needed")
        return f"{count:,} subsystem{plural} for {'the open' if self.into else 'a new'} project, with {what}:"

    def done(self, result: int) -> None:
        self.cells.blockSignals(True)  # a unit's box answers as it loses the focus
        self._jobs.abandon(self)
        self._jobs.finish()
        super().done(result)


def _captioned(label: str, box: QComboBox) -> QWidget:
    caption = QLabel(label)
    caption.setBuddy(box)
    return side_by_side(caption, box)


def _as_sentence(message: str) -> str:
    """A message about the whole table starts with its verb, since on the command line it follows the file's name."""
    if message.startswith(("has ", "holds ", "is ", "lists ", "names ", "spans ", "cannot be ", "could not ")):
        message = f"The table {message}"
    return message[:1].upper() + message[1:] + ("" if message.endswith((".", "?")) else ".")
