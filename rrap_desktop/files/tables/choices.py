"""Questions about a table, and the choices that answer them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self

from ...model.base import InputError, quoted

KINDS = {
    "alternatives": "Alternatives for each subsystem",
    "bill": "A bill of materials: all are needed",
    "catalogue": "Parts for the catalogue",
    "modes": "Failure modes, whose rates add up",
    "repeated-modes": "Failure modes that repeat their part's rate",
}
MODE_KINDS = ("modes", "repeated-modes")
LEAVE_MISSING = "missing"
"""What a cell is set to when its value is to be entered later."""

Keyword = Literal["sheet", "encoding", "decimal", "kind", "header", "columns", "rows", "cells"]


class Answer(NamedTuple):
    """One way to settle a question: the choice `keyword` gets `value`, under `key` if it is a mapping.

    `blank` is the word in `value` that the user must replace, such as NUMBER.
    """

    label: str
    keyword: Keyword
    value: str
    key: str = ""
    blank: str = ""


class NeedsChoiceError(InputError):
    """The table cannot be read without an answer. `row` and `column` count from 1 and 0, as in `Sheet`."""

    def __init__(
        self, question: str, answers: Sequence[Answer], *, row: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(question)
        self.answers, self.row, self.column = tuple(answers), row, column

    @property
    def choice(self) -> str:
        return self.answers[0].keyword


@dataclass(frozen=True)
class Choices:
    """What the user has settled. docs/importing.md has the forms of the keys and values."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    kind: str | None = None
    header: int | None = None
    rows: Mapping[str, str] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError('the decimal mark must be "." or ","')
        if self.kind not in (None, *KINDS):
            raise InputError(f"a table cannot be of the kind {quoted(self.kind)}; use {', '.join(KINDS)}")
        if self.header is not None and (not isinstance(self.header, int) or self.header < 0):
            raise InputError("the header must be the number of the row of headings, or 0 if there is none")

    def answered(self, answer: Answer) -> Self:
        value: Any = answer.value
        if answer.keyword == "header":
            value = int(value)
        elif answer.key:
            earlier = {key: each for key, each in getattr(self, answer.keyword).items() if key != answer.key}
            value = earlier | {answer.key: value}
        return replace(self, **{answer.keyword: value})


def kind_answer(kind: str) -> Answer:
    return Answer(KINDS[kind], "kind", kind)


def skip_answer(row: int) -> Answer:
    return Answer("Skip the row", "rows", "skip", str(row))


def use_answer(row: int) -> Answer:
    return Answer("Read it as a part", "rows", "use", str(row))
