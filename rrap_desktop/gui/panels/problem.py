"""The mission, the goal, the limits and the switch, under the table."""

from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QVBoxLayout, QWidget

from ...model.base import InputError
from ...model.project import Objective, Project
from ...model.quantities import hours_text, parse_amount, parse_hours
from ...model.resources import Resource
from ...model.subsystem import SWITCH_MEANINGS
from ...model.units import parse_probability, percent_text
from ..controls import dialogs
from ..controls.flow import FlowLayout
from ..controls.forms import Choice, FormField, or_none
from ..controls.widgets import Text, side_by_side, tooltip
from ..state.document import Document
from .resources import ResourcesDialog

SWITCH_NAMES = {"bound": "bound", "continuous": "continuous", "on_demand": "on demand"}


def _parse_requirement(text: str) -> float | None:
    value = parse_probability(text) if text else None
    if value is not None and 1 < value < 100:
        raise InputError(f"must be below 1; for a percentage, type {text}%")
    return value


class ProblemBar(QWidget):
    """`fields` has the settings by their own names, and `limits` the limits by resource id."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.complaint = Text(tone="bad")
        self.limits: dict[str, FormField] = {}
        self.fields: dict[str, FormField | Choice] = {}
        self._captions: dict[str, Text] = {}
        self._boxes: dict[QWidget, QWidget] = {}
        self._resources: list[Resource] = []
        self._awaited: str | None = None
        """The resource to minimise, while the requirement that this needs is still to be typed."""
        self._flow = FlowLayout()
        self._goal_fields()
        self._switch_fields()
        self._more_button()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 2)
        layout.setSpacing(4)
        layout.addLayout(self._flow)
        layout.addWidget(self.complaint)
        document.edited.connect(self._refresh)
        self._refresh()

    @property
    def _project(self) -> Project:
        return self._document.project

    def _change(self, title: str, **changes: Any) -> None:
        self._document.edit(f"Change {title}", self._project.replace(**changes))

    def _prepare(self, field: QWidget, tip: str, *, digits: int | None) -> None:
        field.setToolTip(tooltip(tip))
        if digits is not None:
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * digits) + 8)

    def _box(self, caption: Text, field: QWidget, tip: str, *, digits: int | None) -> None:
        """A caption and its field wrap as one."""
        self._prepare(field, tip, digits=digits)
        self._boxes[field] = side_by_side(caption, field)
        self._flow.addWidget(self._boxes[field])

    def _add(self, key: str, caption: str, field: FormField | Choice, tip: str, *, digits: int | None = None) -> None:
        self.fields[key] = field
        self._captions[key] = Text(caption, wrap=False)
        self._box(self._captions[key], field, tip, digits=digits)

    def _goal_fields(self) -> None:
        mission = FormField(
            "Mission time",
            lambda: self._project.mission_time,
            lambda hours: self._change("mission time", mission_time=hours),
            self.complaint,
            parse=or_none(parse_hours),
            blank="missing",
            write=hours_text,
        )
        tip = "How long it must work without repair: 5 y, 18 months, 1000 h."
        self._add("mission_time", "Mission", mission, tip, digits=8)
        self._goal = Choice("Objective", {}, lambda: self._awaited or self._project.objective.minimised, self._aim)
        self._goal.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._add("objective", "Goal", self._goal, "What Optimise seeks.")
        required = FormField(
            "Requirement",
            lambda: self._project.objective.reliability,
            self._require,
            self.complaint,
            parse=_parse_requirement,
            blank="highest",
            write=percent_text,
        )
        tip = "Type 99.9%, 0.999 or 3 nines to get the cheapest design that reaches it."
        self._add("required", "", required, tip, digits=9)

    def _switch_fields(self) -> None:
        def put(key: str, value: Any) -> None:
            self._change("switch", switch=self._project.switch.replace(**{key: value}))

        model = Choice("Switch model", SWITCH_NAMES, lambda: self._project.switch.model, partial(put, "model"))
        rho = FormField(
            "Switch reliability",
            lambda: self._project.switch.reliability,
            partial(put, "reliability"),
            self.complaint,
            parse=parse_probability,
        )
        self._prepare(rho, "The switch's reliability: over the mission, or for each demand.", digits=6)
        self.fields |= {"switch_model": model, "switch_reliability": rho}
        self._switch_box = side_by_side(Text("Switch", wrap=False), model, Text("ρ", wrap=False), rho)
        self._flow.addWidget(self._switch_box)

    def _more_button(self) -> None:
        self._more, menu = QToolButton(), QMenu(self)
        self._more.setText("More  ")
        self._more.setAccessibleName("More settings of the problem")
        self._more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._more.setMenu(menu)
        self.resources_action = menu.addAction("Resources and &Units…")
        self.resources_action.triggered.connect(self.edit_resources)
        self.repair_action = menu.addAction("Units Are &Repaired (Availability)")
        self.repair_action.setCheckable(True)
        self.repair_action.triggered.connect(self._choose_measure)
        self._flow.addWidget(self._more)

    def edit_resources(self) -> None:
        dialogs.accepted(ResourcesDialog(self, self._document))

    def _choose_measure(self, repaired: bool) -> None:
        self._change("measure", measure="availability" if repaired else "reliability")

    def _aim(self, minimised: str | None) -> None:
        """No requirement is made up: without one, the goal waits for it."""
        required = self._project.objective.reliability
        self._awaited = minimised if required is None else None
        if self._awaited is not None:
            self.complaint.say(f"Type the {self._project.words.name} to reach, such as 99.9%.", "accent")
            self.complaint.show()
            self.fields["required"].setFocus()
        elif minimised is None:
            self.complaint.hide()
            self._change("objective", objective=Objective())
        else:
            self._change("objective", objective=self._project.objective.replace(resource=minimised))

    def _require(self, value: float | None) -> None:
        resource = self._awaited or self._project.objective.resource
        wanted = {} if value is None else {"kind": "min_cost", "reliability": value, "resource": resource}
        self._change("objective", objective=Objective.from_dict(wanted))

    def _set_limit(self, key: str, limit: float | None) -> None:
        self._change("limits", limits=self._project.limits.replace(**{key: limit}))

    def _list_limits(self, resources: list[Resource]) -> None:
        for field in self.limits.values():
            box = self._boxes.pop(field)
            box.hide()
            box.deleteLater()
        self._resources, self.limits = resources, {}
        for each in resources:
            field = self.limits[each.id] = FormField(
                f"{each.label} limit",
                partial(lambda key: self._project.limits.of(key), each.id),
                partial(self._set_limit, each.id),
                self.complaint,
                parse=or_none(partial(parse_amount, resource=each)),
                blank="no limit",
            )
            self._box(Text(f"{each.heading} ≤", wrap=False), field, "The most that a design may use.", digits=7)
        for widget in (self._switch_box, self._more):  # they stay last
            self._flow.removeWidget(widget)
            self._flow.addWidget(widget)
        goal = [self.fields[key] for key in ("mission_time", "objective", "required")]
        switch = [self.fields[key] for key in ("switch_model", "switch_reliability")]
        for before, after in pairwise([*goal, *self.limits.values(), *switch, self._more]):
            QWidget.setTabOrder(before, after)

    def _refresh(self) -> None:
        project, resources = self._project, self._document.state.resources
        self._awaited = None
        self.complaint.hide()
        if resources != self._resources:
            self._list_limits(resources)
        goals = {each.id: f"Lowest {each.label.lower()}" for each in resources}
        self._goal.offer({None: f"Highest {project.words.name}", **goals})
        for field in (*self.fields.values(), *self.limits.values()):
            field.refresh()
        self._captions["required"].say(f"{project.words.symbol} ≥")
        needs_mission = project.needs_mission_time
        self._captions["mission_time"].say("Mission", "warning" if project.mission_time is None else "text")
        self._boxes[self.fields["mission_time"]].setVisible(needs_mission)
        has_spares = any(each.strategy != "active" for each in project.resolved.values())
        self._switch_box.setVisible(has_spares)
        self.fields["switch_model"].setToolTip(tooltip(SWITCH_MEANINGS[project.switch.model]))
        self.repair_action.setChecked(project.measure == "availability")
