"""What a report says, in order. Each format lays out the same items."""

from collections.abc import Generator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, TypeVar

from ..._version import __version__
from ...analysis.cut_sets import CutSet, cut_set_steps
from ...analysis.importance import Importance, importance_steps
from ...analysis.life import LifeCurve, life_curve_steps
from ...analysis.study import Study, Update
from ...model.project import Project
from ...reliability.evaluation import Evaluation, evaluate
from .. import bill, summary
from ..charts import Chart
from ..studies.kept import present_kept_designs
from ..studies.own_design import present_life, present_weak_points
from ..studies.presentation import Presentation
from ..studies.runs import convergence_chart
from ..summary import Table
from .assumptions import assumptions_table
from .inputs import input_tables, structure_table

_CUT_SETS = 10
_LEGEND = "Solid squares are running units; hollow ones are spares behind a switch."
_DESIGN_READING = "A subsystem's figures include its overhead and its common cause. Mixed parts have no single rate."

Outcome = TypeVar("Outcome")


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


def _result_of(study: Study[Outcome], start: float) -> Generator[Update[Report], None, Outcome]:
    """Run one of the report's three studies, as that part of the whole which begins at `start`."""
    result = None
    for update in study:
        result = update.result
        yield Update(start + 0.3 * update.fraction, update.text)
    assert result is not None
    return result


def _study_items(heading: str, study: Presentation) -> list[Item]:
    """Its verdict and its chart."""
    items: list[Item] = [study.text] if study.text else []
    if study.chart.series or study.chart.bars:
        items.append(ChartItem(f"{heading} chart", study.chart))
    return items


def _design_sections(project: Project, evaluation: Evaluation, life: LifeCurve | None) -> list[Section]:
    mttf = summary.mttf_cell(life.mttf if life else None)
    result: list[Item] = [summary.result_table(project, evaluation, mttf), summary.limits_table(project, evaluation)]
    if project.notes:
        result.append(project.notes)
    design: list[Item] = [summary.design_table(project, evaluation)]
    if any(each.overhead or each.common_cause or each.mix for each in project.originals):
        design.append(_DESIGN_READING)
    return [
        Section("Result", "Result", result),
        Section("Design", "Design", [*design, DiagramItem(project), _LEGEND]),
        Section(bill.TITLE, bill.TITLE, [bill.bill_table(project, evaluation), bill.READING]),
        Section("Assumptions", "Inputs", [assumptions_table(project)]),
        Section("Inputs", "Inputs", [structure_table(project), *input_tables(project)]),
    ]


def _analysis_sections(
    project: Project, life: LifeCurve | None, importance: Mapping[str, Importance], cuts: tuple[CutSet, ...]
) -> list[Section]:
    weak_points = present_weak_points(project, "criticality", importance, cuts)
    tables = [table for table in weak_points.tables if table.rows]
    sections = [
        Section("Weak points", "Analysis", [*_study_items("Weak points", weak_points), *tables]),
        Section("Life", "Analysis", _study_items("Life", present_life(project, life))),
    ]
    run = project.current_run
    if run and run.trace.generations:
        chart = ChartItem("Convergence chart", convergence_chart(project, run.trace))
        sections.append(Section("Search", "Analysis", [chart]))
    return sections


def report_steps(project: Project, studies: Mapping[str, Presentation]) -> Study[Report]:
    """`studies` are further results to include, by title."""
    evaluation, life = evaluate(project), None
    if project.measure == "reliability":
        life = yield from _result_of(life_curve_steps(project), start=0.0)
    importance = yield from _result_of(importance_steps(project), start=0.3)
    cuts = yield from _result_of(cut_set_steps(project, _CUT_SETS), start=0.6)

    sections = _design_sections(project, evaluation, life) + _analysis_sections(project, life, importance, cuts)
    if project.designs:
        studies = {**studies, "Kept designs": present_kept_designs(project)}
    for title, study in studies.items():
        tables = [table for table in study.tables if table.rows]
        sections.append(Section(title, "Studies", [*_study_items(title, study), *tables]))
    byline = f"Redundancy allocation · {date.today().isoformat()} · RRAP Desktop {__version__}"
    yield Update(1, "", Report(project.name, byline, sections))
