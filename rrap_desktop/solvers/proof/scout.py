"""Good designs for the incumbent, taken from what the relaxation favours."""

import numpy as np

from ...reliability.arrays import Floats, Ints
from ..incumbent import Incumbent
from ..old_resources import COST
from ..problem import Steps
from ..rates import tune_rates
from .boxes import Boxes
from .branching import Diagnosis
from .cells import CellPool

_GENES_TO_TUNE = 400
_MOVES = 70
_BEAM = 1500
_KEPT = 6


class Scout:
    def __init__(self, incumbent: Incumbent, pool: CellPool) -> None:
        self._incumbent, self._problem, self._pool = incumbent, incumbent.problem, pool
        self._tried: set[int] = set()
        self._calls = 0

    def try_designs(self, boxes: Boxes, seen: Diagnosis, prices: Floats, limits: Floats) -> Steps[None]:
        """Tune the design that each box favours, if it is new."""
        problem, excess = self._problem, seen.excess.min(axis=0)
        favoured = boxes.cells[boxes.best_cells(-excess)][np.argsort(boxes.floor, kind="stable")]
        self._calls += 1
        if (self._calls < 12 or self._calls % 16 == 0) and (problem.size > 6 or self._incumbent.best is None):
            # In a large problem the favoured design seldom fits, and branching takes long to meet one that does.
            box = int(np.argmin(boxes.floor))
            own = boxes.box == box
            rounded = self._rounded(boxes.cells[own], excess[own], prices[box] / seen.gap[box], limits)
            favoured = np.concatenate([rounded, favoured])
        options, rates = self._pool.option[favoured].astype(int), self._pool.middle_rates(favoured)
        # The same options can have several local optima, which are worth telling apart in a small problem.
        keys = np.column_stack([options, np.rint(np.log(rates) * 2).astype(int) * (problem.size <= 12)])
        fresh: list[int] = []
        for row in np.flatnonzero(problem.may_fit(options)).tolist():
            key = hash(tuple(keys[row].tolist()))
            if key not in self._tried and len(fresh) < max(8, _GENES_TO_TUNE // problem.size):
                self._tried.add(key)
                fresh.append(row)
        if fresh:
            yield from tune_rates(self._incumbent, options[fresh], rates[fresh])

    def _rounded(self, cells: Ints, excess: Floats, prices: Floats, limits: Floats) -> Ints:
        problem = self._problem
        best = _least_of_each(self._pool.option[cells], excess)
        cells, excess, option = cells[best], excess[best], self._pool.option[cells[best]]
        if problem.free[option].any():
            prices[COST] = 0  # the rates will take up what is left
        use = problem.least_use[:, option].T / np.where(limits > 0, limits, np.inf)
        return cells[_round_to_limits(problem.owner[option], excess, use, prices)]


def _least_of_each(group: Ints, score: Floats) -> Ints:
    order = np.lexsort((score, group))
    return order[np.diff(group[order], prepend=-1) != 0]


def _round_to_limits(owner: Ints, excess: Floats, use: Floats, prices: Floats) -> Ints:
    """Rows of choices, one for each subsystem, that fit the limits and lose little against the bound.

    Each choice has an `owner`, an `excess` score, and a `use` of each resource as a fraction of its limit.
    A design loses the excess of its choices plus the price of what it leaves unused. A beam search tries
    the cheapest departures from each subsystem's best choice, one subsystem after another.
    """
    base = _least_of_each(owner, excess)
    others = np.setdiff1d(np.arange(len(owner)), base)
    moves = others[np.argsort(excess[others], kind="stable")[:_MOVES]]
    room = (1 - use[base].sum(axis=0))[None]
    lost = np.zeros(1)
    movers = list(dict.fromkeys(owner[moves].tolist()))
    taken = base[movers][None]
    for column, subsystem in enumerate(movers):
        choices = np.append(base[subsystem], moves[owner[moves] == subsystem])
        room = (room[:, None] - (use[choices] - use[choices[0]])).reshape(-1, use.shape[1])
        lost = (lost[:, None] + excess[choices]).ravel()
        kept = np.arange(len(lost))
        if len(lost) > _BEAM:
            # Later moves can still mend the use of resources, so it counts for more toward the end.
            miss = np.abs(room) @ prices + np.maximum(-room, 0).sum(axis=1) * (prices.sum() + excess[moves].mean())
            fitting = np.where((room >= 0).all(axis=1), lost + miss, np.inf)
            hopeful = lost + miss * (column / len(movers)) ** 2 * 0.3
            kept = np.union1d(np.argpartition(hopeful, _BEAM)[:_BEAM], np.argpartition(fitting, _KEPT)[:_KEPT])
        room, lost, taken = room[kept], lost[kept], taken[kept // len(choices)]
        taken[:, column] = choices[kept % len(choices)]
    fits = np.flatnonzero((room >= 0).all(axis=1))
    best = fits[np.argsort((lost + room @ prices)[fits], kind="stable")[:_KEPT]]
    rows = np.tile(base, (len(best), 1))
    rows[:, movers] = taken[best]
    return rows
