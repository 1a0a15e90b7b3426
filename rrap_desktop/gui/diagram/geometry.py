"""What a laid-out diagram is made of. Plain data, in the diagram's own units, with y downward."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.structure import Group, Node, Path
from ...model.tree_edits import Target

BLOCK_WIDTH, BLOCK_HEIGHT = 132, 78
GAP = 16
LEAD = 22
CAPTION = 22

Point = tuple[float, float]


class Size(NamedTuple):
    width: float
    height: float


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def distance(self, point: Point) -> float:
        """0 inside."""
        x, y = point
        return max(self.x - x, x - self.right, self.y - y, y - self.bottom, 0)


def spanned(a: Point, b: Point) -> Rect:
    return Rect(min(a[0], b[0]), min(a[1], b[1]), abs(a[0] - b[0]), abs(a[1] - b[1]))


class Box(NamedTuple):
    """The room that a place takes: a block, an empty slot, or a group."""

    path: Path
    node: Node | None
    rect: Rect

    @property
    def solid(self) -> bool:
        return not isinstance(self.node, Group) or self.node.collapsed


class Wire(NamedTuple):
    """Right-angled. `target` is where a drop on it goes, and `owner` what a click on it selects."""

    points: tuple[Point, ...]
    target: Target | None
    owner: Path

    @property
    def is_plain_link(self) -> bool:
        """Whether it is a network's link that has no block."""
        return self.target is not None and self.target.side == "fill"


class Junction(NamedTuple):
    """A bar from `top` to `bottom`. Wires are joined to it only at its `taps`."""

    network: Path
    name: str
    x: float
    taps: tuple[float, ...]

    @property
    def rect(self) -> Rect:
        return Rect(self.x - 2.5, min(self.taps) - 9, 5, max(self.taps) - min(self.taps) + 18)


class Arrow(NamedTuple):
    """`direction` is 1 for rightward, −1 for leftward and 0 for both ways."""

    at: Point
    direction: int


class Gate(NamedTuple):
    """The circle of a k-of-n group."""

    at: Point
    text: str


@dataclass
class Layout:
    """Boxes are in drawing order: each group before its members."""

    boxes: list[Box] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    junctions: list[Junction] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    gates: list[Gate] = field(default_factory=list)
    ends: tuple[Point, Point] = ((0, 0), (0, 0))
    bounds: Rect = Rect(0, 0, 0, 0)  # noqa: RUF009

    def wire(self, owner: Path, target: Target | None, *points: Point) -> None:
        self.wires.append(Wire(points, target, owner))


class Shape(NamedTuple):
    """A measured node. Wires enter and leave at the height `port`; `draw` puts its top left corner at (x, y)."""

    width: float
    height: float
    port: float
    draw: Callable[[Layout, float, float], None]

    @property
    def below_port(self) -> float:
        return self.height - self.port


def between(
    layout: Layout, shape: Shape, path: Path, *, left: float, right: float, y: float, x: float | None = None
) -> None:
    """Draw a member on a wire from `left` to `right` at the height y; in the middle unless x is given."""
    if x is None:
        x = (left + right - shape.width) / 2
    layout.wire(path[:-1], Target(path, "left"), (left, y), (x, y))
    shape.draw(layout, x, y - shape.port)
    layout.wire(path[:-1], Target(path, "right"), (x + shape.width, y), (right, y))
