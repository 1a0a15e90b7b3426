"""A constant failure rate."""

import numpy as np

from .distribution import Distribution, Floats


class Exponential(Distribution):
    title = "Constant rate"
    meaning = "A unit fails at a constant rate, whatever its age."
    shapes = None

    def hazard(self, x: Floats) -> Floats:
        return x

    def log_density(self, log_x: Floats) -> Floats:
        return log_x - np.exp(log_x)

    def bend(self, x: Floats) -> Floats:
        return x

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Floats:
        return rng.standard_exponential(size)

    @property
    def width(self) -> float:
        return 1.0

    @property
    def wears(self) -> bool:
        return False

    def slowing(self, share: float) -> float:
        return share

    def age_at(self, hazard: float) -> float:
        return hazard
