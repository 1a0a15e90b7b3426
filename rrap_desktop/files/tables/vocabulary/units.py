"""The units that tables use, and how a unit is read from text."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ....model.objective import HOURS_A_YEAR
from .spelling import listed, plain
from .words import LEAD_INS, PER


class MeasuringUnit(NamedTuple):
    """A number in this unit, times `factor`, is in hours, per hour, kg, litres, W or whole coins.

    Only units of one `family` convert to each other; each currency is a family. `period` is a probability's, in hours.
    """

    name: str
    factor: float = 1.0
    family: str = ""
    period: float | None = None


def _table(family: str, *entries: tuple[str, float, str]) -> dict[str, MeasuringUnit]:
    """From each unit's name, its size, and its other spellings."""
    return {
        plain(spelling): MeasuringUnit(name, size, family)
        for name, size, others in entries
        for spelling in (name, *listed(others))
    }


TIMES = _table(
    "time",
    (
        "h",
        1,
        "hr, hrs, hour, hours, hourly, poh, heure, heures, std, stunde, stunden, betriebsstunden, hora, horas, uur, "
        "ore",
    ),
    ("kh", 1e3, "khr, khrs, khours"),
    ("Mh", 1e6, "mhr, mhrs, mhours"),
    ("days", 24, "d, day, j, jour, jours, tag, tage, tagen, día, días"),
    ("weeks", 168, "wk, wks, week, semaine, semaines, woche, wochen, semana, semanas"),
    ("months", 730, "mo, mth, mths, month, monthly, mois, monat, monate, monaten, mes, meses"),
    (
        "years",
        HOURS_A_YEAR,
        "a, y, yr, yrs, year, annum, pa, annual, yearly, annualised, annualized, an, ans, année, années, annuel, "
        "jahr, jahre, jahren, jährlich, jährliche, año, años, anual, anno, anni, jaar",
    ),
    ("min", 1 / 60, "mins, minute, minutes, minuten, minutos"),
    ("s", 1 / 3600, "sec, second, seconds, secondes, sekunden, segundos"),
)
NAMED_RATES = _table(
    "rate",
    ("FIT", 1e-9, "fits, fpbh, failures in time"),
    ("per 10⁶ h", 1e-6, "fpmh, fpm, pmh"),
    ("per year", 1 / HOURS_A_YEAR, "afr, fpy"),
    ("per hour", 1, "fph"),
)
CURRENCIES = {
    "€": "eur, euro, euros",
    "$": "dollar, dollars",
    "USD": "us$, us $, $us, us dollars",
    "£": "gbp, sterling",
    "¥": "yen",
    "₹": "inr, rs",
    "CAD": "c$, ca$",
    "AUD": "a$, au$",
    "BRL": "r$",
    "CNY": "rmb",
    "PLN": "zł",
    "CZK": "kč",
    **dict.fromkeys(listed("CHF, JPY, SEK, NOK, DKK, kr, NZD, SGD, HKD, MXN, ZAR, KRW"), ""),
}
SHARED_SIGNS = {"$": "USD CAD AUD NZD SGD HKD MXN", "¥": "JPY CNY", "kr": "SEK NOK DKK"}
AMOUNTS = {
    **_table(
        "mass",
        ("kg", 1, "kgs, kilo, kilos, kilogram, kilograms, kilogramm, kilogrammes, kilogramos"),
        ("g", 1e-3, "gr, gram, grams, gramm, gramme, grammes, gramos"),
        ("mg", 1e-6, "milligrams"),
        ("t", 1e3, "tonne, tonnes, tonnen, toneladas"),
        ("lb", 0.45359237, "lbs, lbm"),
        ("oz", 0.028349523125, "ounce, ounces"),
    ),
    **_table(
        "volume",
        ("l", 1, "ltr, litre, litres, liter, liters, litros, dm3, dm³"),
        ("cm³", 1e-3, "cm3, cc, ml"),
        ("mm³", 1e-6, "mm3"),
        ("m³", 1e3, "m3"),
        ("in³", 0.016387064, "in3, cu in"),
        ("ft³", 28.316846592, "ft3, cu ft"),
    ),
    **_table(
        "power",
        ("W", 1, "watt, watts, vatios"),
        ("kW", 1e3, "kilowatt, kilowatts"),
        ("MW", 1e6, "megawatts"),
        ("mW", 1e-3, "milliwatts"),
        ("hp", 745.69987158227, ""),
        ("BTU/h", 0.29307107, "btu/hr"),
    ),
    **_table("apparent power", ("VA", 1, ""), ("kVA", 1e3, "")),
    **_table("area", ("m²", 1, "m2, sqm"), ("cm²", 1e-4, "cm2"), ("mm²", 1e-6, "mm2"), ("ft²", 0.09290304, "ft2")),
    **{key: unit for name, others in CURRENCIES.items() for key, unit in _table(name, (name, 1, others)).items()},
}
FAMILIES = {"weight": "mass", "volume": "volume"}
"""Of the resources whose units can be of one family only. A cost's is a currency."""

POWERS = {
    **dict.fromkeys(listed("k, thousand, thousands, mille, milliers, tausend, tsd, mil, miles"), 3),
    **dict.fromkeys(listed("m, mn, mio, mill, million, millions, millionen, millon, millones"), 6),
    **dict.fromkeys(listed("bn, billion, billions, milliard, milliards, milliarde, milliarden, mrd"), 9),
}
"""Of ten, by the words and letters for them."""
NUMBER_WORDS = {
    word: number
    for number, words in (
        (2, "two, deux, zwei, dos"),
        (3, "three, trois, drei, tres"),
        (4, "four, quatre, vier, cuatro"),
        (5, "five, cinq, funf, cinco"),
        (6, "six, sechs, seis"),
        (10, "ten, dix, zehn, diez"),
        (15, "fifteen, quinze, quince"),
        (20, "twenty, vingt, zwanzig, veinte"),
    )
    for word in listed(words)
}
"""As periods have them."""
PARTS_PER = {"%": -2, "percent": -2, "pct": -2, "prozent": -2, "‰": -3, "ppm": -6}
PIECES = frozenset(listed("x, ×, ea, each, pc, pcs, piece, pieces, off, unit, units, st, stk, stuck, u, ud, uds"))
_FILLERS = frozenset(
    listed(
        "failure, failures, fail, fails, f, faults, events, occ, occurrences, defaillance, defaillances, pannes, "
        "ausfalle, guasti, falhas, fallos, fallas, averias, operating, calendar, running, service, operation, "
        "fonctionnement, operacion, funcionamiento, x, one, un, une, ein, eine, einem, la, el, mission"
    )
)
_WORD_POWERS = "|".join(sorted((word for word in POWERS if len(word) > 2), key=len, reverse=True))
POWER_OF_TEN = re.compile(
    r"(?:\b1\s*[x×*·]\s*)?10\s*(?:\^|\*\*)\s*(?:\((?P<bracketed>[+-]?\d{1,2})\)|(?P<raised>[+-]?\d{1,2}))"
    r"|\b10(?P<negative>-\d{1,2})\b|(?<![\d.])(?:1(?:\.0+)?|\b)e(?P<exponent>[+-]?\d{1,2})(?!\d)"
    r"|(?<![\d.,])(?P<digits>10{0,2}(?:[,. ']000)+|10{2,}|'?000s?)(?![\d.,])"
    rf"|(?:\b1 )?\b(?P<word>{_WORD_POWERS})\b"
)


def power_of(match: re.Match[str]) -> int:
    """For a match of POWER_OF_TEN."""
    if match["word"]:
        return POWERS[match["word"]]
    if match["digits"]:
        return match["digits"].count("0")
    return int(match["bracketed"] or match["raised"] or match["negative"] or match["exponent"])


def ten_to(power: int) -> float:
    return float(f"1e{power}")


def _tokens(text: str) -> list[str]:
    """Words, numbers and signs, without brackets and the words that add nothing."""
    found = re.findall(r"[^\W\d_]+|\d+(?:[.,]\d+)?|[%‰$€£¥₹]", text.replace("p.a", "pa"))
    # "à" has lost its accent, and so is the symbol of a year only in the last place.
    return [
        each
        for position, each in enumerate(found, 1)
        if each not in _FILLERS and (each not in LEAD_INS or (each in TIMES and position == len(found)))
    ]


def _without_power(text: str) -> tuple[int, list[str]]:
    """The power of ten in a unit's text, and its other tokens."""
    if match := POWER_OF_TEN.search(text):
        return power_of(match), _tokens(f"{text[: match.start()]} {text[match.end() :]}")
    tokens = _tokens(text)
    for position, token in enumerate(tokens[:-1]):
        if token in POWERS:
            del tokens[position]
            if position and tokens[position - 1] == "1":
                del tokens[position - 1]
            return POWERS[token], tokens
    return 0, tokens


def _times(power: int) -> str:
    return "10" + str(power).translate(str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")) + " " if power else ""


@lru_cache(maxsize=1024)
def time_unit(text: str) -> MeasuringUnit | None:
    """Such as "years" or "10^3 h"."""
    power, tokens = _without_power(plain(text))
    if len(tokens) != 1 or tokens[0] not in TIMES or "^-1" in text or re.search(r"\b1\s*/", text):
        return None
    unit = TIMES[tokens[0]]
    return MeasuringUnit(_times(power) + unit.name, ten_to(power) * unit.factor, "time")


@lru_cache(maxsize=1024)
def rate_unit(text: str) -> MeasuringUnit | None:
    """Such as "FIT", "1/year", "%/1000 h" or "failures per million hours". A bare "h" is taken for per hour."""
    text = re.sub(r"(?<![\d.^])1\s*/|(?<=[a-z])\s*\^?\(?-1\b", "/", plain(text))
    text = re.sub(r"failures?[ -]in[ -]time", "fit", text)
    power, tokens = _without_power(text)
    power = -abs(power)  # a rate is far below 1, so "×10^-6" and "per 10^6" mean the same
    named = [NAMED_RATES[each] for each in tokens if each in NAMED_RATES]
    shares = [each for each in tokens if each in PARTS_PER]
    rest = [each for each in tokens if each not in NAMED_RATES and each not in PER and each not in shares]
    if len(rest) > 1 or (rest and rest[0] not in TIMES) or len(shares) > 1 or len(set(named)) > 1:
        return None
    time = TIMES[rest[0] if rest else "h"]
    factor = ten_to(power) / time.factor
    name = f"per {_times(-power)}{time.name.removesuffix('s')}" if power or time.name != "h" else "per hour"
    if named:
        if (power or rest) and not math.isclose(factor, named[0].factor):
            return None
        name, factor = named[0].name, named[0].factor
    elif not power and not rest:
        return None
    if shares:
        name, factor = f"{shares[0]} {name}", factor / ten_to(-PARTS_PER[shares[0]])
    return MeasuringUnit(name, factor, "rate")


def names_a_rate(text: str) -> bool:
    """Whether the text can only be a rate's unit, as "1/h" can and "h" cannot."""
    words = set(re.findall("[a-z]+", plain(text)))
    if not words.isdisjoint(NAMED_RATES) or words == {"failure", "in", "time"}:
        return rate_unit(text) is not None
    is_per = (
        "/" in text
        or "failures in " in plain(text)
        or bool(re.search(r"[a-z]\s*\^?-1\b", plain(text)))
        or not words.isdisjoint(PER)
    )
    return is_per and not words.isdisjoint(TIMES) and rate_unit(text) is not None


def duration(text: str) -> float | None:
    """The hours in text such as "5 years", "8,760 h" or "annual"."""
    text = re.sub(r"\bt\s*=", "", plain(text))
    text = re.sub(r"[a-z]+", lambda word: str(NUMBER_WORDS.get(word[0], word[0])), text)
    text = re.sub(r"(?<=\d)[,. ](?=\d{3}\s*(?:h|st))", "", text)
    tokens = [each for each in _tokens(text) if each not in PER]
    if len(tokens) == 2 and tokens[0][0].isdecimal() and tokens[1] in TIMES:
        return float(tokens[0].replace(",", ".")) * TIMES[tokens[1]].factor or None
    unit = time_unit(" ".join(word for word in text.split() if word not in PER))
    return unit.factor if unit else None


@lru_cache(maxsize=1024)
def fraction_unit(text: str, *, over_period: bool = False) -> MeasuringUnit | None:
    """Such as "%", or for a probability "%, 5 years"."""
    text = plain(text)
    share = re.search("|".join(PARTS_PER), text)
    rest = re.sub(rf"{'|'.join(PARTS_PER)}|\b0\s*(?:-|\.\.|to)\s*1\b|\bfraction\b|\(t\)", " ", text)
    name, factor = (share[0], ten_to(PARTS_PER[share[0]])) if share else ("", 1.0)
    if not [each for each in _tokens(rest) if each not in PER]:
        return MeasuringUnit(name, factor, "fraction")
    period = duration(rest) if over_period else None
    return MeasuringUnit(f"{name} over {period:g} h".strip(), factor, "fraction", period) if period else None


@lru_cache(maxsize=1024)
def amount_unit(text: str) -> MeasuringUnit | None:
    """Such as "kg", "kW", "€" or "k$"."""
    text = re.sub(r"^(?:in|en) ", "", plain(text).strip("()[],.: ")).strip()
    if text in AMOUNTS:
        return AMOUNTS[text]
    for pattern in (r"([kmt]) ?(.+)", r"(.+?) ?([km]|'?000s?)"):
        if match := re.fullmatch(pattern, text):
            letter, sign = match.groups() if pattern.startswith("([") else reversed(match.groups())
            if sign in AMOUNTS and is_currency(currency := AMOUNTS[sign]):
                prefix, size = ("M", 1e6) if letter == "m" else ("k", 1e3)
                return MeasuringUnit(prefix + currency.name, size, currency.family)
    named = [AMOUNTS.get(each) for each in re.split(r"[ ,()]+", text)]  # such as "$ USD"
    if len(named) == 2 and named[0] and named[1] and is_currency(named[0]) and convertible(named[0], named[1]):
        return named[1]
    return None


def is_currency(unit: MeasuringUnit) -> bool:
    return unit.family in CURRENCIES


def convertible(one: MeasuringUnit, other: MeasuringUnit) -> bool:
    return (
        one.family == other.family
        or one.family in SHARED_SIGNS.get(other.family, "").split()
        or other.family in SHARED_SIGNS.get(one.family, "").split()
    )


def suits(unit: MeasuringUnit, resource: str) -> bool:
    """Whether a resource can be measured in a known unit."""
    if resource == "cost":
        return is_currency(unit)
    return FAMILIES.get(resource, unit.family) == unit.family
