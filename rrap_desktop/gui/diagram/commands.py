"""The diagram's commands, for menus and keys. Each acts on the selection and is one undo step."""

import json
from collections.abc import Callable
from typing import Any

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
from .picking import name_of

BLOCKS_MIME = "application/x-rrap-blocks"
SIDES: dict[Side, str] = {
    "right": "In series, after",
    "left": "In series, before",
    "below": "In parallel, below",
    "above": "In parallel, above",
}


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
    def network(self) -> tuple[Path, Network] | None:
        """The innermost network that is selected or holds the selection; failing that, the root."""
        selection = self._document.selection
        path = selection.junctions[0][0] if selection.junctions else self._paths[0] if self._paths else ()
        around = ((path[:depth], self._at(path[:depth])) for depth in range(len(path), -1, -1))
        return next(((place, node) for place, node in around if isinstance(node, Network)), None)

    @property
    def link(self) -> Link | None:
        """The network's link that the one selected place is on."""
        parent = self._at(self._paths[0][:-1]) if len(self._paths) == 1 and self._paths[0] else None
        return parent.links[self._paths[0][-1]] if isinstance(parent, Network) else None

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
        boxes = {box.path for box in self._editor.drawing.layout.boxes}
        free = {path for path in boxes if tree_edits.can_move(self._paths, Target(path, side))}
        spot = self._editor.neighbour(side, free.__contains__)
        for path in (each for each in free if each == spot):
            move(self._document, Target(path, "fill" if self._at(path) is None else side))

    def move_to(self) -> None:
        project = self._document.project
        wires = [wire.owner for wire in self._editor.drawing.layout.wires if wire.target and wire.target.side == "fill"]
        places = sorted([*(box.path for box in self._editor.drawing.layout.boxes), *wires])
        places = [path for path in places if tree_edits.can_move(self._paths, Target(path, "left"))]
        names = ["    " * len(path) + name_of(project, path) for path in places]
        if places and (
            chosen := dialogs.ask_choices(self._editor, "Move", {"&Put it": [*SIDES.values()], "&Beside": names})
        ):
            path = places[chosen[1]]
            move(self._document, Target(path, "fill" if self._at(path) is None else [*SIDES][chosen[0]]))

    def wrap(self, kind: str) -> None:
        self._document.attempt(
            "Wrap in group",
            lambda project: edits.restructure(
                project, tree_edits.wrapped(project.structure, self._paths, GROUPS[kind])
            ),
        )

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
        if self.link and isinstance(parent := self._at(self._paths[0][:-1]), Network):
            self._replace(
                "Add junction", self._paths[0][:-1], lambda: network_edits.split_link(parent, self._paths[0][-1])
            )
        elif found := self.network:
            network, name = network_edits.with_junction(found[1])
            self._replace("Add junction", found[0], lambda: network, Selection(junctions=((found[0], name),)))

    def add_wire(self) -> None:
        if found := self.network:
            chosen = [name for path, name in self._document.selection.junctions if path == found[0]]
            sources = list(dict.fromkeys([*chosen, *found[1].all_junctions]))
            ends = [*sources[1:], sources[0]]
            if answer := dialogs.ask_choices(self._editor, "Add wire", {"&From": sources, "&To": ends}):
                add_wire(self._document, found[0], sources[answer[0]], ends[answer[1]])

    def change_link(self, text: str, **changes: Any) -> None:
        link = self.link
        if link and isinstance(network := self._at(self._paths[0][:-1]), Network):
            *path, index = self._paths[0]
            self._replace(text, tuple(path), lambda: network_edits.with_link(network, index, link.replace(**changes)))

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
                    document.attempt("Rename", lambda project: edits.edit_subsystems(project, [key], name=new or None))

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
        junctions = self._document.selection.junctions
        self._document.select(
            Selection((junctions[0][0] if junctions else self._paths[0][:-1] if self._paths else (),))
        )

    def find(self, text: str, *, onward: bool) -> bool:
        """Select the first subsystem whose name or id holds the text, or the next after the selection."""
        document, wanted = self._document, text.strip().casefold()
        found = [each.id for each in document.project.subsystems if wanted in f"{each.label}\n{each.id}".casefold()]
        if not wanted or not found:
            return not wanted
        current = next(iter(document.selected_ids), None)
        position = found.index(current) if current in found else 0
        if onward and current in found:
            position = (position + 1) % len(found)
        document.select_subsystems([found[position]])
        if rect := self._editor.selected_rect():
            self._editor.reveal(rect, readable=True)
        return True
