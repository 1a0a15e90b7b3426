"""The front: what each further sum buys."""

from dataclasses import replace

from ...analysis.comparison import improvement
from ...analysis.front import Front
from ...model.project import Project
from ...reliability.evaluation import Evaluation
from ..charts import Chart, ChartLine
from ..summary import Cell, Figure, RowsOnDemand, Table, amount, figure, percentage
from ..wording import (
    amount_in_words,
    changes_in_words,
    complement_heading,
    counted,
    heading_in_unit,
    in_sentence,
    measure_in_words,
)
from .presentation import FigureColumns, Presentation, required_line

_NOISE = 1e-9
_MOST_ROWS_REPORTED = 16
_WIDE_SPAN = 3  # the ratio of the last amount to the first from which the chart's axis is logarithmic


def _drop(before: Evaluation, after: Evaluation) -> Figure:
    """The share of Q that goes. Rounding never makes it none, or all."""
    share = improvement(after.q, before.q)
    if share is not None and 0 < share < 0.001:
        return Figure(share, "< 0.1%")
    if share is not None and share > 0.999 and after.q > 0:
        return Figure(share, "> 99.9%")
    return percentage(share)


def next_step_in_words(project: Project, front: Front, design: Evaluation) -> str:
    """What the cheapest point that is better than this design buys, and which one buys most for what it adds."""
    better = [point for point in front.points if point.q < design.q * (1 - _NOISE)]
    if not better:
        return "No design within the limits is better." if front.complete else "No better design is on this front."
    resource, nearest = project.resource(front.against), better[0]

    def more(point: Evaluation) -> float:
        return point.use[resource.id] - design.use[resource.id]

    def step(point: Evaluation) -> str:
        words = amount_in_words(resource, abs(more(point)))
        return words if resource.unit else f"{words} of {in_sentence(resource)}"

    change = f"A further {step(nearest)}" if more(nearest) > 0 else f"A design that uses {step(nearest)} less"
    text = f"{change} lowers the {project.words.complement} by {_drop(design, nearest).text}. "
    text += f"{changes_in_words(project, design, nearest)}."
    if more(nearest) > 0:
        best = max(better, key=lambda point: (design.q - point.q) / more(point))
        if best is not nearest:
            text += f" The best buy is a further {step(best)}, for {_drop(design, best).text}."
    return text


def proof_of_point(project: Project, front: Front) -> str:
    """What is proven of each point; empty unless the whole front is."""
    if not front.complete:
        return ""
    resource = in_sentence(project.resource(front.against))
    return f"Proven to have the highest {project.words.name} for its {resource}, within the limits and the gap."


def point_in_words(project: Project, front: Front, point: Evaluation) -> str:
    resource = project.resource(front.against)
    return f"{resource.label} {amount_in_words(resource, point.use[resource.id])}, {measure_in_words(project, point.q)}"


def front_table(project: Project, front: Front) -> Table:
    columns, resource = FigureColumns(project, leading=front.against), project.resource(front.against)

    def row_at(position: int) -> list[Cell]:
        point = front.points[position]
        if position == 0:
            step = [figure(None), percentage(None)]
            words = changes_in_words(project, None, point)
        else:
            before = front.points[position - 1]
            more = point.use[resource.id] - before.use[resource.id]
            step = [amount(more), _drop(before, point)]
            words = changes_in_words(project, before, point)
        return [*columns.main_cells(point), *step, *columns.other_cells(point), words]

    steps = heading_in_unit("Step", resource), f"Drop in {project.words.complement_symbol}"
    headings = *columns.main_headings, *steps, *columns.other_headings, "What changes"
    return Table("Front", headings, RowsOnDemand(len(front.points), row_at))


def _thinned_table(project: Project, front: Front, present: Evaluation | None) -> Table:
    """For a report: points evenly spread from the first to the last, and the present design's."""
    count = len(front.points)
    if count <= _MOST_ROWS_REPORTED:
        return front_table(project, front)
    rows = {round(place * (count - 1) / (_MOST_ROWS_REPORTED - 1)) for place in range(_MOST_ROWS_REPORTED)}
    rows |= {row for row, point in enumerate(front.points) if present and point.design == present.design}
    thinned = replace(front, points=tuple(front.points[row] for row in sorted(rows)))
    title = f"{len(rows)} of the {count:,} designs. The Front page lists and exports them all."
    return replace(front_table(project, thinned), title=title)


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
    is_wide = bool(amounts) and 0 < _WIDE_SPAN * amounts[0] < amounts[-1]
    return Chart(heading, complement_heading(project), lines, log_x=is_wide, log_y=True, y_is_probability=True)


def present_front(project: Project, front: Front, present: Evaluation | None = None) -> Presentation:
    """`present` is the project's own design, to mark in the chart."""
    text = f"{counted(len(front.points), 'design')}. {front.note}".strip() if front.points else front.note
    return Presentation(
        text,
        [front_table(project, front)],
        _front_chart(project, front, present),
        lambda row: project.replace(design={**project.design, **front.points[row].design}),
        lambda: [_thinned_table(project, front, present)],
    )
