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

MOST_ROWS = 12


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


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


def middle_of(widget):
    return on_screen(widget, widget.rect().center())


def cells_of(table):
    """By row and then by column key, the middle of each cell that is wholly in view."""
    if not table.isVisible():
        return []
    sheet, viewport, rows = table.sheet, table.viewport(), []
    for row in range(min(len(sheet.keys), MOST_ROWS)):
        rects = {sheet.columns[each].key: table.visualRect(sheet.index(row, each)) for each in table.visible_columns()}
        in_view = {key: rect for key, rect in rects.items() if viewport.rect().contains(rect)}
        if in_view:
            rows.append({key: on_screen(viewport, rect.center()) for key, rect in in_view.items()})
    return rows


def controls_of(window):
    """The middle of each control that can be clicked, by name."""
    workspace = window.workspace
    controls = workspace.start.buttons | workspace.problem.fields | workspace.inspector.fields
    controls |= {f"{key} limit": field for key, field in workspace.problem.limits.items()}
    controls["Resume"] = window.resume
    return {
        name: middle_of(each) for name, each in controls.items() if each.visibleRegion().contains(each.rect().center())
    }


def front_of(window):
    page = window.analysis.pages.get("front")
    if page is None or not page.isVisible() or page.running or page.result is None:
        return None
    points = [on_screen(page.plot, page.plot.position_of(row)) for row in range(len(page.result.points))]
    return {"points": points, "next_step": page.next_step.text()}


def state_of(window):
    document, workspace = window.document, window.workspace
    palette, gesture = workspace.block_palette, workspace.editor.gesture
    return diagram_of(workspace.editor) | {
        "palette": {
            kind: on_screen(palette.viewport(), palette.visualItemRect(palette.item(row)).center())
            for row, kind in enumerate(ITEMS)
        },
        "outside": [middle_of(each) for each in (workspace.tables.body, workspace.result, window.status)],
        "controls": controls_of(window),
        "catalogue_cells": cells_of(workspace.catalogue),
        "table_cells": cells_of(workspace.table),
        "front": front_of(window),
        "fitted": workspace.editor.area is None,
        "menu": getattr(QApplication.activePopupWidget(), "title", str)().replace("&", ""),
        "dialog": QApplication.activeModalWidget() is not None,
        "active": window.isActiveWindow(),
        "button_down": QApplication.mouseButtons() != Qt.MouseButton.NoButton,
        "dragging_from_palette": palette.state() == palette.State.DraggingState,
        "gesture_at": gesture and on_screen(workspace.editor, workspace.editor.to_view(gesture.point).toPoint()),
        "searching": window.optimiser.running,
        "searching_on_request": window.optimiser.running_on_request,
        "dialog_is_active": QApplication.activeWindow() not in (None, window),
        "busy": window.optimiser.busy or window.jobs.running(),
        "keeping": window.optimiser.keeping,
        "by_hand": document.state.by_hand,
        "claim_is_current": document.project.current_run is not None,
        "changed": sorted(document.state.replaced),
        "problems": [each.message for each in document.state.findings if each.blocking],
        "amount": workspace.result.amount.text(),
        "headline": workspace.result.headline.text(),
        "reliability": workspace.result.reliability.text(),
        "edits": document.history.index(),
        "project": digest(document.project.model_dump_json()),
        "problem": digest(document.project.model_dump_json(exclude={"design", "last_run"})),
        "design": {key: each.counts for key, each in document.project.design.items()},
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
    sys.exit(application.run(sys.argv[1] or None))
