"""Tables of failure modes, as in an FMEDA, which give several rows to one part."""

from collections import defaultdict

from .choices import NeedsChoiceError, kind_answer
from .notes import Notes
from .reading import Reading
from .records import Record


def with_modes_joined(reading: Reading, records: list[Record], notes: Notes) -> list[Record]:
    """One record for each part. Its rows have either a rate each, or the part's rate and each mode's share of it."""
    by_part: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    key: tuple[str, ...] = ()
    for record in records:
        labels = ("id", "name", "part", "designators")
        key = tuple(record.values[each] for each in labels if each in record.values) or key
        by_part[key].append(record)
    rates = {
        key: [each.values["failure_rate"] for each in rows if "failure_rate" in each.values]
        for key, rows in by_part.items()
    }
    several = [key for key in by_part if len(rates[key]) > 1]
    is_repeated = bool(several) and all(len(set(rates[key])) == 1 for key in several)
    if is_repeated and reading.having("share"):
        notes.add("Each part's rate is repeated for each of its failure modes, and was taken once.")
        return [rows[0] for rows in by_part.values()]
    if is_repeated and not reading.choices.kind:
        first, second, *_ = by_part[several[0]]
        question = (
            f"{first.place} and {second.place} have the same rate. Is it that of each mode, or of the whole part?"
        )
        answers = [kind_answer("modes"), kind_answer("repeated-modes")]
        raise NeedsChoiceError(question, answers, row=second.row.number)
    if reading.choices.kind == "repeated-modes":
        return [rows[0] for rows in by_part.values()]
    notes.add("The rates of each part's failure modes were added up.")
    for key, rows in by_part.items():
        rows[0].values["failure_rate"] = None if None in rates[key] or not rates[key] else sum(rates[key])
    return [rows[0] for rows in by_part.values()]
