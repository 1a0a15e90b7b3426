"""The `import` command and its flags."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path

from ..files.project_file import load, save, to_text
from ..files.tables.choices import KINDS, Answer, Choices, NeedsChoiceError
from ..model.base import InputError
from .commands import DONE
from .output import remark, say

_MARKS = {"point": ".", "comma": ","}
_FLAGS = {"columns": "--column", "rows": "--row", "cells": "--cell"}


def _pair(form: str, *, key_is_free_text: bool = False) -> Callable[[str], tuple[str, str]]:
    def read(text: str) -> tuple[str, str]:
        key, equals, value = text.rpartition("=") if key_is_free_text else text.partition("=")
        if not equals:
            raise argparse.ArgumentTypeError(f"write {form}")
        return key, value

    return read


def add_arguments(table: argparse.ArgumentParser) -> None:
    table.add_argument("table", metavar="TABLE", help="CSV, TSV, text in columns, xlsx, xls or ods")
    table.add_argument("--into", metavar="PROJECT", help="update this project's subsystems or catalogue, by id or name")
    table.add_argument("-o", "--output", type=Path, metavar="OUT.rrap", help="default: print the project")
    table.add_argument("--kind", choices=KINDS, help="what a table of parts is; default: what it shows")
    table.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    table.add_argument("--encoding", metavar="NAME", help="the text's encoding, such as cp1250")
    table.add_argument("--decimal", choices=_MARKS, help="the mark in numbers such as 1,250")
    table.add_argument("--header", type=int, metavar="ROW", help="the row of headings; 0 if there is none")
    for flag, form, purpose in (
        ("--column", "HEADING=FIELD[:UNIT|*FACTOR]", "what a column holds, or ignore; HEADING may be its number"),
        ("--row", "ROW=skip|use", "ROW may be a range such as 7-9, or hidden"),
        ("--cell", "CELL=VALUE", "such as C3=120 or C3=missing; all=missing is for every unreadable cell"),
    ):
        read = _pair(form, key_is_free_text=flag == "--column")
        table.add_argument(flag, type=read, action="append", default=[], metavar=form, help=purpose)


def flag_for(answer: Answer) -> str:
    """As it is typed. Double quotes work in every usual shell, unless the text holds what one of them expands."""
    value = f"{answer.key}={answer.value}" if answer.key else answer.value
    if answer.keyword == "decimal":
        value = next(name for name, mark in _MARKS.items() if mark == answer.value)
    if re.search(r'["$`\\!]', value):
        value = "'" + value.replace("'", "'\\''") + "'"
    elif not re.fullmatch(r"[\w=:./-]+", value):
        value = f'"{value}"'
    return f"{_FLAGS.get(answer.keyword, '--' + answer.keyword)} {value}"


def import_table(options: argparse.Namespace) -> int:
    from ..files.tables.api import import_file

    choices = Choices(
        sheet=options.sheet,
        encoding=options.encoding,
        decimal=_MARKS.get(options.decimal),
        columns=dict(options.column),
        kind=options.kind,
        header=options.header,
        rows=dict(options.row),
        cells=dict(options.cell),
    )
    try:
        imported = import_file(options.table, load(options.into) if options.into else None, choices)
    except NeedsChoiceError as error:
        flags = [flag_for(answer) for answer in error.answers]
        width = max(map(len, flags))
        ways = "".join(f"\n  {flag:{width}}  {each.label}" for flag, each in zip(flags, error.answers, strict=True))
        raise InputError(f"{error}\nSettle it with one of:{ways}") from None
    for note in imported.notes:
        remark(f"{options.table}: {note}")
    if options.output:
        save(imported.project, options.output)
    else:
        say(to_text(imported.project).encode())
    return DONE
