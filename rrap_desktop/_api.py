"""The public interface. docs/programming.md describes it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .analysis.comparison import StrategyResult, comparing
from .analysis.cut_sets import CutSet, cutting
from .analysis.importance import Importance, importance
from .analysis.life import LifeCurve, life_curve_steps
from .analysis.repeats import Repeats, repeating
from .analysis.simulation import Simulation, simulating
from .analysis.study import finish
from .analysis.tradeoff import LimitWorth, TradeOffPoint, sweeping_limit, sweeping_switch, valuing_limits
from .files.project_file import load as load
from .files.project_file import save as save
from .files.tables.api import import_table as import_table
from .model.base import InputError
from .model.project import Project, configured
from .model.settings import Method
from .model.subsystem import Strategy, SwitchModel
from .reliability.evaluation import Evaluation, evaluate, finite
from .solvers.search import run_to_end
from .solvers.solution import Solution


def solve(
    project: Project,
    *,
    solver: Method | None = None,
    seed: int | None = None,
    runs: int | None = None,
    strategy: Strategy | None = None,
    switch: SwitchModel | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
) -> Solution:
    """Optimise a project. What is not given comes from the project's own settings."""
    return run_to_end(
        configured(project, strategy, switch, method=solver, seed=seed, runs=runs, gap=gap, time_limit=time_limit)
    )


@dataclass(frozen=True)
class Analysis:
    """A design's evaluation, its mean time to failure in hours, and each subsystem's importance."""

    evaluation: Evaluation
    mttf: float
    importance: dict[str, Importance]

    def to_dict(self) -> dict[str, Any]:
        """What `rrap analyse --json` prints."""
        measures = {key: {name: finite(x) for name, x in asdict(each).items()} for key, each in self.importance.items()}
        return {**self.evaluation.to_dict(), "mttf": finite(self.mttf), "importance": measures}


def analyse(project: Project) -> Analysis:
    """Analyse the project's design."""
    return Analysis(evaluate(project), life_curve(project, ()).mttf, importance(project))


def life_curve(project: Project, times: Sequence[float] | None = None) -> LifeCurve:
    """The design's reliability at the given hours; by default until few systems are left."""
    hours = None if times is None else np.array(times, float)
    if hours is not None and not ((hours >= 0) & (hours < 1e200)).all():
        raise InputError("times: each must be a number of hours, 0 or more")
    return finish(life_curve_steps(project, hours))


def cut_sets(project: Project, most: int = 20) -> tuple[CutSet, ...]:
    """The smallest minimal cut sets; among those of one size, the likeliest first."""
    return finish(cutting(project, most))


def simulate(project: Project, missions: int = 1_000_000, seed: int = 0) -> Simulation:
    """Check the project's design by Monte Carlo simulation."""
    return finish(simulating(project, missions, seed))


def compare_strategies(project: Project) -> tuple[StrategyResult, ...]:
    """The optimum under active, standby, choice and mixed."""
    return finish(comparing(project))


def repeat_runs(project: Project, runs: int = 5, seed: int = 1) -> Repeats:
    """Runs of the paper's genetic algorithm with seeds from `seed` up, and the optimum."""
    return finish(repeating(project, runs, seed))


def trade_off(project: Project, against: str, values: Sequence[float]) -> tuple[TradeOffPoint, ...]:
    """The best reliability at each value of the "volume", "cost" or "weight" limit, or of the "switch"."""
    return finish(sweeping_switch(project, values) if against == "switch" else sweeping_limit(project, against, values))


def limit_worth(project: Project) -> tuple[LimitWorth, ...]:
    """Which limits bind, and what 10% more of each would buy."""
    return finish(valuing_limits(project))
