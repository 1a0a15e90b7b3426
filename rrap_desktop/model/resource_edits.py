"""Pure edits of a project's resources, and which of them it has anything to do with."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from .base import InputError, quoted
from .edits import prices_by_curve
from .objective import Objective
from .parts import Part
from .project import Project
from .resources import BUILT_IN, Limits, Resource
from .tree_edits import unused_name

Entry = TypeVar("Entry")
_MOST_NAMED = 8


def every_part(project: Project) -> list[Part]:
    """Those of the catalogue, then those that a subsystem lists for itself alone."""
    return [*project.catalogue, *(part for each in project.subsystems for part in each.candidates)]


def resources_in_play(project: Project) -> list[Resource]:
    """Cost, and whatever is declared, limited or used. Volume and weight come with cost curves."""
    if prices_by_curve(project) or any(each.parts is None for each in project.resolved.values()):
        return project.all_resources
    keys = {"cost", *(each.id for each in (*project.resources, *project.deciding_resources))}
    keys |= {key for each in project.subsystems for key in each.overhead}
    parts = every_part(project)
    if any(part.weight for part in parts):
        keys.add("weight")
    if any(part.volume for part in parts):
        keys.add("volume")
    return sorted((each for each in project.all_resources if each.id in keys), key=lambda each: each.id != "cost")


def _with_each_part(project: Project, change: Callable[[Part], Part]) -> Project:
    subsystems = []
    for each in project.subsystems:
        entries = [change(entry) if isinstance(entry, Part) else entry for entry in each.parts or ()]
        subsystems.append(each.replace(parts=entries) if entries else each)
    return project.replace(catalogue=[change(part) for part in project.catalogue], subsystems=subsystems)


def _declared(project: Project, resource: Resource) -> Project:
    declared = {each.id: each for each in project.resources} | {resource.id: resource}
    return project.replace(resources=[*declared.values()])


def _with_new(project: Project, resource: Resource) -> Project:
    """What the parts use of it is missing until it is entered, and not 0."""
    return _with_each_part(_declared(project, resource), lambda part: part.with_amount(resource.id, None))


def _check_name(project: Project, name: str, key: str | None = None) -> None:
    if not name.strip():
        raise InputError("A resource needs a name.")
    if any(each.label.casefold() == name.casefold() and each.id != key for each in resources_in_play(project)):
        raise InputError(f"There is already a resource named {quoted(name)}.")


def add_resource(project: Project, name: str, unit: str = "") -> Project:
    _check_name(project, name)
    key = re.sub(r"\W+", "_", name.casefold()).strip("_") or "resource"
    taken = [each.id for each in resources_in_play(project)]
    if key in taken or (key not in BUILT_IN and hasattr(Limits, key)):
        key = unused_name(taken, f"{key}_")
    return _with_new(project, Resource.from_dict({"id": key, "name": name, "unit": unit}))


def describe_resource(project: Project, key: str, name: str, unit: str) -> Project:
    """Change a resource's name or unit. Its id stays, and with it every figure."""
    resource = project.resource(key)
    if name != resource.label:
        _check_name(project, name, key)
        resource = resource.replace(name=name)
    return _declared(project, resource.replace(unit=unit))


def some_of(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return f"{listed} and others" if len(names) > _MOST_NAMED else listed


def loss_of_resource(project: Project, key: str) -> list[str]:
    """What would go with a resource, in words."""
    lost = []
    figures = len([part for part in every_part(project) if part.amount(key)])
    if figures:
        lost.append("the figure of 1 part" if figures == 1 else f"the figures of {figures:,} parts")
    users = [quoted(each.label) for each in project.subsystems if key in each.use or key in each.overhead]
    if users:
        lost.append(f"what is entered for {some_of(users)}")
    if project.limits.of(key) is not None:
        lost.append("its limit")
    if project.objective.minimised == key:
        lost.append("the goal of using the least of it")
    return lost


def _without(amounts: Mapping[str, Entry], key: str) -> dict[str, Entry]:
    return {each: amount for each, amount in amounts.items() if each != key}


def delete_resource(project: Project, key: str) -> Project:
    label = project.resource(key).label
    if key == "cost":
        raise InputError(f"{label} stays in every project. Leave its limit blank if it does not matter.")
    if key in BUILT_IN and any(each.parts is None for each in project.resolved.values()):
        raise InputError(f"{label} is part of every cost curve. Leave its limit blank if it does not matter.")
    project = _with_each_part(
        project, lambda part: part.with_amount(key, 0) if key in BUILT_IN else part.replace(use=_without(part.use, key))
    )
    return project.replace(
        resources=[each for each in project.resources if each.id != key],
        limits=_without(project.limits.by_id, key),
        objective=Objective() if project.objective.minimised == key else project.objective,
        subsystems=[
            each if each.twin_of else each.replace(use=_without(each.use, key), overhead=_without(each.overhead, key))
            for each in project.subsystems
        ],
    )


def with_resources_of(project: Project, arriving: Iterable[Resource]) -> Project:
    """Declare the resources of another project, whose parts are about to arrive."""
    for theirs in arriving:
        ours = next((each for each in resources_in_play(project) if each.id == theirs.id), None)
        if ours is None:
            project = _with_new(project, theirs)
        elif theirs.unit and not ours.unit:
            project = _declared(project, ours.replace(unit=theirs.unit))
        elif theirs.unit and theirs.unit != ours.unit:
            raise InputError(
                f"{ours.label} is in {ours.unit} here, but arrives in {theirs.unit}. Nothing is converted, "
                "so give it the same unit in both projects first."
            )
    return project
