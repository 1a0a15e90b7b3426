"""The open project: one immutable value, swapped through the undo stack."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...model.base import InputError
from ...model.edits import Edited
from ...model.findings import Finding, findings
from ...model.project import Design, Project, empty_project
from ...model.settings import RunRecord
from ...model.structure import Path, node_at, walk
from ...reliability.evaluation import Evaluation, evaluate
from ...reliability.subsystems import SubsystemResult, subsystem_results
from ...reliability.system import circuit_of


class Assessment:
    """What the views need to know about a project, each part worked out once."""

    def __init__(self, project: Project) -> None:
        self.project = project

    @cached_property
    def findings(self) -> list[Finding]:
        found = findings(self.project)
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
        covered = all(each.id in self.project.design for each in self.project.used)
        return evaluate(self.project) if covered and self.solvable else None

    @cached_property
    def results(self) -> dict[str, SubsystemResult]:
        known = self.evaluation.subsystems if self.evaluation else {}
        others = {key: each for key, each in self.project.design.items() if key not in known}
        return known | subsystem_results(self.project, others)

    @cached_property
    def places(self) -> dict[str, list[Path]]:
        """Where each drawn subsystem is."""
        found = defaultdict(list)
        for path, node in walk(self.project.structure):
            if isinstance(node, str):
                found[node].append(path)
        return dict(found)

    @cached_property
    def run(self) -> RunRecord | None:
        return self.project.current_run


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
    def __init__(self, text: str, document: "Document", project: Project, selection: Selection) -> None:
        super().__init__(text)
        self._swap = document._swap
        self._before, self._after = (document.project, document.selection), (project, selection)

    def redo(self) -> None:
        self._swap(*self._after)

    def undo(self) -> None:
        self._swap(*self._before)


class Document(QObject):
    """Views draw `shown`, which is the project except while a run previews its best design."""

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
        self._swap(project, Selection())
        self.opened.emit()

    def _swap(self, project: Project, selection: Selection) -> None:
        self.state = self.shown = Assessment(project)
        self.selection = selection
        self.changed.emit()
        self.shown_changed.emit()
        self.selection_changed.emit()

    def edit(self, text: str, project: Project, selection: Selection | None = None) -> None:
        """One undo step. The selection stays unless the structure or the list of subsystems changes."""
        if project == self.project:
            return
        if selection is None:
            alike = project.structure == self.project.structure and project.by_id.keys() == self.project.by_id.keys()
            selection = self.selection if alike else Selection()
        self.history.push(_Edit(text, self, project, selection))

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
