"""Cutting one long text document into pages. Qt's own paging cuts through rows, and strands headings."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextTable

from .pdf_tables import ROW_PADDING

_MOST_LINES_KEPT_TOGETHER = 12
_FEWEST_ROWS_ON_A_PAGE = 2  # of a table that is cut


class Strip(NamedTuple):
    """A part of the document, across its whole width."""

    top: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top


_NO_HEADINGS = Strip(0, 0)


class _Cut(NamedTuple):
    """A height at which a page may start, and the headings that it then repeats."""

    top: float
    headings: Strip = _NO_HEADINGS


def top_of(block: QTextBlock) -> float:
    return block.document().documentLayout().blockBoundingRect(block).top()


def blocks_and_tables(document: QTextDocument) -> Iterator[QTextBlock | QTextTable]:
    """In order, without the blocks inside the tables."""
    block = document.begin()
    while block.isValid():
        table = QTextCursor(block).currentTable()
        yield table or block
        block = document.findBlock(table.lastPosition() + 1) if table else block.next()


def _cuts_inside(block: QTextBlock, headings: Strip = _NO_HEADINGS) -> list[_Cut]:
    """Between the lines of a long text."""
    lines = block.layout()
    if lines.lineCount() <= _MOST_LINES_KEPT_TOGETHER:
        return []
    top = top_of(block)
    return [_Cut(top + lines.lineAt(line).y(), headings) for line in range(2, lines.lineCount() - 1)]


def _cuts_in_table(table: QTextTable) -> Iterator[_Cut]:
    def tallest_in(row: int) -> QTextBlock:
        cells = (table.cellAt(row, column).firstCursorPosition().block() for column in range(table.columns()))
        return max(cells, key=lambda cell: cell.layout().lineCount())

    rows = [tallest_in(row) for row in range(table.rows())]
    tops = [top_of(row) - ROW_PADDING for row in rows]
    first = table.format().headerRowCount()
    headings = Strip(tops[0], tops[first])
    for index in range(first, len(rows)):
        inside = _cuts_inside(rows[index], headings)
        if inside or first + _FEWEST_ROWS_ON_A_PAGE <= index <= len(rows) - _FEWEST_ROWS_ON_A_PAGE:
            yield _Cut(tops[index], headings)
        yield from inside


def is_picture(block: QTextBlock) -> bool:
    return any(each.format.isImageFormat() for each in block.textFormats())


def _is_heading(block: QTextBlock) -> bool:
    return block.isValid() and block.blockFormat().headingLevel() > 0


def _is_footnote(block: QTextBlock) -> bool:
    before = block.previous()
    if before.isValid() and not before.text() and QTextCursor(before).currentTable() is None:
        before = before.previous()  # Qt closes a table with an empty block
    follows_table = before.isValid() and QTextCursor(before).currentTable() is not None
    return follows_table and not _is_heading(block) and not is_picture(block)


def _cuts(document: QTextDocument) -> Iterator[_Cut]:
    """From the top down. A heading stays with what follows it, and with the picture that it introduces.

    A footnote stays with the last rows of its table.
    """
    for each in blocks_and_tables(document):
        if isinstance(each, QTextTable):
            yield from _cuts_in_table(each)
        elif each.text():
            is_introduced = is_picture(each) and _is_heading(each.previous().previous())
            if not _is_heading(each.previous()) and not is_introduced and not _is_footnote(each):
                yield _Cut(top_of(each))
            yield from _cuts_inside(each)


def pages_of(document: QTextDocument, page_height: float) -> Iterator[list[Strip]]:
    """For each page, the strips to paint one below the other."""
    end = document.documentLayout().documentSize().height()
    cuts = [*_cuts(document), _Cut(end)]
    start = _Cut(0)
    while start.top < end:
        lowest = start.top + page_height - start.headings.height
        within_reach = [cut for cut in cuts if start.top < cut.top <= lowest]
        following = within_reach[-1] if within_reach else _Cut(lowest)
        yield [strip for strip in (start.headings, Strip(start.top, following.top)) if strip.height > 0]
        start = following
