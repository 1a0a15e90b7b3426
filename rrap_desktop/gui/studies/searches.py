"""The pages that search for other designs: strategies, trade-offs, the front and repeated runs."""

from typing import Any

import numpy as np
from PySide6.QtWidgets import QComboBox, QLabel

from ...analysis.comparison import comparison_steps
from ...analysis.front import front_steps
from ...analysis.repeats import repeat_steps
from ...analysis.study import Study
from ...analysis.tradeoff import SWITCH, is_switch
from ...files.studies.front import next_step_in_words, point_in_words, present_front
from ...files.studies.presentation import Presentation
from ...files.studies.runs import present_repeats
from ...files.studies.strategies import present_comparison
from ...files.studies.trade_off import present_trade_off, whole_trade_off_steps
from ...files.summary import resources_in_play
from ...files.wording import PAPER, switch_heading
from ...model.project import Project
from ...model.resources import Resource
from ...model.settings import MAX_SEED
from ...model.units import exact
from ..controls.widgets import Text
from ..state.document import Document
from ..state.worker import Jobs
from .entries import number_in, whole_number_in
from .page import StudyPage


def _against_box(page: StudyPage) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName("Against")
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setMaximumWidth(box.fontMetrics().horizontalAdvance("0" * 26))
    page.controls.addWidget(QLabel("Against"))
    page.controls.addWidget(box)
    return box


def _offer(box: QComboBox, options: dict[str, str]) -> None:
    """Keeps the choice, if it is still among the options."""
    if list(options.items()) == [(box.itemData(row), box.itemText(row)) for row in range(box.count())]:
        return
    chosen = box.currentData()
    box.blockSignals(True)
    box.clear()
    for key, text in options.items():
        box.addItem(text, key)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    box.blockSignals(False)


def _resources_to_offer(project: Project) -> list[Resource]:
    """The minimised one first, or else the cost."""
    first = project.objective.minimised or "cost"
    return sorted(resources_in_play(project), key=lambda each: each.id != first) or [project.resource(first)]


class ComparePage(StudyPage):
    key, title, action = "compare", "Compare strategies", "Compare"
    purpose = (
        f"The optimum under each redundancy strategy. MPI, the maximum possible improvement of {PAPER}, "
        "is the share of active redundancy's failures that a strategy removes."
    )

    def study(self, project: Project) -> Study[Any]:
        return comparison_steps(project)

    def present(self, project: Project, result: Any) -> Presentation:
        return present_comparison(project, result)


class RepeatsPage(StudyPage):
    key, title, action = "repeats", "Repeated runs", "Run"
    purpose = (
        f"Independent runs of the genetic algorithm of {PAPER}, with the settings in the Solver panel, "
        "against the optimum."
    )

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.runs, self.seed = self.entry("Runs", "5", digits=4), self.entry("First seed", "1")

    def study(self, project: Project) -> Study[Any]:
        return repeat_steps(project, whole_number_in(self.runs, 1, 1000), whole_number_in(self.seed, 0, MAX_SEED))

    def present(self, project: Project, result: Any) -> Presentation:
        return present_repeats(project, result)


class TradeOffPage(StudyPage):
    key, title, action = "trade_off", "Trade-offs", "Draw"
    purpose = "The design that fails least as one limit, or the switch, changes. Click a point to see its design."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document, jobs)
        self.against = _against_box(self)
        self.low, self.high = self.entry("From", ""), self.entry("To", "")
        self.points = self.entry("Points", "", digits=3)
        self._suggested: object = None
        self.against.currentIndexChanged.connect(self._suggest_range)
        document.changed.connect(self._suggest_range)
        self._suggest_range()

    def _middle_of_range(self, resource: str) -> float:
        """The limit, or else what the present design uses."""
        state = self._document.state
        used = min(state.evaluation.use[resource], 1e20) if state.evaluation else None
        return state.project.limits.of(resource) or used or 100

    def _suggest_range(self) -> None:
        project = self._document.project
        options = {each.id: f"{each.label} limit" for each in _resources_to_offer(project)}
        if is_switch(project, SWITCH):
            options[SWITCH] = switch_heading(project).removesuffix(" ρ")
        _offer(self.against, options)
        against = self.against.currentData()
        if is_switch(project, against):
            values = 0.9, 1.0, 11
        else:
            middle = self._middle_of_range(against)
            values = 0.5 * middle, 1.5 * middle, 21
        if (against, values) != self._suggested:
            self._suggested = against, values
            for field, value in zip((self.low, self.high, self.points), values, strict=True):
                field.setText(exact(float(f"{value:.4g}")))

    def study(self, project: Project) -> Study[Any]:
        against = self.against.currentData()
        most = 1 if is_switch(project, against) else 1e30
        spaced = np.linspace(
            number_in(self.low, 0, most), number_in(self.high, 0, most), whole_number_in(self.points, 2, 200)
        )
        return whole_trade_off_steps(project, against, [float(f"{each:.10g}") for each in spaced])

    def present(self, project: Project, result: Any) -> Presentation:
        return present_trade_off(project, result)


class FrontPage(StudyPage):
    key, title, action, shows_diagram = "front", "Front", "Draw", False
    purpose = "Each point is the best design for what it uses. Click one to take that design; Undo gives yours back."

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self.next_step = Text()
        super().__init__(document, jobs)
        self.remarks.addWidget(self.next_step)
        self.against = _against_box(self)
        self.against.activated.connect(self.start)
        document.changed.connect(self._offer_resources)
        self._offer_resources()

    def _offer_resources(self) -> None:
        _offer(self.against, {each.id: each.label for each in _resources_to_offer(self._document.project)})

    def study(self, project: Project) -> Study[Any]:
        return front_steps(project, self.against.currentData())

    def present(self, project: Project, result: Any) -> Presentation:
        present = self._document.state.evaluation if project is self._document.project else None
        return present_front(project, result, present)

    def _show(self, presentation: Presentation | None) -> None:
        super()._show(presentation)
        self.next_step.say("")
        present = self._document.state.evaluation
        if presentation is None or present is None or not self.is_current or not self._result.points:
            return
        for row, point in enumerate(self._result.points):
            if point.q == present.q and point.design == present.design:
                self.choose(row)
        self.next_step.say(f"From the present design: {next_step_in_words(self._subject, self._result, present)}")

    def picked(self, table: int, row: int) -> None:
        super().picked(table, row)
        project, point = self._subject, self._result.points[row]
        start = point_in_words(project, self._result, point)
        self.next_step.say(f"From {start}: {next_step_in_words(project, self._result, point)}")

    def clicked_in_chart(self, row: int) -> None:
        self.choose(row)
        if self._variant is not None and self.is_current:
            self._take(self._variant)

    def _take(self, variant: Project) -> None:
        """Only the design: the front changes no limit or rule."""
        self._document.attempt("Take design from the front", lambda project: project.replace(design=variant.design))
