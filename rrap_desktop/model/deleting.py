"""Delete blocks and junctions, and with them what nothing else needs."""

from collections.abc import Iterable

from . import tree_edits
from .edits import prices_by_curve
from .network_edits import without_loose_junctions
from .project import Project
from .structure import ENTRY, EXIT, Network, Path, leaves, node_at
from .twin_edits import without_subsystems


def _without_junctions(network: Network, names: set[str]) -> tuple[Network, list[int]]:
    """Also gives the links that must go with them. Those are tied to `in` for now, so that no link's place shifts."""
    links, cut_links = list(network.links), []
    for index, link in enumerate(network.links):
        if link.source in names or link.to in names:
            links[index] = link.replace(source=ENTRY, to=ENTRY)
            cut_links.append(index)
    return without_loose_junctions(network, names).replace(network=links), cut_links


def delete(
    project: Project,
    paths: Iterable[Path],
    junctions: Iterable[tuple[Path, str]] = (),
    ids: Iterable[str] = (),
) -> Project:
    """Remove places, junctions with their links, and undrawn subsystems. A subsystem goes with its last place."""
    root, paths = project.structure, list(paths)
    names_by_network: dict[Path, set[str]] = {}
    for path, name in junctions:
        if name not in (ENTRY, EXIT):
            names_by_network.setdefault(path, set()).add(name)
    for path, names in names_by_network.items():
        network = node_at(root, path)
        assert isinstance(network, Network)
        network, cut_links = _without_junctions(network, names)
        root = tree_edits.replaced(root, path, network)
        paths += [(*path, index) for index in cut_links]
    root = tree_edits.removed(root, paths)
    gone = {*leaves(project.structure), *ids} - set(leaves(root))
    remaining = without_subsystems(project, gone, root)
    if not remaining.subsystems and prices_by_curve(project):
        return remaining.replace(view=project.view.replace(pricing="curves"))
    return remaining
