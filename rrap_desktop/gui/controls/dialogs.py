"""Questions to the user: messages, choices and file names."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from .widgets import combo

TITLE = "RRAP Desktop"
_SAME_KIND = {".htm": ".html", ".json": ".rrap"}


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
    clicked = box.clickedButton()
    for answer, each in zip(answers, buttons, strict=True):
        if each is clicked:
            return answer
    return answers[-1]


def ask_text(parent: QWidget, label: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, TITLE, label, text=text)
    return (answer.strip() or None) if accepted else None


def dialog_buttons(dialog: QDialog, accept: str) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setText(accept)
    for each in buttons.buttons():
        each.setIcon(QIcon())  # the style's own do not match ours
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


def _as_file_name(title: str) -> str:
    """Without what any system forbids, or would take for a suffix."""
    return re.sub(r'[\\/:*?"<>|.]', "_", " ".join(title.split())[:80])


def ask_path(parent: QWidget, title: str, kinds: Mapping[str, str], name: str | None = None) -> Path | None:
    """A file to open or, given a name to suggest, to write. `kinds` maps descriptions to patterns.

    The name of a file to write always ends in the suffix of one of the kinds.
    """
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
        dialog.selectFile(_as_file_name(name))
    if not accepted(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    QSettings().setValue("folder", str(path.parent))
    suffix = path.suffix.lower()
    if name is None or f"*{_SAME_KIND.get(suffix, suffix)}" in kinds.values():
        return path
    # Qt adds its suffix only to a name with no dot, which leaves out "fig 2.1" and "fig.jpg".
    path = path.with_name(f"{path.name.rstrip('.')}.{dialog.defaultSuffix()}")
    question = f"{path.name} already exists. Replace it?"
    if not path.exists() or ask(parent, question, ("Replace", "Cancel")) == "Replace":
        return path
    return None
