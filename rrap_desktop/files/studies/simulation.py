"""The simulation against the calculation."""

from collections.abc import Sequence

from ...analysis.simulation import RepairSimulation, Simulation
from ...model.project import Project
from ..charts import Chart, ChartLine
from ..summary import Cell, Table, amount, figure
from ..wording import complement_heading
from .presentation import Presentation


def _sample_rows(result: Simulation) -> list[list[Cell]]:
    if isinstance(result, RepairSimulation):
        return [
            ["Hours of operation", amount(result.hours)],
            ["Outages", amount(result.failures)],
            ["Hours down", amount(result.hours_down)],
        ]
    return [["Missions simulated", amount(result.missions)], ["Missions failed", amount(result.failures)]]


def present_simulation(project: Project, estimates: Sequence[Simulation]) -> Presentation:
    """`estimates` are the result as it grew."""
    last, symbol = estimates[-1], project.words.complement_symbol
    rows: list[list[Cell]] = [
        *_sample_rows(last),
        [f"Simulated {symbol}", figure(last.q)],
        ["99% interval from", figure(last.interval[0])],
        ["99% interval to", figure(last.interval[1])],
        [f"Calculated {symbol}", figure(last.exact)],
        ["Seed", str(last.seed)],
    ]
    missions = [each.missions for each in estimates]
    lines = [
        ChartLine("Simulated", missions, [each.q for each in estimates], symbol="o" if len(estimates) < 3 else None),
        ChartLine("99% interval", missions, [each.interval[1] for each in estimates], line="dot"),
        ChartLine("", missions, [each.interval[0] for each in estimates], line="dot"),
        ChartLine("Calculated", [0, last.missions], [last.exact] * 2, line="dash", colour=1),
    ]
    chart = Chart("Missions", complement_heading(project), lines, y_is_probability=True)
    return Presentation(last.verdict, [Table("Simulation", (), rows)], chart)
