"""Tables as HTML, plain enough for a browser and for Qt's text documents. Users' text stays text."""

from collections.abc import Sequence
from html import escape

from ..summary import Cell, Table, text_of


def _row(cells: Sequence[Cell], tag: str, numeric: Sequence[bool], attributes: str = "") -> str:
    written = []
    for cell, is_number in zip(cells, numeric, strict=True):
        opening = f'<{tag} class="number">' if is_number else f"<{tag}>"
        written.append(f"{opening}{escape(text_of(cell))}</{tag}>")
    return f"<tr{attributes}>{''.join(written)}</tr>"


def table_markup(table: Table, attributes: str = "") -> str:
    """The style sheet gives the classes `number`, `shaded` and `total` their look."""
    numeric = [table.holds_numbers(column) for column in range(len(table.rows[0]))]
    lines = [f"<table{attributes}>"]
    if table.headings:
        lines.append(f"<thead>{_row(table.headings, 'th', numeric)}</thead>")
    for number, cells in enumerate(table.rows, 1):
        if table.totalled and number == len(table.rows):
            lines.append(_row(cells, "td", numeric, ' class="total"'))
        else:
            lines.append(_row(cells, "td", numeric, ' class="shaded"' if number % 2 == 0 else ""))
    return "\n".join([*lines, "</table>"])
