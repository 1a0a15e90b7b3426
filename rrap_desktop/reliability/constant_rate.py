"""Subsystems with waiting spares, whose units fail at a constant rate and are not repaired."""

import math
from collections.abc import Iterator

import numpy as np

from .arrays import MOST_HAZARD, TINY, Floats, Ints, hazard_of
from .chain import certain_failure, coefficients, terms_needed
from .laws import Family

_LAWS_A_STEP = 16
_HORNER_TERMS = 150  # 1/j! must not underflow
_BLOCK = 16_384  # elements at a time, to stay in the processor's cache


def _log_factorials(terms: int) -> Floats:
    return np.array([math.lgamma(j + 1) for j in range(terms)])


def poisson_weights(mean: Floats, terms: int) -> Floats:
    """Poisson(j; mean) for j < terms, along a new last axis."""
    mean = mean[..., None]
    weights = np.exp(np.arange(terms) * np.log(np.maximum(mean, TINY)) - mean - _log_factorials(terms))
    weights[..., 1:] = np.where(mean > 0, weights[..., 1:], 0)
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


class ConstantRateStandby(Family):
    """q = Σ c_j·Poisson(j; pace·x), with the c_j of `chain`."""

    def prepare(self) -> Iterator[None]:
        laws = self.laws
        self._pace = np.array([law.pace for law in laws], float)
        self._last_age = np.array([certain_failure(law) for law in laws])
        mean = self._pace * np.minimum(self.ages.high, self._last_age)
        failed, alive = np.zeros((2, len(laws), terms_needed(laws, mean.max())))
        order = sorted(range(len(laws)), key=lambda row: (laws[row].active, laws[row].spares))  # alike in size
        for start in range(0, len(order), _LAWS_A_STEP):
            rows = order[start : start + _LAWS_A_STEP]
            chunk = [laws[row] for row in rows]
            terms = terms_needed(chunk, mean[rows].max())
            failed[rows, :terms], alive[rows, :terms] = coefficients(chunk, terms)
            yield

        # The share of the series' tail grows with x, so what is negligible at the highest age is so everywhere.
        tails = (failed * poisson_weights(mean, failed.shape[1]))[:, ::-1].cumsum(axis=1)[:, ::-1]
        terms = max(2, int((tails > 1e-16 * tails[:, :1]).sum(axis=1).max()) + 1)
        self._failed, self._alive = Mixture(failed[:, :terms]), Mixture(alive[:, :terms])

    def hazard(self, law: Ints, x: Floats) -> Floats:
        last_age = self._last_age[law]
        mean = self._pace[law] * np.minimum(x, last_age)
        q = self._failed(law, mean)
        hazard = -np.log1p(-np.minimum(q, 0.999))
        near_one = q > 0.999  # where 1 − q would lose its digits
        if near_one.any():
            hazard[near_one] = hazard_of(q[near_one], self._alive(law[near_one], mean[near_one]))
            hazard[x >= last_age] = MOST_HAZARD
        return hazard

    def bend(self, law: Ints, x: Floats) -> Floats:
        return self._pace[law] * x
