"""The palette: what can be dragged into the diagram."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QMimeData, QSize, Qt, Signal
from PySide6.QtGui import QDrag
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from ...model import edits, network_edits, twin_edits
from ...model.base import InputError
from ...model.project import Project
from ...model.structure import ENTRY, EXIT, Bridge, Group, Network, Parallel, Series, Vote, node_at
from ...model.tree_edits import Side, Target, group_of
from ..controls.theme import icon
from ..controls.widgets import tooltip
from ..state.document import Document

PALETTE_MIME = "application/x-rrap-palette"
GROUPS: dict[str, type[Group]] = {each.kind: each for each in (Series, Parallel, Bridge, Vote, Network)}


class PaletteItem(NamedTuple):
    title: str
    meaning: str


ITEMS = {
    "subsystem": PaletteItem("Subsystem", "Units that back each other up."),
    "series": PaletteItem("Series", "Works while all its members work."),
    "parallel": PaletteItem("Parallel", "Works while any member works."),
    "bridge": PaletteItem("Bridge", "Two paths, joined in the middle by a fifth member."),
    "of": PaletteItem("k of n", "Works while at least k members work."),
    "network": PaletteItem("Network", "Junctions that you wire freely."),
    "twin": PaletteItem("Twin", "Separate hardware, built as the selected blocks are, such as a second train."),
    "mirror": PaletteItem("Mirror", "The selected subsystem in one more place: it fails once and is paid for once."),
}


def beside_selection(document: Document, side: Side = "right") -> Target:
    """Where the keyboard puts things: into the selected empty place, or beside the selection or the system."""
    path = document.selection.paths[-1] if document.selection.paths else ()
    return Target(path, "fill" if node_at(document.project.structure, path) is None else side)


def add_from_palette(document: Document, kind: str, target: Target) -> None:
    def add(project: Project) -> edits.Edited:
        if kind == "subsystem":
            return edits.add_subsystems(project, target)
        if kind == "twin":
            return twin_edits.add_twins(project, document.selection.paths, target)
        if kind == "mirror":
            if not document.selected_ids:
                raise InputError("Select the subsystem to mirror first.")
            return edits.add_nodes(project, target, document.selected_ids)
        group = group_of(GROUPS[kind], [])
        if isinstance(group, Network):
            group = network_edits.with_wire(group, ENTRY, EXIT)
        return edits.add_nodes(project, target, [group])

    if kind in ITEMS:
        document.attempt(f"Add {ITEMS[kind].title.lower()}", add)


class Palette(QListWidget):
    added = Signal()
    """An item was added without a drag. What is typed next is meant for it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName("Palette")
        self.setDragEnabled(True)
        self.setIconSize(QSize(24, 24))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for kind, (title, meaning) in ITEMS.items():
            item = QListWidgetItem(icon(kind), title, self)
            item.setData(Qt.ItemDataRole.UserRole, kind)
            item.setToolTip(
                tooltip(f"{meaning}\nDrag it into the diagram, or press Enter to add it beside the selection.")
            )
            item.setSizeHint(QSize(0, 30))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Subsystem") + 56)
        self.itemActivated.connect(self._add)

    def _add(self, item: QListWidgetItem) -> None:
        document, kind = self._document, item.data(Qt.ItemDataRole.UserRole)
        if kind == "twin":
            document.attempt("Add twin", lambda project: twin_edits.twin_in_parallel(project, document.selection.paths))
        else:
            add_from_palette(document, kind, beside_selection(document))
        self.added.emit()

    def mimeData(self, items: Sequence[QListWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(PALETTE_MIME, QByteArray(items[0].data(Qt.ItemDataRole.UserRole).encode()))
        return data

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag, item = QDrag(self), self.currentItem()
        drag.setMimeData(self.mimeData([item]))
        drag.setPixmap(item.icon().pixmap(28))
        drag.exec(Qt.DropAction.CopyAction)
        self.clearSelection()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for row, kind in enumerate(list(ITEMS)[: self.count()]):
                self.item(row).setIcon(icon(kind))
        super().changeEvent(event)
