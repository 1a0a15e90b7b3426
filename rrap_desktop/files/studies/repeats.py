"""Repeated runs of the genetic algorithm."""

from ...analysis.comparison import NO_GAIN
from ...analysis.repeats import Repeats
from ...model.project import Project
from ...model.units import reliability_text, rounded
from ...reliability.evaluation import Evaluation
from ..charts import TEXT_COLOUR, Chart, ChartLine
from ..summary import Cell, Table, figure, percentage, slack
from ..wording import design_in_words, heading_in_unit, minimised_heading, minimised_symbol
from .presentation import FigureColumns, Presentation, variants_of

_MOST_RUNS_DRAWN = 100


def _design_cells(project: Project, found: Evaluation | None) -> dict[str, Cell]:
    """With cost curves alone, the lists of the paper's tables."""
    if any(each.parts is not None for each in project.originals):
        return {"Design": design_in_words(project, found)}
    subsystems = list(found.subsystems.values()) if found else []
    lists = {
        "n": [str(each.n) for each in subsystems],
        "λ (1/h)": [rounded(each.failure_rate) for each in subsystems],
        project.words.symbol.lower(): [reliability_text(each.unit_q or 0, 4) for each in subsystems],
    }
    return {heading: ", ".join(values) or "–" for heading, values in lists.items()}


def _runs_table(project: Project, result: Repeats, reference: str) -> Table:
    columns = FigureColumns(project, leading=project.objective.minimised)
    limited = [project.resource(key) for key in project.limits.by_id]
    labels = [[f"Run {number}", str(run.seed)] for number, run in enumerate(result.runs, 1)] + [[reference, ""]]
    rows: list[list[Cell]] = []
    for label, run, distance in zip(labels, (*result.runs, result.optimum), (*result.distances, None), strict=True):
        found = run.evaluation
        slacks = [slack(found, each.id) if found else figure(None) for each in limited]
        design = _design_cells(project, found).values()
        rows.append([*label, *columns.main_cells(found), percentage(distance, 2), *slacks, *design])
    headings = ["Run", "Seed", *columns.main_headings, f"Above {reference.lower()}"]
    headings += [heading_in_unit(f"{each.label} slack", each) for each in limited]
    return Table("Repeated runs", [*headings, *_design_cells(project, None)], rows)


def _runs_chart(project: Project, result: Repeats, reference: str) -> Chart:
    lines = []
    for row, run in enumerate(result.runs[:_MOST_RUNS_DRAWN]):
        trace = run.runs[0].trace.generations if run.runs else ()
        generations, best = [number for number, _, _ in trace], [value for _, value, _ in trace]
        lines.append(ChartLine("Runs" if row == 0 else "", generations, best, colour=row, rows=[row] * len(trace)))
    ends = [0, project.solver.ga.generations]
    lines.append(ChartLine(reference, ends, [result.optimum.value] * 2, line="dash", colour=TEXT_COLOUR))
    return Chart("Generation", minimised_heading(project), lines, log_y=True)


def _verdict(project: Project, result: Repeats, reference: str) -> str:
    distances = [each for each in result.distances if each is not None]
    if not distances or result.standard_deviation is None:
        return ""
    minimised = minimised_symbol(project)
    varying = project.words.symbol if project.objective.minimised is None else minimised
    scatter = f"The standard deviation of {varying} is {rounded(result.standard_deviation, 3)}."
    if len(distances) == len(result.runs) and all(abs(each) < NO_GAIN for each in distances):
        return f"{scatter} Every run reached the {reference}."
    return f"{scatter} The runs' {minimised} is {min(distances):z.2%} to {max(distances):z.2%} above the {reference}."


def present_repeats(project: Project, result: Repeats) -> Presentation:
    proven = result.optimum.status == "optimal"
    reference = "Optimum" if proven else "Best known"
    return Presentation(
        _verdict(project, result, "proven optimum" if proven else "best known"),
        [_runs_table(project, result, reference)],
        _runs_chart(project, result, reference),
        variants_of([*result.runs, result.optimum]),
    )
