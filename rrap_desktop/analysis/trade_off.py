"""How the optimum moves with a limit, or with the reliability of the switch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model.base import InputError, quoted
from ..model.project import Objective, Project, overridden
from ..model.subsystem import STRATEGIES, Strategy, Subsystem
from ..solvers.solution import Solution
from .comparison import improvement, strategy_refusal
from .study import Study, Update, optimum

EXTRA = 0.1
SWITCH = "switch"
_SWEEP_SHARE, _WORTH_SHARE = 0.8, 0.15  # of the progress shown


@dataclass(frozen=True)
class TradeOffPoint:
    """The design of least Q with a limit, or the switch's reliability, set to `setting`.

    There is no `solution` if the project's models refuse the strategy. `refusal` then says why.
    """

    setting: float
    solution: Solution | None
    strategy: Strategy | None = None
    refusal: str = ""

    @property
    def value(self) -> float | None:
        return self.solution.value if self.solution else None


@dataclass(frozen=True)
class LimitWorth:
    """A limit binds if a better design exists without it; None if a search ended too soon to tell.

    `improvement` is the share of Q, or of the minimised resource, that 10% more of the limit removes.
    """

    resource: str
    binds: bool | None
    improvement: float | None
    solution: Solution


@dataclass(frozen=True)
class TradeOff:
    """`unlimited` is the optimum with no limits, sought when no one limit explains why there is no design."""

    against: str
    points: tuple[TradeOffPoint, ...] = ()
    worth: tuple[LimitWorth, ...] = ()
    unlimited: Solution | None = None

    @property
    def out_of_reach(self) -> bool:
        """Whether the project is proven to have no design, even with more of a limit."""
        return any(each.solution.status == "infeasible" for each in self.worth)


def _for_least_q(project: Project) -> Project:
    return project.replace(objective=Objective())


def is_switch(project: Project, against: str) -> bool:
    """Unless the project has a resource of that id."""
    return against == SWITCH and all(each.id != SWITCH for each in project.resources)


def trade_off_steps(project: Project, against: str, values: Sequence[float]) -> Study[tuple[TradeOffPoint, ...]]:
    """`against` is a resource's id, or "switch"."""
    settings = sorted(map(float, values))
    if is_switch(project, against):
        return _switch_sweep_steps(project, settings)
    resources = [each.id for each in project.all_resources]
    if against not in resources:
        raise InputError(f"against: must be one of {', '.join(resources)} or {SWITCH}, not {quoted(against)}")
    return _limit_sweep_steps(project, against, settings)


def _limit_sweep_steps(project: Project, resource: str, limits: list[float]) -> Study[tuple[TradeOffPoint, ...]]:
    """Each point starts from the design before it, so the curve cannot fall."""
    points: tuple[TradeOffPoint, ...] = ()
    start = None
    for limit in limits:
        meanwhile = Update(len(points) / len(limits), f"Point {len(points) + 1} of {len(limits)}", points)
        solution = yield from optimum(_limited(_for_least_q(project), resource, limit), meanwhile, start)
        start = solution.design
        points += (TradeOffPoint(limit, solution),)
    yield Update(1, "", points)


def _without_own_switch_reliability(subsystem: Subsystem) -> Subsystem:
    if subsystem.switch is None:
        return subsystem
    return subsystem.replace(switch=subsystem.switch.replace(reliability=None))


def _switch_sweep_steps(project: Project, values: list[float]) -> Study[tuple[TradeOffPoint, ...]]:
    """Every subsystem gets the same switch reliability, and keeps its switch model."""
    subsystems = [_without_own_switch_reliability(each) for each in project.subsystems]
    project = _for_least_q(project).replace(subsystems=subsystems)
    points: tuple[TradeOffPoint, ...] = ()
    total = len(values) * len(STRATEGIES)
    for strategy in STRATEGIES:
        if refusal := strategy_refusal(project, strategy):
            points += tuple(TradeOffPoint(value, None, strategy, refusal) for value in values)
            continue
        start, base = None, overridden(project, strategy)
        for value in values:
            meanwhile = Update(len(points) / total, f"Point {len(points) + 1} of {total}", points)
            variant = base.replace(switch=base.switch.replace(reliability=value))
            solution = yield from optimum(variant, meanwhile, start)
            start = solution.design
            points += (TradeOffPoint(value, solution, strategy),)
    yield Update(1, "", points)


def limit_worth_steps(project: Project) -> Study[tuple[LimitWorth, ...]]:
    rows: tuple[LimitWorth, ...] = ()
    base = yield from optimum(project, Update(0, "Optimising within the limits", rows))
    limits = project.limits.by_id
    for resource, limit in limits.items():
        doing = f"Raising the limit: {project.resource(resource).label}"
        meanwhile = Update((1 + len(rows)) / (1 + len(limits)), doing, rows)
        more = yield from optimum(_limited(project, resource, limit * (1 + EXTRA)), meanwhile, base.design)
        loosest = more
        if not _better(more, base):
            loosest = yield from optimum(_limited(project, resource, None), meanwhile, base.design)
        binds = _better(loosest, base)
        deciding = base if binds else loosest  # the search whose proof the answer rests on
        proven = deciding.status in ("optimal", "infeasible")
        rows += (LimitWorth(resource, binds if proven else None, improvement(more.value, base.value), more),)
    yield Update(1, "", rows)


def whole_trade_off_steps(project: Project, against: str, values: Sequence[float]) -> Study[TradeOff]:
    """The sweep and, if it is of a limit, the worth of every limit."""
    result, of_switch = TradeOff(against), is_switch(project, against)
    for sweep in trade_off_steps(project, against, values):
        if sweep.result and sweep.result is not result.points:
            result = replace(result, points=sweep.result)
        yield Update(sweep.fraction if of_switch else _SWEEP_SHARE * sweep.fraction, sweep.text, result)
    if of_switch:
        return
    for worth in limit_worth_steps(project):
        if worth.result and worth.result is not result.worth:
            result = replace(result, worth=worth.result)
        yield Update(_SWEEP_SHARE + _WORTH_SHARE * worth.fraction, worth.text, result)
    if result.out_of_reach and not any(each.binds for each in result.worth):
        meanwhile = Update(_SWEEP_SHARE + _WORTH_SHARE, "Trying without limits", result)
        unlimited = yield from optimum(project.replace(limits={}), meanwhile)
        result = replace(result, unlimited=unlimited)
    yield Update(1, "", result)


def _limited(project: Project, resource: str, limit: float | None) -> Project:
    return project.replace(limits=project.limits.replace(**{resource: limit}))


def _better(new: Solution, old: Solution) -> bool:
    if new.value is None or old.value is None:
        return new.value is not None
    return new.value < old.value * (1 - old.project.solver.gap)
