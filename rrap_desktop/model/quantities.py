"""Quantities as people type them, with their units: times, amounts of a resource, and the figures of a life."""

import math
import re

from ..lives import LIVES
from .base import InputError, quoted
from .parts import Life
from .resources import Resource
from .units import RateUnit, exact, parse_number, parse_rate, rounded, shifted

_HOURS_IN = {
    r"s|secs?|seconds?": 1 / 3600,
    r"mins?|minutes?": 1 / 60,
    r"h|hrs?|hours?": 1,
    r"kh": 1000,
    r"d|days?": 24,
    r"w|wks?|weeks?": 168,
    r"mo|months?": 730,
    r"a|y|yrs?|years?": 8760,
}
_PREFIX_EXPONENTS = {"m": -3, "": 0, "k": 3, "M": 6, "G": 9}
_PREFIXED_UNITS = ("W", "Wh", "VA", "g", "A", "Ah", "V", "J", "N", "L", "l")
_SHORTEST_LIKELY_MTBF, _LONGEST_LIKELY_MTBF = 10, 1e11

HAZARD_AT = {"eta": 1.0, "b10": -math.log(0.9)}
"""A unit's cumulative hazard at its characteristic life η, and at its B10 life."""


class DoubtfulError(InputError):
    """An entry that is allowed, but more likely a slip. It is taken once the user insists."""


def parse_hours(text: str, mark: str | None = None) -> float:
    """Hours, from a number of them or from a time with its unit: `5 y`, `18 months`."""
    match = re.fullmatch(r"(.*\d)\s*([a-z]+)\.?", text.strip().lower()[:400])
    if match is None:
        return parse_number(text, mark)
    for words, hours in _HOURS_IN.items():
        if re.fullmatch(words, match[2]):
            return float(f"{parse_number(match[1], mark) * hours:.15g}")
    raise InputError(f"{quoted(match[2])} is not a unit of time; use min, h, d, weeks, months or y")


def hours_text(hours: float | None) -> str:
    """In years where that is a round number of them. It reads back as the same time."""
    if hours is None:
        return ""
    years = hours / 8760
    return f"{exact(years)} y" if years >= 1 and (2 * years).is_integer() else f"{exact(hours)} h"


def parse_amount(text: str, resource: Resource, mark: str | None = None) -> float:
    """An amount in the resource's unit, which may be typed too. Another metric prefix is converted: W for kW."""
    text = text.strip()[:400]
    if resource.unit and text.endswith(resource.unit) and not text.removesuffix(resource.unit)[-1:].isalpha():
        return parse_number(text.removesuffix(resource.unit), mark)
    match = re.fullmatch(r"([^\d\s.,+−-]*)\s*(.*\d\.?)\s*(\D*)", text)
    if match is None:
        return parse_number(text, mark)
    number, unit = parse_number(match[2], mark), match[1] + match[3]
    if not unit:
        return number
    if not resource.unit:
        raise InputError(f"no unit is set for {resource.label.lower()}: type the number alone, or set its unit first")
    for base in _PREFIXED_UNITS:
        exponents = {prefix + base: exponent for prefix, exponent in _PREFIX_EXPONENTS.items()}
        if unit in exponents and resource.unit in exponents:
            return shifted(number, exponents[unit] - exponents[resource.unit])
    if unit.casefold() == resource.unit.casefold() and unit[0] not in "mM":
        return number
    raise InputError(f"{quoted(unit)} cannot be converted to {resource.unit}; type the amount in {resource.unit}")


def parse_failure_rate(text: str, unit: RateUnit, mark: str | None = None) -> float:
    """Per hour. A bare number is in `unit`, and a time such as `12 y` is an MTBF."""
    if any(re.fullmatch(rf"[^/]*\d\s*(?:{words})", text.strip().lower()[:400]) for words in _HOURS_IN):
        return parse_rate(exact(parse_hours(text, mark)), "mtbf", ".")
    return parse_rate(text, unit, mark)


def doubt_about(rate: float) -> str:
    """Why a failure rate is hard to believe, if it is."""
    if rate <= 0 or _SHORTEST_LIKELY_MTBF <= 1 / rate <= _LONGEST_LIKELY_MTBF:
        return ""
    return f"an MTBF of {rounded(1 / rate)} h (λ = {rounded(rate)} per hour) is hard to believe"


def believable(rate: float) -> float:
    """The rate itself. Raises DoubtfulError."""
    if doubt := doubt_about(rate):
        raise DoubtfulError(f"{doubt}; a figure can name its unit, as in 250000 h or 4e-6 /h")
    return rate


def life_named(model: str, before: Life | None) -> Life:
    """A life of another model. It keeps the shape if that is allowed; else its shape is as near to 1 as may be."""
    shapes = LIVES[model].shapes
    if shapes is None:
        return Life(model=model)
    try:
        return Life.from_dict({"model": model, "shape": before.shape if before else None})
    except InputError:
        return Life(model=model, shape=float(min(max(1, shapes.least), shapes.most)))


def life_figure(life: Life, rate: float, figure: str) -> float:
    """η or B10 in hours, by its key in HAZARD_AT."""
    return float(f"{life.distribution.age_at(HAZARD_AT[figure]) / rate:.12g}") if rate else math.inf


def rate_from(life: Life, hours: float, figure: str) -> float:
    """1 / mean life of a unit whose η or B10 is given."""
    if hours <= 0:
        raise InputError(f"must be a time above 0, not {exact(hours)}")
    return life.distribution.age_at(HAZARD_AT[figure]) / hours
