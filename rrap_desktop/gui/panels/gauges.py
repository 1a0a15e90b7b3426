"""How much a design uses of each resource, against its limit."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from ...files.summary import figure, reported_resources, total_use
from ...files.wording import grouped
from ...model.project import Project
from ...reliability.evaluation import Evaluation, broken_limits
from ..controls.theme import colours
from ..controls.widgets import Text, shortened, tooltip

_LONGEST_NAME, _LONGEST_UNIT = 16, 8  # characters


class _Track(QWidget):
    """`share` is None where there is no limit."""

    share: float | None = None
    over = False

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.share is None:
            return
        theme, track = colours(), QRectF(0, self.height() / 2 - 4, self.width(), 8)
        filled = QRectF(track.x(), track.y(), min(self.share, 1) * track.width(), track.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, rect in ((theme.grid, track), (theme.bad if self.over else theme.accent, filled)):
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(rect, 4, 4)


class _Gauge(NamedTuple):
    name: Text
    track: _Track
    amount: Text


class Gauges(QWidget):
    """One row for each resource in play. `uses` holds each one's figures by id."""

    def __init__(self) -> None:
        super().__init__()
        self.uses: dict[str, Text] = {}
        self._gauges: list[_Gauge] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("0000.00 / 0000"))

    def _make_rows(self, count: int) -> None:
        while len(self._gauges) < count:
            gauge, row = _Gauge(Text(wrap=False), _Track(), Text(wrap=False)), len(self._gauges)
            self._grid.addWidget(gauge.name, row, 0)
            self._grid.addWidget(gauge.track, row, 1)
            self._grid.addWidget(gauge.amount, row, 2, Qt.AlignmentFlag.AlignRight)
            self._gauges.append(gauge)
        for row, gauge in enumerate(self._gauges):
            for widget in gauge:
                widget.setVisible(row < count)

    def display(self, project: Project, evaluation: Evaluation | None) -> None:
        resources = reported_resources(project)
        broken = broken_limits(project, evaluation.use, evaluation.hazard) if evaluation else {}
        self._make_rows(len(resources))
        self.uses = {}
        for resource, gauge in zip(resources, self._gauges, strict=False):
            used = total_use(project, evaluation, resource.id) if evaluation else figure(None)
            limit, over = project.limits.of(resource.id), resource.id in broken
            if limit is None:
                text, gauge.track.share = used.text, None
            elif over:
                text, gauge.track.share = f"{used.text} > {grouped(limit, 10)}", 1
            else:
                text, gauge.track.share = f"{used.text} / {grouped(limit, 10)}", (used.value or 0) / (limit or 1)
            gauge.track.over = over
            gauge.track.update()
            gauge.name.say(shortened(resource.label, _LONGEST_NAME))
            gauge.name.setToolTip(tooltip(resource.heading))
            gauge.amount.say(f"{text} {shortened(resource.unit, _LONGEST_UNIT)}".strip(), "bad" if over else "text")
            self.uses[resource.id] = gauge.amount
