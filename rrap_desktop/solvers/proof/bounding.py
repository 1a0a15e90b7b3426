"""Bound a batch of boxes, and drop what the bound rules out. See "What follows from L" in docs/proof.md."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools, Floats
from ..goals import Question
from ..steps import Steps
from .ascent import Multipliers, ascend
from .boxes import Boxes, Kept
from .relaxation import Priced, Relaxation
from .space import SUM_MARGIN, Space

_ASCENT_STEPS, _ASCENT_STEPS_IF_SMALL = 7, 4
_PRICE_CHANGE_TO_REFIT = 0.02


class Bounded(NamedTuple):
    """Boxes with their bound, and the multipliers that gave it."""

    relaxation: Relaxation
    multipliers: Multipliers
    priced: Priced

    @property
    def boxes(self) -> Boxes:
        return self.relaxation.boxes

    @property
    def gap(self) -> Floats:
        """How far each box's bound is below the cutoff."""
        return self.relaxation.cutoff - self.priced.bound

    def narrowed(self, kept: Kept) -> "Bounded":
        """The same for what `Boxes.keep` has left."""
        return Bounded(
            self.relaxation.narrowed(kept), self.multipliers.rows(kept.box_stays), self.priced.narrowed(kept)
        )

    def only(self, wanted: Bools) -> "Bounded":
        return self.narrowed(self.boxes.only(wanted))

    def without_hopeless(self, floor: Floats) -> Kept:
        """A design has a hazard of at least the bound plus the excess of any of its pieces and cells."""
        boxes = self.boxes
        room = boxes.box_pieces.spread(self.gap) - self.priced.piece_excess * (1 - SUM_MARGIN)
        hopeless = self.priced.excess.min(axis=0) * (1 - SUM_MARGIN) >= boxes.piece_cells.spread(room)
        return replace(boxes, floor=floor).keep(~hopeless)


def _relaxed(boxes: Boxes, space: Space, question: Question) -> tuple[Relaxation, Multipliers]:
    """With the multipliers that the boxes carry as their hint."""
    relaxation = Relaxation.of(boxes, space, question)
    start = Multipliers.unpacked(boxes.hint, space.layout.contacts)
    start = start._replace(prices=np.where(relaxation.can_bind, start.prices, 0))
    return relaxation.fitted_to(start.prices, start.softness), start


def bounded_at_hint(boxes: Boxes, space: Space, question: Question) -> Bounded:
    relaxation, start = _relaxed(boxes, space, question)
    return Bounded(relaxation, start, relaxation.price(start.contact, start.prices))


def bounded_at_best(boxes: Boxes, space: Space, question: Question) -> Steps[Bounded]:
    """At the best multipliers that a few steps from the hint can find."""
    relaxation, start = _relaxed(boxes, space, question)
    steps = _ASCENT_STEPS_IF_SMALL if space.problem.is_small else _ASCENT_STEPS
    if len(boxes) <= 2:
        steps *= 2
    found = yield from ascend(relaxation.estimate, start, steps)
    if np.abs(found.prices - start.prices).sum() > _PRICE_CHANGE_TO_REFIT * found.prices.sum():
        yield
        relaxation = relaxation.fitted_to(found.prices, found.softness)
    yield
    return Bounded(relaxation, found, relaxation.price(found.contact, found.prices))
