"""Pure edits of twins: separate hardware that is built to one design."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, count
from string import ascii_uppercase
from typing import TypeVar

from . import tree_edits
from .base import InputError
from .catalogue_edits import free_name, parts_by_key
from .edits import Edited, add_nodes, fresh_ids
from .project import Project
from .structure import Group, Node, Path, Series, leaves, node_at
from .subsystem import Subsystem
from .tree_edits import Root, Target

Entry = TypeVar("Entry")


def _twin_name(label: str, taken: Collection[str], part_names: Collection[str]) -> str:
    """After Pump, as after Pump A, comes Pump B. Where a part is called that, it is Pump twin."""
    stem = re.sub(r" [A-Z]$", "", label)
    endings = chain(ascii_uppercase[1:], map(str, count(27)))
    lettered = next(name for ending in endings if (name := f"{stem} {ending}") not in taken)
    return free_name(f"{label} twin", taken) if lettered in part_names else lettered


def _with_twins(project: Project, nodes: Sequence[Node]) -> tuple[Project, list[Node]]:
    """The project with a twin for each subsystem in the nodes, and the same nodes made of those twins."""
    ids = list(dict.fromkeys(key for node in nodes for key in leaves(node)))
    if not ids:
        raise InputError("Select the blocks to make a twin of first.")
    by_id, labels = project.by_id, {each.label for each in project.subsystems}
    twin_ids = dict(zip(ids, fresh_ids(project), strict=False))
    twins, part_names = [], {key.name for key in parts_by_key(project)}
    for key, twin_id in twin_ids.items():
        name = _twin_name(by_id[key].label, labels, part_names)
        labels.add(name)
        twins.append(Subsystem(id=twin_id, name=name, twin_of=by_id[key].original))
    project = project.replace(subsystems=(*project.subsystems, *twins))
    return project, [tree_edits.renamed(node, twin_ids) for node in nodes]


def _whole_groups(root: Root, paths: Iterable[Path]) -> list[Path]:
    """The filled places, with a group in place of its members wherever all of them are among the paths."""
    chosen = {path for path in paths if node_at(root, path) is not None}
    around = {path[:depth] for path in chosen for depth in range(len(path))}
    for path in sorted(around, key=len, reverse=True):
        group = node_at(root, path)
        assert isinstance(group, Group)
        if all((*path, index) in chosen for index, member in enumerate(group.members) if member is not None):
            chosen.add(path)
    return tree_edits.outermost(chosen)


def _is_train(root: Root, paths: Sequence[Path]) -> bool:
    """Whether the places are several neighbours in one series."""
    if len(paths) < 2:
        return False
    parent, first = paths[0][:-1], paths[0][-1]
    neighbours = [(*parent, first + offset) for offset in range(len(paths))]
    return isinstance(node_at(root, parent), Series) and list(paths) == neighbours


def _nodes_at(root: Root, paths: Iterable[Path]) -> list[Node]:
    return [node for path in paths if (node := node_at(root, path)) is not None]


def add_twins(project: Project, paths: Iterable[Path], target: Target) -> Edited:
    """Put twins of what the places hold at the target."""
    places = _whole_groups(project.structure, paths)
    nodes = _nodes_at(project.structure, places)
    if _is_train(project.structure, places):
        nodes = [Series(series=tuple(nodes))]
    project, twins = _with_twins(project, nodes)
    return add_nodes(project, target, twins)


def twin_in_parallel(project: Project, paths: Iterable[Path]) -> Edited:
    """Neighbours in series get one twin train. Places that lie apart each get a twin of their own."""
    places = _whole_groups(project.structure, paths)
    if _is_train(project.structure, places):
        root, places = tree_edits.wrapped(project.structure, places, Series)
        project = project.replace(structure=root)
    project, twins = _with_twins(project, _nodes_at(project.structure, places))
    placed: list[Path] = []
    for path, twin in reversed(list(zip(places, twins, strict=True))):  # from the end, so that no path shifts
        project, placed = add_nodes(project, Target(path, "below"), [twin])
    return project, placed


def _also_under(entries: Mapping[str, Entry], originals: Mapping[str, str]) -> dict[str, Entry]:
    return {**entries, **{key: entries[original] for key, original in originals.items() if original in entries}}


def made_independent(project: Project, ids: Iterable[str]) -> Project:
    """Give twins a copy of their original's data and allocation, also in the kept designs."""
    by_id = project.by_id
    originals = {key: by_id[key].original for key in ids if by_id[key].twin_of is not None}
    for key, original in originals.items():
        by_id[key] = by_id[original].replace(id=key, name=by_id[key].name)
    kept = [
        each.replace(design=_also_under(each.design, originals), strategies=_also_under(each.strategies, originals))
        for each in project.designs
    ]
    return project.replace(subsystems=[*by_id.values()], design=_also_under(project.design, originals), designs=kept)


def without_subsystems(project: Project, gone: Collection[str], structure: Root) -> Project:
    """The first twin that outlives its original takes over its data, its allocation and its other twins."""
    heirs: dict[str, str] = {}
    for each in project.subsystems:
        if each.twin_of in gone and each.id not in gone:
            heirs.setdefault(each.original, each.id)
    if heirs:
        project = made_independent(project, heirs.values())
    staying = [
        each.replace(twin_of=heirs[each.original]) if each.original in heirs else each
        for each in project.subsystems
        if each.id not in gone
    ]
    design = {key: each for key, each in project.design.items() if key not in gone}
    return project.replace(subsystems=staying, design=design, structure=structure)
