"""Layout of a free network: junctions are upright bars in columns, and each link is a level wire between two."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from ...model.structure import ENTRY, EXIT, Link, Network, Path
from ...model.tree_edits import Target
from .geometry import GAP, Arrow, Junction, Layout, Shape, between

_LEAD = 34
_BAR_SPACING = 24
_WIRE = Shape(width=40, height=24, port=12, draw=lambda *_: None)


@dataclass
class _Rung:
    """A link as it is drawn: from the junction `left` to `right`, at the height `level`."""

    link: Link
    left: str
    right: str
    shape: Shape
    level: float = 0.0

    @property
    def is_loop(self) -> bool:
        return self.left == self.right

    @property
    def bottom(self) -> float:
        return self.level - self.shape.port + self.shape.height

    @property
    def direction(self) -> int:
        if self.link.two_way:
            return 0
        return 1 if self.link.source == self.left else -1


def _columns(network: Network) -> dict[str, int]:
    """Each junction's column. Linked junctions never share one, and links run left to right where they can."""
    neighbours, feeders = defaultdict(list), defaultdict(set)
    for link in network.links:
        if link.source != link.to:
            neighbours[link.source].append(link.to)
            neighbours[link.to].append(link.source)
            if not link.two_way:
                feeders[link.to].add(link.source)

    nearest_first = [ENTRY]
    for name in nearest_first:  # which grows as the search goes on
        for other in neighbours[name]:
            if other != EXIT and other not in nearest_first:
                nearest_first.append(other)
    unreached = [name for name in network.all_junctions if name != EXIT and name not in nearest_first]

    column, waiting = {ENTRY: 0}, [*nearest_first[1:], *unreached]
    while waiting:
        ready = (each for each in waiting if feeders[each] <= column.keys())
        name = next(ready, waiting[0])
        waiting.remove(name)
        column[name] = 1 + max((column[other] for other in neighbours[name] if other in column), default=0)
    column[EXIT] = 1 + max(column.values())
    return column


def _top_down(rungs: list[_Rung], junctions: list[str]) -> list[_Rung]:
    """An order in which to stack the rungs: depth first, leaving a junction by its first link first."""
    leaving = defaultdict(list)
    for rung in rungs:
        leaving[rung.left].append(rung)
    order = []
    for start in junctions:
        pending = list(reversed(leaving.pop(start, [])))
        while pending:
            rung = pending.pop()
            order.append(rung)
            pending += reversed(leaving.pop(rung.right, []))
    return order


class _Plan:
    """Where all of a network goes, measured from its top left corner.

    After each column of bars comes a gap. A block sits in the gap after its left junction, and its wire runs on
    through later gaps.
    """

    def __init__(self, network: Network, blocks: list[Shape | None], path: Path) -> None:
        self._path = path
        self._column = _columns(network)
        self._rungs = [self._rung(link, block) for link, block in zip(network.links, blocks, strict=True)]
        self._column_count = self._column[EXIT] + 1
        if any(rung.left == EXIT for rung in self._rungs):  # a loop there needs the gap after it
            self._column_count += 1
        self._filled_to = [0.0] * self._column_count
        self._gap_widths = [2.0 * _LEAD] * self._column_count
        self._taps: dict[str, list[float]] = {name: [] for name in self._column}

        for rung in _top_down(self._rungs, list(self._column)):
            self._stack(rung)
        self.height = max(max(self._filled_to) - GAP, 2 * GAP)
        self.port = self._join_entry_and_exit()
        self._put_loose_junctions_below()
        self._lane, self._bar_widths = self._lanes()
        widths = [bars + gap for bars, gap in zip(self._bar_widths, self._gap_widths, strict=True)]
        self._starts = [0, *accumulate(widths)]
        self.width = self._starts[self._column_count - 1]

    def _rung(self, link: Link, block: Shape | None) -> _Rung:
        left, right = sorted((link.source, link.to), key=self._column.__getitem__)
        return _Rung(link, left, right, block or _WIRE)

    def _stack(self, rung: _Rung) -> None:
        """Put a rung under all that is already in its way."""
        first, last = self._column[rung.left], self._column[rung.right]
        crossed = range(first + 1, last)
        rung.level = self._filled_to[first] + rung.shape.port
        for gap in crossed:
            rung.level = max(rung.level, self._filled_to[gap] + GAP / 2)

        # Wires of different junctions must not meet end to end in a column.
        passed = [name for name, column in self._column.items() if first <= column <= last]
        others = [tap for name in passed if name not in (rung.left, rung.right) for tap in self._taps[name]]
        for tap in sorted(others):
            if abs(tap - rung.level) < 2 * GAP:
                rung.level = tap + 2 * GAP

        self._filled_to[first] = rung.bottom + (2 * GAP if rung.is_loop else GAP)
        for gap in crossed:
            self._filled_to[gap] = rung.level + GAP
        self._gap_widths[first] = max(self._gap_widths[first], rung.shape.width + 2 * _LEAD)
        self._taps[rung.left].append(rung.level)
        self._taps[rung.right].append(rung.bottom + GAP / 2 if rung.is_loop else rung.level)

    def _join_entry_and_exit(self) -> float:
        """Gives the height at which the outside is joined to them: the middle of their wires."""
        taps = self._taps[ENTRY] + self._taps[EXIT]
        port = (min(taps) + max(taps)) / 2 if taps else self.height / 2
        self._taps[ENTRY].append(port)
        self._taps[EXIT].append(port)
        return port

    def _put_loose_junctions_below(self) -> None:
        for taps in self._taps.values():
            if not taps:
                taps.append(self.height + 2.25 * GAP)
                self.height += 3 * GAP

    def _lanes(self) -> tuple[dict[str, int], list[int]]:
        """Bars of one column stand side by side where their heights overlap.

        Gives each bar's place in its column, and the width that the bars of each column take.
        """
        lane_ends: list[list[float]] = [[] for _ in range(self._column_count)]
        lane = {}
        for name in sorted(self._column, key=lambda each: min(self._taps[each])):
            ends, top, bottom = lane_ends[self._column[name]], min(self._taps[name]), max(self._taps[name])
            free = [position for position, end in enumerate(ends) if end + 2.5 * GAP < top]
            if free:
                lane[name] = free[0]
                ends[free[0]] = bottom
            else:
                lane[name] = len(ends)
                ends.append(bottom)
        return lane, [max(len(ends) - 1, 0) * _BAR_SPACING for ends in lane_ends]

    def _bar(self, name: str) -> float:
        return self._starts[self._column[name]] + self._lane[name] * _BAR_SPACING

    def draw(self, layout: Layout, x: float, y: float) -> None:
        for index, rung in enumerate(self._rungs):
            self._draw_rung(layout, rung, (*self._path, index), x, y)
        if self._bar(EXIT) < self.width:
            layout.wire(self._path, None, (x + self._bar(EXIT), y + self.port), (x + self.width, y + self.port))
        for name, taps in self._taps.items():
            layout.junctions.append(Junction(self._path, name, x + self._bar(name), tuple(y + tap for tap in taps)))

    def _draw_rung(self, layout: Layout, rung: _Rung, place: Path, x: float, y: float) -> None:
        column, shape, level = self._column[rung.left], rung.shape, y + rung.level
        gap_start = x + self._starts[column] + self._bar_widths[column]
        block_start = gap_start + (self._gap_widths[column] - shape.width) / 2
        start = x + self._bar(rung.left)
        end = block_start + shape.width + _LEAD / 2 if rung.is_loop else x + self._bar(rung.right)
        if rung.link.block is None:
            layout.wire(place, Target(place, "fill"), (start, level), (end, level))
            arrow = block_start + shape.width / 2
        else:
            between(layout, shape, place, left=start, right=end, y=level, x=block_start)
            arrow = block_start - _LEAD / 2
        if rung.is_loop:
            way_back = y + rung.bottom + GAP / 2
            layout.wire(self._path, None, (end, level), (end, way_back), (start, way_back))
        layout.arrows.append(Arrow((arrow, level), rung.direction))


def network_shape(network: Network, blocks: list[Shape | None], path: Path) -> Shape:
    """`blocks` has the shape on each link, or None for a plain wire."""
    plan = _Plan(network, blocks, path)
    return Shape(plan.width, plan.height, plan.port, plan.draw)
