"""What becomes of a box that the bound could not close: it is refined, and usually cut in two.

Whatever is chosen here, the children together hold every design that the box held.
"""

from typing import NamedTuple

import numpy as np

from ...reliability.arrays import Bools
from ..steps import Steps
from .boxes import Boxes
from .cuts import Cut, choose_cuts
from .diagnosis import Diagnosis
from .refining import can_narrow, refined
from .space import Space

# Shares of the gap that is lost to coarse lines.
_COARSE, _TOO_COARSE_TO_CUT = 0.3, 0.5
_CLEAR_CUT = 0.1


class Plan(NamedTuple):
    cut: Cut
    stuck: Bools
    """No cut and no coarse line explains its bound, so all of it is refined."""
    indivisible: Bools
    """It is stuck, and cannot be refined either."""


def plan_division(boxes: Boxes, space: Space, seen: Diagnosis, *, rising: Bools, faint: float) -> Plan:
    """A box whose bound is still `rising`, or is held back by coarse lines, is cut only where the gain is clear."""
    divisible, narrowable = space.pool.divisible(boxes.cells), can_narrow(boxes, space, faint)
    lost = boxes.piece_cells.sum(np.where(divisible, seen.weight * seen.error, 0))
    lost += np.where(narrowable, seen.pieces.loss, 0).sum(axis=0)
    coarseness = boxes.box_pieces.sum(seen.pieces.weight * lost)
    patient = rising | (coarseness > _COARSE)

    cut = choose_cuts(boxes, space, seen, patient)
    stays_whole = (coarseness > _TOO_COARSE_TO_CUT) | (patient & (cut.score < _CLEAR_CUT))
    cut = cut._replace(score=np.where(stays_whole, 0, cut.score))
    stuck = (cut.score <= 0) & ~patient
    can_refine = boxes.box_cells.most(divisible) | boxes.box_pieces.most(narrowable.max(axis=0))
    return Plan(cut, stuck, indivisible=stuck & ~can_refine)


def children(boxes: Boxes, space: Space, seen: Diagnosis, plan: Plan, faint: float) -> Steps[tuple[Boxes, Boxes]]:
    """A box that stays whole is its own first child."""
    finer, cell_origin, piece_origin = yield from refined(boxes, space, seen, everywhere=plan.stuck, faint=faint)
    yield
    first_cells, second_cells = _cells_of_each_child(boxes, space, plan.cut)
    first_pieces, second_pieces = _pieces_of_each_child(boxes, plan.cut)
    first = finer.keep(first_cells[cell_origin], first_pieces[piece_origin]).boxes
    second = finer.keep(second_cells[cell_origin], second_pieces[piece_origin]).boxes
    return first, second


def _cells_of_each_child(boxes: Boxes, space: Space, cut: Cut) -> tuple[Bools, Bools]:
    pool, for_cells = space.pool, boxes.box_cells.spread
    is_cut = cut.score > 0
    subsystem = np.where(is_cut & (cut.piece < 0), space.problem.owner[cut.option], -1)
    to_both = pool.subsystem[boxes.cells] != for_cells(subsystem)
    option, last_option = pool.option[boxes.cells], for_cells(cut.option)
    early = (option < last_option) | ((option == last_option) & (pool.rates[0, boxes.cells] <= for_cells(cut.rate)))
    return to_both | early, for_cells(is_cut) & (to_both | ~early)


def _pieces_of_each_child(boxes: Boxes, cut: Cut) -> tuple[Bools, Bools]:
    group = np.where((cut.score > 0) & (cut.piece >= 0), boxes.groups.run_of[cut.piece], -1)
    to_both = boxes.groups.run_of != boxes.box_pieces.spread(group)
    early = np.arange(len(boxes.pieces)) <= boxes.box_pieces.spread(cut.piece)
    return to_both | early, to_both | ~early
