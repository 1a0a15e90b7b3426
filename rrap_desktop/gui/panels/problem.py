"""The limits, the mission, the switch and the objective, under the table."""

import math
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from ...model.project import RESOURCES, Objective
from ...model.subsystem import SWITCH_MEANINGS
from ...model.units import parse_probability
from ..controls.forms import Choice, Field, number
from ..controls.widgets import Text, tooltip
from ..state.document import Document

SWITCH_NAMES = {"bound": "bound", "continuous": "continuous", "on_demand": "on demand"}


class ProblemBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.fields: dict[str, Field | Choice] = {}
        self.complaint, self._meaning = Text(tone="bad"), Text(tone="muted")
        limits, switch = QHBoxLayout(), QHBoxLayout()

        for name in RESOURCES:
            field = self._field(f"{name.capitalize()} limit", "limits", name, blank="no limit")
            self._add(
                limits,
                name,
                f"{name.capitalize()} {name[0].upper()} ≤",
                field,
                f"The most {name} that a design may use.",
            )
        mission = Field(
            "Mission time",
            lambda: document.project.mission_time,
            lambda hours: document.edit("Change mission time", document.project.replace(mission_time=hours)),
            self.complaint,
        )
        self._add(limits, "mission_time", "Mission (h)", mission, "How long the system must work without repair.")
        limits.addStretch()
        goals = {"max_reliability": "Highest reliability", "min_cost": "Lowest cost for R ≥"}
        self._add(
            limits,
            "objective",
            "",
            Choice("Objective", goals, lambda: document.project.objective.kind, self._aim),
            "What Optimise seeks.",
        )
        required = self._field("Required reliability", "objective", "reliability", parse_probability)
        self._add(limits, "required", "", required, "The reliability that a design must reach.")

        model = Choice(
            "Switch model", SWITCH_NAMES, lambda: document.project.switch.model, self._setter("switch", "model")
        )
        self._add(switch, "switch_model", "Switch", model, "How the device that brings in a spare can fail.")
        rho = self._field("Switch reliability", "switch", "reliability", parse_probability)
        self._add(
            switch, "switch_reliability", "ρ", rho, "The switch's reliability: over the mission, or for each demand."
        )
        switch.addWidget(self._meaning, 1)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 2)
        layout.setSpacing(4)
        layout.addLayout(limits)
        layout.addLayout(switch)
        layout.addWidget(self.complaint)
        document.changed.connect(self._refresh)
        self._refresh()

    def _setter(self, section: str, key: str) -> Callable[[Any], None]:
        def put(value: Any) -> None:
            project = self._document.project
            self._document.edit(
                f"Change {section}", project.replace(**{section: getattr(project, section).replace(**{key: value})})
            )

        return put

    def _field(self, name: str, section: str, key: str, parse: Callable[[str], Any] = number, blank: str = "") -> Field:
        def get() -> Any:
            return getattr(getattr(self._document.project, section), key)

        return Field(name, get, self._setter(section, key), self.complaint, parse, blank)

    def _add(self, row: QHBoxLayout, key: str, label: str, field: Field | Choice, tip: str) -> None:
        self.fields[key] = field
        field.setToolTip(tooltip(tip))
        if isinstance(field, Field):
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * (9 if key == "required" else 7)) + 8)
        if label:
            row.addWidget(QLabel(label))
        row.addWidget(field)
        row.addSpacing(4)

    def _aim(self, kind: str) -> None:
        project, evaluation = self._document.project, self._document.state.evaluation
        if kind != project.objective.kind:
            # Start from as many nines as the present design has.
            nines = int(min(max(-math.log10(evaluation.unreliability or 1e-9), 1), 9)) if evaluation else 2
            objective = (
                Objective(kind="min_cost", reliability=round(1 - 10**-nines, nines))
                if kind == "min_cost"
                else Objective()
            )
            self._document.edit("Change objective", project.replace(objective=objective))

    def _refresh(self) -> None:
        project = self._document.project
        self.complaint.hide()
        for field in self.fields.values():
            field.refresh()
        self.fields["required"].setVisible(project.objective.kind == "min_cost")
        self._meaning.say(SWITCH_MEANINGS[project.switch.model])
