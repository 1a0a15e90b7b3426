"""The `.rrap` project file, and the examples that come with the program."""

import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ..model.base import MAX_NESTING, InputError, quoted
from ..model.project import Project
from .migration import from_version_1
from .storage import MAX_FILE_BYTES, bundled, read_bytes, unicode_encoding, write_atomically

FORMAT, VERSION = "rrap-project", 2
EXAMPLE_PREFIX = "example:"
EXAMPLES = {
    "data_centre": "Data centre: power and cooling",
    "spacecraft": "Spacecraft platform",
    "pumping_station": "Pumping station",
    "series": "Series system (Ardakan and Hamadani, P1)",
    "series_parallel": "Series-parallel system (Ardakan and Hamadani, P2)",
    "bridge": "Bridge system (Ardakan and Hamadani, P3)",
    "overspeed": "Gas turbine overspeed protection",
    "parts_14": "Fourteen subsystems from parts lists",
}
_LINE_WIDTH = 120


def load(source: str | os.PathLike[str]) -> Project:
    """Read a project from a path, or from `example:NAME`. Raises InputError."""
    if isinstance(source, str) and source.startswith(EXAMPLE_PREFIX):
        name = source.removeprefix(EXAMPLE_PREFIX)
        if name not in EXAMPLES:
            raise InputError(f"{source}: there is no such example; the examples are {', '.join(EXAMPLES)}")
        source = bundled("resources", "examples", f"{name}.rrap")
    return from_bytes(read_bytes(Path(source)), str(source))


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project. If that fails, InputError is raised and an existing file is left whole."""
    data = to_text(project).encode()
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: not written: it would pass the limit of {MAX_FILE_BYTES // 2**20} MB")
    write_atomically(Path(path), data)


def from_bytes(data: bytes, origin: str) -> Project:
    try:
        return _validated(_parsed(data))
    except InputError as error:
        raise InputError(f"{origin}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(key)} appears twice in the object that starts {quoted(dict(pairs[:1]))}")
    return found


def _parsed(data: bytes) -> Any:
    try:
        text = data.decode(unicode_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: is not UTF-8 or UTF-16 text; save the file as UTF-8") from None
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a\x00 \t\n")
    if not text:
        raise InputError("is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: is not valid JSON: {_slip(error)}") from None
    except RecursionError:
        raise InputError(f"is nested deeper than the limit of {MAX_NESTING} levels") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with too many digits") from None


def _slip(error: json.JSONDecodeError) -> str:
    """The usual slips of editing by hand are named, as the parser says only what it expected."""
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if not after:
        return "the file ends too soon"
    if (before.endswith(",") and after[0] in "]}") or re.match(r",\s*[]}]", after):  # Python 3.13 points at the comma
        return "a comma stands before the closing bracket; remove it"
    if after.startswith(("//", "/*", "#")):
        return 'comments are not allowed; put remarks in "notes"'
    if after[0] in "'‘’“”„":
        return 'text needs straight double quotes (")'
    if after.startswith("```"):
        return "remove the lines of ``` around the project"
    return error.msg.removesuffix(" at")


def _validated(content: Any) -> Project:
    if not isinstance(content, dict) or content.pop("format", None) != FORMAT:
        raise InputError(f'format: is not a project file, which has "format": "{FORMAT}"')
    version = content.pop("version", None)
    is_number = isinstance(version, int | float) and not isinstance(version, bool)
    if not is_number or not (version == 1 or version >= 2):
        raise InputError(f"version: must be a number from 1 to {VERSION}, not {quoted(version)}")
    if version > VERSION:
        raise InputError(
            f"version: the file is from a newer release (format version {quoted(version)}; this one reads "
            f"version {VERSION}). Update RRAP Desktop to open it."
        )
    try:
        project = Project.from_dict(content)
    except RecursionError:
        raise InputError(f"is nested deeper than the limit of {MAX_NESTING} levels") from None
    return from_version_1(project) if version == 1 else project


def to_text(project: Project) -> str:
    """The file's text: defaults left out, and one subsystem to a line where it fits."""
    content = project.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    content["switch"] = project.switch.model_dump()
    for entry, subsystem in zip(content["subsystems"], project.subsystems, strict=True):
        if subsystem.twin_of is None:
            entry["strategy"] = subsystem.strategy
    ordered = {key: content[key] for key in Project.model_fields if key in content}
    return _laid_out({"format": FORMAT, "version": VERSION, **_plain(ordered)}, "", spread=True) + "\n"


def to_compact_text(project: Project) -> str:
    """A project file on one line. It is written many times as fast as `to_text`, for copies that nobody reads."""
    members = project.model_dump_json(by_alias=True, exclude_defaults=True).removeprefix("{")
    return f'{{"format":"{FORMAT}","version":{VERSION},{members}'


def _plain(value: Any) -> Any:
    """The same data with 7.0 as 7."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def _laid_out(value: Any, indent: str, spread: bool = False) -> str:
    line = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict | list) or not value:
        return line
    items = value.values() if isinstance(value, dict) else value
    flat = isinstance(value, dict) and not any(isinstance(each, dict | list) for each in items)
    if not spread and (flat or len(indent) + len(line) <= _LINE_WIDTH):
        return line
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _laid_out(each, inner) for each in value) + f"\n{indent}]"
    lines = (
        f"{inner}{json.dumps(key, ensure_ascii=False)}: "
        + _laid_out(each, inner, spread=not indent and key in ("catalogue", "subsystems", "design"))
        for key, each in value.items()
    )
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a project file, generated from the model."""
    schema = Project.model_json_schema()
    schema["properties"] = {
        "format": {"const": FORMAT},
        "version": {"const": VERSION},
        **schema["properties"],
    }
    schema["required"] = ["format", "version", *schema["required"]]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
