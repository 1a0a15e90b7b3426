"""How quickly a real window answers, on a private X server."""

import gc
import itertools
import os
import random
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rrap_desktop as rrap
from rrap_desktop.gui.application import configure
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.model.project import empty_project
from tests.benchmarks.measuring import heading, row, seconds, timed
from tests.support.editing import edit_subsystems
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

    def type_weight(w):
        document.edit("", edit_subsystems(document.project, ["3"], w=w))
        window.update()  # the table and the diagram would wait a moment

    values = [drawn(partial(type_weight, w)) for w in range(8, 19)]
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
    stall, loop = longest_gap(ticks), QEventLoop()
    window.optimiser.progressed.connect(lambda: window.jobs.running() or loop.quit())
    window.jobs.stop()
    row(f"{title}: longest stall; Stop", f"{seconds(stall)}; {seconds(timed(loop.exec)[0])}")


def plant_of_parts(subsystems, parts):
    """Two trains side by side, each block with four candidates, kept at the lowest cost within a power limit."""
    rng, ids = random.Random(1), [str(number) for number in range(subsystems)]
    catalogue = []
    for number in range(parts):
        mtbf = round(rng.uniform(2e5, 2e6))
        price, power = round(mtbf**0.7 * rng.uniform(0.03, 0.08)), round(rng.uniform(0.1, 2), 2)
        name = f"{rng.choice(['Pump', 'Valve', 'Sensor', 'Drive'])} {number}"
        catalogue.append({"name": name, "failure_rate": 1 / mtbf, "cost": price, "use": {"power": power}})
    names = [part["name"] for part in catalogue]
    return empty_project().replace(
        mission_time=8760,
        resources=[{"id": "power", "unit": "kW"}],
        limits={"power": 2 * subsystems},
        objective={"kind": "min_cost", "reliability": 0.999},
        catalogue=catalogue,
        subsystems=[{"id": key, "parts": names[4 * i : 4 * i + 4], "strategy": "active"} for i, key in enumerate(ids)],
        structure={"parallel": [{"series": ids[: subsystems // 2]}, {"series": ids[subsystems // 2 :]}]},
    )


def longest_gap(times):
    return max(later - earlier for earlier, later in itertools.pairwise(times))


def stall_while_typing(window, entries):
    """The longest gap between turns of the event loop: by the clock, and in the window's own processor time.

    The entries are typed at ten keys a second. After each comes Enter and a pause, of a length that lets some
    searches end and cuts others short.
    """
    wall, processor, timer = [], [], QTimer(interval=1)

    def tick():
        wall.append(time.perf_counter())
        processor.append(time.thread_time())

    timer.timeout.connect(tick)
    timer.start()
    for text, pause in zip(entries, itertools.cycle([100, 300, 1500])):
        for key in text:
            run_loop(100)
            QTest.keyClick(window.focusWidget(), key)
        run_loop(100)
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_Return)
        run_loop(pause)
    return longest_gap(wall), longest_gap(processor)


def open_and_solve(window, project):
    window.document.open(project.replace(design={}, view=project.view.replace(keep_optimised=True)))
    while window.optimiser.busy:
        run_loop(100)
    run_loop(1500)


def typing(window, title, project, table, column, entries):
    open_and_solve(window, project)
    window.workspace.show_table(table)
    table.go_to(table.sheet.keys[0], column)
    run_loop(300)
    stall, working = stall_while_typing(window, entries)
    assert window.document.history.count() == len(entries)
    row(f"Longest stall while typing, Keep Optimised on: {title}", f"{seconds(stall)} ({seconds(working)} of work)")


def filtering(window, project):
    open_and_solve(window, project)
    workspace = window.workspace
    workspace.show_table(workspace.catalogue)
    workspace.catalogue.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    window.document.select_subsystems(["3"])
    run_loop(300)
    keys = [*"pump 12", *[Qt.Key.Key_Backspace] * 7]
    for title, field in (
        ("in the sorted catalogue", workspace.tables.search),
        ("for a block", workspace.inspector.rows.picker.field),
    ):
        field.setFocus()
        times = [drawn(lambda key=key, field=field: QTest.keyClick(field, key)) for key in keys]
        row(f"Slowest key while searching {len(project.catalogue):,} parts {title}", seconds(max(times)))
    workspace.catalogue.sortByColumn(-1, Qt.SortOrder.AscendingOrder)


def keep_optimised(window):
    catalogue, table = window.workspace.catalogue, window.workspace.table
    prices, weights = [str(100 + 37 * step) for step in range(12)], [f"{5.125 + step / 4}" for step in range(12)]
    typing(window, "50 subsystems of parts", plant_of_parts(50, 200), catalogue, "use:cost", prices)
    typing(window, "the same with 5,000 parts", plant_of_parts(50, 5000), catalogue, "use:cost", prices)
    typing(window, "50 cost curves", stored("series_50"), table, "w", weights)
    filtering(window, plant_of_parts(50, 5000))


def main():
    with tempfile.TemporaryDirectory() as home, virtual_screen(Path(home)) as screen:
        before = dict(os.environ)
        os.environ.update(screen.environment)
        screen.start_window_manager()
        configure(application := QApplication([]))
        window = MainWindow()
        window.show()
        gc.freeze()
        heading("In the window", "Time")
        keep_optimised(window)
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
