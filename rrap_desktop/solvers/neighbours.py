"""Refinement: optimise the rates, then try other options for one or two subsystems at a time."""

from typing import NamedTuple

import numpy as np

from ..reliability.arrays import TINY, Floats, Ints
from .budget import ACCEPTED
from .incumbent import Candidate, Incumbent
from .operators import Genes
from .problem import Problem
from .rates import tune_rates
from .starts import fitted, random_genes
from .steps import Steps

_ROUNDS = 12
_GENES_A_ROUND = 600
_PAIRED_MOVES = 150
_MAX_PRICED = 30_000
_SHAKEN_COPIES, _SHAKEN_SHARE = 8, 0.2


class _Estimates(NamedTuple):
    """For each option: the change of the objective if it alone is taken, and its best rate."""

    change: Floats
    rate: Floats


def refine(incumbent: Incumbent) -> Steps[None]:
    """Improve the incumbent until no promising neighbour is better."""
    problem = incumbent.problem
    if len(problem.owner) > _MAX_PRICED:
        return
    for _ in range(_ROUNDS):
        start = incumbent.best
        if start is None or start.value == 0:
            return
        estimates = _estimate_options(problem, start)
        yield
        moves = _best_moves(problem, start, estimates.change)
        options = np.tile(start.options, (len(moves), 1))
        options[np.arange(len(moves))[:, None], problem.owner[moves]] = moves
        yield from tune_rates(incumbent, options, estimates.rate[options])
        if incumbent.value >= start.value * (1 - 1e-9):
            return


def shake(incumbent: Incumbent, rng: np.random.Generator) -> Steps[None]:
    """Leave a local optimum: draw some of the best design's genes anew, and refine from there."""
    problem, best = incumbent.problem, incumbent.best
    if best is None:
        return
    fresh = random_genes(problem, _SHAKEN_COPIES, rng)
    redrawn = rng.random(fresh.options.shape) < _SHAKEN_SHARE
    genes = Genes(np.where(redrawn, fresh.options, best.options), np.where(redrawn, fresh.rates, best.rates))
    rival = Incumbent(problem)
    yield from tune_rates(rival, *fitted(problem, genes, rng))
    yield from refine(rival)
    incumbent.take(rival.best)


def _estimate_options(problem: Problem, start: Candidate) -> _Estimates:
    options, rates = start.options[None], start.rates[None]
    hazards, slopes = problem.hazards_and_slopes(options, rates)
    hazard, by = problem.sensitivity(hazards)
    by_own, by_shock = by.own[0] / max(hazard[0], TINY), by.shock[0] / max(hazard[0], TINY)

    # What the last unit of cost buys, judged by the rates that are not at a bound.
    inside = (rates > problem.options.rate_low[options]) & (rates < problem.options.rate_high[options])
    gain = (by_own * slopes.own + by_shock * slopes.shock)[inside].sum()
    saving = (problem.options.beta[options] * problem.spend(options, rates))[inside].sum()
    price = max(gain, 0) / saving if saving > 0 else 0.0

    every = np.arange(len(problem.owner))
    factors = np.exp(np.linspace(-1.5, 1.5, 13 if problem.free.any() else 1))
    trials = problem.clip(every, start.rates[problem.owner] * factors[:, None])
    tried = problem.hazards(np.broadcast_to(every, trials.shape), trials)
    with np.errstate(over="ignore"):
        scores = by_own[problem.owner] * tried.own + by_shock[problem.owner] * tried.shock
        scores += price * problem.spend(every, trials)
    minimised = problem.goal.minimised_row
    if minimised is not None:
        scores += problem.options.fixed_use[:, minimised] * (price or 1 / max(start.value, TINY))
    best = scores.argmin(axis=0)
    change = np.minimum(scores[best, every], 1e100)
    return _Estimates(change - change[start.options][problem.owner], trials[best, every])


def _best_moves(problem: Problem, start: Candidate, change: Floats) -> Ints:
    """The most promising pairs of new options that fit; a single change is a pair of equal ones."""
    current, n = start.options[problem.owner], problem.options.n
    moves = np.flatnonzero((np.abs(n - n[current]) <= 1) & (np.arange(len(current)) != current))
    extra = problem.least_use - problem.least_use[current]

    # Moves that gain most, and moves that free resources at the least loss, to pair with them.
    order = moves[np.argsort(change[moves])]
    frees = (extra[order] < 0).any(axis=1)
    moves = np.concatenate([order[~frees][:_PAIRED_MOVES], order[frees][:_PAIRED_MOVES]])
    first, second = (moves[index] for index in np.triu_indices(len(moves)))
    single = first == second
    pair_extra = extra[first] + np.where(single[:, None], 0, extra[second])
    pair_change = change[first] + np.where(single, 0, change[second])

    room = problem.budget.limits * ACCEPTED - problem.least_use[start.options].sum(axis=0)
    allowed = (pair_extra <= room).all(axis=1) & (single | (problem.owner[first] != problem.owner[second]))
    ranked = np.argsort(pair_change[allowed], kind="stable")
    return np.column_stack([first, second])[allowed][ranked[: max(8, _GENES_A_ROUND // problem.size)]]
