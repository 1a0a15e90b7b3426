"""A soft choice in place of the least: each end of each cell, and each piece, gets a weight by its excess.

It makes the bound smooth for `ascent`, and shows `branching` what the bound blends. No proof rests on it.
"""

from functools import cached_property

import numpy as np

from ...reliability.arrays import Floats
from .relaxation import Priced, Relaxation
from .runs import Runs

_NEGLIGIBLE_WEIGHT = 1e-7


class Blend:
    """Features are what the multipliers act on: ln q of each side, as its chord has it, then each resource's share."""

    def __init__(self, relaxation: Relaxation, cell_weights: Floats, piece_weights: Floats) -> None:
        self._relaxation = relaxation
        self.cell_weights = cell_weights
        """(end, cell), adding up to 1 in each segment."""
        self.piece_weights = piece_weights
        """Adding up to 1 in each group."""
        self.loss: Floats = np.zeros(len(relaxation.boxes))
        """How far the soft choice lowers each box's bound."""

    @classmethod
    def by_excess(cls, relaxation: Relaxation, priced: Priced, softness: Floats) -> "Blend":
        boxes = relaxation.boxes
        cells = np.exp(np.maximum(priced.excess * boxes.box_cells.spread(-1 / softness), -40))
        of_segment = boxes.segments.sum(cells.sum(axis=0))
        cells /= boxes.segments.spread(of_segment)
        log_pieces = boxes.pieces.sum(np.log(of_segment)) - priced.piece_excess / boxes.box_pieces.spread(softness)
        largest = boxes.groups.most(log_pieces)
        pieces = np.exp(np.maximum(log_pieces - boxes.groups.spread(largest), -40))
        of_group = boxes.groups.sum(pieces)
        blend = cls(relaxation, cells, pieces / boxes.groups.spread(of_group))
        blend.loss = softness * boxes.by_box(largest + np.log(of_group)).sum(axis=1)
        return blend

    @classmethod
    def even(cls, relaxation: Relaxation) -> "Blend":
        boxes, ends = relaxation.boxes, relaxation.risk.shape[1]
        cells = np.tile(boxes.segments.spread(1 / (ends * boxes.segments.sizes)), (ends, 1))
        return cls(relaxation, cells, boxes.groups.spread(1 / boxes.groups.sizes))

    @cached_property
    def piece_means(self) -> Floats:
        """(feature, piece)."""
        features = self._relaxation.features
        return self._relaxation.boxes.pieces.sum(self.segment_means) + features.offset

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
