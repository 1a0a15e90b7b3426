"""The structure with the shocks of common cause in it, in the form that is compiled."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from ..model.base import FrozenDict
from ..model.project import Project
from ..model.structure import Group, Node, Parallel, Series, Vote
from .circuit import Circuit
from .compiler import compile_structure, needed_members


def shocks_of(project: Project) -> dict[str, str]:
    """For each original with common cause, the id of its shock. No subsystem has that id."""
    shocks: dict[str, str] = {}
    taken = set(project.resolved)
    for each in project.originals:
        if each.common_cause > 0:
            name = f"{each.id}: common cause"
            while name in taken:
                name += "'"
            shocks[each.id] = name
            taken.add(name)
    return shocks


def event_labels(project: Project) -> dict[str, str]:
    """What to call each thing that can fail: the subsystems, and the shocks."""
    labels = {key: each.label for key, each in project.resolved.items()}
    return labels | {shock: f"Common cause of {labels[key]}" for key, shock in shocks_of(project).items()}


def in_series(members: Sequence[Node]) -> Node | None:
    """None, which always works, for no members."""
    if len(members) <= 1:
        return members[0] if members else None
    return Series(series=tuple(members))


def series_members(node: Node | None, shock_of: Mapping[str, str]) -> list[Node]:
    """Things in series that work exactly when the node does, with each subsystem's shock beside it.

    What is in series with every member of a parallel or k-of-n group is taken out of it, and put in series with it.
    """
    if node is None:
        return []
    if not isinstance(node, Group):
        return [node, shock_of[node]] if node in shock_of else [node]
    lists = [series_members(member, shock_of) for member in node.members]
    if not isinstance(node, Series | Parallel | Vote):
        return [node.with_members([in_series(each) for each in lists])]
    if needed_members(node) == len(lists):
        joined = [member for each in lists for member in each]
        names = dict.fromkeys(member for member in joined if isinstance(member, str))
        return [*names, *(member for member in joined if isinstance(member, Group))]
    common = set.intersection(*({member for member in each if isinstance(member, str)} for each in lists))
    rest = [[member for member in each if isinstance(member, Group) or member not in common] for each in lists]
    return [*sorted(common), node.with_members([in_series(each) for each in rest])]


def shock_by_subsystem(project: Project) -> FrozenDict[str, str]:
    """The shock that strikes each drawn subsystem, twins included."""
    shocks = shocks_of(project)
    return FrozenDict({each.id: shocks[each.original] for each in project.used if each.original in shocks})


@lru_cache(maxsize=8)
def _compiled(structure: Node, shock_of: FrozenDict[str, str], events: tuple[str, ...]) -> Circuit:
    return compile_structure(series_members(structure, shock_of), events)


def circuit_of(project: Project) -> Circuit:
    """The compiled structure of a complete project. Its inputs are `project.used`, then the shocks."""
    assert project.structure is not None
    events = (*(each.id for each in project.used), *shocks_of(project).values())
    return _compiled(project.structure, shock_by_subsystem(project), events)
