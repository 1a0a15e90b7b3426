"""What a subsystem's units use of each resource."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.parts import Part
from ..model.subsystem import Subsystem
from .arrays import Floats


class CurveUse(NamedTuple):
    """The use of each resource is fixed + factor·λ^(−β). Only one resource, the cost, has a factor."""

    fixed: list[float]
    factor: list[float]


def curve_use(subsystem: Subsystem, n: int, resources: Sequence[str]) -> CurveUse:
    """The paper's formulas. The term exp(n/4) pays for interconnection."""
    volume, alpha, w = subsystem.volume_factor, subsystem.alpha, subsystem.w
    assert volume is not None and alpha is not None and w is not None
    interconnection = math.exp(n / 4)
    fixed = {key: n * amount for key, amount in subsystem.use.items()}
    fixed |= {"volume": volume * n**2, "weight": w * n * interconnection}
    factor = {"cost": alpha * (n + interconnection)}
    return CurveUse([fixed.get(key, 0.0) for key in resources], [factor.get(key, 0.0) for key in resources])


def spend_at(factor: Floats, rate: Floats, beta: Floats) -> Floats:
    """factor·λ^(−β). A unit that never fails costs infinitely much, unless the curve is flat or free."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        spend = factor * rate**-beta
        if not np.isfinite(spend).all():  # the power alone may have overflowed
            spend = np.where(np.isfinite(spend), spend, np.exp(np.log(factor) - beta * np.log(rate)))
        return np.where(factor > 0, spend, 0.0)


def part_use(part: Part, resources: Sequence[str]) -> list[float]:
    """Of one unit. A missing figure counts as 0: it is refused where it could decide anything."""
    return [part.amount(key) or 0.0 for key in resources]


def overhead(subsystem: Subsystem, n: int, resources: Sequence[str]) -> list[float]:
    """What redundancy itself takes, such as a switch or a voter."""
    if n <= subsystem.required:
        return [0.0] * len(resources)
    return [subsystem.overhead.get(key, 0.0) for key in resources]
