"""Paint a laid-out diagram, on the screen or into a report."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ...model.project import Project
from ...model.structure import Group, Network, Node, Path, leaves
from ..controls.theme import Colours, blend
from ..state.assessment import Assessment
from ..state.document import Selection
from .blocks import CENTRE, BlockPainter, pen, write
from .geometry import CAPTION, Arrow, Box, Junction, Layout, Point
from .labels import block_sizes
from .labels import font as font
from .layout import GATE_RADIUS, lay_out

_TINT = 0.2  # any more, and a block's small print is hard to read in the dark theme
_LEAST_SCALE_FOR_DETAIL = 0.42
_LEAST_SCALE_FOR_NAMES = 0.15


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
        flags = {}
        for finding in self.state.findings:
            if finding.path is not None:
                flags[finding.path] = finding.message
            elif finding.blocking and finding.subsystem is not None:
                for path in self.state.places.get(finding.subsystem, ()):
                    flags.setdefault(path, "")  # the block's own description has the message
        return flags


def lay_out_project(project: Project, aspect: float = 2.2) -> Layout:
    """With blocks that are large enough for all they say."""
    return lay_out(project.structure, aspect, block_sizes(project))


class _Look(NamedTuple):
    """How a box is marked, for itself or for any subsystem in it."""

    tint: float
    caption: str
    failed: bool
    selected: bool
    changed: bool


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

    def _plain_links(self) -> None:
        for wire in self._scene.layout.wires:
            if wire.is_plain_link:
                start, end = QPointF(*wire.points[0]), QPointF(*wire.points[-1])
                if wire.owner in self._selected:
                    self._painter.setPen(pen(self._colours.accent, 4))
                    self._painter.drawLine(start, end)
                if wire.owner in self._scene.flags:
                    self._flag(end - QPointF(22, 0))

    def _arrow(self, arrow: Arrow) -> None:
        x, y = arrow.at
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(self._colours.muted))
        if arrow.direction:
            self._arrowhead(x - 4 * arrow.direction, y, arrow.direction)
        else:
            self._arrowhead(x + 1, y, direction=1)
            self._arrowhead(x - 1, y, direction=-1)

    def _arrowhead(self, base: float, y: float, direction: int) -> None:
        self._painter.drawPolygon([QPointF(base, y - 5), QPointF(base + 8 * direction, y), QPointF(base, y + 5)])

    def _junction(self, junction: Junction) -> None:
        painter, bar = self._painter, QRectF(*junction.rect)
        is_selected = (junction.network, junction.name) in self._junctions
        colour = self._colours.accent if is_selected else self._colours.text
        painter.setPen(pen(colour, 3) if is_selected else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(bar.adjusted(1, 0, -1, 0), 1.5, 1.5)
        for tap in junction.taps:
            painter.drawEllipse(QPointF(junction.x, tap), 4, 4)
        write(painter, QRectF(junction.x - 28, bar.y() - 16, 56, 15), junction.name, colour, align=CENTRE)

    def _ring(self, at: Point, radius: float) -> None:
        self._painter.setPen(pen(self._colours.muted, 1.6))
        self._painter.setBrush(QColor(self._colours.canvas))
        self._painter.drawEllipse(QPointF(*at), radius, radius)

    def _marks(self) -> None:
        """All that lies on the wires."""
        painter, layout, colours = self._painter, self._scene.layout, self._colours
        self._plain_links()
        for arrow in layout.arrows:
            self._arrow(arrow)
        for junction in layout.junctions:
            self._junction(junction)
        for (x, y), text in layout.gates:
            self._ring((x, y), GATE_RADIUS)
            write(painter, QRectF(x - 17, y - 10, 34, 20), text, colours.text, pixels=13, bold=True, align=CENTRE)
        for (x, y), name in zip(layout.ends, ("in", "out"), strict=True):
            self._ring((x, y), 4.5)
            write(painter, QRectF(x - 20, y - 25, 40, 16), name, colours.muted, align=CENTRE)

    def _flag(self, at: QPointF) -> None:
        self._painter.setPen(pen(self._colours.canvas, 1.5))
        self._painter.setBrush(QColor(self._colours.warning))
        self._painter.drawEllipse(at, 9, 9)
        mark = QRectF(at.x() - 9, at.y() - 9, 18, 18)
        write(self._painter, mark, "!", self._colours.canvas, pixels=13, bold=True, align=CENTRE)

    def _look_of(self, box: Box) -> _Look:
        scene, inside = self._scene, leaves(box.node)
        tint, caption = max((scene.tints[key] for key in inside if key in scene.tints), default=(0.0, ""))
        resolved = scene.state.project.resolved
        return _Look(
            tint=tint,
            caption=caption,
            failed=any(key in scene.failed for key in inside),
            selected=box.path in self._selected,
            changed=any(resolved[key].original in scene.state.replaced for key in inside),
        )

    def _outline(self, look: _Look) -> QPen:
        colours, thick = self._colours, max(2.6, 1.5 / self._scale)
        if look.failed:
            return pen(colours.bad, thick)
        if look.selected:
            return pen(colours.accent, thick)
        if look.changed:
            return pen(colours.good, thick)
        return pen(blend(colours.border, colours.lines[1], look.tint), 1.2 + 3 * look.tint)

    def _solid(self, box: Box, rect: QRectF) -> None:
        """A block, an empty place or a collapsed group."""
        painter, colours, look = self._painter, self._colours, self._look_of(box)
        outline = self._outline(look)
        if box.node is None:
            outline.setStyle(Qt.PenStyle.DashLine)
            painter.setBrush(QColor(colours.canvas))
        elif look.failed:
            painter.setBrush(blend(colours.block, colours.bad, _TINT))
        else:
            painter.setBrush(blend(colours.block, colours.lines[1], _TINT * look.tint))
        painter.setPen(outline)
        if isinstance(box.node, Group):
            painter.drawRoundedRect(rect.translated(4, -4), 6, 6)
        painter.drawRoundedRect(rect, 6, 6)

        if self._scale >= _LEAST_SCALE_FOR_DETAIL:
            self._details(box.node, rect, look)
        elif self._scale > _LEAST_SCALE_FOR_NAMES and isinstance(box.node, str):
            label = self._scene.state.project.resolved[box.node].label
            write(painter, rect.adjusted(4, 2, -4, -2), label, colours.text, pixels=28, align=CENTRE)

    def _details(self, node: Node | None, rect: QRectF, look: _Look) -> None:
        painter, colours = self._painter, self._colours
        if isinstance(node, str):
            self._blocks.paint(node, rect, "✕ failed" if look.failed else look.caption)
        elif node is None:
            write(painter, rect.adjusted(14, 0, -14, 0), "Drop a subsystem here", colours.muted, align=CENTRE)
        else:
            count = f"{len(set(leaves(node)))} inside"
            write(painter, rect.adjusted(8, 18, -8, -40), node.title, colours.text, pixels=13, bold=True, align=CENTRE)
            write(painter, rect.adjusted(8, 40, -8, -18), count, colours.muted, align=CENTRE)
        if look.changed:
            self._changed_tag(rect)

    def _changed_tag(self, rect: QRectF) -> None:
        tag = QRectF(rect.right() - 64, rect.bottom() - 7, 56, 14)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(self._colours.good))
        self._painter.drawRoundedRect(tag, 7, 7)
        write(self._painter, tag, "changed", self._colours.canvas, pixels=10, bold=True, align=CENTRE)
