"""Draw a chart with pyqtgraph: labelled axes, a legend, and values on hover."""

import html
import math
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QFontMetrics, QMouseEvent
from PySide6.QtWidgets import QToolTip

from ...files.charts import TEXT_COLOUR, Chart, ChartLine
from ...files.wording import grouped
from ..controls.theme import Colours, blend, colours
from ..controls.widgets import tooltip
from .axis import Axis
from .points import DrawnPoints

_STYLES = {"solid": Qt.PenStyle.SolidLine, "dash": Qt.PenStyle.DashLine, "dot": Qt.PenStyle.DotLine}
_HOVER_PIXELS = 18
FEWEST_BAR_PLACES = 4  # or a lone bar would fill the chart


class Hit(NamedTuple):
    """What to say of the point or bar under the pointer, and its row in the table."""

    text: str
    row: int | None


class Plot(pg.PlotWidget):
    picked = Signal(int)

    def __init__(self, theme: Colours | None = None) -> None:
        self._theme, self.chart = theme, Chart("")
        self._curves: list[Any] = []
        self._extras: list[Any] = []
        self._points: list[DrawnPoints] = []
        self._look: object = None
        super().__init__(axisItems={side: Axis(side, maxTickLength=0) for side in ("left", "bottom")}, enableMenu=False)
        self._plot = self.getPlotItem()
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.showGrid(True, True, 0.18)
        self._plot.disableAutoRange()
        self._plot.layout.setContentsMargins(2, 4, 14, 2)
        self._legend = pg.LegendItem(colCount=4, verSpacing=-6)
        self._legend.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._plot.layout.removeItem(self._plot.titleLabel)
        self._plot.layout.addItem(self._legend, 0, 0, 1, 2, Qt.AlignmentFlag.AlignRight)
        self._chosen = pg.ScatterPlotItem(size=17, brush=None)
        self._plot.addItem(self._chosen)
        self.setMinimumSize(220, 130)
        self.display(self.chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._look:
            self.display(self.chart)
        super().changeEvent(event)

    def display(self, chart: Chart) -> None:
        self.chart, theme = chart, self._theme or colours()
        styles = [(each.label, each.line, each.symbol, each.colour, each.stepped) for each in chart.series]
        look = theme, chart.x_label, chart.y_label, chart.log_x, chart.log_y, styles
        if look != self._look:  # rebuilding is slow, and a live plot changes only its data
            self._look = look
            self._restyle(theme)
        for item in self._extras:
            self._plot.removeItem(item)
        self._extras = []
        self._chosen.setData([], [])
        self._plot.getAxis("bottom").last_tick = chart.last_tick or math.inf
        self._plot.getAxis("left").last_tick = 1 if chart.y_is_probability else math.inf
        self._points = [DrawnPoints.of(each, log_x=chart.log_x, log_y=chart.log_y) for each in chart.series]
        self._plot.invertY(bool(chart.bars))
        blank = not chart.bars and not any(each.indices for each in self._points)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setTicks([[]] if blank else None)
        if chart.bars:
            self._draw_bars(theme)
        elif blank:
            for curve in self._curves:
                curve.setData([], [])
            self._plot.setRange(xRange=(0, 1), yRange=(0, 1))
            self._label(chart.empty, theme.muted, (0.5, 0.5), 0.5, 0.5)
        else:
            self._frame_lines(theme)

    def _restyle(self, theme: Colours) -> None:
        chart = self.chart
        self.setBackground(theme.canvas)
        self.setAccessibleName(f"{chart.y_label} against {chart.x_label}")
        for side, label in (("left", chart.y_label), ("bottom", chart.x_label)):
            axis = self._plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.border)
            axis.setTextPen(theme.muted)
            axis.setLabel(html.escape(label) or None, color=theme.text)
            axis.logarithmic = chart.log_y if side == "left" else chart.log_x
        for curve in self._curves:
            self._plot.removeItem(curve)
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        self._chosen.setPen(pg.mkPen(theme.text, width=2))
        self._curves = []
        width = 2 if self._theme else 2 * self.devicePixelRatioF() ** 0.6  # pens count device pixels
        for each in chart.series:
            colour = theme.text if each.colour == TEXT_COLOUR else theme.lines[each.colour % len(theme.lines)]
            line = each.line and pg.mkPen(colour, width=width, style=_STYLES[each.line])
            size = 7 if line else 12  # a point by itself must stand out
            curve = pg.PlotDataItem(
                pen=line, symbol=each.symbol, symbolSize=size, symbolBrush=colour, symbolPen=None, antialias=True
            )
            if each.stepped:
                curve.opts["stepMode"] = "right"
            self._plot.addItem(curve)
            self._curves.append(curve)
            if each.label and len(chart.series) > 1:
                self._legend.addItem(curve, each.label)
        self._legend.setMaximumWidth(sum(38 + label.itemRect().width() for _, label in self._legend.items))
        for sample, _ in self._legend.items:
            sample.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._plot.layout.setRowFixedHeight(0, 30 if self._legend.items else 6)

    def _extra(self, item: Any) -> None:
        self._plot.addItem(item)
        self._extras.append(item)

    def _label(self, text: str, colour: str, anchor: tuple[float, float], x: float, y: float) -> None:
        item = pg.TextItem(text, colour, anchor=anchor)
        self._extra(item)
        item.setPos(x, y)

    def _frame_lines(self, theme: Colours) -> None:
        all_x = np.concatenate([each.x for each in self._points])
        all_y = np.concatenate([each.y for each in self._points])
        left, right, bottom, top = all_x.min(), all_x.max(), all_y.min(), all_y.max()
        ceiling = math.log10(self.chart.ceiling) if self.chart.log_y else self.chart.ceiling
        top = max(min(top, ceiling), bottom)
        least_margin = 0.005 if self.chart.log_y else 1e-3 * abs(top) or 1
        margin = max(0.06 * (top - bottom), least_margin)
        low, high = bottom - margin, top + margin
        if self.chart.y_is_probability and not self.chart.log_y:
            high = min(high, 1 + 0.01 * (top - low))  # just room for the line's own width
        side = 0.02 * (right - left) or 0.01 * abs(right) or 1
        self._plot.setRange(xRange=(left - side, right + side), yRange=(low, high), padding=0)
        for curve, own in zip(self._curves, self._points, strict=True):
            curve.setData(*own.cut_off_at(high))
        if self.chart.marker is None or not left <= self.chart.marker[0] <= right:
            return
        x, text = self.chart.marker
        self._extra(pg.PlotCurveItem([x, x], [low, high], pen=pg.mkPen(theme.muted, style=_STYLES["dash"])))
        # The label goes to the end of the line that is further from the curves, on the side that has room.
        curve_there = all_y[np.abs(all_x - x).argmin()]
        across = 1 if x > left + 0.8 * (right - left) else 0
        if curve_there > bottom + 0.8 * (top - bottom):
            self._label(text, theme.muted, (across, 1), x, low)
        else:
            self._label(text, theme.muted, (across, 0), x, high)

    def _draw_bars(self, theme: Colours) -> None:
        """An infinite value runs to the edge, and its text says so."""
        bars = self.chart.bars
        most = max((bar.value for bar in bars if bar.value and math.isfinite(bar.value)), default=1)
        widths = [0 if bar.value is None or math.isnan(bar.value) else min(bar.value, 1.1 * most) for bar in bars]
        brush = blend(theme.canvas, theme.accent, 0.75)
        self._extra(
            pg.BarGraphItem(x0=0, y=np.arange(len(bars)), height=0.6, width=widths, brush=brush, pen=pg.mkPen(None))
        )
        for index, (bar, width) in enumerate(zip(bars, widths, strict=True)):
            self._label(bar.text, theme.text, (0, 0.5), width, index)
        metrics = QFontMetrics(self.font())
        names = (metrics.elidedText(" ".join(bar.label.split()), Qt.TextElideMode.ElideRight, 230) for bar in bars)
        self._plot.getAxis("left").setTicks([list(enumerate(names))])
        self._plot.setRange(xRange=(0, 1.32 * most), yRange=(-0.6, max(len(bars), FEWEST_BAR_PLACES) - 0.4), padding=0)

    def _points_of(self, row: int) -> list[tuple[float, float]]:
        found = []
        for line, points in zip(self.chart.series, self._points, strict=True):
            if line.rows:
                found += [(x, y) for x, y, index in zip(*points, strict=True) if line.rows[index] == row]
        return found

    def choose(self, row: int) -> None:
        """Ring the point that stands for a row of the table."""
        found = self._points_of(row)
        self._chosen.setData([x for x, _ in found], [y for _, y in found])

    def position_of(self, row: int) -> QPoint:
        """Where in the widget the point of a row is."""
        x, y = self._points_of(row)[0]
        return self.mapFromScene(self._plot.getViewBox().mapViewToScene(QPointF(x, y)))

    def under(self, position: QPointF) -> Hit:
        box, chart = self._plot.getViewBox(), self.chart
        at = box.mapSceneToView(self.mapToScene(position.toPoint()))
        if chart.bars and 0 <= round(at.y()) < len(chart.bars):
            bar = chart.bars[round(at.y())]
            return Hit(f"{bar.label}: {bar.text}", bar.row)
        pixel_width, pixel_height = box.viewPixelSize()
        hit, nearest = Hit("", None), float(_HOVER_PIXELS)
        for line, points in zip(chart.series, self._points, strict=True):
            if hit.row is not None and not line.rows:
                continue  # a mere mark must not hide a point that can be picked
            distances = np.hypot((points.x - at.x()) / pixel_width, (points.y - at.y()) / pixel_height)
            if points.indices and distances.min() < nearest:
                hit, nearest = self._hit(line, points.indices[distances.argmin()]), distances.min()
        return hit

    def _hit(self, line: ChartLine, index: int) -> Hit:
        where = line.notes[index] if line.notes else f"{self.chart.x_label}: {grouped(line.x[index], 6)}"
        text = f"{line.label}\n{where}\n{self.chart.y_label}: {grouped(line.y[index], 8)}"
        return Hit(text.strip(), line.rows[index] if line.rows else None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self.under(event.position())
        self.viewport().setCursor(Qt.CursorShape.ArrowCursor if hit.row is None else Qt.CursorShape.PointingHandCursor)
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(hit.text), self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self.under(event.position()).row
        if row is not None and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(row)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()
