"""The boxes that are still open."""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from ..runs import Runs
from .boxes import Boxes

MAX_QUEUE_BYTES = 150 * 2**20
_BYTES_A_BOX = 500


class Batch(NamedTuple):
    """No more boxes are taken for a round once it has reached any of these numbers."""

    boxes: int
    pieces: float
    cells: int


class _Packed(NamedTuple):
    floor: float
    ticket: int
    cells: bytes
    segment_sizes: bytes
    pieces: bytes
    group_sizes: bytes
    hint: bytes

    @property
    def size(self) -> int:
        return _BYTES_A_BOX + len(self.cells) + len(self.segment_sizes) + len(self.pieces) + len(self.hint)


def _cut_up(items: np.ndarray, sizes: np.ndarray) -> list[bytes]:
    """The bytes of runs of items, along the first axis."""
    data = items.tobytes()
    edges = (np.concatenate([[0], sizes.cumsum()]) * (len(data) // len(items))).tolist()
    return [data[start:stop] for start, stop in itertools.pairwise(edges)]


class Queue:
    """Lowest floor first. When memory runs short, newest first, which stops the queue from growing."""

    def __init__(self, sides: int) -> None:
        self._sides = sides
        self._heap: list[_Packed] = []
        self._stack: list[_Packed] = []
        self._tickets = itertools.count(0, -1)
        self._bytes = 0

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    @property
    def floor(self) -> float:
        return min([entry.floor for entry in self._heap[:1] + self._stack], default=math.inf)

    def push(self, boxes: Boxes) -> None:
        if not len(boxes):
            return
        pieces = np.column_stack([boxes.pieces.sizes, boxes.low.T, boxes.high.T])
        columns = (
            boxes.floor.tolist(),
            itertools.islice(self._tickets, len(boxes)),
            _cut_up(boxes.cells.astype(np.int32), boxes.box_cells.sizes),
            _cut_up(boxes.segments.sizes.astype(np.int32), boxes.box_pieces.sum(boxes.pieces.sizes)),
            _cut_up(pieces, boxes.box_pieces.sizes),
            _cut_up(boxes.by_box(boxes.groups.sizes).astype(np.int32), np.ones(len(boxes), int)),
            _cut_up(boxes.hint, np.ones(len(boxes), int)),
        )
        for entry in map(_Packed._make, zip(*columns, strict=True)):
            self._bytes += entry.size
            if self._bytes > MAX_QUEUE_BYTES:
                self._stack.append(entry)
            else:
                heapq.heappush(self._heap, entry)

    def pop(self, target: float, most: Batch) -> Boxes | None:
        """The next batch, passing over boxes whose floor has reached the target."""
        taken: list[_Packed] = []
        cells = pieces = 0
        while self and len(taken) < most.boxes and pieces < most.pieces and cells < most.cells:
            entry = self._stack.pop() if self._stack else heapq.heappop(self._heap)
            self._bytes -= entry.size
            if entry.floor < target:
                taken.append(entry)
                cells += len(entry.cells) // 4
                pieces += len(entry.pieces) // (8 * (1 + 2 * self._sides))
        return self._unpacked(taken) if taken else None

    def _unpacked(self, taken: list[_Packed]) -> Boxes:
        def joined(field: str, kind: type) -> np.ndarray:
            return np.frombuffer(b"".join([getattr(entry, field) for entry in taken]), kind)

        pieces = joined("pieces", float).reshape(-1, 1 + 2 * self._sides).T
        return Boxes(
            cells=joined("cells", np.int32).astype(int),
            segments=Runs(joined("segment_sizes", np.int32).astype(int)),
            pieces=Runs(pieces[0].astype(int)),
            groups=Runs(joined("group_sizes", np.int32).astype(int)),
            low=pieces[1 : 1 + self._sides],
            high=pieces[1 + self._sides :],
            floor=np.array([entry.floor for entry in taken]),
            hint=joined("hint", float).reshape(len(taken), -1),
        )
