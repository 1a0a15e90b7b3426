"""The net under unexpected errors: the work is kept, and the user is told."""

import logging
import traceback
from contextlib import closing, suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from .controls import dialogs
from .shell.recovery import data_folder
from .shell.window import MainWindow


class ErrorNet:
    """As `sys.excepthook`: log the error, autosave, and say so without blocking the window."""

    def __init__(self) -> None:
        self.log_file = data_folder() / "errors.log"
        self.box: QMessageBox | None = None

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            self._log(details)
        if self.box is not None and self.box.isVisible():  # an error in painting comes again and again
            return
        for window in MainWindow.open_windows:
            with suppress(Exception):
                window.files.autosave()
        self._show(f"{kind.__name__}: {str(error)[:300]}", details)

    def _log(self, details: str) -> None:
        self.log_file.parent.mkdir(parents=True, exist_ok=True)
        with closing(RotatingFileHandler(self.log_file, maxBytes=500_000, backupCount=1, encoding="utf-8")) as log:
            log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            log.emit(logging.makeLogRecord({"msg": details}))

    def _show(self, summary: str, details: str) -> None:
        text = (
            f"Something unexpected went wrong: {summary}\n\n"
            f"Your project is still open and can be saved. The details are in {self.log_file}"
        )
        self.box = dialogs.message_box(None, text, QMessageBox.Icon.Critical)
        self.box.setDetailedText(details)
        self.box.setModal(False)
        self.box.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.box.show()
