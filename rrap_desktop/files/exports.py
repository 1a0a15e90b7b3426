"""Tables as text, CSV and workbooks. Users' text always stays text."""

import csv
import io
import math
import re
from collections.abc import Sequence

from ..model.units import exact
from .summary import Cell, Figure, Table, text_of

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def as_text(table: Table) -> str:
    """Aligned columns for a terminal."""
    rows = [
        [" ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text_of(cell)).split()) for cell in row] for row in table.rows
    ]
    if not table.headings:
        width = max(len(label) for label, _ in rows)
        return "\n".join(f"{label:{width}}  {value}" for label, value in rows)
    rows.insert(0, list(table.headings))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = [">" if isinstance(cell, Figure) else "<" for cell in table.rows[0]]
    lines = (
        "  ".join(f"{text:{side}{width}}" for text, side, width in zip(row, sides, widths, strict=True)) for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)


def _number(cell: Cell) -> float | None:
    """The cell's number, unless a spreadsheet cannot hold it: infinite, or a reliability that would round to 1."""
    if isinstance(cell, str) or cell.value is None or not math.isfinite(cell.value):
        return None
    return None if cell.text.startswith("1 − ") else cell.value


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_START) else text


def as_delimited(rows: Sequence[Sequence[Cell]], separator: str = ",", decimal_mark: str = ".") -> str:
    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            return inert(cell)
        return cell.text if _number(cell) is None else exact(cell.value).replace(".", decimal_mark)

    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator="\n").writerows(map(written, row) for row in rows)
    return output.getvalue()


def as_csv(table: Table) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    return as_delimited([table.headings, *table.rows] if table.headings else table.rows).encode("utf-8-sig")


def _number_format(text: str) -> str:
    """An Excel format that shows what `text` shows."""
    decimals = "0" * len(re.sub(r"^[^.]*\.?|[e%].*", "", text))
    return (f"0.{decimals}" if decimals else "0") + ("E+00" if "e" in text else "%" if "%" in text else "")


def as_workbook(tables: Sequence[Table], pictures: Sequence[tuple[str, bytes]] = ()) -> bytes:
    """One sheet for each table, and one for each PNG picture."""
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1})
        formats: dict[str, object] = {}
        for table in tables:
            sheet = book.add_worksheet(table.title[:31])
            rows = [table.headings, *table.rows] if table.headings else table.rows
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if (number := _number(cell)) is None:
                        sheet.write_string(row, column, text_of(cell), heading if cells is table.headings else None)
                        continue
                    pattern = _number_format(text_of(cell))
                    if pattern not in formats:
                        formats[pattern] = book.add_format({"num_format": pattern})
                    sheet.write_number(row, column, number, formats[pattern])
            for column, cells in enumerate(zip(*rows, strict=True)):
                sheet.set_column(column, column, min(max(len(text_of(cell)) for cell in cells) + 4, 100))
            if table.headings:
                sheet.freeze_panes(1, 1)
        for title, png in pictures:
            options = {"image_data": io.BytesIO(png), "x_scale": 0.5, "y_scale": 0.5, "description": title}
            book.add_worksheet(title[:31]).insert_image(0, 0, f"{title}.png", options)
    return output.getvalue()
