"""A pyqtgraph view of the diagram, with pan, zoom and fit."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QAccessible,
    QFocusEvent,
    QHelpEvent,
    QInputDevice,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsItem, QGraphicsView, QToolTip

from ...model.project import empty_project
from ...model.structure import Path, node_at
from ..controls.theme import colours
from ..controls.widgets import tooltip
from ..state.assessment import Assessment
from ..state.document import Selection
from .geometry import Point, Rect, Size
from .labels import block_sizes, description
from .layout import lay_out
from .navigation import Navigator, SpokenBlocks
from .painting import DiagramPainter, Scene
from .picking import place_at, place_name

_LARGEST_FIT = 1.2
_LEAST_ZOOM, _MOST_ZOOM = 0.02, 5.0
_LEAST_READABLE_ZOOM, _READING_ZOOM = 0.6, 0.9
_ZOOM_PER_TURN = 1.0015  # for each eighth of a degree
_FARTHEST_VIEW = 1e6
_MARGIN = 10
_WHEEL_NOTCH = 120
_SPEAK_AFTER_MS = 400
_REPAINT_AFTER_MS = 30


def _allowed_zoom(zoom: float) -> float:
    return min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM)


def _is_trackpad(event: QWheelEvent) -> bool:
    """Not every system names the device. A wheel has no phases, and turns by whole notches."""
    is_named = event.deviceType() == QInputDevice.DeviceType.TouchPad
    return is_named or event.phase() != Qt.ScrollPhase.NoScrollPhase or event.angleDelta().y() % _WHEEL_NOTCH != 0


class _Canvas(QGraphicsItem):
    """The whole diagram is one item, so an edit costs one repaint however many blocks there are."""

    def __init__(self, view: "DiagramView") -> None:
        super().__init__()
        self._view = view
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemUsesExtendedStyleOption)

    def boundingRect(self) -> QRectF:
        return QRectF(-1e7, -1e7, 2e7, 2e7)

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        self._view.paint_diagram(painter, option.exposedRect.adjusted(-20, -20, 20, 20))


class DiagramView(pg.GraphicsView):
    """It keeps the whole diagram in view until the user pans or zooms."""

    def __init__(self) -> None:
        self.drawing = Scene(Assessment(empty_project()), lay_out(None))
        self.zoom, self._centre, self._fitting = 1.0, QPointF(), True
        self._grabbed: QPointF | None = None
        self._sizes: dict[str, Size] = {}
        self.navigator: Navigator | None = None
        super().__init__(background=colours().canvas)
        self.navigator, self.spoken = Navigator(self, self.centre_on), SpokenBlocks(self.viewport())
        self._settled = QTimer(self, singleShot=True, interval=_SPEAK_AFTER_MS)
        self._settled.timeout.connect(self._speak)
        self._repaint_due = QTimer(self, singleShot=True, interval=_REPAINT_AFTER_MS)
        self._repaint_due.timeout.connect(self.viewport().update)
        self.setAccessibleName("Reliability block diagram")
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self._canvas = _Canvas(self)
        self.addItem(self._canvas)
        self.setMinimumSize(240, 110)

    def display(self, state: Assessment, **marks: Any) -> None:
        structure, sizes = state.project.structure, block_sizes(state.project)
        same = structure == self.drawing.state.project.structure and sizes == self._sizes
        self._sizes = sizes
        if same:
            self.drawing = Scene(state, self.drawing.layout, **marks)
            self.repaint_soon()
            self._settled.start()
        else:
            self.drawing = Scene(state, lay_out(structure, sizes=sizes), **marks)
            self._frame()

    def repaint_soon(self) -> None:
        """After the tables and panels have been painted, so that a key pressed meanwhile need not wait for both."""
        if not self._repaint_due.isActive():
            self._repaint_due.start()

    @property
    def selection(self) -> Selection:
        return Selection()

    def paint_diagram(self, painter: QPainter, area: QRectF) -> None:
        DiagramPainter(painter, self.drawing, colours(), self.selection, self.zoom).paint(area)

    def to_diagram(self, position: QPointF) -> Point:
        point = self._centre + (position - QRectF(self.rect()).center()) / self.zoom
        return point.x(), point.y()

    def to_view(self, point: Point) -> QPointF:
        return (QPointF(*point) - self._centre) * self.zoom + QRectF(self.rect()).center()

    @property
    def area(self) -> tuple[float, float, float, float] | None:
        """What is in view, or None while it is the whole diagram."""
        if self._fitting:
            return None
        x, y = self.to_diagram(QPointF())
        return round(x, 1), round(y, 1), round(self.width() / self.zoom, 1), round(self.height() / self.zoom, 1)

    def look_at(self, area: tuple[float, float, float, float] | None) -> None:
        """None, or an area that makes no sense, fits the whole diagram."""
        self._fitting = True
        if area is not None and max(map(abs, area)) <= _FARTHEST_VIEW:
            rect = Rect(*area)
            if rect.width > 0 and rect.height > 0:
                self._fitting = False
                self._centre = QPointF(*rect.centre)
                self.zoom = _allowed_zoom(min(self.width() / rect.width, self.height() / rect.height))
        self._frame()

    def fit(self) -> None:
        self.look_at(None)

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        fixed = QPointF(*self.to_diagram(around)) if around else self._centre
        old_zoom, self.zoom = self.zoom, _allowed_zoom(self.zoom * factor)
        self.centre_on(fixed + (self._centre - fixed) * (old_zoom / self.zoom))

    def pan_by(self, pixels: QPointF) -> None:
        self.centre_on(self._centre - pixels / self.zoom)

    def centre_on(self, point: QPointF) -> None:
        self._centre, self._fitting = point, False
        self._frame()

    def reveal(self, rect: Rect, *, readable: bool = False) -> None:
        """Bring something into view, if it is not."""
        if readable and self.zoom < _LEAST_READABLE_ZOOM:
            self.zoom = _READING_ZOOM
            self.centre_on(QPointF(*rect.centre))
        elif not self._fitting and not self.rect().contains(self.to_view(rect.centre).toPoint()):
            self.centre_on(QPointF(*rect.centre))

    def _frame(self) -> None:
        width, height = max(self.width(), 4 * _MARGIN), max(self.height(), 4 * _MARGIN)
        if self._fitting:
            bounds = self.drawing.layout.bounds
            self._centre = QPointF(*bounds.centre)
            self.zoom = min((width - 2 * _MARGIN) / bounds.width, (height - 2 * _MARGIN) / bounds.height, _LARGEST_FIT)
        seen = QRectF(*self.to_diagram(QPointF()), width / self.zoom, height / self.zoom)
        self.setRange(seen, padding=0)
        self.viewport().update()
        if self.navigator:
            self.navigator.follow(self.drawing.layout, seen)
            self._settled.start()

    def _speak(self) -> None:
        def place(rect: Rect) -> QRect:
            return QRectF(self.to_view((rect.x, rect.y)), self.to_view((rect.right, rect.bottom))).toRect()

        if self.isVisible() and QAccessible.isActive():
            self.spoken.follow([box for box in self.drawing.layout.boxes if box.solid], self.words_for, place)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._settled.start()  # a screen reader may have been started since the last change
        super().focusInEvent(event)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if not self.closed:
            self._frame()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.setBackground(colours().canvas)
        super().changeEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms, and two fingers on a trackpad pan. Windows reports a pinch as a wheel with Ctrl."""
        turn, keys = QPointF(event.angleDelta()), event.modifiers()
        if keys & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(_ZOOM_PER_TURN ** turn.y(), event.position())
        elif _is_trackpad(event):
            self.pan_by(turn / 2 if event.pixelDelta().isNull() else QPointF(event.pixelDelta()))
        elif turn.x():
            self.pan_by(turn / 2)
        elif keys & Qt.KeyboardModifier.ShiftModifier:
            self.pan_by(QPointF(turn.y() / 2, 0))
        else:
            self.zoom_by(_ZOOM_PER_TURN ** turn.y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grabbed = event.position()
        self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is not None and event.buttons():
            self.pan_by(event.position() - self._grabbed)
            self._grabbed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None
        self.unsetCursor()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.explain(self.to_diagram(QPointF(event.pos())))), self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position())
            return True
        return super().viewportEvent(event)

    def words_for(self, path: Path) -> list[str]:
        """A place's name, and then all that is known of it."""
        state = self.drawing.state
        node = node_at(state.project.structure, path)
        lines = description(state, node) if isinstance(node, str) else [place_name(state.project, path).capitalize()]
        return [*lines, self.drawing.flags[path]] if self.drawing.flags.get(path) else lines

    def explain(self, point: Point) -> str:
        path = place_at(self.drawing.layout, point)
        if path is None:
            return ""
        is_block = isinstance(node_at(self.drawing.state.project.structure, path), str)
        return "\n".join(self.words_for(path)) if is_block else self.drawing.flags.get(path, "")
