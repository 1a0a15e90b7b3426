"""The studies of the project's own design: its bill, its life, its weak points and its simulation."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ...analysis.cut_sets import CutSet
from ...analysis.importance import MEASURES, Importance
from ...analysis.life import NO_LIFE_UNDER_REPAIR, LifeCurve
from ...analysis.simulation import RepairSimulation, Simulation
from ...model.project import Project
from ...model.units import exact, rounded
from ...reliability.evaluation import Evaluation
from ...reliability.system import event_labels
from ..bill import bill_lines, bill_table
from ..charts import Bar, Chart, ChartLine
from ..summary import Cell, Table, figure, given, one_minus
from ..wording import amount_in_words, complement_heading, in_sentence
from .presentation import MOST_BARS, Presentation


def _highest(title: str, bars: list[Bar]) -> Chart:
    ranked = sorted(bars, key=lambda bar: 0 if bar.value is None or math.isnan(bar.value) else -bar.value)
    return Chart(f"{title} (the {MOST_BARS} highest)" if len(bars) > MOST_BARS else title, bars=ranked[:MOST_BARS])


def present_bill(project: Project, evaluation: Evaluation) -> Presentation:
    """The chart shows where the minimised resource goes, or else the money."""
    resource, lines = project.resource(project.objective.minimised or "cost"), bill_lines(project, evaluation)
    amounts, first_row = defaultdict[str, float](float), dict[str, int]()
    for row, line in enumerate(lines):
        amounts[line.subsystem] += line.quantity * (line.use[resource.id] or 0)
        first_row.setdefault(line.subsystem, row)
    bars = [Bar(name, amount, amount_in_words(resource, amount), first_row[name]) for name, amount in amounts.items()]
    total = amount_in_words(resource, evaluation.use[resource.id])
    missing = list(dict.fromkeys(line.item for line in lines if line.use[resource.id] is None))
    if missing:
        text = f"The total {in_sentence(resource)} is at least {total}: it is missing for {', '.join(missing[:5])}."
    else:
        text = f"The total {in_sentence(resource)} is {total}."
    return Presentation(text, [bill_table(project, evaluation)], _highest(resource.heading, bars))


def present_life(project: Project, life: LifeCurve | None) -> Presentation:
    """There is no life under availability."""
    if life is None:
        return Presentation(NO_LIFE_UNDER_REPAIR, [Table("Life", (), ())], Chart("", empty="No curve with repair"))
    rows = [[figure(t, 6), one_minus(q), figure(q)] for t, q in zip(life.times, life.unreliability, strict=True)]
    chart = Chart(
        "Time (h)",
        "Reliability R(t)",
        [ChartLine("", life.times, life.reliability, rows=range(len(rows)))],
        marker=(project.hours, f"mission, {exact(project.hours)} h"),
        y_is_probability=True,
    )
    if math.isfinite(life.mttf):
        text = f"The mean time to failure is {rounded(life.mttf, 6)} h."
    else:
        text = "The system cannot fail: its MTTF is ∞."
    return Presentation(text, [Table("Life", ("Time (h)", "R", "Q"), rows)], chart)


def importance_table(project: Project, importance: Mapping[str, Importance]) -> Table:
    labels = event_labels(project)
    rows: list[list[Cell]] = [
        [labels[key], *(figure(getattr(each, name)) for name in MEASURES)] for key, each in importance.items()
    ]
    return Table("Importance", ("Subsystem", *(measure.title for measure in MEASURES.values())), rows)


def cut_sets_table(project: Project, cuts: Sequence[CutSet]) -> Table:
    labels = event_labels(project)
    rows: list[list[Cell]] = [
        [", ".join(labels[key] for key in cut.subsystems), given(len(cut.subsystems)), figure(cut.probability)]
        for cut in cuts
    ]
    return Table("Smallest minimal cut sets", ("Failing together", "Size", "Probability"), rows)


def present_weak_points(
    project: Project, measure_key: str, importance: Mapping[str, Importance], cuts: Sequence[CutSet]
) -> Presentation:
    labels, measure = event_labels(project), MEASURES[measure_key]
    values = {key: getattr(each, measure_key) for key, each in importance.items()}
    bars = [Bar(labels[key], value, rounded(value, 3), row) for row, (key, value) in enumerate(values.items())]
    text = f"{measure.title} of a subsystem: {measure.meaning.format(Q=project.words.complement_symbol)}."
    if any(math.isnan(each.fussell_vesely) and not math.isnan(each.criticality) for each in importance.values()):
        text += " A dash under Fussell–Vesely marks a group that is too entangled to compute it exactly."
    tables = [importance_table(project, importance), cut_sets_table(project, cuts)]
    return Presentation(text, tables, _highest(measure.title, bars))


def _sample_rows(result: Simulation) -> list[list[Cell]]:
    if isinstance(result, RepairSimulation):
        return [
            ["Hours of operation", figure(result.hours)],
            ["Outages", given(result.failures)],
            ["Hours down", figure(result.hours_down)],
        ]
    return [["Missions simulated", given(result.missions)], ["Missions failed", given(result.failures)]]


def present_simulation(project: Project, history: Sequence[Simulation]) -> Presentation:
    """`history` is the result as it grew."""
    last, symbol = history[-1], project.words.complement_symbol
    rows: list[list[Cell]] = [
        *_sample_rows(last),
        [f"Simulated {symbol}", figure(last.q)],
        ["99% interval from", figure(last.interval[0])],
        ["99% interval to", figure(last.interval[1])],
        [f"Calculated {symbol}", figure(last.exact)],
        ["Seed", str(last.seed)],
    ]
    missions = [each.missions for each in history]
    lines = [
        ChartLine("Simulated", missions, [each.q for each in history], symbol="o" if len(history) < 3 else None),
        ChartLine("99% interval", missions, [each.interval[1] for each in history], line="dot"),
        ChartLine("", missions, [each.interval[0] for each in history], line="dot"),
        ChartLine("Calculated", [0, last.missions], [last.exact] * 2, line="dash", colour=1),
    ]
    chart = Chart("Missions", complement_heading(project), lines, y_is_probability=True)
    return Presentation(last.verdict, [Table("Simulation", (), rows)], chart)
