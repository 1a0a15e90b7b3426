"""Gestures in the diagram. Each starts with a press, follows the pointer, and is finished or dropped."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ...model import edits, network_edits, tree_edits
from ...model.structure import Network, Path, node_at
from ...model.tree_edits import Target
from ..controls.theme import colours
from ..state.document import Document, Selection
from .blocks import pen
from .geometry import Junction, Layout, Point, spanned
from .picking import describe, junction_at, spots, target_at


def _wash(painter: QPainter, rect: QRectF, zoom: float, alpha: int) -> None:
    fill = QColor(colours().accent)
    fill.setAlpha(alpha)
    painter.setPen(pen(colours().accent, 1.2 / zoom))
    painter.setBrush(fill)
    painter.drawRoundedRect(rect, 3, 3)


class Gesture:
    """`caption` says what letting go would do."""

    def __init__(self, document: Document, layout: Layout, start: Point) -> None:
        self._document, self._layout, self._start = document, layout, start
        self.point, self.caption = start, ""

    def follow(self, point: Point) -> None:
        self.point = point

    def finish(self) -> None:
        raise NotImplementedError

    def paint(self, painter: QPainter, zoom: float) -> None:
        raise NotImplementedError


class Placing(Gesture):
    """Something on its way to a place in the diagram."""

    def __init__(self, document: Document, layout: Layout, start: Point, place: Callable[[Target], object]) -> None:
        super().__init__(document, layout, start)
        self._place = place
        self.target: Target | None = None

    def _allows(self, target: Target) -> bool:
        return True

    def follow(self, point: Point) -> None:
        super().follow(point)
        target = target_at(self._layout, point)
        self.target = target if self._allows(target) else None
        self.caption = describe(self._document.project, target) if self.target else ""

    def finish(self) -> None:
        if self.target:
            self._place(self.target)

    def paint(self, painter: QPainter, zoom: float) -> None:
        if self.target:
            rect, thick = QRectF(*spots(self._layout)[self.target.path]).adjusted(-4, -4, 4, 4), max(8, 6 / zoom)
            _wash(painter, rect, zoom, 35)
            edges = {
                "left": QRectF(rect.left() - thick, rect.top(), thick, rect.height()),
                "right": QRectF(rect.right(), rect.top(), thick, rect.height()),
                "above": QRectF(rect.left(), rect.top() - thick, rect.width(), thick),
                "below": QRectF(rect.left(), rect.bottom(), rect.width(), thick),
            }
            _wash(painter, edges.get(self.target.side, rect), zoom, 70 if self.target.side == "fill" else 255)


def move(document: Document, target: Target) -> None:
    paths = document.selection.paths
    document.attempt(
        "Move", lambda project: edits.restructure(project, tree_edits.moved(project.structure, paths, target))
    )


class Moving(Placing):
    def __init__(self, document: Document, layout: Layout, start: Point) -> None:
        super().__init__(document, layout, start, lambda target: move(document, target))

    def _allows(self, target: Target) -> bool:
        return tree_edits.can_move(self._document.selection.paths, target)


class RubberBand(Gesture):
    def __init__(self, document: Document, layout: Layout, start: Point, *, adding: bool) -> None:
        super().__init__(document, layout, start)
        self._kept = document.selection.paths if adding else ()

    def finish(self) -> None:
        band = QRectF(*spanned(self._start, self.point))
        caught = (box.path for box in self._layout.boxes if box.solid and band.intersects(QRectF(*box.rect)))
        self._document.select(Selection(tuple(dict.fromkeys((*self._kept, *caught)))))

    def paint(self, painter: QPainter, zoom: float) -> None:
        _wash(painter, QRectF(*spanned(self._start, self.point)), zoom, 35)


def add_wire(document: Document, path: Path, source: str, to: str) -> None:
    network = node_at(document.project.structure, path)
    assert isinstance(network, Network)
    new = (*path, len(network.links))
    document.attempt(
        "Add wire",
        lambda project: (edits.replace_node(project, path, network_edits.with_wire(network, source, to)), [new]),
    )


class Wiring(Gesture):
    def __init__(self, document: Document, layout: Layout, start: Point, source: Junction) -> None:
        super().__init__(document, layout, start)
        self._source = source
        self._end: Junction | None = None

    def follow(self, point: Point) -> None:
        super().follow(point)
        end = junction_at(self._layout, point)
        self._end = end if end and end.network == self._source.network and end != self._source else None
        self.caption = f"Wire {self._source.name} to {self._end.name}" if self._end else "Drag to another junction"

    def finish(self) -> None:
        if self._end:
            add_wire(self._document, self._source.network, self._source.name, self._end.name)

    def paint(self, painter: QPainter, zoom: float) -> None:
        painter.setPen(pen(colours().accent, 2 / zoom, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(*self._start), QPointF(*self.point))
        if self._end:
            _wash(painter, QRectF(*self._end.rect).adjusted(-6, -4, 6, 4), zoom, 70)
