"""A layout that sets its widgets in rows, and wraps them as text is wrapped."""

from PySide6.QtCore import QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem

_ACROSS, _DOWN = 12, 4


class FlowLayout(QLayout):
    def __init__(self) -> None:
        super().__init__()
        self._items: list[QLayoutItem] = []
        self.setContentsMargins(0, 0, 0, 0)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def _places(self, width: int) -> list[tuple[QLayoutItem, QRect]]:
        visible = [item for item in self._items if not item.isEmpty()]
        height = max((item.sizeHint().height() for item in visible), default=0)
        places, x, y = [], 0, 0
        for item in visible:
            wanted = item.sizeHint().width()
            if x and x + wanted > width:
                x, y = 0, y + height + _DOWN
            places.append((item, QRect(x, y, wanted, height)))
            x += wanted + _ACROSS
        return places

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for _, place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def minimumSize(self) -> QSize:
        size = QSize(0, 0)
        for item in self._items:
            size = size.expandedTo(item.sizeHint())
        return size

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        for item, place in self._places(rect.width()):
            item.setGeometry(place.translated(rect.topLeft()))
