"""All that fixes a subsystem's hazard as a function of its units' age, and the interface that computes it.

The age is x = λt over a mission, or x = λT for units that are repaired in a mean time T. A hazard is
−ln(1 − q), where q is the probability of having failed or, with repair, of being down.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..lives import Distribution
from ..lives.exponential import Exponential
from ..model.subsystem import SwitchModel
from .arrays import Floats, Ints

CONSTANT_RATE = Exponential()
CLOSED_FORM_ERROR = 1e-12
"""The most by which a q from sums of positive terms is off, relatively."""


class Law(NamedTuple):
    """Identical units, of which `active` run from the start and `spares` wait."""

    active: int
    spares: int = 0
    required: int = 1
    dormancy: float = 0.0
    switch: SwitchModel = "bound"
    rho: float = 1.0
    life: Distribution = CONSTANT_RATE
    repaired: bool = False

    @property
    def units(self) -> int:
        return self.active + self.spares

    @property
    def pace(self) -> float:
        """The total failure rate at the start, in units of λ."""
        return self.active + self.spares * self.dormancy

    @property
    def rises(self) -> bool:
        """Whether q is known never to fall as the age grows. See "Curves" in docs/proof.md."""
        if self.spares == 0:
            return True
        return not self.repaired and not (self.life.wears and self.switch == "continuous")


class Ages(NamedTuple):
    """For each law, the range of ages at which it will be asked for."""

    low: Floats
    high: Floats


class Family(ABC):
    """Laws that are computed in one way. Methods take arrays of one shape: a law's index, and an age."""

    def __init__(self, laws: Sequence[Law], ages: Ages) -> None:
        self.laws, self.ages = laws, ages
        self.error: Floats = np.full(len(laws), CLOSED_FORM_ERROR)
        """For each law, a bound on the relative error of its q."""

    def prepare(self) -> Iterator[None]:
        """Do, in small steps, what must be done once before the other methods are called."""
        return iter(())

    @abstractmethod
    def hazard(self, law: Ints, x: Floats) -> Floats: ...

    @abstractmethod
    def bend(self, law: Ints, x: Floats) -> Floats:
        """A convex function of ln x that makes ln q convex when added to it. See "Curves" in docs/proof.md."""
