"""The times at which one place calls for a spare, for any life. See "Wear-out" in docs/mathematics.md.

The density of the j-th call is a convolution. It is integrated by the trapezoidal rule in w, where
σ = 1 / (1 + exp(−w)) is the share of the time that passed before the call. Every term is positive, so the
result keeps its relative accuracy however small it is.
"""

import math
import threading
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

from ..lives import Distribution
from .arrays import TINY, Floats, unreliability_of
from .tabulated import Tabulated, grid

_TAIL_STEPS = 6  # in the tails, the spacing grows by the factor e over this many steps
_HEADROOM = 30  # points past the last age: each convolution spreads the error at a table's end a little further in


class Rule:
    """Nodes and weights for an integral over w. Beyond ±`core` the nodes spread out until they pass `end`."""

    def __init__(self, step: float, core: float, end: float) -> None:
        scale = _TAIL_STEPS * step
        count = math.ceil((core + scale * math.log(end / scale)) / step)
        even = step * np.arange(-count, count + 1)
        right, left = np.exp((even - core) / scale), np.exp((-even - core) / scale)
        w = even + scale * (right - left)
        self.weights: Floats = step * (1 + right + left)
        self.log_before: Floats = -np.logaddexp(0, -w)
        """ln σ."""
        self.log_after: Floats = -np.logaddexp(0, w)
        """ln(1 − σ)."""

    @cached_property
    def running_total(self) -> Floats:
        """A matrix that takes the weighted terms of an integral to its value up to each node (Stenger's rule)."""
        count = len(self.weights)
        nodes, weights = np.polynomial.legendre.leggauss(12)
        arches = np.sinc(np.arange(count - 1)[:, None] + (nodes + 1) / 2) @ weights / 2
        sine_integral = np.concatenate([[0], arches.cumsum()])
        apart = np.arange(count) - np.arange(count)[:, None]
        return 0.5 + np.sign(apart) * sine_integral[np.abs(apart)]


def last_age(life: Distribution) -> float:
    """An age by which 50 units in turn have all failed, but for a chance of about 1e-16."""
    return life.age_at(40.0) + 100


class Calls:
    """The calls for a spare at a place where `running` units start. The first comes when all of those have failed."""

    def __init__(self, life: Distribution, running: int) -> None:
        self._life, self._running = life, running
        width = life.width / (1 + math.log(running) / 2)  # the longest of several lives varies less than one
        latest = math.log(last_age(life))
        spacing = 0.1 * min(width, 0.6)  # even of a wide life, the later calls' densities have sharp bends
        self._ages = grid(life.earliest, latest + _HEADROOM * spacing, spacing)
        self._step, self._core = 0.3 * min(width, 1), latest + 2
        self._rules: dict[int, Rule] = {}
        self._later_calls: list[Tabulated] = []
        self._lock = threading.Lock()

    def rule(self, count: int, *, for_running_totals: bool = False) -> Rule:
        """One that is fine enough for so many calls: the time of the j-th varies √j times less than the first's."""
        fineness = math.ceil(math.sqrt(count / 3))
        if for_running_totals:
            fineness += 2
        if fineness not in self._rules:
            end = self._core + 40 * max(self._life.width, 1)
            self._rules[fineness] = Rule(self._step / fineness, self._core, end)
        return self._rules[fineness]

    def prepare(self, count: int) -> Iterator[None]:
        """Tabulate the densities of the calls up to this one."""
        while len(self._later_calls) + 1 < count:
            with self._lock:
                self._later_calls.append(self._next_density())
            yield

    def _next_density(self) -> Tabulated:
        ages, rule = self._ages[:, None], self.rule(1)  # each convolution adds a single life
        terms = self._log_density(len(self._later_calls) + 1, ages + rule.log_before)
        terms += self._life.log_density(ages + rule.log_after)
        largest = terms.max(axis=1)
        values = largest + np.log(np.exp(np.maximum(terms - largest[:, None], -700)) @ rule.weights)
        return Tabulated(self._ages, values[None])

    def _log_density(self, call: int, log_x: Floats) -> Floats:
        """ln of the density of ln(age) at that call."""
        if call > 1:
            return self._later_calls[call - 2](log_x)
        density = self._life.log_density(log_x)
        if self._running == 1:
            return density
        failed = unreliability_of(self._life.hazard(np.exp(log_x)))
        return density + math.log(self._running) + (self._running - 1) * np.log(np.maximum(failed, TINY))

    def _densities(self, count: int, x: Floats, rule: Rule) -> Iterator[Floats]:
        """For each call, the probability that it falls at each node, as (age, node)."""
        log_x = np.log(np.maximum(x, TINY))[:, None] + rule.log_before
        weights = rule.weights * np.exp(rule.log_after)
        for call in range(1, count + 1):
            yield np.exp(self._log_density(call, log_x)) * weights

    def _hazard_after(self, x: Floats, rule: Rule) -> Floats:
        """That of a new unit from each node to the end."""
        return self._life.hazard(x[:, None] * np.exp(rule.log_after))

    def at_least(self, count: int, x: Floats) -> Floats:
        """Row j holds the probability of more than j calls by each age, for j from 0 to `count`."""
        rule = self.rule(count)
        spare_fails = unreliability_of(self._hazard_after(x, rule))
        later = [(density * spare_fails).sum(axis=1) for density in self._densities(count, x, rule)]
        first = unreliability_of(self._life.hazard(x)) ** self._running
        return np.minimum([first, *later], 1)

    def last_at_nodes(self, count: int, x: Floats, rule: Rule) -> Floats:
        """[j − 1, age, node]: the probability that there are exactly j calls, and that the last is at that node."""
        spare_lasts = np.exp(-self._hazard_after(x, rule))
        return np.array([density * spare_lasts for density in self._densities(count, x, rule)])


@lru_cache(maxsize=64)
def calls_of(life: Distribution, running: int) -> Calls:
    return Calls(life, running)
