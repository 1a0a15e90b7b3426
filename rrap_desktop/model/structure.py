"""The reliability block diagram: a tree of groups whose leaves are subsystem ids."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import Discriminator, Field, Tag, model_validator

from .base import NODE_TAG, Flag, Label, Model, quoted, suggestion, whole

ENTRY, EXIT = "in", "out"
BRIDGE_ENDS = ((ENTRY, "a"), ("a", EXIT), (ENTRY, "b"), ("b", EXIT), ("a", "b"))

Path = tuple[int, ...]
"""A place in the structure: the index of the member taken at each level."""


class Group(Model):
    """Blocks that work together. A member that is None is an empty slot, or in a network a plain wire."""

    kind: ClassVar[str]
    """The file's key for the members."""

    collapsed: Flag = Field(default=False, description="Drawn as one box.")

    @property
    def members(self) -> tuple[Node | None, ...]:
        return getattr(self, self.kind)

    def with_members(self, members: Sequence[Node | None]) -> Self:
        return self.replace(**{self.kind: tuple(members)})

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self.members and not isinstance(self, Network):
            raise ValueError("a group needs at least one member")
        return self

    @property
    def title(self) -> str:
        return self.kind.capitalize()


class Series(Group):
    """Works while all its members work."""

    kind = "series"
    series: tuple[Node | None, ...]


class Parallel(Group):
    """Works while any member works."""

    kind = "parallel"
    parallel: tuple[Node | None, ...]


class Bridge(Group):
    """Upper path 1–2, lower path 3–4, and 5 between their midpoints in both directions."""

    kind = "bridge"
    bridge: tuple[Node | None, ...]

    @model_validator(mode="after")
    def _five(self) -> Self:
        if len(self.bridge) != len(BRIDGE_ENDS):
            raise ValueError(f"a bridge has exactly 5 members, not {len(self.bridge)}")
        return self

    @property
    def links(self) -> tuple[Link, ...]:
        return tuple(
            link(*ends, block=member, two_way=ends == BRIDGE_ENDS[-1])
            for ends, member in zip(BRIDGE_ENDS, self.bridge, strict=True)
        )


class Vote(Group):
    """Works while at least k members work."""

    kind = "of"
    k: Annotated[int, whole(1, 100_000)]
    of: tuple[Node | None, ...]

    @model_validator(mode="after")
    def _reachable(self) -> Self:
        if self.k > len(self.of):
            raise ValueError(f"k is {self.k}, but the group has only {len(self.of)} members")
        return self

    def with_members(self, members: Sequence[Node | None]) -> Self:
        return self.replace(of=tuple(members), k=min(self.k, len(members)))

    @property
    def title(self) -> str:
        return f"{self.k}-of-{len(self.of)}"


class Link(Model):
    """A connection between two junctions of a network; without a block it is a plain wire."""

    source: Label = Field(alias="from")
    to: Label
    block: Node | None = None
    two_way: Flag = False


def link(source: str, to: str, block: Node | None = None, two_way: bool = False) -> Link:
    return Link.from_dict({"from": source, "to": to, "block": block, "two_way": two_way})


class Network(Group):
    """Works while working links lead from the junction `in` to the junction `out`."""

    kind = "network"
    network: tuple[Link, ...]
    junctions: tuple[Label, ...] = Field(default=(), description="Junctions that are kept even with no link.")

    @property
    def links(self) -> tuple[Link, ...]:
        return self.network

    @property
    def members(self) -> tuple[Node | None, ...]:
        return tuple(each.block for each in self.network)

    def with_members(self, members: Sequence[Node | None]) -> Self:
        pairs = zip(self.network, members, strict=True)
        return self.replace(network=[old if old.block is new else old.replace(block=new) for old, new in pairs])

    @property
    def all_junctions(self) -> list[str]:
        ends = (name for each in self.network for name in (each.source, each.to))
        return list(dict.fromkeys((ENTRY, EXIT, *ends, *self.junctions)))


_KINDS = ("series", "parallel", "bridge", "of", "network")


def _tag(value: Any) -> str:
    if isinstance(value, str):
        return NODE_TAG + "id"
    if isinstance(value, Group):
        return NODE_TAG + value.kind
    if not isinstance(value, dict):
        return NODE_TAG + "id"  # refused there as not being text
    return NODE_TAG + next((kind for kind in _KINDS if kind in value), "of" if "k" in value else "unknown")


class _Unknown(Model):
    """Stands for an object that is no kind of group, to say so."""

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        key = next(iter(data), None)
        start = "is empty" if key is None else f"unknown key {quoted(key)}{suggestion(str(key), [*_KINDS])}"
        raise ValueError(f'{start}; a group has "series", "parallel", "bridge", "k" with "of", or "network"')

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> dict[str, Any]:
        return {"not": {}}


if TYPE_CHECKING:
    Node = str | Group
else:
    Node = Annotated[
        Annotated[Label, Tag(NODE_TAG + "id")]
        | Annotated[Series, Tag(NODE_TAG + "series")]
        | Annotated[Parallel, Tag(NODE_TAG + "parallel")]
        | Annotated[Bridge, Tag(NODE_TAG + "bridge")]
        | Annotated[Vote, Tag(NODE_TAG + "of")]
        | Annotated[Network, Tag(NODE_TAG + "network")]
        | Annotated[_Unknown, Tag(NODE_TAG + "unknown")],
        Discriminator(_tag),
    ]


def walk(node: Node | None, path: Path = ()) -> Iterator[tuple[Path, Node | None]]:
    """Every place in the structure with what it holds, each group before its members."""
    pending = [(path, node)]
    while pending:
        path, node = pending.pop()
        yield path, node
        if isinstance(node, Group):
            pending.extend(reversed([((*path, index), member) for index, member in enumerate(node.members)]))


def leaves(node: Node | None) -> list[str]:
    """The subsystem ids in drawing order; a mirrored one appears once for each place."""
    return [each for _, each in walk(node) if isinstance(each, str)]


def node_at(root: Node | None, path: Path) -> Node | None:
    """What a place holds. Raises IndexError if there is no such place."""
    for index in path:
        if not isinstance(root, Group):
            raise IndexError(path)
        root = root.network[index].block if isinstance(root, Network) else root.members[index]
    return root


def file_place(root: Node | None, path: Path) -> str:
    """A place as it is found in a project file, such as `structure.series[2]`."""
    place = "structure"
    for index in path:
        assert isinstance(root, Group)
        place += f".{root.kind}[{index}]" + (".block" if isinstance(root, Network) else "")
        root = root.members[index]
    return place
