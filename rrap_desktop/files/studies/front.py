"""The front: what each further sum buys."""

from ...analysis.comparison import improvement
from ...analysis.front import Front
from ...model.project import Project
from ...reliability.evaluation import Evaluation
from ..charts import Chart, ChartLine
from ..summary import Cell, RowsOnDemand, Table, amount, figure, percentage
from ..wording import (
    amount_in_words,
    changes_in_words,
    complement_heading,
    counted,
    design_in_words,
    heading_in_unit,
    in_sentence,
    measure_in_words,
)
from .presentation import FigureColumns, Presentation, required_line

_NOISE = 1e-9


def next_step_in_words(project: Project, front: Front, design: Evaluation) -> str:
    """What the cheapest point that is better than this design buys."""
    better = next((point for point in front.points if point.q < design.q * (1 - _NOISE)), None)
    if better is None:
        return "No design within the limits is better." if front.complete else "No better design is on this front."
    resource = project.resource(front.against)
    more = better.use[resource.id] - design.use[resource.id]
    step = amount_in_words(resource, abs(more))
    if not resource.unit:
        step += f" of {in_sentence(resource)}"
    change = f"A further {step}" if more > 0 else f"A design that uses {step} less"
    gain = percentage(improvement(better.q, design.q)).text
    return f"{change} lowers the {project.words.complement} by {gain}. {changes_in_words(project, design, better)}."


def point_in_words(project: Project, front: Front, point: Evaluation) -> str:
    resource = project.resource(front.against)
    return f"{resource.label} {amount_in_words(resource, point.use[resource.id])}, {measure_in_words(project, point.q)}"


def front_table(project: Project, front: Front) -> Table:
    columns, resource = FigureColumns(project, leading=front.against), project.resource(front.against)

    def row_at(position: int) -> list[Cell]:
        point = front.points[position]
        if position == 0:
            step = [figure(None), percentage(None)]
            words = design_in_words(project, point)
        else:
            before = front.points[position - 1]
            more = point.use[resource.id] - before.use[resource.id]
            step = [amount(more), percentage(improvement(point.q, before.q), 2)]
            words = changes_in_words(project, before, point)
        return [*columns.main_cells(point), *step, *columns.other_cells(point), words]

    steps = heading_in_unit("Step", resource), f"Drop in {project.words.complement_symbol}"
    headings = *columns.main_headings, *steps, *columns.other_headings, "What changes from the row before"
    return Table("Front", headings, RowsOnDemand(len(front.points), row_at))


def _front_chart(project: Project, front: Front, present: Evaluation | None) -> Chart:
    amounts, q = [point.use[front.against] for point in front.points], [point.q for point in front.points]
    notes = [point_in_words(project, front, point) for point in front.points]
    only_parts = all(each.parts is not None for each in project.originals)  # nothing lies between their designs
    lines = [ChartLine("Front", amounts, q, symbol="o", stepped=only_parts, rows=range(len(q)), notes=notes)]
    lines += required_line(project, amounts)
    if present is not None and amounts:
        used = present.use[front.against]
        lines.append(ChartLine("Present design", [used], [present.q], line=None, symbol="d", colour=1))
    heading = project.resource(front.against).heading
    return Chart(heading, complement_heading(project), lines, log_y=True, y_is_probability=True)


def present_front(project: Project, front: Front, present: Evaluation | None = None) -> Presentation:
    """`present` is the project's own design, to mark in the chart."""
    text = f"{counted(len(front.points), 'design')}. {front.note}".strip() if front.points else front.note
    return Presentation(
        text,
        [front_table(project, front)],
        _front_chart(project, front, present),
        lambda row: project.replace(design={**project.design, **front.points[row].design}),
    )
