"""A project's inputs as tables, complete enough for a reviewer to repeat the calculation."""

from ...model.parts import Part
from ...model.project import Project
from ...model.structure import Bridge, Group, Network, Node, Vote
from ...model.subsystem import Subsystem
from ...model.units import from_per_hour
from ..summary import BLANK, MISSING, Cell, Table, entered, figure, given, percentage, resource_headings

CellsByHeading = dict[str, Cell]


def _model_cells(project: Project, subsystem: Subsystem, part: Part | None) -> CellsByHeading:
    """Empty where the plain model holds, so that a project without wear or repair has no such columns."""
    life = subsystem.life_of(part)
    record: CellsByHeading = {"Life": life.label if life.distribution.wears else ""}
    if project.measure == "availability":
        record["Repair (h)"] = entered(subsystem.repair_time_of(part))
    return record


def _curve_record(project: Project, subsystem: Subsystem, resources: dict[str, str]) -> CellsByHeading:
    return {
        "Subsystem": subsystem.label,
        "α": given(subsystem.alpha),
        "β": given(subsystem.beta),
        "w": given(subsystem.w),
        "w·v²": given(subsystem.volume_factor),
        "r min": given(subsystem.r_min),
        "r max": given(subsystem.r_max),
        **{heading: given(subsystem.use[key]) for key, heading in resources.items() if key in subsystem.use},
        **_model_cells(project, subsystem, None),
    }


def _part_record(project: Project, subsystem: Subsystem, part: Part, resources: dict[str, str]) -> CellsByHeading:
    rate = part.failure_rate
    return {
        "Subsystem": subsystem.label,
        "Part": part.name,
        "λ (1/h)": MISSING if rate is None else figure(rate, 6),
        "MTBF (h)": MISSING if rate is None else figure(from_per_hour(rate, "mtbf"), 6),
        **{heading: entered(part.amount(key)) for key, heading in resources.items()},
        **_model_cells(project, subsystem, part),
    }


def _source_records(originals: list[Subsystem]) -> list[CellsByHeading]:
    described = [part for each in originals for part in each.candidates if part.source or part.maker]
    facts = dict.fromkeys((part.name, part.maker, part.part_number, part.source) for part in described)
    return [dict(zip(("Part", "Maker", "Part number", "Source"), each, strict=True)) for each in facts]


def _rule_record(project: Project, subsystem: Subsystem) -> CellsByHeading:
    switch, has_spares = subsystem.switch_under(project.switch), subsystem.strategy != "active"
    switch_model = switch.model if project.measure == "reliability" else "on_demand"
    return {
        "Subsystem": subsystem.label,
        "Strategy": subsystem.strategy,
        "Required": given(subsystem.required),
        "n min": given(subsystem.fewest_units),
        "n max": given(subsystem.n_max),
        "Dormancy": given(subsystem.dormancy) if has_spares else BLANK,
        "Switch": switch_model if has_spares else "",
        "Switch ρ": given(switch.reliability) if has_spares else BLANK,
        "Mixed parts": "allowed" if subsystem.mix else "",
        "Common cause c": percentage(subsystem.common_cause, 2) if subsystem.common_cause else BLANK,
    }


def _rule_records(project: Project, originals: list[Subsystem]) -> list[CellsByHeading]:
    records = [_rule_record(project, each) for each in originals]
    for_all = [record | {"Subsystem": "All"} for record in records]
    if len(records) > 1 and all(each == for_all[0] for each in for_all):
        return for_all[:1]
    return records


def _overhead_record(subsystem: Subsystem, resources: dict[str, str]) -> CellsByHeading:
    amounts = {heading: given(subsystem.overhead.get(key, 0)) for key, heading in resources.items()}
    return {"Subsystem": subsystem.label, **amounts}


def input_tables(project: Project) -> list[Table]:
    """Only those that have something to say. Twins have no data of their own."""
    originals, resources = project.originals, resource_headings(project)
    twins = [each for each in project.used if each.twin_of is not None]
    records: dict[str, list[CellsByHeading]] = {
        "Cost curves": [_curve_record(project, each, resources) for each in originals if each.parts is None],
        "Parts lists": [_part_record(project, each, part, resources) for each in originals for part in each.candidates],
        "Redundancy rules": _rule_records(project, originals),
        "Overheads of redundancy": [_overhead_record(each, resources) for each in originals if each.overhead],
        "Twins": [{"Twin": each.label, "Built as": project.resolved[each.original].label} for each in twins],
        "Makers and sources": _source_records(originals),
    }
    return [Table.of_records(title, rows) for title, rows in records.items() if rows]


def structure_table(project: Project) -> Table:
    """The diagram's logic in words: one row for each group, from the whole system down."""
    groups: list[Node | None] = [project.structure]
    rows: list[list[Cell]] = []

    def name_of(member: Node | None) -> str:
        if isinstance(member, Group):
            groups.append(member)  # it gets a row of its own further down
            return f"group {len(groups) - 1}"
        return "a plain wire" if member is None else project.resolved[member].label

    for number, group in enumerate(groups):
        title = f"Group {number}" if number else "System"
        if not isinstance(group, Group):
            rows.append([title, "One subsystem", name_of(group)])
            continue
        names = [name_of(member) for member in group.members]
        if isinstance(group, Bridge | Network):
            ways = [f"{link.source} {'↔' if link.two_way else '→'} {link.to}" for link in group.links]
            names = [f"{name} ({way})" for name, way in zip(names, ways, strict=True)]
        kind = f"{group.k} of {len(names)}" if isinstance(group, Vote) else group.title
        rows.append([title, kind, "; ".join(names)])
    return Table("Structure", ("Group", "Kind", "Members"), rows)
