"""What a study presents, and the cells that the studies' tables share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...model.objective import complement
from ...model.project import Project
from ...model.settings import HEADLINES
from ...model.units import percent_up
from ...reliability.evaluation import Evaluation
from ...solvers.solution import Solution
from ..charts import TEXT_COLOUR, Bar, Chart, ChartLine
from ..summary import Cell, Table, figure, one_minus, resource_headings, total_use

MOST_BARS = 12
REFUSED = "Does not apply"

VariantOfRow = Callable[[int], Project | None]


@dataclass(frozen=True)
class Presentation:
    """`variant` gives, for a row of the first table, the project with that row's design."""

    text: str
    tables: Sequence[Table]
    chart: Chart
    variant: VariantOfRow = lambda row: None
    shorter_tables: Callable[[], Sequence[Table]] | None = None
    """What a report shows in place of tables that would fill pages."""


def variants_of(solutions: Sequence[Solution | None]) -> VariantOfRow:
    def variant(row: int) -> Project | None:
        solution = solutions[row]
        return solution.project if solution and solution.evaluation else None

    return variant


def highest_bars(title: str, bars: Sequence[Bar]) -> Chart:
    def height(bar: Bar) -> float:
        return 0 if bar.value is None or math.isnan(bar.value) else bar.value

    if len(bars) > MOST_BARS:
        title += f" (the {MOST_BARS} highest)"
    return Chart(title, bars=sorted(bars, key=height, reverse=True)[:MOST_BARS])


def required_line(project: Project, x: Sequence[float]) -> list[ChartLine]:
    """For a chart of Q: a level line across these places, if the project requires a value."""
    if project.objective.reliability is None or not x:
        return []
    q = complement(project.objective.reliability)
    return [ChartLine("Required", [min(x), max(x)], [q, q], line="dash", colour=TEXT_COLOUR)]


class FigureColumns:
    """A design's figures in a row: `leading`, a resource, if there is one; the measure; then the other resources."""

    def __init__(self, project: Project, leading: str | None) -> None:
        self._project, resources = project, resource_headings(project)
        self._leading = [] if leading is None else [leading]
        self._others = [key for key in resources if key != leading]
        self.main_headings = [project.resource(key).heading for key in self._leading]
        self.main_headings += [project.words.symbol, project.words.complement_symbol]
        self.other_headings = [resources[key] for key in self._others]

    def _amounts(self, evaluation: Evaluation | None, resources: list[str]) -> list[Cell]:
        if evaluation is None:
            return [figure(None) for _ in resources]
        return [total_use(self._project, evaluation, key) for key in resources]

    def main_cells(self, evaluation: Evaluation | None) -> list[Cell]:
        q = evaluation.q if evaluation else None
        return [*self._amounts(evaluation, self._leading), one_minus(q), figure(q)]

    def other_cells(self, evaluation: Evaluation | None) -> list[Cell]:
        return self._amounts(evaluation, self._others)


def proof_in_words(solution: Solution | None) -> str:
    if solution is None:
        return REFUSED
    if solution.status == "feasible" and solution.gap is not None:
        return f"Gap {percent_up(solution.gap)}"
    return HEADLINES[solution.status]
