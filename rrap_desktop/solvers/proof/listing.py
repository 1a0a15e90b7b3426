"""List the few choices of options in a box that the bound leaves open. See "Listing" in docs/proof.md.

A design's hazard is at least L plus the excesses of its pieces and cells, plus the price of what it leaves unused.
So only choices whose excess is below the gap matter. They are listed for each piece, then for each cluster, then
for the box. A cluster without free rates gets its exact hazard on the way, which raises its excess.

Excesses are in units of the box's gap.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats, Ints, all_rows
from ..runs import Runs
from ..steps import Steps
from .bounding import Bounded
from .combining import SAFETY, Ceilings, Combinations, Lists, Merging, sort_key
from .relaxation import Relaxation
from .space import SUM_MARGIN

_EXACT_A_STEP = 400_000  # circuit slots
_MERGED_SHARES = 3e-10  # over 2,000 mergers, each of which can lower a share by SAME_SHARE


def option_runs(relaxation: Relaxation) -> Runs:
    """The runs of cells that share a segment and an option."""
    boxes, space = relaxation.boxes, relaxation.space
    return Runs.of_equal(boxes.segments.run_of * len(space.problem.owner) + space.pool.option[boxes.cells])


def _sorted_lists(list_of: Ints, excess: Floats, sums: Floats) -> tuple[Lists, Ints]:
    """Those below 1, and where each came from."""
    below = np.flatnonzero(excess < 1)
    order = below[np.argsort(sort_key(list_of[below], excess[below]))]
    return Lists(list_of[order], excess[order], sums.take(order, axis=1)), order


class Listed(NamedTuple):
    """The choices that are still open after listing."""

    box: Ints
    hazard: Floats
    """No design with that choice has less."""
    share: Floats
    """(resource, choice): none uses less."""
    unlisted: Floats
    """For each box: no design with a choice that is not listed has a lower hazard."""
    was_cut: bool
    """Whether any list grew too long."""


class Listing:
    def __init__(self, bounded: Bounded, most_entries: int) -> None:
        """No list gets more entries than that."""
        relaxation, priced, prices = bounded.relaxation, bounded.priced, bounded.multipliers.prices
        self._relaxation, self._priced, self._prices = relaxation, priced, prices
        self._boxes, self._space, self._layout = relaxation.boxes, relaxation.space, relaxation.space.layout
        self._limits, self._gap = relaxation.limits, bounded.gap
        self._resources = len(self._limits)
        self._most_entries = most_entries
        problem = self._space.problem

        # What is left of a resource is known, and can be priced, unless a free rate can spend it.
        self._slack_prices = prices.copy()
        self._fixed_rows = np.arange(self._resources)
        if problem.free.any() and problem.budget.spend_row is not None:
            self._slack_prices[:, problem.budget.spend_row] = 0
            self._fixed_rows = np.delete(self._fixed_rows, problem.budget.spend_row)
        self._is_exact: Bools = np.ones(self._layout.clusters, bool)
        self._is_exact[self._layout.cluster_of[self._layout.group_of[problem.owner[problem.free]]]] = False

    def run(self, heights: Floats) -> Steps[Listed]:
        """`heights` are the excesses, at most 1, up to which each box's clusters are listed if there is room."""
        ceilings = Ceilings(heights.repeat(self._layout.clusters), self._most_entries)
        self._of_pieces = yield from self._list_pieces(ceilings)
        self._of_clusters = yield from self._list_clusters(ceilings)
        excess = yield from self._cluster_excesses()
        self._of_boxes, reached = yield from self._list_boxes(excess, ceilings.heights)

        found, bound = self._of_boxes, self._priced.bound
        hazard = bound[found.owner] + self._gap[found.owner] * self._with_slack(found, found.owner)
        unlisted = np.where(reached >= 1, self._relaxation.cutoff, bound + self._gap * reached)
        return Listed(found.owner, hazard, found.sums, unlisted, was_cut=bool((reached < heights - 1e-6).any()))

    def cells_of(self, choices: Ints) -> tuple[Ints, Ints]:
        """For some of the listed choices, the best cell of each option. Also the position in `choices` of each."""
        entries, choice = self._of_boxes.entries_of(choices)
        entries, origin = self._of_clusters.entries_of(self._cluster_row[entries])
        choice = choice[origin]
        entries, origin = self._of_pieces.entries_of(self._piece_row[entries])
        return self._boxes.cells[self._option_cell[entries]], choice[origin]

    def _list_pieces(self, ceilings: Ceilings) -> Steps[Combinations]:
        """Each option stands for its cells by their least excess, least use, and least and most hazard."""
        boxes, figures, layout = self._boxes, self._space.pool.figures, self._layout
        options = option_runs(self._relaxation)
        excess = self._priced.excess.min(axis=0) * boxes.box_cells.spread((1 - SUM_MARGIN) / self._gap)
        share = self._space.least_use(boxes.cells) / np.where(self._limits > 0, self._limits, np.inf)[:, None]
        least, most = figures.least.take(boxes.cells, axis=1), figures.most.take(boxes.cells, axis=1)
        sums = np.concatenate([options.least(share), options.least(least), options.most(most)])
        lists, origin = _sorted_lists(boxes.segments.run_of[options.starts], options.least(excess), sums)
        self._option_cell = options.position_of_most(-excess)[origin]

        box = boxes.box_pieces.run_of
        start = self._priced.summable_excess * (1 - SUM_MARGIN) / self._gap[box]
        account = box * layout.clusters + layout.cluster_of[boxes.piece_group]
        found = Combinations(lists, boxes.pieces, start, account, ceilings)
        yield from found.grow(Merging(self._fixed_rows, np.ones(len(box), bool), self._resources + layout.sides))

        # By itself, a piece counts with its whole excess.
        uncounted = (self._priced.piece_excess * (1 - SUM_MARGIN) / self._gap[box] - start)[found.owner]
        found.keep(found.excess + uncounted < ceilings.heights[account[found.owner]] + SAFETY)

        # A choice whose hazard lies outside its piece's range belongs to another piece, or to another box.
        least, most = np.split(found.sums[self._resources :], 2)
        low, high = boxes.low[:, found.owner], boxes.high[:, found.owner]
        found.keep(all_rows((least * (1 - SUM_MARGIN) <= high) & (most * (1 + SUM_MARGIN) >= low)))
        return found

    def _list_clusters(self, ceilings: Ceilings) -> Steps[Combinations]:
        boxes, layout, of_pieces = self._boxes, self._layout, self._of_pieces
        place_by_cluster = np.argsort(np.argsort(layout.cluster_of, kind="stable"))
        list_of_piece = boxes.box_pieces.run_of * layout.groups + place_by_cluster[boxes.piece_group]
        shares = of_pieces.sums[: self._resources]
        lists, self._piece_row = _sorted_lists(list_of_piece[of_pieces.owner], of_pieces.excess, shares)
        clusters = Runs(np.tile(np.bincount(layout.cluster_of), len(boxes)))
        found = Combinations(lists, clusters, np.zeros(len(clusters)), np.arange(len(clusters)), ceilings)
        # An exact hazard is that of one choice, and could not stand for others.
        yield from found.grow(Merging(self._fixed_rows, np.tile(~self._is_exact, len(boxes)), self._resources))
        if layout.clusters == 1:
            self._keep_open_choices(found)
        return found

    def _with_slack(self, found: Combinations, box: Ints) -> Floats:
        """The excess of whole choices, with the price of what they leave unused."""
        unused = np.maximum(1 - found.sums - _MERGED_SHARES, 0)
        return found.excess + np.einsum("rc,rc->c", self._slack_prices.T[:, box], unused) / self._gap[box]

    def _keep_open_choices(self, found: Combinations) -> None:
        """Of whole choices, whose owners are the boxes."""
        found.keep(all_rows(found.sums <= 1 + SUM_MARGIN))
        found.keep(self._with_slack(found, found.owner) < 1)

    def _cluster_excesses(self) -> Steps[Floats]:
        """Where a cluster has no free rate, its exact hazard takes the place of its part of the tangent."""
        boxes, layout, found = self._boxes, self._layout, self._of_clusters
        box, cluster = np.divmod(found.owner, layout.clusters)
        in_bound = self._priced.of_group @ np.eye(layout.clusters)[layout.cluster_of]
        in_bound += self._priced.tangent.constant
        excess = found.excess.copy()
        exact = np.flatnonzero(self._is_exact[cluster])
        rows_a_step = max(1, _EXACT_A_STEP // layout.circuit.size)
        for start in range(0, len(exact), rows_a_step):
            rows = exact[start : start + rows_a_step]
            entries, row = found.entries_of(rows)
            of_groups = self._piece_row[entries]
            ports = np.zeros((layout.sides, len(rows), layout.groups))
            least = self._of_pieces.sums[self._resources : self._resources + layout.sides]
            ports[:, row, boxes.piece_group[self._of_pieces.owner[of_groups]]] = least[:, of_groups]
            paid = np.einsum("rc,rc->c", self._prices.T[:, box[rows]], found.sums[:, rows])
            score = (layout.system_hazard(ports) + paid) * (1 - SUM_MARGIN)
            excess[rows] = np.maximum(excess[rows], (score - in_bound[box[rows], cluster[rows]]) / self._gap[box[rows]])
            yield
        return excess

    def _list_boxes(self, excess: Floats, cluster_heights: Floats) -> Steps[tuple[Combinations, Floats]]:
        """Also the excess below which each box's list is complete."""
        count, of_clusters = len(self._boxes), self._of_clusters
        least = cluster_heights.copy()
        np.minimum.at(least, of_clusters.owner, excess)
        least, cluster_heights = least.reshape(count, -1), cluster_heights.reshape(count, -1)
        with_one_unlisted = cluster_heights + (least.sum(axis=1, keepdims=True) - least).clip(min=0)
        ceilings = Ceilings(np.ones(count), self._most_entries)

        lists, self._cluster_row = _sorted_lists(of_clusters.owner, excess, of_clusters.sums)
        boxes = Runs(np.full(count, self._layout.clusters))
        found = Combinations(lists, boxes, np.zeros(count), np.arange(count), ceilings)
        yield from found.grow(Merging(self._fixed_rows, np.ones(count, bool), self._resources))
        self._keep_open_choices(found)
        return found, np.minimum(ceilings.heights, with_one_unlisted.min(axis=1))
