"""Start-up: the application, its first window, and the offer to recover work."""

import gc
import signal
import sys

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication

from .controls import dialogs
from .controls.overrides import guard_overrides
from .controls.theme import application_image, apply_theme
from .error_net import ErrorNet
from .file_opening import Application, is_vacant
from .platform_check import check_screen
from .shell.recovery import orphans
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


def offer_recovery(window: MainWindow, *, is_free: bool) -> None:
    """The first project recovered takes the window if that `is_free`; others get their own."""
    for copy in orphans():
        project, origin, when = copy.read()
        name = origin.path.name if origin else (project.name or "Untitled")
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

    def open_and_recover() -> None:
        is_opened = False
        if source is not None:
            is_opened = window.files.open(source)
        gc.freeze()  # later collections then pass over all that start-up made
        offer_recovery(window, is_free=not is_opened)

    QTimer.singleShot(0, window, open_and_recover)  # once the window is there for dialogs to stand on
    return application.exec()
