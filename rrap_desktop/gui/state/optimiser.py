"""The Optimise command: run the solver, preview its best design, and take over the result."""

from PySide6.QtCore import QObject, Signal

from ...model import edits
from ...model.project import Project, fingerprint
from ...solvers.progress import Progress
from ...solvers.search import Search
from ...solvers.solution import Solution
from .document import Document
from .worker import Jobs


class Optimiser(QObject):
    """`progress` is the running search's latest step, while the project is still the one it works on."""

    started = Signal()
    progressed = Signal()
    overtaken = Signal(object)
    """The project was edited during the run; carries the design that was not applied."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._subject = ""
        self._still_current = False
        self._previewed: float | None = None
        self.progress: Progress | None = None
        document.changed.connect(self._notice_edit)
        document.opened.connect(self._abandon)

    @property
    def running(self) -> bool:
        return self._jobs.running(self)

    def start(self) -> None:
        state = self._document.state
        if not state.solvable:
            self._document.refused.emit(f"Cannot optimise yet. {state.findings[0].message}")
        elif not self.running:
            search = Search(state.project)
            self._subject, self._still_current, self._previewed = fingerprint(state.project), True, None
            self._jobs.start(self, search, self._step, self._end, lambda _: search.solution())
            self.started.emit()

    def _abandon(self) -> None:
        self._jobs.abandon(self)
        self._show(None)

    def _notice_edit(self) -> None:
        if self.running:
            self._still_current = fingerprint(self._document.project) == self._subject
            self.progress = self._previewed = None

    def _step(self, progress: Progress) -> None:
        if self._still_current:
            self._show(progress)

    def _show(self, progress: Progress | None) -> None:
        self.progress = progress
        if progress is None or progress.value != self._previewed:
            self._previewed = None if progress is None else progress.value
            self._document.preview(None if progress is None else progress.design)
        self.progressed.emit()

    def _end(self, solution: Solution | None) -> None:
        self.progress = None
        if solution is not None and self._still_current:
            self._document.edit("Optimise", with_result(self._document.project, solution.project))
        elif solution is not None:
            self.overtaken.emit(solution.design)
        self._show(None)


def with_result(project: Project, solved: Project) -> Project:
    """The project with a solved variant's rules, design and proof, keeping its own names and settings."""
    theirs = solved.by_id
    subsystems = [
        each.replace(strategy=other.strategy, switch=other.switch)
        for each in project.subsystems
        if (other := theirs.get(each.id)) and (other.strategy, other.switch) != (each.strategy, each.switch)
    ]
    project = edits.apply_design(edits.with_subsystems(project, subsystems), solved.design)
    return project.replace(
        limits=solved.limits, objective=solved.objective, switch=solved.switch, last_run=solved.last_run
    )
