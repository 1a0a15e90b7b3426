"""The real program, which also says what it shows: one line of JSON for each line that it reads.

It only looks. Everything that happens to it comes from the X server.
"""

import faulthandler
import hashlib
import json
import os
import sys

from PySide6.QtCore import QPoint, QSocketNotifier, Qt, QTimer
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication

from rrap_desktop.gui import application
from rrap_desktop.gui.diagram.palette import ITEMS
from rrap_desktop.gui.diagram.picking import spots
from rrap_desktop.gui.shell.window import MainWindow


def on_screen(widget, point):
    return widget.mapToGlobal(point).toTuple()


def diagram_of(editor):
    """Where things are on the screen. A box is (left, top, right, bottom)."""
    layout = editor.drawing.layout

    def pixel(point):
        return on_screen(editor, editor.to_view(point).toPoint())

    def box(rect):
        return *pixel((rect.x, rect.y)), *pixel((rect.x + rect.width, rect.y + rect.height))

    bare_wires = [wire.owner for wire in layout.wires if wire.target and wire.target.side == "fill"]
    extents = spots(layout)
    return {
        "canvas": (*on_screen(editor, QPoint()), *on_screen(editor, editor.rect().bottomRight())),
        "blocks": [box(each.rect) for each in layout.boxes if each.solid and each.node is not None],
        "empty_places": [pixel(each.rect.centre) for each in layout.boxes if each.node is None],
        "wires": [pixel(extents[path].centre) for path in bare_wires],
        "junctions": [
            {"network": each.network, "name": each.name, "at": pixel(each.rect.centre)} for each in layout.junctions
        ],
    }


def state_of(window):
    document, workspace = window.document, window.workspace
    palette, gesture = workspace.block_palette, workspace.editor.gesture
    return diagram_of(workspace.editor) | {
        "palette": {
            kind: on_screen(palette.viewport(), palette.visualItemRect(palette.item(row)).center())
            for row, kind in enumerate(ITEMS)
        },
        "outside": [
            on_screen(each, each.rect().center()) for each in (workspace.table, workspace.result, window.status)
        ],
        "active": window.isActiveWindow(),
        "button_down": QApplication.mouseButtons() != Qt.MouseButton.NoButton,
        "dragging_from_palette": palette.state() == palette.State.DraggingState,
        "gesture_at": gesture and on_screen(workspace.editor, workspace.editor.to_view(gesture.point).toPoint()),
        "searching": window.optimiser.running,
        "headline": workspace.result.headline.text(),
        "reliability": workspace.result.reliability.text(),
        "edits": document.history.index(),
        "project": hashlib.sha256(document.project.model_dump_json().encode()).hexdigest(),
        "structure": document.project.model_dump(mode="json", by_alias=True, exclude_defaults=True)["structure"],
    }


class WatchedWindow(MainWindow):
    def __init__(self):
        super().__init__()
        self._questions = QSocketNotifier(sys.stdin.fileno(), QSocketNotifier.Type.Read, self)
        self._questions.activated.connect(self._answer)

    def _answer(self):
        if not os.read(sys.stdin.fileno(), 1):
            os._exit(1)  # the test has gone
        QCursor.pos()  # a round trip, after which all that the X server has sent so far is in the queue
        QTimer.singleShot(1, self, lambda: print(json.dumps(state_of(self)), flush=True))


if __name__ == "__main__":
    faulthandler.enable()
    application.MainWindow = WatchedWindow
    sys.exit(application.run(sys.argv[1]))
