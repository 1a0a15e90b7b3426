"""A part's failure rate from whichever figures its row gives, and whether a column's rates are plausible."""

import math
import statistics
from collections.abc import Mapping
from typing import Any

from ...model.base import quoted
from ...model.parts import Life
from ...model.units import exact, rounded
from .cells.sheets import Row, cell_text
from .choices import LEAVE_MISSING, NeedsChoiceError
from .chosen import column_name, column_question
from .doubts import one_of, unit_meanings
from .notes import Notes
from .reading import Reading
from .titles import counts_in_no_time
from .values import CellAmount, NumberReader
from .vocabulary.units import NAMED_RATES

_AGREEMENT = 0.03
"""Two figures for one rate may differ by this fraction, as each was rounded."""
_USUAL_MISSION = 1000
_MOST_FAILURES, _MOST_TYPICAL_FAILURES = 10, 3
"""With more in a mission of one unit, or of the typical unit, a rate with no unit is hardly per hour."""
_ABSURD_RATES = (1e-14, 1.0)
_LEAST_RELIABILITY, _LEAST_TYPICAL_RELIABILITY = 0.01, 0.2
_HAZARD_AT = {"eta": 1.0, "b10": -math.log(0.9)}


class RateReader:
    """Works out each row's rate, and keeps what it needs to judge each column as a whole."""

    def __init__(
        self, reading: Reading, readers: Mapping[int, NumberReader], mission: float | None, notes: Notes
    ) -> None:
        self._reading, self._readers, self._mission, self._notes = reading, readers, mission, notes
        self._unused = [index for index, column in enumerate(reading.columns) if column.field is None]
        self._unitless: dict[int, list[tuple[float, Row]]] = {}
        self._survivals: dict[int, list[tuple[float, Row]]] = {}
        self._disagreement: NeedsChoiceError | None = None

    def rate(self, row: Row, measures: Mapping[int, CellAmount | None], values: Mapping[str, Any]) -> float | None:
        """`measures` has the row's filled rate columns, and `values` its other fields."""
        try:
            rates = {index: self._from(row, index, measure, values) for index, measure in measures.items() if measure}
        except NeedsChoiceError as question:
            if self._reading.choices.cells.get("all") == LEAVE_MISSING and question.choice == "cells":
                return None
            raise
        if not rates:
            return None
        self._drop_the_explained(rates, measures)
        first, *others = rates
        for other in others:
            agree = math.isclose(rates[first], rates[other], rel_tol=_AGREEMENT)
            self._disagreement = self._disagreement or (None if agree else self._differ(row, first, other, rates))
            names = [column_name(each, self._reading.columns[each]) for each in (first, other)]
            self._notes.add(f"Rates were taken from {names[0]}; {names[1]} agrees with it.")
        return rates[first]

    def _drop_the_explained(self, rates: dict[int, float], measures: Mapping[int, CellAmount | None]) -> None:
        """A rate with no unit adds nothing where it is the row's MTBF in some usual unit."""
        for index, measure in measures.items():
            if measure and measure.unit is None and self._readers[index].column.field == "failure_rate":
                others = [rate for other, rate in rates.items() if other != index]
                in_units = [rates[index] * unit.factor for unit in NAMED_RATES.values() if unit.factor != 1]
                if any(math.isclose(one, other, rel_tol=_AGREEMENT) for one in in_units for other in others if other):
                    del rates[index]
                    self._unitless[index].pop()
                    name = column_name(index, self._reading.columns[index])
                    self._notes.add(f"The table gives no unit for {name}, so the rates were taken from beside it.")

    def _differ(self, row: Row, first: int, second: int, rates: Mapping[int, float]) -> NeedsChoiceError:
        sheet, columns = self._reading.sheet, self._reading.columns
        both = []
        for index in (first, second):
            cell = f"{column_name(index, columns[index])} (cell {sheet.address(row.number, index)})"
            both.append(f"{cell} gives {rounded(rates[index], 3)}")
        question = f"{sheet.place(row.number)}: as a rate per hour, {both[0]}, but {both[1]}."
        return NeedsChoiceError(question, one_of(self._reading, first, second), row=row.number, column=second)

    def _from(self, row: Row, index: int, measure: CellAmount, values: Mapping[str, Any]) -> float:
        reader, value = self._readers[index], measure.value
        field, life = reader.column.field, values.get("life")
        if value < 0 or (value == 0 and reader.column.dimension == "time"):
            raise reader.question(row, f"{quoted(cell_text(row.cell(index)))} must be above 0")
        if field == "failures":
            return self._observed(row, reader, value, values)
        if reader.column.dimension == "probability":
            return self._from_probability(row, reader, measure, values)
        if field in _HAZARD_AT:
            if life is None and not reader.column.chosen:
                raise reader.question(row, "this gives a mean life only with a shape, which the row does not have")
            rate = _age_at(life, _HAZARD_AT[field]) / value
        else:
            rate = 1 / value if field == "mtbf" else value
        if measure.unit is None:
            self._check_remarks(row, reader)
            self._unitless.setdefault(index, []).append((rate, row))
        elif rate and not _ABSURD_RATES[0] < rate < _ABSURD_RATES[1] and not reader.column.confirmed:
            doubt = f"in {measure.unit.name} would be {rounded(rate, 3)} failures an hour, which is hardly meant"
            raise self._unit_question(row, index, doubt)
        if rate == 0:
            self._notes.about(row.number, "the failure rate is 0, so the part never fails.")
        return rate

    def _check_remarks(self, row: Row, reader: NumberReader) -> None:
        """A figure with no unit is not per hour if its row says "per demand"."""
        remarks = [cell for index in self._unused if isinstance(cell := row.cell(index), str)]
        if not counts_in_no_time(remarks):
            return
        if self._reading.sheet.address(row.number, reader.index) not in self._reading.choices.cells:
            raise reader.question(row, "it has no unit, and a remark beside it counts in something other than time")

    def _observed(self, row: Row, reader: NumberReader, failures: float, values: Mapping[str, Any]) -> float:
        hours = (values.get("hours") or 0) * (values.get("population") or 1)
        if hours <= 0:
            raise reader.question(row, "the failures have no time in service to go with them")
        if failures == 0:
            guesses = {"0.5": "Count half a failure", "1": "Count one failure"}
            raise reader.question(row, "no failures were seen, which does not make the rate 0", guesses)
        self._notes.add("Failure rates were taken as the failures over the time in service.")
        return failures / hours

    def _from_probability(
        self, row: Row, reader: NumberReader, measure: CellAmount, values: Mapping[str, Any]
    ) -> float:
        column, value = reader.column, measure.value
        is_survival = column.field == "reliability"
        if value > 1 and (measure.unit is None or measure.unit.factor == 1) and not column.confirmed:
            raise self._unit_question(row, reader.index, "is above 1, so it is no probability as it stands")
        if value > 1 or value == (0 if is_survival else 1):
            allowed = "a reliability must be above 0 and at most 1" if is_survival else "it must be below 1"
            raise reader.question(row, f"{allowed}, not {exact(value)}")
        period = (measure.unit.period if measure.unit else None) or values.get("hours")
        if period is not None and period <= 0:
            raise reader.question(row, "the period that goes with it must be above 0", readable=True)
        if period is None:
            period = self._mission_as_period(row, reader)
        self._survivals.setdefault(reader.index, []).append((value if is_survival else 1 - value, row))
        hazard = abs(math.log(value)) if is_survival else -math.log1p(-value)
        return _age_at(values.get("life"), hazard) / period

    def _mission_as_period(self, row: Row, reader: NumberReader) -> float:
        column = reader.column
        if self._mission is None:
            share = "% " if column.unit and column.unit.name.startswith("%") else ""
            meanings = {f"{column.field}:{share}{each}": f"Over {each}" for each in ("1 year", "1000 hours")}
            meanings[f"{column.field}:{share}PERIOD"] = "Over another period"
            question = (
                f"{reader.place(row)}: the table does not say over what period, and the project has no mission time."
            )
            raise column_question(self._reading.columns, reader.index, question, meanings, row.number)
        what = "Reliabilities" if column.field == "reliability" else "Failure probabilities"
        self._notes.add(f"{what} were taken to be over the mission time of {exact(self._mission)} h.")
        return self._mission

    def _unit_question(
        self, row: Row, index: int, doubt: str, more: Mapping[str, str] | None = None
    ) -> NeedsChoiceError:
        reader, address = self._readers[index], self._reading.sheet.address(row.number, index)
        question = (
            f"{reader.place(row)}: {quoted(cell_text(row.cell(index)))} {doubt} (cell {address}). What is its unit?"
        )
        meanings = {**(more or {}), **unit_meanings(reader.column)}
        asked = column_question(self._reading.columns, index, question, meanings, row.number)
        if reader.column.unit_column is None and not reader.mixed and cell_text(row.cell(index))[-1].isdecimal():
            return asked
        return reader.question(row, f"{quoted(cell_text(row.cell(index)))} {doubt}", readable=True)

    def check_columns(self, skipped: set[int]) -> None:
        """Once all rows are read, and the totals among them are known."""
        hours = min(self._mission or _USUAL_MISSION, _USUAL_MISSION)
        for index, found in self._unitless.items():
            column = self._reading.columns[index]
            usual = "per hour" if column.dimension == "rate" else "in hours"
            kept = [each for each in found if each[1].number not in skipped]
            if not kept:
                continue
            highest, row = max(kept, key=lambda each: each[0])
            typical = statistics.median(rate for rate, _ in kept)
            if highest * hours >= _MOST_FAILURES or typical * hours > _MOST_TYPICAL_FAILURES:
                raise self._unit_question(row, index, f"has no unit, and is hardly {usual}")
            self._notes.add(f"The table gives no unit for {column_name(index, column)}; it was read {usual}.")
        for index, found in self._survivals.items():
            column = self._reading.columns[index]
            found.sort(key=lambda each: each[0])
            typical, row = found[0 if found[0][0] <= _LEAST_RELIABILITY else (len(found) - 1) // 2]
            if typical < _LEAST_TYPICAL_RELIABILITY and not column.confirmed:
                other = "unreliability" if column.field == "reliability" else "reliability"
                more = {other: f"It is the {other}"}
                raise self._unit_question(row, index, f"would be a reliability of only {rounded(typical, 3)}", more)
        if self._disagreement:
            raise self._disagreement

    def no_rate(self, row: Row, index: int) -> None:
        """A row has other figures, but no rate."""
        if self._reading.choices.cells.get("all") != LEAVE_MISSING:
            raise self._readers[index].question(row, "the part has no failure rate")


def _age_at(life: Life | None, hazard: float) -> float:
    """The age, in mean lives, at which the cumulative hazard has the given value."""
    return hazard if life is None or hazard == 0 else life.distribution.age_at(hazard)
