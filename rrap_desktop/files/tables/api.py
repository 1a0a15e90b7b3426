"""The public function that imports a table."""

import os
from collections.abc import Mapping
from pathlib import Path

from ...model.base import InputError
from ...model.project import Project
from ..storage import read_bytes, title_of
from .importing import Imported, import_reading
from .reading import Choices, read_table


def import_table(
    path: str | os.PathLike[str],
    into: Project | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Imported:
    """Read cost curves or parts lists from a text table or a workbook. The keywords settle what is ambiguous."""
    data = read_bytes(Path(path))
    try:
        if decimal not in (None, ".", ","):
            raise InputError('the decimal mark must be "." or ","')
        return import_reading(read_table(data, Choices(sheet, encoding, decimal, columns or {})), into, title_of(path))
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise
