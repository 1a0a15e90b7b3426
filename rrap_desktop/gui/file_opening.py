"""Files that the desktop asks the running program to open. The Finder sends an event, where others give an argument."""

from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from .shell.window import MainWindow


class Application(QApplication):
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            path = Path(event.file())
            QTimer.singleShot(0, self, lambda: open_for_desktop(path))  # a dialog now would hold up the Finder
            return True
        return super().event(event)


def is_vacant(window: MainWindow) -> bool:
    """It holds no file and no work, so another project may take its place unasked."""
    return window.files.origin is None and not window.files.modified and not window.jobs.running()


def open_for_desktop(path: Path) -> None:
    """Show the window that has the file. If none has, open it where it displaces nothing."""
    if not path.is_file():  # macOS also passes on any word of the command line, such as example:bridge
        return
    window = _window_holding(path) or _open_in_spare_window(path)
    if window is not None:
        if window.isMinimized():
            window.showNormal()
        window.raise_()
        window.activateWindow()


def _window_holding(path: Path) -> MainWindow | None:
    for window in MainWindow.open_windows:
        if window.files.origin and window.files.origin.path.resolve() == path.resolve():
            return window
    return None


def _open_in_spare_window(path: Path) -> MainWindow | None:
    if QApplication.activeModalWidget() is None:  # an open dialog may be about to fill a vacant window
        for window in MainWindow.open_windows:
            if is_vacant(window):
                window.files.open(path)
                return window
    window = MainWindow()
    window.show()
    if window.files.open(path):
        return window
    window.close()
    return None
