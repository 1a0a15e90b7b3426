"""The public function that imports a table."""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from ...model.base import InputError
from ...model.project import Project
from ..storage import read_bytes, title_of
from .choices import Answer, Choices, NeedsChoiceError
from .importing import Imported, import_reading
from .reading import read_table


def import_table(
    path: str | os.PathLike[str],
    into: Project | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    kind: str | None = None,
    header: int | None = None,
    rows: Mapping[str, str] | None = None,
    cells: Mapping[str, str] | None = None,
) -> Imported:
    """Read parts or cost curves from a text table or a workbook.

    Where the table leaves a doubt, the InputError spells out the keyword arguments that settle it.
    """
    choices = Choices(
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        columns=_as_text(columns),
        kind=kind,
        header=header,
        rows=_as_text(rows),
        cells=_as_text(cells),
    )
    try:
        return import_file(path, into, choices)
    except NeedsChoiceError as error:
        ways = "".join(f"\n  {_argument(answer)}  ({answer.label})" for answer in error.answers)
        error.args = (f"{error}\nSettle it with one of:{ways}",)
        raise


def import_file(path: str | os.PathLike[str], into: Project | None, choices: Choices) -> Imported:
    data = read_bytes(Path(path))
    try:
        return import_reading(read_table(data, choices, into.resources if into else ()), into, title_of(path))
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise


def _as_text(choice: Mapping[str, str] | None) -> dict[str, str]:
    """Programs may well give a row or a value as a number."""
    return {str(key): str(value) for key, value in (choice or {}).items()}


def _argument(answer: Answer) -> str:
    if answer.keyword == "header":
        return f"header={answer.value}"
    return (
        f"{answer.keyword}={json.dumps({answer.key: answer.value} if answer.key else answer.value, ensure_ascii=False)}"
    )
