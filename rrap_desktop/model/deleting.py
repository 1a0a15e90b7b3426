"""Delete blocks and junctions, and with them what nothing else needs."""

from collections.abc import Iterable

from . import tree_edits
from .edits import prices_by_curve
from .network_edits import without_loose_junctions
from .project import Project
from .structure import ENTRY, EXIT, Network, Path, leaves, node_at
from .twin_edits import without_subsystems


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
    remaining = without_subsystems(project, gone, root)
    if not remaining.subsystems and prices_by_curve(project):
        return remaining.replace(view=project.view.replace(pricing="curves"))
    return remaining
