"""What lies under the pointer, and what a drop there would do."""

from itertools import pairwise

from ...model.project import Project
from ...model.structure import Group, Network, Path, node_at
from ...model.tree_edits import Side, Target, joins_vote
from ..state.document import Spot
from .geometry import Box, Junction, Layout, Point, Rect, Wire, spanned

_WIRE_REACH = 9
_BLOCK_REACH = 45


def solid_at(layout: Layout, point: Point) -> Box | None:
    return next((box for box in layout.boxes if box.solid and not box.rect.distance(point)), None)


def junction_at(layout: Layout, point: Point) -> Junction | None:
    nearest = min(layout.junctions, key=lambda each: each.rect.distance(point), default=None)
    return nearest if nearest and nearest.rect.distance(point) <= _WIRE_REACH else None


def wire_at(layout: Layout, point: Point) -> Wire | None:
    def distance(wire: Wire) -> float:
        return min(spanned(a, b).distance(point) for a, b in pairwise(wire.points))

    nearest = min(layout.wires, key=distance, default=None)
    return nearest if nearest and distance(nearest) <= _WIRE_REACH else None


def place_at(layout: Layout, point: Point) -> Path | None:
    """A block or slot; else the owner of a wire; else the innermost group around the point."""
    if box := solid_at(layout, point):
        return box.path
    if wire := wire_at(layout, point):
        return wire.owner
    return next((box.path for box in reversed(layout.boxes) if not box.rect.distance(point)), None)


def _side(rect: Rect, point: Point) -> Side:
    x, y = (point[0] - rect.centre[0]) / rect.width, (point[1] - rect.centre[1]) / rect.height
    if abs(x) >= abs(y):
        return "left" if x < 0 else "right"
    return "above" if y < 0 else "below"


def target_at(layout: Layout, point: Point) -> Target:
    """Far from everything, a drop goes beside the whole system."""
    system = layout.boxes[0]
    if system.node is None:
        return Target((), "fill")
    if not solid_at(layout, point) and (wire := wire_at(layout, point)) and wire.target:
        return wire.target
    near = [each for each in layout.boxes if each.solid and each.rect.distance(point) <= _BLOCK_REACH]
    box = min(near, key=lambda each: each.rect.distance(point), default=system)
    return Target(box.path, "fill" if box.node is None else _side(box.rect, point))


def _is_link(project: Project, path: Path) -> bool:
    return bool(path) and isinstance(node_at(project.structure, path[:-1]), Network)


def place_name(project: Project, path: Path) -> str:
    node = node_at(project.structure, path)
    if isinstance(node, str):
        return project.by_id[node].label
    if isinstance(node, Group):
        return f"the {node.title.lower()} group" if path else "the whole system"
    return "the wire" if _is_link(project, path) else "the empty place"


def describe(project: Project, target: Target) -> str:
    name = place_name(project, target.path)
    if target.side == "fill":
        return "Put on this wire" if _is_link(project, target.path) else "Fill this place"
    if joins_vote(project.structure, target):
        return f"Join {place_name(project, target.path[:-1])}"
    words = {"left": "In series before", "right": "In series after"}
    return f"{words.get(target.side, 'In parallel with')} {name}"


def spots(layout: Layout) -> dict[Spot, Rect]:
    """All that can be selected, with its extent: places by path, junctions by (network, name)."""
    found: dict[Spot, Rect] = {box.path: box.rect for box in layout.boxes}
    for wire in layout.wires:
        if wire.is_plain_link:
            found[wire.owner] = spanned(wire.points[0], wire.points[-1])
    return found | {(each.network, each.name): each.rect for each in layout.junctions}
