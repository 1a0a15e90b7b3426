"""Finding one's way in a large diagram: scrollbars, an overview, and the blocks as a screen reader meets them."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QScrollBar, QWidget

from ...model.structure import Path
from ..controls.theme import colours
from .blocks import pen
from .geometry import Box, Layout, Rect

_OVERVIEW_SIZE = 150, 90
_MARGIN = 6
_FEWEST_BLOCKS_FOR_OVERVIEW = 8


class Overview(QWidget):
    """The whole diagram in small, with a frame around what is in view. A click or a drag moves the frame."""

    centre_chosen = Signal(QPointF)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._layout, self._seen, self._scale = Layout(), QRectF(), 1.0
        self.setAccessibleName("Overview of the diagram")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.hide()

    def follow(self, layout: Layout, seen: QRectF) -> None:
        self._layout, self._seen = layout, seen
        self._scale = min(_OVERVIEW_SIZE[0] / layout.bounds.width, _OVERVIEW_SIZE[1] / layout.bounds.height)
        self.resize(round(layout.bounds.width * self._scale) + 2, round(layout.bounds.height * self._scale) + 2)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, bounds = colours(), self._layout.bounds
        with QPainter(self) as painter:
            painter.setPen(pen(theme.border))
            painter.setBrush(QColor(theme.window))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.translate(1, 1)
            painter.scale(self._scale, self._scale)
            painter.translate(-bounds.x, -bounds.y)
            for box in self._layout.boxes:
                if box.solid:
                    painter.fillRect(QRectF(*box.rect), QColor(theme.border))
            wash = QColor(theme.accent)
            wash.setAlpha(50)
            painter.setPen(pen(theme.accent, 1.5 / self._scale))
            painter.setBrush(wash)
            painter.drawRect(self._seen.intersected(QRectF(*bounds)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        bounds = self._layout.bounds
        x, y = min(max(event.position().x(), 0), self.width()), min(max(event.position().y(), 0), self.height())
        self.centre_chosen.emit(QPointF(bounds.x + x / self._scale, bounds.y + y / self._scale))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()


class Navigator:
    """The scrollbars and the overview. They lie over the view, and only while some of the diagram is out of it."""

    def __init__(self, view: QWidget, centre_on: Callable[[QPointF], None]) -> None:
        self._view, self._centre_on = view, centre_on
        self._seen = QRectF()
        self.across, self.down = QScrollBar(Qt.Orientation.Horizontal, view), QScrollBar(Qt.Orientation.Vertical, view)
        self.overview = Overview(view)
        self.overview.centre_chosen.connect(centre_on)
        for bar in (self.across, self.down):
            bar.setCursor(Qt.CursorShape.ArrowCursor)
            bar.valueChanged.connect(self._scrolled)
            bar.hide()

    def _scrolled(self) -> None:
        self._centre_on(QPointF(self.across.value(), self.down.value()) + self._seen.center() - self._seen.topLeft())

    def follow(self, layout: Layout, seen: QRectF) -> None:
        self._seen, whole = seen, QRectF(*layout.bounds).united(seen)
        for bar, start, length, first, last in (
            (self.across, seen.x(), seen.width(), whole.left(), whole.right()),
            (self.down, seen.y(), seen.height(), whole.top(), whole.bottom()),
        ):
            bar.blockSignals(True)
            if not bar.isSliderDown():
                bar.setRange(round(first), round(last - length))
            bar.setPageStep(round(length))
            bar.setSingleStep(round(length / 10))
            bar.setValue(round(start))
            bar.blockSignals(False)
            bar.setVisible(bar.maximum() - bar.minimum() > 1)
        width, height, thick = self._view.width(), self._view.height(), self.down.sizeHint().width()
        self.across.setGeometry(0, height - thick, width - thick, thick)
        self.down.setGeometry(width - thick, 0, thick, height - thick)
        scrolls = not (self.across.isHidden() and self.down.isHidden())
        self.overview.setVisible(scrolls and len(layout.boxes) > _FEWEST_BLOCKS_FOR_OVERVIEW)
        if not self.overview.isHidden():
            self.overview.follow(layout, seen)
            free = thick + _MARGIN
            self.overview.move(width - free - self.overview.width(), height - free - self.overview.height())


class SpokenBlocks:
    """An empty label over each block. The diagram is one picture, in which a screen reader would find nothing."""

    def __init__(self, viewport: QWidget) -> None:
        self._viewport = viewport
        self.labels: dict[Path, QLabel] = {}

    def follow(self, boxes: list[Box], words: Callable[[Path], list[str]], place: Callable[[Rect], QRect]) -> None:
        unused, self.labels = list(self.labels.values()), {}
        for box in boxes:
            label = self.labels[box.path] = unused.pop(0) if unused else self._new_label()
            name, *details = words(box.path)
            label.setAccessibleName(name)
            label.setAccessibleDescription(". ".join(details))
            label.setGeometry(place(box.rect))
        for label in unused:
            label.hide()
            label.deleteLater()

    def _new_label(self) -> QLabel:
        label = QLabel(self._viewport)
        label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        label.lower()
        label.show()
        return label
