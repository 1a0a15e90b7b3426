"""Cells from a workbook: xlsx, xls or ods."""

import io
import zipfile

from ....model.base import InputError, quoted
from ..progress import ReadingSteps
from . import ods, xlsx
from .archives import check_unpacked_size
from .sheets import Sheet, check_span
from .survey import Survey, sheet_steps

_ARCHIVE = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes | str) -> bool:
    return isinstance(data, bytes) and data.startswith((_ARCHIVE, _OLD_EXCEL))


def workbook_steps(data: bytes, wanted: str | None) -> ReadingSteps[tuple[list[str], list[Sheet]]]:
    """The names of all sheets, and the one that is wanted; by default, all of them."""
    try:
        if data.startswith(_OLD_EXCEL):
            from . import xls  # its library is seldom needed

            names, sheets = yield from xls.reading_steps(data, wanted)
        else:
            names, sheets = yield from _archive_steps(data, wanted)
    except (InputError, ImportError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in the reader's native code is no Exception
        raise InputError(
            f"cannot be read as a workbook; it may be damaged or protected by a password ({ascii(error)[:100]})"
        ) from None
    if wanted is not None and wanted not in names:
        raise InputError(f"has no sheet named {quoted(wanted)}; its sheets are {', '.join(map(quoted, names))}")
    return names, sheets


def _archive_steps(data: bytes, wanted: str | None) -> ReadingSteps[tuple[list[str], list[Sheet]]]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(archive)
        if "content.xml" in archive.namelist():
            surveys = yield from ods.survey_steps(archive)
        else:
            surveys = yield from xlsx.survey_steps(archive, wanted)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for each in book.sheets_metadata:
        if wanted in (None, each.name):
            sheet = book.get_sheet_by_name(each.name)
            last_row, last_column = sheet.end or (0, 0)
            check_span((last_row + 1) * (last_column + 1))
            values, survey = sheet.to_python(skip_empty_area=False), surveys.get(each.name, Survey())
            hidden = each.visible != SheetVisibleEnum.Visible
            sheets.append((yield from sheet_steps(each.name, values, survey, hidden=hidden)))
    return book.sheet_names, sheets
