"""The comparison of strategies."""

from collections.abc import Sequence

from ...analysis.comparison import NO_GAIN, StrategyResult, best_of, improvement
from ...model.project import Project
from ...model.subsystem import STRATEGIES
from ..charts import Bar, Chart
from ..summary import Cell, Table, percentage
from ..wording import design_in_words, grouped, minimised_heading, minimised_name
from .presentation import FigureColumns, Presentation, proof_in_words, variants_of


def _standby_sentence(what: str, gain: float | None) -> str:
    if gain is None:
        return ""
    if abs(gain) < NO_GAIN:
        return "Standby and active redundancy are equally good here."
    if gain > 0:
        return f"Standby alone lowers it by {gain:.1%}."
    return f"Standby is worse than active redundancy here: its {what} is {1 - gain:.3g} times as high."


def _verdict(project: Project, results: Sequence[StrategyResult]) -> str:
    """It names the winner, once all have run."""
    if len(results) < len(STRATEGIES):
        return ""
    what, best, (active, standby, *_) = minimised_name(project), best_of(tuple(results)), results
    if best is None:
        return "No strategy gave a feasible design."
    proven = all(each.solution.status in ("optimal", "infeasible") for each in results if each.solution)
    headline = f"{best.strategy.capitalize()} is best" + ("" if proven else " of what was found")
    gain = improvement(best.value, active.value)
    if best is active:
        sentences = [f"{headline}."]
    elif gain is None:
        sentences = [f"{headline}; active redundancy gave no feasible design."]
    else:
        sentences = [f"{headline}: it lowers the {what} by {gain:.1%} against active redundancy."]
    if best is not standby:
        sentences.append(_standby_sentence(what, standby.improvement))
    if refused := [each.strategy for each in results if each.refusal]:
        sentences.append(f"This project's models rule out {', '.join(refused)}; the table says why.")
    return " ".join(filter(None, sentences))


def present_comparison(project: Project, results: Sequence[StrategyResult]) -> Presentation:
    columns = FigureColumns(project, leading=project.objective.minimised)
    rows: list[list[Cell]] = []
    bars = []
    for row, each in enumerate(results):
        found = each.solution.evaluation if each.solution else None
        figures = [*columns.main_cells(found), percentage(each.improvement), *columns.other_cells(found)]
        design = each.refusal or design_in_words(project, found)
        rows.append([each.strategy, *figures, proof_in_words(each.solution), design])
        bar_text = grouped(each.value, 4) if found else proof_in_words(each.solution)
        bars.append(Bar(each.strategy, each.value, bar_text, row))
    gain = "MPI over active" if project.objective.minimised is None else "Saving over active"
    headings = "Strategy", *columns.main_headings, gain, *columns.other_headings, "Proof", "Design"
    return Presentation(
        _verdict(project, results),
        [Table("Strategies", headings, rows)],
        Chart(f"{minimised_heading(project)} (shorter is better)", bars=bars),
        variants_of([each.solution for each in results]),
    )
