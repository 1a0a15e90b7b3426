"""Find the table in a file or in pasted text, and decide what each of its columns means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.base import InputError, quoted
from ...model.resources import Resource
from ...solvers.steps import run_steps
from . import columns as context
from . import meanings
from .cells.encoding import CODE_PAGES, decode
from .cells.sheets import MAX_COLUMNS, Row, Sheet
from .cells.text import samples, splitting_steps, with_plain_line_ends
from .cells.workbooks import is_workbook, workbook_steps
from .choices import Choices
from .chosen import with_choices
from .figures import has_figure
from .groups import side_by_side
from .headers import Column
from .layout import TableLayout, find_layout
from .progress import ReadingSteps
from .titles import counts_in_no_time, line_of, settings_in, stated_units

TITLES_DISAGREE = "The lines around the table give it more than one unit."
TITLE_IS_NOT_IN_TIME = "A line around the table counts in something other than time."
UNIT_ELSEWHERE = "It has no unit, but another sheet names one."
_LINES_READ = 60
_OWN_BILL = ("subsystem", "part", "maker", "part number", "quantity")
_FOOTNOTES_WITHIN = 10
_START_OF_A_PASTE = 4000  # characters


@dataclass(frozen=True)
class Book:
    """The cells of a file. Loading them is the slow part, and only the sheet and the encoding bear on it."""

    sheets: list[Sheet]
    names: tuple[str, ...] = ()
    guessed_encoding: str = ""


@dataclass(frozen=True)
class Reading:
    """A table as understood. `rivals` names the sheets among which the user must choose."""

    sheet: Sheet
    choices: Choices
    columns: tuple[Column, ...]
    above: list[Row]
    body: list[Row]
    header: int
    """The number of the row of headings; 0 if there is none."""
    headed: int
    """How many cells that row has."""
    own_bill: bool = False
    rivals: tuple[str, ...] = ()
    guessed_encoding: str = ""
    notes: tuple[str, ...] = ()

    @property
    def lists_parts(self) -> bool:
        return context.lists_parts(self.columns)

    def having(self, *fields: str) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.field in fields]


def read_table(source: bytes | str, choices: Choices, declared: Sequence[Resource] = ()) -> Reading:
    """Understand a file's bytes, or pasted text. `declared` has the project's resources. Raises InputError."""
    return understand(run_steps(loading_steps(source, choices)), choices, declared)


def loading_steps(source: bytes | str, choices: Choices) -> ReadingSteps[Book]:
    if isinstance(source, bytes) and is_workbook(source):
        names, sheets = yield from workbook_steps(source, choices.sheet)
        return Book(sheets, tuple(names))
    text, guessed = (source, None) if isinstance(source, str) else decode(source, choices.encoding)
    text = with_plain_line_ends(text)
    layout = _likeliest_layout(text)
    if layout is None:
        raise InputError("holds no table")
    sheet = yield from splitting_steps(text, layout.sheet.layout)
    return Book([sheet], guessed_encoding=guessed or "")


def _likeliest_layout(text: str) -> TableLayout | None:
    layouts = [find_layout(sample) for sample in samples(text) if sample.rows]
    return max(layouts, key=lambda each: each.merit, default=None)


def has_headings(text: str) -> bool:
    """Whether pasted text is a table to be read by its headings, rather than a bare range of cells."""
    layout = _likeliest_layout(with_plain_line_ends(text[:_START_OF_A_PASTE]))
    if layout is None:
        return False
    if layout.sheet.turned:
        return layout.complete and layout.sheet.layout != "spaces"
    return layout.complete or layout.known > 1


def understand(book: Book, choices: Choices, declared: Sequence[Resource] = ()) -> Reading:
    layout, rivals = _choose_sheet(book, choices)
    sheet, notes = layout.sheet, list[str]()
    if guessed := book.guessed_encoding:
        notes.append(f"The file is not Unicode; it was read as {CODE_PAGES.get(guessed, guessed)}. Check the names.")
    if sum(bool(each.rows) for each in book.sheets) > 1:
        notes.append(f"Only the sheet {quoted(sheet.name)} was read.")
    above, body = sheet.rows[: layout.top], sheet.rows[layout.first :]
    width = min(max((len(row.cells) for row in body), default=0), MAX_COLUMNS)
    columns = [*layout.columns, *[Column("")] * (width - len(layout.columns))]
    own_bill = tuple(each.heading.lower() for each in columns[: len(_OWN_BILL)]) == _OWN_BILL
    columns = _in_context(columns, body, choices, declared, own_bill=own_bill)
    lines = _lines_around(sheet, above, body)
    columns = [_with_stated_unit(column, lines, notes) for column in columns]
    elsewhere = _prose_elsewhere(book, sheet)
    columns = [_with_doubt_from(elsewhere, column) for column in columns]
    return Reading(
        sheet=sheet,
        choices=choices,
        columns=tuple(columns),
        above=above,
        body=body,
        header=layout.header,
        headed=len(layout.columns),
        own_bill=own_bill,
        rivals=rivals,
        guessed_encoding=book.guessed_encoding,
        notes=tuple(notes),
    )


def _choose_sheet(book: Book, choices: Choices) -> tuple[TableLayout, tuple[str, ...]]:
    """The likeliest sheet, and the names of all that hold a table if there are several."""
    filled = [each for each in book.sheets if each.rows]
    if not filled:
        raise InputError("holds no table")
    layouts = [find_layout(each) for each in filled] if len(filled) > 1 else []
    best = max(layouts, key=lambda each: (each.complete, not each.sheet.hidden, each.merit), default=None)
    tables = [
        each.sheet.name
        for each in layouts
        if best and not each.sheet.hidden and each.numbers and (each.known >= 3 or (each.complete and best.known < 3))
    ]
    sheet = filled[layouts.index(best)] if best else filled[0]
    typed = {key: text for key, text in choices.cells.items() if key != "all"}
    return find_layout(sheet.with_cells(typed), choices.header), tuple(tables) if len(tables) > 1 else ()


def _in_context(
    headed: list[Column], body: list[Row], choices: Choices, declared: Sequence[Resource], *, own_bill: bool
) -> list[Column]:
    grouped = side_by_side(headed, wanted=choices.kind == "alternatives")
    chosen = with_choices(grouped, choices.columns)
    if choices.columns and not any(column.group for column in grouped):  # the user may have pointed out the rates
        ordered = [replace(new, group=new.group or old.group) for new, old in zip(chosen, headed, strict=True)]
        regrouped = side_by_side(ordered, wanted=choices.kind == "alternatives")
        chosen = [replace(each, group=found.group) for each, found in zip(chosen, regrouped, strict=True)]
    columns = context.Columns(chosen, body)
    context.find_resources(columns, declared, own_bill=own_bill)
    context.find_rates_by_their_units(columns)
    context.find_votes(columns)
    context.find_unit_columns(columns)
    context.drop_empty(columns)
    meanings.settle_limit_letters(columns)
    meanings.settle_modes(columns)
    meanings.settle_curves_or_parts(columns)
    meanings.settle_lives(columns)
    meanings.settle_failure_counts(columns)
    meanings.question_repair_rates(columns)
    meanings.question_symbols(columns)
    meanings.question_annualised(columns)
    meanings.settle_names(columns)
    context.drop_the_less_certain(columns)
    meanings.question_factors(columns)
    return columns.all


def _lines_around(sheet: Sheet, above: list[Row], body: list[Row]) -> list[str]:
    """The sheet's name, the titles, and the notes among the first and last rows."""
    ends = [*body[:_FOOTNOTES_WITHIN], *body[_FOOTNOTES_WITHIN:][-_FOOTNOTES_WITHIN:]]
    footnotes = [row for row in ends if len(row.texts) <= 2 and not any(map(has_figure, row.cells))]
    return [sheet.name, *(line_of(row) for row in (*above[-_LINES_READ:], *footnotes) if not _is_only_setting(row))]


def _prose_elsewhere(book: Book, sheet: Sheet) -> list[str]:
    """What the other sheets say in lines of their own."""
    rows = [row for other in book.sheets if other.name != sheet.name for row in other.rows[:_LINES_READ]]
    return [line_of(row) for row in rows[: 5 * _LINES_READ] if len(row.texts) <= 2]


def _with_doubt_from(lines: list[str], column: Column) -> Column:
    """Another sheet's words may be about this table, or about another."""
    is_bare = column.unit is None and column.unit_column is None and not column.doubt and not column.chosen
    stated = stated_units(lines, column) if is_bare and column.field in ("failure_rate", "mtbf") else {}
    return replace(column, doubt=UNIT_ELSEWHERE) if any(unit.factor != 1 for unit in stated) else column


def _is_only_setting(row: Row) -> bool:
    settings = settings_in(row)
    return bool(settings) and not settings[0].inline and len(row.texts) <= 3


def _with_stated_unit(column: Column, lines: list[str], notes: list[str]) -> Column:
    """A column whose heading has no unit takes the one that a title gives it."""
    lacks_period = column.dimension == "probability" and (column.unit is None or column.unit.period is None)
    if not column.numeric or column.confirmed or column.doubt or not (column.unit is None or lacks_period):
        return column
    stated = stated_units(lines, column)
    if column.unit:
        stated = {column.unit._replace(period=unit.period): line for unit, line in stated.items() if unit.period}
    if len({(unit.factor, unit.family, unit.period) for unit in stated}) > 1:
        return replace(column, doubt=TITLES_DISAGREE)
    for unit, line in stated.items():
        notes.append(f"The unit of column {quoted(column.heading)} was taken from {quoted(line)}.")
        return replace(column, unit=unit)
    if column.field in ("failure_rate", "mtbf") and column.unit_column is None and counts_in_no_time(lines):
        return replace(column, doubt=TITLE_IS_NOT_IN_TIME)
    return column
