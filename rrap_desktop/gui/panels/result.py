"""The result panel: the objective, what is proven, the use of each resource, the design, and what is wrong."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ...files import wording
from ...files.summary import FROM_THE_FRONT
from ...model.findings import Finding
from ...model.project import Project
from ...model.settings import HEADLINES, RunRecord
from ...model.units import rounded
from ...reliability.evaluation import Evaluation, broken_bounds, broken_limits
from ..controls.theme import colours, icon
from ..controls.widgets import Text, tooltip
from ..state.assessment import Assessment
from ..state.document import Document
from ..state.optimiser import Optimiser
from .gauges import Gauges

_MOST_LISTED = 200
_MOST_DESCRIBED = 30
_SHARE_OF_WINDOW = 0.27  # for the gauges, the design and the problems together
_SIDE_MARGINS, _BESIDE_PROBLEMS, _SPACING = 26, 56, 4  # pixels
_LEAD_SCALE, _FOLLOWING_SCALE = 1.5, 1.15
_MEANINGS = {
    "reliability": "Reliability R: the chance that the system survives the mission. Q is 1 − R.",
    "availability": "Availability A: the long-run fraction of time that the system works. U is 1 − A.",
}


class _Status(NamedTuple):
    headline: str
    tone: str
    detail: str


def problems(state: Assessment) -> list[Finding]:
    """What stops solving, then what makes the design infeasible, then lesser remarks."""
    project, evaluation = state.project, state.evaluation
    broken = []
    if evaluation and evaluation.reasons:
        limits = broken_limits(project, evaluation.use, evaluation.hazard)
        broken = [Finding(reason, field=field) for field, reason in limits.items()]
        for key, units in wording.units_by_original(evaluation).items():
            bounds = broken_bounds(project, project.resolved[key], units)
            broken += [Finding(reason, subsystem=key, field=field) for field, reason in bounds.items()]
    return sorted([*broken, *state.findings], key=lambda each: not each.blocking)


def _design_lines(project: Project, evaluation: Evaluation | None) -> list[str]:
    if evaluation is None:
        return []
    phrases = wording.subsystems_in_words(project, evaluation)
    lines = ["• " + " ".join(phrase.split()) for phrase in phrases[:_MOST_DESCRIBED]]
    if len(phrases) > _MOST_DESCRIBED:
        lines.append(f"and {len(phrases) - _MOST_DESCRIBED} more, in the bill of materials")
    return lines


def _downtime_text(hours: float | None) -> str:
    return f"{rounded(60 * hours, 3)} min" if hours is not None and hours < 1 else f"{wording.grouped(hours, 3)} h"


def _provenance(run: RunRecord) -> str:
    """The seed is named only where another one could give another verdict."""
    seconds = f"{rounded(run.seconds, 2)} s"
    return seconds if run.status in ("optimal", "infeasible") else f"seed {run.seed}, {seconds}"


class ResultPanel(QWidget):
    """The figures lead with `amount` under least cost, and otherwise with `reliability`, which shows either measure."""

    problem_chosen = Signal(object)

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self._optimiser = document, optimiser
        self._listed: list[Finding] | None = None
        self.amount = Text(wrap=False, bold=True, scale=_LEAD_SCALE)
        self.reliability, self.unreliability = Text(wrap=False), Text(wrap=False, scale=_FOLLOWING_SCALE)
        self.headline, self.detail = Text(bold=True, wrap=False), Text(tone="muted")
        self.provenance = Text(tone="muted", wrap=False)
        self.downtime = Text(wrap=False)
        self._gauges, self.design = Gauges(), Text()
        self._scroller, self.problems = QScrollArea(), QListWidget()
        self._lists = QWidget()
        self._lay_out()

        self.problems.itemClicked.connect(self._choose)
        self.problems.itemActivated.connect(self._choose)
        document.shown_changed.connect(self._refresh)
        optimiser.progressed.connect(self._show_status)
        optimiser.keeping_changed.connect(self._show_status)
        self._refresh()

    @property
    def uses(self) -> dict[str, Text]:
        return self._gauges.uses

    def _lay_out(self) -> None:
        figures, status = QHBoxLayout(), QHBoxLayout()
        for each in (self.amount, self.reliability, self.unreliability, self.design):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        for each in (self.amount, self.design):  # users' long names must not widen the window
            policy = each.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            each.setSizePolicy(policy)
        figures.addWidget(self.amount, 100)
        figures.addWidget(self.reliability, 1)
        figures.addWidget(self.unreliability)
        status.addWidget(self.headline, 1)
        status.addWidget(self.provenance)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)

        scrolled = QWidget()
        column = QVBoxLayout(scrolled)
        column.setContentsMargins(0, 0, 4, 0)
        column.setSpacing(_SPACING)
        column.addWidget(self._gauges)
        column.addWidget(self.design)
        column.addStretch(1)
        self._scroller.setWidget(scrolled)
        self._scroller.setWidgetResizable(True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setAccessibleName("Resources and design")
        self.problems.setAccessibleName("Problems")
        self.problems.setWordWrap(True)
        self.problems.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        for area in (self._scroller, self.problems):
            area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        lists = QVBoxLayout(self._lists)
        lists.setContentsMargins(0, 0, 0, 0)
        lists.setSpacing(0)
        lists.addWidget(self._scroller)
        lists.addStretch(1)
        lists.addWidget(self.problems)

        layout = QVBoxLayout(self)
        layout.setSpacing(_SPACING)
        layout.addLayout(figures)
        layout.addWidget(self.downtime)
        layout.addLayout(status)
        for widget in (self.detail, self._lists):
            layout.addWidget(widget)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 44))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def _choose(self, item: QListWidgetItem) -> None:
        self.problem_chosen.emit((self._listed or [])[self.problems.row(item)])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout():
            self._listed = None
            self._refresh()
        super().changeEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self.window().installEventFilter(self)
        self._share_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._share_height()
        return False

    def _refresh(self) -> None:
        state = self._document.shown
        self._show_figures(state.project, state.evaluation)
        self._show_status()
        self._gauges.display(state.project, state.evaluation)
        self.design.say("\n".join(_design_lines(state.project, state.evaluation)))
        self.design.setToolTip(tooltip(self.design.text()))
        self.design.setVisible(state.evaluation is not None)
        self._list_problems(problems(state)[:_MOST_LISTED])
        self._share_height()

    def _show_figures(self, project: Project, evaluation: Evaluation | None) -> None:
        q, minimised = evaluation.q if evaluation else None, project.objective.minimised
        self.reliability.say(wording.measure_in_words(project, q))
        self.unreliability.say(f"{project.words.complement_symbol} {rounded(q)}")
        meaning = f"{_MEANINGS[project.measure]}\n{self.unreliability.text()}"
        self.downtime.say(f"Downtime {_downtime_text(evaluation.downtime if evaluation else None)} a year")
        self.downtime.setVisible(project.measure == "availability")
        for each in (self.reliability, self.unreliability):
            each.setToolTip(tooltip(meaning))
        if minimised is not None:
            resource, amount = project.resource(minimised), evaluation.use[minimised] if evaluation else None
            self.amount.say(f"{resource.label} {wording.amount_in_words(resource, amount)}")
            self.amount.setToolTip(tooltip(f"{self.amount.text()}. The goal is {wording.objective_in_words(project)}."))
        self.amount.setVisible(minimised is not None)
        self.unreliability.setVisible(minimised is None)
        self.reliability.setFont(self.amount.font() if minimised is None else self.unreliability.font())

    def _list_problems(self, found: list[Finding]) -> None:
        if found == self._listed:
            return
        self._listed = found
        self.problems.clear()
        error, warning = icon("error", colours().bad), icon("warning", colours().warning)
        hint = icon("warning", colours().muted)
        for each in found:
            item = QListWidgetItem(hint if each.hint else warning, each.message, self.problems)
            if each.blocking:
                item.setIcon(error)
        self.problems.setVisible(bool(found))

    def _height_of_problems(self, most: int) -> int:
        """What their wrapped text needs, up to `most`."""
        metrics, width = self.fontMetrics(), self.width() - _BESIDE_PROBLEMS
        height = 2 * self.problems.frameWidth() + 2
        for each in self._listed or []:
            height += metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, each.message).height() + 2
            if height >= most:
                return most
        return height

    def _share_height(self) -> None:
        """The room is always the same, so that the panels below stay still. What does not fit in it scrolls."""
        line, room = self.fontMetrics().lineSpacing(), round(_SHARE_OF_WINDOW * self.window().height())
        self._lists.setFixedHeight(room)
        gauges = self._gauges.sizeHint().height() + _SPACING
        design = 0 if self.design.isHidden() else max(self.design.heightForWidth(self.width() - _SIDE_MARGINS), 0)
        if self._listed:
            only_hints = all(each.hint for each in self._listed)
            left_over, fair_share = room - gauges - design - _SPACING, 2 * line + 6 if only_hints else room // 2
            self.problems.setFixedHeight(self._height_of_problems(max(left_over, fair_share)))
            room -= self.problems.height() + _SPACING
        whole_lines = gauges + (room - gauges) // line * line
        self._scroller.setFixedHeight(room if gauges + design <= room or room < gauges else whole_lines)

    def _show_status(self) -> None:
        status, metrics = self._status(), self.fontMetrics()
        self.headline.say(status.headline, status.tone)
        self.detail.say(status.detail)
        needed = metrics.boundingRect(0, 0, self.minimumWidth() - 20, 0, Qt.TextFlag.TextWordWrap, status.detail)
        self.detail.setFixedHeight(max(needed.height(), 2 * metrics.height()) + 2)
        run = self._document.state.run if self._optimiser.progress is None else None
        self.provenance.say(_provenance(run) if run else "")

    def _status(self) -> _Status:
        state, progress = self._document.state, self._optimiser.progress
        if progress is not None:
            return _Status("Optimising…", "accent", f"{progress.text}. The best design so far is shown.")
        if not state.solvable:
            return _Status("Not ready to optimise", "warning", "Click a problem below to go to it.")
        run = state.run
        if run is not None and run.status == "optimal":
            return _Status(f"✓ {HEADLINES[run.status]}", "good", run.message)
        if run is not None:
            return _Status(HEADLINES[run.status], "text" if run.status == "feasible" else "bad", run.message)
        if state.evaluation and state.evaluation.feasible and (proof := self._document.front_proof):
            return _Status(FROM_THE_FRONT, "text", proof)
        if self._optimiser.paused:
            advice = "Keep Optimised leaves this design alone until you resume it."
        elif self._optimiser.busy:
            return _Status("Optimising…", "accent", "The figures are for the design in hand.")
        elif state.project.last_run:
            advice = "The last run is out of date. Press Optimise."
        else:
            advice = "Press Optimise to find the best design."
        if state.evaluation is None:
            return _Status("No design yet", "text", advice)
        if state.evaluation.feasible:
            return _Status("Feasible design, not optimised", "text", advice)
        return _Status("Not feasible", "bad", advice)
