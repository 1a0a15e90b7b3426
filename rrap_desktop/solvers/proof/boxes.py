"""Boxes of the search, many at a time.

A box gives each group one or more pieces. A piece has a range for the hazard of each of the group's ports, and for
each of the group's subsystems a segment of cells. The box holds the designs that fit one piece of every group.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints
from ..runs import Runs


class Totals(NamedTuple):
    """The least sum that each box can reach of a figure of cells, and what it costs to depart from that."""

    of_box: Floats
    of_group: Floats
    piece_excess: Floats
    """How far the least that each piece can reach lies above its group's."""
    of_segment: Floats


@dataclass(frozen=True)
class Boxes:
    """`cells` is sorted by box, group, piece, subsystem, option and rate.

    `floor` is a proven lower bound on the value of each box's designs. `hint` carries multipliers from a box
    to its children; no proof rests on it.
    """

    cells: Ints
    segments: Runs
    """Of cells."""
    pieces: Runs
    """Of segments."""
    groups: Runs
    """Of pieces: one run for each group of each box."""
    low: Floats
    high: Floats
    """(side, piece)."""
    floor: Floats
    hint: Floats

    def __len__(self) -> int:
        return len(self.floor)

    @property
    def groups_a_box(self) -> int:
        return len(self.groups) // len(self)

    @cached_property
    def piece_cells(self) -> Runs:
        return Runs(self.pieces.sum(self.segments.sizes))

    @cached_property
    def box_pieces(self) -> Runs:
        return Runs(self.by_box(self.groups.sizes).sum(axis=-1))

    @cached_property
    def box_cells(self) -> Runs:
        return Runs(self.box_pieces.sum(self.piece_cells.sizes))

    @cached_property
    def piece_group(self) -> Ints:
        return self.groups.run_of % self.groups_a_box

    def by_box(self, of_groups: np.ndarray) -> np.ndarray:
        """The last axis as (box, group)."""
        return of_groups.reshape(*of_groups.shape[:-1], len(self), self.groups_a_box)

    def totals(self, of_cells: Floats, of_pieces: Floats | float = 0.0) -> Totals:
        """A design's sum has a term for each of its cells, and one for each of its pieces."""
        of_segment = self.segments.least(of_cells)
        of_piece = self.pieces.sum(of_segment) + of_pieces
        of_group = self.groups.least(of_piece)
        return Totals(self.by_box(of_group).sum(axis=-1), of_group, of_piece - self.groups.spread(of_group), of_segment)

    def keep(self, cells: Bools, pieces: Bools | None = None) -> "Kept":
        """Only the wanted cells and pieces. A piece goes with its last cell of a subsystem, and a box likewise."""
        sizes = self.segments.sum(cells.astype(int))
        piece_stays = self.pieces.least(sizes) > 0
        if pieces is not None:
            piece_stays &= pieces
        group_sizes = self.by_box(self.groups.sum(piece_stays.astype(int)))
        box_stays = group_sizes.min(axis=1) > 0
        piece_stays &= self.box_pieces.spread(box_stays)
        cell_stays = cells & self.piece_cells.spread(piece_stays)
        boxes = Boxes(
            cells=self.cells[cell_stays],
            segments=Runs(sizes[self.pieces.spread(piece_stays)]),
            pieces=Runs(self.pieces.sizes[piece_stays]),
            groups=Runs(group_sizes[box_stays].ravel()),
            low=self.low[:, piece_stays],
            high=self.high[:, piece_stays],
            floor=self.floor[box_stays],
            hint=self.hint[box_stays],
        )
        return Kept(boxes, cell_stays, piece_stays, box_stays)

    def only(self, wanted: Bools) -> "Kept":
        return self.keep(self.box_cells.spread(wanted))

    def with_pieces(self, pieces: Ints, groups: Runs) -> tuple["Boxes", Ints]:
        """These pieces, which may repeat, in new runs. Also the position that each cell came from."""
        origin = self.piece_cells.items_of(pieces)
        boxes = replace(
            self,
            cells=self.cells[origin],
            segments=Runs(self.segments.sizes[self.pieces.items_of(pieces)]),
            pieces=Runs(self.pieces.sizes[pieces]),
            groups=groups,
            low=self.low[:, pieces],
            high=self.high[:, pieces],
        )
        return boxes, origin


class Kept(NamedTuple):
    """What is left of some boxes, and which of their cells, pieces and boxes that is."""

    boxes: Boxes
    cell_stays: Bools
    piece_stays: Bools
    box_stays: Bools
