"""The pages on the project's own design: its bill of materials, life, weak points and simulation."""

import math
from typing import Any, NamedTuple

from ...analysis.cut_sets import CutSet, cut_set_steps
from ...analysis.importance import MEASURES, Importance, importance_steps
from ...analysis.life import LifeCurve, life_curve_steps
from ...analysis.simulation import Simulation, simulation_steps
from ...analysis.study import Study, Update
from ...files import bill
from ...files.studies.own_design import present_bill, present_life, present_simulation, present_weak_points
from ...files.studies.presentation import Presentation
from ...model.project import Project
from ...model.settings import MAX_SEED
from ...model.units import rounded
from ...reliability.evaluation import evaluate
from ...reliability.system import shock_by_subsystem
from ..controls.widgets import button, combo
from ..state.document import Document
from ..state.worker import Jobs
from .entries import whole_number_in
from .page import StudyPage

_HISTORY_POINTS = 100


class BillPage(StudyPage):
    key, title, of_design, shows_diagram = "bill", bill.TITLE, True, False
    purpose = f"What to order for the present design, with twins counted. {bill.READING}"
    shares = 1, 2

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self.export_button = button("Export…", lambda: self.bill_wanted.emit())
        super().__init__(document, jobs)
        self.controls.addWidget(self.export_button)

    def _inputs(self) -> object:
        return self._document.project  # makers and part numbers count too

    def study(self, project: Project) -> Study[Any]:
        yield Update(1, "", present_bill(project, evaluate(project)))

    def present(self, project: Project, result: Any) -> Presentation:
        return result

    def _enable(self) -> None:
        super()._enable()
        self.export_button.setEnabled(self.presentation is not None)


class LifePage(StudyPage):
    key, title, of_design, shows_diagram = "life", "Life", True, False
    purpose = "The chance that the present design still works as time goes on, without repair."

    def study(self, project: Project) -> Study[Any]:
        if project.measure == "availability":
            return iter([Update(1, "", "no life")])
        return life_curve_steps(project)

    def present(self, project: Project, result: Any) -> Presentation:
        return present_life(project, result if isinstance(result, LifeCurve) else None)


class WeakPoints(NamedTuple):
    importance: dict[str, Importance]
    cuts: tuple[CutSet, ...] = ()


def _weak_point_steps(project: Project, most_cuts: int) -> Study[WeakPoints]:
    found = None
    for measures in importance_steps(project):
        found = WeakPoints(measures.result) if measures.result else None
        yield Update(measures.fraction / 2, measures.text, found)
    assert found is not None
    for cuts in cut_set_steps(project, most_cuts):
        if cuts.result:
            found = found._replace(cuts=cuts.result)
        yield Update((1 + cuts.fraction) / 2, cuts.text, found)


class WeakPointsPage(StudyPage):
    key, title, of_design = "weak_points", "Weak points", True
    purpose = "Which subsystems matter most in the present design. Choose a cut set to light it up in the diagram."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self._lit: tuple[str, ...] = ()
        self.measure = combo({key: each.title for key, each in MEASURES.items()})
        super().__init__(document, jobs)
        self.measure.setAccessibleName("Measure")
        self.measure.currentIndexChanged.connect(self.represent)
        self.controls.addWidget(self.measure)
        self.most = self.entry("Cut sets", "20", digits=4)

    def study(self, project: Project) -> Study[Any]:
        return _weak_point_steps(project, whole_number_in(self.most, 1, 1000))

    def present(self, project: Project, result: Any) -> Presentation:
        self._lit = ()
        return present_weak_points(project, self.measure.currentData(), result.importance, result.cuts)

    def picked(self, table: int, row: int) -> None:
        """A shock lights up every subsystem that it strikes."""
        events = self._result.cuts[row].subsystems if table == 1 else ()
        struck = [key for key, shock in shock_by_subsystem(self._subject).items() if shock in events]
        self._lit = (*(each for each in events if each in self._subject.resolved), *struck)
        self._draw_diagram()

    def _tints(self) -> dict[str, tuple[float, str]]:
        """For each subsystem, a strength from 0 to 1 and a caption."""
        key = self.measure.currentData()
        measure = MEASURES[key]
        values = {event: getattr(each, key) for event, each in self._result.importance.items()}
        most = max((value - measure.neutral for value in values.values() if math.isfinite(value)), default=0) or 1
        tints = {}
        for event, value in values.items():
            strength = 0 if math.isnan(value) else min(max((value - measure.neutral) / most, 0), 1)
            tints[event] = strength, f"{measure.short_title} {rounded(value, 3)}"
        return tints

    def _draw_diagram(self) -> None:
        if self.isVisible():
            tints = self._tints() if self._result and not self._lit else {}
            self.diagram.display(self._document.state, tints=tints, failed=self._lit)


def _history_steps(project: Project, missions: int, seed: int) -> Study[tuple[Simulation, ...]]:
    """The result so far, after an even sample of the earlier ones."""
    sample: tuple[Simulation, ...] = ()
    for update in simulation_steps(project, missions, seed):
        assert update.result is not None
        history = (*sample, update.result)
        if update.fraction >= len(sample) / _HISTORY_POINTS:
            sample = history
        yield Update(update.fraction, update.text, history)


class SimulationPage(StudyPage):
    key, title, action, of_design, shows_diagram = "simulation", "Check by simulation", "Simulate", True, False
    purpose = (
        "Plays out the present design's lives, switch-overs, shocks and repairs. It shares no formula with the "
        "calculation. With repair, a mission is the mean time from one failure of any unit to the next."
    )

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.missions, self.seed = self.entry("Missions", "2000000", digits=11), self.entry("Seed", "1")

    def study(self, project: Project) -> Study[Any]:
        missions, seed = whole_number_in(self.missions, 1, 10**10), whole_number_in(self.seed, 0, MAX_SEED)
        return _history_steps(project, missions, seed)

    def present(self, project: Project, result: Any) -> Presentation:
        return present_simulation(project, result)
