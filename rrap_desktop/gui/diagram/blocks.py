"""Paint the inside of a subsystem's block."""

from functools import cache, lru_cache
from itertools import cycle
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


def _rows(area: QRectF, heights: list[float]) -> list[QRectF]:
    rows, top = [], area.top()
    for height in heights:
        rows.append(QRectF(area.x(), top, area.width(), height))
        top += height
    return rows


class BlockPainter:
    def __init__(self, painter: QPainter, state: Assessment, colours: Colours) -> None:
        self._painter, self._state, self._colours = painter, state, colours

    def paint(self, key: str, rect: QRectF, caption: str) -> None:
        """From the top: the name, the units, their parts or rate, the result or `caption`, and its traits."""
        painter, project, colours = self._painter, self._state.project, self._colours
        subsystem, result = project.resolved[key], self._state.results.get(key)
        given = project.design.get(subsystem.original)
        traits = labels.traits(project, subsystem, given)
        inside = rect.adjusted(PADDING, 5, -PADDING, -5)
        lower_heights = [LINE, LINE * labels.part_lines(subsystem), LINE, *(LINE for _ in traits)]
        name_height = max(inside.height() - sum(lower_heights), LINE)
        name_row, units_row, parts_row, figure_row, *trait_rows = _rows(inside, [name_height, *lower_heights])

        name_row.adjust(0, 0, -BADGE_ROOM, 0)
        write(painter, name_row, subsystem.label, colours.text, pixels=NAME_PIXELS, bold=True)
        self._badge(subsystem, rect)
        if given is not None:
            self._units(units_row, given, subsystem)
            write(painter, parts_row, self._parts_or_rate(given), colours.text if given.counts else colours.muted)
        elif subsystem.parts == ():
            write(painter, units_row, "no parts yet", colours.muted)
            write(painter, parts_row, "select it and type", colours.muted)
        else:
            write(painter, units_row, subsystem.strategy, colours.muted)
            write(painter, parts_row, "not designed yet", colours.muted)
        if caption:
            write(painter, figure_row, caption, colours.text, bold=True)
        elif result is not None:
            write(painter, figure_row, f"{project.words.symbol} {reliability_text(result.q, 6)}", colours.text)
        for row, trait in zip(trait_rows, traits, strict=True):
            write(painter, row, trait, colours.lines[3])

    def _parts_or_rate(self, given: Allocation) -> str:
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
        painter, colours = self._painter, self._colours
        x, y = row.x() + 1, row.center().y()
        running, abridged = given.running(subsystem), given.n > _MOST_UNITS_DRAWN
        counts = list(given.counts.values()) if given.is_mixed else [running]
        for count, colour in zip(counts[:_MOST_UNITS_DRAWN], cycle(colours.lines)):
            painter.setPen(pen(colour, 1.3))
            painter.setBrush(QColor(colour))
            x = self._squares(x, row, count, abridged=abridged)
        if running < given.n:
            painter.setPen(pen(colours.muted, 1.2))
            painter.drawLine(QLineF(x, y + 2, x + 2, y + 2))
            painter.drawLine(QLineF(x + 2, y + 2, x + 9, y - 4))
            painter.drawLine(QLineF(x + 9, y + 2, x + 11, y + 2))
            painter.setPen(pen(colours.accent, 1.3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            x = self._squares(x + 15, row, given.n - running, abridged=abridged)
        if subsystem.required > 1:
            room = QRectF(x + 1, row.y(), 40, row.height())
            write(painter, room, f"k={subsystem.required}", colours.muted, pixels=11)

    def _squares(self, x: float, row: QRectF, count: int, *, abridged: bool) -> float:
        """Abridged, they are one square and their number. Gives where the next thing can start."""
        drawn = 1 if abridged else count
        for _ in range(drawn):
            self._painter.drawRect(QRectF(x, row.center().y() - 4, 8, 8))
            x += 12
        if drawn < count:
            write(self._painter, QRectF(x - 1, row.y(), 30, row.height()), f"×{count}", self._colours.text)
            x += 14 + 7 * len(str(count))
        return x
