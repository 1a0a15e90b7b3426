"""Pure edits of a network's junctions and links."""

from collections.abc import Collection

from .base import InputError, quoted
from .structure import ENTRY, EXIT, Link, Network, link
from .tree_edits import unused_name


def with_junction(network: Network) -> tuple[Network, str]:
    name = unused_name(network.all_junctions, "J")
    return network.replace(junctions=(*network.junctions, name)), name


def with_wire(network: Network, source: str, to: str) -> Network:
    """Add a plain one-way wire. One drawn out of `out` or into `in` is turned round."""
    if source == to:
        raise InputError("A wire needs two different junctions.")
    if source == EXIT or to == ENTRY:
        source, to = to, source
    return network.replace(network=(*network.links, link(source, to)))


def with_link(network: Network, index: int, changed: Link) -> Network:
    return network.replace(network=(*network.links[:index], changed, *network.links[index + 1 :]))


def split_link(network: Network, index: int) -> Network:
    """Put a new junction on a link, after its block."""
    old, name = network.links[index], unused_name(network.all_junctions, "J")
    network = with_link(network, index, old.replace(to=name))
    return network.replace(network=(*network.links, link(name, old.to, two_way=old.two_way)))


def renamed_junction(network: Network, old: str, new: str) -> Network:
    if old in (ENTRY, EXIT):
        raise InputError(f"The junction {quoted(old)} keeps its name.")
    if new != old and new in network.all_junctions:
        raise InputError(f"There is already a junction named {quoted(new)}.")

    def named(name: str) -> str:
        return new if name == old else name

    links = [each.replace(source=named(each.source), to=named(each.to)) for each in network.links]
    return network.replace(network=links, junctions=[named(name) for name in network.junctions])


def without_loose_junctions(network: Network, names: Collection[str]) -> Network:
    return network.replace(junctions=[name for name in network.all_junctions[2:] if name not in names])
