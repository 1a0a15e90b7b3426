"""The search loop: close boxes that cannot beat the incumbent by more than the gap, and divide the rest.

Both objectives ask each box the same question: does it hold a design within a cutoff on hazard and the
limits on resources? The goal turns the incumbent's value into that question.
"""

import math
from dataclasses import replace

import numpy as np

from ...reliability.arrays import Bools, Floats
from ..budget import COVERED
from ..goals import Question
from ..incumbent import Incumbent
from ..steps import Steps, quietly
from .bounding import Bounded, bounded_at_best
from .boxes import Boxes
from .branching import children, plan_division
from .diagnosis import diagnose
from .effort import ListingEffort
from .listing import Listing
from .queue import Batch, Queue
from .root import first_multipliers, prepared, whole_box
from .scout import Scout
from .screening import screened
from .space import NEGLIGIBLE, SUM_MARGIN, Space

MAX_PROVEN_OPTIONS = 200_000
"""With more, the first box alone would pass the bounds on memory and on the length of a step."""

_BOXES_A_ROUND = 2_000
_CELLS_A_ROUND = 12_000
_PIECES_A_ROUND_WITH_HUBS = 2_500
_PROBED_SLOTS_A_ROUND = 4_000_000
_RISING = 0.3  # the share of what is left of its gap that a round gains


class Prover:
    """Iterate `steps()`; `bound` is valid whenever it yields."""

    def __init__(self, incumbent: Incumbent, gap: float, unit_prices: Floats | None = None) -> None:
        """`unit_prices` are a guess of the hazard that a unit of each resource is worth."""
        self._incumbent, self._problem, self._unit_prices = incumbent, incumbent.problem, unit_prices
        self._space = Space.of(self._problem, gap)
        self._queue = Queue(self._space.layout.sides)
        self.scout = Scout(incumbent, self._space)
        self._floor_in_hand = 0.0
        """The least floor of the boxes that are being worked on."""
        self._floor_given_up = self._problem.most_proven
        """And of those that were too small to divide."""
        self._worst_hazard = math.inf
        self._effort = ListingEffort()

    @property
    def bound(self) -> float:
        """No feasible design has a lower value. Infinite when there is proven to be none."""
        bound = min(self._floor_in_hand, self._floor_given_up, self._queue.floor, self._target)
        return bound if bound > NEGLIGIBLE else 0.0

    @property
    def _target(self) -> float:
        """Designs whose value is this or more are of no interest."""
        return self._problem.goal.good_enough(self._incumbent.value, self._space.gap)

    @property
    def _question(self) -> Question:
        """Its cutoff is finite even while there is no design, and then far above the hazard of any."""
        question = self._problem.goal.question(self._target, self._problem.budget.limits)
        return question._replace(cutoff=min(question.cutoff, 2 * self._worst_hazard + 1))

    def steps(self) -> Steps[None]:
        return quietly(self._work())

    def _work(self) -> Steps[None]:
        space = self._space
        root = yield from whole_box(space)
        # The circuit saturates where R underflows, and the sum over a long series does not.
        in_series = (space.layout.times_in_series * root.high).sum()
        self._worst_hazard = float(space.layout.system_hazard(root.high[:, None])[0] + in_series)
        start = first_multipliers(self._incumbent, space, self._question, self._unit_prices)
        self._queue.push((yield from prepared(root, space, self._question, start)))
        batch = self._batch()
        while self._target > NEGLIGIBLE:
            boxes = self._queue.pop(self._target, batch)
            if boxes is None:
                break
            self._floor_in_hand = float(boxes.floor.min())
            yield from self._round(boxes)
            self._floor_in_hand = math.inf
            yield
        self._floor_in_hand = math.inf

    def _batch(self) -> Batch:
        """As much as keeps each step of a round short."""
        layout = self._space.layout
        slots_a_box = (layout.contacts + 4) * (layout.circuit.size + 50)
        return Batch(
            boxes=min(max(1, _PROBED_SLOTS_A_ROUND // slots_a_box), _BOXES_A_ROUND),
            pieces=_PIECES_A_ROUND_WITH_HUBS if layout.is_hub.any() else math.inf,
            cells=_CELLS_A_ROUND,
        )

    def _round(self, boxes: Boxes) -> Steps[None]:
        """Bound a batch of boxes, and queue what is left of them."""
        question, target = self._question, self._target
        boxes = screened(boxes, self._space, question)
        if not len(boxes):
            return
        bounded = yield from bounded_at_best(boxes, self._space, question)
        floor = self._problem.goal.floors(question, bounded.priced.bound, bounded.multipliers.prices)
        floor = np.fmax(boxes.floor, floor)
        rising = floor - boxes.floor > _RISING * (self._target - boxes.floor)
        self._floor_in_hand = float(floor.min())
        kept = bounded.without_hopeless(floor)
        if not len(kept.boxes):
            return
        bounded = bounded.narrowed(kept)
        yield
        self.scout.note_favourites(bounded)
        floor = bounded.boxes.floor
        if not (self._problem.is_small and self._problem.free.any()):
            floor = yield from self._floors_by_listing(bounded)
        yield from self.scout.try_noted()

        # A much better incumbent changes what is worth cutting, so a box or two are simply bounded again.
        least = float(floor.min())
        if len(boxes) <= 2 and self._target - least < _RISING * (target - least):
            self._queue.push(self._for_next_round(bounded, floor, self._question.cutoff))
        else:
            yield from self._divide(bounded, floor, rising[kept.box_stays])

    def _for_next_round(self, bounded: Bounded, floor: Floats, cutoff: float) -> Boxes:
        gap = np.fmax(cutoff - bounded.priced.bound, 1e-10 * cutoff)
        hint = bounded.multipliers.for_gap(gap, cutoff, self._problem.size).packed()
        return replace(bounded.boxes, floor=floor, hint=hint)

    def _floors_by_listing(self, bounded: Bounded) -> Steps[Floats]:
        floor = bounded.boxes.floor.copy()
        chosen, heights, surveyed, most_entries = self._effort.plan(bounded)
        if surveyed is not None:
            self.scout.note_thriftier(surveyed)
        if not chosen.any():
            return floor

        listing = Listing(bounded.only(chosen), most_entries)
        listed = yield from listing.run(heights[chosen])
        self._effort.learn(listed)
        self.scout.note_listed(listing, listed, bounded.relaxation.cutoff)
        yield from self.scout.try_noted()

        # The question may have grown harder meanwhile. A box is closed if no choice can still answer it.
        asked, now = bounded.relaxation.limits, self._question
        allowed_share = np.where(np.isfinite(asked) & (asked > 0), now.limits / asked, 1)
        fits = (listed.share <= allowed_share[:, None] * (1 + SUM_MARGIN)).all(axis=0)
        least_hazard = listed.unlisted.copy()
        np.minimum.at(least_hazard, listed.box[fits], listed.hazard[fits])
        if self._problem.goal.minimised_row is None:
            floor[chosen] = np.fmax(floor[chosen], least_hazard)
        floor[chosen] = np.where(least_hazard >= now.cutoff, math.inf, floor[chosen])
        return floor

    def _divide(self, bounded: Bounded, floor: Floats, rising: Bools) -> Steps[None]:
        space, faint = self._space, bounded.relaxation.faint
        if (floor >= self._target).all():
            return
        boxes = self._for_next_round(bounded, floor, bounded.relaxation.cutoff)
        seen = diagnose(bounded)
        yield
        plan = plan_division(boxes, space, seen, rising=rising, faint=faint)
        given_up = plan.indivisible & (floor < self._target)
        if given_up.any():
            self._give_up(boxes.only(given_up).boxes)
        boxes = replace(boxes, floor=np.where(plan.indivisible, math.inf, floor))
        yield
        for child in (yield from children(boxes, space, seen, plan, faint)):
            if len(child):
                self._queue.push(child.only(child.floor < self._target).boxes)

    def _give_up(self, boxes: Boxes) -> None:
        """Boxes that cannot be divided keep their floor. One that is a single design is simply evaluated."""
        problem, floor = self._problem, boxes.floor.copy()
        is_point = boxes.box_cells.sizes == problem.size
        if is_point.any():
            points = boxes.only(is_point).boxes
            options, rates = self._space.designs(points.box_cells.run_of, points.cells, len(points))
            self._incumbent.consider(options, rates)
            values = problem.assess(options, rates, allowance=COVERED + SUM_MARGIN) * (1 - SUM_MARGIN)
            floor[is_point] = np.fmax(floor[is_point], np.where(problem.free[options].any(axis=1), 0, values))
        self._floor_given_up = min(self._floor_given_up, float(floor.min(initial=math.inf)))
