"""Steps 1 and 2 of docs/proof.md: a lower bound on the system's hazard that is a sum over ports.

A module's Q is a polynomial in q and r = 1 − q with positive coefficients, so ln Q is convex in
(ln q, ln r) and lies above its tangent plane at any point of contact. The module's hazard is convex and
rising in ln Q, so it lies above its own tangent at any Q, the pivot. Linear ports need neither.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import TINY, Floats, hazard_of
from ..runs import Runs
from .layout import PortLayout

_PROBE = 1e-4
_LARGEST_PIVOT = 30


class Tangent(NamedTuple):
    """The hazard of the modules that are not linear is at least Σ constant + Σ (by_q·ln q + by_r·ln r).

    Each array has a row for each box.
    """

    constant: Floats
    """One for each cluster."""
    by_q: Floats
    by_r: Floats
    """One for each coupled port."""
    slope: Floats
    """The derivative by ln q at the point of contact."""
    size: Floats
    """The sum of the magnitudes that went into the constants."""


class _Adder:
    """Adds up the columns that have the same key, where each key up to the largest occurs."""

    def __init__(self, keys: np.ndarray) -> None:
        self._order = np.argsort(keys, kind="stable")
        self._runs = Runs.of_equal(keys[self._order])

    def __call__(self, columns: Floats) -> Floats:
        return self._runs.sum(columns[:, self._order])


class Tangents:
    def __init__(self, layout: PortLayout) -> None:
        self._layout = layout
        contact = layout.contact_of[layout.input_side, layout.input_group]
        self._inputs = np.flatnonzero(contact < layout.contacts)
        self._contact = contact[self._inputs]
        self._module = layout.circuit.module_of[self._inputs]
        self._by_contact = _Adder(self._contact)
        self._module_in_cluster = np.eye(layout.clusters)[layout.module_cluster]
        self._contact_in_cluster = np.eye(layout.clusters)[layout.cluster_of[np.nonzero(layout.in_tangent)[1]]]

    def at(self, contact: Floats, cutoff: float) -> Tangent:
        """The tangent at each row of ln q of the coupled ports. It is tight for hazards near the cutoff."""
        layout = self._layout
        if not layout.contacts:
            return Tangent(np.zeros((len(contact), layout.clusters)), contact, contact, contact, np.zeros(len(contact)))
        q = np.clip(np.exp(contact), TINY, 1 - 1e-6)
        log_r = np.log1p(-q)
        hazards = np.zeros((len(q), len(layout.circuit.ids)))
        hazards[:, self._inputs] = -log_r[:, self._contact]
        module_q, module_r, with_q, with_r = layout.circuit.exponents(hazards)

        # Step 2. A module outside the tangent is counted elsewhere, and one whose Q underflows is bounded by 0.
        counted = (module_q > 1e-280) & layout.tangent_modules
        module_q = np.where(counted, module_q, 1.0)
        pivot = self._pivots(np.where(counted, hazard_of(module_q, module_r), 0), cutoff)
        rise = np.where(counted, np.expm1(pivot), 0)  # of the hazard with ln Q, at the pivot
        at_contact = np.where(counted, pivot, 0) + rise * np.log(module_q / -np.expm1(-pivot))

        # Step 1.
        scale = (rise / module_q)[:, self._module]
        by_q = self._by_contact(with_q[:, self._inputs] * scale)
        by_r = self._by_contact(with_r[:, self._inputs] * scale)
        terms = by_q * np.log(q) + by_r * log_r
        return Tangent(
            constant=at_contact @ self._module_in_cluster - terms @ self._contact_in_cluster,
            by_q=by_q,
            by_r=by_r,
            slope=by_q - by_r * q / (1 - q),
            size=(np.abs(at_contact) + 2 * rise).sum(axis=1) + (by_q + by_r - terms).sum(axis=1),
        )

    def _pivots(self, hazards: Floats, cutoff: float) -> Floats:
        """Any will do. The best are the modules' hazards in a design that just reaches the cutoff."""
        if hazards.shape[1] == 1 and cutoff < 1:
            return np.full(hazards.shape, max(cutoff, TINY))
        shares = hazards * (cutoff / np.maximum(hazards.sum(axis=1, keepdims=True), cutoff))
        return np.clip(shares, TINY, _LARGEST_PIVOT)

    def curvature(self, contact: Floats, cutoff: float, slope: Floats, columns: slice) -> Floats:
        """Some columns of the derivative of `slope` by ln q, by finite differences."""
        count, size = contact.shape
        nudged = np.arange(size)[columns]
        probes = contact[:, None] - _PROBE * np.eye(size)[nudged]
        probed = self.at(probes.reshape(-1, size), cutoff).slope.reshape(count, len(nudged), size)
        return ((slope[:, None] - probed) / _PROBE).transpose(0, 2, 1)
