"""A soft choice in place of the least: each end of each cell, and each piece, gets a weight by its excess.

It makes the bound smooth for `ascent`, and shows `branching` what the bound blends. No proof rests on it.
"""

from functools import cached_property

import numpy as np

from ...reliability.arrays import Floats
from ..runs import Runs
from .relaxation import Priced, Relaxation

_NEGLIGIBLE_WEIGHT = 1e-7


class Blend:
    """Features are what the multipliers act on: ln q of each side, as its chord has it, then each resource's share."""

    def __init__(self, relaxation: Relaxation, priced: Priced, softness: Floats) -> None:
        self._relaxation, self._priced = relaxation, priced
        boxes = relaxation.boxes
        cells = np.exp(np.maximum(priced.excess * boxes.box_cells.spread(-1 / softness), -40))
        of_segment = boxes.segments.sum(cells.sum(axis=0))
        self.cell_weights: Floats = cells / boxes.segments.spread(of_segment)
        """(end, cell), adding up to 1 in each segment."""

        log_pieces = boxes.pieces.sum(np.log(of_segment)) - priced.piece_excess / boxes.box_pieces.spread(softness)
        largest = boxes.groups.most(log_pieces)
        pieces = np.exp(np.maximum(log_pieces - boxes.groups.spread(largest), -40))
        of_group = boxes.groups.sum(pieces)
        self.piece_weights: Floats = pieces / boxes.groups.spread(of_group)
        """Adding up to 1 in each group."""
        self.loss: Floats = softness * boxes.by_box(largest + np.log(of_group)).sum(axis=1)
        """How far the soft choice lowers each box's bound."""

    @cached_property
    def piece_means(self) -> Floats:
        """(feature, piece)."""
        relaxation = self._relaxation
        means = relaxation.boxes.pieces.sum(self.segment_means) + relaxation.features.offset
        means[len(relaxation.risk) :] -= relaxation.lines.slopes * self._priced.corner
        return means

    @cached_property
    def segment_means(self) -> Floats:
        points = self._relaxation.features.points
        return self._relaxation.boxes.segments.sum(np.einsum("fec,ec->fc", points, self.cell_weights))

    @cached_property
    def group_means(self) -> Floats:
        return self._relaxation.boxes.groups.sum(self.piece_means * self.piece_weights)

    @property
    def covariances(self) -> Floats:
        """(feature, feature, group of a box): within each piece, and between the pieces."""
        boxes = self._relaxation.boxes
        weights = self.cell_weights * boxes.piece_cells.spread(self.piece_weights)
        counts = weights.max(axis=0) > _NEGLIGIBLE_WEIGHT
        counts[boxes.piece_cells.starts[boxes.groups.starts]] = True  # so that every group has a cell
        cells = np.flatnonzero(counts)
        centred = self._relaxation.features.points.take(cells, axis=2)
        centred -= self.segment_means.take(boxes.segments.run_of[cells], axis=1)[:, None]
        products = np.einsum("fec,gec->fgc", centred * weights.take(cells, axis=1), centred)
        within = Runs(boxes.groups.sum(boxes.piece_cells.sum(counts.astype(int)))).sum(products)
        if len(boxes.groups) == len(boxes.pieces):
            return within
        apart = self.piece_means - boxes.groups.spread(self.group_means)
        return within + boxes.groups.sum(apart[:, None] * apart * self.piece_weights)
