"""A project as the solvers see it: for each subsystem a list of options, each with a range of rates.

An option fixes the count, the running units and the part, so no solver knows about strategies,
switches or parts lists. Batches of designs are a pair of arrays, `options` and `rates`, with one row
for each design and one column for each subsystem.
"""

import math
from collections.abc import Generator, Mapping
from typing import Any, TypeVar

import numpy as np

from ..model.allocation import Allocation
from ..model.base import InputError
from ..model.project import RESOURCES, Design, Project
from ..model.subsystem import Subsystem
from ..model.units import exact, rounded
from ..reliability.arrays import TINY, Bools, Floats, Ints, hazard_of, unreliability_of
from ..reliability.hardware import Unit
from ..reliability.laws import CONSTANT_RATE, Law
from ..reliability.system import circuit_of
from .old_curves import Curves
from .old_resources import (
    COST,
    ROUNDING,
    complement,
    cost_at,
    exposure,
    limit_array,
    resource_factors,
)

MAX_OPTIONS = 2_000_000
ACCEPTED = 1 + 0.999 * ROUNDING
"""Limits times this admit a design; the evaluator, summing in another order, then agrees."""
COVERED = 1 + 1.001 * ROUNDING
"""Limits times this hold every design that the evaluator admits; proofs use it."""

T = TypeVar("T")
Steps = Generator[None, None, T]
"""Work that yields often, so that its caller can stop it, and returns a T."""


class LimitsUnreachableError(Exception):
    """Simple sums prove that no design fits. The message says which limit is in the way."""


class _ByQ:
    def __init__(self, circuit: Any) -> None:
        self._circuit = circuit

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._circuit, name)
        return (lambda q: found(hazard_of(q, 1 - q))) if callable(found) else found


class Problem:
    """Raises LimitsUnreachableError if even the smallest design breaks a limit."""

    # One entry for each option, sorted by subsystem (`owner`), count, running units and part.
    owner: Ints
    n: Ints
    active: Ints
    law: Ints
    part: Ints
    volume: Floats
    cost_factor: Floats
    weight: Floats
    rate_low: Floats
    rate_high: Floats
    beta: Floats

    def __init__(self, project: Project) -> None:
        self.project = project
        self.subsystems = project.used
        self.size = len(self.subsystems)
        self.time = project.mission_time
        self.circuit: Any = _ByQ(circuit_of(project))
        self.limits = limit_array(project.limits)
        required = project.objective.reliability
        self.minimise_cost = required is not None
        self.allowed_q = math.inf if required is None else complement(required)
        self.allowed_hazard = math.inf if required is None else exposure(required)

        laws = self._list_options()
        self._drop_what_cannot_fit()
        kept, self.law = np.unique(self.law, return_inverse=True)
        x_max = np.zeros(len(kept))
        np.maximum.at(x_max, self.law, self.rate_high * self.time)
        self.curves = Curves([laws[index] for index in kept], x_max)
        self.first = np.searchsorted(self.owner, np.arange(self.size))
        self.count = np.bincount(self.owner)
        self.free: Bools = self.rate_low < self.rate_high

    def _list_options(self) -> list[Law]:
        laws: dict[Law, int] = {}
        layouts: dict[object, Ints] = {}
        labels, figures = [], []
        total = 0
        for owner, each in enumerate(self.subsystems):
            switch = each.switch_under(self.project.switch)
            counts = range(each.fewest_units, each.n_max + 1)
            key = (counts, each.strategy, each.required, each.dormancy, switch)
            if key not in layouts:
                layouts[key] = np.array(
                    [
                        (
                            n,
                            active,
                            laws.setdefault(Unit(CONSTANT_RATE, 1, False, 0).law(each, switch, n, active), len(laws)),
                        )
                        for n in counts
                        for active in each.active_counts(n)
                    ]
                )
            rates = self._rate_ranges(each)
            total += len(layouts[key]) * len(rates)
            if total > MAX_OPTIONS:
                raise InputError(
                    f"subsystems: together they offer more than the limit of {MAX_OPTIONS:,} combinations of "
                    "count, running units and part. Lower n_max, or shorten the parts lists."
                )
            layout = np.repeat(layouts[key], len(rates), axis=0)
            part = np.tile(np.arange(len(rates)), len(layouts[key]))
            use = np.array([[resource_factors(each, n, item) for item in each.parts or (None,)] for n in counts])
            labels.append(np.column_stack([np.full(len(part), owner), layout, part]))
            beta = np.full(len(part), each.beta or 0.0)
            figures.append(np.column_stack([use[layout[:, 0] - counts[0], part], rates[part], beta]))
        self._labels, self._figures = np.concatenate(labels), np.concatenate(figures)
        self._unpack()
        return list(laws)

    def _rate_ranges(self, subsystem: Subsystem) -> Floats:
        if subsystem.parts is not None:
            return np.array([[part.failure_rate] * 2 for part in subsystem.parts])
        best, worst = exposure(subsystem.r_max) / self.time, exposure(subsystem.r_min) / self.time
        if not 1e-200 < best <= worst < 1e30:
            raise InputError(f"mission_time: {exact(self.time)} hours is too short to give usable failure rates")
        return np.array([[best, worst if subsystem.alpha and subsystem.beta else best]])

    def _unpack(self) -> None:
        self.owner, self.n, self.active, self.law, self.part = self._labels.T.copy()
        columns = self._figures.T.copy()
        self.volume, self.cost_factor, self.weight, self.rate_low, self.rate_high, self.beta = columns
        self.least_use = np.stack([self.volume, cost_at(self.cost_factor, self.rate_high, self.beta), self.weight])

    def _drop_what_cannot_fit(self) -> None:
        """Keep what fits beside the least that all other subsystems can use."""
        least = np.minimum.reduceat(self.least_use, np.searchsorted(self.owner, np.arange(self.size)), axis=1)
        total = least.sum(axis=1)
        if not np.isfinite(total).all():
            raise InputError("subsystems: the cost of the cheapest design is too large to compute; check α and β")
        if (total > self.limits * COVERED).any():
            raise LimitsUnreachableError(f"Even the smallest design needs {self.excess_in_words(total)}.")
        room = (self.limits * COVERED - total + 4e-15 * total)[:, None] + least[:, self.owner]
        fits = (self.least_use <= room).all(axis=0)
        for owner in np.flatnonzero(np.bincount(self.owner[fits], minlength=self.size) == 0)[:1]:
            needs = total[:, None] + (self.least_use - least[:, self.owner])[:, self.owner == owner]
            nearest = needs[:, np.argmin(self.excess(needs.T))]
            raise LimitsUnreachableError(
                f'No part of subsystem "{self.subsystems[owner].label}" fits all limits at once; '
                f"the nearest needs {self.excess_in_words(nearest)}."
            )
        curved = fits & (self.rate_low < self.rate_high)
        with np.errstate(under="ignore", over="ignore"):
            dearest = (self.cost_factor[curved] / np.minimum(room[COST, curved], 1e250)) ** (1 / self.beta[curved])
        self._figures[curved, 3] = np.clip(dearest * (1 - 1e-12), self.rate_low[curved], self.rate_high[curved])
        self._labels, self._figures = self._labels[fits], self._figures[fits]
        self._unpack()

    def excess(self, use: Floats) -> Floats:
        """The sum of the fractions by which each row of (volume, cost, weight) passes the limits."""
        over = np.maximum(use - self.limits * ACCEPTED, 0)
        return (over / np.where(self.limits > 0, self.limits, 1)).sum(axis=-1)

    def excess_in_words(self, use: Floats) -> str:
        return ", and ".join(
            f"{name} {rounded(amount, 6)}, which is {rounded(amount - limit)} over the limit of {exact(limit)}"
            for name, amount, limit in zip(RESOURCES, use.tolist(), self.limits.tolist(), strict=True)
            if amount > limit * ACCEPTED
        )

    def q(self, options: Ints, rates: Floats) -> Floats:
        return self.curves.unreliability(self.law[options], rates * self.time)

    def q_slope(self, options: Ints, rates: Floats) -> Floats:
        """dq/d(ln rate)."""
        return self.curves.slope(self.law[options], rates * self.time)

    def spend(self, options: Ints, rates: Floats) -> Floats:
        return cost_at(self.cost_factor[options], rates, self.beta[options])

    def use(self, options: Ints, rates: Floats) -> Floats:
        """(volume, cost, weight) of each design."""
        columns = self.volume[options], self.spend(options, rates), self.weight[options]
        return np.stack([column.sum(axis=-1) for column in columns], axis=-1)

    def may_fit(self, options: Ints) -> Bools:
        """Whether the options keep within the limits at their cheapest rates."""
        return (self.limits * ACCEPTED >= self.least_use[:, options].sum(axis=-1).T).all(axis=-1)

    def clip(self, options: Ints, rates: Floats) -> Floats:
        return np.minimum(np.maximum(rates, self.rate_low[options]), self.rate_high[options])

    def values(self, hazard: Floats, use: Floats, allowance: float = ACCEPTED) -> Floats:
        """What is minimised; infinite for a design that is not feasible."""
        feasible = (use <= self.limits * allowance).all(axis=-1)
        if not self.minimise_cost:
            return np.where(feasible, hazard, np.inf)
        return np.where(feasible & (unreliability_of(hazard) <= self.allowed_q * allowance), use[..., COST], np.inf)

    def assess(self, options: Ints, rates: Floats, allowance: float = ACCEPTED) -> Floats:
        return self.values(self.circuit.hazard(self.q(options, rates)), self.use(options, rates), allowance)

    def sensitivity(self, q: Floats) -> tuple[Floats, Floats]:
        """The system's hazard, and its derivative by each q."""
        hazards, within = self.circuit.gradient(q)
        return hazards.sum(axis=1), within * np.exp(np.minimum(hazards, 40))[:, self.circuit.module_of]

    def shown(self, value: float) -> float:
        """A value as users see it: unreliability or cost."""
        return value if self.minimise_cost else float(unreliability_of(value))

    def design(self, options: Ints, rates: Floats) -> Design:
        rows = zip(self.subsystems, options.tolist(), rates.tolist(), strict=True)
        return {
            each.id: Allocation(
                n=int(self.n[option]),
                active=int(self.active[option]) if len(each.active_counts(self.n[option])) > 1 else None,
                failure_rate=None if each.parts else rate,
                part=each.parts[self.part[option]].name if each.parts else None,
            )
            for each, option, rate in rows
        }

    def encode(self, design: Mapping[str, Allocation]) -> tuple[Ints, Floats] | None:
        """A design as a batch of one, if each of its allocations is among the options."""
        options, rates = [], []
        for each, first, count in zip(self.subsystems, self.first, self.count, strict=True):
            given = design.get(each.id)
            if given is None or given.misfit(each):
                return None
            own = np.arange(first, first + count)
            part = [item.name for item in each.parts].index(str(given.part)) if each.parts else 0
            active = given.active or each.active_counts(given.n)[0]
            match = own[(self.n[own] == given.n) & (self.active[own] == active) & (self.part[own] == part)]
            if not len(match):
                return None
            options.append(match[0])
            rates.append(given.failure_rate or TINY)
        batch = np.array([options])
        return batch, self.clip(batch, np.array([rates]))
