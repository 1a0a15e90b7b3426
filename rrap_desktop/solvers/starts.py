"""Random chromosomes, and random ones that keep within the limits."""

import numpy as np

from ..reliability.arrays import TINY, Floats, Ints
from .operators import Genes
from .problem import Problem

_REDRAWS = 30
_WORTH_REDRAWING = 0.02  # the least share of feasible draws


def random_genes(problem: Problem, count: int, rng: np.random.Generator) -> Genes:
    """Uniform between each gene's bounds.

    For the least of a resource, rates are uniform in their logarithm: the target may lie decades below the upper bound.
    """
    options = problem.first + (rng.random((count, problem.size)) * problem.count).astype(int)
    low, high = problem.options.rate_low[options], problem.options.rate_high[options]
    position = rng.random(options.shape)
    if problem.goal.minimised_row is not None:
        return Genes(options, low * (high / np.maximum(low, TINY)) ** position)
    return Genes(options, low + position * (high - low))


def feasible_genes(problem: Problem, count: int, rng: np.random.Generator) -> Genes:
    """Draw again while feasible chromosomes are common; shrink the rest until they fit."""
    options, rates = random_genes(problem, count, rng)
    unfit = np.flatnonzero(problem.budget.excess(problem.use(options, rates)) > 0)
    for _ in range(_REDRAWS if len(unfit) < count * (1 - _WORTH_REDRAWING) else 0):
        options[unfit], rates[unfit] = random_genes(problem, len(unfit), rng)
        unfit = unfit[problem.budget.excess(problem.use(options[unfit], rates[unfit])) > 0]
        if not len(unfit):
            break
    options[unfit], rates[unfit] = fitted(problem, Genes(options[unfit], rates[unfit]), rng)
    return Genes(options, rates)


def fitted(problem: Problem, genes: Genes, rng: np.random.Generator) -> Genes:
    """The chromosomes, shrunk and cheapened as far as the limits ask."""
    options = _shrunk(problem, genes.options, smallest_options(problem), rng)
    return Genes(options, _cheapened(problem, options, problem.clip(options, genes.rates)))


def smallest_options(problem: Problem) -> Ints:
    """Options that use little of every limited resource; with parts lists these pull different ways."""
    limits = problem.budget.limits
    share = problem.least_use.T / np.where(limits > 0, limits, np.inf)[:, None]
    weights = np.ones(len(share))
    best, least = problem.first, np.inf
    for attempt in range(60):
        score = weights @ share
        lowest = np.flatnonzero(score == np.minimum.reduceat(score, problem.first)[problem.owner])
        options = lowest[np.searchsorted(lowest, problem.first)]
        load = share[:, options].sum(axis=1)
        if load.max(initial=0) < least:
            best, least = options, load.max(initial=0)
        if least <= 1 or load.max() == load.min():
            break
        weights *= np.exp(np.minimum(load - load.max(), 0) / (load.max() - load.min()) / (1 + attempt / 6))
    return best


def _shrunk(problem: Problem, options: Ints, smallest: Ints, rng: np.random.Generator) -> Ints:
    """Move genes toward the smallest design, a little further on each pass."""
    options = options.copy()
    unfit = np.arange(len(options))
    for share in (*[0.25] * 8, *[0.5] * 8, 1.0):
        unfit = unfit[~problem.may_fit(options[unfit])]
        distance = options[unfit] - smallest
        options[unfit] -= np.floor(distance * share + rng.random(distance.shape)).astype(int)
    return options


def _cheapened(problem: Problem, options: Ints, rates: Floats) -> Floats:
    """Scale what each subsystem spends above its least, so that the total meets the cost limit."""
    row, table = problem.budget.spend_row, problem.options
    if row is None:
        return rates
    least = problem.spend(options, table.rate_high[options])
    extra = problem.spend(options, rates) - least
    room = np.maximum(problem.budget.limits[row] - problem.least_use[options, row].sum(axis=1), 0)
    scale = np.minimum(room, extra.sum(axis=1)) / np.maximum(extra.sum(axis=1), TINY)
    free = problem.free[options] & (table.beta[options] > 0) & (least > 0)
    rates = rates.copy()
    spend = (least + extra * scale[:, None])[free]
    rates[free] = (table.spend_factor[options][free] / spend) ** (1 / table.beta[options][free])
    return problem.clip(options, rates)
