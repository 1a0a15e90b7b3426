"""Small widgets and dialogs that show users' text as text."""

import html
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QInputDialog,
    QLabel,
    QMessageBox,
    QPushButton,
    QToolButton,
    QWidget,
)

from .theme import blend, colours, icon

TITLE = "RRAP Desktop"


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML for certain."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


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
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, getattr(colours(), self._tone))
        if self.palette().windowText().color() != palette.windowText().color():
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.say(self.text())
        super().changeEvent(event)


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
        self.text.say(text if len(text) < 500 else text[:500] + "…")
        self.action.setText(action)
        self.action.setVisible(respond is not None)
        self._respond = respond
        self.show()

    def _act(self) -> None:
        self.hide()
        if self._respond:
            self._respond()


def message_box(parent: QWidget | None, text: str, kind: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(kind, TITLE, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def ask(parent: QWidget | None, text: str, answers: Sequence[str] = ("OK",)) -> str:
    """The answer chosen. The first is the default, and Escape gives the last."""
    box = message_box(parent, text, QMessageBox.Icon.Question if len(answers) > 1 else QMessageBox.Icon.Warning)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next(
        (answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton()), answers[-1]
    )


def ask_text(parent: QWidget, label: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, TITLE, label, text=text)
    return (answer.strip() or None) if accepted else None


def dialog_buttons(dialog: QDialog, accept: str) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setText(accept)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def accepted(dialog: QDialog) -> bool:
    """Run a dialog. It lasts until control returns to the event loop, so its result can be read."""
    outcome = dialog.exec()
    dialog.deleteLater()
    return bool(outcome)


def ask_choices(parent: QWidget, title: str, questions: Mapping[str, Sequence[str]]) -> list[int] | None:
    """The position of the option chosen for each question."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    layout, boxes = QFormLayout(dialog), [combo(dict(enumerate(options))) for options in questions.values()]
    for label, box in zip(questions, boxes, strict=True):
        layout.addRow(label, box)
    layout.addRow(dialog_buttons(dialog, "OK"))
    return [box.currentIndex() for box in boxes] if accepted(dialog) else None


def ask_path(parent: QWidget, title: str, kinds: Mapping[str, str], name: str | None = None) -> Path | None:
    """A file to open or, given a name to suggest, to write. `kinds` maps descriptions to patterns."""
    dialog = QFileDialog(parent, title, str(QSettings().value("folder", str(Path.home()))))
    dialog.setNameFilters([f"{kind} ({patterns})" for kind, patterns in kinds.items()])
    if name is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    else:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

        def follow(kind: str) -> None:
            dialog.setDefaultSuffix(kind.rpartition(".")[2].rstrip(")"))

        dialog.filterSelected.connect(follow)
        follow(dialog.nameFilters()[0])
        dialog.selectFile("".join("_" if each in '\\/:*?"<>|.' else each for each in " ".join(name.split())[:80]))
    if not accepted(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    QSettings().setValue("folder", str(path.parent))
    return path
