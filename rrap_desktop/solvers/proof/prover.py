"""The search loop: close boxes that cannot beat the incumbent by more than the gap, and divide the rest.

Both objectives ask each box the same question: does it hold a design within a cutoff on hazard and the
limits on resources? For the highest reliability the incumbent sets the cutoff; for the lowest cost the
requirement does, and the incumbent sets the cost limit.
"""

import math
from dataclasses import replace

import numpy as np

from ...reliability.arrays import TINY, Bools, Floats, Ints, unreliability_of
from ..incumbent import Incumbent
from ..old_resources import COST
from ..problem import COVERED, Steps
from .ascent import Multipliers, ascend
from .boxes import Boxes, Queue
from .branching import Diagnosis, children, choose_cuts, diagnose
from .cells import HIGH, LEAST_Q, LEAST_SPEND, LOW, CellPool
from .relaxation import SUM_MARGIN, Relaxation
from .scout import Scout
from .screening import in_order, interchangeable, within_limits

NEGLIGIBLE = 1e-250
"""No claim is made about hazards below this, where products underflow."""

MAX_PROVEN_OPTIONS = 200_000
"""With more, the first box alone would pass the bounds on memory and on the length of a step."""

_CELLS_A_ROUND = 12_000


class Prover:
    """Iterate `steps()`; `bound` is valid whenever it yields."""

    def __init__(self, incumbent: Incumbent, gap: float) -> None:
        self._incumbent, self._gap = incumbent, gap
        self._problem = problem = incumbent.problem
        self._pool = CellPool(problem)
        self._coupled = np.flatnonzero(~problem.circuit.alone)
        self._twins = interchangeable(problem)
        self._queue = Queue(problem.size)
        self._scout = Scout(incumbent, self._pool)
        self._in_hand = 0.0  # the least floor of the boxes that are being worked on
        self._given_up = math.inf  # and of those too small to divide
        every = np.arange(len(problem.owner))
        worst = np.maximum.reduceat(problem.q(every, problem.rate_high), problem.first)
        self._worst_hazard = float(problem.circuit.hazard(worst[None])[0])

    @property
    def bound(self) -> float:
        """No feasible design has a lower value. Infinite when there is proven to be none."""
        bound = min(self._in_hand, self._given_up, self._queue.floor, self._cutoff)
        return bound if bound > NEGLIGIBLE else 0.0

    @property
    def _cutoff(self) -> float:
        """Designs whose value is this or more are of no interest."""
        value = self._incumbent.value
        cutoff = value * (1 - 0.9 * self._gap)
        if self._problem.minimise_cost or math.isinf(value):
            return cutoff
        # A gap on the hazard implies the same gap on Q. Where Q is all but 1 it asks far more.
        return min(cutoff, -math.log1p(-unreliability_of(value) * (1 - self._gap / 100)))

    def _question(self) -> tuple[float, Floats]:
        problem = self._problem
        limits = problem.limits * COVERED
        if not problem.minimise_cost:
            return min(self._cutoff, 2 * self._worst_hazard + 1), limits
        limits[COST] = min(limits[COST], self._cutoff)
        return -math.log1p(-min(problem.allowed_q * COVERED, 1 - 1e-16)) * (1 + SUM_MARGIN), limits

    def steps(self) -> Steps[None]:
        problem = self._problem
        self._queue.push(self._root())
        most_boxes = max(1, 4_000_000 // ((len(self._coupled) + 4) * (problem.circuit.size + 50)))
        while self._cutoff > NEGLIGIBLE:
            boxes = self._queue.pop(self._cutoff, _CELLS_A_ROUND, most_boxes, self._owners)
            if boxes is None:
                break
            self._in_hand = float(boxes.floor.min())
            work = self._round(boxes)
            while True:
                # Far from the optimum the search for multipliers may overflow; such a trial is rejected.
                with np.errstate(all="ignore"):
                    if next(work, self) is self:
                        break
                yield
            self._in_hand = math.inf
            yield
        self._in_hand = math.inf

    def _owners(self, cells: Ints) -> Ints:
        return self._problem.owner[self._pool.option[cells]]

    def _root(self) -> Boxes:
        problem, best = self._problem, self._incumbent.best
        options = problem.first if best is None else best.options
        q = problem.q(options, problem.rate_high[options] if best is None else best.rates)
        hazard = max(float(problem.circuit.hazard(q[None])[0]), NEGLIGIBLE)
        contact = np.log(np.maximum(q[self._coupled], TINY))
        prices = np.isfinite(self._question()[1]) * hazard / 2
        start = Multipliers(contact[None], prices[None], np.array([0.3 * hazard / problem.size]), np.array([0.01]))
        cells = self._pool.root()
        return Boxes(cells, self._owners(cells), problem.size, np.zeros(1), start.packed())

    def _round(self, boxes: Boxes) -> Steps[None]:
        cutoff, limits = self._question()
        boxes = self._screened(boxes, cutoff, limits)
        if not len(boxes):
            return
        relaxation = Relaxation.of(boxes, self._problem, self._pool, limits, cutoff, self._gap)
        start = Multipliers.unpacked(boxes.hint)
        bound, found = yield from ascend(relaxation, start, cutoff, self._problem.circuit.size)
        priced = relaxation.price(found.contact, found.prices)
        floor = np.fmax(boxes.floor, self._floors(relaxation, bound, found.prices, cutoff, limits))
        target = limits[COST] if self._problem.minimise_cost else cutoff
        improving = floor - boxes.floor > 0.3 * (target - boxes.floor)

        # A design that uses a cell has a hazard of at least the bound plus the cell's excess.
        hopeless = priced.bound[boxes.box] + priced.excess.min(axis=0) * (1 - SUM_MARGIN) >= cutoff
        boxes, cells, alive = replace(boxes, floor=floor).keep(~hopeless)
        if not len(boxes):
            return
        relaxation = relaxation.narrowed(boxes, cells)
        found, improving = found.rows(alive), improving[alive]
        seen = diagnose(relaxation, self._pool, found, cutoff, limits[COST])
        yield from self._scout.try_designs(boxes, seen, found.prices, limits)
        self._divide(replace(boxes, hint=found.for_gap(seen.gap, cutoff, boxes.subsystems).packed()), seen, improving)

    def _divide(self, boxes: Boxes, seen: Diagnosis, improving: Bools) -> None:
        """Queue what follows from each box. One whose bound is held back by coarse cells is not cut yet."""
        can_halve = boxes.reduce(np.logical_or, self._pool.divisible(boxes.cells)).any(axis=1)
        coarse = boxes.reduce(np.add, seen.weight * seen.error).sum(axis=1) * can_halve
        patient = improving | (coarse > 0.3)
        cuts = np.where(coarse > 0.5, -1, choose_cuts(boxes, self._pool, seen, patient))
        stuck = (cuts < 0) & ~patient
        spent = stuck & ~can_halve
        self._settle(boxes, spent)
        following = children(boxes, self._pool, seen, cuts, stuck)
        self._queue.push(following.keep(~np.isin(following.box, np.flatnonzero(spent)))[0])

    def _screened(self, boxes: Boxes, cutoff: float, limits: Floats) -> Boxes:
        problem, pool = self._problem, self._pool
        wanted = within_limits(boxes, problem, pool, limits)
        if self._twins:
            wanted &= in_order(boxes, problem, pool, self._twins)
        boxes = boxes.keep(wanted)[0]
        if not len(boxes):
            return boxes
        # The structure is monotone, so no design beats every subsystem at its best.
        least = problem.circuit.hazard(boxes.reduce(np.minimum, pool.table[boxes.cells, LEAST_Q])) * (1 - SUM_MARGIN)
        if problem.minimise_cost:
            floor = boxes.reduce(np.minimum, pool.table[boxes.cells, LEAST_SPEND]).sum(axis=1) * (1 - SUM_MARGIN)
        else:
            floor = least
        return replace(boxes, floor=np.maximum(boxes.floor, floor)).keep((least < cutoff)[boxes.box])[0]

    def _floors(self, relaxation: Relaxation, bound: Floats, prices: Floats, cutoff: float, limits: Floats) -> Floats:
        """Bounds on hazard as bounds on what is minimised."""
        if not self._problem.minimise_cost:
            return relaxation.least_hazard(bound)
        if math.isinf(limits[COST]):
            return np.zeros(len(bound))
        return np.minimum(limits[COST] * (1 + (bound - cutoff) / prices[:, COST] - SUM_MARGIN), limits[COST])

    def _settle(self, boxes: Boxes, spent: Bools) -> None:
        """Close boxes that cannot be divided. One that is a single design is simply evaluated."""
        problem, pool = self._problem, self._pool
        for box in np.flatnonzero(spent):
            cells = boxes.cells[boxes.box == box]
            floor = float(boxes.floor[box])
            if len(cells) == problem.size:
                options = pool.option[cells][None]
                rates = pool.middle_rates(cells)[None]
                self._incumbent.consider(options, rates)
                if (pool.table[cells, LOW] == pool.table[cells, HIGH]).all():
                    floor = float(problem.assess(options, rates, COVERED)[0])
            self._given_up = min(self._given_up, floor)
