"""Headings with more than one meaning, such as W, R, β or "Failures", settled by the rest of the table."""

import re
from dataclasses import replace

from ...lives import LIVES
from .cells.sheets import cell_text
from .columns import Columns
from .figures import DASHES, figure_in, has_figure
from .headers import PARTLY_UNDERSTOOD, UNKNOWN_UNIT, Column
from .vocabulary.fields import (
    BLOCK_HEADINGS,
    LIMIT_FIELDS,
    NAME_FIELDS,
    RATE_FIELDS,
    ROW_NUMBERS_OR_COUNTS,
    TYPE_HEADINGS,
)
from .vocabulary.spelling import squashed, words_of
from .vocabulary.units import TIMES, time_unit
from .vocabulary.words import BASE_RATES, LIFE_MODELS

SYMBOL = "Its heading could stand for {field}, or for something else."
WHICH_BETA = "It could be a Weibull shape, or the fraction of failures with a common cause."
LIMIT_OR_NOT = "It could be a limit on the whole system, or a figure of each part."
COUNT_OR_NOT = "It could be a quantity."
HOURS_EACH = "The time in service could be that of each of these units, or of all together."
PERIOD_OR_NOT = "It could be the period that the probabilities are over."
PERCENT_OR_NOT = "An annualised failure rate could be a percentage or a fraction."
FACTOR_OR_NOT = "The rates could still have to be multiplied by it, or include it already."
NO_SHAPE = "It gives a mean life only with the shape of the life, and no column has that."

_LIMIT_LETTERS = {
    "V": ("volume_limit", ("v", "wv2")),
    "C": ("cost_limit", ("cost", "alpha")),
    "W": ("weight_limit", ("w",)),
}
_OF_PARTS_ONLY = (
    "part",
    "cost",
    "maker",
    "part_number",
    "source",
    "designators",
    "mode",
    "hours",
    "population",
    "level",
    "share",
)


def settle_limit_letters(columns: Columns) -> None:
    """The paper writes V, C and W for the limits, once, and v, c and w for what a unit uses."""
    for index, column in enumerate(columns.all):
        letter = re.sub(r"\s*[(\[].*", "", column.heading)
        if letter.upper() not in _LIMIT_LETTERS or column.field is None:
            continue
        cells = [cell for row in columns.body if (cell := row.cell(index)) not in DASHES]
        if len(set(cells)) != 1:
            continue
        limit, rivals = _LIMIT_LETTERS[letter.upper()]
        given_once, has_rival = len(cells) < len(columns.sample), bool(set(columns.having(*rivals)) - {index})
        if [letter.isupper(), given_once, has_rival].count(True) < 2:
            continue
        in_symbols = all(columns[each].symbol for each in columns.having(*RATE_FIELDS))
        is_clear = not columns.list_parts or (has_rival and (given_once or in_symbols))
        columns.assign(index, limit, "" if is_clear else LIMIT_OR_NOT)


def settle_modes(columns: Columns) -> None:
    """Beside failure modes, "Distribution" and α are each mode's share of its part's rate."""
    if not columns.having("mode"):
        columns.drop("share")
    elif columns.having(*RATE_FIELDS):
        for index in columns.having("life", "alpha"):
            if columns.has_figures(index):
                columns.assign(index, "share")


def settle_curves_or_parts(columns: Columns) -> None:
    # Beside a shape, an unknown life is kept and so asked about: without it, the shape would pass for a Weibull's.
    has_shapes = columns.having("shape") or (
        columns.list_parts and columns.having("beta") and not columns.having("alpha")
    )
    for index in columns.unchosen("life"):
        words = {word for cell in columns.cells(index) for word in words_of(cell_text(cell))}
        if not has_shapes and not words & {*LIVES, *LIFE_MODELS}:
            columns.assign(index, None)
    if columns.having("alpha") or (columns.having("beta") and columns.having("wv2")):
        columns.drop(*RATE_FIELDS, *_OF_PARTS_ONLY)
        for index in columns.having("shape", "common_cause"):
            if not columns.having("beta") and "beta" in words_of(columns[index].heading):
                columns.assign(index, "beta")
        for index in columns.having("quantity"):
            columns.assign(index, "required" if columns[index].certain and not columns.having("required") else None)
    elif not columns.list_parts and columns.having("beta", "wv2"):
        columns.drop(*_OF_PARTS_ONLY, "quantity")
    elif columns.list_parts and any(columns[index].chosen for index in columns.having("beta")):
        columns.drop(*RATE_FIELDS, *_OF_PARTS_ONLY)
    elif columns.list_parts:
        for index in columns.having("beta"):
            columns.assign(index, "shape", "" if columns.having("eta", "b10", "life") else WHICH_BETA)


def settle_lives(columns: Columns) -> None:
    if columns.having("shape", "life"):
        for index in columns.having("eta"):
            columns.all[index] = replace(columns[index], symbol=False)
        return
    for index in columns.having("eta", "b10"):
        if columns[index].symbol or len(columns.having(*RATE_FIELDS)) > 1:
            columns.assign(index, None)
        else:
            columns.question(index, NO_SHAPE)


def settle_failure_counts(columns: Columns) -> None:
    """Failures are a count beside a time in service. Without one, they are a rate."""
    if not columns.having("hours"):
        for index in columns.having("failures"):
            if columns[index].symbol:
                columns.assign(index, None)
    if columns.having(*RATE_FIELDS) == columns.having("failures") != [] and not columns.having("hours"):
        _find_time_in_service(columns)
    if not (columns.having("failures") and columns.having("hours")):
        for index in columns.having("failures"):
            columns.assign(index, "failure_rate" if len(columns.having(*RATE_FIELDS)) == 1 else None)
        probabilities = [columns[index] for index in columns.having("reliability", "unreliability")]
        for index in columns.having("hours"):
            if any(each.unit is None or each.unit.period is None for each in probabilities):
                columns.question(index, PERIOD_OR_NOT)
            else:
                columns.assign(index, None)
        columns.drop("population")
        return
    for index in columns.having("hours"):
        column, words = columns[index], words_of(columns[index].heading)
        named = next((time_unit(word) for word in words if word in TIMES and len(word) > 3), None)
        columns.all[index] = replace(column, unit=column.unit or named)
        is_pooled = (column.line_total or words[:1] in (["unit"], ["device"], ["component"])) and "per" not in words
        for other in columns.having("population", "quantity"):
            if is_pooled and columns[other].field == "population":
                columns.assign(other, None)
            else:
                columns.question(other, HOURS_EACH)


def _find_time_in_service(columns: Columns) -> None:
    for index in columns.unchosen(None):
        names_a_time = any(word in TIMES and len(word) > 2 for word in words_of(columns[index].heading))
        if names_a_time and columns.has_figures(index):
            columns.assign(index, "hours", PARTLY_UNDERSTOOD)
            return


def question_factors(columns: Columns) -> None:
    """Such as a handbook's πQ. Only a base or generic rate can still lack them."""
    rates = [columns[index] for index in columns.having("failure_rate")]
    are_base_rates = bool(rates) and all(not BASE_RATES.isdisjoint(words_of(each.heading)) for each in rates)
    for index in columns.having("factor"):
        if are_base_rates:
            columns.question(index, FACTOR_OR_NOT)
        else:
            columns.assign(index, None)


def question_repair_rates(columns: Columns) -> None:
    """A title's unit is that of the failure rates."""
    if columns.having("repair_time"):
        columns.drop("repair_rate")
    for index in columns.having("repair_rate"):
        if columns[index].unit is None and columns[index].unit_column is None:
            columns.question(index, UNKNOWN_UNIT)


def question_symbols(columns: Columns) -> None:
    """A symbol is trusted in a table that is written in symbols, or holds nothing that it could belong to."""
    if not columns.list_parts:
        return
    strangers = sum(bool(columns[index].heading) and columns.has_figures(index) for index in columns.unchosen(None))
    for index, column in enumerate(columns.all):
        if not column.symbol or column.doubt or column.unit:
            continue
        if column.field == "quantity":
            _settle_count(columns, index)
        elif not _is_trusted(columns, index, strangers):
            columns.question(index, SYMBOL)


def _settle_count(columns: Columns, index: int) -> None:
    if not _are_counts(columns, index):
        columns.assign(index, None)
    elif squashed(columns[index].heading) != "units":
        columns.question(index, COUNT_OR_NOT)


def _is_trusted(columns: Columns, index: int, strangers: int) -> bool:
    """`strangers` counts the columns of numbers under headings that are not known."""
    column = columns[index]
    letters = sum(each.symbol and _is_letter(each) for each in columns.all)
    if column.field in ("failure_rate", "failures", *LIMIT_FIELDS):
        return True  # their values are checked later
    if column.field == "unreliability":
        return False
    if column.field == "reliability":
        return _are_near_one(columns, index) and (not strangers or letters > 2)
    rate_is_letter = any(_is_letter(columns[each]) for each in columns.having("failure_rate", "reliability"))
    could_be_a_unit = column.heading.partition("(")[0].strip() in ("V", "C", "W", "K")
    return (rate_is_letter and letters > 1 + strangers) or not (could_be_a_unit or strangers)


def _is_letter(column: Column) -> bool:
    """With at most two indices, as in "rij"."""
    return len(column.heading.partition("(")[0].replace("_", "").strip()) <= 3


def question_annualised(columns: Columns) -> None:
    for index in columns.having("failure_rate"):
        column = columns[index]
        is_annualised = not {"afr", "annualised", "annualized"}.isdisjoint(words_of(column.heading))
        is_bare = any((figure := figure_in(cell)) and not figure.unit for cell in columns.cells(index))
        if is_annualised and is_bare and "%" not in column.heading:
            columns.question(index, PERCENT_OR_NOT)


def _are_counts(columns: Columns, index: int) -> bool:
    return all(
        cell_text(cell).isdecimal() for cell in columns.cells(index) if has_figure(cell)
    ) and columns.has_figures(index)


def _are_near_one(columns: Columns, index: int) -> bool:
    texts = [cell_text(cell) for cell in columns.cells(index) if has_figure(cell)]
    return all(
        re.fullmatch(r"0?[.,][5-9]\d*|1(?:[.,]0*)?|[5-9]\d(?:[.,]\d+)? ?%|[5-9][.,]\d+[eE]-0?1", each) for each in texts
    )


def settle_names(columns: Columns) -> None:
    """Which of several columns of names is the subsystem's, and which the part's."""
    _settle_numbering(columns)
    for index in columns.having("part"):
        if squashed(columns[index].heading) in TYPE_HEADINGS and len(columns.having("part")) > 1:
            columns.assign(index, None)
    if not columns.having("name"):
        _find_names(columns)
    if columns.list_parts and not columns.having("part") and len(columns.having("name", "id")) > 1:
        _find_parts_among_names(columns)
    numbered = [index for index in columns.having("name") if _are_numbers(columns, index)]
    if numbered and not columns.having("id"):
        columns.assign(numbered[0], "id")
    if not columns.having("name", "part") and columns.having("description") and columns.having("part_number", "id"):
        columns.assign(columns.having("description")[0], "part")
    columns.drop("description")
    if any(columns[index].chosen for index in columns.having("name")):
        columns.drop("name")


def _find_parts_among_names(columns: Columns) -> None:
    """Beside "Subsystem", "Component" names the parts. Beside a number for each row, it names the subsystems."""
    names = columns.having("name")
    numbered = [index for index in names if _are_numbers(columns, index)]
    things = [index for index in columns.unchosen("name") if squashed(columns[index].heading) not in BLOCK_HEADINGS]
    has_second_name = not numbered or len(names) - len(numbered) > 1
    if things and (has_second_name or _repeats_or_gaps(columns, [*numbered, *columns.having("id")])):
        columns.assign(things[-1], "part")


def _are_numbers(columns: Columns, index: int) -> bool:
    return all(cell_text(cell).isdecimal() for cell in columns.cells(index))


def _repeats_or_gaps(columns: Columns, indices: list[int]) -> bool:
    return any(len(set(columns.cells(index))) < len(columns.sample) for index in indices)


def _settle_numbering(columns: Columns) -> None:
    """To the right of the names, "Number" or "Nombre" may count the units rather than the rows."""
    if not columns.list_parts or columns.having("quantity"):
        return
    for index in columns.having("id", "name"):
        named_before = any(each < index and not _are_numbers(columns, each) for each in columns.having(*NAME_FIELDS))
        if named_before and _are_numbers(columns, index) and squashed(columns[index].heading) in ROW_NUMBERS_OR_COUNTS:
            numbers = [cell_text(cell) for cell in columns.cells(index)]
            if numbers != [str(each + 1) for each in range(len(numbers))]:
                is_french = squashed(columns[index].heading) == "nombre"
                columns.assign(index, "quantity", "" if is_french else COUNT_OR_NOT)


def _find_names(columns: Columns) -> None:
    """A first column of words names the rows, whatever its heading. So does any, if nothing else names them."""
    for index in columns.unchosen(None, "description", "designators"):
        if columns[index].field == "designators" and columns.having(*NAME_FIELDS):
            continue
        is_first = index == 0 or (index == 1 and (not columns[1].heading or _starts_with_row_ids(columns)))
        is_only = not columns.having("id", "name", "part", "part_number")
        if (is_first or is_only) and columns.cells(index) and not all(map(has_figure, columns.cells(index))):
            columns.assign(index, "name")
            return


def _starts_with_row_ids(columns: Columns) -> bool:
    has_ids = columns[0].field == "id" and not _repeats_or_gaps(columns, [0])
    return has_ids and columns.list_parts and not columns.having("part")
