"""Say clearly why no window can open on Linux. Qt itself would abort, and blame the wrong library."""

import ctypes
import os
import sys
from pathlib import Path

from PySide6.QtCore import QLibraryInfo

from ..files.storage import install_hint
from ..model.base import InputError


def check_screen() -> None:
    if (
        sys.platform != "linux"
        or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb"
        or os.environ.get("WAYLAND_DISPLAY")
    ):
        return
    if not os.environ.get("DISPLAY"):
        raise InputError("there is no screen to open the window on. `rrap --help` lists the commands that need none.")
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
    except OSError as error:
        raise InputError(f"the window needs a system library: {error}. {install_hint()}") from None
