"""What to say when Qt cannot be loaded, and how to say it without Qt."""

import ctypes
import os
import shutil
import subprocess
import sys
from contextlib import suppress

from ..files.storage import bundled

_TITLE = "RRAP Desktop"


def qt_failure(error: ImportError) -> str:
    return f"Qt cannot be loaded: {str(error).rstrip('.')}. {_remedy(sys.platform)}"


def _remedy(system: str) -> str:
    if system == "linux":
        packages = bundled("resources", "debian-packages.txt").read_text(encoding="utf-8").split()
        return f"On Debian or Ubuntu, run: sudo apt-get install {' '.join(packages)}"
    if system == "win32":
        return "Install RRAP Desktop again. If that does not help, install Microsoft's Visual C++ Redistributable."
    return "Install RRAP Desktop again, and check that it was built for this version of the system."


def alert(text: str) -> None:
    """Show the system's own message box, if it has one."""
    if sys.platform == "win32":
        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, text, _TITLE, error_icon)
    elif command := _message_box_command(text):
        with suppress(OSError):
            subprocess.run(command, env=_system_environment(), check=False)


def _message_box_command(text: str) -> list[str] | None:
    if sys.platform == "darwin":
        script = f'on run argv\ndisplay alert "{_TITLE}" message (item 1 of argv)\nend run'
        return ["/usr/bin/osascript", "-e", script, text]
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return None
    commands = (
        ["zenity", "--error", "--no-markup", "--title", _TITLE, "--text", text],
        ["kdialog", "--title", _TITLE, "--error", text],
        ["xmessage", "-center", "-title", _TITLE, "-xrm", "*message.wrap: word", "-geometry", "600x200", text],
    )
    for command in commands:
        if shutil.which(command[0]):
            return command
    return None


def _system_environment() -> dict[str, str]:
    """The frozen app puts its own libraries first on the search path, and they may not suit the system's programs."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    return environment
