"""The open project: one immutable value, swapped through the undo stack."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...model.base import InputError
from ...model.cautions import cautions
from ...model.design_changes import is_tried_by_hand, replaced_allocations
from ...model.edits import Edited
from ...model.findings import Finding, findings
from ...model.project import Design, Project, empty_project, fingerprint
from ...model.resource_edits import resources_in_play
from ...model.resources import Resource
from ...model.settings import RunRecord
from ...model.structure import Path, node_at, walk
from ...reliability.evaluation import Evaluation, evaluate
from ...reliability.subsystems import SubsystemResult, subsystem_results
from ...reliability.system import circuit_of


class Assessment:
    """What the views need to know about a project, each part worked out once.

    `by_hand` says that its design is being tried by hand. `replaced` has the allocations that a search just replaced.
    """

    def __init__(self, project: Project, *, by_hand: bool = False, replaced: Design | None = None) -> None:
        self.project, self.by_hand, self.replaced = project, by_hand, replaced or {}

    @cached_property
    def findings(self) -> list[Finding]:
        found = [*findings(self.project), *cautions(self.project)]
        if not any(each.blocking for each in found):
            try:
                circuit_of(self.project)
            except InputError as error:
                return [Finding(str(error).replace("structure:", "The diagram:", 1), blocking=True, path=()), *found]
        return found

    @property
    def solvable(self) -> bool:
        return not any(each.blocking for each in self.findings)

    @cached_property
    def evaluation(self) -> Evaluation | None:
        if not self.solvable or any(each.id not in self.project.design for each in self.project.originals):
            return None
        try:
            return evaluate(self.project)
        except InputError:  # a design by hand that is beyond the evaluator; `results` leaves it out too
            return None

    @cached_property
    def results(self) -> dict[str, SubsystemResult]:
        known = self.evaluation.subsystems if self.evaluation else {}
        unknown = {each.original for each in self.project.subsystems if each.id not in known}
        others = {key: each for key, each in self.project.design.items() if key in unknown}
        return known | subsystem_results(self.project, others)

    @cached_property
    def resources(self) -> list[Resource]:
        return resources_in_play(self.project)

    @cached_property
    def places(self) -> dict[str, list[Path]]:
        """Where each drawn subsystem is."""
        found = defaultdict(list)
        for path, node in walk(self.project.structure):
            if isinstance(node, str):
                found[node].append(path)
        return dict(found)

    @cached_property
    def twinned(self) -> set[str]:
        """The subsystems that have twins."""
        return {each.twin_of for each in self.project.subsystems if each.twin_of is not None}

    @cached_property
    def run(self) -> RunRecord | None:
        return self.project.current_run

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.project)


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


class _Edit(QUndoCommand):
    """It takes each state as it leaves it, so undo and redo bring back what Keep optimised has found since."""

    def __init__(self, text: str, document: "Document", state: Assessment, selection: Selection) -> None:
        super().__init__(text)
        self._document = document
        self._before, self._selected_before = document.project, document.selection
        self._after, self._selected_after = state.project, selection
        self._by_hand_before, self._by_hand_after = document.state.by_hand, state.by_hand
        self._first: Assessment | None = state

    def redo(self) -> None:
        left = self._document.state
        self._before, self._by_hand_before = left.project, left.by_hand
        state, self._first = self._first or Assessment(self._after, by_hand=self._by_hand_after), None
        self._document._swap(state, self._selected_after)

    def undo(self) -> None:
        left = self._document.state
        self._after, self._by_hand_after = left.project, left.by_hand
        self._document._swap(Assessment(self._before, by_hand=self._by_hand_before), self._selected_before)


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

    @property
    def project(self) -> Project:
        return self.state.project

    def open(self, project: Project) -> None:
        self.history.clear()
        state = Assessment(project)
        state.by_hand = state.evaluation is not None and state.run is None
        self._swap(state, Selection())
        self.opened.emit()

    def _swap(self, state: Assessment, selection: Selection) -> None:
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
        elif project.last_run != before.project.last_run:
            state.replaced = replaced_allocations(before.project, project)
        self.history.push(_Edit(text, self, state, selection))

    def amend(self, project: Project) -> None:
        """Put in a search's result without an undo step, and without disturbing what the user is doing."""
        self.state = self.shown = Assessment(project, replaced=replaced_allocations(self.project, project))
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
            self.edit(text, outcome[0], Selection(tuple(outcome[1])))
        return True

    def preview(self, design: Design | None) -> None:
        if design is None and self.shown is self.state:
            return
        project = self.project
        self.shown = self.state if design is None else Assessment(project.replace(design={**project.design, **design}))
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
        return list(dict.fromkeys([*(node for node in nodes if isinstance(node, str)), *self.selection.undrawn]))
