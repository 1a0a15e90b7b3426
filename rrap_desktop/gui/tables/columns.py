"""The columns of the subsystem table, and what each shows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...files.wording import grouped
from ...model import edits
from ...model.allocation import Allocation
from ...model.design_changes import allocation_text, parts_text
from ...model.project import Project
from ...model.resources import Resource
from ...model.subsystem import STRATEGIES, Subsystem
from ...model.units import RATE_HEADINGS, exact, from_per_hour, percent_text, reliability_text
from ...reliability.subsystems import SubsystemResult
from ..state.assessment import Assessment
from .model import CellContent, TableColumn

USE = "use:"
"""Starts the key of a column that holds a resource; its id follows."""

COLUMNS = (
    TableColumn("name", "Name", "Shown in the diagram and in reports.", 13, text=True),
    TableColumn("alpha", "α", "Scale of the cost curve: one unit costs α·λ^(−β), with λ per hour.", 9),
    TableColumn("beta", "β", "Shape of the cost curve: how fast price rises with MTBF.", 5),
    TableColumn("w", "w", "Weight of one unit, in the unit of the weight limit. n units weigh w·n·exp(n/4).", 5),
    TableColumn("v", "v", "Volume of one unit. Give either v or w·v²; the other is then shown in grey.", 7),
    TableColumn("wv2", "w·v²", "n units take w·v²·n² of the volume limit. Published tables list this product.", 7),
    TableColumn("parts", "Candidates", "The parts that it may be built from. Type a few letters.", 20, text=True),
    TableColumn(
        "strategy",
        "Strategy",
        "active: all units run.\nstandby: spares wait.\nchoice, mixed: the optimiser decides.",
        8,
        text=True,
    ),
    TableColumn("required", "Required", "How many units must run for the subsystem to work.", 8),
    TableColumn("dormancy", "Dormancy", "A waiting spare's failure rate as a share of λ: 0 is cold, more is warm.", 9),
    TableColumn("n_min", "n min", "The fewest units that the optimiser may choose.", 6),
    TableColumn("n_max", "n max", "The most units. Equal bounds pin the count.", 6),
    TableColumn("r_min", "r min", "The lowest reliability of one unit over the mission that may be chosen.", 9),
    TableColumn("r_max", "r max", "The highest. Equal bounds pin the rate.", 9),
    TableColumn("life", "Life", "How its units age. Set it in the inspector.", 16, text=True, editable=False),
    TableColumn("repair_time", "Repair (h)", "Mean time to restore one unit, unless its part has its own.", 8),
    TableColumn("common_cause", "Common cause", "The share of failures that strike all its units and twins.", 8),
    TableColumn("id", "Id", "The subsystem's key in the project file.", 9, text=True, editable=False),
    TableColumn("part", "Part", "The chosen part. Mixed parts are typed as 2 × A + 1 × B.", 20, design=True, text=True),
    TableColumn("n", "n", "Number of units. Type one, or let Optimise choose.", 4, design=True),
    TableColumn("active", "Running", "How many units run from the start.", 7, design=True),
    TableColumn("failure_rate", "λ", "Of one unit. Any unit can be typed: 50 FIT, 20000 h, 12 y.", 10, design=True),
    TableColumn("r", "r", "Reliability of one unit over the mission.", 9, design=True),
    TableColumn("R", "R", "Reliability of the subsystem over the mission.", 11, design=True, editable=False),
)
BOUNDS = ("required", "dormancy", "n_min", "n_max", "r_min", "r_max")
_PARTS_FIRST = ("name", "part", "failure_rate", "n", "active")
_CURVE_ONLY = (*edits.CURVE_KEYS, "r_min", "r_max")
_ENTER_IT = "Enter its figure in the catalogue."
_UNDER_AVAILABILITY: dict[str, dict[str, Any]] = {
    "r": {"heading": "a", "tip": "Availability of one unit.", "editable": False},
    "R": {"heading": "A", "tip": "Availability of the subsystem."},
}


def _has_curves(project: Project) -> bool:
    return edits.prices_by_curve(project) or any(each.parts is None for each in project.resolved.values())


def columns_of(project: Project, resources: Sequence[Resource]) -> list[TableColumn]:
    """COLUMNS in the project's own words, and one for each resource. Without cost curves, the parts come first."""
    changes: dict[str, dict[str, Any]] = {"failure_rate": {"heading": RATE_HEADINGS[project.view.rate_unit]}}
    if not _has_curves(project):
        changes["n"] = {"heading": "Qty"}
    if project.measure == "availability":
        changes |= _UNDER_AVAILABILITY
    tip = "What all its units use, with any overhead."
    columns = [replace(each, **changes[each.key]) if each.key in changes else each for each in COLUMNS]
    uses = [TableColumn(USE + each.id, each.heading, tip, 7, design=True, editable=False) for each in resources]
    if _has_curves(project):
        return [*columns, *uses]
    by_key = {each.key: each for each in columns}
    leading = [by_key.pop(key) for key in _PARTS_FIRST]
    return [*leading, *uses, by_key.pop("R"), *by_key.values()]


def usually_hidden(project: Project) -> set[str]:
    """The columns that say nothing about this project. The rules and bounds are in the inspector."""
    subsystems, hidden = project.resolved.values(), {"id", *BOUNDS}
    if not _has_curves(project):
        hidden |= {*edits.CURVE_KEYS, "r"}
    elif all(each.parts is None for each in subsystems):
        hidden |= {"parts", "part", USE + "volume", USE + "cost", USE + "weight"}
    else:
        hidden.add("r")
    wanted = {
        "active": any(each.strategy in ("choice", "mixed") for each in subsystems),
        "life": any(each.life for each in subsystems),
        "common_cause": any(each.common_cause for each in subsystems),
        "repair_time": project.measure == "availability",
    }
    return hidden | {key for key, is_wanted in wanted.items() if not is_wanted}


def can_edit(column: TableColumn, subsystem: Subsystem) -> bool:
    """Of a resolved subsystem."""
    if subsystem.parts is None:
        return column.editable and column.key != "part"
    return column.editable and column.key not in (*_CURVE_ONLY, "failure_rate", "r")


def options(column: TableColumn, subsystem: Subsystem) -> list[str]:
    if column.key == "part" and not subsystem.mix:
        return [part.name for part in subsystem.candidates]
    return list(STRATEGIES) if column.key == "strategy" else []


def _plain(value: Any, *, editable: bool, digits: int = 5) -> CellContent:
    if value is None or isinstance(value, str):
        return CellContent(value, value or "", value or "", editable)
    return CellContent(value, grouped(value, digits), exact(value), editable)


def _rule(column: TableColumn, project: Project, subsystem: Subsystem) -> CellContent:
    key, editable = column.key, can_edit(column, subsystem)
    if key == "name":
        return _plain(subsystem.label, editable=True)
    if key == "parts":
        content = _plain("; ".join(part.name for part in subsystem.candidates), editable=editable)
        if subsystem.twin_of is not None:
            return content._replace(text=f"twin of {project.resolved[subsystem.twin_of].label}")
        return content
    if key == "life":
        return _plain(subsystem.life and subsystem.life.label, editable=False)
    if subsystem.parts is not None and key in _CURVE_ONLY:
        return _plain(None, editable=False)
    if key in ("v", "wv2"):
        value = subsystem.unit_volume if key == "v" else subsystem.volume_factor
        if getattr(subsystem, key) is None:
            return _plain(value, editable=editable, digits=4)._replace(tone="muted")
        return _plain(value, editable=editable)
    content = _plain(getattr(subsystem, key), editable=editable)
    if key == "common_cause":
        return content._replace(text=percent_text(content.value))
    if key in ("r_min", "r_max"):
        return content._replace(text=content.full)
    return content if editable else content._replace(tone="muted")


def _probability(q: float | None, decimals: int, *, editable: bool) -> CellContent:
    if q is None:
        return _plain(None, editable=editable)
    text = reliability_text(q, decimals)
    return CellContent(1 - q, text, text if 1 - q == 1 else exact(1 - q), editable)


def _figure(column: TableColumn, project: Project, subsystem: Subsystem, result: SubsystemResult | None) -> CellContent:
    key, editable, given = column.key, can_edit(column, subsystem), project.design.get(subsystem.original)
    if key == "part" and subsystem.parts == ():
        return CellContent(None, "choose parts…", "", editable=editable, tone="warning", italic=True)
    if given is None:
        return _plain(None, editable=editable)
    if key == "part":
        return _plain(parts_text(given) if given.is_mixed else next(iter(given.counts), None), editable=editable)
    if key in ("n", "active"):
        return _plain(given.n if key == "n" else given.running(subsystem), editable=editable)
    if key == "failure_rate":
        part = None if given.is_mixed else subsystem.part(next(iter(given.counts), None))
        rate = part.failure_rate if part else given.failure_rate
        return _plain(None if rate is None else from_per_hour(rate, project.view.rate_unit), editable=editable)
    if result is None:
        return _plain(None, editable=editable)
    if key == "r":
        return _probability(result.unit_q, 5, editable=editable)
    if key == "R":
        return _probability(result.q, 6, editable=False)
    content = _plain(result.use[key.removeprefix(USE)], editable=False)
    if any(part.amount(key.removeprefix(USE)) is None for part in subsystem.candidates if part.name in given.counts):
        return CellContent(None, "missing", "", editable=False, tone="warning", remark=_ENTER_IT, italic=True)
    return content


def _differs(column_key: str, old: Allocation, new: Allocation, subsystem: Subsystem) -> bool:
    if column_key == "part":
        return old.counts != new.counts if new.is_mixed else old.counts.keys() != new.counts.keys()
    if column_key == "n":
        return old.n != new.n
    if column_key == "active":
        return old.running(subsystem) != new.running(subsystem)
    return column_key == "failure_rate" and not new.counts and old.failure_rate != new.failure_rate


def content(column: TableColumn, state: Assessment, key: str) -> CellContent:
    project, result = state.project, state.results.get(key)
    subsystem = project.resolved[key]
    cell = _figure(column, project, subsystem, result) if column.design else _rule(column, project, subsystem)
    if subsystem.twin_of is not None and column.key != "name":
        original = project.resolved[subsystem.twin_of].label
        cell = cell._replace(tone="muted", remark=f"A twin of {original}. An entry here changes both.")
    if key not in state.places:
        cell = cell._replace(italic=True, remark="Not in the diagram, so it is ignored.")
    earlier = state.replaced.get(subsystem.original)
    if earlier and _differs(column.key, earlier, project.design[subsystem.original], subsystem):
        remark = f"Changed by Keep Optimised. It was {allocation_text(earlier, subsystem)}."
        cell = cell._replace(marked=True, remark=remark)
    if column.design and (broken := state.broken_bounds.get(key, {}).get(column.key)):
        cell = cell._replace(text=f"! {cell.text}", tone="bad", remark=broken)
    return cell


def totals(state: Assessment, columns: Sequence[TableColumn]) -> dict[str, CellContent]:
    """The whole system's figures by column key. They are the evaluator's own."""
    evaluation = state.evaluation
    if evaluation is None:
        return {}
    found = {
        "name": _plain("Total", editable=False),
        "n": _plain(sum(each.n for each in evaluation.subsystems.values()), editable=False),
        "R": _probability(evaluation.q, 6, editable=False),
    }
    chosen = [
        part for each in state.project.used for part in each.candidates if part.name in state.results[each.id].counts
    ]
    for column in columns:
        if column.key.startswith(USE):
            resource = column.key.removeprefix(USE)
            total = _plain(evaluation.use[resource], editable=False)
            incomplete = any(part.amount(resource) is None for part in chosen)
            found[column.key] = total._replace(text=f"≥ {total.text}") if incomplete else total
    return found
