"""The catalogue: every part of the project in one table, which can be searched, pasted into, saved and loaded."""

from collections.abc import Collection, Iterable
from operator import attrgetter
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication

from ...files.project_file import load, save
from ...files.tables.choices import Choices
from ...files.tables.reading import has_headings, read_table
from ...model import catalogue_edits
from ...model.base import MAX_CATALOGUE, InputError, quoted
from ...model.catalogue_edits import PartKey
from ...model.parts import Part
from ...model.project import Project
from ..controls import dialogs
from ..controls.theme import colours
from ..state.document import Document
from . import part_columns
from .import_dialog import ask_catalogue_import
from .model import CellContent, SheetModel, TableColumn, Typed
from .sheet import Spreadsheet

_SAVED_KIND = {"RRAP catalogues and projects": "*.rrap"}
_LOADED_KINDS = {"Catalogues, projects and tables": "*.rrap *.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods", "All": "*"}
_EMPTY = "Copy a table of parts from a spreadsheet or a web page, with its headings, and paste it here."
_OPTIONAL_FIELDS = ("life", "repair_time", "maker", "part_number", "source")
_LINES_LOOKED_AT = 50
_NEW_PART = "New part"


def is_bare_list_of_parts(text: str) -> bool:
    """Whether a pasted table lists parts, and says neither where they go nor how many are needed."""
    first_lines = "\n".join(text.splitlines()[:_LINES_LOOKED_AT])
    try:
        reading = read_table(first_lines, Choices())
    except InputError:
        return False
    has_subsystems = reading.having("id", "name") and reading.having("part")
    has_options_across = any(column.group for column in reading.columns)
    return reading.lists_parts and not (has_subsystems or has_options_across or reading.having("quantity"))


class CatalogueModel(SheetModel):
    """Its keys are PartKeys: the shared parts, then those that a subsystem lists for itself."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.parts: dict[PartKey, Part] = {}
        self.unused_fields: set[str] = set()
        self._wanted = ""
        self._listed: object = None
        document.edited.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        project = self.document.project
        self.users = catalogue_edits.users_by_key(project)
        listed = project.catalogue, [(each.id, each.candidates) for each in project.subsystems if each.candidates]
        if listed != self._listed:
            self._listed, self.parts = listed, catalogue_edits.parts_by_key(project)
            self.unused_fields = {key for key in _OPTIONAL_FIELDS if not any(map(attrgetter(key), self.parts.values()))}
        self.search(self._wanted)

    def search(self, text: str) -> None:
        self._wanted, matching = text, None
        if text.strip():
            found = {id(part) for part in catalogue_edits.matching(self.parts.values(), text)}
            matching = {key for key, part in self.parts.items() if id(part) in found}
        columns = part_columns.columns_of(self.document.project, self.document.state.resources)
        self.present(list(self.parts), columns, matching)

    def content(self, key: PartKey, column: TableColumn) -> CellContent:
        if column.key != "users":
            return part_columns.content(column, self.document.project, self.parts[key])
        labels = ", ".join(each.label for each in self.users.get(key, ()))
        text = f"{labels} alone" if key.owner else labels
        return CellContent(text, text, text, editable=False, tone="muted")

    def options(self, key: PartKey, column: TableColumn) -> list[str]:
        return [part_columns.NO_LIFE, *part_columns.LIFE_TITLES] if column.key == "life" else []

    def typed(self, project: Project, typed: Iterable[Typed], mark: str | None, *, insisting: bool) -> Project:
        return part_columns.typed(project, typed, mark, insisting=insisting)


class CatalogueTable(Spreadsheet):
    def __init__(self, document: Document) -> None:
        self.catalogue = CatalogueModel(document)
        super().__init__(self.catalogue, "Catalogue")
        self.arrange()

    def hidden_columns(self) -> Collection[str]:
        hidden = set(self.catalogue.unused_fields)
        if "life" in hidden:
            hidden.update(part_columns.LIFE_KEYS)
        if self._document.project.measure == "availability":
            hidden.discard("repair_time")
        return hidden

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.sheet.keys:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                text = "No part matches." if self.catalogue.parts else _EMPTY
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)

    def with_more_rows(self, project: Project, how_many: int) -> tuple[Project, list[object]]:
        if len(project.catalogue) + how_many > MAX_CATALOGUE:
            raise InputError(f"The range would pass the limit of {MAX_CATALOGUE:,} parts.")
        names = [_NEW_PART] if how_many == 1 else [f"{_NEW_PART} {number + 1}" for number in range(how_many)]
        project = catalogue_edits.add_parts(project, names)
        return project, [PartKey(part.name) for part in project.catalogue[-how_many:]]

    def add_part(self) -> None:
        if self._document.attempt("Add part", lambda project: self.with_more_rows(project, 1)[0]):
            self.go_to(PartKey(self._document.project.catalogue[-1].name), "name")
            self.edit(self.currentIndex())

    def delete_rows(self) -> None:
        keys = [self.sheet.keys[row] for row in self.selected_rows()]
        if loss := catalogue_edits.loss_of_parts(self._document.project, keys):
            what = f"the part {quoted(keys[0].name)}" if len(keys) == 1 else f"this range of {len(keys):,} parts"
            if dialogs.ask(self, f"Delete {what}?\n\n{loss}", ("Delete", "Cancel")) != "Delete":
                return
        self._document.attempt("Delete parts", lambda project: catalogue_edits.delete_parts(project, keys))

    def paste(self) -> None:
        """A range goes into the selected cells. Anything else is a table of parts, which is read by its headings."""
        text = QApplication.clipboard().text()
        if not text.strip():
            self._document.refused.emit(f"The clipboard holds no text. {_EMPTY}")
        elif self.selectedIndexes() and not has_headings(text):
            self.paste_range(text)
        else:
            self.import_parts(text)

    def import_parts(self, source: Path | str) -> None:
        if project := ask_catalogue_import(self, self._document.project, source):
            self._document.edit("Add parts", project)

    def load(self) -> None:
        path = dialogs.ask_path(self, "Load Parts", _LOADED_KINDS)
        if path and path.suffix.lower() in (".rrap", ".json"):
            self._document.attempt("Load catalogue", lambda project: self._merged(project, load(path)))
        elif path:
            self.import_parts(path)

    def _merged(self, project: Project, other: Project) -> Project:
        overwritten = catalogue_edits.load_catalogue(project, other, overwrite=True)
        both = catalogue_edits.load_catalogue(project, other, overwrite=False)
        clashes = len(both.catalogue) - len(overwritten.catalogue)
        if overwritten == both:
            return both
        question = f"The file has other figures for {max(clashes, 1):,} of this project's parts."
        answer = dialogs.ask(self, question, ("Take the File's", "Keep Both", "Cancel"))
        if answer == "Cancel":
            return project
        return both if answer == "Keep Both" else overwritten

    def save(self) -> None:
        path = dialogs.ask_path(self, "Save the Catalogue", _SAVED_KIND, "Catalogue")
        if path is None:
            return
        try:
            if path.exists() and _holds_a_system(path):
                raise InputError(f"{path} is a project with a system of its own. Choose another name.")
            save(catalogue_edits.catalogue_alone(self._document.project), path)
        except InputError as error:
            dialogs.ask(self, f"The catalogue was not saved.\n\n{error}")


def _holds_a_system(path: Path) -> bool:
    try:
        return bool(load(path).subsystems)
    except InputError:
        return False
