"""Fitting a table to the width of a page. Left to itself, Qt breaks words in one column while another has room."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QFontMetricsF

from ...files.report.markup import table_markup
from ...files.summary import Table
from ..diagram.painting import font

COLUMN_PADDING, ROW_PADDING = 5, 3
_NO_BREAK_SPACE = "\u00a0"
_FONT_SIZES = 11, 10, 9, 8
_LONGEST_WORD = 14  # times the font's size; a longer one is broken
_SHORTEST_LINE = 9  # times the font's size, for text that wraps


class _Width(NamedTuple):
    least: float
    """With no word or number broken."""
    wanted: float
    """With each cell on one line."""


def _column_width(table: Table, column: int, font_size: int) -> _Width:
    plain, bold = QFontMetricsF(font(font_size)), QFontMetricsF(font(font_size, bold=True))
    cells = {row[column] for row in table.rows}
    texts = [cell for cell in cells if isinstance(cell, str)]
    numbers = [cell.text for cell in cells if not isinstance(cell, str)]
    heading = table.headings[column] if table.headings else ""

    longest_text = max(map(plain.horizontalAdvance, texts), default=0)
    longest_word = max((plain.horizontalAdvance(word) for text in texts for word in text.split()), default=0)
    least = max(
        min(longest_word, _LONGEST_WORD * font_size),
        min(longest_text, _SHORTEST_LINE * font_size),
        *map((bold if table.totalled else plain).horizontalAdvance, numbers),
        *(min(bold.horizontalAdvance(word), _LONGEST_WORD * font_size) for word in heading.split(" ")),
    )
    margins = 2 * COLUMN_PADDING + 3
    return _Width(least + margins, max(least, longest_text) + margins)


def _shared_out(columns: list[_Width], page_width: float) -> list[float]:
    """The room beyond the least goes first to the columns that lack little. What is then left is spread evenly."""
    widths = [column.least for column in columns]
    by_lack = sorted(range(len(columns)), key=lambda index: columns[index].wanted - columns[index].least)
    for served, index in enumerate(by_lack):
        fair_share = (page_width - sum(widths)) / (len(columns) - served)
        widths[index] = min(columns[index].wanted, widths[index] + fair_share)
    left_over = page_width - sum(widths)
    return [width + left_over / len(widths) for width in widths]


def _only(table: Table, columns: list[int]) -> Table:
    rows = [[row[column] for column in columns] for row in table.rows]
    return replace(table, headings=[table.headings[column] for column in columns], rows=rows)


def fitted_markup(table: Table, page_width: float) -> str:
    """In the largest type that fits. A table that is too wide for any is cut in two, each with the first column."""
    every_column = list(range(len(table.rows[0])))
    table = replace(table, headings=[each.replace("λ (", f"λ{_NO_BREAK_SPACE}(") for each in table.headings])
    for font_size in _FONT_SIZES:
        columns = [_column_width(table, column, font_size) for column in every_column]
        if sum(column.least for column in columns) <= page_width:
            break
    else:
        middle = (len(every_column) + 1) // 2
        halves = every_column[:middle], [0, *every_column[middle:]]
        return "".join(fitted_markup(_only(table, half), page_width) for half in halves)
    if table.headings:
        widths = _shared_out(columns, page_width)
    else:
        labels = min(columns[0].wanted + 4 * COLUMN_PADDING, page_width / 3)
        widths = [labels, page_width - labels]
    shares = [width / page_width for width in widths]
    markup = table_markup(table, f' width="100%" style="font-size: {font_size}px"', shares)
    return markup.replace("></td></tr>", ">&nbsp;</td></tr>")  # after an empty last cell, Qt drops the next margin
