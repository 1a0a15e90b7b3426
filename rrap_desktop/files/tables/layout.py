"""Where the table is on a sheet: its headings, what stands above them, and the rows below."""

from dataclasses import dataclass, replace

from ...model.base import InputError
from .cells.sheets import MAX_COLUMNS, MAX_ROWS, Row, Sheet, cell_text
from .cells.text import SEPARATORS
from .figures import has_figure, is_bare_number
from .headers import PARTLY_UNDERSTOOD, Column, read_heading, unit_for
from .vocabulary.fields import NAME_FIELDS, RATE_FIELDS
from .vocabulary.spelling import words_of
from .vocabulary.words import OPTION_WORDS

_HEADER_WITHIN = 60
_ROWS_COUNTED = 50


@dataclass(frozen=True)
class TableLayout:
    """The headings take up `sheet.rows[top:first]`, and `header` is the number of their main row; 0 if none."""

    sheet: Sheet
    columns: tuple[Column, ...] = ()
    top: int = 0
    first: int = 0
    header: int = 0

    @property
    def start(self) -> list[Row]:
        return self.sheet.rows[self.first : self.first + _ROWS_COUNTED]

    @property
    def numbers(self) -> int:
        """How many stand under headings that call for them."""
        numeric = [index for index, column in enumerate(self.columns) if column.numeric]
        return sum(has_figure(row.cell(index)) for row in self.start for index in numeric)

    @property
    def known(self) -> int:
        """How many fields the headings name. A single word with no numbers under it is no heading."""
        count = len({column.field for column in self.columns} - {None, "unit"})
        return count if count > 1 or self.numbers else 0

    @property
    def complete(self) -> bool:
        """Whether there are rates or cost curves right under the headings."""
        headings = [column.heading for column in self.columns if column.heading]
        if len(headings) < 2 or any(is_bare_number(each) for each in headings[:2]):
            return False
        if self.sheet.layout == "spaces" and max((len(row.cells) for row in self.start[:2]), default=0) != len(
            headings
        ):
            return False
        rates = [index for index, column in enumerate(self.columns) if column.field in (*RATE_FIELDS, "alpha")]
        for row in self.start[:5]:
            if any(has_figure(row.cell(index)) for index in rates):
                return True
            if len(row.texts) > 1 and any(read_heading(each).numeric for each in row.texts):
                break  # these are the headings
        return False

    @property
    def merit(self) -> tuple[bool, bool, int, int, int]:
        """For choosing between ways to split a text, and between sheets."""
        figures = sum(is_bare_number(cell) for row in self.start for cell in row.cells[:MAX_COLUMNS])
        separated = self.sheet.layout in SEPARATORS and len(self.columns) > 1 and figures > 0
        return self.complete, separated, self.known, self.numbers, figures


def find_layout(sheet: Sheet, header: int | None = None) -> TableLayout:
    """With the subsystems down the page or, failing that, across it. `header` is the user's word on the row."""
    if header is not None:
        return _at_row(sheet, header)
    layout = _best_layout(sheet)
    can_turn = sheet.rows and sheet.rows[-1].number <= 3 * _HEADER_WITHIN and len(sheet.rows) <= _HEADER_WITHIN
    if not layout.complete and can_turn and max(len(row.cells) for row in sheet.rows) <= MAX_ROWS / 100:
        turned = _best_layout(sheet.transposed())
        if turned.complete or turned.known >= 3 > layout.known:
            return turned
    return layout


def _at_row(sheet: Sheet, header: int) -> TableLayout:
    if header == 0:
        return TableLayout(sheet)
    for position, row in enumerate(sheet.rows):
        if row.number == header:
            return _headed_at(sheet, position)
    raise InputError(f"has no headings in row {header}, which is empty")


def _best_layout(sheet: Sheet) -> TableLayout:
    """The first complete table; else the row with the most known headings; else the words above the numbers."""
    candidates = []
    for position, row in enumerate(sheet.rows[:_HEADER_WITHIN]):
        if sum(map(is_bare_number, row.cells[:MAX_COLUMNS])) <= len(row.cells[:MAX_COLUMNS]) / 2:
            candidates.append(layout := _headed_at(sheet, position))
            if layout.complete and not any(map(_is_data_figure, row.cells[:MAX_COLUMNS])):
                return layout
    unknown = _above_first_numbers(sheet)
    best = max(candidates, key=lambda each: (each.known, each.numbers), default=unknown)
    is_data = any(map(is_bare_number, sheet.rows[best.first - 1].cells)) if best.header else False
    return best if best.known > 1 or (best.known and not is_data and not unknown.header) else unknown


def _is_data_figure(cell: object) -> bool:
    return not isinstance(cell, str) or (is_bare_number(cell) and not cell.endswith("%"))


def _above_first_numbers(sheet: Sheet) -> TableLayout:
    """Headings that are not known are still the last row of words before the first full row of numbers."""
    rows = sheet.rows[:_HEADER_WITHIN]
    for position, row in enumerate(rows[:-1]):
        below = [each for each in rows[position + 1 : position + 3] if any(map(words_of, each.texts[:5]))]
        is_words = len(row.texts) > 1 and not any(map(_is_data_figure, row.cells)) and not _is_like(row, below[:1])
        if is_words and below and any(map(has_figure, below[0].cells)) and len(below[0].texts) <= len(row.cells) + 1:
            return _headed_at(sheet, position)
    return TableLayout(sheet)


def _is_like(row: Row, others: list[Row]) -> bool:
    """Whether it has its figures, such as "12 FIT", just where they have theirs."""
    shapes = [[has_figure(cell) for cell in each.cells] for each in (row, *others)]
    return all(shape == shapes[0] for shape in shapes)


def _headed_at(sheet: Sheet, position: int) -> TableLayout:
    """Headings can have a row of group names above them, and a row of units or finer headings below."""
    rows = sheet.rows
    columns = _columns_of(rows[position])
    top, first = position, position + 1
    if position and _can_head(rows[position - 1], rows[position]):
        grouped = _stacked(_columns_of(rows[position - 1]), columns)
        groups = {column.group for column in grouped[1:]} - {""}
        if len(groups) > 1 or [replace(column, group="") for column in grouped] != columns:
            columns, top = grouped, position - 1
    if first < len(rows) and _can_head(rows[position], rows[first]) and _is_subheading(rows[first], columns):
        columns, first = _stacked(columns, _columns_of(rows[first])), first + 1
    return TableLayout(sheet, tuple(columns), top, first, rows[position].number)


def _columns_of(row: Row) -> list[Column]:
    return [read_heading(cell_text(cell)[:200]) for cell in row.cells[:MAX_COLUMNS]]


def _can_head(upper: Row, lower: Row) -> bool:
    """A title or a setting cannot."""
    filled = [index for index, cell in enumerate(upper.cells[:MAX_COLUMNS]) if cell != ""]
    if not filled or cell_text(upper.cells[filled[0]]).startswith(("# ", "//")):
        return False
    if any(map(_is_data_figure, lower.cells)) and not any(column.numeric for column in _columns_of(upper)):
        return False
    if len(filled) == 1:
        return any(cell != "" for cell in lower.cells[: filled[0]])
    return not any(has_figure(upper.cells[index]) and not _columns_of(upper)[index].field for index in filled)


def _is_subheading(row: Row, columns: list[Column]) -> bool:
    """It has words under numeric headings, and names nothing."""
    words = False
    for column, below in zip(columns, _columns_of(row), strict=False):
        text = below.heading
        if not text.strip("-–—=:()[] ") or text == column.heading:
            continue
        if column.dimension == "text" and below.field != "unit" and words_of(text) != ["units"]:
            return False
        if below.field in NAME_FIELDS and not column.numeric:
            return False
        if has_figure(text) and not text.endswith("%") and not _is_unit_of(column, text):
            return False
        words = words or column.numeric
    return words and not all(each.endswith("%") and has_figure(each) for each in row.texts)


def _is_unit_of(column: Column, text: str) -> bool:
    """Such as "1/h" or "10^6 h", which start as a figure does."""
    return text.startswith(("1/", "10", "1e", "1E")) and not is_bare_number(text) and bool(unit_for(column, text))


def _stacked(uppers: list[Column], lowers: list[Column]) -> list[Column]:
    """Two rows of headings as one. An upper heading also stands over the blanks to its right."""
    width = max(len(uppers), len(lowers))
    uppers, lowers = (each + [Column("")] * (width - len(each)) for each in (uppers, lowers))
    columns, spanning = [], Column("")
    for upper, lower in zip(uppers, lowers, strict=True):
        spanning = upper if upper.heading else spanning
        if not lower.heading.strip("-–—()[] ") or _repeats(lower, upper):
            columns.append(upper)
        else:
            columns.append(_under(spanning, lower, directly=bool(upper.heading)))
    return columns


def _repeats(lower: Column, upper: Column) -> bool:
    """The same heading, or the unit that it has already."""
    unit = unit_for(upper, lower.heading) if upper.unit else None
    return lower.heading == upper.heading or (unit is not None and unit == upper.unit)


def _unbracketed(text: str) -> str:
    return text[1:-1] if text.startswith(("(", "[")) and text.endswith((")", "]")) else text


def _under(upper: Column, lower: Column, *, directly: bool) -> Column:
    if not upper.heading or (lower.field in NAME_FIELDS and not (upper.numeric and directly)):
        return replace(lower, group=upper.heading)
    both = read_heading(f"{upper.heading} ({_unbracketed(lower.heading)})")
    understood = (
        both.numeric and not both.doubt and not (both.loose and lower.field) and (both.unit is None or both.unit.family)
    )
    names_a_choice = lower.numeric and not OPTION_WORDS.isdisjoint(words_of(upper.heading)) and not upper.numeric
    if understood and not names_a_choice and (not both.symbol or not lower.field):
        return replace(both, group=upper.group)
    if lower.field and not (upper.numeric and lower.field in NAME_FIELDS):
        unit = lower.unit or unit_for(lower, upper.heading)
        return replace(lower, unit=unit, group=upper.heading)
    if upper.numeric and (directly or upper.field in RATE_FIELDS or upper.dimension == "amount"):
        if both.field is None or not directly:
            both = replace(upper, heading=both.heading, doubt=PARTLY_UNDERSTOOD)
        return replace(both, group=upper.group or lower.heading)
    return upper if directly and upper.field else replace(lower, group=upper.heading)
