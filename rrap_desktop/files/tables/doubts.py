"""The questions about a table as a whole and about its columns, each with its answers."""

from ...model.base import quoted
from . import meanings
from .cells.sheets import cell_text
from .choices import Answer, NeedsChoiceError, kind_answer
from .chosen import IGNORE, column_answer, column_name, column_question
from .figures import has_figure
from .headers import PARTLY_UNDERSTOOD, Column
from .reading import Reading
from .vocabulary.fields import BUILT_IN_FIELDS, CURVE_FIELDS, FIELDS, RATE_FIELDS, SUBSYSTEM_FIELDS

_USUAL_UNITS = {
    "rate": ("FIT", "per million hours", "per year", "per hour"),
    "time": ("hours", "years", "days", "1000 hours", "million hours"),
    "probability": ("%", "fraction", "1 year", "% 1 year"),
    "fraction": ("%", "fraction"),
    "weight": ("kg", "g", "lb"),
    "power": ("W", "kW"),
}
_MEANINGS = {
    meanings.WHICH_BETA: {"shape": "A Weibull shape", "common_cause": "Common cause", "beta": "A cost curve's β"},
    meanings.COUNT_OR_NOT: {"quantity": "A quantity: all are needed", "id": "An id"},
    meanings.HOURS_EACH: {"population": "Each unit ran for that time", "quantity": "They are needed in the system"},
    meanings.FACTOR_OR_NOT: {"factor": "It multiplies the rate"},
    meanings.PERIOD_OR_NOT: {"hours": "It is the period"},
    meanings.PERCENT_OR_NOT: {"failure_rate:% per year": "A percentage", "failure_rate:per year": "A fraction"},
}
_MOST_OFFERED = 3


def usual_units(column: Column) -> tuple[str, ...]:
    return _USUAL_UNITS.get(column.resource or column.dimension or "", ())


def unit_meanings(column: Column) -> dict[str, str]:
    """The answers to a question about a column's unit."""
    usual = usual_units(column)[: 2 if column.dimension == "probability" else None]
    named = {f"{column.field}:{unit}": unit[0].upper() + unit[1:] for unit in usual}
    return named | {f"{column.field}*FACTOR": "Multiply by a factor"}


def check_understood(reading: Reading, *, updating: bool) -> None:
    """Raises NeedsChoiceError for the first thing that is not. A table that is `updating` needs no rates."""
    if reading.rivals:
        question = f"Several sheets hold a table: {', '.join(map(quoted, reading.rivals))}. Choose one."
        raise NeedsChoiceError(question, [Answer(name, "sheet", name) for name in reading.rivals])
    for index, column in enumerate(reading.columns):
        if column.field and column.doubt:
            doubt = column.doubt.format(field=quoted(FIELDS[column.field].label))
            question = f"{_heading_place(reading, index)}: {doubt}{_example(reading, index)}"
            raise column_question(reading.columns, index, question, _meanings(column))
    _check_repeats(reading)
    has_data = reading.having(*CURVE_FIELDS, *SUBSYSTEM_FIELDS) or any(each.numeric for each in reading.columns)
    if not reading.lists_parts and not reading.having("alpha") and not (updating and has_data):
        raise _no_rates(reading)


def _heading_place(reading: Reading, index: int) -> str:
    name = column_name(index, reading.columns[index])
    return f"{name} (cell {reading.sheet.address(reading.header, index)})" if reading.header else name


def _example(reading: Reading, index: int) -> str:
    cell = next((row.cell(index) for row in reading.body[:20] if has_figure(row.cell(index))), None)
    return "" if cell is None else f" Its first value is {cell_text(cell)[:40]}."


def _meanings(column: Column) -> dict[str, str]:
    assert column.field
    as_read = {column.field: FIELDS[column.field].label}
    if column.doubt in _MEANINGS:
        return _MEANINGS[column.doubt]
    if column.doubt == meanings.LIMIT_OR_NOT:
        return as_read | {BUILT_IN_FIELDS[column.resource]: f"Each part's {column.resource}"}
    if column.doubt == meanings.NO_SHAPE:
        return {column.field: "The failure rate is constant"}
    if column.doubt == meanings.SYMBOL and column.dimension == "amount":
        return as_read | {"resource": "Another resource"}
    if column.doubt in (meanings.SYMBOL, PARTLY_UNDERSTOOD):
        return as_read
    return unit_meanings(column)


def _check_repeats(reading: Reading) -> None:
    """Two columns of different rate fields may agree, which only their values can show."""
    first_with: dict[tuple[str | None, str, str], int] = {}
    for index, column in enumerate(reading.columns):
        first = first_with.setdefault((column.field, column.resource, column.group), index)
        if first != index and column.field not in (None, "unit", "factor", *RATE_FIELDS):
            question = f"{_heading_place(reading, index)}: It gives the same thing as {_heading_place(reading, first)}."
            raise NeedsChoiceError(question, one_of(reading, first, index), column=index)


def one_of(reading: Reading, first: int, second: int) -> list[Answer]:
    """The answers where two columns give the same thing."""
    columns = reading.columns
    answers = [
        column_answer(columns, each, f"Ignore {column_name(each, columns[each])}", IGNORE) for each in (second, first)
    ]
    if columns[first].field in RATE_FIELDS and columns[first].field == columns[second].field:
        answers += [] if reading.choices.kind else [kind_answer("alternatives")]
    return answers


def _no_rates(reading: Reading) -> NeedsChoiceError:
    columns = reading.columns
    candidates = [
        index
        for index, column in enumerate(columns)
        if not column.field and not column.chosen and any(has_figure(row.cell(index)) for row in reading.body[:20])
    ]
    answers = [
        column_answer(columns, index, f"{FIELDS[field].label} in {column_name(index, columns[index])}", field)
        for index in candidates[:_MOST_OFFERED]
        for field in ("failure_rate", "mtbf", "reliability")
    ]
    if not answers:
        answers = [Answer("Name a column and its field", "columns", "FIELD", "HEADING", blank="FIELD")]
    answers.append(Answer("The headings are in another row", "header", "ROW", blank="ROW"))
    if reading.guessed_encoding:
        label = f"It is not in {reading.guessed_encoding}, as was guessed"
        answers.append(Answer(label, "encoding", "ENCODING", blank="ENCODING"))
    unknown = ", ".join(_heading_place(reading, index) for index in candidates[:_MOST_OFFERED])
    question = "No column was recognised as a failure rate, MTBF or reliability, or as the α of a cost curve." + (
        f" What is in {unknown}?" if unknown else ""
    )
    return NeedsChoiceError(question, answers, column=candidates[0] if candidates else None)
