"""What a column's heading says: its meaning, and its unit or scale factor."""

import math
import re
import unicodedata
from dataclasses import dataclass

from ...model.units import plain_exponents

FIELDS = {
    "id": "Subsystem id",
    "name": "Subsystem name",
    "alpha": "α",
    "beta": "β",
    "w": "Weight w",
    "v": "Volume v",
    "wv2": "w·v²",
    "part": "Part name",
    "failure_rate": "Failure rate (1/h)",
    "mtbf": "MTBF (h)",
    "reliability": "Unit reliability",
    "cost": "Unit cost",
    "power": "Power",
    "strategy": "Strategy",
    "required": "Units required",
    "dormancy": "Dormancy",
    "n_min": "n min",
    "n_max": "n max",
    "r_min": "r min",
    "r_max": "r max",
    "volume_limit": "Volume limit V",
    "cost_limit": "Cost limit C",
    "weight_limit": "Weight limit W",
    "mission_time": "Mission time (h)",
}
TEXT_FIELDS = ("id", "name", "part", "strategy")
RATE_FIELDS = ("failure_rate", "mtbf", "reliability")

_UNIT_OF = r"(?:unit|component|part|item)?"
_SPELLINGS = {
    "id": r"(?:subsystem|stage|block)?(?:id|no|nr|number|index)|i|#",
    "name": r"(?:sub(?:system|sistema)?|soussysteme|teilsystem|stage|block|component|equipment|item|element)(?:name)?s?"
    r"|name|label|nombre|nom|nome",
    "alpha": r"(?:cost)?(?:alpha|alfa)i?",
    "beta": r"(?:cost)?betai?",
    "wv2": r"(?:wi?|weight)x?(?:vi?|volume)(?:2|squared?)i?",
    "w": rf"wi?|{_UNIT_OF}(?:weight|mass|wt|peso|gewicht|poids)(?:wi?|perunit|each)?",
    "v": rf"vi?|{_UNIT_OF}(?:volumen?|vol)(?:vi?|perunit|each)?",
    "part": r"(?:part|model|option|choice|alternative|type|variant)(?:name|no|number|type|id)?"
    r"|component(?:type|choice)",
    "failure_rate": rf"{_UNIT_OF}(?:(?:failure|fail|hazard)?rate(?:lambda)?|lambdai?|fr|failures|fits?|fpmh)",
    "mtbf": rf"{_UNIT_OF}(?:mt[bt]f|meantime(?:between|to)failures?|meanlife)",
    "reliability": rf"{_UNIT_OF}reliability|ri?j?",
    "cost": rf"{_UNIT_OF}(?:cost|price)(?:perunit|each)?|ci?j?",
    "power": r"power",
    "strategy": r"(?:redundancy)?strategy",
    "required": r"k|(?:units)?required(?:k|units)?",
    "dormancy": r"dormancy(?:factor)?",
    "n_min": r"nmin|minn|min(?:imum)?units",
    "n_max": r"nmax|maxn|max(?:imum)?units",
    "r_min": r"rmin|minr|min(?:imum)?reliability",
    "r_max": r"rmax|maxr|max(?:imum)?reliability",
    "volume_limit": r"(?:volume|v)(?:limit|max)v?|(?:max(?:imum)?|limit)(?:volume|v)",
    "cost_limit": r"(?:cost|c)(?:limit|max)c?|(?:max(?:imum)?|limit)(?:cost|c)|budget",
    "weight_limit": r"(?:weight|w)(?:limit|max)w?|(?:max(?:imum)?|limit)(?:weight|w)",
    "mission_time": r"mission(?:time|length|duration)?",
}
_ANY_FIELD = re.compile("|".join(f"(?P<{field}>{pattern})" for field, pattern in _SPELLINGS.items()))
_GREEK = str.maketrans({"α": "alpha", "β": "beta", "ß": "beta", "λ": "lambda"})
_HOURS = {
    r"h|hrs?|hours?": 1.0,
    r"kh|khrs?": 1e3,
    r"mh|mhrs?": 1e6,
    r"d|days?": 24.0,
    r"weeks?|wk": 168.0,
    r"months?": 730.0,
    r"a|y|yrs?|years?|annum": 8760.0,
    r"min|minutes?": 1 / 60,
    r"s|sec|seconds?": 1 / 3600,
}
_WORD_POWERS = {"thousand": 3, "million": 6, "billion": 9}
_POWER = re.compile(
    r"10\s*(?:\^|\*\*)\s*\(?([+-]?\d{1,2})\)?|\b10(-\d{1,2})|(?<![\d.])1?e([+-]?\d{1,2})\b"
    r"|(?<![\d.])(10{2,}|10{0,2}(?:[, ]000)+)\b|(thousand|million|billion)s?"
)
_UNIT_START = re.compile(
    r"[(\[]|\s(?:in|per)\s|/|,\s|[\s_](?=(?:kg|g|lbs?|h|hrs?|hours|years|days|fit|fpmh|usd|eur|gbp)$)"
)


@dataclass(frozen=True)
class Column:
    """How a column is read: value = cell × `factor`. `doubt` must be settled before the import goes on."""

    heading: str
    field: str | None = None
    factor: float = 1.0
    doubt: str = ""
    repeats: bool = False
    """It gives the same thing as an earlier column, so its doubt cannot simply be waved through."""


def _field_of(words: str) -> str | None:
    letters = unicodedata.normalize("NFKD", words.translate(_GREEK))
    letters = re.sub(r"[^a-z0-9#]", "", re.sub(r"\\(?:cdot|times)", "", letters))
    match = _ANY_FIELD.fullmatch(letters)
    return match and match.lastgroup


def _power(match: re.Match[str]) -> int:
    if match[5]:
        return _WORD_POWERS[match[5]]
    return round(math.log10(int(re.sub(r"\D", "", match[4])))) if match[4] else int(match[1] or match[2] or match[3])


def read_heading(heading: str) -> Column:
    text = re.sub(r"[${}]", "", plain_exponents(heading[:200]).lower())
    scale = _POWER.search(text)
    if scale:
        before = re.sub(r"[x×*·]\s*$", "", text[: scale.start()])
        text = f"{before} \0 " + re.sub(r"^\s*(?:[×*·]|x(?![a-z]))", "", text[scale.end() :])
    text = text.strip()
    cut = _UNIT_START.search(text, 1)
    words, unit = (text[: cut.start()], text[cut.start() :]) if cut else (text, "")
    field = _field_of(words)
    if field is None:
        # Such as "Scale factor (α)", or "Shape parameter β".
        named = {_field_of(word) for word in re.findall(r"[^\W\d_]+", text)} & {"alpha", "beta", "mtbf"}
        whole = _field_of(text)
        if whole is None and len(named) == 1:
            return Column(
                heading,
                named.pop(),
                doubt="Its heading is only partly understood." * bool(scale or "mt" in text),
            )
        field, words, unit = whole, text, ""
    if field is None or field in TEXT_FIELDS:
        return Column(heading, field)
    if field in ("w", "v") and _field_of(unit) == "wv2":
        return Column(heading, "wv2")
    return _scaled(Column(heading, field), words, unit, _power(scale) if scale else 0)


def _scaled(column: Column, words: str, unit: str, power: int) -> Column:
    heading, field = column.heading, column.field
    if field in ("alpha", "failure_rate"):
        power = -abs(power)  # both are far below 1, so 10⁵·α and α (×10⁻⁵) mean the same
    elif power and ("\0" in words or unit.lstrip().startswith("/")):
        return Column(heading, field, doubt="Its scale factor could multiply or divide.")
    factor = float(f"1e{power}")
    if field == "failure_rate" and (named := re.search(r"fit|fpmh", words + unit)):
        return Column(heading, field, 1e-9 if named[0] == "fit" else 1e-6)
    if field in ("failure_rate", "mtbf", "mission_time"):
        names = [
            name for name in re.findall(r"[a-zα-ω]+", unit) if name not in ("in", "per", "failures", "f", "x", "of")
        ]
        names = [name for name in names if _field_of(name) != field]
        hours = next((size for pattern, size in _HOURS.items() if re.fullmatch(pattern, " ".join(names) or "h")), None)
        if hours is None or re.search(r"\d", re.sub(r"1\s*/|\^?-1\b", "", unit)):
            return Column(heading, field, factor, "Its unit is not known.")
        factor = factor / hours if field == "failure_rate" else factor * hours
    if "%" in words + unit:
        factor /= 100
    return Column(heading, field, factor)
