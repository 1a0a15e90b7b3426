"""Reliability-redundancy allocation with a proof of optimality.

The names in `__all__` are the whole public interface; every submodule is private.
"""

from typing import TYPE_CHECKING

from ._version import __version__

if TYPE_CHECKING:
    from ._api import (
        Analysis,
        analyse,
        compare_strategies,
        cut_sets,
        front,
        import_table,
        life_curve,
        limit_worth,
        repeat_runs,
        simulate,
        solve,
        trade_off,
    )
    from .files.project_file import load, save
    from .model.base import InputError
    from .model.project import Project
    from .reliability.evaluation import Evaluation, evaluate
    from .solvers.solution import Solution

__all__ = [
    "Analysis",
    "Evaluation",
    "InputError",
    "Project",
    "Solution",
    "__version__",
    "analyse",
    "compare_strategies",
    "cut_sets",
    "evaluate",
    "front",
    "import_table",
    "life_curve",
    "limit_worth",
    "load",
    "repeat_runs",
    "save",
    "simulate",
    "solve",
    "trade_off",
]


def __getattr__(name: str) -> object:
    """The interface loads on first use, so that a command imports only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import _api

    return getattr(_api, name)


def __dir__() -> list[str]:
    return __all__
