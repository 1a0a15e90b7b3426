"""The size and start-up of the app in dist/."""

import statistics
import subprocess
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import heading, median_seconds, row, seconds, timed
from tests.support.screen import virtual_screen

APP = Path(__file__).parents[2] / "dist" / "rrap-desktop"


def start(screen):
    program = screen.launch(APP / "rrap-desktop")
    taken = timed(lambda: screen.window(" RRAP Desktop$"))[0]
    program.kill()
    program.wait()
    screen.do("sleep", 0.5)
    return taken


def main():
    if not APP.exists():
        print("\nThe frozen app is not measured: build it first.")
        return
    heading("The frozen app", "Measured")
    size = sum(path.lstat().st_size for path in APP.rglob("*"))
    row("Size, unpacked", f"{size / 1e6:.0f} MB")
    with tempfile.TemporaryDirectory() as home, virtual_screen(Path(home)) as screen:
        row("Window shown, warm start", seconds(statistics.median([start(screen) for _ in range(6)][1:])))
    evaluate = [APP / "rrap", "evaluate", "example:bridge"]
    row("`rrap evaluate`", seconds(median_seconds(lambda: subprocess.check_output(evaluate))))
