"""Tables as HTML, plain enough for a browser and for Qt's text documents. Users' text stays text."""

from collections.abc import Sequence
from html import escape

from ..summary import Cell, Table, text_of


def _row(cells: Sequence[Cell], tag: str, column_attributes: Sequence[str], look: str = "") -> str:
    written = [
        f"<{tag}{attributes}>{escape(text_of(cell))}</{tag}>"
        for cell, attributes in zip(cells, column_attributes, strict=True)
    ]
    opening = f'<tr class="{look}">' if look else "<tr>"
    return f"{opening}{''.join(written)}</tr>"


def table_markup(table: Table, attributes: str = "", shares: Sequence[float] = ()) -> str:
    """`shares` are the columns' parts of the width. The style sheet sets the classes `number`, `shaded` and `total`."""
    columns = [' class="number"' if table.holds_numbers(column) else "" for column in range(len(table.rows[0]))]
    for column, share in enumerate(shares):
        columns[column] += f' width="{share:.2%}"'
    lines = [f"<table{attributes}>"]
    if table.headings:
        lines.append(f"<thead>{_row(table.headings, 'th', columns)}</thead>")
    for number, cells in enumerate(table.rows, 1):
        if table.totalled and number == len(table.rows):
            lines.append(_row(cells, "td", columns, "total"))
        else:
            lines.append(_row(cells, "td", columns, "shaded" if number % 2 == 0 else ""))
    return "\n".join([*lines, "</table>"])
