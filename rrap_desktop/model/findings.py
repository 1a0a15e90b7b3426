"""What stops a valid project from being solved, and what deserves a second look."""

from dataclasses import dataclass

from .base import InputError, shown
from .project import Project
from .structure import Group, Network, Path, file_place, leaves, walk
from .wiring import connected, idle_links


@dataclass(frozen=True)
class Finding:
    """A remark on a place in the diagram (`path`), a subsystem, or a setting (`field`)."""

    message: str
    blocking: bool = False
    path: Path | None = None
    subsystem: str | None = None
    field: str | None = None


def findings(project: Project) -> list[Finding]:
    """All remarks on the problem, those that block solving first."""
    found = []
    if project.structure is None:
        found.append(Finding("The diagram is empty: add a subsystem.", True, ()))
    for path, node in walk(project.structure):
        if isinstance(node, Network):
            found += _network_findings(project, node, path)
        elif isinstance(node, Group):
            found += [
                Finding(f"Place {index + 1} of the {node.title.lower()} group is empty.", True, (*path, index))
                for index, member in enumerate(node.members)
                if member is None
            ]
    drawn = set(leaves(project.structure))
    found += [
        Finding(f"Subsystem {shown(each.label)} is not in the diagram and is ignored.", subsystem=each.id)
        for each in project.subsystems
        if each.id not in drawn
    ]
    return sorted(found, key=lambda each: not each.blocking)


def _network_findings(project: Project, network: Network, path: Path) -> list[Finding]:
    links = network.links
    if not connected(links):
        return [Finding("A network has no path from in to out.", True, path)]
    found = []
    wires = [index for index, each in enumerate(links) if each.block is None]
    bare = [links[index] for index in wires]
    if connected(bare):
        idle = idle_links(bare)
        found += [
            Finding("A plain wire bypasses the whole network, which can then never fail.", path=(*path, index))
            for position, index in enumerate(wires)
            if position not in idle
        ]
    for index in sorted(idle_links(links)):
        block = links[index].block
        if block is not None:
            name = shown(project.by_id[block].label) if isinstance(block, str) else "A group"
            found.append(Finding(f"{name} lies on no path from in to out.", path=(*path, index)))
    return found


def check_complete(project: Project) -> list[str]:
    """Raise InputError if the diagram is unfinished; otherwise give the remaining remarks."""
    found = findings(project)
    if found and found[0].blocking:
        raise InputError(f"{file_place(project.structure, found[0].path or ())}: {found[0].message}")
    return [each.message for each in found]
