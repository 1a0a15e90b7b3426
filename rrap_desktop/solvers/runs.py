"""Ragged arrays: one flat array, cut into runs of consecutive items. No run is empty."""

from functools import cached_property
from typing import Any

import numpy as np

from ..reliability.arrays import Ints

Array = np.ndarray[Any, Any]


class Runs:
    """Methods work along the last axis."""

    def __init__(self, sizes: Ints) -> None:
        self.sizes = sizes
        self.starts: Ints = sizes.cumsum() - sizes
        self.items = int(self.starts[-1] + sizes[-1]) if len(sizes) else 0
        self._trivial = self.items == len(sizes)

    @classmethod
    def of_equal(cls, keys: Ints) -> "Runs":
        """The runs of equal keys."""
        ends = np.flatnonzero(keys[1:] != keys[:-1]) + 1
        edges = np.concatenate([[0], ends, [len(keys)]]) if len(keys) else np.zeros(1, int)
        return cls(edges[1:] - edges[:-1])

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def run_of(self) -> Ints:
        return self.spread(np.arange(len(self)))

    @cached_property
    def place(self) -> Ints:
        """Each item's position within its run."""
        return np.arange(self.items) - self.spread(self.starts)

    def reduce(self, how: np.ufunc, values: Array) -> Array:
        return values if self._trivial else how.reduceat(values, self.starts, axis=-1)

    def sum(self, values: Array) -> Array:
        return self.reduce(np.add, values)

    def least(self, values: Array) -> Array:
        return self.reduce(np.minimum, values)

    def most(self, values: Array) -> Array:
        return self.reduce(np.maximum, values)

    def spread(self, values: Array) -> Array:
        """A value for each run, repeated for each of its items."""
        return values if self._trivial else values.repeat(self.sizes, axis=-1)

    def position_of_most(self, values: Array) -> Ints:
        top = np.flatnonzero(~(values < self.spread(self.reduce(np.fmax, values))))
        return top[np.searchsorted(top, self.starts)]

    def running_sum(self, values: Array) -> Array:
        sums = values.cumsum(axis=-1)
        return sums - self.spread((sums - values)[..., self.starts])

    def items_of(self, runs: Ints) -> Ints:
        """The positions of the items of these runs, one run after another."""
        return ranges(self.starts[runs], self.sizes[runs])


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """Consecutive numbers from each start, as many as its size, all in one array. A size can be 0."""
    ends = sizes.cumsum()
    return np.arange(ends[-1] if len(ends) else 0) + (starts - ends + sizes).repeat(sizes)
