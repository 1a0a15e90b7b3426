"""Alternatives that stand side by side, each with columns of its own."""

import re
from collections import Counter
from dataclasses import replace

from .headers import Column, read_heading
from .vocabulary.fields import RATE_FIELDS
from .vocabulary.spelling import squashed, words_of
from .vocabulary.words import OPTION_WORDS

_TAG = r"(?:\d{1,2}|[A-Za-z])"
_LABELS = (
    rf"(?P<option>[^\W\d_]{{3,}})[ _.#]*{_TAG}(?![^\W_])",  # "Option 2 price"
    rf"(?<=[ _]){_TAG}(?=\s*(?:[(\[].*)?$)|(?<=[a-zλ])\d{{1,2}}$|(?<=\) ){_TAG}$",  # "MTBF B (h)", "r2"
    r"^[^\s:]+",  # "Acme price"
    r"(?<=\()[^()]+(?=\)$)",  # "Price (Acme)"
    r"\S+$",
)
"""Where a heading may name its choice."""


def side_by_side(columns: list[Column], *, wanted: bool) -> list[Column]:
    """Only the columns of a choice keep or get a `group`. With `wanted`, repeated rates alone are sign enough."""
    named_within = ([_named_within(column, pattern) for column in columns] for pattern in _LABELS)
    for labelled in (_named_above(columns), *named_within, _in_order(columns)):
        if _are_choices(labelled, wanted=wanted):
            with_rates = {column.group for column in labelled if column.field in RATE_FIELDS}
            return [each if each.group in with_rates else replace(each, group="") for each in labelled]
    return [replace(column, group="") for column in columns]


def _are_choices(columns: list[Column], *, wanted: bool) -> bool:
    """Rates at two temperatures are not. A price for each, or names such as "Option 1", show choices."""
    given = Counter((column.group, column.field) for column in columns if column.group and column.field)
    groups = {group for group, field in given if field in RATE_FIELDS}
    if len(groups) < 2 or any(count > 1 for (group, _), count in given.items() if group in groups):
        return False
    if (
        len({frozenset(field for each, field in given if each == group and field in RATE_FIELDS) for group in groups})
        > 1
    ):
        return False
    shared = {column.field for column in columns if column.numeric and column.group not in groups}
    if any(field in shared for group, field in given if group in groups):
        return False
    priced = {group for group, field in given if field not in (*RATE_FIELDS, "hours", "unit")}
    named = all(not OPTION_WORDS.isdisjoint(words_of(group)) for group in groups)
    if any(column.group in groups and column.line_total for column in columns):
        return False
    return wanted or named or groups <= priced


def _named_above(columns: list[Column]) -> list[Column]:
    """A row above has given the groups. Where a row below has, its names are what made the headings doubtful."""
    labelled = []
    for column in columns:
        suffix = f" ({column.group})"
        if column.group and column.heading.endswith(suffix):
            bare = read_heading(column.heading.removesuffix(suffix))
            column = replace(bare, heading=column.heading, group=column.group)
        labelled.append(column)
    return labelled


def _named_within(column: Column, pattern: str) -> Column:
    """The column of a choice, if its heading is a known one with that choice's name where the pattern matches."""
    for match in re.finditer(pattern, column.heading):
        rest = (column.heading[: match.start()] + column.heading[match.end() :]).strip(" _-:")
        if "option" in match.groupdict():
            bare = read_heading(rest or "part")
            is_name = squashed(match["option"]) in OPTION_WORDS
        else:
            bare = read_heading(rest)
            is_its_unit = column.certain and column.unit != bare.unit and len(match[0]) > 1
            is_name = not (bare.doubt or is_its_unit or read_heading(match[0]).certain)
        if bare.field and is_name:
            return replace(bare, heading=column.heading, group=match[0].strip())
    return replace(column, group="")


def _in_order(columns: list[Column]) -> list[Column]:
    """The second of each repeated heading belongs to the second choice."""
    repeats = Counter(column.heading.casefold() for column in columns if column.field)
    seen: Counter[str] = Counter()
    labelled = []
    for column in columns:
        heading = column.heading.casefold()
        seen[heading] += 1
        labelled.append(replace(column, group=f"Choice {seen[heading]}" if repeats[heading] > 1 else ""))
    return labelled
