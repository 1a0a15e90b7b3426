"""Boxes of the search, many at a time, and the queue of those still open."""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints

MAX_QUEUE_BYTES = 250 * 2**20
_BYTES_A_BOX = 500


@dataclass(frozen=True)
class Boxes:
    """A batch of boxes. `cells` holds each one's cells, sorted by subsystem, option and rate.

    A segment is the cells of one subsystem in one box. `floor` is a proven lower bound on the value of
    each box's designs. `hint` carries multipliers from a box to its children; no proof rests on it.
    """

    cells: Ints
    segment: Ints
    subsystems: int
    floor: Floats
    hint: Floats

    def __len__(self) -> int:
        return len(self.floor)

    @cached_property
    def box(self) -> Ints:
        return self.segment // self.subsystems

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.segment, minlength=len(self) * self.subsystems)

    @cached_property
    def starts(self) -> Ints:
        return self.counts.cumsum() - self.counts

    def reduce(self, how: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Reduce the last axis of values for each cell to (box, subsystem)."""
        reduced = how.reduceat(values, self.starts, axis=-1)
        return reduced.reshape(*values.shape[:-1], len(self), self.subsystems)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Values for each (box, subsystem), repeated for each cell."""
        return np.repeat(values.reshape(*values.shape[:-2], -1), self.counts, axis=-1)

    def best_cells(self, score: Floats) -> Ints:
        """The position of the highest score in each segment, as (box, subsystem)."""
        top = np.flatnonzero(~(score < self.spread(self.reduce(np.maximum, score))))
        return top[np.searchsorted(top, self.starts)].reshape(len(self), self.subsystems)

    def keep(self, wanted: Bools) -> tuple["Boxes", Bools, Bools]:
        """Only the wanted cells; a box that loses a whole segment goes. Also which cells and boxes stay."""
        alive = np.asarray(self.reduce(np.logical_or, wanted).all(axis=1))
        wanted = wanted & alive[self.box]
        shift = np.cumsum(~alive) * self.subsystems
        segment = (self.segment - shift[self.box])[wanted]
        return (
            Boxes(self.cells[wanted], segment, self.subsystems, self.floor[alive], self.hint[alive]),
            wanted,
            alive,
        )


class Queue:
    """Lowest floor first. When memory runs short, newest first, which stops the queue from growing."""

    def __init__(self, subsystems: int) -> None:
        self._subsystems = subsystems
        self._heap: list[tuple[float, int, bytes, bytes]] = []
        self._stack: list[tuple[float, int, bytes, bytes]] = []
        self._tickets = itertools.count(0, -1)
        self._bytes = 0

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    @property
    def floor(self) -> float:
        return min([entry[0] for entry in self._heap[:1] + self._stack], default=math.inf)

    def push(self, boxes: Boxes) -> None:
        cells = boxes.cells.astype(np.int32)
        edges = [*boxes.starts[:: self._subsystems].tolist(), len(cells)]
        for index, floor in enumerate(boxes.floor.tolist()):
            entry = (
                floor,
                next(self._tickets),
                cells[edges[index] : edges[index + 1]].tobytes(),
                boxes.hint[index].tobytes(),
            )
            self._bytes += _BYTES_A_BOX + len(entry[2]) + len(entry[3])
            if self._bytes > MAX_QUEUE_BYTES:
                self._stack.append(entry)
            else:
                heapq.heappush(self._heap, entry)

    def pop(
        self, cutoff: float, most_cells: int, most_boxes: int, owner_of_cell: Callable[[Ints], Ints]
    ) -> Boxes | None:
        """The next batch, passing over boxes whose floor has reached the cutoff."""
        taken: list[tuple[float, int, bytes, bytes]] = []
        cells = 0
        while self and cells < most_cells and len(taken) < most_boxes:
            entry = self._stack.pop() if self._stack else heapq.heappop(self._heap)
            self._bytes -= _BYTES_A_BOX + len(entry[2]) + len(entry[3])
            if entry[0] < cutoff:
                taken.append(entry)
                cells += len(entry[2]) // 4
        if not taken:
            return None
        floors, _, packed_cells, packed_hints = zip(*taken, strict=True)
        indices = np.frombuffer(b"".join(packed_cells), np.int32)
        box = np.repeat(np.arange(len(taken)), [len(each) // 4 for each in packed_cells])
        hints = np.frombuffer(b"".join(packed_hints)).reshape(len(taken), -1)
        return Boxes(
            indices,
            box * self._subsystems + owner_of_cell(indices),
            self._subsystems,
            np.array(floors),
            hints,
        )
