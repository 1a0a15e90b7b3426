"""A quick count of a table's parts, so that one past a project's limits is refused before its values are read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from ...model.base import MAX_CATALOGUE, MAX_PARTS, MAX_SUBSYSTEMS, InputError
from .cells.sheets import Row, SheetCell
from .choices import NeedsChoiceError, kind_answer
from .figures import has_figure
from .reading import Reading
from .rows import RowChoices, is_total_or_comment
from .vocabulary.fields import RATE_FIELDS

_MOST_ROWS_OF_A_BILL = 3 * MAX_SUBSYSTEMS
"""Each row is a subsystem. The room is for subtotals and assemblies."""


def check_size(reading: Reading) -> None:
    """Only rows that are surely parts count here. The exact counts are checked once the table is read."""
    if len(reading.body) <= MAX_SUBSYSTEMS:
        return
    rows, named = list(_rows_with_rates(reading)), reading.having("id") or reading.having("name")
    kind = reading.choices.kind
    if kind == "catalogue" or not named:
        if _more_parts_than(MAX_CATALOGUE, rows):
            raise too_many_for_catalogue()
        if kind == "catalogue":
            return
    lists = _by_subsystem(rows, named[0]) if named else []
    if _more_parts_than(MAX_SUBSYSTEMS, [each[0] for each in lists]):
        raise too_many_subsystems(reading)
    if len(rows) <= _MOST_ROWS_OF_A_BILL or reading.having("mode"):
        return
    is_bill = kind == "bill" or (kind is None and reading.having("quantity"))
    if is_bill or not reading.lists_parts:
        raise too_many_subsystems(reading)
    for each in lists:
        if _more_parts_than(MAX_PARTS + 1, each):  # one may be a subtotal
            place = reading.sheet.place(each[MAX_PARTS].number)
            raise _with_offer(reading, f"{place}: the subsystem has more than the limit of {MAX_PARTS} parts")


def _by_subsystem(rows: list[Row], index: int) -> list[list[Row]]:
    lists: dict[SheetCell, list[Row]] = defaultdict(list)
    subsystem: SheetCell = ""
    for row in rows:
        subsystem = row.cell(index) or subsystem
        lists[subsystem].append(row)
    return list(lists.values())


def _rows_with_rates(reading: Reading) -> Iterator[Row]:
    """Down to what may be the headings of another table."""
    wanted, hidden = RowChoices(reading.choices.rows), reading.sheet.hidden_rows
    headings = {column.heading for column in reading.columns}
    for index in reading.having(*RATE_FIELDS, "alpha")[:1]:
        for row in reading.body:
            cell = row.cell(index)
            if isinstance(cell, float) or (isinstance(cell, str) and cell[:1].isdecimal()) or has_figure(cell):
                if row.number not in hidden and wanted.of(row.number) != "skip":
                    yield row
            elif len(row.texts) > 1 and cell not in headings and not any(map(has_figure, row.cells)):
                return


def _more_parts_than(limit: int, rows: list[Row]) -> bool:
    parts = (row for row in rows if not is_total_or_comment(row))
    return len(rows) > limit and len(list(islice(parts, limit + 1))) > limit


def too_many_subsystems(reading: Reading) -> InputError:
    return _with_offer(reading, f"has more than the limit of {MAX_SUBSYSTEMS:,} subsystems")


def _with_offer(reading: Reading, message: str) -> InputError:
    if reading.lists_parts and len(reading.body) <= MAX_CATALOGUE:
        return NeedsChoiceError(f"{message}. Is it a catalogue?", [kind_answer("catalogue")])
    return InputError(message)


def too_many_for_catalogue() -> InputError:
    return InputError(f"has more parts than the catalogue's limit of {MAX_CATALOGUE:,} allows")
