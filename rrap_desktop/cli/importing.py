"""The `import` command and its flags."""

import argparse
from pathlib import Path

from ..files.project_file import load, save, to_text
from ..model.base import InputError
from .commands import DONE
from .output import remark, say

_FLAGS = {
    "sheet": "--sheet NAME",
    "decimal": "--decimal point|comma",
    "columns": "--column HEADING=FIELD[*FACTOR]",
}


def _column(text: str) -> tuple[str, str]:
    heading, equals, meaning = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write HEADING=FIELD or HEADING=FIELD*FACTOR")
    return heading, meaning


def add_arguments(table: argparse.ArgumentParser) -> None:
    table.add_argument("table", metavar="TABLE", help="CSV, TSV, text in columns, xlsx, xls or ods")
    table.add_argument("--into", metavar="PROJECT", help="update this project's subsystems, by id or name")
    table.add_argument("-o", "--output", type=Path, metavar="OUT.rrap", help="default: print the project")
    table.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    table.add_argument("--encoding", metavar="NAME", help="the text's encoding, such as cp1250")
    table.add_argument("--decimal", choices=("point", "comma"), help="the mark in numbers such as 1,250")
    table.add_argument(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="HEADING=FIELD[*FACTOR]",
        help="what a column holds, or ignore; HEADING may be its number",
    )


def import_table(options: argparse.Namespace) -> int:
    from ..files.tables import api
    from ..files.tables.records import NeedsChoiceError

    try:
        imported = api.import_table(
            options.table,
            load(options.into) if options.into else None,
            sheet=options.sheet,
            encoding=options.encoding,
            decimal={"point": ".", "comma": ","}.get(options.decimal),
            columns=dict(options.column),
        )
    except NeedsChoiceError as error:
        raise InputError(f"{error} Settle it with {_FLAGS[error.choice]}.") from None
    for note in imported.notes:
        remark(f"{options.table}: {note}")
    if options.output:
        save(imported.project, options.output)
    else:
        say(to_text(imported.project).encode())
    return DONE
