"""A report as PDF pages. A Qt text document lays out the text and the tables, and breaks them into pages.

It would turn pictures into pixels, so it only keeps room for them, and they are painted in as vectors.
"""

from html import escape

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt, QUrl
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
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)

from ...files.report.content import Report
from ...files.summary import Table
from ..controls.theme import LIGHT
from ..diagram.painting import font
from .pdf_tables import CELL_PADDING, fitted_markup
from .pictures import Picture, picture_of

# An A4 page at 96 units an inch.
_LEFT, _TOP, _WIDTH, _HEIGHT = 57, 57, 680, 998
_ROOM_UNDER_A_HEADING = 120
_MOST_LINES_KEPT_TOGETHER = 20
_ROOM = "room:"
_STYLE = f"""
h1 {{ font-size: 24px; margin: 0 }}
h2 {{ font-size: 16px; color: {LIGHT.accent}; margin-top: 20px; margin-bottom: 4px }}
h3 {{ font-size: 12px; margin-top: 12px; margin-bottom: 2px }}
p {{ margin-top: 6px; margin-bottom: 6px; white-space: pre-wrap }}
.byline {{ color: {LIGHT.muted}; margin-top: 0 }}
table {{ border-collapse: collapse; margin-bottom: 6px }}
th, td {{ padding: 3px {CELL_PADDING}px; text-align: left }}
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


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    blocks, block = [], document.begin()
    while block.isValid():
        blocks.append(block)
        block = block.next()
    return blocks


def _top(block: QTextBlock) -> float:
    """On the pages laid end to end."""
    layout = block.document().documentLayout()
    layout.documentSize()  # finishes the layout, without which a block has no lines
    first_line = block.layout().lineAt(0).y() if block.layout().lineCount() else 0
    return layout.blockBoundingRect(block).top() + first_line


def _is_room(block: QTextBlock) -> bool:
    return any(each.format.isImageFormat() for each in block.textFormats())


def _start_a_page(block: QTextBlock) -> None:
    look = block.blockFormat()
    look.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
    QTextCursor(block).setBlockFormat(look)


def _keep_heading_with_its_text(heading: QTextBlock) -> None:
    """It moves to the next page if little fits under it, or the picture that it introduces does not."""
    page, depth = divmod(_top(heading), _HEIGHT)
    following = heading.next(), heading.next().next()
    loses_picture = any(each.isValid() and _is_room(each) and _top(each) // _HEIGHT > page for each in following)
    if depth > _HEIGHT - _ROOM_UNDER_A_HEADING or loses_picture:
        follows_heading = heading.previous().blockFormat().headingLevel() == 2
        _start_a_page(heading.previous() if follows_heading else heading)


def _keep_rows_whole(table: QTextTable) -> None:
    for row in range(table.rows()):
        cells = [table.cellAt(row, column).firstCursorPosition().block() for column in range(table.columns())]
        tallest = max(cells, key=lambda cell: cell.layout().lineCount())
        lines = tallest.layout()
        last_line = _top(tallest) + lines.lineAt(lines.lineCount() - 1).y() - lines.lineAt(0).y()
        if last_line // _HEIGHT > _top(tallest) // _HEIGHT and lines.lineCount() <= _MOST_LINES_KEPT_TOGETHER:
            for cell in cells:
                _start_a_page(cell)


def _mend_page_breaks(blocks: list[QTextBlock]) -> None:
    """From the top down, since each change moves all that follows."""
    for block in blocks:
        if block.blockFormat().headingLevel() >= 2:
            _keep_heading_with_its_text(block)
        elif (table := QTextCursor(block).currentTable()) and block.position() == table.firstPosition():
            _keep_rows_whole(table)


def _paint_footer(painter: QPainter, title: str, page: int) -> None:
    face, line = font(10), QRectF(_LEFT, _TOP + _HEIGHT + 18, _WIDTH, 16)
    painter.setFont(face)
    painter.setPen(QColor(LIGHT.muted))
    short_title = QFontMetricsF(face).elidedText(" ".join(title.split()), Qt.TextElideMode.ElideRight, _WIDTH - 80)
    painter.drawText(line, Qt.AlignmentFlag.AlignLeft, short_title)
    painter.drawText(line, Qt.AlignmentFlag.AlignRight, f"Page {page + 1}")


def _paint_page(painter: QPainter, document: QTextDocument, page: int, pictures: list[tuple[float, Picture]]) -> None:
    area = QRectF(0, page * _HEIGHT, _WIDTH + 1, _HEIGHT)
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = area
    context.palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))  # whatever the window's theme
    painter.save()
    painter.translate(_LEFT, _TOP - area.top())
    painter.setClipRect(area)
    document.documentLayout().draw(painter, context)
    for top, picture in pictures:
        if top // _HEIGHT == page:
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
    document.setPageSize(QSizeF(_WIDTH, _HEIGHT))
    blocks = _blocks(document)
    _mend_page_breaks(blocks)
    placed = list(zip([_top(block) for block in blocks if _is_room(block)], pictures, strict=True))
    with QPainter(writer) as painter:
        for page in range(document.pageCount()):
            if page > 0:
                writer.newPage()
            _paint_page(painter, document, page, placed)
            _paint_footer(painter, report.title, page)
    return bytes(buffer.data().data())
