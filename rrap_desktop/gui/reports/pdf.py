"""A report as PDF pages. It is painted directly, so that pictures stay vectors and headings stay with their tables."""

import textwrap
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter

from ...files.summary import Cell, Table, text_of
from ..controls.theme import LIGHT
from ..diagram.painting import font, pen
from .content import Report
from .pictures import Picture

# An A4 page at 96 units an inch.
_LEFT, _WIDTH, _TOP, _BOTTOM = 57, 680, 57, 1055
_WRAP = Qt.TextFlag.TextWordWrap.value
_ALIGN_RIGHT = Qt.AlignmentFlag.AlignRight.value
_PADDING = 6
_LONGEST_CELL = 600
_KEPT_WHOLE = 12  # rows


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, report: Report) -> None:
        self._writer, self._painter, self._report = writer, painter, report
        self._page, self.y = 1, float(_TOP)
        self._footer()

    def _footer(self) -> None:
        face, line = font(10), QRectF(_LEFT, _BOTTOM + 18, _WIDTH, 16)
        title = QFontMetricsF(face).elidedText(
            " ".join(self._report.title.split()), Qt.TextElideMode.ElideRight, _WIDTH - 80
        )
        self._draw(line, title, face, LIGHT.muted)
        self._draw(line, f"Page {self._page}", face, LIGHT.muted, _ALIGN_RIGHT)

    def _draw(self, rect: QRectF, text: str, face: QFont, colour: str = LIGHT.text, flags: int = 0) -> None:
        self._painter.setFont(face)
        self._painter.setPen(QColor(colour))
        self._painter.drawText(rect, flags | _WRAP, text)

    @staticmethod
    def _height(text: str, face: QFont, width: float) -> float:
        return QFontMetricsF(face).boundingRect(QRectF(0, 0, width, 1e6), _WRAP, text or " ").height()

    def need(self, height: float) -> bool:
        """Start a new page unless this much is left. True if it did."""
        if self.y + height <= _BOTTOM or self.y == _TOP:
            return False
        self._writer.newPage()
        self._page, self.y = self._page + 1, _TOP
        self._footer()
        return True

    def paragraph(self, text: str, face: QFont, colour: str = LIGHT.text) -> None:
        for line in (part for whole in text.splitlines() for part in textwrap.wrap(whole, 3000) or [""]):
            height = self._height(line, face, _WIDTH)
            self.need(height)
            self._draw(QRectF(_LEFT, self.y, _WIDTH, height + 2), line, face, colour)
            self.y += height
        self.y += 6

    def rule(self, colour: str) -> None:
        self._painter.setPen(pen(colour, 0.8))
        self._painter.drawLine(QLineF(_LEFT, self.y, _LEFT + _WIDTH, self.y))

    @staticmethod
    def _scale(picture: Picture) -> float:
        return min(1, _WIDTH / picture.width, (_BOTTOM - _TOP - 130) / picture.height)

    def opening_height(self, items: Sequence[str | Table | Picture]) -> float:
        """How much of a section must share a page with its heading."""
        first = items[0]
        if isinstance(first, str):
            return 36 + (self.opening_height(items[1:]) if items[1:] else 0)
        if isinstance(first, Picture):
            return first.height * self._scale(first)
        return 50 + 21 * (len(first.rows) if len(first.rows) <= _KEPT_WHOLE else 6)

    def picture(self, picture: Picture) -> None:
        scale = self._scale(picture)
        self.need(picture.height * scale)
        self._painter.save()
        self._painter.translate(_LEFT + (_WIDTH - picture.width * scale) / 2, self.y)
        self._painter.scale(scale, scale)
        picture.paint(self._painter)
        self._painter.restore()
        self.y += picture.height * scale + 8

    @staticmethod
    def _widths(table: Table, plain: QFont, bold: QFont) -> tuple[list[float], bool]:
        """Numbers and single words never wrap; text shares what is left. Also whether that fits."""
        metrics, least, wanted = QFontMetricsF(plain), [], []
        for index, cells in enumerate(zip(*table.rows, strict=True)):
            heading = table.headings[index] if table.headings else ""
            word = max((QFontMetricsF(bold).horizontalAdvance(each) for each in heading.split()), default=0)
            widest = max(metrics.horizontalAdvance(text_of(cell)[:_LONGEST_CELL]) for cell in cells)
            least.append(max(word, min(widest, 95) if isinstance(cells[0], str) else widest) + 2 * _PADDING + 1)
            wanted.append(max(widest, QFontMetricsF(bold).horizontalAdvance(heading)) + 2 * _PADDING + 1)
        if not table.headings:
            return [wanted[0] + 12, _WIDTH - wanted[0] - 12], True
        if sum(wanted) <= _WIDTH:
            return [each + (_WIDTH - sum(wanted)) / len(wanted) for each in wanted], True
        if sum(least) >= _WIDTH:
            return [each * _WIDTH / sum(least) for each in least], False
        share = (_WIDTH - sum(least)) / (sum(wanted) - sum(least))
        return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)], True

    def table(self, table: Table, captioned: bool) -> None:
        for size in (11, 10, 9, 8, 7):
            plain, bold = font(size), font(size, bold=True)
            widths, fits = self._widths(table, plain, bold)
            if fits:
                break
        sides = [0 if isinstance(cell, str) or not table.headings else _ALIGN_RIGHT for cell in table.rows[0]]

        def row(cells: Sequence[Cell], face: QFont, shaded: bool = False) -> None:
            texts = [text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…" for text in map(text_of, cells)]
            height = (
                max(self._height(text, face, width - 2 * _PADDING) for text, width in zip(texts, widths, strict=True))
                + 6
            )
            if self.need(height) and table.headings and cells is not table.headings:
                row(table.headings, bold)
            if shaded:
                self._painter.fillRect(QRectF(_LEFT, self.y, _WIDTH, height), QColor(LIGHT.block))
            x = float(_LEFT)
            for text, width, side in zip(texts, widths, sides, strict=True):
                self._draw(QRectF(x + _PADDING, self.y + 3, width - 2 * _PADDING, height), text, face, flags=side)
                x += width
            self.y += height
            if cells is table.headings:
                self.rule(LIGHT.border)

        self.need(self.opening_height([table]))
        if captioned:
            self.paragraph(table.title, font(12, bold=True))
        if table.headings:
            row(table.headings, bold)
        for index, cells in enumerate(table.rows):
            row(cells, plain, shaded=index % 2 == 1)
        self.y += 14


def as_pdf(report: Report) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(report.title)
    writer.setCreator("RRAP Desktop")
    with QPainter(writer) as painter:
        pages = _Pages(writer, painter, report)
        pages.paragraph(report.title, font(24, bold=True))
        pages.paragraph(report.byline, font(11), LIGHT.muted)
        for heading, items in report.sections:
            pages.y += 10
            pages.need(36 + pages.opening_height(items))
            pages.paragraph(heading, font(16, bold=True), LIGHT.accent)
            pages.rule(LIGHT.grid)
            pages.y += 8
            for item in items:
                if isinstance(item, str):
                    pages.paragraph(item, font(11))
                elif isinstance(item, Picture):
                    pages.picture(item)
                else:
                    pages.table(item, captioned=item.title != heading)
    return bytes(buffer.data().data())
