"""Optimise and Keep optimised: run the solver, preview its best design, and take its result if that is a gain."""

import math
import time

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from ...model import edits
from ...model.project import Design, Project
from ...model.units import reliability_text, rounded
from ...reliability.evaluation import evaluate
from ...solvers.progress import Progress
from ...solvers.search import Search
from ...solvers.solution import Solution
from .document import Assessment, Document
from .worker import Jobs

_ROUNDING = 1e-9
_PAUSE_AFTER_EDIT_MS = 200
_SECONDS_BETWEEN_QUIET_STEPS = 1.0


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
        self.keeping = False
        self.progress: Progress | None = None
        self._due = QTimer(self, singleShot=True, interval=_PAUSE_AFTER_EDIT_MS)
        self._due.timeout.connect(self._catch_up)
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

    def keep(self, wanted: bool) -> None:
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
            project = self._document.project
            self._search(project.replace(solver=project.solver.replace(method="best", runs=1)), automatic=True)

    def _search(self, project: Project, *, automatic: bool) -> None:
        state, search = self._document.state, Search(project)
        self._subject, self._value_to_beat, self._automatic = state.fingerprint, _value_in_hand(state), automatic
        self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_QUIET_STEPS
        self._jobs.start(self, search, self._step, self._end, lambda _: search.solution())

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
            self.progress, self._value_to_beat = None, _value_in_hand(self._document.state)
            if not self._still_current and (self._automatic or self._behind):
                self._jobs.abandon(self)
        if self._behind:
            self._due.start()

    def _step(self, progress: Progress) -> None:
        if not self._still_current:
            return
        is_first, self.progress = self.progress is None, progress
        if self._automatic:  # most such runs end within a moment, and the views should not flicker through them
            if time.monotonic() < self._quiet_until:
                if is_first:
                    self.progressed.emit()
                return
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_QUIET_STEPS
        if progress.value is not None and progress.value < self._value_to_beat:
            self._value_to_beat = progress.value
            self._document.preview(progress.design)
        self.progressed.emit()

    def _end(self, solution: Solution | None) -> None:
        self.progress = None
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
        if reason := _reason_to_keep(document.state, solution):
            self.withheld.emit(reason, "Use Its Result Anyway", use_result if solution.design else None)
            return
        if self._automatic:
            document.amend(with_result(document.project, solution.project))
        else:
            use_result()
        if nearest := solution.nearest:
            self._offer(_out_of_reach(document.project, nearest), "Use That Design", nearest)


def _out_of_reach(project: Project, nearest: Design) -> str:
    reached, measure = reliability_text(evaluate(project, nearest).q, 6), project.words.name
    proven = project.last_run is not None and project.last_run.status == "infeasible"
    verdict = "is out of reach" if proven else "was not reached"
    return f"The required {measure} {verdict}. The best design found within the limits has {reached}."


def _value_in_hand(state: Assessment) -> float:
    """What a search has to beat."""
    if state.evaluation is None or not state.evaluation.feasible:
        return math.inf
    minimised = state.project.objective.minimised
    return state.evaluation.q if minimised is None else state.evaluation.use[minimised]


def _reason_to_keep(state: Assessment, solution: Solution) -> str:
    """Why the project is better off without a search's result, if it is: it has a better design, or more is proven."""
    in_hand, earlier = _value_in_hand(state), state.run
    if solution.value is None:
        if in_hand < math.inf:
            return "The run found no feasible design, so the present one stays."
        if earlier and earlier.status == "infeasible" and solution.status != "infeasible":
            return "The run found no feasible design, and the earlier proof that there is none stays."
        return ""
    if solution.value > in_hand * (1 + _ROUNDING):
        project, minimised = state.project, state.project.objective.minimised
        what = project.words.complement_symbol if minimised is None else project.resource(minimised).label.lower()
        figures = f"{what} {rounded(solution.value, 6)} against {rounded(in_hand, 6)}"
        return f"The run ended with a worse design ({figures}), so the present one stays."
    if earlier is None or earlier.bound is None or solution.status == "optimal":
        return ""
    if earlier.status == "optimal" and solution.value >= earlier.bound * (1 - _ROUNDING):
        return "The present design is proven optimal and the run ended without a proof, so the present one stays."
    if solution.value >= in_hand * (1 - _ROUNDING) and (solution.bound or 0) < earlier.bound:
        return "The run found no better design and proved less than the last, so the present result stays."
    return ""


def with_result(project: Project, solved: Project) -> Project:
    """The project with a solved variant's rules, design and proof, keeping its own names and settings."""
    theirs = solved.by_id
    subsystems = [
        each.replace(strategy=other.strategy, switch=other.switch)
        for each in project.subsystems
        if each.twin_of is None
        and (other := theirs.get(each.id))
        and (other.strategy, other.switch) != (each.strategy, each.switch)
    ]
    project = edits.apply_design(edits.with_subsystems(project, subsystems), solved.design)
    return project.replace(
        limits=solved.limits, objective=solved.objective, switch=solved.switch, last_run=solved.last_run
    )
