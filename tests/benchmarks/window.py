"""How quickly a real window answers, on a private X server."""

import gc
import itertools
import os
import statistics
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

import rrap_desktop as rrap
from rrap_desktop.gui.application import configure
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.gui.tables.columns import COLUMNS, typed
from tests.benchmarks.measuring import heading, row, seconds, timed
from tests.support.problems import curve, grid, like_the_paper, nested, project_of, stored
from tests.support.screen import virtual_screen


def run_loop(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def drawn(work):
    """Seconds until the window has painted what `work` changed."""

    def and_paint():
        work()
        for _ in range(3):
            QApplication.processEvents()

    return timed(and_paint)[0]


def system_of(size):
    ids = [str(i) for i in range(1, size + 1)]
    return project_of(nested(ids), list(map(curve, ids)), design={key: {"n": 2, "failure_rate": 2e-4} for key in ids})


def edits(window, size):
    document = window.document
    document.open(system_of(size))
    document.select_subsystems(["3"])
    run_loop(300)
    values = [
        drawn(lambda n=n: document.attempt("", lambda p: typed(p, [("3", COLUMNS[3], str(n))]))) for n in range(8, 19)
    ]
    additions = [drawn(lambda: window.workspace.commands.add("subsystem", "below")) for _ in range(11)]
    row(
        f"Redraw at {size} subsystems: a typed value; a new block",
        "; ".join(seconds(statistics.median(each)) for each in (values, additions)),
    )


def long_run(window, title, project):
    window.document.open(project)
    run_loop(300)
    ticks, timer, repainter = [], QTimer(interval=5), QTimer(interval=50)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    repainter.timeout.connect(window.workspace.table.viewport().update)
    timer.start()
    repainter.start()
    window.optimise()
    run_loop(6000)
    assert window.jobs.running()
    stall, loop = max(b - a for a, b in itertools.pairwise(ticks)), QEventLoop()
    window.document.changed.connect(loop.quit)
    window.jobs.stop()
    row(f"{title}: longest stall; Stop", f"{seconds(stall)}; {seconds(timed(loop.exec)[0])}")


def main():
    with tempfile.TemporaryDirectory() as home, virtual_screen(Path(home)) as screen:
        before = dict(os.environ)
        os.environ.update(screen.environment)
        configure(application := QApplication([]))
        window = MainWindow()
        window.show()
        gc.freeze()
        heading("In the window", "Time")
        for size in (20, 200):
            edits(window, size)
        rrap.save(system_of(1000), path := Path(home, "large.rrap"))
        window.document.history.setClean()
        row("Open 1,000 subsystems", seconds(drawn(lambda: window.files.open(path))))
        endless = {"method": "paper-ga", "ga": {"generations": 1_000_000}}
        long_run(window, "Long GA run on the bridge", stored("bridge").replace(solver=endless))
        long_run(window, "Long GA run on series_50", stored("series_50").replace(solver=endless))
        long_run(window, "Long proof on a 4×4 grid", like_the_paper(*grid(4, 4)))
        window.document.history.setClean()
        window.close()
        application.shutdown()
        os.environ.clear()
        os.environ.update(before)
