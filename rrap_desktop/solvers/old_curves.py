"""Subsystem unreliability as a function of x = λt, for whole arrays."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ..reliability.arrays import TINY, Floats, Ints
from ..reliability.chain import certain_failure, coefficients, terms_needed
from ..reliability.laws import Law

_HORNER_TERMS = 150  # 1/j! must not underflow
_BLOCK = 16_384  # elements at a time, to stay in the processor's cache


def _log_factorials(terms: int) -> Floats:
    return np.array([math.lgamma(j + 1) for j in range(terms)])


def poisson_weights(mean: Floats, terms: int) -> Floats:
    """Poisson(j; mean) for j < terms, along a new last axis."""
    mean = mean[..., None]
    weights = np.exp(np.arange(terms) * np.log(np.maximum(mean, TINY)) - mean - _log_factorials(terms))
    weights[..., 1:] *= mean > 0
    return weights


class Mixture:
    """Σ c_j·Poisson(j; mean), for any row c of a table."""

    def __init__(self, table: Floats) -> None:
        self._horner = table.shape[1] <= _HORNER_TERMS
        if self._horner:
            table = table / np.array([float(math.factorial(j)) for j in range(table.shape[1])])
        self._columns = np.ascontiguousarray(table.T)

    def __call__(self, row: Ints, mean: Floats) -> Floats:
        columns = self._columns
        every_row, means = np.broadcast_to(row, mean.shape).ravel(), mean.ravel()
        total = np.empty_like(means)
        size = _BLOCK if self._horner else max(1, 16 * _BLOCK // len(columns))
        for start in range(0, len(means), size):
            rows, y = every_row[start : start + size], means[start : start + size]
            if self._horner:
                value = columns[-1].take(rows)
                for column in columns[-2::-1]:
                    value *= y
                    value += column.take(rows)
                total[start : start + size] = value * np.exp(-y)
            else:
                total[start : start + size] = (poisson_weights(y, len(columns)) * columns[:, rows].T).sum(axis=1)
        return total.reshape(mean.shape)


class Curves:
    """q(x) for a list of laws, each valid from 0 to its `x_max`.

    Thousands of laws take seconds to prepare. Iterating `preparing` first does that in small steps.
    """

    def __init__(self, laws: Sequence[Law], x_max: Floats) -> None:
        self.pace = np.array([law.pace for law in laws], float)
        self._x_cap = np.array([certain_failure(law) for law in laws])
        self._all_active = all(law.spares == 0 and law.required == 1 for law in laws)
        self.preparing = (
            iter(()) if self._all_active else self._prepare(laws, self.pace * np.minimum(x_max, self._x_cap))
        )

    def _prepare(self, laws: Sequence[Law], mean: Floats) -> Iterator[None]:
        table = coefficients(laws, terms_needed(laws, mean.max()))[0]
        yield
        # The share of the series' tail grows with x, so what is negligible at x_max is so everywhere.
        tails = (table * poisson_weights(mean, table.shape[1]))[:, ::-1].cumsum(axis=1)[:, ::-1]
        terms = max(2, int((tails > 1e-16 * tails[:, :1]).sum(axis=1).max()) + 1)
        self._values = Mixture(table[:, :terms])
        self._slopes = Mixture(np.diff(table[:, : terms + 1], axis=1))

    def unreliability(self, law: Ints, x: Floats) -> Floats:
        if self._all_active:
            return (-np.expm1(-x)) ** self.pace[law]
        mean = self._mean(law, x)
        return np.minimum(self._values(law, mean) + (x >= self._x_cap[law]), 1.0)

    def slope(self, law: Ints, x: Floats) -> Floats:
        """dq/d(ln x)."""
        if self._all_active:
            units = self.pace[law]
            return units * (-np.expm1(-x)) ** (units - 1) * np.exp(-x) * x
        mean = self._mean(law, x)
        return mean * self._slopes(law, mean)

    def _mean(self, law: Ints, x: Floats) -> Floats:
        for _ in self.preparing:
            pass
        return self.pace[law] * np.minimum(x, self._x_cap[law])


@lru_cache(maxsize=64)
def _prepared(laws: tuple[Law, ...], x_max: float) -> Curves:
    """Shared between threads, so it is finished before it is handed out."""
    curves = Curves(laws, np.full(len(laws), x_max))
    for _ in curves.preparing:
        pass
    return curves


def unreliabilities(laws: Sequence[Law], x: Floats) -> Floats:
    """q of each law at its own x, or at its own row of values of x."""
    q = np.empty(x.shape)
    reach = x.reshape(len(laws), -1).max(axis=1)
    # One subsystem with a huge x must not lengthen the series of all the others.
    batches: dict[tuple[bool, int], list[int]] = {}
    for row, law in enumerate(laws):
        size = int(min(reach[row], certain_failure(law))).bit_length()
        batches.setdefault((law.spares == 0 and law.required == 1, size), []).append(row)
    for rows in batches.values():
        distinct = {law: index for index, law in enumerate(sorted({laws[row] for row in rows}))}
        index = np.array([distinct[laws[row]] for row in rows])
        # Rounded up, so that the next design in the window finds its curves ready.
        curves = _prepared(tuple(distinct), 2.0 ** math.ceil(math.log2(max(reach[rows].max(), 1 / 16))))
        q[rows] = curves.unreliability(index.reshape(-1, *[1] * (x.ndim - 1)), x[rows])
    return q
