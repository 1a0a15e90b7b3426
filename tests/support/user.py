"""Drives a window with the events that a mouse and a keyboard send."""

from PySide6.QtCore import QItemSelectionModel, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rrap_desktop.gui.diagram.palette import ITEMS
from rrap_desktop.gui.diagram.picking import spots

LEFT_BUTTON, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
OFFSETS = {"fill": (0, 0), "left": (-0.4, 0), "right": (0.4, 0), "above": (0, -0.4), "below": (0, 0.4)}


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot, self.document = window, qtbot, window.document
        self.workspace, self.editor, self.table = window.workspace, window.workspace.editor, window.workspace.table
        self.catalogue = window.workspace.catalogue
        self.answers, self.asked = [], []

    @property
    def project(self):
        return self.document.project

    @property
    def structure(self):
        return self.project.model_dump(mode="json", by_alias=True, exclude_defaults=True)["structure"]

    def answer(self, _parent, text, *_):
        self.asked.append(text)
        answer = self.answers.pop(0)
        return answer() if callable(answer) else answer

    def open(self, project, *answers):
        self.answers += answers
        if isinstance(project, str):
            self.window.files.open(f"example:{project}")
        else:
            self.document.open(project)

    def choose(self, name, *answers):
        """Choose a menu entry, and answer what it asks."""
        self.answers += answers
        action = self.window.menus.actions[name]
        assert action.isEnabled()
        action.trigger()

    def wait(self):
        self.qtbot.waitUntil(lambda: not (self.window.jobs.running() or self.window.optimiser.busy), timeout=120_000)

    def optimise(self):
        self.choose("Optimise")
        self.wait()

    def press(self, *keys):
        for each in keys:
            QTest.keySequence(self.window.focusWidget(), QKeySequence(each))
            QApplication.processEvents()

    def type(self, text, then="Return"):
        self.press("Ctrl+A")
        QTest.keyClicks(self.window.focusWidget(), text)
        if then:
            self.press(then)

    def fill(self, field, text):
        QApplication.processEvents()  # it may only just have been added
        field.setFocus()
        self.type(text)

    def cell(self, row, key, table=None):
        sheet = (table or self.table).sheet
        return sheet.index(row, sheet.position(key))

    def select_cell(self, row, key, table=None):
        table = table or self.table
        self.workspace.show_table(table)
        table.selectionModel().setCurrentIndex(
            self.cell(row, key, table), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def type_cell(self, row, key, text, then="Return", table=None):
        self.select_cell(row, key, table)
        self.press("F2")
        self.type(text, then)

    def point(self, spot, side="fill"):
        rect, (dx, dy) = spots(self.editor.drawing.layout)[spot], OFFSETS[side]
        return self.editor.to_view((rect.centre[0] + dx * rect.width, rect.centre[1] + dy * rect.height)).toPoint()

    def click(self, spot, keys=NO_KEYS):
        QTest.mouseClick(self.editor.viewport(), LEFT_BUTTON, keys, self.point(spot))

    def drag(self, start, end, release=True):
        QTest.mousePress(self.editor.viewport(), LEFT_BUTTON, NO_KEYS, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.editor.viewport(), point)
        if release:
            QTest.mouseRelease(self.editor.viewport(), LEFT_BUTTON, NO_KEYS, end)

    def drop_data(self, widget, data, at):
        """Gives what the diagram said would happen."""
        details = Qt.DropAction.CopyAction, data, LEFT_BUTTON, NO_KEYS
        for event in (QDragEnterEvent(QPointF(at), *details), QDragMoveEvent(QPointF(at), *details)):
            QApplication.sendEvent(widget, event)
            assert event.isAccepted()
        caption = self.editor.gesture and self.editor.gesture.caption
        self.editor.grab()
        QApplication.sendEvent(widget, QDropEvent(QPointF(at), *details))
        return caption

    def drop(self, kind, spot, side="fill"):
        palette = self.workspace.block_palette
        data = palette.mimeData([palette.item(list(ITEMS).index(kind))])
        return self.drop_data(self.editor.viewport(), data, self.point(spot, side))
