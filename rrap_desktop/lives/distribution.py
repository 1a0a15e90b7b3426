"""What every life distribution tells the rest of the program."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]


class Shapes(NamedTuple):
    """The shapes that a distribution allows."""

    least: float
    most: float
    whole: bool = False


@dataclass(frozen=True)
class Distribution(ABC):
    """A life whose mean is 1. Its argument is the age x = λt: the time in mean lives."""

    shape: float = 1.0

    title: ClassVar[str]
    """Its name in the window and in reports."""
    meaning: ClassVar[str]
    """One sentence, for a tooltip."""
    shapes: ClassVar[Shapes | None]
    """None if it has no shape. Leave out those whose tail is so heavy that a share of 1e-11 bears on the mean."""

    @abstractmethod
    def hazard(self, x: Floats) -> Floats:
        """−ln of the probability of surviving to x.

        It must be 0 at 0, keep its relative accuracy where it is tiny, and stay finite up to an age of 1e60.
        """

    @abstractmethod
    def log_density(self, log_x: Floats) -> Floats:
        """The logarithm of the density of ln(life), at ln x."""

    @abstractmethod
    def bend(self, x: Floats) -> Floats:
        """A convex function of ln x that makes −hazard and log_density convex when added to them.

        Choose one whose second derivative by ln x is at least those of the hazard and of −log_density, and never
        falls as x grows. It need not rise with x. See "Curves" in docs/proof.md.
        """

    @abstractmethod
    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Floats:
        """Random lives, for the simulation. It should share no formula with `hazard`."""

    @property
    @abstractmethod
    def width(self) -> float:
        """About the standard deviation of ln(life). It sets the steps of numerical integration."""

    @property
    def earliest(self) -> float:
        """An ln x below which log_density is a straight line to double precision, or too small to matter."""
        return math.log(self.age_at(1e-280))

    @property
    def wears(self) -> bool:
        """False if the failure rate is constant, so that a used unit is as good as new."""
        return True

    def slowing(self, share: float) -> float | None:
        """The factor on x that leaves `share` of the hazard at every age; None if there is no such factor.

        Common cause needs it, and its simulation takes the hazard to be a power of the age, with the shape as exponent.
        """
        return None

    def age_at(self, hazard: float) -> float:
        """The x at which the hazard has the given value."""
        return _age_by_bisection(self, hazard)


@lru_cache(maxsize=1024)
def _age_by_bisection(life: Distribution, hazard: float) -> float:
    low, high = 1e-300, 1e100
    for _ in range(11):  # each pass narrows the range of ln x 63 times
        ages = np.clip(np.geomspace(low, high, 64), low, high)
        above = int(np.clip(np.count_nonzero(life.hazard(ages) < hazard), 1, 63))
        low, high = float(ages[above - 1]), float(ages[above])
    return high
