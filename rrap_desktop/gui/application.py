"""Start-up: the application, its first window, recovery, and the net under unexpected errors."""

import gc
import logging
import signal
import sys
import traceback
from contextlib import closing, suppress
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication, QMessageBox

from .controls import dialogs
from .controls.overrides import guard_overrides
from .controls.theme import application_image, apply_theme
from .file_opening import Application, is_vacant
from .platform_check import check_screen
from .shell.recovery import data_folder, orphans
from .shell.window import MainWindow


def configure(application: QApplication) -> None:
    guard_overrides()
    application.setOrganizationName("rrap-desktop")
    application.setApplicationName("rrap-desktop")
    application.setDesktopFileName("rrap-desktop")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(QPixmap.fromImage(application_image(128))))
    _follow_theme()


def _follow_theme() -> None:
    apply_theme(str(QSettings().value("theme", "system")))


class ErrorNet:
    """As `sys.excepthook`: log the error, autosave, and say so without blocking the window."""

    def __init__(self) -> None:
        self.log_file = data_folder() / "errors.log"
        self.box: QMessageBox | None = None

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            self.log_file.parent.mkdir(parents=True, exist_ok=True)
            with closing(RotatingFileHandler(self.log_file, maxBytes=500_000, backupCount=1, encoding="utf-8")) as log:
                log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
                log.emit(logging.makeLogRecord({"msg": details}))
        if self.box is not None and self.box.isVisible():
            return
        for window in MainWindow.open_windows:
            with suppress(Exception):
                window.files.autosave()
        text = (
            f"Something unexpected went wrong: {kind.__name__}: {str(error)[:300]}\n\n"
            f"Your project is still open and can be saved. The details are in {self.log_file}"
        )
        self.box = dialogs.message_box(None, text, QMessageBox.Icon.Critical)
        self.box.setDetailedText(details)
        self.box.setModal(False)
        self.box.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.box.show()


def offer_recovery(window: MainWindow, *, is_free: bool) -> None:
    """The first project recovered takes the window if that `is_free`; others get their own."""
    for copy in orphans():
        project, origin, when = copy.read()
        name = origin.path.name if origin else project.name or "Untitled"
        question = f"“{name}” has unsaved changes from {when:%Y-%m-%d %H:%M}, when the program ended unexpectedly."
        answer = dialogs.ask(window, question, ("Recover", "Discard", "Later"))
        if answer == "Recover":
            if is_free and is_vacant(window):
                window.files.recover(copy)
            else:
                window.new_window().files.recover(copy)
        elif answer == "Discard":
            copy.discard()
        else:
            copy.release()


def run(source: str | None) -> int:
    check_screen()
    application = Application(sys.argv[:1])
    configure(application)
    application.styleHints().colorSchemeChanged.connect(_follow_theme)
    sys.excepthook = ErrorNet()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C; autosave has the work
    window = MainWindow()
    window.show()

    def begin() -> None:
        opened = source is not None and window.files.open(source)
        gc.freeze()  # later collections then pass over all that start-up made
        offer_recovery(window, is_free=not opened)

    QTimer.singleShot(0, window, begin)
    return application.exec()
