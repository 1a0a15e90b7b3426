"""The public interface. docs/programming.md describes it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .analysis.comparison import StrategyResult, comparison_steps
from .analysis.cut_sets import CutSet, cut_set_steps
from .analysis.front import Front, front_steps
from .analysis.importance import Importance, importance_steps
from .analysis.life import NO_LIFE_UNDER_REPAIR, LifeCurve, life_curve_steps
from .analysis.repeats import Repeats, repeat_steps
from .analysis.simulation import Simulation, simulation_steps
from .analysis.study import finish
from .analysis.trade_off import LimitWorth, TradeOffPoint, limit_worth_steps, trade_off_steps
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
    """A design's evaluation, its mean time to failure in hours, and the importance of each subsystem and shock.

    Under availability there is no `mttf`.
    """

    evaluation: Evaluation
    mttf: float | None
    importance: dict[str, Importance]

    def to_dict(self) -> dict[str, Any]:
        """What `rrap analyse --json` prints."""
        measures = {key: {name: finite(x) for name, x in asdict(each).items()} for key, each in self.importance.items()}
        content = self.evaluation.to_dict()
        if self.mttf is None:
            content["notices"].append(NO_LIFE_UNDER_REPAIR)
        return {**content, "mttf": finite(self.mttf), "importance": measures}


def analyse(project: Project) -> Analysis:
    """Analyse the project's design."""
    evaluation = evaluate(project)
    mttf = life_curve(project, ()).mttf if project.measure == "reliability" else None
    return Analysis(evaluation, mttf, finish(importance_steps(project)))


def life_curve(project: Project, times: Sequence[float] | None = None) -> LifeCurve:
    """The design's reliability at the given hours; by default until few systems are left."""
    hours = None if times is None else np.array(times, float)
    if hours is not None and not ((hours >= 0) & (hours < 1e200)).all():
        raise InputError("times: each must be a number of hours, 0 or more")
    return finish(life_curve_steps(project, hours))


def cut_sets(project: Project, most: int = 20) -> tuple[CutSet, ...]:
    """The smallest minimal cut sets; among those of one size, the likeliest first."""
    return finish(cut_set_steps(project, most))


def simulate(project: Project, missions: int = 1_000_000, seed: int = 0) -> Simulation:
    """Check the project's design by Monte Carlo simulation."""
    return finish(simulation_steps(project, missions, seed))


def compare_strategies(project: Project) -> tuple[StrategyResult, ...]:
    """The optimum under active, standby, choice and mixed."""
    return finish(comparison_steps(project))


def repeat_runs(project: Project, runs: int = 5, seed: int = 1) -> Repeats:
    """Runs of the paper's genetic algorithm with seeds from `seed` up, and the optimum."""
    return finish(repeat_steps(project, runs, seed))


def trade_off(project: Project, against: str, values: Sequence[float]) -> tuple[TradeOffPoint, ...]:
    """The design of least Q at each value of a limit, named by its resource's id, or of the "switch"."""
    return finish(trade_off_steps(project, against, values))


def front(project: Project, against: str = "cost", *, time_limit: float | None = None) -> Front:
    """The designs within the limits that no other beats in both Q and the resource of that id."""
    return finish(front_steps(configured(project, strategy=None, switch=None, time_limit=time_limit), against))


def limit_worth(project: Project) -> tuple[LimitWorth, ...]:
    """Which limits bind, and what 10% more of each would buy."""
    return finish(limit_worth_steps(project))
