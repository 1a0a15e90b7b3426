"""Numbers as people type and read them, and the units of a failure rate."""

import math
import re
import unicodedata
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Literal

from .base import InputError, quoted

RateUnit = Literal["per_hour", "mtbf", "fit", "fpmh"]
RATE_HEADINGS: dict[RateUnit, str] = {
    "per_hour": "λ (1/h)",
    "mtbf": "MTBF (h)",
    "fit": "λ (FIT)",
    "fpmh": "λ (per 10⁶ h)",
}
_PER_HOUR_EXPONENT = {"per_hour": 0, "fit": -9, "fpmh": -6}
_UNIT_WORDS: tuple[tuple[str, RateUnit], ...] = (
    (r"fits?", "fit"),
    (r"fpmh|(?:failures?\s*)?(?:/|per)\s*(?:million|10\^?6|1e6|m)\s*h(?:ours?|rs?)?", "fpmh"),
    (r"(?:1\s*)?/\s*h(?:our|r)?|per\s*h(?:our|r)?", "per_hour"),
    (r"mt[bt]f|h(?:ours?|rs?)?(?:\s*mt[bt]f)?", "mtbf"),
)
_COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(r"([+-]?)([\d.,' ]*\d[.,]?)(?:e([+-]?\d{1,4}))?", re.ASCII)


class AmbiguousNumberError(InputError):
    """A number such as 1,250, whose mark may set off either decimals or thousands."""


def plain_exponents(text: str) -> str:
    """Text with raised digits written with a caret (10⁻⁵ becomes 10^-5) and plain signs and spaces."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_SUPERSCRIPTS), text)
    return unicodedata.normalize("NFKC", text).translate(str.maketrans("−–’", "--'"))


def _split_number(text: str) -> tuple[str, str, str]:
    """The sign, the digits with their marks, and the exponent."""
    plain = re.sub(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*", "e", plain_exponents(text).strip().lower())
    match = _NUMBER.fullmatch(re.sub(r"^10\^", "1e", plain)) if len(plain) < 400 else None
    if not match:
        raise InputError(f"{quoted(text.strip())} is not a number")
    return match[1], match[2].strip(), match[3] or "0"


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number's own spelling proves, if it proves one."""
    _, digits, exponent = _split_number(text)
    marks = re.findall("[.,]", digits)
    if not marks:
        return None
    if len(set(marks)) == 2:
        return marks[-1]
    if len(marks) > 1:
        return "." if marks[0] == "," else ","
    return None if exponent == "0" and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits) else marks[0]


def parse_number(text: str, mark: str | None = None) -> float:
    """Read a number with a decimal point or comma. `mark` settles 1,250 and 1.250.

    Without it a point is a decimal point, and a comma that could be either is refused.
    """
    sign, digits, exponent = _split_number(text)
    mark = decimal_mark(text) or mark
    if mark is None and "," in digits:
        either = f"{digits.replace(',', '')} or {digits.replace(',', '.')}"
        raise AmbiguousNumberError(f"{quoted(text.strip())} could mean {either}; write one of those")
    before, _, after = digits.partition(mark or ".")
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}(?:[.,' ]\d{3})+", before) or not re.fullmatch(r"\d*", after):
        raise InputError(f"{quoted(text.strip())} is not a number")
    number = float(f"{sign}{re.sub('[^0-9]', '', before) or 0}.{after}e{exponent}")
    if math.isinf(number):
        raise InputError(f"{quoted(text.strip())} is too large")
    return number


def parse_probability(text: str) -> float:
    """Read a number that may be written as a percentage, or as a count of nines: `99.9%`, `3 nines`."""
    text = text.strip()
    if match := re.fullmatch(r"(\w+)[\s-]*(?:nines?|9s)", text.lower()[:40]):
        nines = _COUNTS.get(match[1]) or parse_number(match[1])
        if nines not in range(1, 16):
            raise InputError(f"the number of nines must be from 1 to 15, not {match[1]}")
        return float("0." + "9" * int(nines))
    if text.endswith("%"):
        return shifted(parse_number(text[:-1], "," if "," in text else None), -2)
    return parse_number(text)


def percent_text(fraction: float | None) -> str:
    """A percentage that reads back as the same fraction; empty for None."""
    return "" if fraction is None else f"{exact(shifted(fraction, 2))}%"


def shifted(value: float, exponent: int) -> float:
    """value·10^exponent without binary noise: 2.33 shifted by −5 is exactly what 2.33e-5 reads as."""
    return float(Decimal(repr(float(value))).scaleb(exponent))


def to_per_hour(value: float, unit: RateUnit) -> float:
    if unit != "mtbf":
        return shifted(value, _PER_HOUR_EXPONENT[unit])
    if value <= 0:
        raise InputError(f"an MTBF must be above 0, not {exact(value)}")
    return 1 / value


def from_per_hour(rate: float, unit: RateUnit) -> float:
    if unit != "mtbf":
        return shifted(rate, -_PER_HOUR_EXPONENT[unit])
    return float(f"{1 / rate:.15g}") if rate else math.inf


def parse_rate(text: str, unit: RateUnit = "per_hour", mark: str | None = None) -> float:
    """A failure rate per hour from text in `unit`, or in the unit it names: `50 FIT`, `20000 h`."""
    plain = plain_exponents(text).strip().lower()[:400]
    if unit == "mtbf" and plain in ("∞", "inf"):
        return 0.0
    plain = re.sub(r"^mt[bt]f\s*[=:]?\s*(.*?)\s*h?$", r"\1 h", plain)
    for words, named in _UNIT_WORDS:
        if match := re.fullmatch(rf"(.*\d)\s*(?:{words})", re.sub(r"\s1\s*/", " /", plain)):
            return to_per_hour(parse_number(match[1], mark), named)
    return to_per_hour(parse_number(text, mark), unit)


def _tidy(text: str) -> str:
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text.removesuffix(".0"))


def exact(value: float | None) -> str:
    """The shortest text that reads back as the same number; empty for None."""
    if value is None:
        return ""
    return "∞" if value == math.inf else _tidy(repr(float(value)) if isinstance(value, float) else str(value))


def rounded(value: float | None, digits: int = 4) -> str:
    """A number for reading: ∞ for infinite, – for undefined."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    if 0 < abs(value) < 1e-3:
        return _tidy(re.sub(r"\.?0+e", "e", f"{value:.{digits - 1}e}"))
    return _tidy(f"{value:.{digits}g}")


def reliability_text(unreliability: float, decimals: int = 8) -> str:
    """R from Q, with enough decimals to show two digits of Q. It is 1 only when Q is 0."""
    if unreliability <= 0:
        return "1"
    decimals = max(decimals, 1 - math.floor(math.log10(unreliability)))
    if decimals > 14:
        return f"1 − {rounded(unreliability, 3)}"
    reliability = Context(prec=40).subtract(Decimal(1), Decimal(unreliability))
    return f"{reliability.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_EVEN):f}"


def percent_up(fraction: float) -> str:
    """A percentage to two digits, rounded up so that a stated gap is never too small."""
    return f"{Context(prec=2, rounding='ROUND_CEILING').create_decimal(repr(shifted(fraction, 2))).normalize():f}%"
