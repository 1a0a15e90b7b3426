"""The Optimise command: run the solver, preview its best design, and take over the result unless it is a step back."""

import math

from PySide6.QtCore import QObject, Signal

from ...model import edits
from ...model.project import Project, fingerprint
from ...model.units import rounded
from ...solvers.progress import Progress
from ...solvers.search import Search
from ...solvers.solution import Solution, objective_value
from .document import Assessment, Document
from .worker import Jobs

_ROUNDING = 1e-9


class Optimiser(QObject):
    """`progress` is the running search's latest step, while the project is still the one it works on."""

    started = Signal()
    progressed = Signal()
    withheld = Signal(str, str, object)
    """A result was not applied. Carries why, the name of an action that applies it, and that action or None."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._subject = ""
        self._still_current = False
        self._shown_value = math.inf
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
            self._subject, self._still_current = fingerprint(state.project), True
            self._shown_value = _value_in_hand(state)
            self._jobs.start(self, search, self._step, self._end, lambda _: search.solution())
            self.started.emit()

    def _abandon(self) -> None:
        self._jobs.abandon(self)
        self._end(None)

    def _notice_edit(self) -> None:
        if self.running:
            self._still_current = fingerprint(self._document.project) == self._subject
            self.progress, self._shown_value = None, _value_in_hand(self._document.state)

    def _step(self, progress: Progress) -> None:
        if not self._still_current:
            return
        self.progress = progress
        if progress.value is not None and progress.value < self._shown_value:
            self._shown_value = progress.value
            self._document.preview(progress.design)
        self.progressed.emit()

    def _end(self, solution: Solution | None) -> None:
        self.progress = None
        if solution is not None:
            self._take(solution)
        self._document.preview(None)
        self.progressed.emit()

    def _take(self, solution: Solution) -> None:
        document, design = self._document, solution.design

        def use_result() -> None:
            document.edit("Optimise", with_result(document.project, solution.project))

        def use_design() -> None:
            document.attempt("Apply design", lambda project: edits.apply_design(project, design or {}))

        if not self._still_current:
            reason = "The project was edited during the run, so the run's result was not applied."
            self.withheld.emit(reason, "Use Its Design Anyway", use_design if design else None)
        elif reason := _reason_to_keep(document.state, solution):
            self.withheld.emit(reason, "Use Its Result Anyway", use_result if design else None)
        else:
            use_result()


def _value_in_hand(state: Assessment) -> float:
    """What a search has to beat."""
    if state.evaluation is None or not state.evaluation.feasible:
        return math.inf
    return objective_value(state.project, state.evaluation)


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
        what = "cost" if state.project.objective.kind == "min_cost" else "Q"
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
        if (other := theirs.get(each.id)) and (other.strategy, other.switch) != (each.strategy, each.switch)
    ]
    project = edits.apply_design(edits.with_subsystems(project, subsystems), solved.design)
    return project.replace(
        limits=solved.limits, objective=solved.objective, switch=solved.switch, last_run=solved.last_run
    )
