"""How the optimum moves with a limit, or with the reliability of the switch."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.base import InputError, quoted
from ..model.project import RESOURCES, Objective, Project, overridden
from ..model.subsystem import STRATEGIES, Strategy
from ..solvers.solution import Solution
from .comparison import improvement
from .study import Study, Update, optimum

EXTRA = 0.1


@dataclass(frozen=True)
class TradeOffPoint:
    """The most reliable design with a limit, or the switch's reliability, set to `setting`."""

    setting: float
    solution: Solution
    strategy: Strategy | None = None


@dataclass(frozen=True)
class LimitWorth:
    """A limit binds if a better design exists without it; None if a search ended too soon to tell.

    `improvement` is the share of the unreliability (or cost) that 10% more of the limit removes.
    """

    resource: str
    binds: bool | None
    improvement: float | None
    solution: Solution


def _for_reliability(project: Project) -> Project:
    return project.replace(objective=Objective())


def sweeping_limit(project: Project, resource: str, values: Sequence[float]) -> Study[tuple[TradeOffPoint, ...]]:
    """Each point starts from the design before it, so the curve cannot fall."""
    if resource not in RESOURCES:
        raise InputError(f"resource: must be one of {', '.join(RESOURCES)}, not {quoted(resource)}")
    points: tuple[TradeOffPoint, ...] = ()
    start = None
    for value in sorted(map(float, values)):
        variant = _for_reliability(project).replace(limits=project.limits.replace(**{resource: value}))
        meanwhile = Update(len(points) / len(values), f"Point {len(points) + 1} of {len(values)}", points)
        solution = yield from optimum(variant, meanwhile, start)
        start = solution.design
        points += (TradeOffPoint(value, solution),)
    yield Update(1, "", points)


def sweeping_switch(project: Project, values: Sequence[float]) -> Study[tuple[TradeOffPoint, ...]]:
    """Every subsystem gets the same switch reliability, and keeps its switch model."""
    subsystems = [
        each.replace(switch=each.switch and each.switch.replace(reliability=None)) for each in project.subsystems
    ]
    project = _for_reliability(project).replace(subsystems=subsystems)
    points: tuple[TradeOffPoint, ...] = ()
    total = len(values) * len(STRATEGIES)
    for strategy in STRATEGIES:
        start, base = None, overridden(project, strategy)
        for value in sorted(map(float, values)):
            meanwhile = Update(len(points) / total, f"Point {len(points) + 1} of {total}", points)
            solution = yield from optimum(base.replace(switch=base.switch.replace(reliability=value)), meanwhile, start)
            start = solution.design
            points += (TradeOffPoint(value, solution, strategy),)
    yield Update(1, "", points)


def standby_verdict(points: Sequence[TradeOffPoint]) -> str:
    """Where standby starts to beat active redundancy along a sweep of the switch."""
    active = {each.setting: each.solution.value for each in points if each.strategy == "active"}
    gains = [
        (each.setting, improvement(each.solution.value, active.get(each.setting)))
        for each in points
        if each.strategy == "standby"
    ]
    wins = [setting for setting, gain in gains if gain is not None and gain > 1e-5]
    losses = [setting for setting, gain in gains if gain is not None and gain <= 1e-5]
    if wins and losses:
        return f"Standby stops paying between a switch reliability of {min(wins):.6g} and {max(losses):.6g}."
    if wins:
        return "Standby beats active redundancy over this whole range."
    return "Standby does not beat active redundancy anywhere in this range." if losses else ""


def valuing_limits(project: Project) -> Study[tuple[LimitWorth, ...]]:
    rows: tuple[LimitWorth, ...] = ()
    base = yield from optimum(project, Update(0, "Optimising within the limits", rows))
    start = base.design
    for resource, limit in project.limits:
        if limit is None:
            continue
        meanwhile = Update((1 + len(rows)) / 4, f"Trying more {resource}", rows)
        more = free = yield from optimum(_limited(project, resource, limit * (1 + EXTRA)), meanwhile, start)
        if not _better(more, base):
            free = yield from optimum(_limited(project, resource, None), meanwhile, start)
        better = _better(free, base)
        proven = (base if better else free).status in ("optimal", "infeasible")
        rows += (LimitWorth(resource, better if proven else None, improvement(more.value, base.value), more),)
    yield Update(1, "", rows)


def _limited(project: Project, resource: str, limit: float | None) -> Project:
    return project.replace(limits=project.limits.replace(**{resource: limit}))


def _better(new: Solution, old: Solution) -> bool:
    if new.value is None or old.value is None:
        return new.value is not None
    return new.value < old.value * (1 - old.project.solver.gap)
