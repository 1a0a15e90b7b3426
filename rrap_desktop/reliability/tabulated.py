"""Smooth functions known at evenly spaced points, and read between them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .arrays import Floats, Ints

MARGIN = 4
"""The points needed beyond each end of the range: an interval is read from the ten points around it."""

_OFFSETS = np.arange(-MARGIN, MARGIN + 2) - 0.5


def _basis() -> Floats:
    """Row i holds the coefficients of the polynomial that is 1 at offset i and 0 at the others, highest power first."""
    others = [np.delete(_OFFSETS, index) for index in range(len(_OFFSETS))]
    return np.array([np.poly(rest) / np.prod(own - rest) for own, rest in zip(_OFFSETS, others, strict=True)])


_BASIS = _basis()


def grid(low: float, high: float, step: float) -> Floats:
    """The points at which a function must be known to be read from `low` to `high`."""
    return low + step * np.arange(-MARGIN, int((high - low) / step) + MARGIN + 2)


class Tabulated:
    """Functions given as the rows of `values` on a `grid`. Each goes on as a straight line below the range.

    Interpolation is local, so values of no accuracy in a far tail spoil nothing elsewhere.
    """

    def __init__(self, points: Floats, values: Floats) -> None:
        self._low = points[MARGIN]
        self._step = (points[-1] - points[0]) / (len(points) - 1)
        windows = sliding_window_view(values, len(_OFFSETS), axis=1)
        self._intervals = windows.shape[1]
        middle = windows[:, :, MARGIN]
        coefficients = (windows - middle[:, :, None]) @ _BASIS
        coefficients[:, :, -1] += middle
        self._coefficients = np.ascontiguousarray(coefficients.reshape(-1, len(_OFFSETS)).T)
        self._first_slope = (values[:, 2 * MARGIN] - values[:, 0]) / (2 * MARGIN)

    def __call__(self, at: Floats, row: Ints | int = 0) -> Floats:
        steps = (at - self._low) / self._step
        inside = np.clip(steps, 0, self._intervals)
        interval = np.minimum(inside.astype(int), self._intervals - 1)
        offset = inside - interval - 0.5
        interval += row * self._intervals
        value = self._coefficients[0].take(interval)
        for column in self._coefficients[1:]:
            value *= offset
            value += column.take(interval)
        return value + self._first_slope[row] * np.minimum(steps, 0)
