"""A real window on a private X server, driven by real mouse and key events."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

X_TOOLS = "Xvfb", "xdotool", "openbox"
needs_x = pytest.mark.skipif(
    sys.platform != "linux" or not (os.environ.get("CI") or all(map(shutil.which, X_TOOLS))),
    reason=f"needs Linux, with {', '.join(X_TOOLS)}",
)


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.02)
    return result


class Screen:
    def __init__(self, display, home):
        self.home, self.programs = home, []
        (home / "run").mkdir(mode=0o700)
        kept = {key: value for key, value in os.environ.items() if not key.startswith(("QT_", "XDG_", "WAYLAND"))}
        self.environment = kept | {"DISPLAY": display, "HOME": str(home), "XDG_RUNTIME_DIR": str(home / "run")}

    def do(self, *words):
        done = subprocess.run(
            ["xdotool", *map(str, words)], env=self.environment, capture_output=True, text=True, check=False
        )
        return done.stdout.strip()

    def window(self, title):
        return eventually(lambda: self.do("search", "--onlyvisible", "--name", title)).split()[0]

    def focus(self, title):
        self.do("windowfocus", "--sync", self.window(title), "sleep", 0.5)

    def launch(self, *command, cwd=None, streams=None, **environment):
        program = subprocess.Popen(command, env=self.environment | environment, cwd=cwd, **streams or {})
        self.programs.append(program)
        return program

    def start_window_manager(self):
        self.launch("openbox", "--sm-disable", streams={"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL})
        eventually(lambda: self.do("get_num_desktops"))

    def drag(self, start, end):
        self.do("mousemove", *start, "sleep", 0.2, "mousedown", 1)
        for share in (0.1, 0.4, 0.9, 1):
            self.do("sleep", 0.15, "mousemove", *(round(a + share * (b - a)) for a, b in zip(start, end, strict=True)))
        self.do("sleep", 0.3, "mouseup", 1, "sleep", 0.5)

    def name_file(self, dialog, path):
        """Answer a dialog that asks where to write."""
        self.focus(dialog)
        self.do("key", "ctrl+a", "type", "--delay", 1, str(path))
        self.do("key", "Return")
        eventually(path.exists)

    def save_as(self, path):
        self.do("key", "ctrl+shift+s")
        self.name_file("^Save As$", path)


@contextmanager
def virtual_screen(home):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        screen = Screen(f":{server.stdout.readline().strip()}", home)
        try:
            yield screen
        finally:
            for program in screen.programs:
                program.kill()
                program.wait()
            server.terminate()


def optimise_the_first_example(screen, path):
    """In a window that has just started: open the bridge, press Optimise, and save the result."""
    screen.focus("^Untitled")
    screen.do("key", "alt+f", "x", "b")
    screen.focus("Bridge system")
    screen.do("key", "F5")
    screen.window(r"Bridge system .*\*")
    screen.save_as(path)
