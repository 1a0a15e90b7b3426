"""The rows of an understood table as checked values, one record for each part or cost curve."""

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from ...lives import LIVES
from ...model.base import InputError, quoted
from ...model.parts import Life
from .cells.sheets import Row, cell_text
from .choices import Answer, NeedsChoiceError, skip_answer
from .chosen import column_name
from .figures import DASHES
from .notes import Notes
from .progress import ROWS_A_STEP, ReadingSteps, update
from .rates import RateReader
from .readers import Readers
from .reading import Reading
from .values import CellAmount
from .vocabulary.fields import FIELDS, NAME_FIELDS, RATE_FIELDS, SETTING_FIELDS
from .vocabulary.spelling import squashed, words_of
from .vocabulary.words import DITTOS, LIFE_MODELS, NOT_GIVEN, STRATEGIES

_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]{3,}[!?]|UNCALCULATED)")


class Record(NamedTuple):
    """`values` is by field, and `amounts` by resource. A blank cell has no entry; a missing value is None."""

    row: Row
    place: str
    values: dict[str, Any]
    amounts: dict[str, float | None]

    @property
    def is_part(self) -> bool:
        """Rather than a subsystem's name or rules on a line of their own."""
        return bool(self.amounts) or "failure_rate" in self.values or "part" in self.values


@contextmanager
def at(record: Record) -> Iterator[None]:
    """A fault in a record names its row, and can be answered by skipping that."""
    try:
        yield
    except NeedsChoiceError:
        raise
    except InputError as error:
        number = record.row.number
        raise NeedsChoiceError(f"{record.place}: {error}", [skip_answer(number)], row=number) from None


class RecordReader:
    """A part with no rate is a question, except in the rows that `may_lack_rates`."""

    def __init__(self, reading: Reading, readers: Readers, rates: RateReader, may_lack_rates: Container[int]) -> None:
        self._reading, self._readers, self._rates = reading, readers.columns, rates
        self._may_lack_rates = may_lack_rates
        used = [i for i, each in enumerate(reading.columns) if each.field not in (None, "unit", *SETTING_FIELDS)]
        groups = dict.fromkeys(reading.columns[index].group for index in used if reading.columns[index].group) or [""]
        self._groups = {group: [i for i in used if reading.columns[i].group in ("", group)] for group in groups}
        self._rate_columns = reading.having(*RATE_FIELDS) if reading.lists_parts else []
        self._has_quantities = bool(reading.having("quantity"))

    def steps(self, rows: list[Row]) -> ReadingSteps[list[Record]]:
        records = []
        for position, row in enumerate(rows):
            filled = [group for group in self._groups if not group or self._has_own_cells(row, group)]
            for group in filled or [next(iter(self._groups))]:
                record = self._record(row, group)
                if record.values or record.amounts:
                    records.append(record)
            if position % ROWS_A_STEP == 0:
                yield update("values", position, len(rows))
        return records

    def _has_own_cells(self, row: Row, group: str) -> bool:
        own = (row.cell(index) for index in self._groups[group] if self._reading.columns[index].group)
        return any(cell not in DASHES and squashed(cell_text(cell)) not in NOT_GIVEN for cell in own)

    def _record(self, row: Row, group: str) -> Record:
        record = Record(row, self._reading.sheet.place(row.number), {}, {})
        values, rates = record.values, dict[int, CellAmount | None]()
        for index in self._groups[group]:
            column, reader = self._reading.columns[index], self._readers.get(index)
            assert column.field
            if reader is None:
                if text := self._text(row, index):
                    values[column.field] = text
            elif reader.is_blank(row):
                continue
            elif column.field in RATE_FIELDS:
                rates[index] = reader.read(row)
            elif column.dimension == "amount":
                record.amounts[column.resource] = self._each(row, index, reader.read(row))
            elif column.field == "factor":
                measure = reader.read(row)
                values["factor"] = values.get("factor", 1) * (measure.value if measure else 1)
            else:
                measure = reader.read(row)
                values[column.field] = measure.value if measure else None
        if repairs := values.pop("repair_rate", None):
            values["repair_time"] = 1 / repairs
        if "strategy" in values:
            values["strategy"] = STRATEGIES.get(squashed(values["strategy"]), squashed(values["strategy"]))
        if "life" in values or "shape" in values:
            with at(record):
                values["life"] = _life(values.get("life", ""), values.pop("shape", None))
        self._add_rate(record, group, rates)
        if group and record.is_part:
            values.setdefault("part", group if len(group) > 2 else f"Choice {group}")
        return record

    def _add_rate(self, record: Record, group: str, measures: dict[int, CellAmount | None]) -> None:
        row = record.row
        if measures:
            rate = self._rates.rate(row, measures, record.values)
            record.values["failure_rate"] = self._each(
                row, next(iter(measures)), None if rate is None else CellAmount(rate * record.values.get("factor", 1))
            )
        elif row.number in self._may_lack_rates:
            return
        elif self._rate_columns and (record.is_part or "quantity" in record.values):
            own = [index for index in self._groups[group] if index in self._rate_columns]
            if own and record.values.get("quantity") != 0:
                self._rates.no_rate(row, own[0])
            record.values["failure_rate"] = None

    def _each(self, row: Row, index: int, measure: CellAmount | None) -> float | None:
        """For one unit, where the column gives the figure for the row's whole quantity."""
        if measure is None or not (self._has_quantities and self._reading.columns[index].line_total):
            return measure.value if measure else None
        reader = self._readers[self._reading.having("quantity")[0]]
        quantity = None if reader.is_blank(row) else reader.read(row)
        return measure.value / quantity.value if quantity and quantity.value else measure.value

    def _text(self, row: Row, index: int) -> str:
        column, cell = self._reading.columns[index], row.cell(index)
        text = " ".join(cell_text(cell).split())
        if text in DASHES or text.lower() in ("n/a", "na", "null", *DITTOS):
            return ""
        if _ERROR.fullmatch(text) and column.field in NAME_FIELDS[:3]:
            address = self._reading.sheet.address(row.number, index)
            place = f"{self._reading.sheet.place(row.number)}, {column_name(index, column)}"
            answers = [Answer("Enter the name", "cells", "NAME", address, blank="NAME"), skip_answer(row.number)]
            question = f"{place}: {quoted(text)} is a spreadsheet's error, not a name (cell {address})."
            raise NeedsChoiceError(question, answers, row=row.number, column=index)
        return "" if _ERROR.fullmatch(text) else text


@lru_cache(maxsize=256)
def _life(text: str, shape: float | None) -> Life:
    """From a model's name, which may hold the shape as in "Weibull, shape 2.5". A shape alone is a Weibull's."""
    models = [word if word in LIVES else LIFE_MODELS[word] for word in words_of(text) if word in (*LIVES, *LIFE_MODELS)]
    if text and not models:
        raise InputError(f"the life {quoted(text)} is not one of {', '.join(LIVES)}")
    if shape is None and (number := re.search(r"\d+(?:[.,]\d+)?(?!\s*-?p)", text, re.IGNORECASE)):
        shape = float(number[0].replace(",", "."))
    model = models[0] if models else "weibull" if shape is not None else "exponential"
    return Life.from_dict({"model": model, "shape": None if model == "exponential" and shape == 1 else shape})


def note_columns(reading: Reading, notes: Notes) -> None:
    """What was left out or loosely read, and what the file hides or merges."""
    sheet, start = reading.sheet, reading.body[:1000]
    unused, hidden, divided = [], [], []
    for index, column in enumerate(reading.columns):
        name = column_name(index, column)
        if column.field is None:
            if any(row.cell(index) not in DASHES for row in start):
                unused.append(name)
            continue
        if column.loose:
            notes.add(f"{quoted(FIELDS[column.field].label)} was taken from {name}.")
        if index in sheet.hidden_columns:
            hidden.append(name)
        if column.line_total and column.field not in ("quantity", "hours", "failures") and reading.having("quantity"):
            divided.append(name)
    for what, names in (("Not used", unused), ("Read, though hidden", hidden), ("Divided by the quantity", divided)):
        if names:
            notes.add(f"{what}: {', '.join(names[:30])}.")
    if sheet.merged:
        notes.add(f"The number in merged cells was taken for each of their rows: {', '.join(sheet.merged[:12])}.")
