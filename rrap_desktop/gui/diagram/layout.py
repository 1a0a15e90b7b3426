"""Automatic layout of a structure: right-angled wires and no overlaps."""

import math
from collections.abc import Mapping
from itertools import pairwise

from ...model.structure import Bridge, Group, Network, Node, Path, Series, Vote
from ...model.tree_edits import Target
from .geometry import (
    BLOCK_HEIGHT,
    BLOCK_WIDTH,
    CAPTION,
    GAP,
    LEAD,
    Box,
    Gate,
    Layout,
    Point,
    Rect,
    Shape,
    Size,
    between,
)
from .network_layout import network_shape

GATE_RADIUS = 19
_SERIES_GAP = 30
_WIDEST_ROW = 1150
_END_LEAD = 34
_SIDE_MARGIN = _END_LEAD + 20
_USUAL_SIZE = Size(BLOCK_WIDTH, BLOCK_HEIGHT)


def lay_out(structure: Node | None, aspect: float = 2.2, sizes: Mapping[str, Size] | None = None) -> Layout:
    """A long series is wrapped to about `aspect` times as wide as high. `sizes` has the blocks' by subsystem id."""
    sizes = sizes or {}
    layout = Layout()
    root = _shape(structure, (), sizes)
    exit_y = root.port
    if isinstance(structure, Series) and not structure.collapsed and root.width > _WIDEST_ROW:
        root, exit_y = _in_rows(_members(structure, (), sizes), aspect)
        root = _boxed(root, structure, ())
    root.draw(layout, 0, 0)
    start, end = (-_END_LEAD, root.port), (root.width + _END_LEAD, exit_y)
    layout.ends = start, end
    layout.wire((), Target((), "left"), start, (0, root.port))
    layout.wire((), Target((), "right"), (root.width, exit_y), end)
    layout.bounds = Rect(-_SIDE_MARGIN, -GAP, root.width + 2 * _SIDE_MARGIN, root.height + 2 * GAP)
    return layout


def _members(group: Group, path: Path, sizes: Mapping[str, Size]) -> list[Shape]:
    return [_shape(member, (*path, index), sizes) for index, member in enumerate(group.members)]


def _boxed(shape: Shape, node: Node | None, path: Path) -> Shape:
    def draw(layout: Layout, x: float, y: float) -> None:
        layout.boxes.append(Box(path, node, Rect(x, y, shape.width, shape.height)))
        shape.draw(layout, x, y)

    return shape._replace(draw=draw)


def _shape(node: Node | None, path: Path, sizes: Mapping[str, Size]) -> Shape:
    if not isinstance(node, Group) or node.collapsed:
        width, height = sizes.get(node, _USUAL_SIZE) if isinstance(node, str) else _USUAL_SIZE
        shape = Shape(width, height, BLOCK_HEIGHT / 2, lambda *_: None)
    elif isinstance(node, Series):
        shape = _row(_members(node, path, sizes), path)
    elif isinstance(node, Bridge):
        middle = node.members[-1]
        shape = _bridge(_members(node, path, sizes), path, upright=not isinstance(middle, Group) or middle.collapsed)
    elif isinstance(node, Network):
        blocks = [
            None if each is None else _shape(each, (*path, index), sizes) for index, each in enumerate(node.members)
        ]
        shape = _framed(network_shape(node, blocks, path), path)
    else:
        gate = f"{node.k}/{len(node.of)}" if isinstance(node, Vote) else None
        shape = _branches(_members(node, path, sizes), path, gate)
    return _boxed(shape, node, path)


def _row(members: list[Shape], path: Path, first: int = 0) -> Shape:
    port = max(each.port for each in members)

    def draw(layout: Layout, x: float, y: float) -> None:
        for index, each in enumerate(members, first):
            if index > first:
                layout.wire(path, Target((*path, index), "left"), (x - _SERIES_GAP, y + port), (x, y + port))
            each.draw(layout, x, y + port - each.port)
            x += each.width + _SERIES_GAP

    width = sum(each.width + _SERIES_GAP for each in members) - _SERIES_GAP
    return Shape(width, port + max(each.below_port for each in members), port, draw)


def _row_starts(members: list[Shape], aspect: float) -> list[int]:
    """The position of the first member of each row."""
    area = sum((each.width + _SERIES_GAP) * (each.height + 2 * GAP) for each in members)
    widest = max(math.sqrt(aspect * area), 0.8 * _WIDEST_ROW)
    starts, used = [0], 0.0
    for index, each in enumerate(members):
        if used and used + each.width > widest:
            starts.append(index)
            used = 0
        used += each.width + _SERIES_GAP
    return starts


def _in_rows(members: list[Shape], aspect: float) -> tuple[Shape, float]:
    """A long series that wraps like text, and the height at which it ends."""
    starts = _row_starts(members, aspect)
    rows = [_row(members[start:end], (), first=start) for start, end in pairwise([*starts, len(members)])]
    width = max(row.width for row in rows) + 2 * GAP
    height = sum(row.height + 2 * GAP for row in rows) - 2 * GAP

    def draw(layout: Layout, x: float, y: float) -> None:
        layout.wire((), Target((), "left"), (x, y + rows[0].port), (x + GAP, y + rows[0].port))
        for position, row in enumerate(rows):
            row.draw(layout, x + GAP, y)
            end, level = x + GAP + row.width, y + row.port
            if row is rows[-1]:
                layout.wire((), Target((), "right"), (end, level), (x + width, level))
                return
            under_row = y + row.height + GAP
            y = under_row + GAP
            next_level = y + rows[position + 1].port
            out_and_down = (end, level), (end + GAP, level), (end + GAP, under_row)
            back_and_in = (x, under_row), (x, next_level), (x + GAP, next_level)
            layout.wire((), Target((starts[position + 1],), "left"), *out_and_down, *back_and_in)

    return Shape(width, height, rows[0].port, draw), height - rows[-1].below_port


def _branches(members: list[Shape], path: Path, gate: str | None) -> Shape:
    """Members between two rails; a k-of-n group then passes through its gate."""
    rails = max(each.width for each in members) + 2 * LEAD
    levels, top = [], 0.0
    for each in members:
        levels.append(top + each.port)
        top += each.height + GAP
    port = (levels[0] + levels[-1]) / 2
    width = rails + (2 * GATE_RADIUS + GAP if gate else 0)

    def draw(layout: Layout, x: float, y: float) -> None:
        for index, (each, level) in enumerate(zip(members, levels, strict=True)):
            between(layout, each, (*path, index), left=x, right=x + rails, y=y + level)
        for rail in (x, x + rails):
            layout.wire(path, Target((*path, len(members) - 1), "below"), (rail, y + levels[0]), (rail, y + levels[-1]))
        if gate:
            layout.wire(path, Target(path, "right"), (x + rails, y + port), (x + width, y + port))
            layout.gates.append(Gate((x + width - GATE_RADIUS, y + port), gate))

    return Shape(width, top - GAP, port, draw)


def _bridge(members: list[Shape], path: Path, *, upright: bool) -> Shape:
    """A single box in the middle is `upright`: joined at its top and bottom."""
    upper_left, upper_right, lower_left, lower_right, middle = members
    left_room = max(upper_left.width, lower_left.width) + 2 * LEAD
    right_room = max(upper_right.width, lower_right.width) + 2 * LEAD
    middle_room = middle.width - LEAD if upright else middle.width + 2 * GAP
    width = left_room + middle_room + right_room

    clearance = GAP / 2 if upright else 1.5 * GAP
    upper = max(upper_left.port, upper_right.port)
    middle_top = upper + max(upper_left.below_port, upper_right.below_port) + clearance
    lower = middle_top + middle.height + clearance + max(lower_left.port, lower_right.port)
    height = lower + max(lower_left.below_port, lower_right.below_port)

    def draw(layout: Layout, x: float, y: float) -> None:
        centre = x + left_room + middle_room / 2
        for index, level in ((0, y + upper), (2, y + lower)):
            left, right = members[index], members[index + 1]
            left_x = x + (left_room - left.width) / 2
            right_x = x + width - (right_room + right.width) / 2
            between(layout, left, (*path, index), left=x, right=centre, y=level, x=left_x)
            between(layout, right, (*path, index + 1), left=centre, right=x + width, y=level, x=right_x)
        for rail, target in ((x, Target(path, "left")), (x + width, Target(path, "right"))):
            layout.wire(path, target, (rail, y + upper), (rail, y + lower))

        box = Rect(centre - middle.width / 2, y + middle_top, middle.width, middle.height)
        way_in, way_out = _ways_through(box, None if upright else box.y + middle.port)
        layout.wire(path, Target((*path, 4), "left"), (centre, y + upper), *way_in)
        middle.draw(layout, box.x, box.y)
        layout.wire(path, Target((*path, 4), "right"), *way_out, (centre, y + lower))

    return Shape(width, height, (upper + lower) / 2, draw)


def _ways_through(box: Rect, level: float | None) -> tuple[list[Point], list[Point]]:
    """Wires into a box from above, and out of it downward. With a `level`, they go round to its sides."""
    centre = box.centre[0]
    if level is None:
        return [(centre, box.y)], [(centre, box.bottom)]
    left, right, above, below = box.x - GAP, box.right + GAP, box.y - GAP, box.bottom + GAP
    way_in = [(centre, above), (left, above), (left, level), (box.x, level)]
    way_out = [(box.right, level), (right, level), (right, below), (centre, below)]
    return way_in, way_out


def _framed(inner: Shape, path: Path) -> Shape:
    """Room for a frame with a caption."""
    width, port = inner.width + 2 * LEAD, inner.port + CAPTION + GAP

    def draw(layout: Layout, x: float, y: float) -> None:
        between(layout, inner, path, left=x, right=x + width, y=y + port)

    return Shape(width, inner.height + CAPTION + 2 * GAP, port, draw)
