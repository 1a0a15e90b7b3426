"""A report as PDF pages. A Qt text document lays out the text and the tables.

It would turn pictures into pixels, so it only keeps room for them, and they are painted in as vectors.
"""

from html import escape

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFontMetricsF,
    QImage,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextDocument,
)

from ...files.report.content import Report
from ...files.summary import Table
from ..controls.theme import LIGHT
from ..diagram.painting import font
from .pdf_pages import Strip, blocks_and_tables, is_picture, pages_of, top_of
from .pdf_tables import COLUMN_PADDING, ROW_PADDING, fitted_markup
from .pictures import Picture, picture_of

# An A4 page at 96 units an inch.
_LEFT, _TOP, _WIDTH, _HEIGHT = 57, 57, 680, 998
_ROOM_UNDER_A_HEADING = 120
_ROOM = "room:"
_STYLE = f"""
h1 {{ font-size: 24px; margin: 0 }}
h2 {{ font-size: 16px; color: {LIGHT.accent}; margin-top: 20px; margin-bottom: 4px }}
h3 {{ font-size: 12px; margin-top: 12px; margin-bottom: 2px }}
p {{ margin-top: 6px; margin-bottom: 6px; white-space: pre-wrap }}
.byline {{ color: {LIGHT.muted}; margin-top: 0 }}
table {{ border-collapse: collapse; margin-bottom: 6px }}
th, td {{ padding: {ROW_PADDING}px {COLUMN_PADDING}px; text-align: left }}
th {{ border-bottom: 1px solid {LIGHT.border}; vertical-align: bottom }}
.number {{ text-align: right }}
td.number {{ white-space: nowrap }}
.shaded {{ background-color: {LIGHT.block} }}
.total {{ font-weight: bold; background-color: {LIGHT.grid} }}
"""


def _document(markup: str, writer: QPdfWriter) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setDefaultFont(font(11))
    document.setDefaultStyleSheet(_STYLE)
    blank = QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(Qt.GlobalColor.white)
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(_ROOM), blank)
    document.setHtml(markup)
    document.setTextWidth(_WIDTH)
    return document


def _scale(picture: Picture) -> float:
    return min(1, _WIDTH / picture.width, (_HEIGHT - _ROOM_UNDER_A_HEADING) / picture.height)


def _report_markup(report: Report) -> tuple[str, list[Picture]]:
    parts, pictures = [f'<h1>{escape(report.title)}</h1><p class="byline">{escape(report.byline)}</p>'], []
    for section in report.sections:
        parts.append(f"<h2>{escape(section.heading)}</h2>")
        for item in section.items:
            if isinstance(item, str):
                parts.append(f"<p>{escape(item)}</p>")
            elif isinstance(item, Table):
                caption = "" if item.title == section.heading else f"<h3>{escape(item.title)}</h3>"
                parts.append(caption + fitted_markup(item, _WIDTH))
            else:
                picture = picture_of(item)
                pictures.append(picture)
                height = max(round(picture.height * _scale(picture)), 1)
                parts.append(f'<p><img src="{_ROOM}" width="1" height="{height}"></p>')
    return "".join(parts), pictures


def _paint_footer(painter: QPainter, title: str, page: str) -> None:
    face, line = font(10), QRectF(_LEFT, _TOP + _HEIGHT + 18, _WIDTH, 16)
    painter.setFont(face)
    painter.setPen(QColor(LIGHT.muted))
    short_title = QFontMetricsF(face).elidedText(" ".join(title.split()), Qt.TextElideMode.ElideRight, _WIDTH - 120)
    painter.drawText(line, Qt.AlignmentFlag.AlignLeft, short_title)
    painter.drawText(line, Qt.AlignmentFlag.AlignRight, page)


def _paint_strip(painter: QPainter, document: QTextDocument, strip: Strip, pictures: dict[float, Picture]) -> None:
    """At the painter's origin. `pictures` are by the height of their top in the document."""
    area = QRectF(0, strip.top, _WIDTH + 1, strip.height)
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = area
    context.palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))  # whatever the window's theme
    painter.save()
    painter.translate(0, -strip.top)
    painter.setClipRect(area)
    document.documentLayout().draw(painter, context)
    for top, picture in pictures.items():
        if strip.top <= top < strip.bottom:
            scale = _scale(picture)
            painter.save()
            painter.translate((_WIDTH - picture.width * scale) / 2, top)
            painter.scale(scale, scale)
            picture.paint(painter)
            painter.restore()
    painter.restore()


def as_pdf(report: Report) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(report.title)
    writer.setCreator("RRAP Desktop")

    markup, pictures = _report_markup(report)
    document = _document(markup, writer)
    pages = list(pages_of(document, _HEIGHT))
    rooms = [each for each in blocks_and_tables(document) if isinstance(each, QTextBlock) and is_picture(each)]
    placed = dict(zip(map(top_of, rooms), pictures, strict=True))
    with QPainter(writer) as painter:
        for number, strips in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            _paint_footer(painter, report.title, f"Page {number} of {len(pages)}")
            painter.save()
            painter.translate(_LEFT, _TOP)
            for strip in strips:
                _paint_strip(painter, document, strip, placed)
                painter.translate(0, strip.height)
            painter.restore()
    return bytes(buffer.data().data())
