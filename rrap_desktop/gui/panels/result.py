"""The result panel: R, Q, what is proven, the use of each limit, and what is wrong."""

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QListWidget, QListWidgetItem, QSizePolicy, QVBoxLayout, QWidget

from ...model.findings import Finding
from ...model.project import RESOURCES
from ...model.settings import HEADLINES
from ...model.units import exact, reliability_text, rounded
from ...reliability.evaluation import broken_bounds, broken_limits
from ..controls.theme import colours, icon
from ..controls.widgets import Text, tooltip
from ..state.document import Assessment, Document
from ..state.optimiser import Optimiser

_MOST_LISTED = 200


class _Gauge(QWidget):
    share, over = 0.0, False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, track = colours(), QRectF(0, self.height() / 2 - 4, self.width(), 8)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, share in (
                (theme.grid, 1),
                (theme.bad if self.over else theme.accent, self.share),
            ):
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(track.adjusted(0, 0, (min(share, 1) - 1) * track.width(), 0), 4, 4)


def problems(state: Assessment) -> list[Finding]:
    """What stops solving, then what makes the design infeasible, then lesser remarks."""
    project, evaluation = state.project, state.evaluation
    broken = []
    if evaluation and evaluation.reasons:
        limits = broken_limits(project, evaluation.use, evaluation.hazard)
        broken = [Finding(reason, field=field) for field, reason in limits.items()]
        broken += [
            Finding(reason, subsystem=each.id, field=field)
            for each in project.used
            for field, reason in broken_bounds(project, each, evaluation.subsystems[each.id]).items()
        ]
    return sorted([*broken, *state.findings], key=lambda each: not each.blocking)


class ResultPanel(QWidget):
    problem_chosen = Signal(object)

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self._optimiser = document, optimiser
        self.reliability, self.unreliability = Text(wrap=False, bold=True, scale=1.5), Text(wrap=False, scale=1.15)
        self.reliability.setToolTip(tooltip("Reliability: the chance that the system survives the mission."))
        self.unreliability.setToolTip(tooltip("Failure probability: 1 − R."))
        self.headline, self.detail = Text(bold=True, wrap=False), Text(tone="muted")
        self._provenance = Text(tone="muted", wrap=False)
        self.problems = QListWidget()
        self.problems.setAccessibleName("Problems")
        self.problems.setWordWrap(True)
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.setFixedHeight(4 * self.fontMetrics().height() + 12)
        self.problems.itemClicked.connect(self._choose)
        self.problems.itemActivated.connect(self._choose)
        self._listed: list[Finding] | None = None

        figures, gauges = QHBoxLayout(), QGridLayout()
        for each in (self.reliability, self.unreliability):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            figures.addWidget(each, each is self.reliability)
        self.uses = {name: Text(wrap=False) for name in RESOURCES}
        self._gauges = {name: _Gauge() for name in RESOURCES}
        for row, name in enumerate(RESOURCES):
            gauges.addWidget(Text(name.capitalize(), wrap=False), row, 0)
            gauges.addWidget(self._gauges[name], row, 1)
            gauges.addWidget(self.uses[name], row, 2, Qt.AlignmentFlag.AlignRight)
        gauges.setColumnStretch(1, 1)
        gauges.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("0000.00 / 0000"))
        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        layout.addLayout(figures)
        layout.addLayout(status := QHBoxLayout())
        status.addWidget(self.headline, 1)
        status.addWidget(self._provenance)
        layout.addWidget(self.detail)
        layout.addLayout(gauges)
        layout.addWidget(self.problems)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 48))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        document.shown_changed.connect(self._refresh)
        optimiser.progressed.connect(self._show_status)
        self._refresh()

    def _choose(self, item: QListWidgetItem) -> None:
        self.problem_chosen.emit((self._listed or [])[self.problems.row(item)])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout():
            self._listed = None
            self._refresh()
        super().changeEvent(event)

    def _refresh(self) -> None:
        state = self._document.shown
        evaluation = state.evaluation
        self.reliability.say(f"R {reliability_text(evaluation.unreliability) if evaluation else '–'}")
        self.unreliability.say(f"Q {rounded(evaluation.unreliability if evaluation else None)}")
        broken = broken_limits(state.project, evaluation.use, evaluation.hazard) if evaluation else {}
        for name, limit in state.project.limits:
            used = evaluation.use[name] if evaluation else None
            over = self._gauges[name].over = name in broken
            text = f"{rounded(used, 5)} {'>' if over else '/'} {'∞' if limit is None else exact(limit)}"
            self.uses[name].say(text, "bad" if over else "text")
            self._gauges[name].share = used / limit if used and limit else float(over)
            self._gauges[name].update()
        self._show_status()
        found = problems(state)[:_MOST_LISTED]
        if found != self._listed:
            self._listed = found
            self.problems.clear()
            icons = {True: icon("error", colours().bad), False: icon("warning", colours().warning)}
            for each in found:
                QListWidgetItem(icons[each.blocking], each.message, self.problems)
            self.problems.setVisible(bool(found))

    def _show_status(self) -> None:
        headline, tone, detail = self._status()
        self.headline.say(headline, tone)
        self.detail.say(detail)
        needed = (
            self.fontMetrics()
            .boundingRect(0, 0, self.minimumWidth() - 20, 0, Qt.TextFlag.TextWordWrap, detail)
            .height()
        )
        self.detail.setFixedHeight(max(needed, 2 * self.fontMetrics().height()) + 2)
        run = self._document.state.run if self._optimiser.progress is None else None
        self._provenance.say(f"seed {run.seed}, {rounded(run.seconds, 2)} s" if run else "")

    def _status(self) -> tuple[str, str, str]:
        state, progress = self._document.state, self._optimiser.progress
        if progress is not None:
            return "Optimising…", "accent", f"{progress.text}. The best design so far is shown."
        if not state.solvable:
            return "Not ready to optimise", "warning", "Click a problem below to go to it."
        if run := state.run:
            tone = {"optimal": "good", "feasible": "text"}.get(run.status, "bad")
            return "✓ " * (run.status == "optimal") + HEADLINES[run.status], tone, run.message
        advice = (
            "The last run is out of date. Press Optimise."
            if state.project.last_run
            else "Press Optimise to find the best design."
        )
        if state.evaluation is None:
            return "No design yet", "text", advice
        return (
            ("Feasible design, not optimised", "text", advice)
            if state.evaluation.feasible
            else ("Not feasible", "bad", advice)
        )
