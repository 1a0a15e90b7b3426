"""Paint a laid-out diagram, on the screen or into a report."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from ...model.structure import Group, Network, Path, leaves
from ...model.units import from_per_hour, reliability_text, rounded
from ...reliability.subsystems import SubsystemResult
from ..controls.theme import Colours, blend
from ..state.document import Assessment, Selection
from .geometry import CAPTION, Box, Layout
from .layout import GATE_RADIUS

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter
_RATE_TEXTS = {"per_hour": "λ {} /h", "mtbf": "MTBF {} h", "fit": "λ {} FIT", "fpmh": "λ {} /10⁶ h"}
_MOST_UNITS_DRAWN = 6
_LEAST_SCALE_FOR_DETAIL = 0.42


@dataclass(frozen=True)
class Scene:
    """All that a diagram shows. `tints` gives subsystems a strength from 0 to 1 and a caption."""

    state: Assessment
    layout: Layout
    tints: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    failed: Collection[str] = ()

    @cached_property
    def lines(self) -> list[QLineF]:
        return [QLineF(*a, *b) for wire in self.layout.wires for a, b in pairwise(wire.points)]

    @cached_property
    def flags(self) -> dict[Path, str]:
        return {each.path: each.message for each in self.state.findings if each.path is not None}


def pen(colour: str | QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.SquareCap, Qt.PenJoinStyle.MiterJoin)


def font(pixels: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # keeps its width at every zoom
    return result


class DiagramPainter:
    def __init__(
        self, painter: QPainter, scene: Scene, colours: Colours, selection: Selection, scale: float = 1
    ) -> None:
        self._painter, self._scene, self._colours, self._scale = painter, scene, colours, scale
        self._selected, self._junctions = set(selection.paths), set(selection.junctions)
        self._subsystems = scene.state.project.by_id
        self._small, self._bold = font(12), font(13, bold=True)

    def paint(self, area: QRectF) -> None:
        painter, layout, colours = self._painter, self._scene.layout, self._colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        boxes = [(box, QRectF(*box.rect)) for box in layout.boxes]
        boxes = [(box, rect) for box, rect in boxes if rect.intersects(area)]
        for box, rect in boxes:
            if not box.solid:
                self._group(box, rect)
        painter.setPen(pen(colours.muted, max(1.6, 0.8 / self._scale)))
        painter.drawLines(self._scene.lines)
        self._marks()
        for box, rect in boxes:
            if box.solid:
                self._solid(box, rect)
            if box.node is not None and box.path in self._scene.flags:
                self._flag(rect.topRight())

    def _text(
        self, rect: QRectF, text: str, colour: str, face: QFont | None = None, align: Qt.AlignmentFlag = _LEFT
    ) -> None:
        face = face or self._small
        self._painter.setFont(face)
        self._painter.setPen(QColor(colour))
        self._painter.drawText(
            rect,
            align,
            QFontMetricsF(face).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, rect.width()),
        )

    def _group(self, box: Box, rect: QRectF) -> None:
        painter, colours, selected = self._painter, self._colours, box.path in self._selected
        network = isinstance(box.node, Network)
        if selected or network:
            painter.setPen(pen(colours.accent, 1.6, Qt.PenStyle.DashLine) if selected else pen(colours.grid, 1.4))
            painter.setBrush(blend(colours.canvas, colours.accent, 0.08) if selected else Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(rect if network else rect.adjusted(-7, -7, 7, 7), 8, 8)
        if network:
            self._text(QRectF(rect.x() + 9, rect.y() + 2, 100, CAPTION - 4), "Network", colours.muted)

    def _marks(self) -> None:
        painter, layout, colours = self._painter, self._scene.layout, self._colours
        for wire in layout.wires:
            if wire.target and wire.target.side == "fill":
                start, end = QPointF(*wire.points[0]), QPointF(*wire.points[-1])
                if wire.owner in self._selected:
                    painter.setPen(pen(colours.accent, 4))
                    painter.drawLine(start, end)
                if wire.owner in self._scene.flags:
                    self._flag(end - QPointF(22, 0))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.muted))
        for (x, y), direction in layout.arrows:
            for sign, base in [(direction, x - 4 * direction)] if direction else [(1, x + 1), (-1, x - 1)]:
                painter.drawPolygon([QPointF(base, y - 5), QPointF(base + 8 * sign, y), QPointF(base, y + 5)])
        for junction in layout.junctions:
            chosen = (junction.network, junction.name) in self._junctions
            colour, rect = colours.accent if chosen else colours.text, QRectF(*junction.rect)
            painter.setPen(pen(colour, 3) if chosen else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(rect.adjusted(1, 0, -1, 0), 1.5, 1.5)
            for tap in junction.taps:
                painter.drawEllipse(QPointF(junction.x, tap), 4, 4)
            self._text(QRectF(junction.x - 28, rect.y() - 16, 56, 15), junction.name, colour, align=_CENTRE)
        for (x, y), text in layout.gates:
            painter.setPen(pen(colours.muted, 1.6))
            painter.setBrush(QColor(colours.canvas))
            painter.drawEllipse(QPointF(x, y), GATE_RADIUS, GATE_RADIUS)
            face = font(13 if len(text) < 5 else 56 // len(text), bold=True)
            self._text(QRectF(x - 24, y - 10, 48, 20), text, colours.text, face, _CENTRE)
        for (x, y), name in zip(layout.ends, ("in", "out"), strict=True):
            painter.setPen(pen(colours.muted, 1.6))
            painter.setBrush(QColor(colours.canvas))
            painter.drawEllipse(QPointF(x, y), 4.5, 4.5)
            self._text(QRectF(x - 20, y - 25, 40, 16), name, colours.muted, align=_CENTRE)

    def _flag(self, at: QPointF) -> None:
        self._painter.setPen(pen(self._colours.canvas, 1.5))
        self._painter.setBrush(QColor(self._colours.warning))
        self._painter.drawEllipse(at, 9, 9)
        self._text(QRectF(at.x() - 9, at.y() - 9, 18, 18), "!", self._colours.canvas, self._bold, _CENTRE)

    def _solid(self, box: Box, rect: QRectF) -> None:
        painter, colours, scene, node = self._painter, self._colours, self._scene, box.node
        inside = [node] if isinstance(node, str) else leaves(node)
        strength, caption = max((scene.tints[key] for key in inside if key in scene.tints), default=(0.0, ""))
        failed, selected = any(key in scene.failed for key in inside), box.path in self._selected
        fill = (
            blend(colours.block, colours.bad, 0.3) if failed else blend(colours.block, colours.lines[1], 0.5 * strength)
        )
        outline = colours.bad if failed else colours.accent if selected else colours.border
        style = Qt.PenStyle.DashLine if node is None else Qt.PenStyle.SolidLine
        painter.setPen(pen(outline, max(2.6, 1.5 / self._scale) if selected or failed else 1.2, style))
        painter.setBrush(QColor(colours.canvas) if node is None else fill)
        if isinstance(node, Group):
            painter.drawRoundedRect(rect.translated(4, -4), 6, 6)
        painter.drawRoundedRect(rect, 6, 6)
        if self._scale < _LEAST_SCALE_FOR_DETAIL:
            if isinstance(node, str) and self._scale > 0.2:
                self._text(rect.adjusted(4, 0, -4, 0), self._subsystems[node].label, colours.text, font(28), _CENTRE)
        elif isinstance(node, str):
            self._block(node, rect, "✕ failed" if failed else caption)
        elif node is None:
            for line, text in enumerate(("Drop a", "subsystem here")):
                self._text(
                    QRectF(rect.x(), rect.y() + 22 + 17 * line, rect.width(), 17), text, colours.muted, align=_CENTRE
                )
        else:
            self._text(rect.adjusted(8, 18, -8, -40), node.title, colours.text, self._bold, _CENTRE)
            self._text(rect.adjusted(8, 40, -8, -18), f"{len(set(inside))} inside", colours.muted, align=_CENTRE)

    def _block(self, key: str, rect: QRectF, caption: str) -> None:
        state, colours = self._scene.state, self._colours
        subsystem, result = self._subsystems[key], state.results.get(key)
        mirrored = len(state.places[key]) > 1

        def line(number: int) -> QRectF:
            return QRectF(rect.x() + 8, rect.y() + 5 + 17 * number, rect.width() - 14, 17)

        self._text(line(0).adjusted(0, 0, -15 * mirrored, 0), subsystem.label, colours.text, self._bold)
        if mirrored:
            self._painter.setPen(pen(colours.accent, 1.2))
            self._painter.setBrush(QColor(colours.block))
            for offset in (0, 3):
                self._painter.drawRect(QRectF(rect.right() - 15 - offset, rect.y() + 7 + offset, 8, 8))
        if result is None:
            self._text(line(1), subsystem.strategy, colours.muted)
            self._text(line(2), "not designed yet", colours.muted)
            return
        self._units(line(1), result, subsystem.required, result.part)
        unit = state.project.view.rate_unit
        self._text(line(2), _RATE_TEXTS[unit].format(rounded(from_per_hour(result.failure_rate, unit))), colours.muted)
        reliability = f"R {reliability_text(result.unreliability, 6)}"
        self._text(line(3), caption or reliability, colours.text, self._bold if caption else None)

    def _units(self, row: QRectF, result: SubsystemResult, required: int, part: str | None) -> None:
        """Running units solid, then a switch, then spares hollow."""
        painter, colours, x, y = self._painter, self._colours, row.x() + 1, row.center().y()
        for count, running in ((result.active, True), (result.n - result.active, False)):
            if count and not running:
                painter.setPen(pen(colours.muted, 1.2))
                painter.drawLines(
                    [
                        QLineF(x, y + 2, x + 2, y + 2),
                        QLineF(x + 2, y + 2, x + 9, y - 4),
                        QLineF(x + 9, y + 2, x + 11, y + 2),
                    ]
                )
                x += 15
            drawn = count if result.n <= _MOST_UNITS_DRAWN else min(count, 1)
            painter.setPen(pen(colours.accent, 1.3))
            painter.setBrush(QColor(colours.accent) if running else Qt.BrushStyle.NoBrush)
            for _ in range(drawn):
                painter.drawRect(QRectF(x, y - 4, 8, 8))
                x += 12
            if drawn < count:
                self._text(QRectF(x - 1, row.y(), 30, row.height()), f"×{count}", colours.text)
                x += 14 + 7 * len(str(count))
        note = " ".join(filter(None, [f"k={required}" if required > 1 else "", part]))
        if note:
            self._text(QRectF(x + 1, row.y(), row.right() - x, row.height()), note, colours.muted, font(11))
