"""Autosave, and what a crashed window left behind.

Each window has its own copy and holds a lock on it. A copy whose lock can be taken is an orphan.
"""

import json
import logging
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths

from ...files.project_file import from_bytes, to_compact_text
from ...files.storage import write_atomically
from ...model.base import InputError
from ...model.project import Project


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


@dataclass(frozen=True)
class Origin:
    """The file that a project came from, and a digest of what it held then."""

    path: Path
    digest: str


class RecoveryCopy:
    def __init__(self, file: Path | None = None) -> None:
        self.file = file or data_folder() / "recovery" / f"{uuid.uuid4().hex}.rrap"
        self._origin_file = self.file.with_suffix(".json")
        self._written_note = ""
        self._lock = QLockFile(str(self.file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only when its process is gone

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Origin | None) -> None:
        """Raises InputError."""
        with suppress(OSError):  # the write below then says why
            self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        note = json.dumps([str(origin.path), origin.digest] if origin else None)
        if note != self._written_note:
            write_atomically(self._origin_file, note.encode())
            self._written_note = note
        write_atomically(self.file, to_compact_text(project).encode())

    def read(self) -> tuple[Project, Origin | None, datetime]:
        origin = None
        with suppress(OSError, ValueError, TypeError):
            path, digest = json.loads(self._origin_file.read_text())
            origin = Origin(Path(path), digest)
        return (
            from_bytes(self.file.read_bytes(), str(self.file)),
            origin,
            datetime.fromtimestamp(self.file.stat().st_mtime),
        )

    def discard(self) -> None:
        for file in (self.file, self._origin_file):
            with suppress(OSError):
                file.unlink()
        self._written_note = ""
        self.release()


def orphans() -> list[RecoveryCopy]:
    """The readable copies that no window holds, each now claimed."""
    found = []
    for copy in map(RecoveryCopy, sorted((data_folder() / "recovery").glob("*.rrap"))):
        if copy.claim():
            try:
                copy.read()
                found.append(copy)
            except (InputError, OSError) as error:
                logging.getLogger(__name__).warning("Recovery copy left alone: %s", error)
                copy.release()
    return found
