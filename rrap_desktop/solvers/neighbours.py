"""Refinement: optimise the rates, then try other options for one or two subsystems at a time."""

import numpy as np

from ..reliability.arrays import TINY, Floats
from .incumbent import Candidate, Incumbent
from .operators import Genes
from .problem import ACCEPTED, Problem, Steps
from .rates import tune_rates
from .starts import fitted, random_genes, smallest_options

_ROUNDS = 12
_GENES_A_ROUND = 600
_PAIRED_MOVES = 150
_MAX_PRICED = 100_000
_SHAKEN_COPIES, _SHAKEN_SHARE = 8, 0.2


def refine(incumbent: Incumbent) -> Steps[None]:
    """Improve the incumbent until no promising neighbour is better."""
    problem = incumbent.problem
    if incumbent.best is None:
        options = smallest_options(problem)[None]
        yield from tune_rates(incumbent, options, problem.rate_high[options])
    else:
        yield from tune_rates(incumbent, incumbent.best.options[None], incumbent.best.rates[None])
    for _ in range(_ROUNDS if len(problem.owner) <= _MAX_PRICED else 0):
        start = incumbent.best
        if start is None or start.value == 0:
            return
        change, rates = _priced_options(problem, start)
        moves = _best_moves(problem, start, change)
        options = np.tile(start.options, (len(moves), 1))
        options[np.arange(len(moves))[:, None], problem.owner[moves]] = moves
        yield from tune_rates(incumbent, options, rates[options])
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
    if rival.best is not None:
        incumbent.consider(rival.best.options[None], rival.best.rates[None])


def _priced_options(problem: Problem, start: Candidate) -> tuple[Floats, Floats]:
    """For each option, the estimated change of the objective if it alone is taken, and its best rate."""
    q = problem.q(start.options, start.rates)
    hazard, sensitivity = (each[0] for each in problem.sensitivity(q[None]))
    sensitivity = sensitivity / max(hazard, TINY)
    spend = problem.spend(start.options, start.rates)
    inside = (start.rates > problem.rate_low[start.options]) & (start.rates < problem.rate_high[start.options])
    if inside.any():
        gain = sensitivity * problem.q_slope(start.options, start.rates)
        price = gain[inside].sum() / max((problem.beta[start.options] * spend)[inside].sum(), TINY)
    else:
        price = problem.minimise_cost / max(spend.sum(), TINY)

    every = np.arange(len(problem.owner))
    trials = problem.clip(every, start.rates[problem.owner] * np.exp(np.linspace(-1.5, 1.5, 13))[:, None])
    with np.errstate(over="ignore"):
        scores = sensitivity[problem.owner] * problem.q(every, trials) + price * problem.spend(every, trials)
    best = scores.argmin(axis=0)
    change = np.minimum(scores[best, every], 1e100)
    return change - change[start.options][problem.owner], trials[best, every]


def _best_moves(problem: Problem, start: Candidate, change: Floats) -> np.ndarray:
    """The most promising pairs of new options that fit; a single change is a pair of equal ones."""
    current = start.options[problem.owner]
    moves = np.flatnonzero((np.abs(problem.n - problem.n[current]) <= 1) & (np.arange(len(current)) != current))
    extra = problem.least_use - problem.least_use[:, current]
    # Moves that gain most, and moves that free resources at the least loss, to pair with them.
    order = moves[np.argsort(change[moves])]
    frees = (extra[:, order] < 0).any(axis=0)
    moves = np.concatenate([order[~frees][:_PAIRED_MOVES], order[frees][:_PAIRED_MOVES]])
    first, second = (moves[index] for index in np.triu_indices(len(moves)))
    two = first != second
    room = problem.limits * ACCEPTED - problem.least_use[:, start.options].sum(axis=1)
    allowed = (extra[:, first] + two * extra[:, second] <= room[:, None]).all(axis=0)
    allowed &= ~two | (problem.owner[first] != problem.owner[second])
    ranked = np.argsort((change[first] + two * change[second])[allowed], kind="stable")
    return np.column_stack([first, second])[allowed][ranked[: max(8, _GENES_A_ROUND // problem.size)]]
