"""The lines around a table: settings such as the mission time, and units such as "All rates in FIT"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .cells.sheets import Row, SheetCell, cell_text
from .figures import has_figure
from .headers import Column, read_heading, unit_for
from .vocabulary import units
from .vocabulary.fields import FIELDS, SETTING_FIELDS, SETTING_LABELS
from .vocabulary.spelling import plain, squashed, words_of
from .vocabulary.units import MeasuringUnit
from .vocabulary.words import CONDITIONS, LEAD_INS, LIMIT_WORDS, OTHER_MEASURES, PER

_CELLS_LOOKED_AT = 30
_LONGEST_UNIT = 6  # words
_INLINE = re.compile(r"[#/*\s]*(?P<label>[^\d:=]+?)\s*(?:[:=]|\s(?:of|is)\s|\s)\s*(?P<value>[$€£]?\s*\d.*?)\.?")
_SHORTEST_TIME_WORD = 3
_ABOUT_ALL = frozenset(("all", "values", "figures", "times", "unit", "units", "valeurs", "werte", "angaben", "valores"))


@dataclass(frozen=True)
class Setting:
    """`column` is how its label reads. An `inline` setting has its label and value in one cell."""

    row: int
    index: int
    column: Column
    value: SheetCell
    inline: bool = False


def _setting_named(label: str) -> Column | None:
    label = re.sub(r"<=?|≤", " limit", label).strip("#/*:= ")
    column = read_heading(label)
    if column.field in SETTING_FIELDS:
        return column
    words, bracket, unit = label.partition("(")
    field = SETTING_LABELS.get(squashed(words)) or _limit_named(words_of(words))
    return replace(read_heading(f"{FIELDS[field].label} {bracket}{unit}"), heading=label) if field else None


def _limit_named(words: list[str]) -> str | None:
    """Such as "Max. allowed weight"."""
    if LIMIT_WORDS.isdisjoint(words):
        return None
    rest = [word for word in words if word not in LIMIT_WORDS | LEAD_INS and word not in ("total", "system", "overall")]
    if not rest:
        return "cost_limit" if "budget" in words else None
    column = read_heading(" ".join(rest))
    limit = f"{column.resource}_limit"
    return limit if column.certain and limit in FIELDS else None


def settings_in(row: Row, below: Row | None = None) -> list[Setting]:
    """A value stands after its label, in the same cell, or under it. A unit may follow in the next cell."""
    filled = [(index, cell) for index, cell in enumerate(row.cells[:_CELLS_LOOKED_AT]) if cell != ""]
    found = []
    for position, (index, cell) in enumerate(filled):
        if not isinstance(cell, str):
            continue
        following = filled[position + 1 : position + 3]
        inline = list(_inline(row.number, index, cell))
        column = None if inline else _setting_named(cell)
        if column is None:
            found += inline
        elif (
            following
            and not _setting_named(cell_text(following[0][1]))
            and not _is_under(below, index, following[0][1])
        ):
            unit = unit_for(column, cell_text(following[1][1])) if following[1:] else None
            found.append(
                Setting(row.number, following[0][0], replace(column, unit=unit or column.unit), following[0][1])
            )
        elif below and has_figure(below.cell(index)):
            found.append(Setting(below.number, index, column, below.cell(index)))
    return found


def _is_under(below: Row | None, index: int, beside: SheetCell) -> bool:
    return below is not None and has_figure(below.cell(index)) and not has_figure(beside)


def _inline(row: int, index: int, text: str) -> Iterator[Setting]:
    for clause in re.split(r";|,\s|\s[-–|]\s|\s{2,}", text[:400]):
        match = _INLINE.fullmatch(clause.strip())
        if match and (column := _setting_named(match["label"])):
            yield Setting(row, index, column, match["value"], inline=True)


def units_in(text: str, column: Column) -> set[MeasuringUnit]:
    """The units that a line of text gives to a column."""
    words = re.findall(r"[():=;\[\]]|,(?!\d{3})|(?:[^\s():=;,\[\]]|,(?=\d{3}))+", CONDITIONS.sub(" ", plain(text)))
    found, subject, start = set(), None, 0
    while start < len(words):
        unit, length = _unit_at(words, start, column)
        if unit and _is_about(subject, column, words[:start]):
            found.add(unit)
        if not unit:
            subject = _subject_at(words, start) or (None if words[start] == ";" else subject)
        start += length
    return found


def _subject_at(words: list[str], start: int) -> Column | None:
    """The field that the line speaks of at this word."""
    for length in (3, 2, 1):
        text = " ".join(words[max(start + 1 - length, 0) : start + 1])
        column = read_heading(text)
        if column.numeric and not column.doubt and len(text) > 2 and column.field != "hours":
            return column
    return None


def _is_about(subject: Column | None, column: Column, words_before: list[str]) -> bool:
    if column.dimension == "rate":
        return subject is None or subject.field not in ("cost", "hours")
    if subject is not None and subject.field == column.field:
        return True
    if column.dimension == "time":
        is_general = not _ABOUT_ALL.isdisjoint(words_before)
        return column.field == "mtbf" and (subject is None or subject.dimension == "probability" or is_general)
    if column.dimension == "probability":
        return subject is None or subject.dimension == "probability"
    return column.field in ("cost", "w") and (subject is None or subject.field not in SETTING_FIELDS)


def _unit_at(words: list[str], start: int, column: Column) -> tuple[MeasuringUnit | None, int]:
    """The longest unit that starts at a word, and how many words it takes."""
    led_in = start > 0 and (words[start - 1] in LEAD_INS or words[start - 1] in "(:=[,")
    for length in range(min(_LONGEST_UNIT, len(words) - start), 0, -1):
        span = words[start : start + length]
        text = " ".join(span).rstrip(".")
        if any(each in "():=;,[]" for each in span) or not (unit := unit_for(column, text)):
            continue
        if column.dimension == "rate":
            # "Fit" is also an ordinary word.
            is_word = (
                text in ("fit", "fits")
                and not led_in
                and not {"rate", "rates", "values", "data"} & {*words[start + 1 :][:1]}
                and len(words) > 1
            )
            is_scale = bool(units.POWER_OF_TEN.search(text)) and "-" in text
            if (units.names_a_rate(text) or is_scale) and not is_word:
                return unit, length
        elif column.dimension == "probability":
            if (unit.period or (unit.name and led_in)) and (led_in or span[0][0].isdecimal() or span[0] in PER):
                return unit, length
        elif led_in and (len(text) >= _SHORTEST_TIME_WORD or words[start - 1] in ("in", "en", "(", "[", ":")):
            return unit, length
    return None, 1


def stated_units(lines: Sequence[str], column: Column) -> dict[MeasuringUnit, str]:
    """Each unit that the lines give to a column, with a line that does."""
    return {unit: line for line in lines if words_of(line) for unit in units_in(line, column)}


def counts_in_no_time(lines: Sequence[str]) -> bool:
    """Whether a line says something such as "per 1000 km" or "in cycles"."""
    for words in map(words_of, lines):
        for position, word in enumerate(words):
            if word in OTHER_MEASURES and not (PER | {"in", "en"}).isdisjoint(words[max(position - 3, 0) : position]):
                return True
    return False


def line_of(row: Row) -> str:
    """A row's text. A label and a value in cells of their own read as "label: value"."""
    return ": ".join(row.texts[:_CELLS_LOOKED_AT])
