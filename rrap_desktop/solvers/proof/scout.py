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
_ROUNDS_REMEMBERED = 8


class Scout:
    """It notes designs during a round, and then tunes their rates in one batch."""

    def __init__(self, incumbent: Incumbent, space: Space) -> None:
        self._incumbent, self._space, self._problem = incumbent, space, space.problem
        self._at_a_time = max(_FEWEST_TO_TUNE, _GENES_TO_TUNE // self._problem.size)
        self._noted: list[tuple[Ints, Floats]] = []
        self._tried: set[int] = set()
        self._rounds = 0
        self.favourite: tuple[Ints, Floats] | None = None
        """The options and rates that the lowest box of the last round favoured. They need not fit the limits."""

    def note_favourites(self, bounded: Bounded) -> None:
        """The design that each box favours."""
        self._rounds += 1
        if self._rounds % _ROUNDS_REMEMBERED == 0:
            self._tried.clear()  # the same options can have several local optima
        boxes, priced = bounded.boxes, bounded.priced
        favoured = boxes.segments.position_of_most(-priced.excess.min(axis=0))
        segments = boxes.pieces.items_of(boxes.groups.position_of_most(-priced.piece_excess))
        box = boxes.box_cells.run_of[favoured[segments]]
        options, rates = self._space.designs(box, boxes.cells[favoured[segments]], len(boxes))
        order = np.argsort(boxes.floor, kind="stable")
        self.favourite = options[order[0]], rates[order[0]]
        self._note(options[order], rates[order])

    def note_thriftier(self, bounded: Bounded) -> None:
        """Of one box. In a large problem the favoured design seldom fits. At somewhat higher prices it does."""
        boxes, priced, prices = bounded.boxes, bounded.priced, bounded.multipliers.prices[0]
        pieces = boxes.groups.position_of_most(-priced.piece_excess)
        cells = boxes.piece_cells.items_of(pieces)
        segments = Runs(boxes.segments.sizes[boxes.pieces.items_of(pieces)])
        paid = np.einsum("rec,r->ec", bounded.relaxation.share.take(cells, axis=2), prices + 0.05 * prices.sum())
        excess = priced.excess.take(cells, axis=1)
        chosen = [segments.position_of_most(-(excess + rise * paid).min(axis=0)) for rise in _PRICE_RISES]
        rows = np.arange(len(chosen)).repeat(len(segments))
        self._note(*self._space.designs(rows, boxes.cells[cells[np.concatenate(chosen)]], len(chosen)))

    def note_listed(self, listing: Listing, listed: Listed, cutoff: float) -> None:
        """The most promising of the listed choices."""
        row, open_choices = self._problem.goal.minimised_row, np.flatnonzero(listed.hazard < cutoff)
        orders = [listed.hazard]
        if row is not None and not (self._problem.free.any() and row == self._problem.budget.spend_row):
            orders.append(listed.share[row])
        count = 4 * self._at_a_time
        best = np.concatenate([open_choices[np.argsort(each[open_choices], kind="stable")[:count]] for each in orders])
        if len(best):
            cells, choice = listing.cells_of(best)
            self._note(*self._space.designs(choice, cells, len(best)))

    def try_noted(self) -> Steps[None]:
        noted, self._noted = self._noted, []
        if noted:
            options, rates = map(np.concatenate, zip(*noted, strict=True))
            yield from tune_rates(self._incumbent, options, rates)

    def _note(self, options: Ints, rates: Floats) -> None:
        problem = self._problem
        self._incumbent.consider(options, rates)  # tuning may miss a best rate that finer cells close in on
        if not problem.free.any():
            return

        fresh: list[int] = []
        for row in np.flatnonzero(problem.may_fit(options)).tolist():
            key = hash(tuple(options[row].tolist()))
            if key not in self._tried and len(fresh) < self._at_a_time:
                self._tried.add(key)
                fresh.append(row)
        if fresh:
            self._noted.append((options[fresh], rates[fresh]))
