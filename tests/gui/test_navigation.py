"""Large diagrams, long names, small screens and screen readers."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAccessible, QKeySequence, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.editing import edit_subsystems
from tests.support.plant import plant
from tests.support.problems import curve, project_of
from tests.support.user import LEFT_BUTTON, NO_KEYS


@pytest.fixture
def editor(user):
    ids = [str(number) for number in range(100)]
    user.open(project_of({"series": ids}, list(map(curve, ids))))
    return user.editor


def turn_wheel(editor, pixels, angle, phase):
    at = QPointF(editor.rect().center())
    event = QWheelEvent(at, at, pixels, angle, Qt.MouseButton.NoButton, NO_KEYS, phase, False)
    QApplication.sendEvent(editor.viewport(), event)


def test_two_fingers_pan_while_a_pinch_and_a_wheel_zoom(editor):
    zoom, origin = editor.zoom, editor.to_view((0, 0))
    turn_wheel(editor, QPoint(7, -30), QPoint(14, -60), Qt.ScrollPhase.ScrollUpdate)
    assert editor.zoom == zoom
    assert (editor.to_view((0, 0)) - origin).toPoint() == QPoint(7, -30)
    at, pinch = QPointF(50, 50), Qt.NativeGestureType.ZoomNativeGesture
    device = QPointingDevice.primaryPointingDevice()
    QApplication.sendEvent(editor.viewport(), QNativeGestureEvent(pinch, device, 2, at, at, at, 0.5, QPointF()))
    assert editor.zoom == pytest.approx(1.5 * zoom)
    turn_wheel(editor, QPoint(), QPoint(0, 120), Qt.ScrollPhase.NoScrollPhase)
    assert editor.zoom > 1.6 * zoom


def test_the_overview_and_the_scrollbars_lead_to_any_block(user, editor):
    navigator = editor.navigator
    assert not navigator.overview.isVisible()
    editor.zoom_by(1 / editor.zoom)
    QTest.mouseClick(navigator.overview, LEFT_BUTTON, NO_KEYS, QPoint(5, 5))
    assert editor.rect().contains(user.point((0,)))
    navigator.down.setValue(navigator.down.maximum())
    assert 0 < user.point((99,)).y() < editor.height()


def test_a_screen_reader_finds_each_block(user):
    QAccessible.setActive(True)
    try:
        user.open(plant())
        viewport = QAccessible.queryAccessibleInterface(user.editor.viewport())
        user.qtbot.waitUntil(lambda: viewport.childCount() > 4)
        children = [viewport.child(index) for index in range(viewport.childCount())]
        spoken = {each.text(QAccessible.Text.Name): each.text(QAccessible.Text.Description) for each in children}
    finally:
        QAccessible.setActive(False)
    assert "twin of Pump. 2 × PX-200: 2 running" in spoken["Pump B"]
    assert {"Pump", "Valve", "Valve B"} < spoken.keys()


def test_a_long_name_is_exported_whole(user, tmp_path):
    name = "Primary loop circulation pump with magnetic coupling"
    user.open(edit_subsystems(plant(), ["1"], name=name))
    user.choose("Diagram as SVG or PNG", tmp_path / "d.svg")
    picture = (tmp_path / "d.svg").read_text(encoding="utf-8")
    assert "…" not in picture and all(word in picture for word in name.split())


@pytest.mark.parametrize("example", ["bridge", "data_centre", "spacecraft"])
def test_the_window_fits_a_screen_of_1024_by_600(user, example):
    user.open(example)
    user.workspace.show_table(user.catalogue)
    user.window.resize(1024, 570)
    for _ in range(5):
        QApplication.processEvents()
    assert user.window.size().toTuple() == (1024, 570)


def test_no_key_is_taken_twice_or_from_macos(user):
    keys = [key.toString() for action in user.window.menus.actions.values() for key in action.shortcuts()]
    keys = [key for key in keys if key]
    assert len(keys) == len(set(keys))
    assert not {QKeySequence(each).toString() for each in ("Ctrl+M", "Ctrl+H")} & set(keys)
