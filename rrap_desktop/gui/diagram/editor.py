"""The diagram as an editor: selection, drags, drops and renaming in place."""

from collections.abc import Callable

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

from ...model.structure import node_at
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


class DiagramEditor(DiagramView):
    menu_requested = Signal(QPoint)
    activated = Signal()
    typed = Signal(str)
    """A letter or digit was typed at the selected blocks."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.gesture: Gesture | None = None
        self._pressed: tuple[QPointF, bool] | None = None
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
        rects, last = spots(self.drawing.layout), self._chosen[-1]
        path = self.selection.junctions[-1][0] if self.selection.junctions else self.selection.paths[-1]
        return rects.get(last) or next(
            rects[path[:depth]] for depth in range(len(path), -1, -1) if path[:depth] in rects
        )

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
            painter.resetTransform()
            painter.setFont(font(13))
            text = QFontMetricsF(painter.font()).elidedText(self.gesture.caption, Qt.TextElideMode.ElideRight, 320)
            rect = QRectF(0, 0, QFontMetricsF(painter.font()).horizontalAdvance(text) + 18, 26)
            at = self.to_view(self.gesture.point) + QPointF(14, -42)
            rect.moveTo(max(min(at.x(), self.width() - rect.width() - 2), 2), max(at.y(), 2))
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
            self._pressed = event.position(), bool(event.modifiers() & _EXTENDING)

    def _begin(self, start: Point, extending: bool) -> Gesture:
        document, layout = self._document, self.drawing.layout
        if junction := junction_at(layout, start):
            return Wiring(document, layout, start, junction)
        path, box = place_at(layout, start), solid_at(layout, start)
        held = path is not None and any(path[: len(each)] == each for each in self.selection.paths if each)
        if box and box.node is not None and not held:
            document.select(Selection((*self.selection.paths, box.path) if extending else (box.path,)))
        elif not held or all(node_at(document.project.structure, each) is None for each in self.selection.paths):
            return RubberBand(document, layout, start, extending)
        return Moving(document, layout, start)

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
            start, extending = self._pressed
            if (event.position() - start).manhattanLength() >= QApplication.startDragDistance():
                self.gesture = self._begin(self.to_diagram(start), extending)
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
            spot = self._spot_at(self.to_diagram(pressed[0]))
            others = [each for each in self._chosen if each != spot] if pressed[1] else []
            adds = spot is not None and not (pressed[1] and spot in self._chosen)
            self._document.select(Selection.of([*others, spot] if adds and spot is not None else others))
        self.gesture = self._pressed = None
        self.viewport().update()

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
        axis, sign = side in ("above", "below"), 1 if side in ("right", "below") else -1
        ahead = {
            spot: along + 2 * abs(rect.centre[not axis] - here.centre[not axis])
            for spot, rect in rects.items()
            if (along := sign * (rect.centre[axis] - here.centre[axis])) > 1
        }
        return min(ahead, key=ahead.__getitem__, default=None)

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
        self._space_held &= event.key() != Qt.Key.Key_Space or event.isAutoRepeat()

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
