"""A lower bound on the system's hazard that is a sum over subsystems.

A module's Q is a polynomial in q and r = 1 − q with positive coefficients, so ln Q is convex in
(ln q, ln r) and lies above its tangent plane at any point of contact. The module's hazard is convex and
rising in ln Q, so it lies above its own tangent at any Q, the pivot. A subsystem alone in its module
needs neither.
"""

import math
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Floats, hazard_of
from ...reliability.circuit import Circuit

_PROBE = 1e-4


class Tangent(NamedTuple):
    """The modules' hazard is at least constant + Σ (by_q·ln q + by_r·ln r) over the coupled subsystems."""

    constant: Floats
    by_q: Floats
    by_r: Floats
    slope: Floats
    """The derivative by ln q at the point of contact."""
    size: Floats
    """The sum of the magnitudes that went into `constant`."""


class Tangents:
    """Tangents that are tight for designs whose hazard is near the cutoff."""

    def __init__(self, circuit: Circuit, cutoff: float) -> None:
        self._circuit, self._cutoff = circuit, cutoff
        self.coupled = np.flatnonzero(~circuit.alone)
        self._module = circuit.module_of[self.coupled]
        self._whole = len(circuit.modules) == 1 and len(self.coupled) > 0 and cutoff < 1

    def at(self, log_q: Floats) -> Tangent:
        """The tangent at each row of ln q of the coupled subsystems."""
        if not len(self.coupled):
            zero = np.zeros(len(log_q))
            return Tangent(zero, log_q, log_q, log_q, zero)
        q = np.zeros((len(log_q), len(self._circuit.ids)))
        q[:, self.coupled] = own = np.clip(np.exp(log_q), TINY, 1 - 1e-6)
        module_q, module_r, with_q, with_r = self._circuit.exponents(q)
        usable = module_q > 1e-280  # elsewhere the module's bound is simply 0
        module_q = np.where(usable, module_q, 1.0)
        if self._whole:
            pivot = np.full(module_q.shape, self._cutoff)
        else:
            pivot = usable * hazard_of(module_q, module_r)
            pivot *= self._cutoff / np.maximum(pivot.sum(axis=1, keepdims=True), self._cutoff)
        pivot = np.clip(pivot, TINY, 30)
        rise = usable * np.expm1(pivot)  # of the hazard with ln Q, at the pivot
        offset = rise * np.log(module_q / -np.expm1(-pivot))
        scale = (rise / module_q)[:, self._module]
        by_q, by_r = with_q[:, self.coupled] * scale, with_r[:, self.coupled] * scale
        base = (usable * pivot).sum(axis=1) - (by_q * np.log(own) + by_r * np.log1p(-own)).sum(axis=1)
        size = base + (np.abs(offset) + rise).sum(axis=1) + (by_q + by_r).sum(axis=1)
        return Tangent(base + offset.sum(axis=1), by_q, by_r, by_q - by_r * own / (1 - own), size)

    def sharpened(self, bound: Floats) -> Floats:
        """Where the system is one module, the hazard that a bound on the pivot's tangent really implies."""
        if not self._whole:
            return bound
        shortfall = np.minimum(bound - self._cutoff, 0) / math.expm1(self._cutoff)
        return -np.log1p(math.expm1(-self._cutoff) * np.exp(shortfall))

    def curvature(self, log_q: Floats, slope: Floats, columns: slice) -> Floats:
        """Some columns of the derivative of `slope` by ln q, by finite differences."""
        count, size = log_q.shape
        nudges = _PROBE * np.eye(size)[columns]
        probed = self.at((log_q[:, None] - nudges).reshape(-1, size)).slope.reshape(count, len(nudges), size)
        return ((slope[:, None] - probed) / _PROBE).transpose(0, 2, 1)
