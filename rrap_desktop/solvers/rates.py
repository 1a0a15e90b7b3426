"""The best failure rates for given options, for many designs at once.

At the optimum every free rate buys the same drop in hazard for its last unit of cost. Each step moves
the logarithms of the rates toward that balance, and lands exactly on the binding constraint. The step
length follows Barzilai and Borwein.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..reliability.arrays import TINY, Bools, Floats, Ints
from .incumbent import Incumbent
from .problem import Problem
from .steps import Steps

_MAX_STEPS = 80
_SETTLED = 1e-11  # what is left to gain, as a fraction of the value
_INSIDE_REQUIREMENT = 1e-9
_LONGEST_MOVE = 1.5
_PINNED = 1e-9  # of ln(rate)


class _Position(NamedTuple):
    """Designs, and what a rise of each ln(rate) does there. All but `hazard` and `cost` are (design, subsystem)."""

    options: Ints
    rates: Floats
    hazard: Floats
    cost: Floats
    spend: Floats
    gain: Floats
    """The relative rise of the system's hazard."""
    saving: Floats
    """The relative fall of the cost."""
    stiffness: Floats
    """How fast the balance of the two changes."""

    @property
    def balance(self) -> Floats:
        return np.log(np.maximum(self.saving, 1e-100)) - np.log(np.maximum(self.gain, 1e-100))

    def rows(self, wanted: Bools) -> "_Position":
        return _Position._make(each[wanted] for each in self)


def tune_rates(incumbent: Incumbent, options: Ints, rates: Floats) -> Steps[None]:
    """Offer the incumbent each design with its rates optimised. Hopeless ones are dropped early."""
    problem = incumbent.problem
    rates = problem.clip(options, rates)
    row = problem.budget.spend_row
    least_cost = row is not None and row == problem.goal.minimised_row
    if not problem.free[options].any():
        incumbent.consider(options, rates)
        return
    if row is None or not (least_cost or 0 < problem.budget.limits[row] < math.inf):
        incumbent.consider(
            np.concatenate([options, options]), np.concatenate([rates, problem.options.rate_low[options]])
        )
        return

    length = np.full((len(options), 1), 0.7)
    moved: Floats = np.zeros(rates.shape)
    last_balance: Floats = np.zeros(rates.shape)
    for step in range(_MAX_STEPS):
        here, values = _survey(incumbent, options, rates, row)
        balance = here.balance
        travelled = (here.saving * here.stiffness * moved**2).sum(axis=1)
        going = here.saving.sum(axis=1) > 0
        if step > 1:
            curvature = (here.saving * moved * (last_balance - balance)).sum(axis=1)
            length = np.clip(travelled / np.maximum(curvature, travelled / 20 + TINY), 0.1, 20)[:, None]
            going &= travelled > np.where(np.isfinite(values), _SETTLED, 0)
            going &= _shortfall(incumbent, here, least_cost=least_cost) < 1 + 30 * travelled + 0.25**step
        if not going.any():
            return
        here, last_balance, length = here.rows(going), balance[going], length[going]
        moved = _move(problem, here, length / here.stiffness, least_cost=least_cost)
        options, rates = here.options, problem.clip(here.options, here.rates * np.exp(moved))
        yield


def _survey(incumbent: Incumbent, options: Ints, rates: Floats, row: int) -> tuple[_Position, Floats]:
    """Offer the designs, and find how they could move. Also gives their values."""
    problem = incumbent.problem
    hazards, slopes = problem.hazards_and_slopes(options, rates)
    hazard, by = problem.sensitivity(hazards)
    use = problem.use(options, rates)
    values = incumbent.offer(options, rates, hazard, use)
    beta, spend = problem.options.beta[options], problem.spend(options, rates)
    position = _Position(
        options=options,
        rates=rates,
        hazard=hazard,
        cost=use[:, row],
        spend=spend,
        gain=np.maximum(by.own * slopes.own + by.shock * slopes.shock, 0) / np.maximum(hazard, TINY)[:, None],
        saving=np.where(problem.free[options], beta * spend, 0) / np.maximum(use[:, row, None], TINY),
        stiffness=np.clip(slopes.total / np.maximum(hazards.total, TINY), 0.5, 500) + beta,
    )
    return position, values


def _shortfall(incumbent: Incumbent, here: _Position, *, least_cost: bool) -> Floats:
    """The factor by which each design must still improve to be of use."""
    goal = incumbent.problem.goal
    if least_cost:
        return here.cost / max(incumbent.value, TINY)
    if goal.minimised_row is None:
        return here.hazard / max(incumbent.value, TINY)
    return here.hazard / goal.allowed_hazard


def _move(problem: Problem, here: _Position, pace: Floats, *, least_cost: bool) -> Floats:
    """pace·(balance + level) within the bounds, with the level at which the constraint is just met."""
    options, gain, balance = here.options, here.gain, here.balance
    free, beta = problem.free[options], problem.options.beta[options]
    rates = np.maximum(here.rates, TINY)
    low = np.log(np.where(free, problem.options.rate_low[options] / rates, 1))
    high = np.log(np.where(free, problem.options.rate_high[options] / rates, 1))
    if least_cost:
        idle = gain < 1e-30  # these go straight to their cheapest
        low = np.where(idle, high, np.maximum(low, -_LONGEST_MOVE))
        high = np.where(idle, high, np.minimum(high, _LONGEST_MOVE))

    def moves(level: Floats) -> Floats:
        return np.minimum(np.maximum(pace * (balance + level[:, None]), low), high)

    def pace_within_bounds(move: Floats) -> Floats:
        return np.where((move > low) & (move < high), pace, 0)

    def hazard_over_target(level: Floats) -> tuple[Floats, Floats]:
        # The margin is kept small beside what the movable rates add to the hazard, which can be next to nothing.
        movable = np.where((low < -_PINNED) & (high > _PINNED), gain, 0).sum(axis=1)
        inside = _INSIDE_REQUIREMENT * np.minimum(movable, 1) + 1e-15
        wanted = np.log(problem.goal.allowed_hazard / np.maximum(here.hazard, TINY)) - inside
        move = moves(level)
        return (gain * move).sum(axis=1) - wanted, (gain * pace_within_bounds(move)).sum(axis=1)

    def cost_under_limit(level: Floats) -> tuple[Floats, Floats]:
        move = moves(level)
        spend = here.spend * np.exp(-beta * move)
        total = np.maximum(here.cost - here.spend.sum(axis=1), 0) + spend.sum(axis=1)
        slope = (beta * spend * pace_within_bounds(move)).sum(axis=1) / total
        return np.log(problem.budget.limits[problem.budget.spend_row] / total) - 1e-13, slope

    free_gain = np.where(free, gain, 0)
    start = -(balance * free_gain).sum(axis=1) / np.maximum(free_gain.sum(axis=1), TINY)
    lowest = np.where(free, low / pace - balance, np.inf).min(axis=1)
    highest = np.where(free, high / pace - balance, -np.inf).max(axis=1)
    return moves(_root(hazard_over_target if least_cost else cost_under_limit, start, lowest, highest))


def _root(rising: Callable[[Floats], tuple[Floats, Floats]], start: Floats, low: Floats, high: Floats) -> Floats:
    """Where a rising function crosses zero, or the nearer end: Newton's method inside a bracket."""
    high = np.where(rising(low)[0] >= 0, low, high)
    low = np.where(rising(high)[0] <= 0, high, low)
    point = np.clip(start, low, high)
    for _ in range(80):
        value, slope = rising(point)
        done = (np.abs(value) < 1e-13 * np.minimum(slope, 1)) | (high - low < 1e-13)
        if done.all():
            break
        low, high = np.where(value < 0, point, low), np.where(value > 0, point, high)
        guess = point - value / np.maximum(slope, 1e-200)
        point = np.where(done, point, np.where((guess > low) & (guess < high), guess, (low + high) / 2))
    return point
