"""A cell as a number in the project's units, or a question about it. Nothing unreadable becomes 0."""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...model.base import InputError, quoted
from ...model.units import decimal_mark, exact, parse_number
from .cells.sheets import Row, SheetCell, cell_text
from .cells.survey import UNCALCULATED
from .choices import LEAVE_MISSING, Answer, NeedsChoiceError, skip_answer
from .chosen import column_answer, column_name
from .doubts import usual_units
from .figures import DASHES, OUT_OF, Range, WrittenNumber, figure_in, has_figure, is_date, range_in
from .headers import Column, unit_for
from .reading import Reading
from .vocabulary import units
from .vocabulary.fields import RATE_FIELDS
from .vocabulary.spelling import plain, squashed
from .vocabulary.units import MeasuringUnit
from .vocabulary.words import NOT_GIVEN, PLACEHOLDERS

_PLAIN_NUMBER = re.compile(r"\d{1,30}(?:\.\d{1,30})?(?:[eE][-+]?\d\d?)?", re.ASCII)
_ERROR = re.compile(r"#[^\s]*|Err:\d+")


class CellAmount(NamedTuple):
    """`unit` is the one that the number was in; None if the table gave none."""

    value: float
    unit: MeasuringUnit | None = None


class UnreadableError(Exception):
    """`guesses` has a label for each text that the user may want in the cell's place."""

    def __init__(self, cause: str, guesses: dict[str, str] | None = None) -> None:
        self.cause, self.guesses = cause, guesses or {}


class NoUnitError(UnreadableError):
    """A bare number among cells that name their units."""


def times(number: float, factor: float) -> float:
    """Without binary noise: 2.33 times 1e-5 is exactly what 2.33e-5 reads as."""
    return number if factor == 1 else float(Decimal(repr(number)) * Decimal(repr(factor)))


@dataclass
class NumberReader:
    """Reads one column. An amount is converted to `target`, the unit of its resource."""

    reading: Reading
    index: int
    column: Column
    mark: str | None = None
    target: MeasuringUnit | None = None
    mixed: bool = False
    """Its cells name several units, so that a cell with none is a question."""
    _seen: dict[tuple[SheetCell, SheetCell], CellAmount] = field(default_factory=dict)

    def is_blank(self, row: Row) -> bool:
        """A field with a default keeps it under "n/a"."""
        cell = row.cell(self.index)
        if cell in DASHES:
            return True
        has_default = self.column.dimension != "amount" and self.column.field not in (*RATE_FIELDS, "quantity", "hours")
        return (
            has_default
            and isinstance(cell, str)
            and not cell[0].isdecimal()
            and cell[0] != "#"
            and squashed(cell) in NOT_GIVEN
        )

    def read(self, row: Row) -> CellAmount | None:
        """None for a value that is to be left missing."""
        cell = row.cell(self.index)
        beside = "" if self.column.unit_column is None else row.cell(self.column.unit_column)
        if (cell, beside) in self._seen:
            return self._seen[cell, beside]
        if isinstance(cell, str) and cell.lower() == LEAVE_MISSING:
            return None
        try:
            measure = self._seen[cell, beside] = self._measure(cell, "" if beside in DASHES else cell_text(beside), row)
        except UnreadableError as error:
            if self.reading.choices.cells.get("all") == LEAVE_MISSING:
                return None
            question = self.question(row, f"{quoted(cell_text(cell))} {error.cause}", error.guesses)
            if isinstance(error, NoUnitError):
                question.answers = (*self._units_for_bare_cells(), *question.answers)
            raise question from None
        return measure

    def _units_for_bare_cells(self) -> list[Answer]:
        names = usual_units(self.column) or ([self.target.name] if self.target else [])
        return [
            column_answer(self.reading.columns, self.index, f"All such cells: {name}", f"{self.column.field}:{name}")
            for name in names
        ]

    def place(self, row: Row) -> str:
        return f"{self.reading.sheet.place(row.number)}, {column_name(self.index, self.column)}"

    def question(
        self, row: Row, doubt: str, guesses: dict[str, str] | None = None, *, readable: bool = False
    ) -> NeedsChoiceError:
        """A `readable` cell is in doubt only beside others, so leaving all unreadable ones missing is no answer."""
        address = self.reading.sheet.address(row.number, self.index)
        answers = [Answer(label, "cells", text, address) for text, label in (guesses or {}).items()]
        answers.append(Answer("Enter the value", "cells", "VALUE", address, blank="VALUE"))
        if self.column.dimension == "amount" or self.column.field in (*RATE_FIELDS, "repair_time"):
            answers.append(Answer("Leave it missing", "cells", LEAVE_MISSING, address))
            if not readable:
                answers.append(Answer("Leave all such cells missing", "cells", LEAVE_MISSING, "all"))
        answers.append(skip_answer(row.number))
        if self.column in self.reading.columns and not any(map(has_figure, row.cells)):
            answers.append(Answer("The table ends above it", "rows", "skip", f"{row.number}-"))
        if self.column.field not in RATE_FIELDS and self.column in self.reading.columns:
            answers.append(column_answer(self.reading.columns, self.index, "Ignore the column", "ignore"))
        question = f"{self.place(row)}: {doubt} (cell {address})."
        return NeedsChoiceError(question, answers, row=row.number, column=self.index)

    def _measure(self, cell: SheetCell, unit_beside: str, row: Row) -> CellAmount:
        if isinstance(cell, str) and self.mark == "." and _PLAIN_NUMBER.fullmatch(cell):
            cell = float(cell)
        if isinstance(cell, float):
            return self._in_unit(cell, unit_beside)
        if cell in ("∞", "inf") and self.column.field == "mtbf":
            return CellAmount(math.inf, self.column.unit)
        figure = figure_in(cell)
        if figure is None or is_date(cell_text(cell)):
            raise UnreadableError(_why_no_number(cell_text(cell)))
        if span := range_in(figure):
            raise UnreadableError("is a range, not one number", self._within(span))
        if figure.bound:
            text = f"{figure.number} {figure.unit}".strip()
            raise UnreadableError("is a bound or an estimate", {text: f"Take {text}"})
        return self._in_unit(self._number(figure, row), figure.unit or unit_beside)

    def _within(self, span: Range) -> dict[str, str]:
        labels = {span.low: "Take"} if span.plus_or_minus else {span.low: "Take", span.high: "Take"}
        guesses = {f"{number} {span.unit}".strip(): label for number, label in labels.items()}
        return {text: f"{label} {text}" for text, label in guesses.items()}

    def _number(self, figure: WrittenNumber, row: Row) -> float:
        if not isinstance(figure.number, str):
            return figure.number
        try:
            is_unclear = self.mark is None and re.search("[.,]", figure.number) and not decimal_mark(figure.number)
            if not is_unclear:
                return parse_number(figure.number, self.mark)
        except InputError:
            raise UnreadableError("is not a number") from None
        readings = {mark: exact(parse_number(figure.number, mark)) for mark in ".,"}
        text = quoted(cell_text(row.cell(self.index)))
        raise NeedsChoiceError(
            f"{self.place(row)}: {text} could have a decimal mark or a thousands mark "
            f"(cell {self.reading.sheet.address(row.number, self.index)}).",
            [Answer(f"It is {number}", "decimal", mark) for mark, number in readings.items()],
            row=row.number,
            column=self.index,
        )

    def _in_unit(self, number: float, unit_text: str) -> CellAmount:
        """A cell's own unit comes before its column's."""
        column = self.column
        if unit_text:
            number, unit_text = self._without_multiple(number, unit_text)
        if column.dimension == "amount":
            return self._amount(number, unit_text)
        if not unit_text:
            if self.mixed and column.unit is None:
                raise NoUnitError("has no unit, and other cells of the column have theirs")
            return CellAmount(times(number, column.factor), column.unit)
        if column.dimension in ("rate", "time"):
            return self._rate_or_time(number, unit_text)
        unit = unit_for(column, unit_text) or (units.fraction_unit(unit_text) if column.field != "quantity" else None)
        if unit:
            period = unit.period or (column.unit.period if column.unit else None)
            return CellAmount(times(number, unit.factor), unit._replace(period=period))
        is_vote = column.field == "required" and OUT_OF.fullmatch(unit_text)
        if is_vote or plain(unit_text).rstrip(".") in units.PIECES:
            return CellAmount(times(number, column.factor))
        raise UnreadableError(f"is in a unit that is not known: {quoted(unit_text)}")

    def _without_multiple(self, number: float, unit_text: str) -> tuple[float, str]:
        """Takes the k out of "80k" or "$1.2k", and the word out of "1.2 million"."""
        word, column = plain(unit_text), self.column
        is_minutes_or_million = unit_text == "m" and column.dimension == "time"
        if word in units.POWERS and not is_minutes_or_million and column.dimension != "rate":
            if column.factor != 1 or (column.unit and column.unit.factor != 1):
                raise UnreadableError("has a multiple of its own, and so has its column")
            return times(number, units.ten_to(units.POWERS[word])), ""
        if column.field == "cost" or column.field == "cost_limit":
            words = word.split()
            multiples = [each for each in words if each in units.POWERS]
            if len(words) == 2 and len(multiples) == 1 and column.scale == 1:
                words.remove(multiples[0])
                return times(number, units.ten_to(units.POWERS[multiples[0]])), words[0]
        return number, unit_text

    def _rate_or_time(self, number: float, unit_text: str) -> CellAmount:
        column = self.column
        if column.dimension == "rate" and unit_text == "%" and column.unit:
            is_percent = column.unit.name.startswith("%")
            return CellAmount(times(number if is_percent else times(number, 0.01), column.unit.factor), column.unit)
        as_time = re.sub(r"(?i)mt[bt]f", "", unit_text).strip() or "h"
        is_rate = units.names_a_rate(unit_text) or (
            column.dimension == "rate" and units.POWER_OF_TEN.search(plain(unit_text))
        )
        unit = units.rate_unit(unit_text) if is_rate else units.time_unit(as_time)
        if unit is None or (unit.family != column.dimension and column.field not in ("failure_rate", "mtbf")):
            raise UnreadableError(f"is in a unit that is not known: {quoted(unit_text)}")
        value = times(number, unit.factor)
        if unit.family == column.dimension:
            return CellAmount(value, unit)
        if column.dimension == "rate" and value < _SHORTEST_MTBF:
            raise UnreadableError(f"could be a rate or an MTBF, as its unit is {quoted(unit_text)}")
        return CellAmount(1 / value if value else math.inf, unit)

    def _amount(self, number: float, unit_text: str) -> CellAmount:
        column, target = self.column, self.target
        unit = amount_unit_of(column, unit_text) if unit_text else column.unit
        if unit_text and unit is None:
            raise UnreadableError(f"is in a unit that is not known: {quoted(unit_text)}")
        if unit is None and self.mixed:
            raise NoUnitError("has no unit, and other cells of the column have several")
        number = times(number, column.scale)
        is_exchanged = column.confirmed and column.unit is None and unit is not None and units.is_currency(unit)
        if unit is None or target is None or unit == target or is_exchanged:
            return CellAmount(number, unit)
        if not (unit.family and units.convertible(unit, target)):
            raise UnreadableError(f"is in {unit.name}, which cannot be converted to {target.name}")
        return CellAmount(float(Decimal(repr(times(number, unit.factor))) / Decimal(repr(target.factor))), unit)


_SHORTEST_MTBF = 100  # hours: "0.5 h" under "Failure rate" is more likely meant per hour


def amount_unit_of(column: Column, text: str) -> MeasuringUnit | None:
    """A further resource can be in any unit, known or not."""
    text = re.sub(r"(?i)\s*(?:/\s*|per\s+)?\b(?:each|ea|pc|unit)\.?$", "", text)
    if not text:
        return column.unit
    unit = unit_for(column, text)
    is_further = column.resource not in ("cost", "weight", "volume")
    if unit is None and is_further and re.fullmatch(r"[^\W\d]{1,8}", text):
        return column.unit if column.unit and column.unit.name.lower() == text.lower() else MeasuringUnit(text)
    return unit


def _why_no_number(text: str) -> str:
    if text == UNCALCULATED or text.startswith("="):
        return "is a formula without its result; open the file in a spreadsheet, and save it"
    if _ERROR.fullmatch(text):
        return "is a spreadsheet's error, not a number"
    if is_date(text):
        return "is a date, not a number; the spreadsheet may have converted it"
    return "stands for no value" if squashed(text) in PLACEHOLDERS else "is not a number"
