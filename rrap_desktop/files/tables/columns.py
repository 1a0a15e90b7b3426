"""What each column means among the others: what a heading alone cannot settle."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.resources import BUILT_IN, Resource
from .cells.sheets import Row, SheetCell, cell_text
from .figures import DASHES, OUT_OF, figure_in, has_figure
from .headers import LARGEST_TELLING_RATE, PARTLY_UNDERSTOOD, Column, unit_in_heading
from .vocabulary import units
from .vocabulary.fields import BUILT_IN_FIELDS, RATE_FIELDS
from .vocabulary.spelling import squashed, words_of
from .vocabulary.words import BASE_RATES, PLACEHOLDERS

_ROWS_LOOKED_AT = 300
_UNIT_LIKE_A_FIGURE = re.compile(r"(?i)1/|10\^|1e[-+]?\d+ ?[/a-z]")


class Columns:
    """The columns while their meanings are being settled. What the user chose is never changed."""

    def __init__(self, columns: list[Column], body: list[Row]) -> None:
        self.all, self.body = columns, body
        rates = self.having(*RATE_FIELDS, "alpha") or range(len(columns))
        start = body[:_ROWS_LOOKED_AT]
        self.sample = [row for row in start if any(has_figure(row.cell(index)) for index in rates)] or start

    def __getitem__(self, index: int) -> Column:
        return self.all[index]

    def having(self, *fields: str | None) -> list[int]:
        return [index for index, column in enumerate(self.all) if column.field in fields]

    def unchosen(self, *fields: str | None) -> list[int]:
        return [index for index in self.having(*fields) if not self.all[index].chosen]

    def cells(self, index: int) -> list[SheetCell]:
        """The filled cells of the first rows of data."""
        return [cell for row in self.sample if (cell := row.cell(index)) not in DASHES]

    def is_empty(self, index: int) -> bool:
        return all(row.cell(index) in DASHES for row in self.body)

    def has_figures(self, index: int) -> bool:
        return any(map(has_figure, self.cells(index)))

    def assign(self, index: int, field: str | None, doubt: str = "") -> None:
        if not self.all[index].chosen:
            self.all[index] = self.all[index].meaning(field, doubt)

    def drop(self, *fields: str) -> None:
        for index in self.having(*fields):
            self.assign(index, None)

    def question(self, index: int, doubt: str) -> None:
        if not self.all[index].chosen:
            self.all[index] = replace(self.all[index], doubt=doubt)

    @property
    def list_parts(self) -> bool:
        return lists_parts(self.all)


def lists_parts(columns: Sequence[Column]) -> bool:
    fields = {column.field for column in columns}
    return not fields.isdisjoint(RATE_FIELDS) and "alpha" not in fields


def drop_empty(columns: Columns) -> None:
    """Also the columns of words under a heading that may or may not call for numbers, such as "Power"."""
    if not columns.body:
        return
    for index, column in enumerate(columns.all):
        firm = column.certain and column.field in (*RATE_FIELDS, *BUILT_IN_FIELDS.values(), "alpha", "beta", "quantity")
        firm = firm and len(columns.having(column.field)) == 1
        cells = columns.cells(index)
        texts = [cell_text(cell) for cell in cells]
        has_words = any(squashed(text) not in PLACEHOLDERS and not text.startswith("#") for text in texts)
        is_empty = column.field and not cells and columns.is_empty(index)
        if is_empty or (column.numeric and not firm and has_words and not columns.has_figures(index)):
            columns.assign(index, None)


def find_resources(columns: Columns, declared: Sequence[Resource], *, own_bill: bool) -> None:
    """Those that the project has, those that the user names, and all that our own bill of materials lists."""
    known = {squashed(name): each.id for each in declared for name in (each.id, each.label) if each.id not in BUILT_IN}
    after_mtbf = columns.having("mtbf")[0] + 1 if own_bill and columns.having("mtbf") else len(columns.all)
    for index, column in enumerate(columns.all):
        name = resource_name(column.heading)
        is_listed = index >= after_mtbf and column.dimension != "amount" and column.heading != "Note"
        is_declared = squashed(name) in known and (column.field is None or column.resource not in ("", *BUILT_IN))
        if column.field == "resource" or ((is_listed or is_declared) and not column.chosen and column.heading):
            key = known.get(squashed(name)) or "_".join(words_of(name)) or f"resource_{index + 1}"
            read = replace(column if column.chosen else Column(column.heading), field="resource", resource=key)
            brackets = re.search(r"[(\[]([^)\]]+)[)\]]\s*$", column.heading)
            unit = (
                read.unit or unit_in_heading(read) or (units.MeasuringUnit(brackets[1].strip()) if brackets else None)
            )
            columns.all[index] = replace(read, unit=None if read.confirmed and not read.unit else unit)


def resource_name(heading: str) -> str:
    return re.sub(r"\s*[(\[][^(\[]*$", "", heading).strip()


def _dimension_of_unit(text: str) -> str | None:
    if units.names_a_rate(text):
        return "rate"
    if units.time_unit(text):
        return "time"
    return "amount" if units.amount_unit(text) else None


def _takes(column: Column, text: str) -> bool:
    """Whether a column's numbers can be in the unit that a text names."""
    dimension = _dimension_of_unit(text)
    if dimension == "amount":
        unit = units.amount_unit(text)
        return column.dimension == "amount" and unit is not None and units.suits(unit, column.resource)
    return dimension is not None and (column.dimension == dimension or column.field in ("failure_rate", "mtbf"))


def find_unit_columns(columns: Columns) -> None:
    for index, column in enumerate(columns.all):
        owner = _owner_of_units(columns, index) if column.field == "unit" or not column.chosen else None
        if owner is not None:
            columns.all[index] = replace(column.meaning("unit"), chosen=column.chosen)
            columns.all[owner] = replace(columns[owner], unit_column=index)
    owned = {column.unit_column for column in columns.all}
    for index in columns.unchosen("unit"):
        if index not in owned:
            columns.assign(index, None)


def _owner_of_units(columns: Columns, index: int) -> int | None:
    """If a column holds units: the nearest column that can have them, by preference one to its left."""
    column = columns[index]
    texts = [cell for cell in columns.cells(index) if isinstance(cell, str)]
    if not texts or any(has_figure(text) and not _UNIT_LIKE_A_FIGURE.match(text) for text in texts):
        return None
    known = [text for text in texts if _dimension_of_unit(text)]
    says_unit = column.field == "unit" or not {"unit", "units"}.isdisjoint(words_of(column.heading))
    # Single letters, such as the grades A and D, are units only under a heading that says so.
    shows_units = column.field is None and known == texts and any(len(text) > 1 for text in known)
    if not says_unit and not shows_units:
        return None
    nearest = [*reversed(range(index)), *range(index + 1, len(columns.all))]
    owners = [each for each in nearest if known and _takes(columns[each], known[0])]
    if owners:
        return next((each for each in owners if columns[each].dimension == column.dimension), owners[0])
    if not index or not says_unit or all(squashed(text) in units.PIECES for text in texts):
        return None
    before = columns[index - 1]
    is_bare_rate = before.field in RATE_FIELDS and before.unit is None
    return index - 1 if is_bare_rate or (column.chosen and before.numeric) else None


def find_rates_by_their_units(columns: Columns) -> None:
    """Under a heading such as "Value", cells such as "450 FIT" or a column of such units show what it holds."""
    for index in columns.unchosen(None, "reliability"):
        if any(each != index for each in columns.having(*RATE_FIELDS, "alpha")):
            return
        figures = [figure for cell in columns.cells(index) if (figure := figure_in(cell))]
        beside = [cell_text(cell) for cell in columns.cells(index + 1)] if index + 1 < len(columns.all) else []
        named = [figure.unit for figure in figures if figure.unit] or beside
        if figures and any(map(_tells_of_failures, named)):
            columns.assign(index, "failure_rate")


def find_votes(columns: Columns) -> None:
    """Under a heading such as "Configuration", cells such as "2oo3" tell how many units are required."""
    for index in columns.unchosen(None):
        figures = [figure_in(cell) for cell in columns.cells(index)]
        are_votes = figures and all(figure and OUT_OF.fullmatch(figure.unit) for figure in figures)
        if are_votes and not columns.having("required"):
            columns.assign(index, "required")


def _tells_of_failures(unit_text: str) -> bool:
    """As "FIT" does, and "per year" does not."""
    unit = units.rate_unit(unit_text) if units.names_a_rate(unit_text) else None
    return "mtbf" in words_of(unit_text) or (unit is not None and unit.factor <= LARGEST_TELLING_RATE)


def drop_the_less_certain(columns: Columns) -> None:
    """Beside "Mean" go "Lower" and "Upper"; beside "Unit price" goes "Total price"."""
    for group in {column.group for column in columns.all}:
        for fields in (RATE_FIELDS, *((field,) for field in {each.field for each in columns.all} - {*RATE_FIELDS})):
            rivals = [index for index in columns.having(*fields) if columns[index].group == group]
            if len(rivals) < 2 or fields[0] in (None, "name", "resource", "unit", "factor"):
                continue
            ranks = {index: _rank(columns[index]) for index in rivals}
            for index in rivals:
                if ranks[index] < max(ranks.values()):
                    columns.assign(index, None)
    for field in ("maker", "part_number", "source"):  # no figure hangs on these, so they are worth no question
        for index in columns.unchosen(field):
            if any(columns[each].group == columns[index].group for each in columns.having(field) if each != index):
                columns.assign(index, None)


def _rank(column: Column) -> tuple[bool, ...]:
    is_clear = not column.symbol or (column.unit is not None and column.field in RATE_FIELDS)
    is_sure = is_clear and not column.doubt
    is_final = BASE_RATES.isdisjoint(words_of(column.heading))
    return column.chosen, column.doubt != PARTLY_UNDERSTOOD, is_sure, not column.line_total, is_final, not column.loose
