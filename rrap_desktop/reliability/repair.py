"""Repaired subsystems with waiting spares: the steady state of a chain over the number of failed units."""

import math
from collections.abc import Iterator

import numpy as np

from .arrays import TINY, Floats, Ints, hazard_of
from .laws import Family, Law


def level_weights(law: Law) -> tuple[list[float], list[float]]:
    """(up, down): with j units failed, the subsystem is up for a time in proportion to up[j]·x^j, and so on.

    Failures lead from level j to j + 1 as often as repairs lead back, and a stuck subsystem has no failures.
    """
    up, down = [1.0], [0.0]
    free = 1.0  # the weight of this level's state that is not stuck
    for failed in range(law.units):
        running = min(law.required, law.units - failed)
        waiting = law.units - failed - running
        if waiting:
            stuck = free * running * (1 - law.rho) / (failed + 1)
            free *= (running * law.rho + waiting * law.dormancy) / (failed + 1)
            up.append(free)
            down.append(stuck)
        else:
            free *= running / (failed + 1)
            up.append(0.0)
            down.append(free)
    return up, down


class RepairedStandby(Family):
    def prepare(self) -> Iterator[None]:
        levels = max(law.units for law in self.laws) + 1
        self._log_up, self._log_down = np.full((2, levels, len(self.laws)), -np.inf)
        for index, law in enumerate(self.laws):
            for table, weights in zip((self._log_up, self._log_down), level_weights(law), strict=True):
                table[: len(weights), index] = [math.log(weight) if weight else -math.inf for weight in weights]
        yield

    def _log_times(self, law: Ints, x: Floats) -> tuple[Floats, Floats]:
        """The logarithms of the times up and down, so that no power of x overflows."""
        log_x = np.log(np.maximum(x, TINY))
        up = down = np.full(x.shape, -np.inf)
        for level in range(len(self._log_up)):
            up = np.logaddexp(up, self._log_up[level, law] + level * log_x)
            down = np.logaddexp(down, self._log_down[level, law] + level * log_x)
        return up, np.where(x > 0, down, -np.inf)

    def hazard(self, law: Ints, x: Floats) -> Floats:
        up, down = self._log_times(law, x)
        total = np.logaddexp(up, down)
        return hazard_of(np.exp(down - total), np.exp(up - total))

    def bend(self, law: Ints, x: Floats) -> Floats:
        return np.logaddexp(*self._log_times(law, x))
