"""The trade-off study: a sweep, and which limits bind."""

from collections.abc import Sequence

from ...analysis.comparison import NO_GAIN, improvement
from ...analysis.trade_off import TradeOff, TradeOffPoint, is_switch
from ...model.project import Project
from ...model.subsystem import STRATEGIES
from ...model.units import exact
from ..charts import Chart, ChartLine
from ..summary import Cell, Table, amount, percentage
from ..wording import design_in_words, heading_in_unit, in_sentence, minimised_symbol, switch_heading
from .presentation import FigureColumns, Presentation, proof_in_words, required_line, variants_of

_SYMBOLS = "o", "s", "t", "d"


def _out_of_reach_verdict(project: Project, result: TradeOff) -> str:
    required = project.objective.reliability
    goal = "a feasible design" if required is None else f"the required {project.words.symbol} of {exact(required)}"
    binding = [in_sentence(project.resource(each.resource)) for each in result.worth if each.binds]
    if binding:
        return f"The limits put {goal} out of reach. Enough more {' or '.join(binding)} would bring it within reach."
    if result.unlimited and result.unlimited.status == "infeasible":
        return f"Even with no limits, the subsystems' own bounds put {goal} out of reach."
    if result.unlimited and result.unlimited.evaluation and all(each.binds is False for each in result.worth):
        return f"The limits together put {goal} out of reach: lifting any one of them is not enough."
    return f"Within these limits {goal} is out of reach."


def _limits_verdict(project: Project, result: TradeOff) -> str:
    if result.out_of_reach:
        return _out_of_reach_verdict(project, result)
    gains = []
    for each in result.worth:
        if each.binds:
            name = in_sentence(project.resource(each.resource))
            gains.append(name if each.improvement is None else f"{name} ({each.improvement:z.1%})")
    if gains:
        return f"Limits that bind, with the drop in {minimised_symbol(project)} from 10% more: {', '.join(gains)}."
    if result.worth and all(each.binds is False for each in result.worth):
        return "No single limit binds."
    return ""


def standby_verdict(points: Sequence[TradeOffPoint], switch_figure: str = "a switch reliability") -> str:
    """Where standby starts to beat active redundancy along a sweep of the switch."""
    active = {each.setting: each.value for each in points if each.strategy == "active"}
    standby = [each for each in points if each.strategy == "standby"]
    gains = {each.setting: improvement(each.value, active.get(each.setting)) for each in standby}
    wins = [setting for setting, gain in gains.items() if gain is not None and gain > NO_GAIN]
    losses = [setting for setting, gain in gains.items() if gain is not None and gain <= NO_GAIN]
    if wins and losses:
        return f"Standby stops paying between {switch_figure} of {min(wins):.6g} and {max(losses):.6g}."
    if wins:
        return "Standby beats active redundancy over this whole range."
    return "Standby does not beat active redundancy anywhere in this range." if losses else ""


def _switch_verdict(project: Project, points: Sequence[TradeOffPoint]) -> str:
    figure_name = "a switch reliability" if project.measure == "reliability" else "a switch-over success"
    sentences = [standby_verdict(points, figure_name)]
    if refused := dict.fromkeys(str(each.strategy) for each in points if each.refusal):
        sentences.append(f"This project's models rule out {', '.join(refused)}; the table says why.")
    return " ".join(filter(None, sentences))


def _limits_table(project: Project, result: TradeOff) -> Table:
    answers = {True: "Yes", False: "Not alone" if result.out_of_reach else "No", None: "Not proven"}
    columns = FigureColumns(project, leading=project.objective.minimised)
    rows: list[list[Cell]] = []
    for each in result.worth:
        objective = columns.main_cells(each.solution.evaluation)[0]
        name = project.resource(each.resource).heading
        rows.append([name, answers[each.binds], objective, percentage(each.improvement)])
    headings = "Limit", "Binds", f"{columns.main_headings[0]} with 10% more", f"Drop in {minimised_symbol(project)}"
    return Table("What binds", headings, rows)


def _points_table(project: Project, points: Sequence[TradeOffPoint], axis: str) -> Table:
    columns, by_strategy = FigureColumns(project, leading=None), any(each.strategy for each in points)
    headings = [axis, *columns.main_headings, *columns.other_headings, "Proof", "Design"]
    rows: list[list[Cell]] = []
    for point in points:
        found = point.solution.evaluation if point.solution else None
        row = [
            amount(None if point.refusal else point.setting, 10),
            *columns.main_cells(found),
            *columns.other_cells(found),
        ]
        row += [proof_in_words(point.solution), point.refusal or design_in_words(project, found)]
        rows.append([point.strategy, *row] if point.strategy else row)
    return Table("Trade-off", ["Strategy", *headings] if by_strategy else headings, rows)


def _lines(points: Sequence[TradeOffPoint]) -> list[ChartLine]:
    lines = []
    for strategy in dict.fromkeys(each.strategy for each in points if not each.refusal):
        rows = [row for row, each in enumerate(points) if each.strategy == strategy]
        x, y = [points[row].setting for row in rows], [points[row].value for row in rows]
        colour = STRATEGIES.index(strategy) if strategy else 0
        lines.append(ChartLine(strategy or "", x, y, symbol=_SYMBOLS[colour], colour=colour, rows=rows))
    return lines


def _without_repeated_refusals(points: Sequence[TradeOffPoint]) -> list[TradeOffPoint]:
    kept: list[TradeOffPoint] = []
    for point in points:
        if not (point.refusal and kept and kept[-1].strategy == point.strategy):
            kept.append(point)
    return kept


def present_trade_off(project: Project, result: TradeOff) -> Presentation:
    points = _without_repeated_refusals(result.points)
    now: float | None
    if is_switch(project, result.against):
        axis, now, text = switch_heading(project), project.switch.reliability, _switch_verdict(project, points)
    else:
        resource = project.resource(result.against)
        axis = heading_in_unit(f"{resource.label} limit", resource)
        now, text = project.limits.of(resource.id), _limits_verdict(project, result)
    chart = Chart(
        axis,
        f"Least {project.words.complement} {project.words.complement_symbol}",
        _lines(points) + required_line(project, [each.setting for each in points if each.value is not None]),
        log_y=True,
        marker=None if now is None else (now, "now"),
        y_is_probability=True,
    )
    tables = [_points_table(project, points, axis)]
    if result.worth:
        tables.append(_limits_table(project, result))
    return Presentation(text, tables, chart, variants_of([each.solution for each in points]))
