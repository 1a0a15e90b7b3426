"""The trade-off study as words, tables and a chart."""

from dataclasses import dataclass

from ...analysis.tradeoff import LimitWorth, TradeOffPoint, standby_verdict
from ...files.summary import Cell, Table, given, percentage
from ...model.project import RESOURCES, Project
from ...model.subsystem import STRATEGIES
from ...model.units import exact
from ...solvers.solution import Solution
from ..plots.chart import Q_AXIS, Chart, Series
from .presenting import Presentation, figure_cells, per_subsystem, proof_in_words, use_cells, variants_of

_SYMBOLS = "o", "s", "t", "d"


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


def _limits_verdict(project: Project, result: TradeOff) -> str:
    required = project.objective.reliability
    binding = [each for each in result.worth if each.binds]
    if result.out_of_reach:
        goal = "a feasible design" if required is None else f"the required R of {exact(required)}"
        if binding:
            names = " or ".join(each.resource for each in binding)
            return f"The limits put {goal} out of reach. Enough more {names} would bring it within reach."
        if result.unlimited and result.unlimited.status == "infeasible":
            return f"Even with no limits, the subsystems' own bounds put {goal} out of reach."
        if result.unlimited and result.unlimited.evaluation and all(each.binds is False for each in result.worth):
            return f"The limits together put {goal} out of reach: lifting any one of them is not enough."
        return f"Within these limits {goal} is out of reach."
    if binding:
        gains = [
            each.resource if each.improvement is None else f"{each.resource} ({each.improvement:z.1%})"
            for each in binding
        ]
        return f"Limits that bind, with the drop in {_minimised(project)} from 10% more: {', '.join(gains)}."
    if result.worth and all(each.binds is False for each in result.worth):
        return "No single limit binds."
    return ""


def _minimised(project: Project) -> str:
    return "cost" if project.objective.kind == "min_cost" else "Q"


def _limits_table(project: Project, result: TradeOff) -> Table:
    answers = {True: "Yes", False: "Not alone" if result.out_of_reach else "No", None: "Not proven"}
    rows: list[list[Cell]] = [
        [
            each.resource.capitalize(),
            answers[each.binds],
            figure_cells(each.solution.evaluation)[0],
            percentage(each.improvement),
        ]
        for each in result.worth
    ]
    return Table("What binds", ("Limit", "Binds", "R with 10% more", f"Drop in {_minimised(project)}"), rows)


def _points_table(result: TradeOff, axis: str) -> Table:
    headings = [axis, "R", "Q", *map(str.capitalize, RESOURCES), "Units", "Proof"]
    rows: list[list[Cell]] = []
    for point in result.points:
        found = point.solution.evaluation
        row = [given(point.setting), *figure_cells(found), *use_cells(found)]
        row += [per_subsystem(found, "n"), proof_in_words(point.solution)]
        rows.append([point.strategy, *row] if point.strategy else row)
    return Table("Trade-off", ["Strategy", *headings] if result.against == "switch" else headings, rows)


def trade_off(project: Project, result: TradeOff) -> Presentation:
    points, switch = result.points, result.against == "switch"
    axis = "Switch reliability ρ" if switch else f"{result.against.capitalize()} limit"
    series = []
    for colour, strategy in enumerate(STRATEGIES if switch else [None]):
        own = [row for row, each in enumerate(points) if each.strategy == strategy]
        x, y = [points[row].setting for row in own], [points[row].solution.value for row in own]
        series.append(Series(strategy or "", x, y, symbol=_SYMBOLS[colour], colour=colour, rows=own))
    now = project.switch.reliability if switch else getattr(project.limits, result.against)
    chart = Chart(
        axis, f"Best {Q_AXIS[0].lower()}{Q_AXIS[1:]}", series, log_y=True, marker=None if now is None else (now, "now")
    )
    tables = [_points_table(result, axis)]
    if result.worth:
        tables.append(_limits_table(project, result))
    text = standby_verdict(points) if switch else _limits_verdict(project, result)
    return Presentation(text, tables, chart, variants_of(each.solution for each in points))
