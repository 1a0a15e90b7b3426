"""Checks that all the names in a project refer to something. Each raises ValueError, as validators do."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from .base import MAX_NESTING, quoted, suggestion
from .parts import Part
from .resources import BUILT_IN, MAX_FURTHER_RESOURCES, Resource
from .structure import Group, Node, file_place, walk
from .subsystem import Subsystem


def check_unique(place: str, what: str, names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        twice = Counter(names).most_common(1)[0][0]
        raise ValueError(f"{place}: the {what} {quoted(twice)} is used more than once")


def check_structure(structure: Node | None, ids: Collection[str]) -> None:
    for path, node in walk(structure):
        if isinstance(node, Group) and len(path) >= MAX_NESTING:
            raise ValueError(f"structure: is nested deeper than the limit of {MAX_NESTING} levels")
        if isinstance(node, str) and node not in ids:
            place, hint = file_place(structure, path), suggestion(node, [*ids])
            raise ValueError(f"{place}: there is no subsystem with the id {quoted(node)}{hint}")


def check_resources(resources: Sequence[Resource]) -> None:
    check_unique("resources", "id", [each.id for each in resources])
    further = [each for each in resources if each.id not in BUILT_IN]
    if len(further) > MAX_FURTHER_RESOURCES:
        raise ValueError(f"resources: there are {len(further)} further ones; the limit is {MAX_FURTHER_RESOURCES}")


def check_declared(place: str, ids: Iterable[str], declared: Sequence[str]) -> None:
    for key in ids:
        if key not in declared:
            raise ValueError(
                f"{place}: unknown key {quoted(key)}{suggestion(key, [*declared])}: no such resource is declared; "
                f'correct it, or add {{"id": {quoted(key)}}} to "resources"'
            )


def _check_use(place: str, use: Collection[str], declared: Sequence[str]) -> None:
    for key in use:
        if key in BUILT_IN:
            raise ValueError(f'{place}.use: is for further resources only; give {quoted(key)} outside "use"')
    check_declared(f"{place}.use", use, declared)


def check_catalogue(catalogue: Sequence[Part], declared: Sequence[str]) -> None:
    check_unique("catalogue", "name", [part.name for part in catalogue])
    allowed = set(declared) - set(BUILT_IN)
    for index, part in enumerate(catalogue):
        if not allowed.issuperset(part.use):
            _check_use(f"catalogue[{index}] ({quoted(part.name)})", part.use, declared)


def check_subsystems(subsystems: Sequence[Subsystem], catalogue: Collection[str], declared: Sequence[str]) -> None:
    check_unique("subsystems", "id", [each.id for each in subsystems])
    by_id = {each.id: each for each in subsystems}
    for index, subsystem in enumerate(subsystems):
        try:
            _check_twin(subsystem, by_id)
            _check_use("", subsystem.use, declared)
            check_declared(".overhead", subsystem.overhead, declared)
            _check_parts(subsystem, catalogue, declared)
        except ValueError as error:
            raise ValueError(f"subsystems[{index}] ({quoted(subsystem.id)}){error}") from None


def _check_twin(subsystem: Subsystem, by_id: dict[str, Subsystem]) -> None:
    name = subsystem.twin_of
    if name is None:
        return
    if name not in by_id:
        raise ValueError(f".twin_of: there is no subsystem with the id {quoted(name)}{suggestion(name, [*by_id])}")
    if name == subsystem.id:
        raise ValueError(".twin_of: a subsystem cannot be its own twin; name another subsystem")
    original = by_id[name].twin_of
    if original is not None:
        raise ValueError(
            f".twin_of: {quoted(name)} is itself a twin, and a twin cannot have twins; "
            f"name its original, {quoted(original)}, instead"
        )


def _check_parts(subsystem: Subsystem, catalogue: Collection[str], declared: Sequence[str]) -> None:
    for index, entry in enumerate(subsystem.parts or ()):
        if isinstance(entry, Part):
            if entry.use:
                _check_use(f".parts[{index}] ({quoted(entry.name)})", entry.use, declared)
        elif entry not in catalogue:
            raise ValueError(
                f".parts[{index}]: the catalogue has no part named {quoted(entry)}{suggestion(entry, [*catalogue])}; "
                "add it there, or correct the name"
            )
