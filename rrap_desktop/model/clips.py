"""Blocks on their way through the clipboard, with everything that they need in another project."""

from collections.abc import Iterable

from pydantic import Field

from . import tree_edits
from .allocation import Design
from .base import InputError, Model
from .catalogue_edits import arriving_part, with_arrivals
from .edits import Edited, add_nodes, fresh_ids, with_parts_renamed
from .parts import Part, PartEntry, name_of
from .project import Project
from .resource_edits import resources_in_play, with_resources_of
from .resources import Resource
from .structure import Node, Path, leaves, node_at
from .subsystem import Subsystem
from .tree_edits import Target
from .twin_edits import without_subsystems


class Clip(Model):
    """Copied blocks with their data, their catalogue parts and the resources that those use."""

    nodes: tuple[Node, ...]
    subsystems: tuple[Subsystem, ...]
    design: Design
    catalogue: tuple[Part, ...] = ()
    resources: tuple[Resource, ...] = ()
    relatives: dict[str, str] = Field(default_factory=dict, description="By id, a twin or original left behind.")


def copy(project: Project, paths: Iterable[Path]) -> Clip:
    found = (node_at(project.structure, path) for path in tree_edits.outermost(paths))
    nodes = tuple(node for node in found if node is not None)
    ids = {key for node in nodes for key in leaves(node)}
    left_behind = {each.original: each.id for each in project.subsystems if each.id not in ids}
    alone = without_subsystems(project, project.by_id.keys() - ids, structure=None)
    named = {entry for each in alone.subsystems for entry in each.parts or () if isinstance(entry, str)}
    return Clip(
        nodes=nodes,
        subsystems=alone.subsystems,
        design=dict(alone.design),
        catalogue=tuple(part for part in project.catalogue if part.name in named),
        resources=tuple(resources_in_play(alone)),
        relatives={
            each.id: left_behind[each.original]
            for each in project.subsystems
            if each.id in ids and each.original in left_behind
        },
    )


def _with_parts_of(project: Project, clip: Clip) -> tuple[Project, Clip]:
    """The project with the clip's resources and catalogue parts, and the clip as it then reads in that project."""
    used = {"cost", *(key for each in clip.subsystems for key in (*each.use, *each.overhead))}
    parts = [*clip.catalogue, *(part for each in clip.subsystems for part in each.candidates)]
    described = {each.id for each in clip.resources}
    used |= {key for key in described if any(part.amount(key) != 0 or key in part.use for part in parts)}
    project = with_resources_of(project, [each for each in clip.resources if each.id in used])
    unknown = [each for each in project.resources if each.id not in described]
    project, names = with_arrivals(project, [arriving_part(part, described, unknown) for part in clip.catalogue])
    new_names = dict(zip((part.name for part in clip.catalogue), names, strict=True))

    def arrived(entry: PartEntry) -> PartEntry:
        return new_names.get(entry, entry) if isinstance(entry, str) else arriving_part(entry, described, unknown)

    subsystems = [each.replace(parts=[*map(arrived, each.parts)]) if each.parts else each for each in clip.subsystems]
    renames = {
        each.id: {name_of(entry): name_of(arrived(entry)) for entry in each.parts or ()} for each in clip.subsystems
    }
    return project, clip.replace(subsystems=subsystems, design=with_parts_renamed(clip.design, renames))


def _rejoined(project: Project, clip: Clip) -> dict[str, str]:
    """The subsystems that were cut from among their twins, each with the original that it now returns to."""
    present, found = project.by_id, {}
    for each in clip.subsystems:
        relative = present.get(clip.relatives.get(each.id, ""))
        if relative is not None and each.id not in present:
            original = present[relative.original]
            if original.replace(id=each.id, name=each.name) == each:
                found[each.id] = original.id
    return found


def _copy_name(name: str | None, taken: set[str]) -> str | None:
    if name is None or name not in taken:
        return name
    stem = name.rstrip("0123456789").rstrip()
    return tree_edits.unused_name([*taken, f"{stem} 1"], f"{stem} ")


def paste(project: Project, clip: Clip, target: Target, *, mirror: bool = False) -> Edited:
    """Place copies of the clip's subsystems or, as mirrors, the very ones that the project has."""
    if not clip.nodes:
        raise InputError("There is no block to paste.")
    present = project.by_id
    if mirror and all(each.id in present for each in clip.subsystems):
        return add_nodes(project, target, clip.nodes)
    project, clip = _with_parts_of(project, clip)
    rejoined = _rejoined(project, clip)
    copied = [each for each in clip.subsystems if not (mirror and each.id in present)]
    fresh = fresh_ids(project, (each.id for each in clip.subsystems))
    new_ids = {each.id: next(fresh) if each.id in present else each.id for each in copied}
    added, labels = [], {each.label for each in project.subsystems}
    for each in copied:
        key, name = new_ids[each.id], _copy_name(each.name, labels)
        labels.add(name or key)
        if each.original in rejoined:
            added.append(Subsystem(id=key, name=name, twin_of=rejoined[each.original]))
        elif each.twin_of is None:
            added.append(each.replace(id=key, name=name))
        else:
            original = new_ids.get(each.twin_of) or present[each.twin_of].original
            added.append(Subsystem(id=key, name=name, twin_of=original))
    design = {new_ids[key]: each for key, each in clip.design.items() if key in new_ids and key not in rejoined}
    project = project.replace(subsystems=(*project.subsystems, *added), design={**project.design, **design})
    return add_nodes(project, target, [tree_edits.renamed(node, new_ids) for node in clip.nodes])
