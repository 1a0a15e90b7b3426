"""Small widgets that show users' text as text."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .theme import blend, colours, icon

_LONGEST_MESSAGE = 500  # characters


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML for certain."""
    lines = html.escape(text).replace("\n", "<br>")
    return f"<qt>{lines}</qt>" if text else ""


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


class Text(QLabel):
    """A plain-text label in one of the theme's colours, named by `tone`."""

    def __init__(
        self, text: str = "", tone: str = "text", *, wrap: bool = True, bold: bool = False, scale: float = 1
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        font = self.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)
        self._tone = tone
        self.say(text)

    def say(self, text: str, tone: str | None = None) -> None:
        self._tone = tone or self._tone
        self.setText(text)
        colour = getattr(colours(), self._tone)
        if self.palette().windowText().color().name() != colour:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.say(self.text())
        super().changeEvent(event)


def _is_undo_or_redo(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    return isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


class LineEdit(QLineEdit):
    """It leaves drops to the window. Qt's own would take a dropped file's name as text, and accept a move of it."""

    def __init__(self, text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(text, parent)
        self.setAcceptDrops(False)

    def event(self, event: QEvent) -> bool:
        """Undo and Redo are the field's own only in mid-entry. Otherwise they are left to the project."""
        if event.type() == QEvent.Type.ShortcutOverride and _is_undo_or_redo(event) and not self.isModified():
            event.ignore()
            return False
        return super().event(event)


def button(text: str, action: Callable[[], object]) -> QPushButton:
    result = QPushButton(text)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: action())
    return result


def combo(options: Mapping[Any, str]) -> QComboBox:
    result = QComboBox()
    for value, text in options.items():
        result.addItem(text, value)
    return result


class Banner(QWidget):
    """A message that stays until it is closed, with at most one thing to do about it."""

    def __init__(self) -> None:
        super().__init__()
        self.text, self.action, self._close = Text(), button("", self._act), QToolButton()
        self._respond: Callable[[], object] | None = None
        self._close.setAutoRaise(True)
        self._close.setAccessibleName("Close this message")
        self._close.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.action)
        layout.addWidget(self._close)
        self.setAutoFillBackground(True)
        self.hide()

    def announce(self, text: str, action: str = "", respond: Callable[[], object] | None = None) -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Window, blend(colours().canvas, colours().warning, 0.18))
        self.setPalette(palette)
        self._close.setIcon(icon("close"))
        self.text.say(shortened(text, _LONGEST_MESSAGE))
        self.action.setText(action)
        self.action.setVisible(respond is not None)
        self._respond = respond
        self.show()

    def _act(self) -> None:
        self.hide()
        if self._respond:
            self._respond()


def side_by_side(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return row


def stacked(*widgets: QWidget, stretching: QWidget) -> QWidget:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, 1 if widget is stretching else 0)
    return holder
