"""Which boxes are worth listing, and how far. No proof rests on this."""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats
from ..runs import Runs
from .bounding import Bounded
from .listing import Listed, option_runs

_FEW_CHOICES, _MANY_CHOICES = 1e4, 3e5
_MOST_ENTRIES, _MOST_ENTRIES_IN_ALL = 30_000, 300_000
_BOLDER, _MORE_CAUTIOUS, _BOLDEST = 30, 300, 1e12


class ListingPlan(NamedTuple):
    chosen: Bools
    heights: Floats
    """For each box, the excess up to which it is to be listed."""
    surveyed: Bounded | None
    most_entries: int


class ListingEffort:
    """Boxes with few choices left are listed whole. Now and then the lowest box is surveyed, though it has many.

    How many count as few is learnt on the way, since merging can make lists far shorter than they are foretold to be.
    """

    def __init__(self) -> None:
        self._boldness = 1.0
        self._surveys = self._rounds_to_survey = 0

    def plan(self, bounded: Bounded) -> ListingPlan:
        heights = _affordable_heights(bounded, _FEW_CHOICES * self._boldness)
        chosen, surveyed = heights >= 1, None
        lowest = int(np.argmin(bounded.boxes.floor))
        self._rounds_to_survey -= 1
        if self._rounds_to_survey <= 0 and not chosen[lowest] and not bounded.relaxation.space.problem.is_small:
            self._surveys += 1
            self._rounds_to_survey = 1 + self._surveys // 4
            surveyed = bounded.only(np.arange(len(chosen)) == lowest)
            heights[lowest] = _affordable_heights(surveyed, _MANY_CHOICES * self._boldness)[0]
            chosen[lowest] = True
        chosen &= np.isfinite(bounded.priced.bound)
        most_entries = _MOST_ENTRIES if self._boldness == 1 else 4 * _MOST_ENTRIES
        return ListingPlan(chosen, heights, surveyed, min(most_entries, _MOST_ENTRIES_IN_ALL // max(chosen.sum(), 1)))

    def learn(self, listed: Listed) -> None:
        if listed.was_cut:
            self._boldness = max(self._boldness / _MORE_CAUTIOUS, 1)
        else:
            self._boldness = min(self._boldness * _BOLDER, _BOLDEST)


def _affordable_heights(bounded: Bounded, most_entries: float) -> Floats:
    """For each box, about the excess up to which its largest cluster has no more than so many choices.

    Chernoff's bound: below any excess e there are at most exp(s·e)·Σ exp(−s·excess) choices, for any sharpness s.
    """
    boxes, layout, priced = bounded.boxes, bounded.relaxation.space.layout, bounded.priced
    options = option_runs(bounded.relaxation)
    segments = Runs.of_equal(boxes.segments.run_of[options.starts])
    per_gap = 1 / bounded.gap
    excess = options.least(priced.excess.min(axis=0)) * per_gap[boxes.box_cells.run_of[options.starts]]
    sharpness = 2.0 * 3 ** np.arange(3 if len(boxes) > 1 else 8)[:, None]
    of_pieces = boxes.pieces.sum(np.log(segments.sum(np.exp(np.maximum(-sharpness * excess, -50)))))
    of_pieces -= sharpness * (priced.piece_excess + priced.summable_excess) / 2 * boxes.box_pieces.spread(per_gap)
    of_groups = boxes.by_box(boxes.groups.reduce(np.logaddexp, of_pieces))
    of_clusters = of_groups @ np.eye(layout.clusters)[layout.cluster_of]
    heights = (np.log(most_entries) - of_clusters) / sharpness[:, :, None]
    return np.clip(heights.max(axis=0).min(axis=1), 1 / sharpness.max(), 1)
