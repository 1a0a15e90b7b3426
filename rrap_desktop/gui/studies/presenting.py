"""Each study's result as words, tables and a chart, for its page and for reports."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ...analysis.comparison import StrategyResult, improvement
from ...analysis.cut_sets import CutSet
from ...analysis.importance import MEASURES, Importance
from ...analysis.life import LifeCurve
from ...analysis.repeats import Repeats
from ...analysis.simulation import Simulation
from ...files import summary
from ...files.summary import Cell, Table, figure, given, percentage, reliability
from ...model import kept_designs
from ...model.base import InputError
from ...model.project import RESOURCES, NamedDesign, Project
from ...model.settings import HEADLINES
from ...model.units import exact, percent_up, reliability_text, rounded
from ...reliability.evaluation import Evaluation, evaluate
from ...solvers.solution import Solution, objective_value
from ..plots.chart import Q_AXIS, Bar, Chart, Series
from ..plots.convergence import value_axis

_MOST_BARS = 12


@dataclass(frozen=True)
class Presentation:
    """`variants` holds, for each row of the first table, the project with that row's design."""

    text: str
    tables: Sequence[Table]
    chart: Chart
    variants: Sequence[Project | None] = ()


def variants_of(solutions: Iterable[Solution]) -> list[Project | None]:
    return [each.project if each.evaluation else None for each in solutions]


def figure_cells(evaluation: Evaluation | None) -> list[Cell]:
    q = evaluation.unreliability if evaluation else None
    return [reliability(q), figure(q)]


def use_cells(evaluation: Evaluation | None) -> list[Cell]:
    return [figure(evaluation.use[name] if evaluation else None, 5) for name in RESOURCES]


def per_subsystem(evaluation: Evaluation | None, key: str) -> str:
    return ", ".join(rounded(getattr(each, key)) for each in evaluation.subsystems.values()) if evaluation else "–"


def proof_in_words(solution: Solution) -> str:
    if solution.status == "feasible" and solution.gap is not None:
        return f"Gap {percent_up(solution.gap)}"
    return HEADLINES[solution.status]


def comparison(project: Project, results: Sequence[StrategyResult]) -> Presentation:
    cheapest = project.objective.kind == "min_cost"
    rows: list[list[Cell]] = [
        [
            each.strategy,
            *figure_cells(found := each.solution.evaluation),
            percentage(each.improvement),
            use_cells(found)[1],
            per_subsystem(found, "n"),
            per_subsystem(found, "active"),
            proof_in_words(each.solution),
        ]
        for each in results
    ]
    headings = (
        "Strategy",
        "R",
        "Q",
        "Saving over active" if cheapest else "MPI over active",
        "Cost",
        "Units",
        "Running",
        "Proof",
    )
    gain, what = results[1].improvement if len(results) > 1 else None, "cost" if cheapest else "failure probability"
    if gain is None:
        text = ""
    elif abs(gain) < 1e-5:
        text = "Standby and active redundancy are equally good here."
    elif gain > 0:
        text = f"Standby lowers the {what} by {gain:.1%} against active redundancy."
    else:
        text = f"Standby is worse than active redundancy here: its {what} is {1 - gain:.3g} times as high."
    bars = [
        Bar(each.strategy, each.solution.value, rounded(each.solution.value), row) for row, each in enumerate(results)
    ]
    chart = Chart(f"{value_axis(project)} (shorter is better)", bars=bars)
    return Presentation(
        text, [Table("Strategies", headings, rows)], chart, variants_of(each.solution for each in results)
    )


def repeats(project: Project, result: Repeats) -> Presentation:
    solutions, proven = [*result.runs, result.optimum], result.optimum.status == "optimal"
    reference = "Optimum" if proven else "Best known"
    rows: list[list[Cell]] = []
    for index, (run, distance) in enumerate(zip(solutions, (*result.distances, None), strict=True), 1):
        found, last = run.evaluation, run is result.optimum
        slacks = [summary.slack(found, name) if found else figure(None) for name in RESOURCES]
        unit_r = ", ".join(reliability_text(each.unit_q, 4) for each in found.subsystems.values()) if found else "–"
        label = [reference, ""] if last else [f"Run {index}", str(run.seed)]
        rows.append(
            [
                *label,
                figure_cells(found)[0],
                percentage(distance, 2),
                per_subsystem(found, "n"),
                *slacks,
                per_subsystem(found, "failure_rate"),
                unit_r,
            ]
        )
    headings = (
        "Run",
        "Seed",
        "R",
        f"Above {reference.lower()}",
        "n",
        *(f"{name.capitalize()} slack" for name in RESOURCES),
        "λ (1/h)",
        "r",
    )
    traces = [run.runs[0].trace.generations if run.runs else () for run in result.runs]
    series = [
        Series(
            "Runs" * (index == 0),
            [point[0] for point in trace],
            [point[1] for point in trace],
            colour=index,
            rows=[index] * len(trace),
        )
        for index, trace in enumerate(traces[:100])
    ]
    ends = [0, project.solver.ga.generations]
    series.append(Series(reference, ends, [result.optimum.value] * 2, "dash", colour=-1))
    text, distances = "", [each for each in result.distances if each is not None]
    if distances and result.standard_deviation is not None:
        what, name = ("cost", "cost") if project.objective.reliability else ("R", "Q")
        text = (
            f"The standard deviation of {what} is {rounded(result.standard_deviation, 3)}. The runs' {name} is "
            f"{min(distances):z.2%} to {max(distances):z.2%} above the {'proven optimum' if proven else 'best known'}."
        )
    chart = Chart("Generation", value_axis(project), series, log_y=True)
    return Presentation(text, [Table("Repeated runs", headings, rows)], chart, variants_of(solutions))


def life(project: Project, result: LifeCurve) -> Presentation:
    rows = [[figure(t, 6), reliability(q), figure(q)] for t, q in zip(result.times, result.unreliability, strict=True)]
    curve = Series("", result.times, result.reliability, rows=range(len(rows)))
    chart = Chart(
        "Time (h)",
        "Reliability R(t)",
        [curve],
        marker=(project.mission_time, f"mission, {exact(project.mission_time)} h"),
    )
    text = (
        f"The mean time to failure is {rounded(result.mttf, 6)} h."
        if math.isfinite(result.mttf)
        else "The system cannot fail: its MTTF is ∞."
    )
    return Presentation(text, [Table("Life", ("Time (h)", "R", "Q"), rows)], chart)


def weak_points(
    project: Project, measure: str, found: Mapping[str, Importance], cuts: Sequence[CutSet]
) -> Presentation:
    by_id, (title, meaning) = project.by_id, MEASURES[measure]
    bars = [
        Bar(by_id[key].label, value := getattr(each, measure), rounded(value, 3), row)
        for row, (key, each) in enumerate(found.items())
    ]
    bars = sorted(bars, key=lambda bar: -bar.value if bar.value and not math.isnan(bar.value) else 0)[:_MOST_BARS]
    chart = Chart(title + (f" (the {len(bars)} highest)" if len(found) > len(bars) else ""), bars=bars)
    tables = [summary.importance_table(project, found), summary.cut_sets_table(project, cuts)]
    return Presentation(f"{title}: {meaning[0].lower()}{meaning[1:]}", tables, chart)


def simulation(history: Sequence[Simulation]) -> Presentation:
    last, missions = history[-1], [each.missions for each in history]
    rows: list[list[Cell]] = [
        ["Missions simulated", given(last.missions)],
        ["Missions failed", given(last.failures)],
        ["Simulated Q", figure(last.unreliability)],
        ["99% interval from", figure(last.interval[0])],
        ["99% interval to", figure(last.interval[1])],
        ["Calculated Q", figure(last.exact)],
        ["Seed", str(last.seed)],
    ]
    series = [
        Series(
            "Simulated", missions, [each.unreliability for each in history], symbol="o" if len(history) < 3 else None
        ),
        Series("99% interval", missions, [each.interval[1] for each in history], "dot"),
        Series("", missions, [each.interval[0] for each in history], "dot"),
        Series("Calculated", [0, last.missions], [last.exact] * 2, "dash", colour=1),
    ]
    return Presentation(last.verdict, [Table("Simulation", (), rows)], Chart("Missions", Q_AXIS, series))


def designs(project: Project) -> Presentation:
    """The present design and the kept ones, each under its own strategies and judged by the project as it is now."""
    rows: list[list[Cell]] = []
    bars, variants, present = [], [], None
    for row, kept in enumerate([NamedDesign(name="Present design", design=project.design), *project.designs]):
        variant = kept_designs.applied(project, kept)
        try:
            found = evaluate(variant, kept.design)
            verdict = "Yes" if found.feasible else f"No. {found.reasons[0]}"
        except InputError:
            found, verdict = None, "It does not cover the present diagram."
        value = objective_value(project, found) if found else None
        present = present if row else value
        rows.append(
            [
                kept.name,
                *figure_cells(found),
                percentage(improvement(value, present) if row else None),
                *use_cells(found),
                per_subsystem(found, "n"),
                ", ".join(dict.fromkeys(each.strategy for each in variant.used)),
                verdict,
            ]
        )
        bars.append(Bar(kept.name, value, rounded(value), row))
        variants.append(variant if found else None)
    headings = "Design", "R", "Q", "Gain on present", *map(str.capitalize, RESOURCES), "Units", "Strategy", "Feasible"
    chart = Chart(f"{value_axis(project)} (shorter is better)", bars=bars[:_MOST_BARS])
    return Presentation("", [Table("Kept designs", headings, rows)], chart, variants)
