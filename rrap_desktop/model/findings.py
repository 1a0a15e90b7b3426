"""What stops a valid project from being solved, and what deserves a second look."""

from dataclasses import dataclass
from functools import lru_cache

from .base import InputError, quoted
from .project import Project
from .refusals import refusals
from .relevance import absorbed_places, bypassed_places
from .structure import Group, Network, Node, Path, file_place, leaves, node_at, walk
from .wiring import connected, idle_links, repeated_wires


@dataclass(frozen=True)
class Finding:
    """A remark on a place in the diagram (`path`), a subsystem or one of its parts, or a setting (`field`)."""

    message: str
    blocking: bool = False
    path: Path | None = None
    subsystem: str | None = None
    field: str | None = None
    part: str | None = None
    hint: bool = False
    """Worth knowing, though nothing is wrong."""


def findings(project: Project) -> list[Finding]:
    """All remarks on the problem, those that block solving first."""
    structure = project.structure
    if structure is None:
        found = [Finding("The diagram is empty: add a subsystem.", blocking=True, path=())]
    else:
        found = _diagram_findings(structure)
        by_id = project.by_id
        for path, reason in _needless_blocks(structure, finished=not any(each.blocking for each in found)):
            block = node_at(structure, path)
            name = quoted(by_id[block].label) if isinstance(block, str) else "A group"
            found.append(Finding(f"{name} {reason}", path=path))
    found += [
        Finding(each.message, blocking=True, subsystem=each.subsystem, field=each.field, part=each.part)
        for each in refusals(project)
    ]
    drawn = set(leaves(structure))
    drawn |= {each.id for each in project.originals}  # one that is not drawn still gives its twins their data
    found += [
        Finding(f"Subsystem {quoted(each.label)} is not in the diagram and is ignored.", subsystem=each.id)
        for each in project.subsystems
        if each.id not in drawn
    ]
    return sorted(found, key=lambda each: not each.blocking)


def _diagram_findings(structure: Node) -> list[Finding]:
    found = []
    for path, node in walk(structure):
        if isinstance(node, Network):
            found += _network_findings(node, path)
        elif isinstance(node, Group):
            found += [
                Finding(
                    f"Place {index + 1} of the {node.title.lower()} group is empty.", blocking=True, path=(*path, index)
                )
                for index, member in enumerate(node.members)
                if member is None
            ]
    return found


def _network_findings(network: Network, path: Path) -> list[Finding]:
    links = network.links
    if not connected(links):
        return [Finding("A network has no path from in to out.", blocking=True, path=path)]
    if all(each.block is None for each in links):
        return [Finding("A network has no block yet: drop a subsystem on a wire.", blocking=True, path=path)]
    found = [
        Finding("A plain wire bypasses the whole network, which can then never fail.", path=(*path, index))
        for index in _bypassing_wires(network)
    ]
    for index in repeated_wires(links):
        ends = f"{quoted(links[index].source)} to {quoted(links[index].to)}"
        found.append(Finding(f"The wire from {ends} is drawn twice.", path=(*path, index)))
    return found


def _bypassing_wires(network: Network) -> list[int]:
    """The plain wires that together lead from `in` to `out`."""
    wires = [index for index, each in enumerate(network.links) if each.block is None]
    idle = idle_links([network.links[index] for index in wires])
    return [index for position, index in enumerate(wires) if position not in idle]


@lru_cache(maxsize=8)
def _needless_blocks(structure: Node, *, finished: bool) -> tuple[tuple[Path, str], ...]:
    """The outermost blocks that cannot affect the result, each with the reason."""
    reasons: dict[Path, str] = {}
    bypassed_networks = set()  # the remark on the wire speaks for all their blocks

    def note(path: Path, reason: str) -> None:
        around = {path[:depth] for depth in range(len(path))}
        if not any(each in reasons or each in bypassed_networks for each in around):
            reasons.setdefault(path, reason)

    for path, node in walk(structure):
        if isinstance(node, Network) and connected(node.links):
            for index in sorted(idle_links(node.links)):
                if node.links[index].block is not None:
                    note((*path, index), "lies on no path from in to out.")
            if _bypassing_wires(node):
                bypassed_networks.add(path)
    if finished:
        for path in bypassed_places(structure):
            note(path, "cannot affect the result: a plain wire bypasses it.")
        for path in absorbed_places(structure):
            note(path, "cannot affect the result: mirrored subsystems decide it either way.")
    return tuple(reasons.items())


def check_complete(project: Project) -> list[str]:
    """Raise InputError if the diagram is unfinished; otherwise give the remaining remarks."""
    found = findings(project)
    if found and found[0].blocking and found[0].path is None:
        place = found[0].field if found[0].subsystem is None else f"subsystems[{quoted(found[0].subsystem)}]"
        raise InputError(f"{place}: {found[0].message}", found[0].message)
    if found and found[0].blocking:
        raise InputError(f"{file_place(project.structure, found[0].path or ())}: {found[0].message}")
    return [each.message for each in found]
