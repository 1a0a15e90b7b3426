"""The diagram as an editor: selection, drags, drops and renaming in place."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QColor,
    QContextMenuEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QFocusEvent,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QApplication

from ...model.structure import Path, node_at
from ...model.tree_edits import Side
from ..controls.theme import colours
from ..controls.widgets import LineEdit
from ..state.document import Document, Selection, Spot
from .geometry import Point, Rect
from .gestures import Gesture, Moving, Placing, RubberBand, Wiring
from .labels import font
from .palette import PALETTE_MIME, add_from_palette
from .picking import junction_at, place_at, solid_at, spots
from .view import DiagramView

ARROWS: dict[int, Side] = {
    Qt.Key.Key_Left: "left",
    Qt.Key.Key_Right: "right",
    Qt.Key.Key_Up: "above",
    Qt.Key.Key_Down: "below",
}
_EXTENDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_EDGE = 18


def _edge_push(position: float, length: float) -> float:
    if position < _EDGE:
        return 12
    return -12 if position > length - _EDGE else 0


def _offset_towards(side: Side, start: Point, end: Point) -> tuple[float, float]:
    """How far `end` lies from `start` in that direction, and how far off the straight line."""
    rightward, downward = end[0] - start[0], end[1] - start[1]
    if side in ("left", "right"):
        return rightward if side == "right" else -rightward, abs(downward)
    return downward if side == "below" else -downward, abs(rightward)


class _Press(NamedTuple):
    """`extending` says that Ctrl or Shift was held."""

    position: QPointF
    extending: bool


class DiagramEditor(DiagramView):
    menu_requested = Signal(QPoint)
    activated = Signal()
    typed = Signal(str)
    """A letter or digit was typed at the selected blocks."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.gesture: Gesture | None = None
        self._pressed: _Press | None = None
        self._space_held = False
        super().__init__()
        self.setAcceptDrops(True)
        self.name_editor = LineEdit(parent=self.viewport())
        self.name_editor.hide()
        self.name_editor.editingFinished.connect(self._finish_rename)
        self._rename: Callable[[str], object] | None = None
        document.shown_changed.connect(self._redraw)
        document.edited.connect(self._cancel)
        document.selection_changed.connect(self._follow_selection)
        self._redraw()

    @property
    def selection(self) -> Selection:
        return self._document.selection

    @property
    def _chosen(self) -> list[Spot]:
        return [*self.selection.paths, *self.selection.junctions]

    def _redraw(self) -> None:
        self.display(self._document.shown)

    def _cancel(self) -> None:
        self.gesture = self._pressed = self._rename = None
        self._close_name_editor()
        self.repaint_soon()

    def selected_rect(self) -> Rect | None:
        """The extent of what was selected last, or of the collapsed group that hides it."""
        if not self._chosen:
            return None
        rects = spots(self.drawing.layout)
        if self._chosen[-1] in rects:
            return rects[self._chosen[-1]]
        path = self.selection.junctions[-1][0] if self.selection.junctions else self.selection.paths[-1]
        while path not in rects:
            path = path[:-1]
        return rects[path]

    def _follow_selection(self) -> None:
        if self._pressed is None and (rect := self.selected_rect()):
            self.reveal(rect)
        self.repaint_soon()
        self._announce()

    def _announce(self) -> None:
        """Tell a screen reader what is selected."""
        paths, junctions = self.selection.paths, self.selection.junctions
        words = self.words_for(paths[-1]) if paths else [f"Junction {name}" for _, name in junctions[-1:]]
        if (spoken := ". ".join(words)) != self.accessibleDescription():
            self.setAccessibleDescription(spoken)
            if spoken and self.hasFocus() and QAccessible.isActive():
                QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, spoken))

    def paint_diagram(self, painter: QPainter, area: QRectF) -> None:
        super().paint_diagram(painter, area)
        if self.gesture is None:
            return
        self.gesture.paint(painter, self.zoom)
        if self.gesture.caption:
            self._paint_caption(painter, self.gesture.caption, self.to_view(self.gesture.point))

    def _paint_caption(self, painter: QPainter, caption: str, pointer: QPointF) -> None:
        """Above the pointer, and inside the view."""
        painter.resetTransform()
        painter.setFont(font(13))
        metrics = QFontMetricsF(painter.font())
        text = metrics.elidedText(caption, Qt.TextElideMode.ElideRight, 320)
        width = metrics.horizontalAdvance(text) + 18
        x = min(pointer.x() + 14, self.width() - width - 2)
        rect = QRectF(max(x, 2), max(pointer.y() - 42, 2), width, 26)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours().accent))
        painter.drawRoundedRect(rect, 5, 5)
        painter.setPen(QColor(colours().canvas))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)

    # Mouse

    def _spot_at(self, point: Point) -> Spot | None:
        junction = junction_at(self.drawing.layout, point)
        return (junction.network, junction.name) if junction else place_at(self.drawing.layout, point)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() == Qt.MouseButton.MiddleButton or self._space_held:
            super().mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._pressed = _Press(event.position(), extending=bool(event.modifiers() & _EXTENDING))

    def _is_in_selection(self, path: Path | None) -> bool:
        """The whole system does not count, or no drag could select."""
        return path is not None and any(path[: len(each)] == each for each in self.selection.paths if each)

    def _begin(self, press: _Press) -> Gesture:
        document, layout, start = self._document, self.drawing.layout, self.to_diagram(press.position)
        if junction := junction_at(layout, start):
            return Wiring(document, layout, start, junction)
        if self._is_in_selection(place_at(layout, start)):
            if any(node_at(document.project.structure, each) is not None for each in self.selection.paths):
                return Moving(document, layout, start)
        elif (box := solid_at(layout, start)) and box.node is not None:
            kept = self.selection.paths if press.extending else ()
            document.select(Selection((*kept, box.path)))
            return Moving(document, layout, start)
        return RubberBand(document, layout, start, adding=press.extending)

    def _follow(self, position: QPointF) -> None:
        if self.gesture is None:
            return
        if self.area is not None:  # near an edge, scroll on
            self.pan_by(QPointF(_edge_push(position.x(), self.width()), _edge_push(position.y(), self.height())))
        self.gesture.follow(self.to_diagram(position))
        self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._pressed and not self.gesture:
            distance = (event.position() - self._pressed.position).manhattanLength()
            if distance >= QApplication.startDragDistance():
                self.gesture = self._begin(self._pressed)
        if self._pressed:
            self._follow(event.position())
        elif not event.buttons():
            over_junction = junction_at(self.drawing.layout, self.to_diagram(event.position()))
            self.setCursor(Qt.CursorShape.CrossCursor if over_junction else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        gesture, pressed = self.gesture, self._pressed
        if gesture and (self.rect().contains(event.position().toPoint()) or isinstance(gesture, RubberBand)):
            gesture.finish()
        elif pressed and not gesture:
            self._click(pressed)
        self.gesture = self._pressed = None
        self.viewport().update()

    def _click(self, press: _Press) -> None:
        spot = self._spot_at(self.to_diagram(press.position))
        chosen = self._chosen if press.extending else []
        if spot is not None and spot in chosen:
            chosen.remove(spot)
        elif spot is not None:
            chosen.append(spot)
        self._document.select(Selection.of(chosen))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and self._spot_at(self.to_diagram(event.position())) in self._chosen
        ):
            self.activated.emit()
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._cancel()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            spot = self._spot_at(self.to_diagram(QPointF(event.pos())))
            if spot not in self._chosen:
                self._document.select(Selection.of([] if spot is None else [spot]))
        self.menu_requested.emit(event.globalPos())

    # Drops from the palette. Anything else is left to the window.

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        if not event.mimeData().hasFormat(PALETTE_MIME):
            event.ignore()
            return
        kind, document = event.mimeData().data(PALETTE_MIME).toStdString(), self._document
        self.gesture = Placing(
            document, self.drawing.layout, (0, 0), lambda target: add_from_palette(document, kind, target)
        )
        self._follow(event.position())
        event.acceptProposedAction()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self.dragEnterEvent(event)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._cancel()

    def dropEvent(self, event: QDropEvent) -> None:
        self._follow(event.position())
        if gesture := self.gesture:
            self._cancel()
            gesture.finish()
            self.setFocus()
            event.acceptProposedAction()

    # Keyboard

    def neighbour(self, side: Side, among: Callable[[Spot], bool] = lambda _: True) -> Spot | None:
        """The nearest block, slot, wire or junction on one side of the selection; with none, the first."""
        groups = {box.path for box in self.drawing.layout.boxes if not box.solid}
        rects = {spot: rect for spot, rect in spots(self.drawing.layout).items() if spot not in groups and among(spot)}
        here = self.selected_rect()
        if here is None:
            return next(iter(rects), None)
        remoteness = {}
        for spot, rect in rects.items():
            ahead, aside = _offset_towards(side, here.centre, rect.centre)
            if ahead > 1:
                remoteness[spot] = ahead + 2 * aside
        return min(remoteness, key=remoteness.__getitem__, default=None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in ARROWS and (spot := self.neighbour(ARROWS[key])) is not None:
            kept = [each for each in self._chosen if each != spot] if event.modifiers() & _EXTENDING else []
            self._document.select(Selection.of([*kept, spot]))
        elif key == Qt.Key.Key_Escape:
            if not self.gesture and not self._rename:
                self._document.select(Selection())
            self._cancel()
        elif key == Qt.Key.Key_Space:
            self._space_held = True
        elif event.text().isalnum() and self._document.selected_ids and not self.gesture:
            self.typed.emit(event.text())
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        super().focusOutEvent(event)

    # Renaming in place

    def edit_name(self, name: str, rename: Callable[[str], object]) -> None:
        rect = self.selected_rect()
        if rect is None:
            return
        self.reveal(rect, readable=True)
        corner = self.to_view((rect.x, rect.y)).toPoint()
        self._rename = rename
        self.name_editor.setGeometry(corner.x(), corner.y(), max(round(rect.width * self.zoom), 120), 26)
        self.name_editor.setText(name)
        self.name_editor.selectAll()
        self.name_editor.show()
        self.name_editor.setFocus()

    def _finish_rename(self) -> None:
        rename, self._rename = self._rename, None
        self._close_name_editor()
        if rename:
            rename(self.name_editor.text().strip())

    def _close_name_editor(self) -> None:
        if self.name_editor.hasFocus():
            self.setFocus()
        self.name_editor.hide()
