"""Optimise and Keep optimised: run the solver, preview its best design, and take its result if that is a gain."""

import math
import time

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from ...model import edits
from ...model.project import Design, Project
from ...solvers.progress import Progress
from ...solvers.search import Search
from ...solvers.solution import Solution
from .document import Document
from .outcomes import out_of_reach, reason_to_withhold, value_in_hand, with_result
from .worker import Jobs

_PAUSE_AFTER_EDIT_MS = 200
_SECONDS_BETWEEN_QUIET_STEPS = 1.0


def _for_one_proof(project: Project) -> Project:
    """Keep optimised always makes one run of the best solver, whatever Optimise is set to do."""
    settings = project.solver.replace(method="best", runs=1)
    return project if settings == project.solver else project.replace(solver=settings)


class Optimiser(QObject):
    """`progress` is the running search's latest step, while the project is still the one it works on."""

    started = Signal()
    """The user has started a search."""
    progressed = Signal()
    keeping_changed = Signal()
    withheld = Signal(str, str, object)
    """A design was not applied. Carries why, the name of an action that applies it, and that action or None."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._subject = ""
        self._value_to_beat = math.inf
        self._automatic = False
        self._quiet_until = 0.0
        self._interrupted_best: Design | None = None
        """What a search had found when an edit cut it short. The next one starts from that too."""
        self.keeping = False
        self.progress: Progress | None = None
        self._due = QTimer(self, singleShot=True, interval=_PAUSE_AFTER_EDIT_MS)
        self._due.timeout.connect(self._catch_up)
        document.edited.connect(jobs.give_way)
        document.amended.connect(jobs.give_way)
        document.edited.connect(self._notice_edit)
        document.opened.connect(self._follow_opened)

    @property
    def running(self) -> bool:
        return self._jobs.running(self)

    @property
    def busy(self) -> bool:
        """Running, or about to."""
        return self.running or self._due.isActive()

    @property
    def running_on_request(self) -> bool:
        return self.running and not self._automatic

    @property
    def catching_up(self) -> bool:
        """Keep optimised is about to replace the design."""
        return self.busy and self._behind and not self.running_on_request

    @property
    def paused(self) -> bool:
        """Keep optimised is on, but leaves alone a design that is being tried by hand."""
        return self.keeping and self._document.state.by_hand

    @property
    def _still_current(self) -> bool:
        return self._document.state.fingerprint == self._subject

    @property
    def _behind(self) -> bool:
        state = self._document.state
        return self.keeping and not state.by_hand and state.solvable and state.run is None

    def start(self) -> None:
        state = self._document.state
        if not state.solvable:
            self._document.refused.emit(f"Cannot optimise yet. {state.findings[0].message}")
        elif not self.running_on_request:
            self._search(state.project, automatic=False)
            self.started.emit()

    def keep(self, *, wanted: bool) -> None:
        """Turn Keep optimised on or off. Where that replaces a design made by hand, it can be undone."""
        self.keeping = wanted
        if not wanted:
            self._due.stop()
            if self.running and self._automatic:
                self._abandon()
        elif self._document.state.by_hand and self._document.state.solvable:
            self.start()
        else:
            self._catch_up()
        self.keeping_changed.emit()

    def rest(self) -> None:
        """Drop what Keep optimised is doing, as the project is about to close. If it stays open, that starts again."""
        if self.running and self._automatic:
            self._abandon()
            self._due.start()

    def _catch_up(self) -> None:
        if QApplication.activeModalWidget():  # a dialog is editing the project as it is now
            self._due.start()
        elif self._behind and not self.running:
            self._search(_for_one_proof(self._document.project), automatic=True)

    def _search(self, project: Project, *, automatic: bool) -> None:
        state, search = self._document.state, Search(project, start=self._interrupted_best)
        self._subject = state.fingerprint
        self._value_to_beat = value_in_hand(state)
        self._automatic = automatic
        self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_QUIET_STEPS
        self._jobs.start(self, search, on_step=self._step, on_end=self._end, conclude=lambda _: search.solution())

    def _abandon(self) -> None:
        self._jobs.abandon(self)
        self._end(None)

    def _follow_opened(self) -> None:
        self._abandon()
        self.keeping = self._document.project.view.keep_optimised
        self._notice_edit()
        self.keeping_changed.emit()

    def _notice_edit(self) -> None:
        if self.running:
            self.progress = None
            if not self._still_current and (self._automatic or self._behind):
                self._jobs.abandon(self)
            self._value_to_beat = value_in_hand(self._document.state)
        if self._behind:
            self._due.start()

    def _step(self, progress: Progress) -> None:
        if not self._still_current:
            return
        is_first = self.progress is None
        self.progress = progress
        if self._automatic:  # most such runs end within a moment, and the views should not flicker through them
            if time.monotonic() < self._quiet_until:
                if is_first:
                    self.progressed.emit()
                return
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_QUIET_STEPS
        if progress.value is not None and progress.value < self._value_to_beat:
            self._value_to_beat = progress.value
            self._interrupted_best = progress.design
            self._document.preview(self._interrupted_best)
        self.progressed.emit()

    def _end(self, solution: Solution | None) -> None:
        self.progress = self._interrupted_best = None
        if solution is not None and self._automatic and QApplication.activeModalWidget():
            self._due.start()
        elif solution is not None:
            self._take(solution)
        self._document.preview(None)
        self.progressed.emit()

    def _offer(self, reason: str, action: str, design: Design | None) -> None:
        def use_design() -> None:
            self._document.attempt("Apply design", lambda project: edits.apply_design(project, design or {}))

        self.withheld.emit(reason, action, use_design if design else None)

    def _take(self, solution: Solution) -> None:
        document = self._document

        def use_result() -> None:
            document.edit("Optimise", with_result(document.project, solution.project))

        if not self._still_current:
            reason = "The project was edited during the run, so the run's result was not applied."
            self._offer(reason, "Use Its Design Anyway", solution.design)
            return
        if reason := reason_to_withhold(document.state, solution):
            self.withheld.emit(reason, "Use Its Result Anyway", use_result if solution.design else None)
            return
        if self._automatic:
            document.amend(with_result(document.project, solution.project))
        else:
            use_result()
        if nearest := solution.nearest:
            self._offer(out_of_reach(document.project, nearest), "Use That Design", nearest)
