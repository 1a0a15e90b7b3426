"""What a column's heading says by itself: its meaning, and its unit or scale factor."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from .vocabulary import units
from .vocabulary.fields import CLUES, FIELDS, HEADINGS, PRICES, SYMBOLS, Dimension
from .vocabulary.spelling import plain, squashed, words_of
from .vocabulary.units import POWER_OF_TEN, MeasuringUnit
from .vocabulary.words import (
    CONDITIONS,
    LEAD_INS,
    LINE_TOTALS,
    NARROWING,
    OTHER_MEASURES,
    OTHER_THINGS,
    PER,
    QUALIFIERS,
)

UNKNOWN_UNIT = "Its unit is not known."
UNCLEAR_SCALE = "Its scale factor could multiply or divide."
PARTLY_UNDERSTOOD = "It could hold {field}, but its heading is only partly understood."

LARGEST_TELLING_RATE = 1e-6
"""Only failures are counted per million hours, or in a smaller unit."""

_PER_PIECE = re.compile(
    rf"(?:/|\b(?:{'|'.join(PER)}))\s*(?:unit|piece|pc|item|part|component|device|ea|each|unite|stuck|stk|unidad|ud)\b"
)
_JOINED_QUALIFIER = re.compile(r"^(?:unit|component|part|item|gesamt|total)|(?:perunit|each)$")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{3})(?=[A-Z][a-z]{2})")
_OPENS_UNIT = re.compile(rf"\s*(?:[(\[/,:]|(?:in|en|{'|'.join(PER)})\s)")


@dataclass(frozen=True)
class Column:
    """How a column is read. `doubt` must be settled before the import goes on."""

    heading: str
    field: str | None = None
    unit: MeasuringUnit | None = None
    """What the heading, a title or the user says; None if none of them does."""
    scale: float = 1.0
    """What an amount or a plain number is multiplied by."""
    doubt: str = ""
    symbol: bool = False
    """The heading can mean other things too."""
    loose: bool = False
    """Its heading has unknown words beside a telling one and a unit, so any better known column comes first."""
    line_total: bool = False
    """The figure is for the row's whole quantity."""
    chosen: bool = False
    """The user said what it holds."""
    confirmed: bool = False
    """The user gave its unit or factor, so its values are not queried."""
    resource: str = ""
    group: str = ""
    """The choice that it belongs to, where alternatives stand side by side."""
    unit_column: int | None = None

    @property
    def dimension(self) -> Dimension | None:
        return FIELDS[self.field].dimension if self.field else None

    @property
    def numeric(self) -> bool:
        return self.dimension not in (None, "text")

    @property
    def factor(self) -> float:
        """Value = cell × factor. An amount stays in its own unit."""
        return self.unit.factor if self.unit and self.dimension != "amount" else self.scale

    @property
    def certain(self) -> bool:
        return bool(self.field) and not self.doubt and not self.symbol

    def meaning(self, field: str | None, doubt: str = "") -> "Column":
        """The same column as another field, whose unit its heading may give."""
        if field is None:
            return Column(self.heading)
        column = Column(self.heading, field, resource=FIELDS[field].resource, group=self.group, doubt=doubt)
        if self.dimension == column.dimension:
            return replace(column, unit=self.unit, scale=self.scale)
        return column


def unit_for(column: Column, text: str) -> MeasuringUnit | None:
    """The unit in a text, if it is known and the column can have it."""
    if column.dimension == "rate":
        return units.rate_unit(text)
    if column.dimension == "time":
        return units.time_unit(text)
    if column.dimension in ("fraction", "probability"):
        return units.fraction_unit(text, over_period=column.dimension == "probability")
    if column.dimension == "amount":
        unit = units.amount_unit(text)
        return unit if unit and units.suits(unit, column.resource) else None
    return None


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> Column:
    column = _read_words(heading, plain(heading))
    if not column.certain and (apart := _CAMEL_HUMP.sub(" ", heading)) != heading:
        column = max(column, _read_words(heading, plain(apart)), key=lambda each: (each.certain, bool(each.field)))
    return column


def _read_words(heading: str, text: str) -> Column:
    if text.count("$") == 2 or "{" in text:  # LaTeX
        text = re.sub(r"\\(?:cdot|times)", "·", re.sub(r"[${}]", "", text)).replace("\\", "")
    text = _PER_PIECE.sub(" ", CONDITIONS.sub(" ", text))
    text = re.sub(r"[(\[][\s,;-]*[)\]]|[*†:\s]+$", " ", text).strip()
    column = _unit_alone(heading, text) or _field_then_unit(heading, text) or _unit_then_field(heading, text)
    return column or _from_clues(heading, text)


def _named(heading: str, text: str) -> Column | None:
    """The column, if the text is the name of a field and nothing more."""
    words = words_of(text)
    telling = [each for each in words if each not in QUALIFIERS]
    unsummed = [each for each in telling if each not in LINE_TOTALS]
    whole = "".join(words)
    for spelling in (whole, "".join(telling), "".join(unsummed), _JOINED_QUALIFIER.sub("", whole)):
        field = HEADINGS.get(spelling) or SYMBOLS.get(spelling)
        if field and (spelling == whole or FIELDS[field].dimension != "text"):
            total = spelling != whole and (unsummed != telling or whole.startswith(("gesamt", "total")))
            symbol = spelling not in HEADINGS
            return Column(heading, field, symbol=symbol, line_total=total, resource=FIELDS[field].resource)
    for position in range(1, len(telling)):  # such as "Weight w", or "Mean time to failure MTTF"
        first, second = "".join(telling[:position]), "".join(telling[position:])
        field = HEADINGS.get(first)
        if field and field == (HEADINGS.get(second) or SYMBOLS.get(second)):
            return Column(heading, field, resource=FIELDS[field].resource)
    return None


def _unit_alone(heading: str, text: str) -> Column | None:
    """Such as "FIT", "Total FIT", "Failures per million hours" or "EUR"."""
    rest = _without(text, QUALIFIERS | LINE_TOTALS | {"rate"})
    total = not LINE_TOTALS.isdisjoint(words_of(text))
    if units.names_a_rate(rest):
        return Column(heading, "failure_rate", units.rate_unit(rest), line_total=total)
    unit = units.amount_unit(rest)
    if unit and units.is_currency(unit) and rest.strip() not in ("rs", "cad", "kr"):
        return Column(heading, "cost", unit, loose=True, line_total=total, resource="cost")
    if unit and unit.name in ("kg", "lb"):
        return Column(heading, "w", unit, loose=True, line_total=total, resource="weight")
    return None


def _without(text: str, unwanted: frozenset[str]) -> str:
    return re.sub(r"[^\W\d_]+", lambda word: "" if word[0] in unwanted else word[0], text)


def _field_then_unit(heading: str, text: str) -> Column | None:
    """The longest start that names a field decides, and what follows is its unit."""
    leading = re.match(r"[(\[]?[x×]?\s*", text)
    scale = POWER_OF_TEN.match(text, leading.end() if leading else 0)  # such as 10^5·α
    before = text[: scale.end()] if scale else ""
    text = re.sub(r"^[)\]\s]*(?:[×*·]|x(?![a-z]))?", "", text[len(before) :]) if scale else text
    ends = [word.end() for word in re.finditer(r"[^\W\d_]+|\d+|#", text)]
    for end in reversed(ends[:12]):
        column = _named(heading, text[:end])
        if column is None:
            continue
        rest = text[end:]
        if column.field == "mtbf" and (time := re.search(r"\b(?:years|days)\b", text[:end])):
            rest = f"({time[0]}) {rest}"  # such as "Years between failures"
        if text.count("(", 0, end) > text.count(")", 0, end):
            rest = "(" + rest.lstrip(")")
        return _with_unit(column, rest, before)
    return None


def _unit_then_field(heading: str, text: str) -> Column | None:
    """Such as "Annual failure rate" or "5-year reliability"."""
    for start in [word.start() for word in re.finditer(r"[^\W\d_]+", text)][:5]:
        column = _field_then_unit(heading, text[start:]) if start else None
        if column and column.numeric and not column.symbol:
            moved = _field_then_unit(heading, f"{text[start:]} ({text[:start]})")
            if moved and moved.certain and moved.unit and moved.unit.family:
                return moved
    return None


def _from_clues(heading: str, text: str) -> Column:
    """Such as "Scale factor (α)", "MTBF, lower bound" or "Handbook figure (FIT)"."""
    words = words_of(text)
    pairs = [first + second for first, second in pairwise(words)]
    fields = {CLUES[each] for each in (*words, *pairs) if each in CLUES}
    rate, before_unit = _unit_at_end(Column(heading, "failure_rate"), text)
    is_value = re.fullmatch(r"[\d.,' ]+", before_unit) is not None
    is_telling = rate is not None and rate.factor <= LARGEST_TELLING_RATE and not rate.name.startswith(("%", "ppm"))
    if is_telling and not fields and not is_value:
        fields = {"failure_rate"}
    if len(fields) != 1:
        return Column(heading)
    column = Column(heading).meaning(fields.pop())
    if column.field in ("alpha", "beta") and not POWER_OF_TEN.search(text):
        return column
    unit, rest = _unit_at_end(column, text)
    words = words_of(rest)
    times = [units.TIMES[word] for word in words if word in units.TIMES and len(word) > 1]
    repeats_unit = unit is not None and all(math.isclose(unit.factor, 1 / time.factor) for time in times)
    is_ratio = "/" in rest or "%" in rest or not PER.isdisjoint(words) or bool(times and not repeats_unit)
    column = replace(column, unit=unit, line_total=not LINE_TOTALS.isdisjoint(words))
    if column.field in ("cost", "w", "quantity") and not OTHER_THINGS.isdisjoint(words):
        return Column(heading)
    if column.dimension == "amount" and (is_ratio or not NARROWING.isdisjoint(words)):
        return Column(heading)
    could_scale = re.search(r"\d|[×*]", rest) or not (units.POWERS.keys() | OTHER_MEASURES).isdisjoint(words)
    if unit and column.dimension in ("rate", "time") and not (is_ratio or could_scale) and NARROWING.isdisjoint(words):
        return replace(column, loose=True)
    needs_no_unit = column.field == "quantity" or not PRICES.isdisjoint(words)
    if needs_no_unit and not (is_ratio or could_scale) and NARROWING.isdisjoint(words):
        return replace(column, loose=True)
    return replace(column, doubt=PARTLY_UNDERSTOOD)


def unit_in_heading(column: Column) -> MeasuringUnit | None:
    """The unit of a heading whose other words are not known."""
    return _unit_at_end(column, plain(column.heading))[0]


def _unit_at_end(column: Column, text: str) -> tuple[MeasuringUnit | None, str]:
    """The unit in brackets or in the last words, and the text without it."""
    for brackets in re.finditer(r"[(\[]([^)\]]+)", text):
        if unit := unit_for(column, brackets[1]):
            return unit, text[: brackets.start()] + text[brackets.end() :]
    for word in re.finditer(r"[^\s/]+|/", text):
        rest = text[word.start() :]
        if (len(rest) > 1 or not rest.isalpha()) and (unit := unit_for(column, rest)):
            return unit, text[: word.start()]
    return None, text


def _with_unit(column: Column, rest: str, scale_before: str) -> Column | None:
    """None if what follows the field's name makes it the name of something else, as in "Cost centre"."""
    is_unit = bool(_OPENS_UNIT.match(rest))
    if not column.numeric:
        return column if is_unit or not words_of(rest) else None
    if column.field == "quantity" and not OTHER_THINGS.isdisjoint(words_of(rest)):
        return None
    if column.field in ("w", "v") and HEADINGS.get(squashed(rest)) == "wv2":
        return column.meaning("wv2")
    own_names = {each for each in words_of(rest) if HEADINGS.get(each) == column.field and each not in units.TIMES}
    rest = re.sub(r"\(\s*\)|\(\s*$", "", _without(rest, QUALIFIERS | own_names))
    if not re.search(r"[^\s()\[\],.:;-]", rest + scale_before):
        return column
    named = _field_then_unit(column.heading, rest.strip(" ()[],:")) if column.field == "reliability" else None
    if named and named.field in ("mtbf", "failure_rate"):  # such as "Reliability (MTBF)"
        return named
    if column.field == "failures":  # failures in a period are a rate
        column = replace(column, field="failure_rate")
    if column.dimension == "rate":
        read = _with_known_unit(column, f"{scale_before} {rest}")
    else:
        read = _with_scale(column, rest, scale_before)
    if read or not is_unit:
        return read
    return _with_unknown_unit(column, rest)


def _with_known_unit(column: Column, text: str) -> Column | None:
    unit = unit_for(column, text)
    if unit and column.field == "mtbf" and unit.name == "min":
        return replace(column, unit=unit, doubt='"min" could be minutes or a minimum.')
    return replace(column, unit=unit) if unit else None


def _with_scale(column: Column, rest: str, scale_before: str) -> Column | None:
    text = f"{scale_before} {rest}"
    scale = POWER_OF_TEN.search(text)
    if scale is None or (column.dimension == "probability" and units.duration(_without_percent(rest))):
        return _with_known_unit(column, rest)
    power = units.power_of(scale)
    left = re.sub(r"[x×*·]\s*$", "", text[: scale.start()]) + " " + text[scale.end() :]
    left = _without(re.sub(r"[()\[\]×*·/]", " ", left), LEAD_INS | PER | {"x"}).strip()
    unit = unit_for(column, left) if left else None
    if left and unit is None:
        return None
    if column.dimension == "scaled":  # α is far below 1, so 10⁵·α and α (×10⁻⁵) mean the same
        return replace(column, scale=units.ten_to(-abs(power)))
    introduced = re.match(r"\s*(?:[(\[,]|(?:in|en)\s)", rest) and not re.search(r"/|\bper\b", text[: scale.start()])
    if scale_before or not introduced:
        return replace(column, unit=unit, doubt=UNCLEAR_SCALE)
    if column.dimension == "time":
        return replace(column, unit=units.time_unit(f"1e{power} {left or 'h'}"))
    if column.dimension in ("fraction", "probability"):
        return replace(column, unit=MeasuringUnit(f"× 1e{power}", units.ten_to(power) * (unit.factor if unit else 1)))
    return replace(column, unit=unit, scale=units.ten_to(power))


def _without_percent(text: str) -> str:
    return text.replace("%", " ")


def _with_unknown_unit(column: Column, rest: str) -> Column:
    is_ratio = "/" in rest or "%" in rest or not PER.isdisjoint(words_of(rest)) or POWER_OF_TEN.search(rest)
    if column.symbol and column.field != "failure_rate":
        if column.dimension == "probability" or re.search(r"ohm|\b[munpk]?[fva]\b|\b[mck]?m\b", rest):
            return Column(column.heading)  # such as R (Ω) or C (µF)
        return column
    if column.dimension == "amount" and not is_ratio and not units.amount_unit(rest):
        brackets = re.search(r"[(\[]([^)\]]+)", column.heading)
        return replace(column, unit=MeasuringUnit(brackets[1].strip()) if brackets else None)
    if column.dimension in ("number", "count", "scaled") and not POWER_OF_TEN.search(rest):
        return replace(column, scale=0.01) if "%" in rest else column
    return replace(column, doubt=UNKNOWN_UNIT)
