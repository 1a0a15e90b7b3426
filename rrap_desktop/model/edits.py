"""Pure edits of a project that keep its table, structure and design in step."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice
from typing import Any

from . import tree_edits
from .allocation import Allocation
from .base import InputError, Model
from .network_edits import without_loose_junctions
from .parts import Part
from .project import Design, NamedDesign, Project
from .structure import ENTRY, EXIT, Group, Network, Node, Path, leaves, node_at
from .subsystem import Subsystem
from .tree_edits import Root, Target

CURVE_KEYS = ("alpha", "beta", "w", "v", "wv2")
Edited = tuple[Project, list[Path]]
"""A project, and the places that the edit has filled."""


def _starting_rate(project: Project) -> float:
    return float(f"{0.2 / project.mission_time:.3g}")


def starting_curve(project: Project) -> dict[str, Any]:
    """Values in the range of the paper's, with α scaled so that prices suit the mission time."""
    return {
        "alpha": float(f"{2e-5 * (1000 / project.mission_time) ** 1.5:.3g}"),
        "beta": 1.5,
        "w": 7,
        "wv2": 2,
    }


def starting_part(project: Project, taken: Iterable[str] = ()) -> Part:
    name = tree_edits.unused_name(taken, "Part ")
    return Part(name=name, failure_rate=_starting_rate(project), cost=10, weight=7, volume=2)


def starting_allocation(project: Project, subsystem: Subsystem) -> Allocation:
    n = min(max(subsystem.fewest_units, 2), subsystem.n_max)
    if subsystem.parts:
        return Allocation(n=n, part=subsystem.parts[0].name)
    return Allocation(n=n, failure_rate=_starting_rate(project))


def _fresh_ids(project: Project, also_taken: Iterable[str] = ()) -> Iterator[str]:
    """Never one that a kept design still speaks of."""
    taken = {*project.by_id, *(key for named in project.designs for key in named.design), *also_taken}
    return (key for key in map(str, count(1)) if key not in taken)


def add_subsystems(project: Project, target: Target, how_many: int = 1) -> Edited:
    ids = tuple(islice(_fresh_ids(project), how_many))
    added = tuple(
        Subsystem.from_dict({"id": key, "name": f"Subsystem {key}", **starting_curve(project)}) for key in ids
    )
    design = {each.id: starting_allocation(project, each) for each in added}
    return paste(project, Clip(nodes=ids, subsystems=added, design=design), target)


def add_nodes(project: Project, target: Target, nodes: Sequence[Node]) -> Edited:
    """Place groups, or subsystems that are already in the table."""
    root, paths = tree_edits.inserted(project.structure, target, nodes)
    return project.replace(structure=root), paths


def restructure(project: Project, edited: tuple[Root, list[Path]]) -> Edited:
    return project.replace(structure=edited[0]), edited[1]


def replace_node(project: Project, path: Path, node: Node) -> Project:
    return project.replace(structure=tree_edits.replaced(project.structure, path, node))


def delete(
    project: Project,
    paths: Iterable[Path],
    junctions: Iterable[tuple[Path, str]] = (),
    ids: Iterable[str] = (),
) -> Project:
    """Remove places, junctions with their links, and undrawn subsystems. A subsystem goes with its last place."""
    root, paths = project.structure, list(paths)
    doomed: dict[Path, set[str]] = {}
    for path, name in junctions:
        if name not in (ENTRY, EXIT):
            doomed.setdefault(path, set()).add(name)
    for path, names in doomed.items():
        network = node_at(root, path)
        assert isinstance(network, Network)
        touching = [index for index, each in enumerate(network.links) if {each.source, each.to} & names]
        paths += [(*path, index) for index in touching]
        # Tied to `in` for the moment, the doomed links keep their places and no longer name the junction.
        links = [
            each.replace(source=ENTRY, to=ENTRY) if i in touching else each for i, each in enumerate(network.links)
        ]
        root = tree_edits.replaced(root, path, without_loose_junctions(network, names).replace(network=links))
    root = tree_edits.removed(root, paths)
    gone = {*leaves(project.structure), *ids} - set(leaves(root))
    return project.replace(
        structure=root,
        subsystems=[each for each in project.subsystems if each.id not in gone],
        design={key: each for key, each in project.design.items() if key not in gone},
    )


class Clip(Model):
    """Copied blocks with all their data, as they travel through the clipboard."""

    nodes: tuple[Node, ...]
    subsystems: tuple[Subsystem, ...]
    design: Design


def copy(project: Project, paths: Iterable[Path]) -> Clip:
    found = (node_at(project.structure, path) for path in tree_edits.outermost(paths))
    nodes = tuple(node for node in found if node is not None)
    ids = {key for node in nodes for key in leaves(node)}
    return Clip(
        nodes=nodes,
        subsystems=tuple(each for each in project.subsystems if each.id in ids),
        design={key: each for key, each in project.design.items() if key in ids},
    )


def _renamed(node: Node | None, names: Mapping[str, str]) -> Any:
    if isinstance(node, Group):
        return node.with_members([_renamed(member, names) for member in node.members])
    return node and names.get(node, node)


def paste(project: Project, clip: Clip, target: Target, *, mirror: bool = False) -> Edited:
    """Place copies of the clip's subsystems or, as mirrors, the very ones that the project has."""
    if not clip.nodes:
        raise InputError("There is no block to paste.")
    present, labels = project.by_id, {each.label for each in project.subsystems}
    names: dict[str, str] = {}
    added, fresh = [], _fresh_ids(project, (each.id for each in clip.subsystems))
    for each in clip.subsystems:
        if each.id in present and mirror:
            continue
        key = next(fresh) if each.id in present else each.id
        name = each.name
        if name in labels:
            stem = str(name).rstrip("0123456789").rstrip()
            name = tree_edits.unused_name([*labels, f"{stem} 1"], f"{stem} ")
        names[each.id] = key
        labels.add(name or key)
        added.append(each.replace(id=key, name=name))
    design = {names[key]: each for key, each in clip.design.items() if key in names}
    project = project.replace(subsystems=(*project.subsystems, *added), design={**project.design, **design})
    return add_nodes(project, target, [_renamed(node, names) for node in clip.nodes])


def changed_subsystem(subsystem: Subsystem, changes: Mapping[str, Any]) -> Subsystem:
    """v and w·v² displace each other, and so do a parts list and a cost curve."""
    displaced: dict[str, Any] = {}
    if changes.get("parts") is not None:
        displaced = dict.fromkeys(CURVE_KEYS) | {"quotes": ()}
    elif any(changes.get(key) is not None for key in CURVE_KEYS):
        displaced = {"parts": None} | ({"v": None, "wv2": None} if {"v", "wv2"} & changes.keys() else {})
    return subsystem.replace(**{**displaced, **changes})


def with_subsystems(project: Project, changed: Iterable[Subsystem]) -> Project:
    """Put in changed or new subsystems, and keep their allocations meaningful."""
    subsystems, design = project.by_id, dict(project.design)
    for new in changed:
        old, given = subsystems.get(new.id), design.get(new.id)
        subsystems[new.id] = new
        if old is None or given is None:
            continue
        if (old.strategy, old.required) != (new.strategy, new.required):
            given = given.replace(active=None)
        design[new.id] = _carried_over(project, old, new, given)
    return project.replace(subsystems=tuple(subsystems.values()), design=design)


def _carried_over(project: Project, old: Subsystem, new: Subsystem, given: Allocation) -> Allocation:
    part = old.part(given.part)
    if new.parts is None:
        return (
            given
            if part is None
            else given.replace(part=None, failure_rate=part.failure_rate or _starting_rate(project))
        )
    name = given.part
    if new.part(name) is None:  # renamed in place, or gone
        renamed = part is not None and old.parts is not None and len(old.parts) == len(new.parts)
        name = new.parts[(old.parts or ()).index(part) if renamed else 0].name
    return given.replace(part=name, failure_rate=None)


def edit_subsystems(project: Project, ids: Iterable[str], **changes: Any) -> Project:
    by_id = project.by_id
    return with_subsystems(project, [changed_subsystem(by_id[key], changes) for key in ids])


def changed_allocation(project: Project, subsystem: Subsystem, given: Allocation | None, **changes: Any) -> Allocation:
    """With a new count, the running units stay as they are only where the strategy allows it."""
    given = given or starting_allocation(project, subsystem)
    if "n" in changes and "active" not in changes:
        resized = given.replace(active=None, **changes)
        allowed = subsystem.active_counts(resized.n)
        keeps = allowed[-1] if given.active == given.n else given.active if given.active in allowed else None
        return resized.replace(active=keeps if len(allowed) > 1 else None)
    return given.replace(**changes, **({"failure_rate": None} if "part" in changes else {}))


def keep_design(project: Project, name: str, design: Design) -> Project:
    """Keep a design under a name; one of the same name is replaced."""
    kept = {each.name: each for each in project.designs}
    kept[name] = NamedDesign.from_dict({"name": name, "design": design})
    return project.replace(designs=tuple(kept.values()))


def apply_design(project: Project, design: Design) -> Project:
    """Take over what still fits of a design."""
    by_id = project.by_id
    fitting = {key: each for key, each in design.items() if key in by_id and not each.misfit(by_id[key])}
    return project.replace(design={**project.design, **fitting})
