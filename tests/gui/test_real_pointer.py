"""The real window under a window manager, used with the real pointer."""

import subprocess
import sys

import rrap_desktop as rrap
from tests.support.gestures import make_gestures
from tests.support.pointer import real_window
from tests.support.screen import needs_x


@needs_x
def test_random_gestures_break_nothing_and_can_all_be_undone(tmp_path):
    changes = make_gestures(tmp_path, seed=0, count=150)
    assert {"drag_from_palette", "move_block", "draw_wire", "delete", "edit_during_a_search"} <= set(changes)
    assert {"choose_parts", "make_twin", "edit_catalogue", "change_goal"} <= set(changes)


@needs_x
def test_a_network_drawn_by_real_drags_is_optimised_and_proven(tmp_path):
    def junction(name):
        return next(each["at"] for each in pointer.look().junctions if each["name"] == name)

    with real_window(tmp_path, "example:bridge") as pointer:
        pointer.screen.window("Bridge system")
        pointer.keys("ctrl+alt+n")
        window = pointer.until(lambda now: now.structure is None)
        window = pointer.drop("network", window.empty_places[0])
        pointer.drop("subsystem", window.wires[0])
        window = pointer.keys("ctrl+j")
        pointer.drop("subsystem", window.wires[0])
        for source in ("in", "J1"):
            window = pointer.drag(junction(source), junction("out"))
            pointer.drop("subsystem", window.wires[0])
        pointer.keys("F5")
        window = pointer.until(lambda now: now.headline == "✓ Proven optimal")
        pointer.screen.save_as(tmp_path / "drawn.rrap")

    drawn = rrap.load(tmp_path / "drawn.rrap")
    links = [(each.source, each.to, each.block) for each in drawn.structure.links]
    assert links == [("in", "J1", "1"), ("J1", "out", "2"), ("in", "out", "3"), ("J1", "out", "4")]
    as_groups = drawn.replace(structure={"parallel": ["3", {"series": ["1", {"parallel": ["2", "4"]}]}]})
    best = rrap.solve(as_groups.replace(design={}), seed=1).evaluation.unreliability
    assert abs(rrap.evaluate(drawn).unreliability / best - 1) < 2 * drawn.solver.gap


FAILING_OVERRIDE = """
from PySide6.QtWidgets import QApplication
from rrap_desktop.gui.application import configure
from rrap_desktop.gui.diagram.view import DiagramView

configure(application := QApplication([]))
view = DiagramView()
view._frame = lambda: min([])
try:
    view.grab()
except ValueError as error:
    print(error)
"""


def test_an_error_in_a_method_that_qt_calls_is_an_exception_and_no_crash():
    done = subprocess.run([sys.executable, "-c", FAILING_OVERRIDE], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "resizeEvent" in done.stdout + done.stderr
