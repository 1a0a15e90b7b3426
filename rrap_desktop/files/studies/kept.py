"""The present design beside the kept ones."""

from ...analysis.comparison import improvement
from ...model import kept_designs
from ...model.base import InputError
from ...model.project import NamedDesign, Project
from ...reliability.evaluation import Evaluation, evaluate
from ...solvers.solution import objective_value
from ..charts import Bar, Chart
from ..summary import Cell, Table, percentage
from ..wording import design_in_words, grouped, minimised_heading
from .presentation import MOST_BARS, FigureColumns, Presentation


def _judged(variant: Project, kept: NamedDesign) -> tuple[Evaluation | None, str]:
    """The design's evaluation, and whether it is feasible."""
    try:
        found = evaluate(variant, kept.design)
    except InputError as error:
        if str(error).startswith("design"):
            return None, "It does not cover the present diagram."
        return None, error.cause
    return found, "Yes" if found.feasible else f"No. {found.reasons[0]}"


def present_kept_designs(project: Project) -> Presentation:
    """Each is under its own strategies, and judged by the project as it is now."""
    columns = FigureColumns(project, leading=project.objective.minimised)
    rows: list[list[Cell]] = []
    bars: list[Bar] = []
    variants: list[Project | None] = []
    for row, kept in enumerate([NamedDesign(name="Present design", design=project.design), *project.designs]):
        variant = kept_designs.applied(project, kept)
        found, feasible = _judged(variant, kept)
        value = objective_value(project, found) if found else None
        gain = improvement(value, bars[0].value) if row > 0 else None
        figures = [*columns.main_cells(found), percentage(gain), *columns.other_cells(found)]
        strategies = ", ".join(dict.fromkeys(each.strategy for each in variant.used))
        rows.append([kept.name, *figures, strategies, feasible, design_in_words(project, found)])
        bars.append(Bar(kept.name, value, grouped(value, 4), row))
        variants.append(variant if found else None)
    headings = ["Name", *columns.main_headings, "Gain on present", *columns.other_headings]
    table = Table("Kept designs", [*headings, "Strategy", "Feasible", "Design"], rows)
    chart = Chart(f"{minimised_heading(project)} (shorter is better)", bars=bars[:MOST_BARS])
    return Presentation("", [table], chart, variants.__getitem__)
