import itertools
import random

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtTest import QTest

from rrap_desktop.gui.controls.widgets import tooltip
from rrap_desktop.gui.diagram.layout import lay_out
from tests.support.problems import blocks, grid, random_structure, stored


def test_drops_say_what_they_do_and_do_it(user):
    user.drop("subsystem", ())
    assert user.drop("subsystem", (), "right") == "In series after Subsystem 1"
    assert user.drop("subsystem", (1,), "below") == "In parallel with Subsystem 2"
    user.click((0,))
    user.drop("mirror", (1, 1), "left")
    assert user.structure == {"series": ["1", {"parallel": ["2", {"series": ["1", "3"]}]}]}
    assert user.document.history.count() == 4


def test_a_drop_on_a_wire_inserts(user):
    user.open("series")
    palette = user.workspace.block_palette
    user.drop_data(
        user.editor.viewport(), palette.mimeData([palette.item(0)]), (user.point((1,)) + user.point((2,))) / 2
    )
    assert user.structure == {"series": ["1", "2", "6", "3", "4", "5"]}


def test_blocks_and_groups_move_by_dragging(user):
    user.open("series")
    user.drag(user.point((0,)), user.point((3,), "above"))
    assert user.structure == {"series": ["2", "3", {"parallel": ["1", "4"]}, "5"]}
    user.press("Ctrl+G")
    user.drag(user.point((2, 0)), user.point((0,), "left"))
    assert user.structure == {"series": [{"parallel": ["1", "4"]}, "2", "3", "5"]}
    user.drag(user.point((1,)), user.point((3,), "right"), release=False)
    user.press("Esc")
    assert (user.editor.gesture, user.document.history.count()) == (None, 2)
    QTest.mouseRelease(user.editor.viewport(), Qt.MouseButton.LeftButton)
    assert user.document.history.count() == 2


def test_delete_and_undo_bring_back_diagram_table_and_result(user):
    user.open(blocks({"series": ["a", "b"]}, {"a": 0.1, "b": 0.2}))

    def seen():
        solids = sum(box.solid for box in user.editor.drawing.layout.boxes)
        return solids, user.table.model().rowCount(), user.workspace.result.reliability.text()

    user.click((1,))
    user.press("Del")
    assert seen() == (1, 1, "R 0.90000000")
    user.press("Ctrl+Z")
    assert seen() == (2, 2, "R 0.72000000")


def test_rubber_band_selection_is_shared_with_the_table(user):
    user.open("series")
    user.drag(user.point((1,)) - QPoint(0, 90), user.point((3,)))
    user.click((2,), Qt.KeyboardModifier.ControlModifier)
    assert user.document.selected_ids == ["2", "4"]
    assert [index.row() for index in user.table.selectionModel().selectedRows()] == [1, 3]
    user.type_cell(4, "w", "1")
    assert user.document.selection.paths == ((4,),)


def test_a_system_built_from_the_keyboard_alone(user):
    user.editor.setFocus()
    user.press("Ctrl+Right", "Ctrl+Right", "Ctrl+Down", "F2")
    user.type("Spare pump")
    user.press("Left", "Ctrl+D", "Alt+Left")
    assert user.structure == {"series": ["4", "1", {"parallel": ["2", "3"]}]}
    user.press("Shift+Right")
    user.choose("Wrap in: k of n")
    user.press("Ctrl+E")
    assert user.structure["series"][0] == {"collapsed": True, "k": 2, "of": ["4", "1"]}
    user.press("Ctrl+F")
    user.type("spare", then="Esc")
    user.press("Ctrl+X", "Ctrl+V", "Ctrl+Shift+V")
    assert user.structure["series"][1:] == ["2", "3", "3"]
    assert user.project.by_id["3"].name == "Spare pump"
    user.choose("To", [0, 0])
    assert user.structure["series"][-1] == "3"


def test_wiring_a_network_by_hand(user):
    user.open("bridge")
    before = user.workspace.result.reliability.text()
    user.choose("Select Enclosing Group")
    user.choose("Change Group to: Network")
    assert user.workspace.result.reliability.text() == before
    user.drag(user.point(((), "in"), "above"), user.point(((), "out"), "above"))
    assert "bypasses" in user.editor.drawing.flags[5,]
    assert user.drop("subsystem", (5,)) == "Put on this wire"
    user.choose("Two-Way Link")
    assert user.structure["network"][5] == {"from": "in", "to": "out", "block": "6", "two_way": True}
    assert not user.editor.drawing.flags
    user.choose("Two-Way Link")
    user.choose("Reverse Link")
    assert "lies on no path" in user.editor.drawing.flags[5,]
    user.choose("Select Enclosing Group")
    user.choose("Add Junction")
    user.choose("Rename")
    user.type("tee")
    user.choose("Add Wire", [0, 1])
    assert user.structure["network"][6] == {"from": "tee", "to": "out"}
    user.click(((), "tee"))
    user.press("Del")
    assert len(user.structure["network"]) == 6


def test_zoom_keeps_the_point_under_the_pointer(user):
    user.open("bridge")
    at = QPointF(user.point((0,)))
    before = user.editor.to_diagram(at)
    user.editor.zoom_by(2, at)
    assert user.editor.to_diagram(at) == pytest.approx(before)
    drawn_at = user.editor.mapToScene(at.toPoint())
    assert (drawn_at.x(), drawn_at.y()) == pytest.approx(before, abs=1.5)
    user.choose("Fit Diagram")
    assert user.editor.area is None


def test_names_stay_text_in_tooltips(user):
    user.open("bridge")
    user.type_cell(0, "name", "<b>x</b>")
    assert "&lt;b&gt;x&lt;/b&gt;" in user.cell(0, "name").data(Qt.ItemDataRole.ToolTipRole)
    assert tooltip(user.editor.explain(user.editor.to_diagram(QPointF(user.point((0,)))))).startswith("<qt>&lt;b&gt;")


def structures():
    yield from (stored(name).structure for name in ("series_50", "pumping_station", "version_1"))
    structure, ids = grid(4, 4)
    yield blocks(structure, dict.fromkeys(ids, 0.1)).structure
    for seed in range(150):
        ids = [str(i) for i in range(12)]
        yield blocks(random_structure(random.Random(seed), ids), dict.fromkeys(ids, 0.1)).structure


def test_wires_are_right_angled_and_nothing_runs_through_a_block():
    for structure in structures():
        layout = lay_out(structure)
        solids = [QRectF(*box.rect).adjusted(1, 1, -1, -1) for box in layout.boxes if box.solid]
        assert not any(a.intersects(b) for a, b in itertools.combinations(solids, 2))
        lines = [QRectF(*junction.rect) for junction in layout.junctions]
        for a, b in (pair for wire in layout.wires for pair in itertools.pairwise(wire.points)):
            assert min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-6
            lines.append(QRectF(QPointF(*a), QPointF(*b)).normalized().adjusted(-0.1, -0.1, 0.1, 0.1))
        assert not any(line.intersects(solid) for line in lines for solid in solids)
        assert all(QRectF(*layout.bounds).contains(each) for each in lines + solids)
