"""The paper's crossovers and mutations, as functions of whole arrays of chromosomes."""

from typing import NamedTuple

import numpy as np

from ..model.settings import Crossover, Mutation
from ..reliability.arrays import Bools, Floats, Ints


class Genes(NamedTuple):
    """Chromosomes: a row of options (in the paper, counts) and a row of failure rates for each."""

    options: Ints
    rates: Floats


def extremes(q: Floats) -> Bools:
    """Marks each chromosome's most and least reliable subsystem."""
    marked = np.zeros(q.shape, bool)
    rows = np.arange(len(q))
    marked[rows, q.argmin(axis=1)] = marked[rows, q.argmax(axis=1)] = True
    return marked


def _between_two_points(shape: tuple[int, ...], rng: np.random.Generator) -> Bools:
    count, size = shape
    first = rng.integers(0, size + 1, (count, 1))
    second = (first + rng.integers(1, size + 1, (count, 1))) % (size + 1)
    column = np.arange(size)
    return (column < first) != (column < second)


def crossover(kind: Crossover, parents: Genes, q: Floats, best: Genes, rng: np.random.Generator) -> Genes:
    """One child for each parent. The first half of the parents is mated with the second."""
    options, rates = parents
    if kind == "toward_best":
        moved = options + rng.random(options.shape) * (best.options - options)
        return Genes(np.rint(moved).astype(int), rates + rng.random(rates.shape) * (best.rates - rates))
    pairs = len(options) // 2
    if kind == "double_point":
        exchanged = _between_two_points((pairs, options.shape[1]), rng)
    else:
        marked = extremes(q)
        exchanged = marked[:pairs] | marked[pairs:]
    exchanged = np.concatenate([exchanged, exchanged])
    mate = np.roll(np.arange(len(options)), pairs)
    return Genes(np.where(exchanged, options[mate], options), np.where(exchanged, rates[mate], rates))


def mutation(
    kind: Mutation, originals: Genes, q: Floats, fresh: Genes, probability: float, rng: np.random.Generator
) -> Genes:
    """Each gene that the operator exposes takes its value in `fresh` with the given probability."""
    changed = rng.random((2, *q.shape)) < probability
    if kind == "max_min":
        changed &= extremes(q)
    elif kind == "two_random":
        changed &= extremes(rng.random(q.shape))
    return Genes(
        np.where(changed[0], fresh.options, originals.options),
        np.where(changed[1], fresh.rates, originals.rates),
    )
