"""Paint a laid-out diagram, on the screen or into a report."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ...model.project import Project
from ...model.structure import Group, Network, Path, leaves
from ..controls.theme import Colours, blend
from ..state.assessment import Assessment
from ..state.document import Selection
from .blocks import CENTRE, BlockPainter, pen, write
from .geometry import CAPTION, Box, Layout
from .labels import block_sizes
from .labels import font as font
from .layout import GATE_RADIUS, lay_out

_TINT = 0.2  # any more, and a block's small print is hard to read in the dark theme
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
        """The places that have a finding: their own, or one that stops their subsystem from being solved."""
        places, findings = self.state.places, self.state.findings
        flags = {path: "" for each in findings if each.blocking for path in places.get(each.subsystem or "", ())}
        return flags | {each.path: each.message for each in findings if each.path is not None}


def lay_out_project(project: Project, aspect: float = 2.2) -> Layout:
    """With blocks that are large enough for all they say."""
    return lay_out(project.structure, aspect, block_sizes(project))


class DiagramPainter:
    def __init__(
        self, painter: QPainter, scene: Scene, colours: Colours, selection: Selection, scale: float = 1
    ) -> None:
        self._painter, self._scene, self._colours, self._scale = painter, scene, colours, scale
        self._selected, self._junctions = set(selection.paths), set(selection.junctions)
        self._blocks = BlockPainter(painter, scene.state, colours)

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

    def _group(self, box: Box, rect: QRectF) -> None:
        painter, colours, selected = self._painter, self._colours, box.path in self._selected
        network = isinstance(box.node, Network)
        if selected or network:
            painter.setPen(pen(colours.accent, 1.6, Qt.PenStyle.DashLine) if selected else pen(colours.grid, 1.4))
            painter.setBrush(blend(colours.canvas, colours.accent, 0.08) if selected else Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(rect if network else rect.adjusted(-7, -7, 7, 7), 8, 8)
        if network:
            write(painter, QRectF(rect.x() + 9, rect.y() + 2, 100, CAPTION - 4), "Network", colours.muted)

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
            write(painter, QRectF(junction.x - 28, rect.y() - 16, 56, 15), junction.name, colour, align=CENTRE)
        for (x, y), text in layout.gates:
            painter.setPen(pen(colours.muted, 1.6))
            painter.setBrush(QColor(colours.canvas))
            painter.drawEllipse(QPointF(x, y), GATE_RADIUS, GATE_RADIUS)
            write(painter, QRectF(x - 17, y - 10, 34, 20), text, colours.text, pixels=13, bold=True, align=CENTRE)
        for (x, y), name in zip(layout.ends, ("in", "out"), strict=True):
            painter.setPen(pen(colours.muted, 1.6))
            painter.setBrush(QColor(colours.canvas))
            painter.drawEllipse(QPointF(x, y), 4.5, 4.5)
            write(painter, QRectF(x - 20, y - 25, 40, 16), name, colours.muted, align=CENTRE)

    def _flag(self, at: QPointF) -> None:
        self._painter.setPen(pen(self._colours.canvas, 1.5))
        self._painter.setBrush(QColor(self._colours.warning))
        self._painter.drawEllipse(at, 9, 9)
        mark = QRectF(at.x() - 9, at.y() - 9, 18, 18)
        write(self._painter, mark, "!", self._colours.canvas, pixels=13, bold=True, align=CENTRE)

    def _solid(self, box: Box, rect: QRectF) -> None:
        painter, colours, scene, node = self._painter, self._colours, self._scene, box.node
        inside = [node] if isinstance(node, str) else leaves(node)
        strength, caption = max((scene.tints[key] for key in inside if key in scene.tints), default=(0.0, ""))
        failed, selected = any(key in scene.failed for key in inside), box.path in self._selected
        fill = blend(colours.block, colours.bad if failed else colours.lines[1], _TINT * (1 if failed else strength))
        changed = any(scene.state.project.resolved[key].original in scene.state.replaced for key in inside)
        outline = colours.good if changed else blend(colours.border, colours.lines[1], strength).name()
        if failed or selected:
            outline = colours.bad if failed else colours.accent
        style = Qt.PenStyle.DashLine if node is None else Qt.PenStyle.SolidLine
        width = max(2.6, 1.5 / self._scale) if selected or failed or changed else 1.2 + 3 * strength
        painter.setPen(pen(outline, width, style))
        painter.setBrush(QColor(colours.canvas) if node is None else fill)
        if isinstance(node, Group):
            painter.drawRoundedRect(rect.translated(4, -4), 6, 6)
        painter.drawRoundedRect(rect, 6, 6)
        if self._scale < _LEAST_SCALE_FOR_DETAIL:
            if isinstance(node, str) and self._scale > 0.15:
                label = scene.state.project.resolved[node].label
                write(painter, rect.adjusted(4, 2, -4, -2), label, colours.text, pixels=28, align=CENTRE)
        elif isinstance(node, str):
            self._blocks.paint(node, rect, "✕ failed" if failed else caption)
        elif node is None:
            write(painter, rect.adjusted(14, 0, -14, 0), "Drop a subsystem here", colours.muted, align=CENTRE)
        else:
            write(painter, rect.adjusted(8, 18, -8, -40), node.title, colours.text, pixels=13, bold=True, align=CENTRE)
            write(painter, rect.adjusted(8, 40, -8, -18), f"{len(set(inside))} inside", colours.muted, align=CENTRE)
        if changed and self._scale >= _LEAST_SCALE_FOR_DETAIL:
            self._changed_tag(rect)

    def _changed_tag(self, rect: QRectF) -> None:
        tag = QRectF(rect.right() - 64, rect.bottom() - 7, 56, 14)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(self._colours.good))
        self._painter.drawRoundedRect(tag, 7, 7)
        write(self._painter, tag, "changed", self._colours.canvas, pixels=10, bold=True, align=CENTRE)
