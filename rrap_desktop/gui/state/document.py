"""The open project: one immutable value, swapped through the undo stack."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...model.base import InputError
from ...model.design_changes import allocations_of_lost_parts, is_tried_by_hand, replaced_allocations
from ...model.edits import Edited
from ...model.project import Design, Project, empty_project, fingerprint
from ...model.structure import Path, node_at
from .assessment import Assessment

Spot = Path | tuple[Path, str]
"""A place, or a junction."""


@dataclass(frozen=True)
class Selection:
    """Places in the diagram, junctions as (network's path, name), and subsystems that are not drawn."""

    paths: tuple[Path, ...] = ()
    junctions: tuple[tuple[Path, str], ...] = ()
    undrawn: tuple[str, ...] = ()

    @classmethod
    def of(cls, spots: Iterable[Any]) -> "Selection":
        """From a mixture of places and junctions."""
        spots = list(spots)
        junctions = [each for each in spots if each and isinstance(each[-1], str)]
        return cls(tuple(each for each in spots if each not in junctions), tuple(junctions))

    def __len__(self) -> int:
        return len(self.paths) + len(self.junctions) + len(self.undrawn)


class _Version(NamedTuple):
    """What undo and redo bring back. It leaves out what can be worked out again, which is most of the memory."""

    project: Project
    by_hand: bool

    @classmethod
    def of(cls, state: Assessment) -> "_Version":
        return cls(state.project, state.by_hand)

    def assessed(self) -> Assessment:
        return Assessment(self.project, by_hand=self.by_hand)


class _Edit(QUndoCommand):
    """It takes each state as it leaves it, so undo and redo bring back what Keep optimised has found since."""

    def __init__(self, text: str, document: "Document", state: Assessment, selection: Selection) -> None:
        super().__init__(text)
        self._document = document
        self._before, self._selected_before = _Version.of(document.state), document.selection
        self._after, self._selected_after = _Version.of(state), selection
        self._ready_state: Assessment | None = state

    def redo(self) -> None:
        state = self._ready_state or self._after.assessed()
        self._ready_state = None
        self._before = _Version.of(self._document.state)
        self._document._swap(state, self._selected_after)

    def undo(self) -> None:
        self._after = _Version.of(self._document.state)
        self._document._swap(self._before.assessed(), self._selected_before)


class Document(QObject):
    """Views draw `shown`, which is the project except while a run previews its best design."""

    edited = Signal()
    """The user has changed the project, by an edit, undo, redo or opening another. `changed` follows."""
    amended = Signal()
    """Keep optimised has changed the design. `changed` follows."""
    changed = Signal()
    opened = Signal()
    shown_changed = Signal()
    selection_changed = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.state = self.shown = Assessment(empty_project())
        self.selection = Selection()
        self._last_solved: Assessment | None = None
        self._front_proofs: dict[str, str] = {}

    @property
    def project(self) -> Project:
        return self.state.project

    @property
    def front_proof(self) -> str:
        """What a front has proven of this very design in this very problem, if anything."""
        return self._front_proofs.get(self.state.fingerprint, "") if self._front_proofs else ""

    def note_front_proof(self, variant: Project, proof: str) -> None:
        before = self.front_proof
        self._front_proofs[fingerprint(variant)] = proof
        if self.front_proof != before:
            self.shown_changed.emit()

    def open(self, project: Project) -> None:
        self.history.clear()
        self._front_proofs.clear()
        state = Assessment(project)
        state.by_hand = state.evaluation is not None and state.run is None
        self._swap(state, Selection())
        self._last_solved = None
        self.opened.emit()

    def _swap(self, state: Assessment, selection: Selection) -> None:
        if self.state.run is not None:
            self._last_solved = self.state
        self.state = self.shown = state
        self.selection = selection
        self.edited.emit()
        self.changed.emit()
        self.shown_changed.emit()
        self.selection_changed.emit()

    def edit(self, text: str, project: Project, selection: Selection | None = None) -> None:
        """One undo step. The selection stays unless the structure or the list of subsystems changes."""
        before = self.state
        if project == before.project:
            return
        if selection is None:
            alike = project.structure == self.project.structure and project.by_id.keys() == self.project.by_id.keys()
            selection = self.selection if alike else Selection()
        state = Assessment(project)
        if state.run is None:
            state.by_hand = bool(project.design) and (before.by_hand or is_tried_by_hand(before.project, project))
        self.history.push(_Edit(text, self, state, selection))

    def amend(self, project: Project) -> None:
        """Put in a search's result without an undo step, and without disturbing what the user is doing."""
        replaced, earlier = replaced_allocations(self.project, project), None
        if solved := self._last_solved:
            replaced = {**replaced, **allocations_of_lost_parts(solved.project, project)}
            earlier = solved.evaluation if solved.project.measure == project.measure else None
        self.state = self.shown = Assessment(project, replaced=replaced, earlier=earlier)
        if self.history.isClean():
            self.history.resetClean()
        self.amended.emit()
        self.changed.emit()
        self.shown_changed.emit()

    def attempt(self, text: str, change: Callable[[Project], Project | Edited]) -> bool:
        """Make an edit and select what it placed, or tell the user why it cannot be made."""
        try:
            outcome = change(self.project)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        if isinstance(outcome, Project):
            self.edit(text, outcome)
        else:
            project, placed = outcome
            self.edit(text, project, Selection(tuple(placed)))
        return True

    def preview(self, design: Design | None) -> None:
        """Show a running search's design in place of the project's; with None, the project's again."""
        if design is not None:
            self.shown = Assessment(self.project.replace(design={**self.project.design, **design}))
        elif self.shown is self.state:
            return
        else:
            self.shown = self.state
        self.shown_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def select_subsystems(self, ids: Iterable[str]) -> None:
        ids, places = list(ids), self.state.places
        paths = tuple(path for key in ids for path in places.get(key, ()))
        self.select(Selection(paths, undrawn=tuple(key for key in ids if key not in places)))

    @property
    def selected_ids(self) -> list[str]:
        nodes = (node_at(self.project.structure, path) for path in self.selection.paths)
        drawn = [node for node in nodes if isinstance(node, str)]
        return list(dict.fromkeys([*drawn, *self.selection.undrawn]))
