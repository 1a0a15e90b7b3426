"""A project and its results as plain tables, for the terminal, the window and every kind of report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..analysis.importance import MEASURES, Importance
from ..model.project import RESOURCES, Project
from ..model.settings import HEADLINES
from ..model.subsystem import STRATEGY_MEANINGS, SWITCH_MEANINGS
from ..model.units import RATE_HEADINGS, exact, from_per_hour, reliability_text, rounded
from ..reliability.evaluation import Evaluation

if TYPE_CHECKING:
    from ..analysis.cut_sets import CutSet


class Figure(NamedTuple):
    """A number, and how it is shown to people."""

    value: float | None
    text: str


Cell = str | Figure


@dataclass(frozen=True)
class Table:
    """Without headings it is a list of facts, each row a label and a value."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def figure(value: float | None, digits: int = 4) -> Figure:
    return Figure(value, rounded(value, digits))


def given(value: float | None) -> Figure:
    return Figure(value, "–" if value is None else exact(float(f"{value:.10g}")))


def reliability(unreliability: float | None, decimals: int = 8) -> Figure:
    if unreliability is None:
        return figure(None)
    return Figure(1 - unreliability, reliability_text(unreliability, decimals))


def percentage(fraction: float | None, decimals: int = 1) -> Figure:
    return Figure(fraction, "–" if fraction is None else f"{fraction:z.{decimals}%}")


def slack(evaluation: Evaluation, resource: str) -> Figure:
    """What is left of a limit; rounding noise shows as 0."""
    left = evaluation.slack[resource]
    return Figure(left, "0") if left is not None and abs(left) <= 1e-12 * evaluation.use[resource] else figure(left)


def result_table(project: Project, evaluation: Evaluation, mttf: float | None = None) -> Table:
    rows: list[list[Cell]] = [
        [f"Reliability R over {exact(project.mission_time)} h", reliability(evaluation.unreliability)],
        ["Failure probability Q", figure(evaluation.unreliability, 6)],
    ]
    if mttf is not None:
        rows.append(["Mean time to failure (h)", figure(mttf, 7)])
    rows.append(["Feasible", "Yes" if evaluation.feasible else "No. " + " ".join(evaluation.reasons)])
    run = project.current_run
    if run is None or run.status not in ("optimal", "feasible"):
        rows.append(["Proof", "None: no search stands behind this design."])
    else:
        rows.append(["Proof", f"{HEADLINES[run.status]}. {run.message}"])
        if run.bound is not None:
            rows.append([f"Lower bound on {'cost' if project.objective.reliability else 'Q'}", figure(run.bound, 8)])
        rows += [["Solver", f"{run.method}, {run.seconds:.2f} s"], ["Seed", str(run.seed)]]
    return Table("Result", (), rows + [["Note", notice] for notice in evaluation.notices])


def limits_table(project: Project, evaluation: Evaluation) -> Table:
    rows: list[list[Cell]] = []
    for name in RESOURCES:
        limit, used = getattr(project.limits, name), evaluation.use[name]
        share = percentage(used / limit if limit else None)
        rows.append([name.capitalize(), figure(used, 6), given(limit), slack(evaluation, name), share])
    return Table("Use of limits", ("Resource", "Used", "Limit", "Slack", "Share"), rows)


def design_table(project: Project, evaluation: Evaluation) -> Table:
    unit, by_id = project.view.rate_unit, project.by_id
    parts = any(each.part for each in evaluation.subsystems.values())
    headings = (
        "Subsystem",
        *["Part"] * parts,
        "Units",
        "Running",
        RATE_HEADINGS[unit],
        "Unit r",
        "Subsystem R",
    )
    rows: list[list[Cell]] = [
        [
            by_id[key].label,
            *[each.part or ""] * parts,
            given(each.n),
            given(each.active),
            figure(from_per_hour(each.failure_rate, unit), 5),
            reliability(each.unit_q, 6),
            reliability(each.unreliability, 6),
            *(figure(getattr(each, name)) for name in RESOURCES),
        ]
        for key, each in evaluation.subsystems.items()
    ]
    return Table("Design", (*headings, *map(str.capitalize, RESOURCES)), rows)


def importance_table(project: Project, measures: Mapping[str, Importance]) -> Table:
    by_id = project.by_id
    rows: list[list[Cell]] = [
        [by_id[key].label, *(figure(getattr(each, name)) for name in MEASURES)] for key, each in measures.items()
    ]
    return Table("Importance", ("Subsystem", *(title for title, _ in MEASURES.values())), rows)


def cut_sets_table(project: Project, cuts: Sequence["CutSet"]) -> Table:
    by_id = project.by_id
    rows: list[list[Cell]] = [
        [
            ", ".join(by_id[key].label for key in each.subsystems),
            given(len(each.subsystems)),
            figure(each.probability),
        ]
        for each in cuts
    ]
    return Table("Smallest minimal cut sets", ("Failing together", "Size", "Probability"), rows)


def input_tables(project: Project) -> list[Table]:
    curves: list[list[Cell]] = []
    parts: list[list[Cell]] = []
    rules: list[list[Cell]] = []
    for each in project.used:
        switch = each.switch_under(project.switch)
        counts = map(given, (each.required, each.fewest_units, each.n_max, each.dormancy))
        rules.append([each.label, each.strategy, *counts, switch.model, given(switch.reliability)])
        if each.parts is None:
            values = each.alpha, each.beta, each.w, each.volume_factor, each.r_min, each.r_max
            curves.append([each.label, *map(given, values)])
        for part in each.parts or ():
            parts.append(
                [
                    each.label,
                    part.name,
                    figure(part.failure_rate, 6),
                    *map(given, (part.cost, part.weight, part.volume)),
                ]
            )
    if len(rules) > 1 and all(row[1:] == rules[0][1:] for row in rules):
        rules = [["All", *rules[0][1:]]]
    tables = [
        Table("Cost curves", ("Subsystem", "α", "β", "w", "w·v²", "r min", "r max"), curves),
        Table("Parts lists", ("Subsystem", "Part", "λ (1/h)", "Cost", "Weight", "Volume"), parts),
        Table(
            "Redundancy rules",
            ("Subsystem", "Strategy", "Required", "n min", "n max", "Dormancy", "Switch", "Switch ρ"),
            rules,
        ),
    ]
    return [table for table in tables if table.rows]


def assumptions_table(project: Project) -> Table:
    used, required = project.used, project.objective.reliability
    goal = f"The lowest cost that reaches a reliability of {exact(required)}" if required else "The highest reliability"
    models = {each.switch_under(project.switch).model for each in used if each.strategy != "active"}
    rows = [["Objective", f"{goal} within the limits, over a mission of {exact(project.mission_time)} h."]]
    rows += [
        [f"Strategy: {name}", text]
        for name, text in STRATEGY_MEANINGS.items()
        if any(each.strategy == name for each in used)
    ]
    rows += [[f"Switch: {name}", text] for name, text in SWITCH_MEANINGS.items() if name in models]
    rows += [
        ["Lives", "Exponential: each unit has a constant failure rate."],
        ["Independence", "Units, switches and subsystems fail independently; there are no common causes."],
        ["Repair", "Nothing is repaired during the mission."],
    ]
    if any(each.parts is None for each in used):
        rows.append(["Cost curves", "n units cost α·λ^(−β)·(n + exp(n/4)), weigh w·n·exp(n/4) and fill w·v²·n²."])
    return Table("Assumptions", (), rows)
