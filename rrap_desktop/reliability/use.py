"""What a subsystem's units use of each resource."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.parts import Part
from ..model.subsystem import Subsystem
from .arrays import Floats, Ints

CURVE_RESOURCE = "cost"
"""The one resource whose use depends on the failure rate."""


class CurveUse(NamedTuple):
    """`fixed` is (count, resource). The cost is that plus factor·λ^(−β)."""

    fixed: Floats
    factor: Floats


def curve_use(subsystem: Subsystem, n: Ints, resources: Sequence[str]) -> CurveUse:
    """The paper's formulas, for each count n. The term exp(n/4) pays for interconnection."""
    volume, alpha, w = subsystem.volume_factor, subsystem.alpha, subsystem.w
    assert volume is not None and alpha is not None and w is not None
    interconnection = np.exp(n / 4)
    by_formula = {"volume": volume * n**2, "weight": w * n * interconnection}
    fixed = np.empty((len(n), len(resources)))
    for column, key in enumerate(resources):
        fixed[:, column] = by_formula[key] if key in by_formula else n * subsystem.use.get(key, 0.0)
    return CurveUse(fixed, alpha * (n + interconnection))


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
