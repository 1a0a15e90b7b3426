"""What a report says, in order. Each format lays out the same items."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ..._version import __version__
from ...analysis.life import NO_LIFE_UNDER_REPAIR, LifeCurve, life_curve_steps
from ...analysis.study import Study, Update, stage
from ...analysis.weak_points import WeakPoints, weak_point_steps
from ...model.project import Project
from ...reliability.evaluation import Evaluation, evaluate
from .. import bill, summary
from ..charts import Chart
from ..studies.convergence import convergence_chart
from ..studies.kept import present_kept_designs
from ..studies.life import present_life
from ..studies.presentation import Presentation
from ..studies.weak_points import present_weak_points
from ..summary import Table
from .assumptions import assumptions_table
from .inputs import input_tables, structure_table

_CUT_SETS = 10
_LEGEND = "Solid squares are running units; hollow ones are spares behind a switch."


class ChartItem(NamedTuple):
    title: str
    chart: Chart


class DiagramItem(NamedTuple):
    project: Project


Item = str | Table | ChartItem | DiagramItem


class Section(NamedTuple):
    """In a workbook, the sections that name one `sheet` share it."""

    heading: str
    sheet: str
    items: list[Item]


@dataclass(frozen=True)
class Report:
    title: str
    byline: str
    sections: list[Section]


def _verdict_and_chart(heading: str, study: Presentation) -> list[Item]:
    items: list[Item] = [study.text] if study.text else []
    if study.chart.series or study.chart.bars:
        items.append(ChartItem(f"{heading} chart", study.chart))
    return items


def _study_section(heading: str, sheet: str, study: Presentation) -> Section:
    shown = study.shorter_tables() if study.shorter_tables else study.tables
    tables = [table for table in shown if table.rows]
    return Section(heading, sheet, [*_verdict_and_chart(heading, study), *tables])


def _design_items(project: Project, evaluation: Evaluation) -> list[Item]:
    items: list[Item] = [summary.design_table(project, evaluation)]
    if any(each.overhead or each.common_cause for each in project.originals):
        items.append("A subsystem's figures include any overhead and common cause.")
    if any(units.parts for units in evaluation.subsystems.values()):
        items.append("Mixed parts have no single rate. In the diagram, each has a colour of its own.")
    return [*items, DiagramItem(project), _LEGEND]


def _bill_items(project: Project, evaluation: Evaluation) -> list[Item]:
    """A page is too narrow for the column of notes, so a sentence speaks of the twins."""
    reading = bill.READING
    if any(each.twin_of for each in project.used):
        reading += " A subsystem's quantities include those of its twins, which the inputs list."
    return [bill.bill_table(project, evaluation, with_notes=False), reading]


def _design_sections(
    project: Project, evaluation: Evaluation, life: LifeCurve | None, front_proof: str
) -> list[Section]:
    mttf = summary.mttf_cell(life.mttf if life else None)
    result: list[Item] = [
        summary.result_table(project, evaluation, mttf, front_proof),
        summary.limits_table(project, evaluation),
    ]
    if project.notes:
        result.append(project.notes)
    return [
        Section("Result", "Result", result),
        Section("Design", "Design", _design_items(project, evaluation)),
        Section(bill.TITLE, bill.TITLE, _bill_items(project, evaluation)),
        Section("Assumptions", "Inputs", [assumptions_table(project)]),
        Section("Inputs", "Inputs", [structure_table(project), *input_tables(project)]),
    ]


def _analysis_sections(project: Project, life: LifeCurve | None, weak_points: WeakPoints) -> list[Section]:
    life_items = _verdict_and_chart("Life", present_life(project, life)) if life else [NO_LIFE_UNDER_REPAIR]
    sections = [
        _study_section("Weak points", "Analysis", present_weak_points(project, weak_points)),
        Section("Life", "Analysis", list(life_items)),
    ]
    run = project.current_run
    if run and (run.trace.generations or run.trace.proof):
        chart = ChartItem("Convergence chart", convergence_chart(project, run.trace))
        sections.append(Section("Search", "Analysis", [chart]))
    return sections


def report_steps(project: Project, studies: Mapping[str, Presentation], front_proof: str = "") -> Study[Report]:
    """`studies` are further results to include, by title. `front_proof` is what a front has proven of the design."""
    evaluation, life = evaluate(project), None
    if project.measure == "reliability":
        life = yield from stage(life_curve_steps(project), 0, 0.3, so_far=None)
    weak_points = yield from stage(weak_point_steps(project, _CUT_SETS), 0.3, 0.9, so_far=None)

    sections = _design_sections(project, evaluation, life, front_proof) + _analysis_sections(project, life, weak_points)
    sections += [_study_section(title, "Studies", study) for title, study in studies.items()]
    if project.designs:
        sections.append(_study_section("Kept designs", "Studies", present_kept_designs(project)))
    byline = f"Redundancy allocation · {date.today().isoformat()} · RRAP Desktop {__version__}"
    yield Update(1, "", Report(project.name, byline, sections))
