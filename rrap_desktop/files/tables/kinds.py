"""What a table of parts is: alternatives for each subsystem, a bill whose rows are all needed, or a catalogue."""

import re
from collections import Counter, defaultdict

from ...model.base import MAX_PARTS, quoted
from ...model.project import Project
from .cells.sheets import Row, cell_text
from .choices import Answer, NeedsChoiceError, kind_answer
from .figures import quantity_in_name
from .reading import Reading
from .titles import line_of
from .vocabulary.fields import ASSEMBLY_HEADINGS, MODEL_HEADINGS, OPTION_HEADINGS
from .vocabulary.spelling import plain, squashed, words_of
from .vocabulary.words import BILL_TITLES, CATALOGUE_TITLES, GRADES, KIND_OF_EQUIPMENT

CURVES = "curves"
_ROWS_LOOKED_AT = 2000


def kind_of(reading: Reading, rows: list[Row], project: Project) -> str:
    """One of KINDS, or CURVES. Raises NeedsChoiceError where the table does not show which."""
    if reading.choices.kind == "catalogue" or (reading.choices.kind and reading.lists_parts):
        return reading.choices.kind
    if not reading.lists_parts:
        return CURVES
    if any(column.group for column in reading.columns):
        return "alternatives"
    lists = _lists(reading, rows[:_ROWS_LOOKED_AT])
    several = {name: parts for name, parts in lists.items() if len(parts) > 1}
    are_options = any(squashed(reading.columns[index].heading) in OPTION_HEADINGS for index in reading.having("part"))
    titles = plain(" ".join([reading.sheet.name, *map(line_of, reading.above[:5])]))
    if reading.having("mode") and several:
        return "modes"
    if reading.own_bill and project.subsystems:
        doubt = "This bill of materials counts spares too, and as a bill it would make all of them needed."
        raise NeedsChoiceError(doubt, [kind_answer("catalogue"), kind_answer("bill")])
    if reading.having("quantity"):
        if several and are_options:
            raise _question(reading, several, "could be alternatives, or all be needed", "bill")
        return "bill"
    if not are_options and (reading.having("designators") or (several and BILL_TITLES.search(titles))):
        return "bill"
    if not are_options:
        _check_names_hold_no_quantity(reading, rows[:_ROWS_LOOKED_AT])
    if not several or are_options:
        return "alternatives"
    if not reading.having("id", "name"):
        return _kind_of_bare_list(reading, several, project, titles)
    in_assemblies = any(squashed(reading.columns[each].heading) in ASSEMBLY_HEADINGS for each in reading.having("name"))
    unlike = {name: parts for name, parts in several.items() if _are_unlike(parts)}
    if 2 * len(unlike) >= len(several) or (in_assemblies and not all(map(_are_alike, several.values()))):
        raise _question(reading, unlike or several, "could be alternatives, or all be needed", "bill")
    return "alternatives"


def _check_names_hold_no_quantity(reading: Reading, rows: list[Row]) -> None:
    for index in (reading.having("part") or reading.having("name"))[:1]:
        for row in rows:
            if quantity_in_name(name := cell_text(row.cell(index))):
                place = f"{reading.sheet.place(row.number)}: {quoted(name)}"
                question = f"{place} could give a quantity (cell {reading.sheet.address(row.number, index)})."
                answers = [
                    Answer("That many are needed, each with these figures", "kind", "bill"),
                    Answer("The figures are for them together", "kind", "alternatives"),
                ]
                raise NeedsChoiceError(question, answers, row=row.number, column=index)


def _kind_of_bare_list(reading: Reading, lists: dict[str, list[tuple[int, str]]], project: Project, titles: str) -> str:
    """Parts with no subsystems: only their names can tell."""
    parts = lists[""]
    if CATALOGUE_TITLES.search(titles):
        return "catalogue"
    if len(parts) <= MAX_PARTS:
        if not reading.having("part", "part_number") or len(project.subsystems) == 1:
            return "alternatives"
        if _are_unlike(parts):
            return "bill"
        if _are_alike(parts):
            return "alternatives"
        if any(squashed(reading.columns[each].heading) in MODEL_HEADINGS for each in reading.having("part")):
            return "alternatives"
    raise _question(
        reading, lists, "could be a catalogue, alternatives for one subsystem, or all be needed", "catalogue", "bill"
    )


def _lists(reading: Reading, rows: list[Row]) -> dict[str, list[tuple[int, str]]]:
    """For each subsystem, the row and the name of each of its parts."""
    named, parts = (
        reading.having("id") or reading.having("name"),
        reading.having("part") or reading.having("part_number"),
    )
    lists, subsystem = defaultdict(list), ""
    for row in rows:
        subsystem = (cell_text(row.cell(named[0])) if named else "") or subsystem
        if len(row.texts) > 1:
            lists[subsystem].append((row.number, cell_text(row.cell(parts[0])) if parts else ""))
    return lists


def _are_unlike(parts: list[tuple[int, str]]) -> bool:
    """Such as a pump and a valve."""
    kinds = [_kinds_of_equipment(name) for _, name in parts]
    known = [each for each in kinds if each]
    return len(known) > 1 and 3 * len(known) >= len(parts) and not set.intersection(*known)


def _kinds_of_equipment(name: str) -> set[int]:
    words = {form for word in words_of(name) for form in (word, word.removesuffix("s"))}
    return {KIND_OF_EQUIPMENT[word] for word in words if word in KIND_OF_EQUIPMENT}


def _are_alike(parts: list[tuple[int, str]]) -> bool:
    """Such as "PX-100" and "PX-200", or "Standard" and "Heavy duty"."""
    words = [set(re.findall(r"[^\W\d_]+|\d+", plain(name))) for _, name in parts]
    shared = Counter(word for each in words for word in each if not word.isdecimal())
    graded = sum(not GRADES.isdisjoint(each) and len(each) < 3 for each in words)
    return len(parts) in shared.values() or 2 * graded > len(parts)


def _question(reading: Reading, lists: dict[str, list[tuple[int, str]]], doubt: str, *kinds: str) -> NeedsChoiceError:
    subsystem, parts = next(iter(lists.items()))
    places = " and ".join(reading.sheet.place(row) + (f" ({quoted(name)})" if name else "") for row, name in parts[:2])
    question = f"{places}{f' of {quoted(subsystem)}' if subsystem else ''} {doubt}. What is the table?"
    return NeedsChoiceError(question, [kind_answer(each) for each in (*kinds, "alternatives")], row=parts[1][0])
