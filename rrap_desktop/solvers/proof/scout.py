"""Good designs for the incumbent, taken from what the relaxation favours. No proof rests on this."""

import numpy as np

from ...reliability.arrays import Floats, Ints
from ..incumbent import Incumbent
from ..rates import tune_rates
from ..runs import Runs
from ..steps import Steps
from .bounding import Bounded
from .listing import Listed, Listing
from .space import Space

_GENES_TO_TUNE = 300
_FEWEST_TO_TUNE = 4
_PRICE_RISES = 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3


class Scout:
    def __init__(self, incumbent: Incumbent, space: Space) -> None:
        self._incumbent, self._space, self._problem = incumbent, space, space.problem
        self.favourite: tuple[Ints, Floats] | None = None
        """The options and rates that the lowest box of the last round favoured. They need not fit the limits."""
        self._tried: set[int] = set()
        self._at_a_time = max(_FEWEST_TO_TUNE, _GENES_TO_TUNE // self._problem.size)

    def try_favourites(self, bounded: Bounded) -> Steps[None]:
        """The design that each box favours."""
        boxes, priced = bounded.boxes, bounded.priced
        favoured = boxes.segments.position_of_most(-priced.excess.min(axis=0))
        segments = boxes.pieces.items_of(boxes.groups.position_of_most(-priced.piece_excess))
        box = boxes.box_cells.run_of[favoured[segments]]
        options, rates = self._space.designs(box, boxes.cells[favoured[segments]], len(boxes))
        order = np.argsort(boxes.floor, kind="stable")
        self.favourite = options[order[0]], rates[order[0]]
        yield from self._tune(options[order], rates[order])

    def try_thriftier(self, bounded: Bounded) -> Steps[None]:
        """Of one box. In a large problem the favoured design seldom fits. At somewhat higher prices it does."""
        boxes, priced, prices = bounded.boxes, bounded.priced, bounded.multipliers.prices[0]
        pieces = boxes.groups.position_of_most(-priced.piece_excess)
        cells = boxes.piece_cells.items_of(pieces)
        segments = Runs(boxes.segments.sizes[boxes.pieces.items_of(pieces)])
        paid = np.einsum("rec,r->ec", bounded.relaxation.share.take(cells, axis=2), prices + 0.05 * prices.sum())
        excess = priced.excess.take(cells, axis=1)
        chosen = [segments.position_of_most(-(excess + rise * paid).min(axis=0)) for rise in _PRICE_RISES]
        rows = np.arange(len(chosen)).repeat(len(segments))
        yield from self._tune(*self._space.designs(rows, boxes.cells[cells[np.concatenate(chosen)]], len(chosen)))

    def try_listed(self, listing: Listing, listed: Listed, cutoff: float) -> Steps[None]:
        """The most promising of the listed choices."""
        row, open_choices = self._problem.goal.minimised_row, np.flatnonzero(listed.hazard < cutoff)
        orders = [listed.hazard]
        if row is not None and not (self._problem.free.any() and row == self._problem.budget.spend_row):
            orders.append(listed.share[row])
        count = 4 * self._at_a_time
        best = np.concatenate([open_choices[np.argsort(each[open_choices], kind="stable")[:count]] for each in orders])
        if len(best):
            cells, choice = listing.cells_of(best)
            yield from self._tune(*self._space.designs(choice, cells, len(best)))

    def _tune(self, options: Ints, rates: Floats) -> Steps[None]:
        problem = self._problem
        if not problem.free.any():
            self._incumbent.consider(options, rates)
            return
        # The same options can have several local optima, which are worth telling apart in a small problem.
        keys = options
        if problem.size <= 12:
            keys = np.column_stack([options, np.rint(2 * np.log(np.maximum(rates, 1e-300))).astype(int)])
        fresh: list[int] = []
        for row in np.flatnonzero(problem.may_fit(options)).tolist():
            key = hash(tuple(keys[row].tolist()))
            if key not in self._tried and len(fresh) < self._at_a_time:
                self._tried.add(key)
                fresh.append(row)
        if not problem.rises.all():
            self._incumbent.consider(options, rates)  # tuning may miss a best rate that finer cells close in on
        if fresh:
            yield from tune_rates(self._incumbent, options[fresh], rates[fresh])
