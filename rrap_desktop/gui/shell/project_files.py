"""New, Open, Save and Import for one window, so that no work is lost."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QWidget

from ...files.project_file import EXAMPLE_PREFIX, from_bytes, load, save, to_text
from ...files.storage import read_bytes, title_of
from ...model.base import InputError
from ...model.project import Project, empty_paper_project, empty_project
from ..controls import dialogs
from ..state.document import Document
from ..tables.import_dialog import ImportDialog
from .recovery import Origin, RecoveryCopy

PROJECT_KIND = {"RRAP projects": "*.rrap"}
TABLE_KINDS = {"Tables": "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods", "All files": "*"}
_AUTOSAVE_MS = 1000
_MOST_RECENT = 8


def recent_files() -> list[str]:
    stored = QSettings().value("recent") or []
    return [stored] if isinstance(stored, str) else list(stored)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class ProjectFiles(QObject):
    """`snapshot` gives the project with the view's state."""

    state_changed = Signal()
    saved = Signal()

    def __init__(
        self,
        window: QWidget,
        document: Document,
        *,
        snapshot: Callable[[], Project],
        finish_typing: Callable[[], None],
        finish_work: Callable[[], None],
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._snapshot = window, document, snapshot
        self._finish_typing, self._finish_work = finish_typing, finish_work
        self.origin: Origin | None = None
        self.recovery = RecoveryCopy()
        self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self._timer.timeout.connect(self.autosave)
        document.changed.connect(self._changed)
        document.history.cleanChanged.connect(self._changed)

    @property
    def modified(self) -> bool:
        return not self._document.history.isClean()

    @property
    def name(self) -> str:
        return title_of(self.origin.path) if self.origin else self._document.project.name or "Untitled"

    def _changed(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
        self.state_changed.emit()

    def autosave(self) -> None:
        try:
            if self.modified:
                self.recovery.write(self._snapshot(), self.origin)
            else:
                self.recovery.discard()
        except InputError as error:
            if not self._warned:
                self._document.refused.emit(f"Autosave is not working, so save often. {error}")
            self._warned = True

    def may_close(self) -> bool:
        self._finish_work()
        if not self.modified:
            return True
        answer = dialogs.ask(self._window, f"Save the changes to “{self.name}”?", ("Save", "Discard", "Cancel"))
        return self.save() if answer == "Save" else answer == "Discard"

    def close(self) -> None:
        self._document.history.blockSignals(True)
        self._timer.stop()
        self.recovery.discard()

    def _take(self, project: Project, origin: Origin | None = None, *, unsaved: bool = False) -> None:
        self.origin = origin
        self._document.open(project)
        if unsaved:
            self._document.history.resetClean()
        self.autosave()
        self.state_changed.emit()

    def _remember(self, path: Path) -> None:
        others = [each for each in recent_files() if each != str(path)]
        QSettings().setValue("recent", [str(path), *others][:_MOST_RECENT])

    def new(self) -> None:
        if self.may_close():
            self._take(empty_project())

    def new_with_curves(self) -> None:
        if self.may_close():
            self._take(empty_paper_project())

    def open(self, source: str | Path | None = None) -> bool:
        """A path or `example:NAME`; by default, ask. The open project stays if the new one cannot be read."""
        source = source or dialogs.ask_path(self._window, "Open", PROJECT_KIND | {"All files": "*"})
        if not source:
            return False
        try:
            project, origin = self._read(source)
            before = self.origin
            if not self.may_close():
                return False
            if self.origin is not before:  # just saved, perhaps over this very file
                project, origin = self._read(source)
        except InputError as error:
            dialogs.ask(self._window, f"The project was not opened.\n\n{error}")
            return False
        if origin:
            self._remember(origin.path)
        self._take(project, origin)
        return True

    def _read(self, source: str | Path) -> tuple[Project, Origin | None]:
        if isinstance(source, str) and source.startswith(EXAMPLE_PREFIX):
            return load(source), None
        path = Path(source).absolute()
        data = read_bytes(path)
        return from_bytes(data, str(path)), Origin(path, _digest(data))

    def recover(self, copy: RecoveryCopy) -> None:
        project, origin, _ = copy.read()
        self.recovery.discard()
        self.recovery = copy
        self._take(project, origin, unsaved=True)

    def save(self) -> bool:
        return self._save_to(self.origin.path) if self.origin else self.save_as()

    def save_as(self) -> bool:
        self._finish_typing()
        path = dialogs.ask_path(self._window, "Save As", PROJECT_KIND, self.name)
        return path is not None and self._save_to(path)

    def _changed_on_disk(self, path: Path) -> bool:
        if self.origin is None or path != self.origin.path or not path.exists():
            return False
        try:
            return _digest(read_bytes(path)) != self.origin.digest
        except InputError:
            return True

    def _save_to(self, path: Path) -> bool:
        self._finish_typing()
        if self._changed_on_disk(path):
            question = f"{path} has been changed by something else since it was opened."
            answer = dialogs.ask(self._window, question, ("Save As…", "Overwrite", "Cancel"))
            if answer != "Overwrite":
                return answer != "Cancel" and self.save_as()
        project = self._snapshot()
        try:
            save(project, path)
        except InputError as error:
            message = f"The project was not saved, and is still open.\n\n{error}"
            return dialogs.ask(self._window, message, ("Save As…", "Cancel")) != "Cancel" and self.save_as()
        self.origin = Origin(path, _digest(to_text(project).encode()))
        self._document.history.setClean()
        self._remember(path)
        self.autosave()
        self.state_changed.emit()
        self.saved.emit()
        return True

    def import_table(self, source: Path | str | None = None) -> None:
        """From a file, or from pasted text; by default, ask for a file."""
        self._finish_typing()
        source = source or dialogs.ask_path(self._window, "Import a Table", TABLE_KINDS)
        if source is None:
            return
        try:
            content, name = (read_bytes(source), title_of(source)) if isinstance(source, Path) else (source, "")
        except InputError as error:
            dialogs.ask(self._window, f"Nothing was imported.\n\n{error}")
            return
        dialog = ImportDialog(self._window, content, name, self._document.project)
        if not dialogs.accepted(dialog) or dialog.imported is None:
            return
        project = dialog.imported.project
        if dialog.into is None:
            if not self.may_close():
                return
            # The new project must not be saved over the old one's file, yet Undo brings the old one back.
            self._take(self._document.project)
        self._document.edit("Import", project)

    def open_dropped(self, path: Path) -> None:
        if path.suffix.lower() in (".rrap", ".json"):
            self.open(path)
        else:
            self.import_table(path)
