"""The bill of materials: what to order for a design. Its lines add up to the evaluator's totals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..model.base import InputError
from ..model.parts import Part
from ..model.project import Project
from ..model.subsystem import Subsystem
from ..model.units import from_per_hour
from ..reliability.evaluation import Evaluation
from ..reliability.subsystems import SubsystemResult
from ..reliability.use import curve_use, overhead, spend_at
from .exports import as_csv
from .summary import BLANK, MISSING, Cell, Figure, Table, figure, given, resource_headings, total_use
from .wording import heading_in_unit, units_by_original
from .workbook import as_workbook

TITLE = "Bill of materials"
READING = "Figures other than the total price are for one unit. The last row totals them over the quantities."
_PRICE = "cost"
_DIGITS = 7


@dataclass(frozen=True)
class BillLine:
    """`use` is for one of `quantity`, by resource id; None where a figure is still to be entered."""

    subsystem: Subsystem
    item: str
    quantity: int
    use: Mapping[str, float | None]
    failure_rate: float | None = None
    part: Part | None = None
    note: str = ""


def _curve_lines(subsystem: Subsystem, units: SubsystemResult, resources: list[str]) -> Iterator[BillLine]:
    """The units by themselves, and what the curve's formulas add for joining them."""
    whole = curve_use(subsystem, np.array([units.n]), resources)
    one_unit = {**subsystem.use, "weight": subsystem.w, "volume": subsystem.volume_factor}
    unit_use = {key: one_unit.get(key) or 0.0 for key in resources}
    joining_use = {
        key: amount - units.n * unit_use[key] for key, amount in zip(resources, whole.fixed[0].tolist(), strict=True)
    }
    alpha = subsystem.alpha or 0.0
    factors = np.array([alpha, whole.factor[0] - units.n * alpha])
    prices = spend_at(factors, np.array(units.failure_rate), np.array(subsystem.beta)).tolist()
    unit_use[_PRICE], joining_use[_PRICE] = prices
    yield BillLine(subsystem, "Unit on the cost curve", units.n, unit_use, units.failure_rate)
    yield BillLine(subsystem, "Interconnection", 1, joining_use)


def _subsystem_lines(subsystem: Subsystem, units: SubsystemResult, resources: list[str]) -> Iterator[BillLine]:
    if subsystem.parts is None:
        yield from _curve_lines(subsystem, units, resources)
    for part in subsystem.candidates:
        if part.name in units.counts:
            use = {key: part.amount(key) for key in resources}
            yield BillLine(subsystem, part.name, units.counts[part.name], use, part.failure_rate, part)
    amounts = overhead(subsystem, units.n, resources)
    if any(amounts):
        yield BillLine(subsystem, "Overhead of redundancy", 1, dict(zip(resources, amounts, strict=True)))


def bill_lines(project: Project, evaluation: Evaluation) -> list[BillLine]:
    """A subsystem and its twins share their lines. A mirror is the same hardware, and counts once."""
    resources = [each.id for each in project.all_resources]
    copies = defaultdict(list)
    for each in project.used:
        copies[each.original].append(each)
    lines = []
    for key, units in units_by_original(evaluation).items():
        twins = copies[key]
        names = ", ".join(each.label for each in twins)
        for line in _subsystem_lines(twins[0], units, resources):
            note = f"{line.quantity} in each of {names}" if len(twins) > 1 else ""
            lines.append(replace(line, quantity=line.quantity * len(twins), note=note))
    return lines


def _amount(value: float | None, times: int = 1) -> Figure:
    return MISSING if value is None else figure(value * times, _DIGITS)


def _mtbf(failure_rate: float | None) -> Figure:
    return BLANK if failure_rate is None else figure(from_per_hour(failure_rate, "mtbf"), 6)


def _as_prices(figures: Sequence[Figure]) -> list[Figure]:
    """With thousands set off, and all with cents if any has them, unless that would hide a figure's digits."""
    values = [each.value for each in figures if each.value]
    if not all(1 <= value < 1e12 for value in values):
        return list(figures)
    decimals = 0 if all(round(value, 6) == round(value) for value in values) else 2
    return [each if each.value is None else Figure(each.value, f"{each.value:,.{decimals}f}") for each in figures]


def bill_table(project: Project, evaluation: Evaluation, *, with_notes: bool = True) -> Table:
    """Built column by column, each with its last cell for the row of totals. The notes name the twins."""
    lines, cost = bill_lines(project, evaluation), project.resource(_PRICE)
    unit_prices = [_amount(line.use[_PRICE]) for line in lines]
    total_prices = [_amount(line.use[_PRICE], line.quantity) for line in lines]
    totals = {each.id: total_use(project, evaluation, each.id, _DIGITS) for each in project.all_resources}
    columns: list[tuple[str, Sequence[Cell]]] = [
        ("Subsystem", [*(line.subsystem.label for line in lines), "Total"]),
        ("Part", [*(line.item for line in lines), ""]),
        ("Maker", [*(line.part.maker if line.part else "" for line in lines), ""]),
        ("Part number", [*(line.part.part_number if line.part else "" for line in lines), ""]),
        ("Quantity", [*(given(line.quantity) for line in lines), BLANK]),
        (heading_in_unit("Unit price", cost), _as_prices([*unit_prices, BLANK])),
        (heading_in_unit("Total price", cost), _as_prices([*total_prices, totals[_PRICE]])),
        ("MTBF (h)", [*(_mtbf(line.failure_rate) for line in lines), BLANK]),
    ]
    for key, heading in resource_headings(project).items():
        if key != _PRICE:
            columns.append((heading, [*(_amount(line.use[key]) for line in lines), totals[key]]))
    if with_notes and any(line.note for line in lines):
        columns.append(("Note", [*(line.note for line in lines), ""]))
    headings, cells = zip(*columns, strict=True)
    return Table(TITLE, list(headings), [list(row) for row in zip(*cells, strict=True)], totalled=True)


def bill_file(table: Table, path: Path, decimal_mark: str) -> bytes:
    """The bill as the kind of file that the path's suffix names."""
    check_bill_format(path)
    if path.suffix.lower() == ".csv":
        return as_csv(table, decimal_mark)
    return as_workbook({TITLE: [table, READING]})


def check_bill_format(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: the name of a bill of materials must end in .csv or .xlsx")
