"""Plain tables, and a design's results as such, for the terminal, the window and every kind of report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from ..model.project import Project
from ..model.resources import BUILT_IN, Resource
from ..model.settings import HEADLINES
from ..model.subsystem import Subsystem
from ..model.units import RATE_HEADINGS, exact, from_per_hour, reliability_text
from ..reliability.evaluation import Evaluation
from ..reliability.subsystems import SubsystemResult
from . import wording


class Figure(NamedTuple):
    """A number, and how it is shown to people. Without a value, exports hold the text."""

    value: float | None
    text: str


Cell = str | Figure
MISSING = Figure(None, "missing")
BLANK = Figure(None, "")
FROM_THE_FRONT = "Taken from the front"
_ROWS_SAMPLED = 40  # to tell what a column holds


class RowsOnDemand(Sequence[Sequence[Cell]]):
    """For a long table that is shown again and again as it grows, while only a few of its rows are in view."""

    def __init__(self, count: int, row_at: Callable[[int], Sequence[Cell]]) -> None:
        self._positions, self._row_at = range(count), cache(row_at)

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self._row_at(position) for position in self._positions[index]]
        return self._row_at(self._positions[index])


@dataclass(frozen=True)
class Table:
    """Without headings it is a list of facts, each row a label and a value. If `totalled`, the last row sums up."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    totalled: bool = False

    @classmethod
    def of_records(cls, title: str, records: Sequence[dict[str, Cell]]) -> "Table":
        """From rows that each hold their cells by heading. A column that is empty throughout is left out."""
        every_heading = dict.fromkeys(heading for record in records for heading in record)
        headings = [each for each in every_heading if any(text_of(record.get(each, "")) for record in records)]
        return cls(title, headings, [[record.get(heading, "") for heading in headings] for record in records])

    def holds_numbers(self, column: int) -> bool:
        return bool(self.headings) and any(isinstance(row[column], Figure) for row in self.rows[:_ROWS_SAMPLED])


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def figure(value: float | None, digits: int = 4) -> Figure:
    return Figure(value, wording.grouped(value, digits))


def amount(value: float | None, digits: int = 5) -> Figure:
    """A figure that may run into thousands, such as a cost."""
    return figure(value, digits)


def given(value: float | None) -> Figure:
    if value is not None and abs(value) >= 1000:
        return figure(value, 10)
    return Figure(value, "–" if value is None else exact(float(f"{value:.10g}")))


def entered(value: float | None) -> Figure:
    """An input that may still have to be entered."""
    return MISSING if value is None else given(value)


def one_minus(q: float | None, decimals: int = 8) -> Figure:
    """The reliability or availability, from its complement."""
    if q is None:
        return figure(None)
    return Figure(1 - q, reliability_text(q, decimals))


def percentage(fraction: float | None, decimals: int = 1) -> Figure:
    return Figure(fraction, "–" if fraction is None else f"{fraction:z.{decimals}%}")


def slack(evaluation: Evaluation, resource: str) -> Figure:
    """What is left of a limit; rounding noise shows as 0."""
    left = evaluation.slack[resource]
    if left is not None and abs(left) <= 1e-12 * evaluation.use[resource]:
        return Figure(left, "0")
    return amount(left, 4)


def _may_use(subsystem: Subsystem, resource: str) -> bool:
    if subsystem.overhead.get(resource):
        return True
    if subsystem.parts is None:
        return resource in BUILT_IN or bool(subsystem.use.get(resource))
    return any(part.amount(resource) for part in subsystem.candidates)


def reported_resources(project: Project) -> list[Resource]:
    """Those that are limited, minimised or can be used. The minimised one comes first."""
    deciding, originals = project.deciding_resources, project.originals
    resources = [
        resource
        for resource in project.all_resources
        if resource in deciding or any(_may_use(each, resource.id) for each in originals)
    ]
    return sorted(resources, key=lambda resource: resource.id != project.objective.minimised)


def resource_headings(project: Project) -> dict[str, str]:
    """By id, for the resources in play. Two that share a name are told apart by their ids."""
    headings: dict[str, str] = {}
    for each in reported_resources(project):
        headings[each.id] = f"{each.heading} [{each.id}]" if each.heading in headings.values() else each.heading
    return headings


def _lacks(subsystem: Subsystem, units: SubsystemResult, resource: str) -> bool:
    return any(part.amount(resource) is None for part in subsystem.candidates if part.name in units.counts)


def total_use(project: Project, evaluation: Evaluation, resource: str, digits: int = 5) -> Figure:
    """It reads "at least" while a chosen part's figure is still to be entered."""
    total = evaluation.use[resource]
    if any(_lacks(project.resolved[key], units, resource) for key, units in evaluation.subsystems.items()):
        return Figure(None, f"at least {wording.grouped(total, digits)}")
    return amount(total, digits)


def _objective_rows(project: Project, evaluation: Evaluation) -> list[list[Cell]]:
    words = project.words
    rows: list[list[Cell]] = []
    if resource := project.objective.minimised:
        rows.append([project.resource(resource).heading, amount(evaluation.use[resource], 7)])
    measure = f"{words.name.capitalize()} {words.symbol}"
    if project.measure == "reliability":
        measure += f" over {wording.mission_in_words(project)}"
    rows.append([measure, one_minus(evaluation.q)])
    rows.append([wording.complement_heading(project), figure(evaluation.q, 6)])
    if evaluation.downtime is not None:
        rows.append(["Downtime (hours a year)", figure(evaluation.downtime)])
    return rows


def _proof_rows(project: Project, front_proof: str) -> list[list[Cell]]:
    run = project.current_run
    if run is None and front_proof:
        return [["Proof", f"{FROM_THE_FRONT}. {front_proof}"]]
    if run is None or run.status not in ("optimal", "feasible"):
        return [["Proof", "None. Optimise the project to prove this design the best, or to find a better one."]]
    rows: list[list[Cell]] = [["Proof", f"{HEADLINES[run.status]}. {run.message}"]]
    if run.bound is not None:
        label = f"Lower bound on {wording.minimised_symbol(project)}"
        if resource := project.objective.minimised:
            label = wording.heading_in_unit(label, project.resource(resource))
        rows.append([label, amount(run.bound, 8)])
    seed = str(run.seed)
    if run.status == "optimal":
        seed += " (it only repeats the run; the proof does not rest on it)"
    return [*rows, ["Solver", f"{run.method}, {run.seconds:.2f} s"], ["Seed", seed]]


def result_table(project: Project, evaluation: Evaluation, mttf: Cell | None = None, front_proof: str = "") -> Table:
    """The objective comes first."""
    rows = _objective_rows(project, evaluation)
    if mttf is not None:
        rows.append(["Mean time to failure (h)", mttf])
    rows.append(["Objective", f"Within the limits, {wording.objective_in_words(project)}."])
    rows.append(["Feasible", "Yes" if evaluation.feasible else "No. " + " ".join(evaluation.reasons)])
    rows += _proof_rows(project, front_proof)
    rows += [["Note", notice] for notice in evaluation.notices]
    return Table("Result", (), rows)


def mttf_cell(mttf: float | None) -> Cell:
    return "It has no meaning under availability." if mttf is None else figure(mttf, 7)


def limits_table(project: Project, evaluation: Evaluation) -> Table:
    rows: list[list[Cell]] = []
    for key, heading in resource_headings(project).items():
        limit, used = project.limits.of(key), evaluation.use[key]
        share = percentage(used / limit if limit else None)
        rows.append([heading, total_use(project, evaluation, key, 6), amount(limit, 10), slack(evaluation, key), share])
    return Table("Use of limits", ("Resource", "Used", "Limit", "Slack", "Share"), rows)


def design_table(project: Project, evaluation: Evaluation) -> Table:
    """Twins are listed like any other subsystem. Its figures include its overhead and its common cause."""
    rate_unit, symbol, resources = project.view.rate_unit, project.words.symbol, resource_headings(project)
    rows: list[list[Cell]] = []
    for key, units in evaluation.subsystems.items():
        subsystem = project.resolved[key]
        use = [MISSING if _lacks(subsystem, units, each) else amount(units.use[each]) for each in resources]
        rate = None if units.failure_rate is None else from_per_hour(units.failure_rate, rate_unit)
        failing = figure(rate, 5), one_minus(units.unit_q, 6), one_minus(units.q, 6)
        rows.append([subsystem.label, wording.units_in_words(units), *failing, *use])
    figures = RATE_HEADINGS[rate_unit], f"Unit {symbol.lower()}", f"Subsystem {symbol}"
    return Table("Design", ("Subsystem", "Built as", *figures, *resources.values()), rows)
