"""Pure edits of a project that keep its table, structure and design in step."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice
from typing import Any

from . import tree_edits
from .allocation import Allocation
from .base import InputError
from .parts import Part, name_of
from .project import Design, Project
from .structure import Node, Path
from .subsystem import Subsystem
from .tree_edits import Root, Target

CURVE_KEYS = ("alpha", "beta", "w", "v", "wv2")
Edited = tuple[Project, list[Path]]
"""A project, and the places that the edit has filled."""


def _curve_hours(project: Project) -> float:
    return project.mission_time or 1000


def _starting_rate(project: Project) -> float:
    return float(f"{0.2 / _curve_hours(project):.3g}")


def starting_curve(project: Project) -> dict[str, Any]:
    """Values in the range of the paper's, with α scaled so that prices suit the mission time."""
    return {
        "alpha": float(f"{2e-5 * (1000 / _curve_hours(project)) ** 1.5:.3g}"),
        "beta": 1.5,
        "w": 7,
        "wv2": 2,
    }


def starting_allocation(project: Project, subsystem: Subsystem) -> Allocation:
    """No spare: one unit, or as many as are required."""
    if subsystem.parts is None:
        return Allocation(n=subsystem.fewest_units, failure_rate=_starting_rate(project))
    if not subsystem.parts:
        raise InputError("choose its candidate parts first")
    return Allocation(n=subsystem.fewest_units, part=name_of(subsystem.parts[0]))


def prices_by_curve(project: Project) -> bool:
    """Whether a new subsystem gets a cost curve. It is priced as the last one is."""
    originals = [each for each in project.subsystems if each.twin_of is None]
    return originals[-1].parts is None if originals else project.view.pricing == "curves"


def fresh_ids(project: Project, also_taken: Iterable[str] = ()) -> Iterator[str]:
    """Never one that a kept design still speaks of."""
    taken = {*project.by_id, *(key for named in project.designs for key in named.design), *also_taken}
    return (key for key in map(str, count(1)) if key not in taken)


def starting_name(key: str) -> str:
    return f"Subsystem {key}"


def add_subsystems(project: Project, target: Target, how_many: int = 1) -> Edited:
    ids = tuple(islice(fresh_ids(project), how_many))
    # Units from datasheets start as active, which assumes nothing about a switch.
    data = starting_curve(project) if prices_by_curve(project) else {"parts": (), "strategy": "active"}
    added = [Subsystem.from_dict({"id": key, "name": starting_name(key), **data}) for key in ids]
    design = {each.id: starting_allocation(project, each) for each in added if each.parts is None}
    project = project.replace(subsystems=(*project.subsystems, *added), design={**project.design, **design})
    return add_nodes(project, target, ids)


def add_nodes(project: Project, target: Target, nodes: Sequence[Node]) -> Edited:
    """Place groups, or subsystems that are already in the table."""
    root, paths = tree_edits.inserted(project.structure, target, nodes)
    return project.replace(structure=root), paths


def restructure(project: Project, edited: tuple[Root, list[Path]]) -> Edited:
    root, paths = edited
    return project.replace(structure=root), paths


def replace_node(project: Project, path: Path, node: Node) -> Project:
    return project.replace(structure=tree_edits.replaced(project.structure, path, node))


def changed_subsystem(subsystem: Subsystem, changes: Mapping[str, Any]) -> Subsystem:
    """v and w·v² displace each other, and so do a parts list and a cost curve."""
    displaced: dict[str, Any] = {}
    if changes.get("parts") is not None:
        displaced = dict.fromkeys(CURVE_KEYS) | {"quotes": (), "use": {}}
    elif any(changes.get(key) is not None for key in CURVE_KEYS):
        displaced = {"parts": None}
        if "v" in changes or "wv2" in changes:
            displaced |= {"v": None, "wv2": None}
    return subsystem.replace(**{**displaced, **changes})


def with_subsystems(project: Project, changed: Iterable[Subsystem]) -> Project:
    """Put in changed or new subsystems, and keep their allocations meaningful."""
    subsystems, design = project.by_id, dict(project.design)
    renames = {}
    for new in changed:
        old = subsystems.get(new.id)
        subsystems[new.id] = new
        if old is None:
            continue
        renames[new.id] = _renamed_in_place(old, new)
        given = design.pop(new.id, None)
        if new.twin_of is not None or new.parts == ():
            continue
        if given is not None:
            design[new.id] = _carried_over(project, old, new, _renamed_parts(given, renames[new.id]))
        elif old.parts == ():
            design[new.id] = starting_allocation(project, new)
    return project.replace(
        subsystems=tuple(subsystems.values()),
        design={key: design[key] for key in (*project.design, *design) if key in design},
        designs=[each.replace(design=with_parts_renamed(each.design, renames)) for each in project.designs],
    )


def _renamed_in_place(old: Subsystem, new: Subsystem) -> dict[str, str]:
    """The new names of a subsystem's own parts, where nothing else about them has changed."""
    new_names = {name_of(entry) for entry in new.parts or ()}
    renames = {}
    for before, after in zip(old.parts or (), new.parts or (), strict=False):
        if isinstance(before, Part) and isinstance(after, Part):
            is_same_part = before.replace(name=after.name) == after
            if is_same_part and before.name not in new_names:
                renames[before.name] = after.name
    return renames


def _of_parts(given: Allocation, counts: Mapping[str, int]) -> Allocation:
    """The allocation with other parts, which add up to as many units."""
    if len(counts) == 1:
        return given.replace(part=next(iter(counts)), parts=None, failure_rate=None)
    return given.replace(part=None, parts=counts, failure_rate=None, active=None)


def _renamed_parts(given: Allocation, new_names: Mapping[str, str]) -> Allocation:
    if all(new_names.get(name, name) == name for name in given.counts):
        # Spelled out, a part's rate or a count of 0 would stop fitting when that part changes.
        spelled_out = given.failure_rate is not None or 0 in (given.parts or {}).values()
        return _of_parts(given, given.counts) if new_names and given.counts and spelled_out else given
    counts: Counter[str] = Counter()
    for name, units in given.counts.items():
        counts[new_names.get(name, name)] += units
    return _of_parts(given, dict(counts))


def with_parts_renamed(design: Mapping[str, Allocation], renames: Mapping[str, Mapping[str, str]]) -> Design:
    """`renames` has, by subsystem id, the new name of each part."""
    return {key: _renamed_parts(given, renames.get(key, {})) for key, given in design.items()}


def _carried_over(project: Project, old: Subsystem, new: Subsystem, given: Allocation) -> Allocation:
    """The count stays. Units of a part that has left the list become units of one that is still there."""
    if (old.strategy, old.required) != (new.strategy, new.required):
        given = given.replace(active=None)
    if new.parts is None:
        if not given.counts:
            return given
        part = project.resolved[old.id].part(given.part)
        rate = part.failure_rate if part else None
        return given.replace(part=None, parts=None, failure_rate=rate or _starting_rate(project))
    listed = [name_of(entry) for entry in new.parts]
    stand_in = next((name for name in given.counts if name in listed), listed[0])
    if not given.counts:
        return _of_parts(given, {stand_in: given.n})
    return _renamed_parts(given, {name: name if name in listed else stand_in for name in given.counts})


def originals_of(project: Project, ids: Iterable[str]) -> list[Subsystem]:
    """The subsystems, as filed, that hold the data of those with these ids."""
    by_id = project.by_id
    return [by_id[key] for key in dict.fromkeys(by_id[key].original for key in ids)]


def renamed_subsystems(project: Project, names: Mapping[str, str | None]) -> Project:
    """A twin that is named after its original, as "Pump B" is after "Pump", follows it."""
    before, after = project.by_id, project.by_id
    for twin in project.subsystems:
        new_name = names.get(twin.twin_of or "")
        if new_name and re.fullmatch(rf"{re.escape(before[twin.original].label)} [B-Z]", twin.label):
            after[twin.id] = twin.replace(name=new_name.removesuffix(" A") + twin.label[-2:])
    for key, name in names.items():
        after[key] = before[key].replace(name=name)
    return project.replace(subsystems=tuple(after.values()))


def changed_allocation(project: Project, subsystem: Subsystem, given: Allocation | None, **changes: Any) -> Allocation:
    """`counts` gives the units of each part. With a new n, the running units stay where the strategy allows it."""
    given = given or starting_allocation(project, subsystem)
    if counts := changes.pop("counts", None):
        changes["n"] = sum(counts.values())
        if len(counts) > 1:
            return Allocation.from_dict({"n": changes["n"], "parts": counts})
        changes["part"] = next(iter(counts))
    if "part" in changes:
        given = _of_parts(given, {changes.pop("part"): given.n})
    elif given.is_mixed and changes.get("n", given.n) != given.n:
        raise InputError("its parts are mixed, so type their counts under Part, as in 2 × A + 1 × B")
    elif given.counts:
        given = _of_parts(given, given.counts)
    if "n" not in changes or "active" in changes or given.is_mixed:
        return given.replace(**changes)
    resized = given.replace(active=None, **changes)
    allowed = subsystem.active_counts(resized.n)
    if len(allowed) > 1 and given.active == given.n:
        return resized.replace(active=allowed[-1])
    if len(allowed) > 1 and given.active in allowed:
        return resized.replace(active=given.active)
    return resized


def fitting_part_of(project: Project, design: Design) -> Design:
    """The allocations that the project's subsystems can still have."""
    return {key: each for key, each in design.items() if not project.misfit(key, each)}


def apply_design(project: Project, design: Design) -> Project:
    return project.replace(design={**project.design, **fitting_part_of(project, design)})
