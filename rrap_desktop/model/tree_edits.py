"""Pure edits of a structure. Each gives a new root; groups tidy themselves when a member leaves."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count, pairwise
from typing import Any, Literal, NamedTuple

from .base import InputError
from .structure import (
    BRIDGE_ENDS,
    ENTRY,
    EXIT,
    Bridge,
    Group,
    Network,
    Node,
    Parallel,
    Path,
    Series,
    Vote,
    link,
    node_at,
    walk,
)

Side = Literal["left", "right", "above", "below", "fill"]
Root = Node | None

# Stand-ins that hold a place while paths shift. No id that can be typed holds a NUL.
_LEAVING, _ARRIVING = "\0leaving", "\0arriving"


class Target(NamedTuple):
    """Where something is put: beside what `path` holds, or into the empty slot or plain wire there."""

    path: Path
    side: Side


def replaced(root: Root, path: Path, node: Root) -> Root:
    if not path:
        return node
    assert isinstance(root, Group)
    members = list(root.members)
    members[path[0]] = replaced(members[path[0]], path[1:], node)
    return root.with_members(members)


def renamed(node: Root, new_ids: Mapping[str, str]) -> Any:
    """The same arrangement of other subsystems."""
    if isinstance(node, Group):
        return node.with_members([renamed(member, new_ids) for member in node.members])
    return None if node is None else new_ids.get(node, node)


def outermost(paths: Iterable[Path]) -> list[Path]:
    """The paths in drawing order, without those that lie inside another."""
    kept: list[Path] = []
    for path in sorted(set(paths)):
        if not kept or path[: len(kept[-1])] != kept[-1]:
            kept.append(path)
    return kept


def joins_vote(root: Root, target: Target) -> bool:
    """Whether a drop adds a member to a k-of-n group."""
    return target.side in ("above", "below") and bool(target.path) and isinstance(node_at(root, target.path[:-1]), Vote)


def _placed(root: Root, target: Target, node: Node) -> Root:
    path, side = target
    present = node_at(root, path)
    parent = node_at(root, path[:-1]) if path else None
    if side == "fill" or (present is None and not isinstance(parent, Series | Parallel | Vote)):
        return replaced(root, path, node)
    kind = Series if side in ("left", "right") else Parallel
    after = side in ("right", "below")
    if isinstance(parent, Group) and (isinstance(parent, kind) or joins_vote(root, target)):
        members = list(parent.members)
        members.insert(path[-1] + 1 if after else path[-1], node)
        return replaced(root, path[:-1], parent.with_members(members))
    beside = present.members if isinstance(present, kind) and not present.collapsed else (present,)
    return replaced(root, path, kind.from_dict({kind.kind: (*beside, node) if after else (node, *beside)}))


def _tidied(node: Root) -> Root:
    """The node without what is leaving; itself leaving if nothing of it is left."""
    if not isinstance(node, Group):
        return node
    before = node.members
    members = [_tidied(member) for member in before]
    if _LEAVING not in members and all(new is old for new, old in zip(members, before, strict=True)):
        return node
    if isinstance(node, Bridge):
        return node.with_members([None if member == _LEAVING else member for member in members])
    if isinstance(node, Network):
        # A link goes with its block: left as a plain wire, it would be a bypass that never fails.
        links = [each for each in node.with_members(members).links if each.block != _LEAVING]
        return node.replace(network=links, junctions=node.all_junctions[2:])
    kept: list[Root] = []
    for new, old in zip(members, before, strict=True):
        surfaced = isinstance(node, Series | Parallel) and type(new) is type(node) and type(old) is not type(node)
        if surfaced and isinstance(new, Group) and not new.collapsed:
            kept += new.members
        elif new != _LEAVING:
            kept.append(new)
    if len(kept) > 1:
        return node.with_members(kept)
    return _LEAVING if not kept or kept[0] is None else kept[0]


def _marked(root: Root, paths: Iterable[Path]) -> Root:
    marks = set(paths)
    above = {path[:depth] for path in marks for depth in range(len(path))}

    def mark(node: Root, path: Path) -> Root:
        if path in marks:
            return _LEAVING
        if path in above and isinstance(node, Group):
            return node.with_members([mark(member, (*path, index)) for index, member in enumerate(node.members)])
        return node

    return mark(root, ())


def _arrived(root: Root, nodes: Sequence[Node]) -> tuple[Root, list[Path]]:
    """Put the nodes where the stand-in is: as neighbours if the group allows, else in series."""
    path = next(path for path, each in walk(root) if each == _ARRIVING)
    if len(nodes) == 1:
        return replaced(root, path, nodes[0]), [path]
    parent = node_at(root, path[:-1]) if path else None
    if not isinstance(parent, Series | Parallel | Vote):
        return replaced(root, path, Series(series=tuple(nodes))), [(*path, index) for index in range(len(nodes))]
    members = [*parent.members[: path[-1]], *nodes, *parent.members[path[-1] + 1 :]]
    paths = [(*path[:-1], path[-1] + offset) for offset in range(len(nodes))]
    return replaced(root, path[:-1], parent.with_members(members)), paths


def inserted(root: Root, target: Target, nodes: Sequence[Node]) -> tuple[Root, list[Path]]:
    """The new root, and where the nodes now are."""
    return _arrived(_placed(root, target, _ARRIVING), nodes)


def removed(root: Root, paths: Iterable[Path]) -> Root:
    root = _tidied(_marked(root, paths))
    return None if root == _LEAVING else root


def can_move(paths: Iterable[Path], target: Target) -> bool:
    return not any(target.path[: len(path)] == path for path in paths)


def moved(root: Root, paths: Iterable[Path], target: Target) -> tuple[Root, list[Path]]:
    sources = [(path, node) for path in outermost(paths) if (node := node_at(root, path)) is not None]
    if not sources or not can_move((path for path, _ in sources), target):
        raise InputError("A block cannot be moved into or beside itself.")
    root = _placed(_marked(root, (path for path, _ in sources)), target, _ARRIVING)
    return _arrived(_tidied(root), [node for _, node in sources])


def group_of(kind: type[Group], members: Sequence[Root]) -> Group:
    """A new group, with empty slots where its kind needs more members. A network starts as a chain."""
    if kind is Network:
        blocks = [each for each in members if each is not None]
        ends = pairwise([ENTRY, *(f"J{index}" for index in range(1, len(blocks))), EXIT])
        return Network(network=tuple(link(*pair, block) for pair, block in zip(ends, blocks, strict=False)))
    if kind is Bridge and len(members) > len(BRIDGE_ENDS):
        raise InputError(f"A bridge has 5 places, too few for {len(members)} members.")
    places = 2
    if kind is Bridge:
        places = len(BRIDGE_ENDS)
    elif kind is Vote and len(members) < 2:
        places = 3
    filled = list(members)
    while len(filled) < places:
        filled.append(None)
    if kind is Vote:
        majority = len(filled) // 2 + 1
        return Vote.from_dict({Vote.kind: filled, "k": majority})
    return kind.from_dict({kind.kind: filled})


def wrapped(root: Root, paths: Iterable[Path], kind: type[Group]) -> tuple[Root, list[Path]]:
    """Gather the places into a new group, where the first of them was."""
    first, *others = [path for path in outermost(paths) if node_at(root, path) is not None]
    group = group_of(kind, [node_at(root, path) for path in (first, *others)])
    return _arrived(_tidied(replaced(_marked(root, others), first, _ARRIVING)), [group])


def converted(group: Group, kind: type[Group]) -> Group:
    """The same members in another kind of group. A network keeps the wiring of a series, parallel or bridge."""
    if isinstance(group, kind):
        return group
    present = [member for member in group.members if member is not None]
    if kind is Network and isinstance(group, Bridge):
        return Network(network=tuple(each for each in group.links if each.block is not None), junctions=("a", "b"))
    if kind is Network and isinstance(group, Vote) and 1 < group.k < len(group.members):
        raise InputError(f"No wiring of single links behaves as {group.title}; change the group's kind first.")
    if kind is Network and (isinstance(group, Parallel) or (isinstance(group, Vote) and group.k == 1)):
        return Network(network=tuple(link(ENTRY, EXIT, member) for member in present))
    return group_of(kind, present)


def unused_name(taken: Iterable[str], prefix: str = "") -> str:
    names = set(taken)
    return next(name for number in count(1) if (name := f"{prefix}{number}") not in names)
