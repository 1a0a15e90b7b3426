"""Totals that only their values give away, such as a last row "Skid" that sums the rows above it."""

import math

from ...model.base import quoted
from .choices import NeedsChoiceError, skip_answer, use_answer
from .notes import Notes
from .reading import Reading
from .records import Record
from .rows import RowChoices
from .vocabulary.spelling import words_of
from .vocabulary.words import KIND_OF_EQUIPMENT, TOTALS, WHOLES

_TOLERANCE = 0.005
_LONGEST_SECTION = 200
_FEWEST_BY_VALUES_ALONE = 3
"""Two rows add up to a third too often by chance."""


def without_totals(reading: Reading, records: list[Record], notes: Notes) -> list[Record]:
    if any(column.group for column in reading.columns):
        return records
    wanted = RowChoices(reading.choices.rows)
    parts = [record for record in records if record.values.get("failure_rate")]
    has_names = bool(reading.having("id", "name", "part", "part_number"))
    kept: list[Record] = []
    for position, record in enumerate(parts):
        rest = kept if position == len(parts) - 1 else parts[1:] if position == 0 else []
        is_unnamed = has_names and not _label(record)
        if not wanted.of(record.row.number) and _is_total(record, kept, rest, is_unnamed=is_unnamed):
            notes.skip(record.row, "a total")
        else:
            kept.append(record)
    return [record for record in records if record.row.number not in notes.skipped]


def _label(record: Record) -> str:
    values = record.values
    return values.get("part") or values.get("name") or values.get("part_number") or values.get("id") or ""


def _is_total(record: Record, above: list[Record], rest: list[Record], *, is_unnamed: bool) -> bool:
    """`rest` has all the other parts if this is the first or the last."""
    words = words_of(_label(record))
    says_total, says_whole = not (TOTALS - {"mean", "average"}).isdisjoint(words), not WHOLES.isdisjoint(words)
    if not (says_total or says_whole or is_unnamed or rest):
        return False
    is_thing = any(word in KIND_OF_EQUIPMENT for word in words)
    agreeing = _agreeing_figures(record, rest) if len(rest) > 1 else 0
    if says_total or is_unnamed or (says_whole and len(words) == 1):
        section = _section_summed_by(record, above)
        if len(section) > 1 or (section and says_total):
            agreeing = max(agreeing, _agreeing_figures(record, section))
        if agreeing > 1 or (agreeing and (not is_unnamed or len(rest) >= _FEWEST_BY_VALUES_ALONE)):
            return True
        is_doubtful = bool(agreeing) or (says_total and not is_thing) or (says_whole and len(rest) > 1)
    else:
        enough = len(rest) >= _FEWEST_BY_VALUES_ALONE or says_whole
        if agreeing > 1 and enough and not is_thing:
            return True
        is_doubtful = agreeing > 0 and enough and (agreeing > 1 or not is_thing)
    if is_doubtful:
        number, name = record.row.number, quoted(_label(record)) if words else "it has no name, and"
        cause = ": its figures are the sums of other rows" if agreeing else ""
        question = f"{record.place}: {name} could be a total rather than a part{cause}."
        raise NeedsChoiceError(question, [skip_answer(number), use_answer(number)], row=number)
    return False


def _section_summed_by(record: Record, above: list[Record]) -> list[Record]:
    """The rows right above whose rates add up to this one's."""
    plain = counted = 0.0
    rate = record.values["failure_rate"]
    for length, each in enumerate(reversed(above[-_LONGEST_SECTION:]), 1):
        plain += each.values["failure_rate"]
        counted += each.values["failure_rate"] * _quantity(each)
        if _close(rate, plain) or _close(rate, counted):
            return above[-length:]
        if plain > rate:
            break
    return []


def _agreeing_figures(record: Record, others: list[Record]) -> int:
    """How many of the record's figures are the sums of the others'; 0 if any is not."""
    columns = [(record.values["failure_rate"], [each.values["failure_rate"] for each in others])]
    for resource, amount in record.amounts.items():
        if amount:
            columns.append((amount, [each.amounts.get(resource) or 0 for each in others]))
    for total, figures in columns:
        counted = sum(figure * _quantity(each) for figure, each in zip(figures, others, strict=True))
        if not _close(total, sum(figures)) and not _close(total, counted):
            return 0
    return len(columns)


def _quantity(record: Record) -> float:
    quantity = record.values.get("quantity")
    return 1 if quantity is None else quantity


def _close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_TOLERANCE)
