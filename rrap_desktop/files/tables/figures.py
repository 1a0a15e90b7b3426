"""A cell's text taken apart into its number and its unit, and the decimal mark that a table's numbers prove."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ...model.base import InputError
from ...model.units import decimal_mark, plain_exponents, shifted
from .cells.sheets import Formatted, SheetCell
from .vocabulary.units import amount_unit

DASHES = ("", "-", "--", "–", "—")
OUT_OF = re.compile(r"(?i)-?(?:oo|out[- ]of)[- ]?\d+")
"""What follows the first number of a vote such as "2oo3"."""
_DIGITS = r"(?:\d+(?:[.,']\d+| \d{3}(?!\d))*[.,]?|[.,]\d+)"
_NUMBER = rf"[+-]?(?:10\^[+-]?\d+|{_DIGITS}(?:e[+-]?\d+|\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*[+-]?\d+)?)"
_FIGURE = re.compile(rf"(?P<before>[^\d+-]{{0,9}}?)\s*(?P<number>{_NUMBER})\s*(?P<after>.*)", re.IGNORECASE)
_RANGE_END = re.compile(
    rf"(?P<unit>[^\d\s/^]{{0,5}}?)\s*(?P<sign>-|~|\.{{2,3}}|to|bis|à|a|±|\+/?-)\s*[$€£]?(?P<number>{_NUMBER})\s*(?P<after>.*)",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d{1,2}[-. ][A-Za-z]{3}\.?[-. ]\d+|\d{1,2}[-.][A-Za-z]{3}\.?|\d\d?([./])\d\d?\1\d{2}(?:\d\d)?"
)
_STARTS_AS_FIGURE = re.compile(
    r"(?:[^\w(\[×#]{0,3}|[A-Za-z]{1,2}\$|(?i:usd|eur|gbp|chf|mt[bt]f|ca\.|approx\.?)[ =:]*)\d"
)
_QUANTITY_IN_NAME = re.compile(
    r"^(\d{1,3}) ?[x×] [^\W\d]{3}|\([x×] ?(\d{1,3})\)$|\((\d{1,3}) ?(?:[x×]|off|pcs)\)$| × ?(\d{1,3})$"
)
_LOOSE_EXPONENT = re.compile(r"(?<=\d)(?: [eE] ?|[eE] |D)(?=[-+]\d\d?(?!\d))")
_ANY_DIGIT = str.maketrans("23456789", "11111111")
_LONGEST = 100


class WrittenNumber(NamedTuple):
    """A number as written, with its unit. `bound` is a sign such as > before it."""

    number: str | float
    unit: str = ""
    bound: str = ""


class Range(NamedTuple):
    low: str
    high: str
    unit: str
    plus_or_minus: bool


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def has_figure(cell: SheetCell) -> bool:
    """Whether the cell is meant as a number, well written or not."""
    return not isinstance(cell, str) or (bool(_STARTS_AS_FIGURE.match(cell)) and not is_date(cell))


def is_bare_number(cell: SheetCell) -> bool:
    return not isinstance(cell, str) or bool(
        re.fullmatch(r"[^\w(\[×]{0,3}\d[-\d.,' ]*(?:[eE][-+]?\d+)?[^\w]{0,2}", cell[:_LONGEST])
    )


def figure_in(cell: SheetCell) -> WrittenNumber | None:
    if isinstance(cell, Formatted):
        if power := re.match(r"[eE]([-+]\d\d?)\b", cell.unit):  # a format such as 0.0"E-06"
            return WrittenNumber(shifted(cell.value, int(power[1])), cell.unit[power.end() :].strip())
        return WrittenNumber(cell.value, cell.unit)
    if not isinstance(cell, str) or (cell.isascii() and cell.isdecimal()):
        return WrittenNumber(cell)
    text = _LOOSE_EXPONENT.sub("e", cell if cell.isascii() else plain_exponents(cell))
    match = _FIGURE.fullmatch(re.sub(r"\s1\s*/", " /", text)) if len(text) <= _LONGEST else None
    if not match:
        return None
    before, after = (
        match["before"].strip(),
        match["after"].removeprefix("-") if match["after"] == "-" else match["after"],
    )
    if bound := re.match(r"(?i)[<>≤≥~≈]=?|ca\.|approx\.?|m(?:in|ax)\.?(?!\w)|up to", before):
        before = before[bound.end() :].strip()
    if re.fullmatch(r"(?i)mt[bt]f[ =:]*", before):
        return WrittenNumber(match["number"], f"{after or 'h'} mtbf", bound[0] if bound else "")
    if before and not amount_unit(before):
        return None
    return WrittenNumber(match["number"], f"{before} {after}".strip(), bound[0] if bound else "")


def range_in(figure: WrittenNumber) -> Range | None:
    """Such as "10–20 kg" or "12 ± 3", whose second number `figure_in` has left with the unit."""
    match = _RANGE_END.fullmatch(figure.unit)
    if not match:
        return None
    return Range(str(figure.number), match["number"], match["after"] or match["unit"], match["sign"][0] in "±+")


def quantity_in_name(name: str) -> int | None:
    """Such as "3 × Fan" or "Fan (x3)"."""
    match = _QUANTITY_IN_NAME.search(name)
    return int(next(each for each in match.groups() if each)) if match else None


def proven_marks(numbers: Iterable[str]) -> set[str]:
    """The decimal marks that numbers prove by their own spelling, as 0,5 does and 1,250 does not."""
    found = set()
    for shape in {number.translate(_ANY_DIGIT) for number in numbers}:
        with suppress(InputError):
            found.add(decimal_mark(shape))
    return {mark for mark in found if mark}
