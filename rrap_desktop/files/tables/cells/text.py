"""Cells from text, with separators or in aligned columns."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise

from ....model.base import InputError
from ....solvers.steps import run_steps
from ..progress import ROWS_A_STEP, ReadingSteps, update
from .sheets import Row, Sheet, SheetCell, cell_of, check_row_count, check_span, is_filled

SEPARATORS = {"tabs": "\t", "semicolons": ";", "commas": ",", "bars": "|"}
_SAMPLE_LINES = 150
_SAMPLE_CHARACTERS = 200_000
_FILLED_LINE = re.compile(r"[^\s,;|].*")
_DECLARATION = re.compile(r'\ufeff?"?sep=(.)"?\n', re.IGNORECASE)


def with_plain_line_ends(text: str) -> str:
    text = text.rstrip("".join(SEPARATORS.values()) + " \r\n").replace("\r\n", "\n")
    text = re.sub(r"\r+\n?", "\n", text)
    check_span(text.count("\n") + max(map(text.count, SEPARATORS.values())))
    return text


def samples(text: str) -> Iterator[Sheet]:
    """The start of the text, split in every plausible way, for the caller to choose from."""
    lines = islice(_FILLED_LINE.finditer(text), _SAMPLE_LINES)
    start = "\n".join(text[text.rfind("\n", 0, line.start()) + 1 : line.end()] for line in lines)[:_SAMPLE_CHARACTERS]
    if declared := _DECLARATION.match(text):
        layouts = [next((name for name, each in SEPARATORS.items() if each == declared[1]), "separators")]
    else:
        layouts = [*(name for name, each in SEPARATORS.items() if each in start), "columns", "spaces"]
    for layout in layouts:
        try:
            yield run_steps(splitting_steps(start, layout))
        except InputError:
            continue


def splitting_steps(text: str, layout: str) -> ReadingSteps[Sheet]:
    rows: list[Row] = []
    lines, number = text.count("\n"), 0
    is_plain = text.isascii() and "'" not in text and "=" not in text
    trimmed: Callable[[str], SheetCell] = str.strip if is_plain else cell_of
    try:
        for number, values in enumerate(_split(text, layout), 1):
            if any(values) and is_filled(cells := list(map(trimmed, values))):
                rows.append(Row(number, cells))
            if number % ROWS_A_STEP == 0:
                check_row_count(len(rows))
                yield update("cells", number, lines)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"row {number + 1}: has a quotation mark that is never closed, or too long a cell") from None
    check_row_count(len(rows))
    if _DECLARATION.match(text):
        del rows[:1]
    return Sheet("", rows, layout)


def _split(text: str, layout: str) -> Iterable[list[str]]:
    if layout == "columns":
        return _in_columns(text.expandtabs().split("\n"))
    if layout == "spaces":
        words = (re.findall(r'"([^"]*)"|(\S+)', line) for line in io.StringIO(text))
        return ([in_quotes or bare for in_quotes, bare in row] for row in words)
    declared = _DECLARATION.match(text)
    separator = declared[1] if declared else SEPARATORS[layout]
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")


def _in_columns(lines: list[str]) -> Iterator[list[str]]:
    """Cut where all the lines of the table are blank. Titles and notes have few wide gaps, and do not count."""
    check_row_count(len(lines) - lines.count(""))
    shapes = {re.sub(r"\S", "x", line[:2000]) for line in lines if line}
    gaps = {shape: len(re.findall(r"x {2,}(?=x)", shape)) for shape in sorted(shapes)}
    most = max(gaps.values(), default=0)
    filled: set[int] = set()
    for shape in sorted(gaps, key=lambda each: -gaps[each]):
        if gaps[shape] and 2 * gaps[shape] >= most:
            wider = filled.union(*(range(*word.span()) for word in re.finditer(r"x+(?: x+)*", shape)))
            end = max(filled, default=0)
            joins_columns = sum(start <= end for start in _starts(wider)) < len(_starts(filled))
            if gaps[shape] == most or not joins_columns:
                filled = wider
    starts = [0, *_starts(filled)[1:], None]
    for line in lines:
        if any(cut and re.fullmatch(r"\S\S", line[cut - 1 : cut + 1]) for cut in starts):
            yield [line]  # a title or a note that runs across the columns
        else:
            yield [line[start:end] for start, end in pairwise(starts)] if line else []


def _starts(filled: set[int]) -> list[int]:
    return sorted(position for position in filled if position - 1 not in filled)
