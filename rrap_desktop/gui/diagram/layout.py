"""Automatic layout of a structure: right-angled wires and no overlaps."""

import math
from collections.abc import Mapping

from ...model.structure import Bridge, Group, Network, Node, Path, Series, Vote
from ...model.tree_edits import Target
from .geometry import BLOCK_HEIGHT, BLOCK_WIDTH, CAPTION, GAP, LEAD, Box, Gate, Layout, Rect, Shape, Size, between
from .network_layout import network_shape

GATE_RADIUS = 19
_SERIES_GAP = 30
_WIDEST_ROW = 1150
_END_LEAD = 34
_USUAL_SIZE = Size(BLOCK_WIDTH, BLOCK_HEIGHT)


def lay_out(structure: Node | None, aspect: float = 2.2, sizes: Mapping[str, Size] | None = None) -> Layout:
    """A long series is wrapped to about `aspect` times as wide as high. `sizes` has the blocks' by subsystem id."""
    sizes = sizes or {}
    layout, root = Layout(), _shape(structure, (), sizes)
    exit_y = root.port
    if isinstance(structure, Series) and not structure.collapsed and root.width > _WIDEST_ROW:
        root, exit_y = _in_rows(_members(structure, (), sizes), aspect)
        root = _boxed(root, structure, ())
    root.draw(layout, 0, 0)
    layout.ends = (-_END_LEAD, root.port), (root.width + _END_LEAD, exit_y)
    layout.wire((), Target((), "left"), layout.ends[0], (0, root.port))
    layout.wire((), Target((), "right"), (root.width, exit_y), layout.ends[1])
    layout.bounds = Rect(-_END_LEAD - 20, -GAP, root.width + 2 * _END_LEAD + 40, root.height + 2 * GAP)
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
        shape = _branches(
            _members(node, path, sizes), path, f"{node.k}/{len(node.of)}" if isinstance(node, Vote) else None
        )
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
    return Shape(width, port + max(each.height - each.port for each in members), port, draw)


def _in_rows(members: list[Shape], aspect: float) -> tuple[Shape, float]:
    """A long series that wraps like text, and the height at which it ends."""
    area = sum((each.width + _SERIES_GAP) * (each.height + 2 * GAP) for each in members)
    most = max(math.sqrt(aspect * area), 0.8 * _WIDEST_ROW)
    starts, used = [0], 0.0
    for index, each in enumerate(members):
        if used and used + each.width > most:
            starts.append(index)
            used = 0
        used += each.width + _SERIES_GAP
    rows = [_row(members[a:b], (), a) for a, b in zip(starts, [*starts[1:], len(members)], strict=True)]
    width, height = max(row.width for row in rows) + 2 * GAP, sum(row.height + 2 * GAP for row in rows) - 2 * GAP

    def draw(layout: Layout, x: float, y: float) -> None:
        layout.wire((), Target((), "left"), (x, y + rows[0].port), (x + GAP, y + rows[0].port))
        for position, row in enumerate(rows):
            row.draw(layout, x + GAP, y)
            end, level, below = x + GAP + row.width, y + row.port, y + row.height + GAP
            if row is rows[-1]:
                layout.wire((), Target((), "right"), (end, level), (x + width, level))
            else:
                y = below + GAP
                resumes = y + rows[position + 1].port
                back = (
                    (end, level),
                    (end + GAP, level),
                    (end + GAP, below),
                    (x, below),
                    (x, resumes),
                    (x + GAP, resumes),
                )
                layout.wire((), Target((starts[position + 1],), "left"), *back)

    return Shape(width, height, rows[0].port, draw), height - rows[-1].height + rows[-1].port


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
            between(layout, each, (*path, index), x, x + rails, y + level)
        for rail in (x, x + rails):
            layout.wire(path, Target((*path, len(members) - 1), "below"), (rail, y + levels[0]), (rail, y + levels[-1]))
        if gate:
            layout.wire(path, Target(path, "right"), (x + rails, y + port), (x + width, y + port))
            layout.gates.append(Gate((x + width - GATE_RADIUS, y + port), gate))

    return Shape(width, top - GAP, port, draw)


def _bridge(members: list[Shape], path: Path, *, upright: bool) -> Shape:
    """A single box in the middle is `upright`: joined at its top and bottom."""
    one, two, three, four, five = members
    left, right = max(one.width, three.width) + 2 * LEAD, max(two.width, four.width) + 2 * LEAD
    middle = five.width - LEAD if upright else five.width + 2 * GAP
    clearance = 0 if upright else GAP
    upper = max(one.port, two.port)
    crossing = upper + max(one.height - one.port, two.height - two.port) + GAP / 2 + clearance
    lower = crossing + five.height + GAP / 2 + clearance + max(three.port, four.port)
    width = left + middle + right

    def draw(layout: Layout, x: float, y: float) -> None:
        centre = x + left + middle / 2
        for index, level in enumerate((upper, upper, lower, lower)):
            each = members[index]
            start, end, room = (centre, x + width, right) if index % 2 else (x, centre, left)
            at = (x + width - right if index % 2 else x) + (room - each.width) / 2
            between(layout, each, (*path, index), start, end, y + level, at)
        for rail, target in ((x, Target(path, "left")), (x + width, Target(path, "right"))):
            layout.wire(path, target, (rail, y + upper), (rail, y + lower))
        top, bottom, start = y + crossing, y + crossing + five.height, centre - five.width / 2
        before, after = [(centre, y + upper), (centre, top)], [(centre, bottom), (centre, y + lower)]
        if not upright:
            level, end = top + five.port, start + five.width
            before[1:] = (centre, top - GAP), (start - GAP, top - GAP), (start - GAP, level), (start, level)
            after[:1] = (end, level), (end + GAP, level), (end + GAP, bottom + GAP), (centre, bottom + GAP)
        layout.wire(path, Target((*path, 4), "left"), *before)
        five.draw(layout, start, top)
        layout.wire(path, Target((*path, 4), "right"), *after)

    return Shape(width, lower + max(three.height - three.port, four.height - four.port), (upper + lower) / 2, draw)


def _framed(inner: Shape, path: Path) -> Shape:
    """Room for a frame with a caption."""
    width, port = inner.width + 2 * LEAD, inner.port + CAPTION + GAP

    def draw(layout: Layout, x: float, y: float) -> None:
        between(layout, inner, path, x, x + width, y + port)

    return Shape(width, inner.height + CAPTION + 2 * GAP, port, draw)
