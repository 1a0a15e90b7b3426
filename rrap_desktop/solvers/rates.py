"""The best failure rates for given options, for many designs at once.

At the optimum every free rate buys the same drop in hazard for its last unit of cost. Each step moves
the logarithms of the rates toward that balance, and lands exactly on the binding constraint. The step
length follows Barzilai and Borwein.
"""

from collections.abc import Callable

import numpy as np

from ..reliability.arrays import TINY, Floats, Ints
from .incumbent import Incumbent
from .old_resources import COST
from .problem import Problem, Steps

_MAX_STEPS = 80
_SETTLED = 1e-12  # what is left to gain, as a fraction of the value
_INSIDE_TARGET = 1 - 1e-9


def tune_rates(incumbent: Incumbent, options: Ints, rates: Floats) -> Steps[None]:
    """Offer the incumbent each design with its rates optimised. Hopeless ones are dropped early."""
    problem = incumbent.problem
    rates = problem.clip(options, rates)
    length = np.full((len(options), 1), 0.7)
    moved: Floats = np.zeros(rates.shape)
    last_balance = moved
    for step in range(_MAX_STEPS):
        q = problem.q(options, rates)
        hazard, sensitivity = problem.sensitivity(q)
        use = problem.use(options, rates)
        values = incumbent.offer(options, rates, hazard, use)

        slope, beta = problem.q_slope(options, rates), problem.beta[options]
        gain = sensitivity * slope / np.maximum(hazard, TINY)[:, None]
        spend = problem.spend(options, rates)
        weight = np.where(problem.free[options], beta * spend, 0) / np.maximum(use[:, COST, None], TINY)
        balance = np.log(np.maximum(weight, 1e-100)) - np.log(np.maximum(gain, 1e-100))
        stiffness = np.maximum(slope / np.maximum(q, TINY), 0.5) + beta

        travelled = (weight * stiffness * moved**2).sum(axis=1)
        if step > 1:
            curvature = (weight * moved * (last_balance - balance)).sum(axis=1)
            length = np.clip(travelled / np.maximum(curvature, travelled / 20 + TINY), 0.1, 20)[:, None]
        going = np.ones(len(options), bool) if step < 2 else travelled > _SETTLED * np.isfinite(values)
        if step >= 3:
            reach = use[:, COST] if problem.minimise_cost else hazard
            going &= reach < incumbent.value * (1 + 30 * travelled + 0.6**step)
        going &= weight.any(axis=1)
        if not going.any():
            return
        options, rates, hazard, gain, spend, balance, stiffness, length = (
            each[going] for each in (options, rates, hazard, gain, spend, balance, stiffness, length)
        )
        moved = _step(problem, options, rates, hazard, gain, spend, balance, length / stiffness)
        rates, last_balance = problem.clip(options, rates * np.exp(moved)), balance
        yield


def _step(
    problem: Problem,
    options: Ints,
    rates: Floats,
    hazard: Floats,
    gain: Floats,
    spend: Floats,
    balance: Floats,
    pace: Floats,
) -> Floats:
    """pace·(balance + level) within the bounds, with the level at which the constraint is just met."""
    free, beta = problem.free[options], problem.beta[options]
    low, high = (
        np.log(np.where(free, bound[options] / np.maximum(rates, TINY), 1))
        for bound in (problem.rate_low, problem.rate_high)
    )
    if problem.minimise_cost:
        idle = gain < 1e-30  # these go straight to their cheapest
        low, high = np.where(idle, high, np.maximum(low, -1.5)), np.where(idle, high, np.minimum(high, 1.5))
        wanted = np.log(problem.allowed_hazard * _INSIDE_TARGET) - np.log(np.maximum(hazard, TINY))
    elif not 0 < problem.limits[COST] < np.inf:
        return low

    def moves(level: Floats) -> Floats:
        return np.minimum(np.maximum(pace * (balance + level[:, None]), low), high)

    def shortfall(level: Floats) -> tuple[Floats, Floats]:
        move = moves(level)
        unclipped = pace * ((move > low) & (move < high))
        if problem.minimise_cost:
            return (gain * move).sum(axis=1) - wanted, (gain * unclipped).sum(axis=1)
        cost = spend * np.exp(-beta * move)
        total = cost.sum(axis=1)
        return np.log(problem.limits[COST] / total) - 2e-14, (beta * cost * unclipped).sum(axis=1) / total

    start = -(balance * gain * free).sum(axis=1) / np.maximum((gain * free).sum(axis=1), TINY)
    lowest = np.where(free, low / pace - balance, np.inf).min(axis=1)
    highest = np.where(free, high / pace - balance, -np.inf).max(axis=1)
    return moves(_root(shortfall, start, lowest, highest))


def _root(rising: Callable[[Floats], tuple[Floats, Floats]], start: Floats, low: Floats, high: Floats) -> Floats:
    """Where a rising function crosses zero, or the nearer end: Newton's method inside a bracket."""
    high = np.where(rising(low)[0] >= 0, low, high)
    low = np.where(rising(high)[0] <= 0, high, low)
    point = np.clip(start, low, high)
    for _ in range(80):
        value, slope = rising(point)
        done = (np.abs(value) < 2e-14) | (high - low < 1e-13)
        if done.all():
            break
        low, high = np.where(value < 0, point, low), np.where(value > 0, point, high)
        guess = point - value / np.maximum(slope, 1e-200)
        point = np.where(done, point, np.where((guess > low) & (guess < high), guess, (low + high) / 2))
    return point
