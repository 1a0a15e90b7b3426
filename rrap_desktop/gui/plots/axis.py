"""An axis with round, readable ticks."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QRectF

from ...files.wording import grouped

_PIXELS_A_LABEL = {"left": 42, "bottom": 80}
_HALF_A_LABEL = 12  # pixels
_DECADE_STEPS = {5: (1, 2, 3, 5, 7), 2.2: (1, 2, 5), 1.5: (1, 3)}  # by how many labels a decade has room for


class Axis(pg.AxisItem):
    """A logarithmic axis is given logarithms and only labels them; pyqtgraph's own mode exports badly."""

    logarithmic = False
    last_tick = math.inf

    def boundingRect(self) -> QRectF:
        """With room for a label at the very end, such as a probability's 1. pyqtgraph would leave it out."""
        if self.orientation == "left":
            return super().boundingRect().adjusted(0, -_HALF_A_LABEL, 0, _HALF_A_LABEL)
        return super().boundingRect()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        count = max(size / _PIXELS_A_LABEL[self.orientation], 2)
        if self.logarithmic:
            ticks = [tick for tick in _log_ticks(low, high, count) if tick <= math.log10(self.last_tick) + 1e-9]
        else:
            end = min(high, self.last_tick)
            ticks = _even_ticks(low, end, count * (end - low) / (high - low or 1))
        return [(1, ticks)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [grouped(10**value if self.logarithmic else value, 8) for value in values]


def _log_ticks(low: float, high: float, count: float) -> list[float]:
    if high - low < 0.8:
        return [math.log10(each) for each in _even_ticks(10**low, 10**high, count / (1 + high - low)) if each > 0]
    steps = next((each for room, each in _DECADE_STEPS.items() if count / (high - low) > room), (1,))
    decades = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / count))
    ticks = [decade + math.log10(step) for decade in decades for step in steps]
    return [tick for tick in ticks if low <= tick <= high]


def _even_ticks(low: float, high: float, count: float) -> list[float]:
    if not 1e-300 < high - low < math.inf:
        return []
    rough = (high - low) / max(count, 2)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = decade * next((each for each in (1, 2, 5) if each * decade >= 0.8 * rough), 10)
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
