"""Workbooks as bytes, from rows of values."""

import io

import openpyxl
import xlwt
from odf import opendocument, table, text


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def xlsx(change=None, **sheets):
    """`change` is given each sheet, to format, hide or merge its cells."""
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if change:
            change(sheet)
    return saved(book)


def xls(rows, formats=None, change=None):
    """The table starts at B3. `formats` has number formats by the table's column."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            sheet.write(r + 2, c + 1, value, xlwt.easyxf(num_format_str=(formats or {}).get(c, "General")))
    if change:
        change(sheet)
    return saved(book)


def ods_cell(value, shown=None, **attributes):
    if not isinstance(value, str):
        attributes = {"valuetype": "float", "value": value, **attributes}
    cell = table.TableCell(**{"valuetype": "string", **attributes})
    cell.addElement(text.P(text=shown or str(value)))
    return cell


def ods(rows, hidden=()):
    """A value may be a cell that `ods_cell` made. `hidden` has row numbers."""
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for number, row in enumerate(rows, 1):
        sheet.addElement(line := table.TableRow(visibility="collapse" if number in hidden else "visible"))
        for value in row:
            line.addElement(ods_cell(value) if isinstance(value, str | int | float) else value)
    book.spreadsheet.addElement(sheet)
    return saved(book)
