"""Find the table in a file, and decide what each of its columns means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...model.base import InputError, quoted, suggestion
from ...model.units import exact, parse_number
from .encoding import CODE_PAGES, decode
from .headers import FIELDS, RATE_FIELDS, TEXT_FIELDS, Column, read_heading
from .sheets import Cell, Sheet, is_workbook, text_sheets, workbook_sheets

_HEADER_WITHIN = 60
_WIDEST = 500
_LIMIT_LETTERS = {
    "V": ("volume_limit", ("v", "wv2")),
    "C": ("cost_limit", ("cost", "alpha")),
    "W": ("weight_limit", ("w",)),
}


@dataclass(frozen=True)
class Choices:
    """What the user has settled. `columns` maps a heading or a column's number to FIELD or FIELD*FACTOR."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    """A table as understood. Its data starts at row `first`; `doubt` is about the table as a whole."""

    sheet: Sheet
    first: int
    columns: tuple[Column, ...]
    headed: int = 0
    """How many cells the row of headings has."""
    sheets: tuple[str, ...] = ()
    decimal: str | None = None
    notes: tuple[str, ...] = ()
    doubt: str = ""

    @cached_property
    def data(self) -> list[tuple[int, list[Cell]]]:
        """The filled rows under the headings, with their positions."""
        return [each for each in self.sheet.filled if each[0] >= self.first]

    def cells(self, column: int) -> list[Cell]:
        return [row[column] for _, row in self.data if column < len(row) and cell_text(row[column]).strip("-–—")]

    @property
    def lists_parts(self) -> bool:
        fields = {each.field for each in self.columns}
        return bool(fields & set(RATE_FIELDS)) and not fields & {"alpha", "beta"}


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else exact(cell)


def looks_numeric(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(
        re.fullmatch(r"[^\w(\[×]{0,3}\d[-\d.,' ]*(?:[eE][-+]?\d+)?[^\w]{0,2}", cell[:80])
    )


def _find_header(sheet: Sheet) -> tuple[tuple[int, int], Reading]:
    """The best reading of a sheet, scored by its known headings and then by the numbers under them."""
    rows = sheet.rows
    filled = [index for index, _ in sheet.filled[:_HEADER_WITHIN]]
    best = (0, 0), Reading(sheet, filled[0] if filled else 0, ())
    for index in filled:
        headings = [cell_text(cell) for cell in rows[index][:_WIDEST]]
        if sum(map(looks_numeric, headings)) > len(headings) / 2:
            continue
        first, columns = index + 1, [read_heading(each) for each in headings]
        below = [cell_text(cell) for cell in rows[first]] if first < len(rows) else []
        if any(below) and not any(map(looks_numeric, below)) and _holds_units(below, columns):
            units = below + [""] * len(headings)
            columns = [
                read_heading(f"{each} ({unit.strip('()[]')})") if unit.strip("-–()[]") else column
                for each, unit, column in zip(headings, units, columns, strict=False)
            ]
            first += 1
        numeric = [i for i, each in enumerate(columns) if each.field and each.field not in TEXT_FIELDS]
        numbers = sum(looks_numeric(row[i]) for row in rows[first : first + 50] for i in numeric if i < len(row))
        known = len({each.field for each in columns} - {None})
        score = known if known > 1 or numbers else 0, numbers
        if score > best[0] and score[0]:
            best = score, Reading(sheet, first, tuple(columns))
    return best


def _holds_units(row: list[str], columns: list[Column]) -> bool:
    """A row of units has words under numeric headings, and no name."""
    under = [(column.field, text) for column, text in zip(columns, row, strict=False) if text.strip("-–()[]")]
    named = any(kind in TEXT_FIELDS and not re.fullmatch(r"[(\[]?units?[)\]]?", text.lower()) for kind, text in under)
    return not named and any(kind and kind not in TEXT_FIELDS for kind, _ in under)


def _best_reading(candidates: list[Sheet]) -> tuple[tuple[int, int], Reading]:
    best = max(map(_find_header, candidates), key=lambda found: found[0])
    if best[0][0] < 3:  # perhaps the subsystems run across the page
        turned = [_find_header(each.transposed()) for each in candidates if len(each.rows) <= _HEADER_WITHIN]
        best = max([best, *(found for found in turned if found[0][0] >= 3)], key=lambda found: found[0])
    if not best[0][0]:
        sheet = max(candidates, key=lambda each: sum(looks_numeric(cell) for row in each.rows[:50] for cell in row))
        return _find_header(sheet)
    return best


def read_table(source: bytes | str, choices: Choices) -> Reading:
    """Understand a file's bytes, or pasted text. Raises InputError."""
    names: tuple[str, ...] = ()
    notes, doubt = [], ""
    if isinstance(source, bytes) and is_workbook(source):
        reading, names, doubt = _choose_sheet(workbook_sheets(source), choices.sheet)
    else:
        text, guessed = (source, None) if isinstance(source, str) else decode(source, choices.encoding)
        if guessed:
            notes.append(
                f"The file is not Unicode; it was read as {CODE_PAGES.get(guessed, guessed)}. Check the names."
            )
        if not (candidates := list(text_sheets(text))) or not text.strip():
            raise InputError("holds no table")
        reading = _best_reading(candidates)[1]
    width = min(max((len(row) for _, row in reading.data), default=0), _WIDEST)
    headed = len(reading.columns)
    reading = replace(reading, columns=reading.columns + (Column(""),) * (width - headed), headed=headed)
    columns = _chosen(_in_context(reading), choices.columns)
    return replace(
        reading,
        columns=columns,
        sheets=tuple(names),
        decimal=choices.decimal,
        notes=tuple(notes),
        doubt=doubt,
    )


def _choose_sheet(sheets: list[Sheet], wanted: str | None) -> tuple[Reading, tuple[str, ...], str]:
    names = tuple(each.name for each in sheets)
    if wanted is not None and wanted not in names:
        raise InputError(f"has no sheet named {quoted(wanted)}; its sheets are {', '.join(map(quoted, names))}")
    found = [_best_reading([each]) for each in sheets if wanted in (None, each.name)]
    if not found:
        raise InputError("holds no table")
    tables = [reading.sheet.name for (known, numbers), reading in found if known >= 3 and numbers]
    doubt = f"Several sheets hold a table: {', '.join(map(quoted, tables))}. Choose one." if len(tables) > 1 else ""
    return max(found, key=lambda each: each[0])[1], names, doubt


def _in_context(reading: Reading) -> list[Column]:
    """Settle what a heading alone cannot: W against w, and which of several names is which."""
    columns = list(reading.columns)

    def having(*fields: str) -> list[int]:
        return [index for index, each in enumerate(columns) if each.field in fields]

    def assign(index: int, meaning: str | None) -> None:
        columns[index] = replace(columns[index], field=meaning)

    rows = max((len(reading.cells(index)) for index in range(len(columns))), default=0)
    for index, column in enumerate(columns):
        cells = reading.cells(index)
        letter = re.sub(r"\s*[(\[].*", "", column.heading)
        if rows and not cells:
            assign(index, None)
        elif letter.upper() in _LIMIT_LETTERS and len(set(cells)) == 1:
            limit, rivals = _LIMIT_LETTERS[letter.upper()]
            signs = letter.isupper(), len(cells) < rows, bool(set(having(*rivals)) - {index})
            if sum(signs) >= 2:
                assign(index, limit)

    parts = replace(reading, columns=tuple(columns)).lists_parts
    for index in having("part", "cost", *RATE_FIELDS) if having("alpha", "beta") else ():
        assign(index, None)
    if not having("name"):
        unnamed = [i for i, each in enumerate(columns[:2]) if not each.field and reading.cells(i)]
        for index in [i for i in unnamed if not any(map(looks_numeric, reading.cells(i)))][:1]:
            if index == 0 or not columns[index].heading:
                assign(index, "name")
    names = having("name")
    if parts and not having("part") and len(names) + len(having("id")) > 1 and names:
        generic = [i for i in names if not re.match("sub|stage|block", columns[i].heading.lower())]
        for index in generic[-1:]:
            assign(index, "part")
    for index in having("name") if not having("id") else ():
        if all(cell_text(cell).isdecimal() for cell in reading.cells(index)):
            assign(index, "id")
            break
    return columns


def _chosen(columns: list[Column], wanted: Mapping[str, str]) -> tuple[Column, ...]:
    for key, meaning in wanted.items():
        numbered = [int(key) - 1] if key.isdecimal() and 1 <= int(key) <= len(columns) else []
        matches = numbered or [index for index, each in enumerate(columns) if each.heading == key]
        if len(matches) != 1:
            raise InputError(f"has no single column {quoted(key)}; give the column's number instead")
        name, _, factor = meaning.partition("*")
        if name not in (*FIELDS, "ignore"):
            raise InputError(
                f"a column cannot be {quoted(name)}{suggestion(name, [*FIELDS])}; use ignore, {', '.join(FIELDS)}"
            )
        heading = columns[matches[0]].heading
        columns[matches[0]] = Column(heading, None if name == "ignore" else name, parse_number(factor or "1"))
    for index, column in enumerate(columns):
        same = RATE_FIELDS if column.field in RATE_FIELDS else (column.field,)
        twin = next((each for each in columns[:index] if each.field in same), None)
        if column.field and twin:
            columns[index] = replace(
                column, doubt=f"It gives the same thing as {quoted(twin.heading)}; ignore one of them.", repeats=True
            )
    return tuple(columns)
