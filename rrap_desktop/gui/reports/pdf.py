"""A report as PDF pages. A Qt text document lays out the text and the tables, and breaks them into pages.

It would turn pictures into pixels, so it only keeps room for them, and they are painted in as vectors.
"""

from dataclasses import replace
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
)

from ...files.report.content import Report
from ...files.report.markup import table_markup
from ...files.summary import Table
from ..controls.theme import LIGHT
from ..diagram.painting import font
from .pictures import Picture, picture_of

# An A4 page at 96 units an inch.
_LEFT, _TOP, _WIDTH, _HEIGHT = 57, 57, 680, 998
_TABLE_FONT_SIZES = 11, 10, 9, 8
_ROOM_UNDER_A_HEADING = 120
_ROOM = "room:"
_STYLE = f"""
h1 {{ font-size: 24px; margin: 0 }}
h2 {{ font-size: 16px; color: {LIGHT.accent}; margin-top: 20px; margin-bottom: 4px }}
h3 {{ font-size: 12px; margin-top: 12px; margin-bottom: 2px }}
p {{ margin-top: 6px; margin-bottom: 6px; white-space: pre-wrap }}
.byline {{ color: {LIGHT.muted}; margin-top: 0 }}
table {{ border-collapse: collapse; margin-bottom: 6px }}
th, td {{ padding: 3px 5px; text-align: left }}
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


def _narrowest(table: Table, font_size: int) -> float:
    """The width that the table needs if no word or number is broken."""
    plain, bold = QFontMetricsF(font(font_size)), QFontMetricsF(font(font_size, bold=True))
    width = 0.0
    for column, heading in enumerate(table.headings):
        cells = {row[column] for row in table.rows}
        words = {word for cell in cells for word in (cell.split() if isinstance(cell, str) else [cell.text])}
        needs = [min(plain.horizontalAdvance(word), 150) for word in words]
        needs += [bold.horizontalAdvance(word) for word in heading.split()]
        has_sentences = any(isinstance(cell, str) and len(cell) > 14 for cell in cells)
        width += max(*needs, 8 * font_size if has_sentences else 0) + 12
    return width


def _columns(table: Table, columns: list[int]) -> Table:
    rows = [[row[column] for column in columns] for row in table.rows]
    return replace(table, headings=[table.headings[column] for column in columns], rows=rows)


def _fitted(table: Table) -> str:
    """In the largest type that fits. A table that is too wide for any is cut in two, each with the first column."""
    size = next((size for size in _TABLE_FONT_SIZES if _narrowest(table, size) <= _WIDTH), None)
    if size is not None:
        return table_markup(table, f' width="100%" style="font-size: {size}px"')
    columns, middle = list(range(len(table.headings))), (len(table.headings) + 1) // 2
    return _fitted(_columns(table, columns[:middle])) + _fitted(_columns(table, [0, *columns[middle:]]))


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
                parts.append(caption + _fitted(item))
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


def _keep_headings_with_their_text(blocks: list[QTextBlock]) -> None:
    """A heading moves to the next page if little fits under it, or the picture that it introduces does not."""
    for index, block in enumerate(blocks):
        if block.blockFormat().headingLevel() < 2:
            continue
        page, depth = divmod(_top(block), _HEIGHT)
        loses_picture = any(_is_room(each) and _top(each) // _HEIGHT > page for each in blocks[index + 1 : index + 3])
        if depth > _HEIGHT - _ROOM_UNDER_A_HEADING or loses_picture:
            follows_heading = blocks[index - 1].blockFormat().headingLevel() == 2
            moved = blocks[index - 1] if follows_heading else block
            look = moved.blockFormat()
            look.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(moved).setBlockFormat(look)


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
    _keep_headings_with_their_text(blocks)
    placed = list(zip([_top(block) for block in blocks if _is_room(block)], pictures, strict=True))
    with QPainter(writer) as painter:
        for page in range(document.pageCount()):
            if page > 0:
                writer.newPage()
            _paint_page(painter, document, page, placed)
            _paint_footer(painter, report.title, page)
    return bytes(buffer.data().data())
