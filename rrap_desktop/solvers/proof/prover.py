"""The search loop: close boxes that cannot beat the incumbent by more than the gap, and divide the rest.

Both objectives ask each box the same question: does it hold a design within a cutoff on hazard and the
limits on resources? The goal turns the incumbent's value into that question.
"""

import math
from dataclasses import replace

import numpy as np

from ...reliability.arrays import Bools, Floats, log_q_of
from ..budget import COVERED
from ..goals import Question
from ..incumbent import Incumbent
from ..steps import Steps
from .ascent import Multipliers, ascend
from .boxes import Boxes
from .branching import can_narrow, children, choose_cuts, narrow_ranges
from .cells import CellPool
from .diagnosis import Diagnosis, diagnose
from .layout import Layout
from .listing import Listing, log_count
from .queue import Queue
from .relaxation import Priced, Relaxation, faint_hazard
from .runs import Runs
from .scout import Scout
from .screening import interchangeable, screened
from .space import SUM_MARGIN, Space
from .tangent import Tangents

NEGLIGIBLE = 1e-250
"""No claim is made about hazards below this, where products underflow."""

MAX_PROVEN_OPTIONS = 200_000
"""With more, the first box alone would pass the bounds on memory and on the length of a step."""

_CELLS_A_ROUND = 12_000
_ROOT_CELLS = 60_000
_ROOT_RANGE = 8.0
_EASY = 9
_ENTRIES = 30_000


class Prover:
    """Iterate `steps()`; `bound` is valid whenever it yields."""

    def __init__(self, incumbent: Incumbent, gap: float) -> None:
        self._incumbent, self._gap = incumbent, gap
        self._problem = problem = incumbent.problem
        self._in_hand = 0.0  # the least floor of the boxes that are being worked on
        self._given_up = problem.most_proven  # and of those too small to divide
        layout = Layout(problem)
        self._space = Space(problem, layout, CellPool(problem, layout))
        self._tangents, self._queue = Tangents(layout), Queue(layout.sides)
        self._equals = interchangeable(problem)
        self._scout = Scout(incumbent, self._space)
        self._worst_hazard = math.inf
        self._rounds = self._next_survey = self._surveys = 0

    @property
    def bound(self) -> float:
        """No feasible design has a lower value. Infinite when there is proven to be none."""
        bound = min(self._in_hand, self._given_up, self._queue.floor, self._target)
        return bound if bound > NEGLIGIBLE else 0.0

    @property
    def _target(self) -> float:
        """Designs whose value is this or more are of no interest."""
        return self._problem.goal.good_enough(self._incumbent.value, self._gap)

    @property
    def _question(self) -> Question:
        question = self._problem.goal.question(self._target, self._problem.budget.limits)
        return question._replace(cutoff=min(question.cutoff, 2 * self._worst_hazard + 1))

    def steps(self) -> Steps[None]:
        work = self._work()
        while True:
            # Far from the optimum the search for multipliers may overflow; such a trial is rejected.
            with np.errstate(all="ignore"):
                if next(work, "done") == "done":
                    return
            yield

    def _work(self) -> Steps[None]:
        layout = self._space.layout
        self._queue.push((yield from self._root()))
        most_boxes = max(1, 4_000_000 // ((layout.contacts + 4) * (layout.circuit.size + 50)))
        while self._target > NEGLIGIBLE:
            boxes = self._queue.pop(self._target, _CELLS_A_ROUND, most_boxes)
            if boxes is None:
                break
            self._in_hand = float(boxes.floor.min())
            yield from self._round(boxes)
            self._in_hand = math.inf
            yield
        self._in_hand = math.inf

    def _root(self) -> Steps[Boxes]:
        """The box that holds every design."""
        space, problem, layout = self._space, self._problem, self._space.layout
        cells = yield from space.pool.root()
        cells = cells[np.argsort(layout.group_of[space.pool.subsystem[cells]], kind="stable")]
        segments, pieces = Runs.of_equal(space.pool.subsystem[cells]), Runs(np.bincount(layout.group_of))
        high = pieces.sum(segments.most(space.pool.figures.most[:, cells])) * (1 + SUM_MARGIN)
        self._worst_hazard = float(layout.system_hazard(high[:, None])[0])
        low = pieces.sum(segments.least(space.pool.figures.least[:, cells])) * (1 - SUM_MARGIN)
        groups = Runs(np.ones(layout.groups, int))
        root = Boxes(cells, segments, pieces, groups, low, high, np.zeros(1), self._first_multipliers().packed())

        # A chord over a wide range says nothing, so trains start with several.
        faint = faint_hazard(layout, self._question.cutoff, self._gap)
        while 0 < len(root.cells) < _ROOT_CELLS:
            ratio = root.high / np.maximum(root.low, faint) * can_narrow(root, space, faint)
            if ratio.max() <= _ROOT_RANGE:
                break
            root = narrow_ranges(root, ratio.argmax(axis=0), ratio.max(axis=0) > _ROOT_RANGE, faint)[0]
            root = screened(root, space, self._question, self._equals)
            yield
        return root

    def _first_multipliers(self) -> Multipliers:
        problem, layout = self._problem, self._space.layout
        start = self._incumbent.best or self._incumbent.most_reliable
        options = problem.first if start is None else start.options
        ports = layout.port_sums(
            problem.hazards(options, problem.options.rate_high[options] if start is None else start.rates)
        )
        hazard = max(min(float(layout.system_hazard(ports[:, None])[0]), self._question.cutoff), NEGLIGIBLE)
        return Multipliers(
            contact=log_q_of(ports[layout.coupled])[None],
            prices=np.where(np.isfinite(self._question.limits), hazard / 2, 0)[None],
            softness=np.array([0.3 * hazard / problem.size]),
            damping=np.array([0.01]),
        )

    def _round(self, boxes: Boxes) -> Steps[None]:
        """Bound a batch of boxes, and queue what is left of them."""
        space, question = self._space, self._question
        self._rounds += 1
        boxes = screened(boxes, space, question, self._equals)
        if not len(boxes):
            return
        relaxation = Relaxation.of(boxes, space, self._tangents, question, self._gap)
        found = yield from ascend(relaxation, Multipliers.unpacked(boxes.hint, space.layout.contacts))
        priced = relaxation.price(found.contact, found.prices)
        floor = np.fmax(boxes.floor, self._problem.goal.floors(question, priced.bound, found.prices))
        improving = floor - boxes.floor > 0.3 * (self._target - boxes.floor)
        self._in_hand = float(floor.min())

        # A design has a hazard of at least the bound plus the excess of any of its pieces and cells.
        room = boxes.box_pieces.spread(question.cutoff - priced.bound) - priced.piece_excess * (1 - SUM_MARGIN)
        hopeless = priced.excess.min(axis=0) * (1 - SUM_MARGIN) >= boxes.piece_cells.spread(room)
        kept = replace(boxes, floor=floor).keep(~hopeless)
        if not len(kept.boxes):
            return
        relaxation, found, improving = relaxation.narrowed(kept), found.rows(kept.box_stays), improving[kept.box_stays]
        priced = priced.narrowed(kept)
        yield
        yield from self._scout.try_favourites(relaxation.boxes, priced)
        floor, wanted = yield from self._list(relaxation, priced, found, question)

        row = self._problem.budget.spend_row
        seen = diagnose(relaxation, priced, found, math.inf if row is None else question.limits[row])
        hint = found.for_gap(seen.gap, question.cutoff, self._problem.size).packed()
        yield
        yield from self._divide(replace(relaxation.boxes, floor=floor, hint=hint), seen, improving, relaxation.faint)

    def _list(
        self, relaxation: Relaxation, priced: Priced, found: Multipliers, question: Question
    ) -> Steps[tuple[Floats, Bools]]:
        boxes, goal = relaxation.boxes, self._problem.goal
        count = log_count(relaxation, priced)
        chosen = count < _EASY
        if self._rounds >= self._next_survey and self._problem.size > 6:
            self._surveys += 1
            self._next_survey = self._rounds + 1 + self._surveys // 4
            chosen[np.argmin(boxes.floor)] = True
        chosen &= np.isfinite(priced.bound)
        if not chosen.any():
            return boxes.floor, None
        kept = boxes.only(chosen)
        listing = Listing(
            relaxation.narrowed(kept), priced.narrowed(kept), found.prices[chosen], question.limits, _ENTRIES
        )
        listed = yield from listing.run()
        yield from self._scout.try_listed(listing, listed, question.cutoff)

        now = self._question
        shrink = np.where(np.isfinite(question.limits) & (question.limits > 0), now.limits / question.limits, 1)
        still_open = (listed.share <= shrink[:, None] * (1 + SUM_MARGIN)).all(axis=0)
        least = listed.unlisted.copy()
        np.minimum.at(least, listed.box[still_open], listed.hazard[still_open])
        floor = boxes.floor.copy()
        if goal.minimised_row is None:
            floor[chosen] = np.maximum(floor[chosen], least)
        floor[np.flatnonzero(chosen)[least >= now.cutoff]] = math.inf
        return floor, None

    def _divide(self, boxes: Boxes, seen: Diagnosis, improving: Bools, faint: float) -> Steps[None]:
        """Queue what follows from each box. One whose bound is held back by coarse lines is not cut yet."""
        space = self._space
        can_refine = boxes.box_cells.most(space.pool.divisible(boxes.cells))
        can_refine |= boxes.box_pieces.most(can_narrow(boxes, space, faint).any(axis=0))
        of_pieces = boxes.piece_cells.sum(seen.weight * seen.error) + seen.pieces.loss.sum(axis=0)
        coarse = np.where(can_refine, boxes.box_pieces.sum(seen.pieces.weight * of_pieces), 0)
        patient = improving | (coarse > 0.3)
        cut = choose_cuts(boxes, space, seen, patient)
        cut = cut._replace(score=np.where(coarse > 0.5, 0, cut.score))
        stuck = (cut.score <= 0) & ~patient
        spent = stuck & ~can_refine & (boxes.floor < self._target)
        self._settle(boxes, spent)
        boxes = replace(boxes, floor=np.where(spent, math.inf, boxes.floor))
        for child in (yield from children(boxes, space, seen, cut, stuck, faint)):
            if len(child):
                self._queue.push(child.only(child.floor < self._target).boxes)

    def _settle(self, boxes: Boxes, spent: Bools) -> None:
        """Close boxes that cannot be divided. One that is a single design is simply evaluated."""
        problem, space = self._problem, self._space
        for box in np.flatnonzero(spent):
            cells = boxes.cells[boxes.box_cells.run_of == box]
            floor = float(boxes.floor[box])
            if len(cells) == problem.size:
                options, rates = space.designs(np.zeros(len(cells), int), cells, 1)
                self._incumbent.consider(options, rates)
                if not problem.free[options].any():
                    floor = max(floor, float(problem.assess(options, rates, COVERED)[0]))
            self._given_up = min(self._given_up, floor)
