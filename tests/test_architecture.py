"""Imports run one way, only `gui` imports Qt, and the public interface only grows."""

import ast
import inspect
from importlib.util import resolve_name
from pathlib import Path

import pytest

import rrap_desktop as rrap

PACKAGE = Path(rrap.__file__).parent
LAYERS = ["_version", "lives", "model", "reliability", "solvers", "analysis", "files", "_api", "gui", "cli"]
QT = {"PySide6", "shiboken6", "pyqtgraph"}
RELEASED = {
    "load": "source",
    "save": "project path",
    "evaluate": "project design",
    "solve": "project solver seed runs strategy switch gap time_limit",
    "analyse": "project",
    "life_curve": "project times",
    "cut_sets": "project most",
    "simulate": "project missions seed",
    "compare_strategies": "project",
    "repeat_runs": "project runs seed",
    "trade_off": "project against values",
    "limit_worth": "project",
    "import_table": "path into sheet encoding decimal columns",
}


def imports(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ([*module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    files = [*(PACKAGE / layer).rglob("*.py"), *PACKAGE.glob(f"{layer}.py")]
    assert files
    for path in files:
        for top, *rest in imports(path):
            assert top not in QT or layer == "gui", path
            assert top != "rrap_desktop" or LAYERS.index(rest[0]) <= LAYERS.index(layer), path


@pytest.mark.parametrize("name", RELEASED)
def test_released_functions_keep_their_arguments(name):
    expected = RELEASED[name].split()
    assert name in rrap.__all__
    assert list(inspect.signature(getattr(rrap, name)).parameters)[: len(expected)] == expected
