"""Paint the inside of a subsystem's block."""

from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from ...model.allocation import Allocation
from ...model.design_changes import parts_text
from ...model.subsystem import Subsystem
from ...model.units import from_per_hour, reliability_text, rounded
from ..controls.theme import Colours
from ..state.assessment import Assessment
from . import labels
from .geometry import Size
from .labels import BADGE_ROOM, LINE, NAME_PIXELS, PADDING, TEXT_PIXELS, font

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
_RATE_TEXTS = {"per_hour": "λ {} /h", "mtbf": "MTBF {} h", "fit": "λ {} FIT", "fpmh": "λ {} /10⁶ h"}
_MOST_UNITS_DRAWN = 6


def pen(colour: str | QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.SquareCap, Qt.PenJoinStyle.MiterJoin)


def write(
    painter: QPainter,
    rect: QRectF,
    text: str,
    colour: str,
    *,
    pixels: int = TEXT_PIXELS,
    bold: bool = False,
    align: Qt.AlignmentFlag = LEFT,
) -> None:
    """The whole text, wrapped and in smaller type where it must be."""
    line = _prepared_text(text, Size(rect.width(), rect.height()), pixels, bold=bold)
    painter.setFont(line.font)
    painter.setPen(QColor(colour))
    painter.drawText(rect, _text_flags(align), line.text)


class _PreparedText(NamedTuple):
    text: str
    font: QFont


@lru_cache(maxsize=8192)
def _prepared_text(text: str, room: Size, pixels: int, *, bold: bool) -> _PreparedText:
    text = labels.one_line(text).replace(" × ", "\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}")
    return _PreparedText(text, font(labels.fitting_pixels(text, room, pixels, bold=bold), bold=bold))


@cache
def _text_flags(align: Qt.AlignmentFlag) -> int:
    return int(align | labels.WRAPPED | Qt.TextFlag.TextDontClip)


class BlockPainter:
    def __init__(self, painter: QPainter, state: Assessment, colours: Colours) -> None:
        self._painter, self._state, self._colours = painter, state, colours

    def paint(self, key: str, rect: QRectF, caption: str) -> None:
        """From the top: the name, the units, their parts or rate, the result or `caption`, and its traits."""
        painter, project, colours = self._painter, self._state.project, self._colours
        subsystem, result = project.resolved[key], self._state.results.get(key)
        given, traits = project.design.get(subsystem.original), labels.traits(project, subsystem)
        inside, part_height = rect.adjusted(PADDING, 5, -PADDING, -5), LINE * labels.part_lines(subsystem)
        top = inside.top()

        def next_row(height: float = LINE) -> QRectF:
            nonlocal top
            top += height
            return QRectF(inside.x(), top - height, inside.width(), height)

        name_row = next_row(max(inside.height() - part_height - LINE * (2 + len(traits)), LINE))
        write(
            painter,
            name_row.adjusted(0, 0, -BADGE_ROOM, 0),
            subsystem.label,
            colours.text,
            pixels=NAME_PIXELS,
            bold=True,
        )
        self._badge(subsystem, rect)
        if given is None:
            lacks_parts = subsystem.parts == ()
            write(painter, next_row(), "no parts yet" if lacks_parts else subsystem.strategy, colours.muted)
            advice = "select it and type" if lacks_parts else "not designed yet"
            write(painter, next_row(part_height), advice, colours.muted)
        else:
            self._units(next_row(), given, subsystem)
            write(painter, next_row(part_height), self._make(given), colours.text if given.counts else colours.muted)
        figure = f"{project.words.symbol} {reliability_text(result.q, 6)}" if result else ""
        write(painter, next_row(), caption or figure, colours.text, bold=bool(caption))
        for trait in traits:
            write(painter, next_row(), trait, colours.lines[3])

    def _make(self, given: Allocation) -> str:
        if given.counts:
            return parts_text(given)
        unit = self._state.project.view.rate_unit
        return _RATE_TEXTS[unit].format(rounded(from_per_hour(given.failure_rate or 0, unit)))

    def _badge(self, subsystem: Subsystem, rect: QRectF) -> None:
        """Overlapping squares for a mirror, and squares apart for twins and their original."""
        painter, colours, state = self._painter, self._colours, self._state
        painter.setBrush(QColor(colours.block))
        if len(state.places[subsystem.id]) > 1:
            painter.setPen(pen(colours.accent, 1.2))
            for offset in (0, 3):
                painter.drawRect(QRectF(rect.right() - 15 - offset, rect.y() + 7 + offset, 8, 8))
        elif subsystem.original in state.twinned:
            painter.setPen(pen(colours.lines[3], 1.2))
            for offset in (0, 7):
                painter.drawRect(QRectF(rect.right() - 18, rect.y() + 8 + offset, 10, 4))

    def _units(self, row: QRectF, given: Allocation, subsystem: Subsystem) -> None:
        """Running units solid, then a switch, then spares hollow. Each of mixed parts has a colour of its own."""
        painter, colours, x, y = self._painter, self._colours, row.x() + 1, row.center().y()
        running = given.running(subsystem)
        counts = list(given.counts.values()) if given.is_mixed else [running]
        for kind, count in enumerate(counts[:_MOST_UNITS_DRAWN]):
            x = self._squares(x, row, count, colours.lines[kind % len(colours.lines)], given.n, solid=True)
        if running < given.n:
            painter.setPen(pen(colours.muted, 1.2))
            painter.drawLine(QLineF(x, y + 2, x + 2, y + 2))
            painter.drawLine(QLineF(x + 2, y + 2, x + 9, y - 4))
            painter.drawLine(QLineF(x + 9, y + 2, x + 11, y + 2))
            x = self._squares(x + 15, row, given.n - running, colours.accent, given.n, solid=False)
        if subsystem.required > 1:
            write(
                painter, QRectF(x + 1, row.y(), 40, row.height()), f"k={subsystem.required}", colours.muted, pixels=11
            )

    def _squares(self, x: float, row: QRectF, count: int, colour: str, of_all: int, *, solid: bool) -> float:
        """Gives where the next thing can start."""
        painter, drawn = self._painter, count if of_all <= _MOST_UNITS_DRAWN else 1
        painter.setPen(pen(colour, 1.3))
        painter.setBrush(QColor(colour) if solid else Qt.BrushStyle.NoBrush)
        for _ in range(drawn):
            painter.drawRect(QRectF(x, row.center().y() - 4, 8, 8))
            x += 12
        if drawn < count:
            write(painter, QRectF(x - 1, row.y(), 30, row.height()), f"×{count}", self._colours.text)
            x += 14 + 7 * len(str(count))
        return x
