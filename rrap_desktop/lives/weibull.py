"""The Weibull life: a hazard that grows as a power of age."""

import math

import numpy as np

from .distribution import Distribution, Floats, Shapes


class Weibull(Distribution):
    title = "Weibull"
    meaning = "A unit wears out if the shape is above 1, and fails early if it is below 1."
    shapes = Shapes(0.3, 10)

    @property
    def _scale(self) -> float:
        """η, in mean lives."""
        return 1 / math.gamma(1 + 1 / self.shape)

    def hazard(self, x: Floats) -> Floats:
        return np.minimum(x / self._scale, 1e25) ** self.shape

    def log_density(self, log_x: Floats) -> Floats:
        log_hazard = self.shape * (log_x - math.log(self._scale))
        return math.log(self.shape) + log_hazard - np.exp(np.minimum(log_hazard, 500))

    def bend(self, x: Floats) -> Floats:
        return self.hazard(x)

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Floats:
        return self._scale * rng.weibull(self.shape, size)

    @property
    def width(self) -> float:
        return 1 / self.shape

    @property
    def earliest(self) -> float:
        return math.log(self.age_at(1e-15))

    @property
    def wears(self) -> bool:
        return self.shape != 1

    def slowing(self, share: float) -> float:
        return share ** (1 / self.shape)

    def age_at(self, hazard: float) -> float:
        return self._scale * hazard ** (1 / self.shape)
