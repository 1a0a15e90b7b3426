"""Volume, cost and weight of a subsystem's units."""

import math
from decimal import Decimal

import numpy as np

from ..model.parts import Part
from ..model.project import RESOURCES, Limits
from ..model.subsystem import Subsystem
from ..reliability.arrays import Floats

COST = RESOURCES.index("cost")
ROUNDING = 1e-12
"""A limit may be exceeded by this fraction, so that one met exactly counts as met."""


def resource_factors(subsystem: Subsystem, n: int, part: Part | None) -> tuple[float, float, float]:
    """(volume, cost, weight). With a cost curve, the cost is still to be multiplied by λ^(−β)."""
    if part is not None:
        return n * part.volume, n * part.cost, n * part.weight
    volume, alpha, w = subsystem.volume_factor, subsystem.alpha, subsystem.w
    assert volume is not None and alpha is not None and w is not None
    growth = math.exp(n / 4)
    return volume * n**2, alpha * (n + growth), w * n * growth


def cost_at(factor: Floats, rate: Floats, beta: Floats) -> Floats:
    """factor·λ^(−β). A unit that never fails costs infinitely much, unless the curve is flat or free."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        return np.where(factor > 0, factor * rate**-beta, 0.0)


def limit_array(limits: Limits) -> Floats:
    values = (getattr(limits, name) for name in RESOURCES)
    return np.array([math.inf if value is None else value for value in values], float)


def complement(reliability: float) -> float:
    """1 − R, taking R as the decimal number that was typed: 0.999999 gives exactly 1e-6."""
    return float(1 - Decimal(repr(reliability)))


def exposure(reliability: float) -> float:
    """x = −ln r, of a typed reliability."""
    return -math.log1p(-complement(reliability)) if reliability > 0.9 else -math.log(reliability)
