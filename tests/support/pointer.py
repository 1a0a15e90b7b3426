"""Use the real window with the real pointer and keyboard, waiting on its state and never on the clock."""

import json
import math
import select
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from tests.support.screen import virtual_screen

ROOT = Path(__file__).parents[2]
PATIENCE = 60  # seconds


CLIPBOARD_OWNER = """
import sys
from PySide6.QtGui import QGuiApplication
application = QGuiApplication([])
application.clipboard().setText(sys.argv[1])
print(flush=True)
application.exec()
"""


class Pointer:
    def __init__(self, screen, source):
        self.screen, self._stderr = screen, screen.home / "stderr.txt"
        with self._stderr.open("w") as stderr:
            streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": stderr}
            command = sys.executable, "-m", "tests.support.watched_window", str(source)
            self.program = screen.launch(*command, cwd=ROOT, streams=streams)
        self.until(lambda window: window.active)

    def look(self):
        """The window's state, as `watched_window.state_of` gives it. Fails on a crash, a hang or a traceback."""
        self.program.stdin.write(b"\n")
        self.program.stdin.flush()
        answered = select.select([self.program.stdout], [], [], PATIENCE)[0]
        answer = self.program.stdout.readline() if answered else b""
        logs = "".join(each.read_text() for each in self.screen.home.glob(".local/share/*/*/errors.log"))
        errors = logs + self._stderr.read_text()
        assert answer, f"The window has {'died' if answered else 'hung'}.\n{errors}"
        assert "Traceback" not in errors, errors
        return SimpleNamespace(**json.loads(answer))

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition(window := self.look()):
            assert time.monotonic() < deadline, f"It did not happen: {window.headline}, {window.problems}, {window}"
            time.sleep(0.005)
        return window

    def keys(self, *keys):
        self.screen.do("key", "--delay", 0, *keys)
        return self.look()

    def choose(self, *path):
        """Go through the menus by their letters, which follow an &, with the pointer out of their way."""
        self.move(self.look().outside[-1])
        for depth, title in enumerate(path):
            letter = title.partition("&")[2][0].lower()
            self.keys(letter if depth else f"alt+{letter}")
            opened = title.replace("&", "") if depth + 1 < len(path) else ""
            self.until(lambda window, opened=opened: window.menu == opened)

    def type(self, text, *keys):
        self.screen.do("type", "--delay", 0, "--", text)
        return self.keys(*keys) if keys else self.look()

    def fill(self, point, text):
        """Replace what a field holds."""
        self.click(point)
        self.keys("ctrl+a", "BackSpace")
        return self.type(text, "Return")

    def copy_elsewhere(self, text):
        """Put text on the clipboard from another program, as a spreadsheet would."""
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with self.screen.launch(sys.executable, "-c", CLIPBOARD_OWNER, text, streams=streams).stdout as ready:
            ready.readline()

    def at_rest(self):
        return self.until(lambda window: not window.busy)

    def move(self, point):
        self.screen.do("mousemove", *point)
        return self.look()

    def press(self, point):
        self.screen.do("mousemove", *point, "mousedown", 1)
        self.until(lambda window: window.button_down)

    def release(self):
        self.screen.do("mouseup", 1)
        return self.until(lambda window: not window.button_down and not window.dragging_from_palette)

    def click(self, point):
        self.press(point)
        return self.release()

    def carry(self, start, end):
        """A drag, up to the moment of letting go."""
        self.press(start)
        self.move((start[0] + 3, start[1]))
        self.move((start[0] + 16, start[1]))
        self.move((end[0] + 2, end[1]))
        return self.move(end)

    def drag(self, start, end):
        self.carry(start, end)
        return self.release()

    def drop(self, kind, point):
        """Drag from the palette to a point in the diagram."""
        self.carry(self.look().palette[kind], point)
        self.until(lambda window: window.gesture_at and math.dist(window.gesture_at, point) < 20)
        return self.release()


@contextmanager
def real_window(home, source=""):
    with virtual_screen(home) as screen:
        screen.start_window_manager()
        pointer = Pointer(screen, source)
        with pointer.program.stdin, pointer.program.stdout:
            yield pointer
