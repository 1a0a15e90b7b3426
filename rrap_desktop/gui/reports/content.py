"""What a report says, in order. Each format lays out the same items."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ..._version import __version__
from ...analysis.cut_sets import CutSet, cutting
from ...analysis.importance import Importance, importance
from ...analysis.life import LifeCurve, life_curve_steps
from ...analysis.study import Study, Update
from ...files import summary
from ...files.summary import Table
from ...model.project import Project
from ...reliability.evaluation import evaluate
from ..diagram.layout import lay_out
from ..diagram.painting import Scene
from ..plots.convergence import convergence_chart
from ..state.document import Assessment
from ..studies import presenting
from ..studies.presenting import Presentation
from .pictures import Picture, chart_picture, diagram_picture

_CUT_SETS = 10


class Facts(NamedTuple):
    project: Project
    life: LifeCurve
    importance: Mapping[str, Importance]
    cuts: tuple[CutSet, ...]


class Section(NamedTuple):
    heading: str
    items: list[str | Table | Picture]


@dataclass(frozen=True)
class Report:
    title: str
    byline: str
    sections: list[Section]


def gathering(project: Project) -> Study[Facts]:
    """The computing behind a report, which needs no Qt and so can run in a worker."""
    for life in life_curve_steps(project):
        yield Update(life.fraction / 2, life.text)
    for cuts in cutting(project, _CUT_SETS):
        yield Update(0.5 + cuts.fraction / 2.1, cuts.text)
    assert life.result is not None and cuts.result is not None
    yield Update(1, "", Facts(project, life.result, importance(project), cuts.result))


def _section(heading: str, study: Presentation, tables: bool = True) -> Section:
    items: list[str | Table | Picture] = [study.text] if study.text else []
    items.append(chart_picture(f"{heading} chart", study.chart))
    return Section(heading, items + [table for table in study.tables if tables and table.rows])


def compose(facts: Facts, studies: Mapping[str, Presentation]) -> Report:
    """`studies` are further results to include, by title."""
    project, evaluation = facts.project, evaluate(facts.project)
    diagram = diagram_picture(Scene(Assessment(project), lay_out(project.structure, aspect=0.8)))
    legend = "Solid squares are running units; hollow ones are spares behind a switch."
    sections = [
        Section(
            "Result",
            [
                *filter(None, [project.notes]),
                summary.result_table(project, evaluation, facts.life.mttf),
                summary.limits_table(project, evaluation),
            ],
        ),
        Section("Design", [diagram, legend, summary.design_table(project, evaluation)]),
        Section("Assumptions", [summary.assumptions_table(project)]),
        Section("Inputs", [*summary.input_tables(project)]),
    ]
    if (run := project.current_run) and run.trace.generations:
        sections.append(Section("Search", [chart_picture("Convergence chart", convergence_chart(project, run.trace))]))
    sections.append(_section("Life", presenting.life(project, facts.life), tables=False))
    sections.append(
        _section("Weak points", presenting.weak_points(project, "criticality", facts.importance, facts.cuts))
    )
    more = {"Kept designs": presenting.designs(project)} if project.designs else {}
    sections += [_section(title, study) for title, study in {**studies, **more}.items()]
    byline = f"Reliability–redundancy allocation · {date.today().isoformat()} · RRAP Desktop {__version__}"
    return Report(project.name, byline, sections)
