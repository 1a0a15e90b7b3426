"""The resources that decide a search, and their limits."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from ..model.base import InputError
from ..model.project import Project
from ..model.resources import Resource
from ..model.units import exact, rounded
from ..reliability.arrays import Floats
from ..reliability.hardware import ROUNDING
from ..reliability.use import CURVE_RESOURCE, spend_at

if TYPE_CHECKING:
    from .options import Options

ACCEPTED = 1 + 0.99 * ROUNDING
"""Limits times this admit a design; the evaluator, summing in another order, then agrees."""
COVERED = 1 + 1.01 * ROUNDING
"""Limits times this hold every design that the evaluator admits; proofs use it."""


class LimitsUnreachableError(Exception):
    """Simple sums prove that no design fits. The message says which limit is in the way."""


@dataclass(frozen=True)
class Budget:
    """Arrays of use have one column for each of `resources`. A limit can be infinite."""

    resources: tuple[Resource, ...]
    limits: Floats

    @classmethod
    def of(cls, project: Project, also: str | None = None) -> Self:
        """The resources that are limited or minimised, and any other that is asked for."""
        deciding = {each.id for each in project.deciding_resources} | {also}
        resources = tuple(each for each in project.all_resources if each.id in deciding)
        limits = project.limits.by_id
        return cls(resources, np.array([limits.get(each.id, math.inf) for each in resources]))

    def row(self, resource: str | None) -> int | None:
        return next((row for row, each in enumerate(self.resources) if each.id == resource), None)

    @property
    def spend_row(self) -> int | None:
        """The resource whose use depends on the failure rate, if it decides anything."""
        return self.row(CURVE_RESOURCE)

    def with_limit(self, row: int, limit: float) -> Self:
        limits = self.limits.copy()
        limits[row] = limit
        return replace(self, limits=limits)

    def least_use(self, options: "Options") -> Floats:
        """(option, resource), at each option's highest rate."""
        row = self.spend_row
        if row is None or not options.spend_factor.any():
            return options.fixed_use
        use = options.fixed_use.copy()
        use[:, row] += spend_at(options.spend_factor, options.rate_high, options.beta)
        return use

    def room_for_each(self, least: Floats) -> Floats:
        """What each subsystem can use beside the least that all the others can. Rows are subsystems."""
        total = least.sum(axis=0)
        if not (total < 1e250).all():
            raise InputError("subsystems: the cost of the cheapest design is too large to compute; check α and β")
        if (total * (1 - 1e-13) > self.limits * COVERED).any():
            raise LimitsUnreachableError(f"Even the smallest design needs {self.excess_in_words(total)}.")
        return self.limits * COVERED - total * (1 - 1e-13) + least

    def excess(self, use: Floats) -> Floats:
        """The sum of the fractions by which each row of use passes the limits."""
        over = np.maximum(use - self.limits * ACCEPTED, 0)
        return (over / np.where(self.limits > 0, self.limits, 1)).sum(axis=-1)

    def excess_in_words(self, use: Floats) -> str:
        phrases = []
        for resource, amount, limit in zip(self.resources, use.tolist(), self.limits.tolist(), strict=True):
            if amount > limit * ACCEPTED:
                used, over, most = map(resource.with_unit, (rounded(amount, 6), rounded(amount - limit), exact(limit)))
                phrases.append(f"{resource.in_a_sentence} {used}, which is {over} over the limit of {most}")
        return ", and ".join(phrases)
