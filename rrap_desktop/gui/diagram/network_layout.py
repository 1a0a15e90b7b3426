"""Layout of a free network: junctions are upright bars in columns, and each link is a level wire between two."""

from collections import defaultdict
from itertools import accumulate

from ...model.structure import ENTRY, EXIT, Network, Path
from ...model.tree_edits import Target
from .geometry import GAP, Arrow, Junction, Layout, Shape, between

_LEAD = 34
_BAR_SPACING = 24
_WIRE = Shape(40, 24, 12, lambda *_: None)


def _columns(network: Network) -> dict[str, int]:
    """Each junction's column. Linked junctions never share one, and links run left to right where they can."""
    neighbours, feeders = defaultdict(list), defaultdict(set)
    for link in network.links:
        if link.source != link.to:
            neighbours[link.source].append(link.to)
            neighbours[link.to].append(link.source)
            if not link.two_way:
                feeders[link.to].add(link.source)
    met = [ENTRY]
    for name in met:
        met += [other for other in dict.fromkeys(neighbours[name]) if other != EXIT and other not in met]
    waiting = list(dict.fromkeys([*met, *network.all_junctions[2:]]))[1:]
    column = {ENTRY: 0}
    while waiting:
        name = next((each for each in waiting if feeders[each] <= column.keys()), waiting[0])
        waiting.remove(name)
        column[name] = 1 + max((column[other] for other in neighbours[name] if other in column), default=0)
    column[EXIT] = 1 + max(column.values())
    return column


def _top_down(ends: list[tuple[str, str]], junctions: list[str]) -> list[int]:
    """The links in an order in which to stack them: depth first, leaving a junction by its first link first."""
    leaving = defaultdict(list)
    for index, (left, _) in enumerate(ends):
        leaving[left].append(index)
    order: list[int] = []
    for start in junctions:
        pending = leaving.pop(start, [])[::-1]
        while pending:
            order.append(pending.pop())
            pending += leaving.pop(ends[order[-1]][1], [])[::-1]
    return order


def network_shape(network: Network, blocks: list[Shape | None], path: Path) -> Shape:
    column, links = _columns(network), network.links
    ends = [(a, b) if column[a] <= column[b] else (b, a) for a, b in ((each.source, each.to) for each in links)]
    shapes = [block or _WIRE for block in blocks]
    count = column[EXIT] + (2 if (EXIT, EXIT) in ends else 1)

    # Stack the links. A block sits in the gap after its left junction; its wire runs on through later gaps.
    filled, gaps = [0.0] * count, [2.0 * _LEAD] * count
    taps: dict[str, list[float]] = {name: [] for name in column}
    levels = [0.0] * len(links)
    for index in _top_down(ends, list(column)):
        (left, right), shape = ends[index], shapes[index]
        first, last = column[left], column[right]
        level = max([filled[first] + shape.port, *(height + GAP / 2 for height in filled[first + 1 : last])])
        # Wires of different junctions must not meet end to end in a column.
        others = [y for name in column if first <= column[name] <= last and name not in ends[index] for y in taps[name]]
        for y in sorted(others):
            level = y + 2 * GAP if abs(y - level) < 2 * GAP else level
        levels[index] = level
        filled[first] = level - shape.port + shape.height + GAP * (2 if left == right else 1)
        filled[first + 1 : last] = [level + GAP] * len(filled[first + 1 : last])
        gaps[first] = max(gaps[first], shape.width + 2 * _LEAD)
        taps[left].append(level)
        taps[right].append(filled[first] - 1.5 * GAP if left == right else level)
    height = max(max(filled) - GAP, 2 * GAP)
    outer = taps[ENTRY] + taps[EXIT] or [height / 2]
    port = (min(outer) + max(outer)) / 2
    loose = [name for name in column if not taps[name] and name not in (ENTRY, EXIT)]
    for name in loose:
        taps[name].append(height + 2.25 * GAP)
        height += 3 * GAP
    taps[ENTRY].append(port)
    taps[EXIT].append(port)

    # Bars of one column stand side by side where their heights overlap.
    lanes: list[list[float]] = [[] for _ in range(count)]
    lane = {}
    for name in sorted(column, key=lambda each: min(taps[each])):
        busy_until = lanes[column[name]]
        free = (position for position, y in enumerate(busy_until) if y + 2.5 * GAP < min(taps[name]))
        lane[name] = next(free, len(busy_until))
        busy_until[lane[name] : lane[name] + 1] = [max(taps[name])]
    spans = [max(len(each) - 1, 0) * _BAR_SPACING for each in lanes]
    starts = [0, *accumulate(span + gap for span, gap in zip(spans, gaps, strict=True))]
    width = starts[count - 1]

    def draw(layout: Layout, x: float, y: float) -> None:
        bar = {name: x + starts[column[name]] + lane[name] * _BAR_SPACING for name in column}
        for index, (link, (left, right), shape) in enumerate(zip(links, ends, shapes, strict=True)):
            here, level, first = (*path, index), y + levels[index], column[left]
            at = x + starts[first] + spans[first] + (gaps[first] - shape.width) / 2
            end = at + shape.width + _LEAD / 2 if left == right else bar[right]
            if link.block is None:
                layout.wire(here, Target(here, "fill"), (bar[left], level), (end, level))
            else:
                between(layout, shape, here, bar[left], end, level, at)
            if left == right:
                back = level - shape.port + shape.height + GAP / 2
                layout.wire(path, None, (end, level), (end, back), (bar[left], back))
            arrow = at + shape.width / 2 if link.block is None else at - _LEAD / 2
            layout.arrows.append(Arrow((arrow, level), 0 if link.two_way else 1 if link.source == left else -1))
        if bar[EXIT] < x + width:
            layout.wire(path, None, (bar[EXIT], y + port), (x + width, y + port))
        layout.junctions += [Junction(path, name, bar[name], tuple(y + tap for tap in taps[name])) for name in column]

    return Shape(width, height, port, draw)
