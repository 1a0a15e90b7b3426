"""The bound for small clusters, without a tangent. See "Corners" in docs/proof.md.

Within a piece, the price of a port's use lies above a line in its hazard. The cluster's hazard is concave in each
port's. So the sum of both is least where every port is at an end of a range, and all those corners can be tried.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Floats, Ints, unreliability_of
from .boxes import Boxes
from .clusters import SmallCluster, Wing
from .layout import PortLayout
from .wings import USUAL_REGIONS, WingChoices, Wings

_CORNERS_AT_ONCE = 300_000
_ROUNDING = 1e-14


class CornerBound(NamedTuple):
    of_group: Floats
    """(box, group): an equal share of its cluster's least score, or 0 outside small clusters."""
    piece_excess: Floats
    """How far the least score with each piece lies above its cluster's."""
    summable_excess: Floats
    """A part of that, which can be added up over the cluster's ports."""
    piece_end: Floats
    """The end of its line at which each piece has its least score."""


class _Port(NamedTuple):
    """(box, end)."""

    hazard: Floats
    paid: Floats


class _Found(NamedTuple):
    """A cluster's least score, and for each of its ports the excesses of its ends as (box, end)."""

    least: Floats
    whole: list[Floats]
    summable: list[Floats]


class Corners:
    """The ends of the ranges in a batch of boxes, as (box, group, end). Ranges that touch share an end."""

    def __init__(self, boxes: Boxes, layout: PortLayout) -> None:
        low, high = boxes.low[0], boxes.high[0]
        # Ends are numbered within each group. A piece adds its low end unless the piece before it ends there,
        # and its high end unless that is the same.
        new_low_ends = np.where((boxes.groups.place > 0) & (low == np.roll(high, 1)), 0, 1)
        new_high_ends = np.where(low == high, 0, 1)
        high_end = boxes.groups.running_sum(new_low_ends + new_high_ends) - 1
        low_end = high_end - new_high_ends
        self._counts = boxes.by_box(boxes.groups.most(high_end) + 1)
        self._hazard = np.zeros((*self._counts.shape, self._counts.max()))
        self._positions = boxes.groups.run_of * self._counts.max() + np.array([low_end, high_end])
        """(end, piece): where it is in the flattened array."""
        self._hazard.flat[self._positions] = np.array([low, high])
        every = np.arange(len(boxes))
        self._batches = [(each, rows) for each in layout.small_clusters for rows in self._in_batches(every, each)]

    def _in_batches(self, rows: Ints, cluster: SmallCluster) -> list[Ints]:
        """Boxes whose corners, padded to one shape, are few enough to try at once."""
        counts = self._counts[rows].max(axis=0)
        corners = sum(counts[wing.groups].prod() for wing in cluster.wings)
        if cluster.hubs:
            corners *= counts[cluster.hubs].prod() + USUAL_REGIONS
        if len(rows) * corners <= _CORNERS_AT_ONCE or len(rows) == 1:
            return [rows]
        half = len(rows) // 2
        return self._in_batches(rows[:half], cluster) + self._in_batches(rows[half:], cluster)

    def bound(self, least_score: Floats, slope: Floats, ends: Floats, *, enough: Floats, quick: bool) -> CornerBound:
        """`least_score` is each piece's least slope·hazard + price of use. Its line is read at `ends`.

        No work is spent on raising a score past its box's `enough`. A `quick` result is only an estimate.
        """
        own_paid = least_score * (1 - _ROUNDING) - slope * ends * (1 + _ROUNDING)
        paid = np.full(self._hazard.shape, np.inf)
        np.minimum.at(paid.reshape(-1), self._positions, own_paid)

        whole, summable = np.zeros((2, *paid.shape))
        of_group = np.zeros(self._counts.shape)
        for cluster, rows in self._batches:
            counts = self._counts[rows].max(axis=0)
            places = {group: (rows, group, slice(counts[group])) for group in cluster.groups}
            ports = {group: _Port(self._hazard[place], paid[place]) for group, place in places.items()}
            if cluster.hubs:
                found = _with_hubs(cluster, ports, enough[rows], quick=quick)
            else:
                found = _without_hubs(cluster.wings[0], list(ports.values()))
            for index, (group, place) in enumerate(places.items()):
                of_group[rows, group] = found.least / len(ports)
                whole[place], summable[place] = found.whole[index], found.summable[index]

        # An end that two pieces share has the lower of their two lines. Each is judged by its own.
        above_shared = own_paid - paid.take(self._positions)
        at_ends = whole.take(self._positions) + above_shared
        return CornerBound(
            of_group=of_group,
            piece_excess=at_ends.min(axis=0),
            summable_excess=(summable.take(self._positions) + above_shared).min(axis=0),
            piece_end=np.where(at_ends[0] < at_ends[1], ends[0], ends[1]),
        )


def _without_hubs(wing: Wing, ports: list[_Port]) -> _Found:
    boxes = len(ports[0].paid)
    score = _wing_hazards(wing, ports, boxes)[:, 0] + _paid_at_corners(ports, boxes)
    least_with = _least_with_each_end(score, ports)
    least = least_with[0].min(axis=1)
    whole = [each - least[:, None] for each in least_with]
    return _Found(least, whole, summable=[each / len(ports) for each in whole])


def _with_hubs(cluster: SmallCluster, ports: dict[int, _Port], enough: Floats, *, quick: bool) -> _Found:
    hubs = [ports[group] for group in cluster.hubs]
    of_wings = [[ports[group] for group in wing.groups] for wing in cluster.wings]
    boxes, states = len(enough), 2 ** len(hubs)
    corners = [math.prod(port.paid.shape[1] for port in own) for own in of_wings]
    hazard = np.zeros((boxes, states, len(corners), max(corners)))
    paid = np.full((boxes, len(corners), max(corners)), np.inf)
    for index, own in enumerate(of_wings):
        hazard[:, :, index, : corners[index]] = _wing_hazards(cluster.wings[index], own, boxes)
        paid[:, index, : corners[index]] = _paid_at_corners(own, boxes)
    chances = _at_corners(np.eye(states), hubs, boxes).swapaxes(1, 2)
    wings = Wings(WingChoices(chances, _paid_at_corners(hubs, boxes), hazard, paid))
    excesses = wings.estimate(enough) if quick else wings.bound(enough)

    whole = _least_with_each_end(excesses.of_hubs, hubs)
    summable = [np.zeros_like(each) for each in whole]
    for index, own in enumerate(of_wings):
        whole += _least_with_each_end(excesses.of_wings[:, index, : corners[index]], own)
        of_wing = _least_with_each_end(excesses.summable[:, index, : corners[index]], own)
        summable += [each / len(own) for each in of_wing]
    return _Found(excesses.least, whole, summable)


def _wing_hazards(wing: Wing, ports: Sequence[_Port], boxes: int) -> Floats:
    """(box, state of the hubs, corner), a little low for rounding."""
    return -np.log1p(_at_corners(wing.fails, ports, boxes) * (_ROUNDING - 1))


def _at_corners(table: Floats, ports: Sequence[_Port], boxes: int) -> Floats:
    """(box, row, corner) from a table of (row, state of the ports): its mean at each corner.

    The mean is linear in each port's q, so states turn into corners a port at a time. The last varies most slowly.
    """
    means = np.broadcast_to(table, (boxes, *table.shape))[..., None]
    for port in ports:
        states = means.shape[2] // 2
        hazard = port.hazard[:, None, None, :, None]
        if_working, if_failed = means[:, :, :states, None], means[:, :, states:, None]
        means = if_working * np.exp(-hazard) + if_failed * unreliability_of(hazard)
        means = means.reshape(boxes, len(table), states, -1)
    return means[:, :, 0]


def _paid_at_corners(ports: Sequence[_Port], boxes: int) -> Floats:
    paid = np.zeros((boxes, 1))
    for port in ports:
        paid = (port.paid[:, :, None] + paid[:, None]).reshape(boxes, -1)
    return paid


def _least_with_each_end(score: Floats, ports: Sequence[_Port]) -> list[Floats]:
    """For each port, from the scores of corners."""
    least_with = []
    for port in reversed(ports):
        by_end = score.reshape(*port.paid.shape, -1)
        least_with.append(by_end.min(axis=2))
        score = by_end.min(axis=1)
    return least_with[::-1]
