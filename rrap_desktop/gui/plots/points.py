"""A chart's line as the points that can be drawn."""

import math
from typing import NamedTuple

import numpy as np

from ...files.charts import ChartLine
from ...reliability.arrays import Floats


class DrawnPoints(NamedTuple):
    """On a logarithmic axis `x` or `y` holds logarithms. `indices` are the points' places in their line."""

    x: Floats
    y: Floats
    indices: list[int]

    @classmethod
    def of(cls, line: ChartLine, *, log_x: bool, log_y: bool) -> "DrawnPoints":
        lowest = 0 if log_y else -math.inf
        indices = [index for index, y in enumerate(line.y) if y is not None and lowest < y < math.inf]
        indices = [index for index in indices if not log_x or line.x[index] > 0]
        x = np.array([line.x[index] for index in indices], float)
        y = np.array([line.y[index] for index in indices], float)
        return cls(np.log10(x) if log_x else x, np.log10(y) if log_y else y, indices)

    def cut_off_at(self, top: float) -> tuple[Floats, Floats]:
        """x and y with a gap wherever the line is above `top`. Qt's SVG writer cannot clip it."""
        x, y = self.x, self.y
        before = np.flatnonzero(np.diff(y > top))  # the point before each crossing
        after = before + 1
        crossings = x[before] + (top - y[before]) / (y[after] - y[before]) * (x[after] - x[before])
        return np.insert(x, after, crossings), np.insert(np.where(y > top, np.nan, y), after, top)
