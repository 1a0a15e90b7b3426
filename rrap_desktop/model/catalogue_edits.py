"""Pure edits of parts that keep the catalogue, the subsystems' lists, the design and the kept designs in step."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from .base import MAX_PARTS, InputError, quoted
from .edits import (
    changed_subsystem,
    originals_of,
    renamed_subsystems,
    starting_name,
    with_parts_renamed,
    with_subsystems,
)
from .parts import Part, PartEntry, name_of
from .project import Project, empty_project
from .resource_edits import resources_in_play, some_of, with_resources_of
from .resources import Resource
from .subsystem import Subsystem


class PartKey(NamedTuple):
    """A part of the catalogue or, with an `owner`, one that only that subsystem lists."""

    name: str
    owner: str | None = None


def key_of(subsystem: Subsystem, entry: PartEntry) -> PartKey:
    return PartKey(entry) if isinstance(entry, str) else PartKey(entry.name, subsystem.id)


def parts_by_key(project: Project) -> dict[PartKey, Part]:
    shared = {PartKey(part.name): part for part in project.catalogue}
    return shared | {PartKey(part.name, each.id): part for each in project.subsystems for part in each.candidates}


def users_by_key(project: Project) -> dict[PartKey, list[Subsystem]]:
    """The subsystems that may be built from each part."""
    users: dict[PartKey, list[Subsystem]] = {}
    for subsystem in project.subsystems:
        for entry in subsystem.parts or ():
            users.setdefault(key_of(subsystem, entry), []).append(subsystem)
    return users


def free_name(name: str, taken: Collection[str]) -> str:
    if name not in taken:
        return name
    return next(numbered for number in count(2) if (numbered := f"{name} ({number})") not in taken)


def blank_part(project: Project, name: str) -> Part:
    """A part of which nothing is known yet."""
    part = Part(name=name, failure_rate=None)
    for resource in resources_in_play(project):
        part = part.with_amount(resource.id, None)
    return part


def add_parts(project: Project, names: Iterable[str]) -> Project:
    catalogue, blank = project.catalogue_by_name, blank_part(project, "blank")
    for wanted in names:
        name = free_name(wanted, catalogue)
        catalogue[name] = blank.replace(name=name)
    return project.replace(catalogue=[*catalogue.values()])


def with_parts(project: Project, changed: Mapping[PartKey, Part]) -> Project:
    """Put in changed parts. Every list and design follows one that is renamed."""
    catalogue = {key.name: part for key, part in changed.items() if key.owner is None}
    subsystems, renames = project.by_id, {}
    for subsystem in project.subsystems:
        keys = [key_of(subsystem, entry) for entry in subsystem.parts or ()]
        if changed.keys().isdisjoint(keys):
            continue
        entries = list(subsystem.parts or ())
        for position, key in enumerate(keys):
            if key in changed:
                entries[position] = changed[key] if key.owner else changed[key].name
        subsystems[subsystem.id] = subsystem.replace(parts=entries)
        renames[subsystem.id] = {key.name: changed[key].name for key in keys if key in changed}
    for kept in project.designs:  # it may use a part that its subsystem no longer lists
        for owner in kept.design:
            own = {part.name for part in subsystems[owner].candidates} if owner in subsystems else set()
            shared = {name: part.name for name, part in catalogue.items() if name not in own}
            renames[owner] = shared | renames.get(owner, {})
    return project.replace(
        catalogue=[catalogue.get(part.name, part) for part in project.catalogue],
        subsystems=[*subsystems.values()],
        design=with_parts_renamed(project.design, renames),
        designs=[each.replace(design=with_parts_renamed(each.design, renames)) for each in project.designs],
    )


def loss_of_parts(project: Project, keys: Collection[PartKey]) -> str:
    """What deleting parts would do to the subsystems and the kept designs, in words; empty if nothing."""
    users = users_by_key(project)
    labels = list(dict.fromkeys(quoted(each.label) for key in keys for each in users.get(key, ())))
    doomed = set(keys)
    kept = [
        quoted(each.name)
        for each in project.designs
        for owner, allocation in each.design.items()
        if any({PartKey(name), PartKey(name, owner)} & doomed for name in allocation.counts)
    ]
    built_of_it = (
        quoted(each.label)
        for key in keys
        for each in users.get(key, ())
        if each.id in project.design and key.name in project.design[each.id].counts
    )
    built = list(dict.fromkeys(built_of_it))
    sentences = []
    if built:
        sentences.append(f"The present design uses it in {some_of(built)}, and will change.")
    if labels and labels != built:
        sentences.append(f"It is a candidate for {some_of(labels)}.")
    if kept:
        sentences.append(f"These kept designs use it, and will no longer fit: {', '.join(dict.fromkeys(kept))}.")
    return " ".join(sentences)


def delete_parts(project: Project, keys: Collection[PartKey]) -> Project:
    doomed = set(keys)
    shortened = [
        each.replace(parts=[entry for entry in each.parts if key_of(each, entry) not in doomed])
        for each in project.subsystems
        if each.parts
    ]
    project = with_subsystems(project, shortened)
    return project.replace(catalogue=[part for part in project.catalogue if PartKey(part.name) not in doomed])


def matching(parts: Iterable[Part], text: str) -> list[Part]:
    """The parts whose name, maker or part number hold every word of the text."""
    found = list(parts)
    for word in text.casefold().split():
        found = [part for part in found if word in f"{part.name}\n{part.maker}\n{part.part_number}".casefold()]
    return found


def _family_name(part_names: Sequence[str]) -> str:
    """The words that all the names start with, short of a model number: "Pump" for Pump PX-100 and Pump PX-200."""
    shared = []
    for words in zip(*(name.split() for name in part_names), strict=False):
        if len(set(words)) > 1 or not words[0].isalpha():
            break
        shared.append(words[0])
    return " ".join(shared)


def add_candidates(project: Project, ids: Iterable[str], names: Sequence[str]) -> Project:
    """Let subsystems be built from parts of the catalogue. The list replaces a cost curve.

    A new block that the user has not named is called after its first parts.
    """
    changed, new_names = [], {}
    labels, family = {each.label for each in project.subsystems}, _family_name(names)
    for subsystem in originals_of(project, ids):
        listed = {name_of(entry) for entry in subsystem.parts or ()}
        entries = [*(subsystem.parts or ()), *(name for name in names if name not in listed)]
        if len(entries) > MAX_PARTS:
            raise InputError(f"{quoted(subsystem.label)} would have {len(entries)} parts; the limit is {MAX_PARTS}.")
        changed.append(changed_subsystem(subsystem, {"parts": entries}))
        if family and not listed and subsystem.name == starting_name(subsystem.id):
            new_names[subsystem.id] = free_name(family, labels)
            labels.add(new_names[subsystem.id])
    return renamed_subsystems(with_subsystems(project, changed), new_names)


def remove_candidate(project: Project, ids: Iterable[str], name: str) -> Project:
    """A part that only this subsystem listed goes to the catalogue, so that its figures are not lost."""
    for subsystem in originals_of(project, ids):
        if own := subsystem.part(name):
            project, _ = with_arrivals(project, [own])
        if subsystem.parts:
            entries = [entry for entry in subsystem.parts if name_of(entry) != name]
            project = with_subsystems(project, [subsystem.replace(parts=entries)])
    return project


def with_arrivals(project: Project, parts: Iterable[Part]) -> tuple[Project, list[str]]:
    """Add parts to the catalogue, and give their names there. One that differs from its namesake is numbered."""
    catalogue, names = project.catalogue_by_name, []
    for part in parts:
        arriving, numbers = part, count(2)
        while arriving.name in catalogue and catalogue[arriving.name] != arriving:
            arriving = part.replace(name=f"{part.name} ({next(numbers)})")
        catalogue[arriving.name] = arriving
        names.append(arriving.name)
    return project.replace(catalogue=[*catalogue.values()]), names


def arriving_part(part: Part, described: Collection[str], resources: Iterable[Resource]) -> Part:
    """A part from a project that had only the `described` resources. What it uses of any other is missing."""
    for resource in resources:
        if resource.id not in described:
            part = part.with_amount(resource.id, None)
    return part


def catalogue_alone(project: Project) -> Project:
    """A project of nothing but this one's parts and their resources, which any other project can load."""
    alone = empty_project().replace(resources=project.resources, catalogue=project.catalogue)
    return with_arrivals(alone, [part for each in project.subsystems for part in each.candidates])[0]


def _arrivals(project: Project, other: Project) -> tuple[Project, list[Part]]:
    other = catalogue_alone(other)
    theirs = resources_in_play(other)
    project = with_resources_of(project, theirs)
    ours, described = resources_in_play(project), {each.id for each in theirs}
    return project, [arriving_part(part, described, ours) for part in other.catalogue]


def _updated(known: Part, arriving: Part, resources: Iterable[Resource]) -> Part:
    """The arriving part, with the known figures wherever it has none."""
    for resource in resources:
        if arriving.amount(resource.id) is None:
            arriving = arriving.with_amount(resource.id, known.amount(resource.id))
    return arriving.replace(failure_rate=known.failure_rate) if arriving.failure_rate is None else arriving


def load_catalogue(project: Project, other: Project, *, overwrite: bool) -> Project:
    """Add another project's parts. Namesakes that differ are overwritten, or else both are kept."""
    project, parts = _arrivals(project, other)
    known, resources = project.catalogue_by_name, resources_in_play(project)
    updates = {part.name: _updated(known[part.name], part, resources) for part in parts if part.name in known}
    if overwrite:
        project = with_parts(project, {PartKey(name): part for name, part in updates.items()})
        return with_arrivals(project, [part for part in parts if part.name not in known])[0]
    news = [part for part in parts if part.name not in known or updates[part.name] != known[part.name]]
    return with_arrivals(project, news)[0]
