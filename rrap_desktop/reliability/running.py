"""Subsystems whose units all run. Any life will do, with or without repair."""

import math
from collections.abc import Sequence

import numpy as np

from .arrays import MOST_HAZARD, Floats, Ints, hazard_of, unreliability_of
from .laws import Ages, Family, Law


def unit_hazard(law: Law, x: Floats) -> Floats:
    """Of one running unit. With repair it is down for the fraction x / (1 + x) of the time."""
    return np.log1p(x) if law.repaired else np.minimum(law.life.hazard(x), MOST_HAZARD)


class AllRunning(Family):
    """The binomial distribution. The laws share their life, and are all repaired or all not."""

    def __init__(self, laws: Sequence[Law], ages: Ages) -> None:
        super().__init__(laws, ages)
        self._units = np.array([law.active for law in laws], float)
        self._required = np.array([law.required for law in laws])
        counts = range(int(self._units.max()) + 1)
        self._ways = np.array([[math.comb(law.active, working) for law in laws] for working in counts], float)

    def hazard(self, law: Ints, x: Floats) -> Floats:
        each = unit_hazard(self.laws[0], x)
        failed = unreliability_of(each)
        q = failed ** self._units[law]
        if self._required.max() > 1:
            q = q + self._terms(law, each, range(1, self._required.max()), enough=False)
        hazard = -np.log1p(-np.minimum(q, 0.999))
        near_one = q > 0.999  # where 1 − q would lose its digits
        if near_one.any():
            r = self._terms(law[near_one], each[near_one], range(1, len(self._ways)), enough=True)
            hazard[near_one] = hazard_of(q[near_one], r)
        return hazard

    def _terms(self, law: Ints, each: Floats, counts: range, *, enough: bool) -> Floats:
        """The probability that the number of working units is among `counts`, and is enough or not."""
        failed, works = unreliability_of(each), np.exp(-each)
        total = np.zeros(each.shape)
        for working in counts:
            term = self._ways[working, law] * works**working * failed ** np.maximum(self._units[law] - working, 0)
            total += np.where((working >= self._required[law]) == enough, term, 0)
        return total

    def bend(self, law: Ints, x: Floats) -> Floats:
        kind = self.laws[0]
        return self._units[law] * (np.log1p(x) if kind.repaired else kind.life.bend(x))


class Tally:
    """Groups of unlike running units, one to a row.

    `exactly[:, j]` is the probability that j of them work, for j below the number required.
    `enough` is the probability that the required number or more do.
    """

    def __init__(self, exactly: Floats, enough: Floats) -> None:
        self.exactly, self.enough = exactly, enough

    @classmethod
    def of_no_units(cls, required: int) -> "Tally":
        return cls(np.eye(1, required), np.zeros(1))

    def rows(self, index: Ints) -> "Tally":
        return Tally(self.exactly[index], self.enough[index])

    def with_unit(self, hazard: Floats) -> "Tally":
        """Each group with one more unit, of the hazard given for its row."""
        works = np.exp(-hazard)
        exactly = self.exactly * unreliability_of(hazard)[:, None]
        exactly[:, 1:] += self.exactly[:, :-1] * works[:, None]
        return Tally(exactly, self.enough + self.exactly[:, -1] * works)

    @property
    def hazard(self) -> Floats:
        return hazard_of(self.exactly.sum(axis=1), self.enough)
