"""The studies."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QLabel, QLineEdit

from ...analysis.comparison import comparing
from ...analysis.cut_sets import cutting
from ...analysis.importance import MEASURES, importance
from ...analysis.life import life_curve_steps
from ...analysis.repeats import repeating
from ...analysis.simulation import Simulation, simulating
from ...analysis.study import Study, Update, optimum
from ...analysis.tradeoff import sweeping_limit, sweeping_switch, valuing_limits
from ...model.base import InputError
from ...model.project import RESOURCES, Limits, Project
from ...model.settings import MAX_SEED
from ...model.units import exact, rounded
from ..controls.forms import number
from ..controls.widgets import button, combo
from ..state.document import Document
from ..state.worker import Jobs
from . import presenting
from .page import StudyPage
from .presenting import Presentation
from .trade_off import TradeOff, trade_off

_SHORT_NAMES = {"criticality": "Crit.", "birnbaum": "Birnb.", "raw": "RAW", "rrw": "RRW"}


def _read(field: QLineEdit, low: float, high: float, whole: bool = True) -> Any:
    try:
        value = number(field.text().strip())
    except InputError as error:
        raise InputError(f"{field.accessibleName()}: {error}") from None
    if value is None or not low <= value <= high or (whole and value != int(value)):
        raise InputError(
            f"{field.accessibleName()}: must be a {'whole ' * whole}number from {rounded(low)} to {rounded(high)}"
        )
    return int(value) if whole else value


class ComparePage(StudyPage):
    key, title, action = "compare", "Compare strategies", "Compare"
    purpose = (
        "The optimum under each redundancy strategy. MPI is the share of active redundancy's failure "
        "probability that is removed."
    )

    def study(self, project: Project) -> Study[Any]:
        return comparing(project)

    def present(self, project: Project, result: Any) -> Presentation:
        return presenting.comparison(project, result)


class RepeatsPage(StudyPage):
    key, title, action = "repeats", "Repeated runs", "Run"
    purpose = (
        "Independent runs of the paper's genetic algorithm, with the settings in the Solver panel, against the optimum."
    )

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.runs, self.seed = self.entry("Runs", "5", 4), self.entry("First seed", "1")

    def study(self, project: Project) -> Study[Any]:
        return repeating(project, _read(self.runs, 1, 1000), _read(self.seed, 0, MAX_SEED))

    def present(self, project: Project, result: Any) -> Presentation:
        return presenting.repeats(project, result)


class TradeOffPage(StudyPage):
    key, title, action = "trade_off", "Trade-offs", "Draw"
    purpose = "The most reliable design as one limit, or the switch, changes. Click a point to see its design."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.against = combo(
            {
                **{name: f"{name.capitalize()} limit" for name in ("cost", "weight", "volume")},
                "switch": "Switch reliability",
            }
        )
        self.against.setAccessibleName("Against")
        self.controls.addWidget(QLabel("Against"))
        self.controls.addWidget(self.against)
        self.low, self.high, self.points = self.entry("From", ""), self.entry("To", ""), self.entry("Points", "", 3)
        self._suggested: object = None
        self.against.currentIndexChanged.connect(self._suggest_range)
        document.changed.connect(self._suggest_range)
        self._suggest_range()

    def _suggest_range(self) -> None:
        state, against = self._document.state, self.against.currentData()
        limit = getattr(state.project.limits, against, None)
        if against in RESOURCES and not limit:
            limit = min(state.evaluation.use[against], 1e20) or 100 if state.evaluation else 100
        if (against, limit) != self._suggested:
            self._suggested = against, limit
            values = (0.9, 1, 11) if limit is None else (0.5 * limit, 1.5 * limit, 21)
            for field, value in zip((self.low, self.high, self.points), values, strict=True):
                field.setText(exact(float(f"{value:.4g}")))

    def study(self, project: Project) -> Study[Any]:
        against = self.against.currentData()
        most = 1 if against == "switch" else 1e30
        low, high = (_read(field, 0, most, whole=False) for field in (self.low, self.high))
        values = [float(f"{each:.10g}") for each in np.linspace(low, high, _read(self.points, 2, 200))]
        return self._sweep(project, against, values)

    @staticmethod
    def _sweep(project: Project, against: str, values: list[float]) -> Study[Any]:
        if against == "switch":
            share, sweep = 1.0, sweeping_switch(project, values)
        else:
            share, sweep = 0.8, sweeping_limit(project, against, values)
        result = TradeOff(against)
        for update in sweep:
            if update.result and update.result is not result.points:
                result = replace(result, points=update.result)
            yield Update(share * update.fraction, update.text, result)
        if against == "switch":
            return
        for step in valuing_limits(project):
            if step.result and step.result is not result.worth:
                result = replace(result, worth=step.result)
            yield Update(share + 0.15 * step.fraction, step.text, result)
        if result.out_of_reach and not any(each.binds for each in result.worth):
            meanwhile = Update(0.95, "Trying without limits", result)
            unlimited = yield from optimum(project.replace(limits=Limits()), meanwhile)
            result = replace(result, unlimited=unlimited)
        yield Update(1, "", result)

    def present(self, project: Project, result: Any) -> Presentation:
        return trade_off(project, result)


class LifePage(StudyPage):
    key, title, of_design, shows_diagram = "life", "Life", True, False
    purpose = "The present design's reliability over time, without repair."

    def study(self, project: Project) -> Study[Any]:
        return life_curve_steps(project)

    def present(self, project: Project, result: Any) -> Presentation:
        return presenting.life(project, result)


class WeakPointsPage(StudyPage):
    key, title, of_design = "weak_points", "Weak points", True
    purpose = "Which subsystems matter most in the present design. Choose a cut set to light it up in the diagram."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self._lit: tuple[str, ...] = ()
        super().__init__(document, jobs)
        self.measure = combo({key: title for key, (title, _) in MEASURES.items()})
        self.measure.setAccessibleName("Measure")
        self.measure.currentIndexChanged.connect(self.represent)
        self.controls.addWidget(self.measure)
        self.most = self.entry("Cut sets", "20", 4)

    def study(self, project: Project) -> Study[Any]:
        return self._find(project, _read(self.most, 1, 1000))

    @staticmethod
    def _find(project: Project, most: int) -> Study[Any]:
        result = importance(project), ()
        for update in cutting(project, most):
            yield Update(update.fraction, update.text, (result[0], update.result) if update.result else result)

    def present(self, project: Project, result: Any) -> Presentation:
        self._lit = ()
        return presenting.weak_points(project, self.measure.currentData(), *result)

    def picked(self, table: int, row: int) -> None:
        self._lit = self._result[1][row].subsystems if table else ()
        self._draw_diagram()

    def _draw_diagram(self) -> None:
        if not self.isVisible():
            return
        measure = self.measure.currentData()
        values = {key: getattr(each, measure) for key, each in self._result[0].items()} if self._result else {}
        base = float(measure in ("raw", "rrw"))  # the value of a subsystem that does not matter
        most = max((each - base for each in values.values() if math.isfinite(each)), default=0) or 1
        name = _SHORT_NAMES[measure]
        tints = {
            key: (0 if math.isnan(each) else min(max((each - base) / most, 0), 1), f"{name} {rounded(each, 3)}")
            for key, each in values.items()
        }
        self.diagram.display(self._document.state, tints={} if self._lit else tints, failed=self._lit)


class SimulationPage(StudyPage):
    key, title, action, of_design, shows_diagram = "simulation", "Check by simulation", "Simulate", True, False
    purpose = "Plays out unit lives and switch-overs for the present design. It shares no formula with the calculation."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.missions, self.seed = self.entry("Missions", "2000000", 11), self.entry("Seed", "1")

    def study(self, project: Project) -> Study[Any]:
        return self._sample(project, _read(self.missions, 1, 10**10), _read(self.seed, 0, MAX_SEED))

    @staticmethod
    def _sample(project: Project, missions: int, seed: int) -> Study[Any]:
        history: tuple[Simulation, ...] = ()
        for update in simulating(project, missions, seed):
            assert update.result is not None
            latest = (*history, update.result)
            history = latest if update.fraction >= len(history) / 100 else history
            yield Update(update.fraction, update.text, latest)

    def present(self, project: Project, result: Any) -> Presentation:
        return presenting.simulation(result)


class DesignsPage(StudyPage):
    key, title = "designs", "Kept designs"
    purpose = (
        "Designs kept in the project, each under its own strategies and judged by the project as it is now. "
        "Choose the present design and press Keep to add it."
    )

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self._row = 0
        self._own_buttons = button("Rename…", self._rename), button("Delete", self._delete)
        super().__init__(document, jobs)
        for position, each in enumerate(self._own_buttons, 1):
            self.row_buttons.insertWidget(position, each)

    def _inputs(self) -> object:
        return self._document.project

    def study(self, project: Project) -> Study[Any]:
        yield Update(1, "", presenting.designs(project))

    def present(self, project: Project, result: Any) -> Presentation:
        return result

    def _show(self, presentation: Presentation | None) -> None:
        self._row = 0
        super()._show(presentation)
        if presentation:
            self.choose(0)

    def picked(self, table: int, row: int) -> None:
        self._row = row
        super().picked(table, row)

    def _enable(self) -> None:
        super()._enable()
        for each in self._own_buttons:
            each.setEnabled(self._row > 0)

    def _rename(self) -> None:
        kept = self._document.project.designs[self._row - 1]
        if name := self._ask_name(kept.name):
            project = self._document.project
            renamed = [
                each.replace(name=name) if each is kept else each
                for each in project.designs
                if each is kept or each.name != name
            ]
            self._document.edit("Rename design", project.replace(designs=renamed))

    def _delete(self) -> None:
        project = self._document.project
        self._document.edit(
            "Delete design", project.replace(designs=project.designs[: self._row - 1] + project.designs[self._row :])
        )


PAGES = (ComparePage, TradeOffPage, RepeatsPage, LifePage, WeakPointsPage, SimulationPage, DesignsPage)
