"""The hazards of any laws, each computed by its own family."""

import math
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from .arrays import Floats, Ints
from .chain import certain_failure
from .constant_rate import ConstantRateStandby
from .laws import Ages, Family, Law
from .repair import RepairedStandby
from .running import AllRunning
from .wear_out import WearingStandby

_AGES_A_STEP = 20_000


def _family_of(law: Law, oldest: float) -> tuple[type[Family], Hashable]:
    """The class that computes a law, and what the laws in one object of it must have in common."""
    if law.spares == 0:
        return AllRunning, (law.life, law.repaired)
    if law.repaired:
        return RepairedStandby, None
    if law.life.wears:
        return WearingStandby, law._replace(spares=0)
    # One subsystem with a huge age must not lengthen the series of all the others.
    return ConstantRateStandby, int(min(oldest, certain_failure(law))).bit_length()


class Curves(Family):
    """A list of laws of any families."""

    def prepare(self) -> Iterator[None]:
        members: dict[tuple[type[Family], Hashable], list[int]] = {}
        for index, (law, oldest) in enumerate(zip(self.laws, self.ages.high.tolist(), strict=True)):
            members.setdefault(_family_of(law, oldest), []).append(index)
        self._families: list[Family] = []
        self._family, self._index_in_family = np.zeros((2, len(self.laws)), int)
        for (kind, _), rows in members.items():
            family = kind([self.laws[row] for row in rows], Ages(self.ages.low[rows], self.ages.high[rows]))
            yield from family.prepare()
            self._family[rows], self._index_in_family[rows] = len(self._families), np.arange(len(rows))
            self.error[rows] = family.error
            self._families.append(family)

    def _ask(self, question: Callable[[Family, Ints, Floats], Floats], law: Ints, x: Floats) -> Floats:
        if law.shape != x.shape:
            law = np.broadcast_to(law, x.shape)
        if len(self._families) == 1:
            return question(self._families[0], law, x)
        answer, family_of, index = np.empty(x.shape), self._family[law], self._index_in_family[law]
        for number, family in enumerate(self._families):
            own = family_of == number
            if own.any():
                answer[own] = question(family, index[own], x[own])
        return answer

    def hazard(self, law: Ints, x: Floats) -> Floats:
        return self._ask(lambda family, index, age: family.hazard(index, age), law, x)

    def bend(self, law: Ints, x: Floats) -> Floats:
        return self._ask(lambda family, index, age: family.bend(index, age), law, x)


def fixed_hazard_steps(laws: Sequence[Law], law: Ints, x: Floats) -> Generator[None, None, tuple[Floats, Floats]]:
    """The hazard of `laws[law]` at each single age x, and the relative error of each q."""
    if not len(x):
        return x, x
    # A law that wears is integrated at each of its ages. Any other serves all of them.
    integrated = np.array([each.spares > 0 and each.life.wears for each in laws])[law]
    plain = np.flatnonzero(np.bincount(law[~integrated], minlength=len(laws)))
    pairs, pair = np.unique(np.column_stack([law[integrated], x[integrated]]), axis=0, return_inverse=True)
    entry = np.searchsorted(plain, law)
    entry[integrated] = len(plain) + pair.ravel()
    yield
    oldest = np.zeros(len(plain) + len(pairs))
    np.maximum.at(oldest, entry, x)
    curves = Curves([laws[index] for index in (*plain, *pairs[:, 0].astype(int))], Ages(oldest, oldest))
    yield from curves.prepare()
    hazards = np.empty(len(x))
    for start in range(0, len(x), _AGES_A_STEP):
        piece = slice(start, start + _AGES_A_STEP)
        hazards[piece] = curves.hazard(entry[piece], x[piece])
        yield
    return hazards, curves.error[entry]


@lru_cache(maxsize=4096)
def _prepared(law: Law, oldest: float) -> Curves:
    """Shared between threads, so it is finished before it is handed out."""
    curves = Curves([law], Ages(np.array([oldest]), np.array([oldest])))
    for _ in curves.prepare():
        pass
    return curves


def hazards_at(laws: Sequence[Law], x: Floats) -> Floats:
    """The hazard of each law at its own age. What it prepares is kept, as the window evaluates after each edit."""
    batches: dict[tuple[Law, float], list[int]] = {}
    for row, (law, age) in enumerate(zip(laws, x.tolist(), strict=True)):
        integrated = law.spares > 0 and law.life.wears
        oldest = age if integrated else 2.0 ** math.ceil(math.log2(max(age, 1)))
        batches.setdefault((law, oldest), []).append(row)
    hazards = np.empty(len(laws))
    for (law, oldest), rows in batches.items():
        hazards[rows] = _prepared(law, oldest).hazard(np.zeros(len(rows), int), x[rows])
    return hazards
