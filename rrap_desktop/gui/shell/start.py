"""The ways to begin, offered over the diagram for as long as the project is empty."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QWidget

from ...files.project_file import EXAMPLE_PREFIX, EXAMPLES
from ...files.wording import PAPER
from ...model.project import empty_project
from ..controls.widgets import Text, button
from ..state.document import Document
from .project_files import recent_files


def list_examples(menu: QMenu, open_project: Callable[[str], object]) -> None:
    for name, title in EXAMPLES.items():
        menu.addAction(f"&{title}").triggered.connect(partial(_open, open_project, EXAMPLE_PREFIX + name))
    menu.addSeparator()
    menu.addAction(f"The paper is {PAPER}").setEnabled(False)


def list_recent(menu: QMenu, open_project: Callable[[str], object]) -> None:
    for path in recent_files():
        menu.addAction(path.replace("&", "&&")).triggered.connect(partial(_open, open_project, path))


def _open(open_project: Callable[[str], object], source: str, _checked: bool = False) -> None:
    open_project(source)


class StartPanel(QWidget):
    datasheets_chosen = Signal()
    curves_chosen = Signal()
    source_chosen = Signal(str)
    """A path or an example; empty to ask for a file."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._examples, self._files = QMenu(self), QMenu(self)
        list_examples(self._examples, self.source_chosen.emit)
        self._files.aboutToShow.connect(self._list_files)
        self.buttons = {
            "datasheets": button("Parts from Datasheets", self.datasheets_chosen.emit),
            "curves": button("Cost Curves", self.curves_chosen.emit),
            "example": QPushButton("An Example"),
            "file": QPushButton("A Recent File"),
        }
        self.buttons["example"].setMenu(self._examples)
        self.buttons["file"].setMenu(self._files)
        captions = (
            "Paste a table of names, MTBFs and prices.",
            f"α and β, as in the paper of {PAPER}.",
            "A finished system to look at and change.",
            "Go on with your own work.",
        )
        layout = QGridLayout(self)
        layout.setVerticalSpacing(3)
        layout.addWidget(Text("Start with", bold=True, scale=1.15), 0, 0, 1, len(captions))
        for position, (choice, caption) in enumerate(zip(self.buttons.values(), captions, strict=True)):
            choice.setAccessibleDescription(caption)
            layout.addWidget(choice, 1, position)
            layout.addWidget(Text(caption, "muted"), 2, position, Qt.AlignmentFlag.AlignTop)
            layout.setColumnStretch(position, 1)
        document.edited.connect(self._refresh)

    def _list_files(self) -> None:
        self._files.clear()
        list_recent(self._files, self.source_chosen.emit)
        self._files.addSeparator()
        self._files.addAction("Open…").triggered.connect(partial(_open, self.source_chosen.emit, ""))

    def _refresh(self) -> None:
        self.setVisible(self._document.project == empty_project())
