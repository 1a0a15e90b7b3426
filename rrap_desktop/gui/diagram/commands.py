"""The diagram's commands, for menus and keys. Each acts on the selection and is one undo step."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtWidgets import QApplication

from ...model import clips, deleting, edits, network_edits, tree_edits, twin_edits
from ...model.base import InputError
from ...model.project import Project
from ...model.structure import Group, Link, Network, Node, Parallel, Path, Vote, node_at
from ...model.tree_edits import Side, Target
from ..controls import dialogs
from ..state.document import Document, Selection
from .editor import DiagramEditor
from .gestures import add_wire, move
from .palette import GROUPS, add_from_palette, beside_selection
from .picking import place_name

BLOCKS_MIME = "application/x-rrap-blocks"
SIDES: dict[Side, str] = {
    "right": "In series, after",
    "left": "In series, before",
    "below": "In parallel, below",
    "above": "In parallel, above",
}


class PlacedNetwork(NamedTuple):
    path: Path
    network: Network


class DiagramCommands:
    def __init__(self, document: Document, editor: DiagramEditor) -> None:
        self._document, self._editor = document, editor

    # What is selected

    @property
    def _paths(self) -> tuple[Path, ...]:
        return self._document.selection.paths

    def _at(self, path: Path) -> Node | None:
        return node_at(self._document.project.structure, path)

    @property
    def has_blocks(self) -> bool:
        return any(self._at(path) is not None for path in self._paths)

    @property
    def group(self) -> Group | None:
        node = self._at(self._paths[0]) if len(self._paths) == 1 else None
        return node if isinstance(node, Group) else None

    @property
    def network(self) -> PlacedNetwork | None:
        """The innermost network that is selected or holds the selection; failing that, the root."""
        path = self._paths[0] if self._paths else ()
        if junctions := self._document.selection.junctions:
            path, _ = junctions[0]
        for depth in range(len(path), -1, -1):
            node = self._at(path[:depth])
            if isinstance(node, Network):
                return PlacedNetwork(path[:depth], node)
        return None

    def _network_of_link(self) -> PlacedNetwork | None:
        """The network of which the one selected place is a link."""
        if len(self._paths) != 1 or not self._paths[0]:
            return None
        path = self._paths[0][:-1]
        parent = self._at(path)
        return PlacedNetwork(path, parent) if isinstance(parent, Network) else None

    @property
    def link(self) -> Link | None:
        around = self._network_of_link()
        return around.network.links[self._paths[0][-1]] if around else None

    # Adding and removing

    def add(self, kind: str, side: Side) -> None:
        add_from_palette(self._document, kind, beside_selection(self._document, side))

    def place_undrawn(self) -> None:
        undrawn, target = self._document.selection.undrawn, beside_selection(self._document)
        self._document.attempt("Add to diagram", lambda project: edits.add_nodes(project, target, undrawn))

    def delete(self, text: str = "Delete") -> None:
        chosen = self._document.selection
        self._document.attempt(
            text, lambda project: deleting.delete(project, chosen.paths, chosen.junctions, chosen.undrawn)
        )

    def copy(self) -> None:
        if self.has_blocks:
            clip, data = clips.copy(self._document.project, self._paths), QMimeData()
            data.setData(BLOCKS_MIME, QByteArray(clip.model_dump_json(by_alias=True).encode()))
            QApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        if self.has_blocks:
            self.copy()
            self.delete("Cut")

    def paste(self, *, mirror: bool = False) -> None:
        def pasted(project: Project) -> edits.Edited:
            data = QApplication.clipboard().mimeData()
            try:
                clip = clips.Clip.from_dict(json.loads(data.data(BLOCKS_MIME).toStdString() if data else ""))
            except ValueError:
                raise InputError("The clipboard holds no blocks.") from None
            return clips.paste(project, clip, beside_selection(self._document), mirror=mirror)

        self._document.attempt("Paste as mirror" if mirror else "Paste", pasted)

    def duplicate(self) -> None:
        last = max(path for path in tree_edits.outermost(self._paths) if self._at(path) is not None)
        siblings = self._at(last[:-1]) if last else None
        target = Target(last, "below" if isinstance(siblings, Parallel | Vote) else "right")
        self._document.attempt(
            "Duplicate", lambda project: clips.paste(project, clips.copy(project, self._paths), target)
        )

    def twin(self) -> None:
        self._document.attempt("Add twin", lambda project: twin_edits.twin_in_parallel(project, self._paths))

    @property
    def has_twins(self) -> bool:
        resolved = self._document.project.resolved
        return any(resolved[key].twin_of for key in self._document.selected_ids)

    def make_independent(self) -> None:
        ids = self._document.selected_ids
        self._document.attempt("Make independent", lambda project: twin_edits.made_independent(project, ids))

    # Rearranging

    def step(self, side: Side) -> None:
        """Move the selection past its neighbour on one side."""
        boxes = [box.path for box in self._editor.drawing.layout.boxes]
        free = [path for path in boxes if tree_edits.can_move(self._paths, Target(path, side))]
        neighbour = self._editor.neighbour(side, among=lambda spot: spot in free)
        if neighbour is not None:
            self._move_beside(cast(Path, neighbour), side)

    def _move_beside(self, path: Path, side: Side) -> None:
        move(self._document, Target(path, "fill" if self._at(path) is None else side))

    def move_to(self) -> None:
        layout = self._editor.drawing.layout
        places = [box.path for box in layout.boxes] + [wire.owner for wire in layout.wires if wire.is_plain_link]
        places = [path for path in sorted(places) if tree_edits.can_move(self._paths, Target(path, "left"))]
        if not places:
            return
        names = ["    " * len(path) + place_name(self._document.project, path) for path in places]
        answer = dialogs.ask_choices(self._editor, "Move", {"&Put it": list(SIDES.values()), "&Beside": names})
        if answer:
            side, place = answer
            self._move_beside(places[place], list(SIDES)[side])

    def wrap(self, kind: str) -> None:
        def wrapped(project: Project) -> edits.Edited:
            return edits.restructure(project, tree_edits.wrapped(project.structure, self._paths, GROUPS[kind]))

        self._document.attempt("Wrap in group", wrapped)

    def _replace(self, text: str, path: Path, make: Callable[[], Node], selection: Selection | None = None) -> None:
        try:
            project = edits.replace_node(self._document.project, path, make())
        except InputError as error:
            self._document.refused.emit(error.cause)
        else:
            self._document.edit(text, project, self._document.selection if selection is None else selection)

    def convert(self, kind: str) -> None:
        if group := self.group:
            self._replace("Change group", self._paths[0], lambda: tree_edits.converted(group, GROUPS[kind]))

    def change_group(self, text: str, **changes: Any) -> None:
        if group := self.group:
            self._replace(text, self._paths[0], lambda: group.replace(**changes))

    def toggle_collapsed(self) -> None:
        if group := self.group:
            self.change_group("Expand" if group.collapsed else "Collapse", collapsed=not group.collapsed)

    # Networks

    def add_junction(self) -> None:
        """On the selected link, or else loose."""
        on_link, around = self._network_of_link(), self.network
        if on_link:
            index = self._paths[0][-1]
            self._replace("Add junction", on_link.path, lambda: network_edits.split_link(on_link.network, index))
        elif around:
            network, name = network_edits.with_junction(around.network)
            self._replace("Add junction", around.path, lambda: network, Selection(junctions=((around.path, name),)))

    def add_wire(self) -> None:
        around = self.network
        if around is None:
            return
        selected = [name for path, name in self._document.selection.junctions if path == around.path]
        sources = list(dict.fromkeys([*selected, *around.network.all_junctions]))
        ends = [*sources[1:], sources[0]]
        if answer := dialogs.ask_choices(self._editor, "Add wire", {"&From": sources, "&To": ends}):
            source, end = answer
            add_wire(self._document, around.path, sources[source], ends[end])

    def change_link(self, text: str, **changes: Any) -> None:
        around, link = self._network_of_link(), self.link
        if around and link:
            index, changed = self._paths[0][-1], link.replace(**changes)
            self._replace(text, around.path, lambda: network_edits.with_link(around.network, index, changed))

    def toggle_two_way(self) -> None:
        if link := self.link:
            self.change_link("Change direction", two_way=not link.two_way)

    def reverse(self) -> None:
        if link := self.link:
            self.change_link("Reverse link", source=link.to, to=link.source)

    # Names and selection

    def rename(self) -> None:
        document, junctions = self._document, self._document.selection.junctions
        if junctions and isinstance(network := self._at(junctions[-1][0]), Network):
            path, old = junctions[-1]

            def rename_junction(new: str) -> None:
                renamed = Selection(junctions=((path, new),))
                self._replace("Rename", path, lambda: network_edits.renamed_junction(network, old, new), renamed)

            self._editor.edit_name(old, rename_junction)
        elif self._paths and isinstance(key := self._at(self._paths[-1]), str):
            label = document.project.by_id[key].label

            def rename_subsystem(new: str) -> None:
                if new != label:
                    document.attempt("Rename", lambda project: edits.renamed_subsystems(project, {key: new or None}))

            self._editor.edit_name(label, rename_subsystem)

    def activate(self) -> None:
        """A double click: fill an empty place, fold or unfold a group, or rename."""
        if self.group:
            self.toggle_collapsed()
        elif self._paths and not self.has_blocks:
            self.add("subsystem", "fill")
        else:
            self.rename()

    def select_all(self) -> None:
        self._document.select(Selection(tuple(box.path for box in self._editor.drawing.layout.boxes if box.solid)))

    def select_group(self) -> None:
        if junctions := self._document.selection.junctions:
            group, _ = junctions[0]
        else:
            group = self._paths[0][:-1] if self._paths else ()
        self._document.select(Selection((group,)))

    def find(self, text: str, *, onward: bool) -> bool:
        """Select the first subsystem whose name or id holds the text, or the next after the selection.

        Gives False if there is text and nothing matches it.
        """
        document, wanted = self._document, text.strip().casefold()
        found = [each.id for each in document.project.subsystems if wanted in f"{each.label}\n{each.id}".casefold()]
        if not wanted:
            return True
        if not found:
            return False
        current = next(iter(document.selected_ids), None)
        position = found.index(current) if current in found else 0
        if onward and current in found:
            position = (position + 1) % len(found)
        document.select_subsystems([found[position]])
        if rect := self._editor.selected_rect():
            self._editor.reveal(rect, readable=True)
        return True
