"""Reliability-redundancy allocation with a proof of optimality.

The names in `__all__` are the whole public interface; every submodule is private.
"""

from ._api import (
    Analysis,
    analyse,
    compare_strategies,
    cut_sets,
    import_table,
    life_curve,
    limit_worth,
    repeat_runs,
    simulate,
    solve,
    trade_off,
)
from ._version import __version__
from .files.project_file import load, save
from .model.base import InputError
from .model.project import Project
from .reliability.evaluation import Evaluation, evaluate
from .solvers.search import Solution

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
