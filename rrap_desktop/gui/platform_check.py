"""Say clearly why no window can open on Linux. Qt itself would abort, and blame the wrong library."""

import ctypes
import os
import sys
from pathlib import Path

from PySide6.QtCore import QLibraryInfo

from ..model.base import InputError


def check_screen() -> None:
    """Raises InputError if there is no screen, and ImportError if Qt lacks a library to reach it."""
    if not _will_use_x11():
        return
    if not os.environ.get("DISPLAY"):
        raise InputError("there is no screen to open the window on. `rrap --help` lists the commands that need none.")
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
    except OSError as error:
        cause = error.__cause__ or error  # the frozen app wraps it in an error that does not name the library
        raise ImportError(str(cause)) from None


def _will_use_x11() -> bool:
    chosen_platform = os.environ.get("QT_QPA_PLATFORM", "xcb")
    return sys.platform == "linux" and chosen_platform == "xcb" and not os.environ.get("WAYLAND_DISPLAY")
