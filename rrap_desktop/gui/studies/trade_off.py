"""The page of trade-offs: the optimum as a limit, or the switch, changes."""

import numpy as np

from ...analysis.study import Study
from ...analysis.trade_off import SWITCH, TradeOff, is_switch, whole_trade_off_steps
from ...files.studies.presentation import Presentation
from ...files.studies.trade_off import present_trade_off
from ...files.wording import switch_heading
from ...model.project import Project
from ...model.units import exact
from .entries import ChoiceEntry, NumberEntry, resources_to_offer
from .search_page import SearchPage


class TradeOffPage(SearchPage[TradeOff]):
    key = "trade_off"
    title = "Trade-offs"
    purpose = "The design that fails least as one limit, or the switch, changes. Click a point to see its design."
    action = "Draw"

    _suggested: object = None

    def add_controls(self) -> None:
        super().add_controls()
        self.against = self.labelled("Against", ChoiceEntry())
        self.low = self.labelled("From", NumberEntry())
        self.high = self.labelled("To", NumberEntry())
        self.points = self.labelled("Points", NumberEntry(digits=3))
        self.against.currentIndexChanged.connect(self._suggest_range)
        self.document.changed.connect(self._suggest_range)
        self._suggest_range()

    def _middle_of_range(self, resource: str) -> float:
        """The limit, or else what the present design uses."""
        state = self.document.state
        used = min(state.evaluation.use[resource], 1e20) if state.evaluation else None
        return state.project.limits.of(resource) or used or 100

    def _suggest_range(self) -> None:
        project = self.document.project
        options = {each.id: f"{each.label} limit" for each in resources_to_offer(project)}
        if is_switch(project, SWITCH):
            options[SWITCH] = switch_heading(project).removesuffix(" ρ")
        self.against.offer(options)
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

    def study(self, project: Project) -> Study[TradeOff]:
        against = self.against.currentData()
        most = 1 if is_switch(project, against) else 1e30
        low, high = self.low.number(0, most), self.high.number(0, most)
        spaced = np.linspace(low, high, self.points.whole_number(2, 200))
        return whole_trade_off_steps(project, against, [float(f"{each:.10g}") for each in spaced])

    def present(self, project: Project, result: TradeOff) -> Presentation:
        return present_trade_off(project, result)
