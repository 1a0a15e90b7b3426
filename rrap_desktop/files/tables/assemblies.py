"""Indented bills of materials, in which an assembly's row stands above the rows of its parts."""

import math
import re
from itertools import pairwise

from ...model.base import quoted
from .cells.sheets import Row, SheetCell, cell_text
from .choices import Answer, NeedsChoiceError, skip_answer, use_answer
from .chosen import IGNORE, column_answer
from .notes import Notes
from .reading import Reading
from .records import Record
from .rows import RowChoices

_TOLERANCE = 0.02


def depths_of(reading: Reading, rows: list[Row]) -> dict[int, int]:
    """By row: from levels such as 1, 2, 2 or from ids such as 1, 1.1, 1.2. Empty if the table is not indented."""
    for index in reading.having("level"):
        levels = [_level_in(row.cell(index)) for row in rows]
        known = [level for level in levels if level is not None]
        if len(known) == len(levels):
            return _if_indented(rows, known)
        if len(set(known)) > 1 and 2 * len(known) > len(levels) and not _has_dotted_ids(rows, index):
            raise _level_question(reading, rows[levels.index(None)], index)
    for index in reading.having("level", "id"):
        if _has_dotted_ids(rows, index):
            return _if_indented(rows, [cell_text(row.cell(index)).rstrip(".").count(".") for row in rows])
    return {}


def _level_in(cell: SheetCell) -> int | None:
    """Some programs indent the number with points, as in "..2"."""
    match = re.fullmatch(r"[. ]*(\d\d?)(?:[.,]0*)?(?:[eE]\+?0+)?", cell_text(cell))
    return int(match[1]) if match else None


def _has_dotted_ids(rows: list[Row], index: int) -> bool:
    ids = [cell_text(row.cell(index)).rstrip(".") for row in rows]
    parents = {"", *ids}
    return all(re.fullmatch(r"\d+(?:\.\d+)*", each) and each.rpartition(".")[0] in parents for each in ids)


def _level_question(reading: Reading, row: Row, index: int) -> NeedsChoiceError:
    address = reading.sheet.address(row.number, index)
    answers = [
        Answer("Enter the level", "cells", "VALUE", address, blank="VALUE"),
        column_answer(reading.columns, index, "Ignore the column", IGNORE),
        skip_answer(row.number),
    ]
    question = f"{reading.sheet.place(row.number)}: its level in the bill is not a whole number (cell {address})."
    return NeedsChoiceError(question, answers, row=row.number, column=index)


def _if_indented(rows: list[Row], depths: list[int]) -> dict[int, int]:
    steps_down = [after - before for before, after in pairwise(depths)]
    if depths[0] != min(depths) or max(steps_down, default=0) != 1:
        return {}
    return {row.number: depth for row, depth in zip(rows, depths, strict=True)}


def assembly_rows(depths: dict[int, int]) -> set[int]:
    return {row for row, below in pairwise(depths) if depths[below] > depths[row]}


def without_assemblies(reading: Reading, records: list[Record], depths: dict[int, int], notes: Notes) -> list[Record]:
    """The parts alone, each with its quantity in the whole."""
    if not depths:
        return records
    wanted, assemblies = RowChoices(reading.choices.rows), assembly_rows(depths)
    parts = []
    enclosing: list[Record] = []
    for position, record in enumerate(records):
        number = record.row.number
        enclosing = [each for each in enclosing if depths[each.row.number] < depths[number]]
        if number in assemblies and not wanted.of(number):
            _check_is_a_sum(record, records[position + 1 :], depths)
            notes.skip(record.row, "an assembly of the rows below it")
            enclosing.append(record)
            continue
        if (copies := math.prod(map(_quantity, enclosing))) != 1:
            record.values["quantity"] = copies * _quantity(record)
            notes.about(number, "the quantity was multiplied by that of the assembly.")
        parts.append(record)
    return parts


def _check_is_a_sum(assembly: Record, below: list[Record], depths: dict[int, int]) -> None:
    rate, number = assembly.values.get("failure_rate"), assembly.row.number
    if not rate:
        return
    total = 0.0
    for record in below:
        if depths[record.row.number] <= depths[number]:
            break
        if depths[record.row.number] == depths[number] + 1:
            total += (record.values.get("failure_rate") or 0) * _quantity(record)
    if not math.isclose(rate, total, rel_tol=_TOLERANCE):
        name = quoted(assembly.values.get("part") or assembly.values.get("name") or assembly.row.texts[0])
        question = f"{assembly.place}: {name} could be an assembly of the rows below it, but its rate is not their sum."
        raise NeedsChoiceError(question, [skip_answer(number), use_answer(number)], row=number)


def _quantity(record: Record) -> float:
    quantity = record.values.get("quantity")
    return 1 if quantity is None else quantity
