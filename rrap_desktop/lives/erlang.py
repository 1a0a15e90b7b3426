"""The Erlang life: a unit passes through `shape` stages of wear, each at a constant rate."""

import math

import numpy as np

from .distribution import Distribution, Floats, Shapes

_TAIL_TERMS = 60  # enough for 20 stages, where the mean number of stages passed is below that


class Erlang(Distribution):
    title = "Erlang"
    meaning = "A unit fails after as many stages of wear as the shape says."
    shapes = Shapes(1, 20, whole=True)

    def hazard(self, x: Floats) -> Floats:
        stages = int(self.shape)
        mean = np.minimum(stages * x, 1e12)

        # The unit survives while a Poisson count of this mean stays below the number of stages.
        head = np.ones_like(mean)
        for count in range(stages - 1, 0, -1):
            head = 1 + head * mean / count
        late = mean - np.log(head)

        # That difference loses its digits in a young unit, so there the other tail is summed.
        young = np.minimum(mean, stages)
        tail = np.ones_like(mean)
        for count in range(stages + _TAIL_TERMS, stages, -1):
            tail = 1 + tail * young / count
        failed = tail * young**stages / math.factorial(stages) * np.exp(-young)
        return np.where(mean < stages, -np.log1p(-failed), late)

    def log_density(self, log_x: Floats) -> Floats:
        log_mean = log_x + math.log(self.shape)
        return self.shape * log_mean - np.exp(np.minimum(log_mean, 500)) - math.lgamma(self.shape)

    def bend(self, x: Floats) -> Floats:
        return self.shape * x

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Floats:
        return rng.standard_gamma(self.shape, size) / self.shape

    @property
    def width(self) -> float:
        return 1 / math.sqrt(self.shape)

    @property
    def earliest(self) -> float:
        return math.log(1e-15 / self.shape)

    @property
    def wears(self) -> bool:
        return self.shape != 1
