"""Which choices are not beaten by another in every respect."""

import numpy as np

from ..reliability.arrays import Floats, Ints
from .steps import Steps

_BLOCK = 256
_PAIRS_A_STEP = 3_000_000


def undominated(figures: Floats) -> Steps[Ints]:
    """The rows that no other row equals or undercuts in every column, in order. Of equal rows the first stays."""
    order = np.lexsort(figures.T[::-1])  # a row can now be beaten only by one before it
    columns = np.ascontiguousarray(figures[order].T[1:])
    kept = np.zeros(0, int)
    for start in range(0, len(order), _BLOCK):
        block = np.arange(start, min(start + _BLOCK, len(order)))
        rivals_a_step = _PAIRS_A_STEP // _BLOCK
        for first in range(0, len(kept), rivals_a_step):
            block = block[~_beats(columns, kept[first : first + rivals_a_step], block).any(axis=0)]
            yield
        beaten_within = (_beats(columns, block, block) & (block[:, None] < block)).any(axis=0)
        kept = np.concatenate([kept, block[~beaten_within]])
    return np.sort(order[kept])


def _beats(columns: Floats, rivals: Ints, rows: Ints) -> np.ndarray:
    beats = np.ones((len(rivals), len(rows)), bool)
    for column in columns:
        beats &= column[rivals, None] <= column[rows]
    return beats
