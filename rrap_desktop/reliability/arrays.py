"""Array types, and the hazard scale that keeps digits at both ends of a probability."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

TINY = 1e-300
"""Stands for zero under a logarithm."""

MOST_HAZARD = -math.log(TINY)
"""The hazard of what is certain to fail."""


def hazard_of(q: Floats, r: Floats) -> Floats:
    """H = −ln R from Q and R. It equals Q where Q is small, and it adds up along a series."""
    return np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(np.maximum(r, TINY)))


def log_q_of(hazard: Floats) -> Floats:
    """ln Q, which keeps its digits where Q is all but 1."""
    small = np.log(np.maximum(-np.expm1(-hazard), TINY))
    return np.where(hazard < 1, small, np.log1p(-np.exp(-np.maximum(hazard, 1))))


def unreliability_of(hazard: Any) -> Any:
    return -np.expm1(-hazard)


def all_rows(holds: Bools) -> Bools:
    """For each column, whether it holds in every row."""
    return np.logical_and.reduce(holds, axis=0)
