"""Text reduced to what counts when words are compared."""

import re
import unicodedata
from functools import lru_cache
from itertools import product

from ....model.units import plain_exponents

_SPELLED_OUT = str.maketrans(
    {"α": "alpha", "β": "beta", "λ": "lambda", "η": "eta", "ß": "ss", "μ": "u", "ω": "ohm", "π": "pi"}
)
_LONGEST = 200


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case and without accents, with Greek letters spelled out and exponents after a caret."""
    text = text[:_LONGEST]
    if "W" in text:  # the one unit that differs from another by case alone
        text = re.sub(r"\bMW\b", "megawatt", re.sub(r"\bmW\b", "milliwatt", text))
    if not text.isascii():
        text = re.sub(r"(?<![^\W\d_])ß(?![^\W\d_i])", "β", plain_exponents(text))  # ß is often typed for β
        letters = unicodedata.normalize("NFKD", text.lower())
        text = "".join(each for each in letters if not unicodedata.combining(each)).translate(_SPELLED_OUT)
    return " ".join(text.lower().replace("_", " ").split())


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|#", plain(text))


def squashed(text: str) -> str:
    """Its letters and digits alone."""
    return "".join(words_of(text))


def listed(text: str) -> list[str]:
    return [each.strip() for each in text.split(",") if each.strip()]


def word_set(text: str) -> frozenset[str]:
    return frozenset(map(squashed, listed(text)))


def combined(*lists: str) -> str:
    """Every entry of the first list followed by every entry of the next. A dash stands for nothing."""
    return "".join(f"{' '.join(entries)}, " for entries in product(*map(listed, lists)))
