"""The field above the diagram that finds a subsystem by name."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ..controls.forms import mark_invalid
from ..controls.widgets import LineEdit
from ..diagram.commands import DiagramCommands
from ..diagram.editor import DiagramEditor


class Finder(LineEdit):
    def __init__(self, commands: DiagramCommands, editor: DiagramEditor) -> None:
        super().__init__()
        self.setPlaceholderText("Find a subsystem by name. Enter: next. Esc: close.")
        self._commands, self._editor = commands, editor
        self.setAccessibleName("Find")
        self.textEdited.connect(self._find)
        self.hide()

    def _find(self, text: str, *, onward: bool = False) -> None:
        mark_invalid(self, "" if self._commands.find(text, onward=onward) else "No subsystem matches.")

    def open(self) -> None:
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._editor.setFocus()
            self.hide()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._find(self.text(), onward=True)
        else:
            super().keyPressEvent(event)
