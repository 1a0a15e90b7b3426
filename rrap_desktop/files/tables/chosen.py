"""What the user says a column holds: FIELD, FIELD:UNIT or FIELD*FACTOR."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model.base import InputError, quoted, suggestion
from ...model.units import exact, parse_number
from .choices import Answer, NeedsChoiceError
from .headers import Column, unit_for, unit_in_heading
from .vocabulary.fields import FIELDS
from .vocabulary.units import MeasuringUnit

IGNORE = "ignore"
_OTHER_NAMES = {"weight": "w", "volume": "v", "price": "cost"}
_SAFE_IN_A_SHELL = re.compile(r"[^\"'$`\\!%\n-][^\"'$`\\!\n]{0,59}")


def with_choices(columns: list[Column], wanted: Mapping[str, str]) -> list[Column]:
    columns = list(columns)
    for key, meaning in wanted.items():
        index = _index_of(str(key), columns)
        columns[index] = _chosen(columns[index], meaning)
    return columns


def _index_of(key: str, columns: list[Column]) -> int:
    if key.isdecimal() and len(key) < 9 and 1 <= int(key) <= len(columns):
        return int(key) - 1
    exactly = [index for index, each in enumerate(columns) if each.heading == key]
    matches = exactly or [index for index, each in enumerate(columns) if each.heading.casefold() == key.casefold()]
    if len(matches) != 1:
        hint = "" if matches else suggestion(key, [each.heading for each in columns])
        raise InputError(f"has no single column {quoted(key)}{hint}; give the column's number instead")
    return matches[0]


def _chosen(column: Column, meaning: str) -> Column:
    name, sign, rest = (*re.split(r"([:*])", meaning, maxsplit=1), "", "")[:3]
    name = _OTHER_NAMES.get(name.strip(), name.strip())
    if name not in (*FIELDS, IGNORE):
        raise InputError(
            f"a column cannot be {quoted(name)}{suggestion(name, [*FIELDS])}; use {IGNORE}, {', '.join(FIELDS)}"
        )
    read = replace(column.meaning(None if name == IGNORE else name), chosen=True)
    if not read.numeric:
        return read
    read = replace(read, unit=read.unit or unit_in_heading(read))
    if sign == "*" and rest.strip():
        return _with_factor(read, parse_number(rest))
    if sign == ":" and rest.strip():
        unit = unit_for(read, rest)
        if unit is None and read.dimension != "amount":
            raise InputError(f"{quoted(rest)} is not a known unit of {name}; give a factor instead: {name}*FACTOR")
        if unit and read.unit and unit.period is None:
            unit = unit._replace(period=read.unit.period)
        return replace(read, unit=unit or MeasuringUnit(rest.strip()), confirmed=True)
    return read


def _with_factor(column: Column, factor: float) -> Column:
    """The product is in hours, per hour, or the project's own unit."""
    if column.dimension in ("rate", "time", "fraction", "probability"):
        period = column.unit.period if column.unit else None
        return replace(column, unit=MeasuringUnit(f"× {exact(factor)}", factor, period=period), confirmed=True)
    return replace(column, unit=None, scale=factor, confirmed=True)


def column_name(index: int, column: Column) -> str:
    return f"column {quoted(column.heading)}" if column.heading else f"column {index + 1}"


def column_answer(columns: Sequence[Column], index: int, label: str, meaning: str, blank: str = "") -> Answer:
    """The column goes by its heading where that is plain and its own, and otherwise by its number."""
    heading = columns[index].heading
    is_own = sum(each.heading == heading for each in columns) == 1 and not heading.isdecimal()
    key = heading if is_own and _SAFE_IN_A_SHELL.fullmatch(heading) else str(index + 1)
    return Answer(label, "columns", meaning, key, blank)


def column_question(
    columns: Sequence[Column], index: int, question: str, meanings: Mapping[str, str], row: int | None = None
) -> NeedsChoiceError:
    """`meanings` has a label for each answer. Ignoring the column is always one."""
    answers = [
        column_answer(columns, index, label, meaning, blank=next(iter(re.findall("FACTOR|PERIOD", meaning)), ""))
        for meaning, label in {**meanings, IGNORE: "Ignore the column"}.items()
    ]
    return NeedsChoiceError(question, answers, row=row, column=index)
