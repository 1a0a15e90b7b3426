"""A project as the solvers see it: for each subsystem a list of options, each with a range of rates.

No solver knows about strategies, switches, lives, twins or parts. Batches of designs are a pair of arrays,
`options` and `rates`, with one row for each design and one column for each subsystem that is not a twin.
"""

import copy
import math
from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from ..model.allocation import Allocation, Design
from ..model.project import Project
from ..reliability.arrays import TINY, Bools, Floats, Ints
from ..reliability.curves import Curves
from ..reliability.laws import Ages, Law
from ..reliability.subsystems import SubsystemResult, subsystem_results
from ..reliability.system import circuit_of, shocks_of
from ..reliability.use import spend_at
from .budget import ACCEPTED, Budget
from .goals import Goal, goal_of
from .options import MOST_SPEND, Menu, MenuBuilder, Options
from .steps import Steps

_FEW_SUBSYSTEMS = 7
_NUDGE = 1e-6  # of ln(rate), for slopes


class Hazards(NamedTuple):
    """Of each subsystem's own failures, and of its shock."""

    own: Floats
    shock: Floats

    @property
    def total(self) -> Floats:
        return self.own + self.shock


class Problem:
    """Made by `building`."""

    def __init__(self, project: Project, budget: Budget, menus: list[Menu], laws: list[Law]) -> None:
        self.project, self.budget, self.menus = project, budget, menus
        self.goal = goal_of(project, budget)
        self.size = len(menus)
        self.is_small = self.size <= _FEW_SUBSYSTEMS
        """Then a step costs about the same whatever it does, so a search should take few and thorough ones."""
        self.most_proven = math.inf
        """No bound on the value can be higher, as dearer designs are not among the options."""

        self.options = options = Options.joined([menu.options for menu in menus])
        self.count = np.array([len(menu.options) for menu in menus])
        self.first = self.count.cumsum() - self.count
        self.owner = np.repeat(np.arange(self.size), self.count)
        self.free: Bools = options.free
        self._some_free, self._all_free = bool(self.free.any()), bool(self.free.all())
        self.least_use = budget.least_use(options)
        self.rises: Bools = np.array([law.rises for law in laws])[options.own_law]

        self.circuit = circuit_of(project)
        column = {menu.subsystem.id: index for index, menu in enumerate(menus)}
        self._own_events = np.array([column[each.original] for each in project.used])
        self._shock_events = np.array([column[key] for key in shocks_of(project)], int)
        self._own_curves, self._own_curve = self._curves(laws, options.own_law, options.own_hours)
        self._shock_curves, self._shock_curve = self._curves(laws, options.shock_law, options.shock_hours)

    @classmethod
    def building(cls, project: Project, also: str | None = None) -> Steps[Self]:
        """`also` is a further resource to count. Raises LimitsUnreachableError if sums show that nothing fits."""
        budget = Budget.of(project, also)
        builder = MenuBuilder(project, budget)
        menus = yield from builder.build()
        problem = cls(project, budget, menus, builder.laws)
        if builder.spend_is_capped:
            problem.most_proven = MOST_SPEND
        yield from problem._own_curves.prepare()
        yield from problem._shock_curves.prepare()
        problem.options.error[problem.free] = problem._own_curves.error[problem._own_curve[problem.free]]
        return problem

    def _curves(self, laws: list[Law], law: Ints, hours: Floats) -> tuple[Curves, Ints]:
        """The curves of the free options, and each option's index among them."""
        free, options = self.free, self.options
        distinct, index = np.unique(law[free], return_inverse=True)
        ages = Ages(np.full(len(distinct), np.inf), np.zeros(len(distinct)))
        np.minimum.at(ages.low, index, (options.rate_low * hours)[free])
        np.maximum.at(ages.high, index, (options.rate_high * hours)[free] * math.exp(_NUDGE))
        curve = np.zeros(len(options), int)
        curve[free] = index
        return Curves([laws[each] for each in distinct], ages), curve

    def variant(self, goal: Goal, budget: Budget) -> Self:
        """The same options for another goal, or within tighter limits."""
        other = copy.copy(self)
        other.goal, other.budget, other.most_proven = goal, budget, math.inf
        return other

    # Options at given rates. The arrays have any one shape.

    def hazards(self, options: Ints, rates: Floats) -> Hazards:
        if self._all_free:
            return self._free_hazards(options, rates)
        found = Hazards(self.options.own_hazard[options], self.options.shock_hazard[options])
        if self._some_free:
            free = self.free[options]
            found.own[free], found.shock[free] = self._free_hazards(options[free], rates[free])
        return found

    def _free_hazards(self, options: Ints, rates: Floats) -> Hazards:
        own = self._own_curves.hazard(self._own_curve[options], rates * self.options.own_hours[options])
        if not len(self._shock_events):
            return Hazards(own, np.zeros(own.shape))
        ages = rates * self.options.shock_hours[options]
        return Hazards(own, self._shock_curves.hazard(self._shock_curve[options], ages))

    def bends(self, options: Ints, rates: Floats) -> Hazards:
        """Of free options: see `Family.bend`."""
        own = self._own_curves.bend(self._own_curve[options], rates * self.options.own_hours[options])
        if not len(self._shock_events):
            return Hazards(own, np.zeros(own.shape))
        ages = rates * self.options.shock_hours[options]
        return Hazards(own, self._shock_curves.bend(self._shock_curve[options], np.maximum(ages, TINY)))

    def hazards_and_slopes(self, options: Ints, rates: Floats) -> tuple[Hazards, Hazards]:
        """The slopes are by ln(rate)."""
        own, shock = self.hazards(np.stack([options, options]), np.stack([rates, rates * math.exp(_NUDGE)]))
        return Hazards(own[0], shock[0]), Hazards((own[1] - own[0]) / _NUDGE, (shock[1] - shock[0]) / _NUDGE)

    def spend(self, options: Ints, rates: Floats) -> Floats:
        """The part of the cost that depends on the rate."""
        return spend_at(self.options.spend_factor[options], rates, self.options.beta[options])

    def clip(self, options: Ints, rates: Floats) -> Floats:
        return np.minimum(np.maximum(rates, self.options.rate_low[options]), self.options.rate_high[options])

    # Batches of designs

    def _events(self, hazards: Hazards) -> Floats:
        own = hazards.own[:, self._own_events]
        return np.hstack([own, hazards.shock[:, self._shock_events]]) if len(self._shock_events) else own

    def system_hazard(self, hazards: Hazards) -> Floats:
        return self.circuit.hazard(self._events(hazards))

    def sensitivity(self, hazards: Hazards) -> tuple[Floats, Hazards]:
        """The system's hazard, and its derivative by each subsystem's hazards."""
        events = self._events(hazards)
        modules, within = self.circuit.gradient(events)
        by_event = within * np.exp(np.minimum(modules[:, self.circuit.module_of] - events, 40))
        by_own, by_shock = np.zeros((2, *hazards.own.shape))
        np.add.at(by_own.T, self._own_events, by_event[:, : len(self._own_events)].T)
        by_shock[:, self._shock_events] = by_event[:, len(self._own_events) :]
        return modules.sum(axis=1), Hazards(by_own, by_shock)

    def use(self, options: Ints, rates: Floats) -> Floats:
        """(design, resource)."""
        use = np.ascontiguousarray(self.options.fixed_use.T[:, options]).sum(axis=-1).T
        row = self.budget.spend_row
        if row is not None and self.options.spend_factor.any():
            use[:, row] += self.spend(options, rates).sum(axis=-1)
        return use

    def may_fit(self, options: Ints) -> Bools:
        """Whether the options keep within the limits at their cheapest rates."""
        return (self.least_use[options].sum(axis=1) <= self.budget.limits * ACCEPTED).all(axis=-1)

    def values(self, hazard: Floats, use: Floats, allowance: float = ACCEPTED) -> Floats:
        """What is minimised; infinite for a design that is not feasible."""
        feasible = (use <= self.budget.limits * allowance).all(axis=-1)
        feasible &= hazard <= self.goal.allowed_hazard * allowance
        return np.where(feasible, self.goal.values(hazard, use), np.inf)

    def assess(self, options: Ints, rates: Floats, allowance: float = ACCEPTED) -> Floats:
        return self.values(self.system_hazard(self.hazards(options, rates)), self.use(options, rates), allowance)

    def figure(self, value: float) -> float:
        """A value as users see it."""
        return float(self.goal.figure(np.array(value)))

    def design(self, options: Ints, rates: Floats) -> Design:
        rows = zip(self.menus, (options - self.first).tolist(), rates.tolist(), strict=True)
        return {menu.subsystem.id: menu.allocation(option, rate) for menu, option, rate in rows}

    def encode(self, design: Mapping[str, Allocation]) -> tuple[Ints, Floats]:
        """The nearest that the options come to a design, as a batch of one. The design need not be complete."""
        results = subsystem_results(self.project, design)
        options = self.first.copy()
        rates = self.options.rate_high[options]
        for column, menu in enumerate(self.menus):
            if result := results.get(menu.subsystem.id):
                options[column] += self._nearest_option(menu, result)
                rates[column] = result.failure_rate or TINY
        return options[None], self.clip(options, rates)[None]

    def _nearest_option(self, menu: Menu, result: SubsystemResult) -> int:
        """With a part, one that is no worse if there is one: the design's own may have been pruned."""
        options = menu.options
        if options.free.any():
            return int(np.argmin(100 * np.abs(options.n - result.n) + np.abs(options.active - result.active)))
        use = menu.copies * np.array([result.use[each.id] for each in self.budget.resources])
        worse = (self.budget.least_use(options) > use * (1 + 1e-12)).any(axis=1)
        if worse.all():
            return 0
        behind = np.maximum(options.own_hazard - result.own_hazard, options.shock_hazard - result.shock_hazard)
        return int(np.argmin(np.where(worse, np.inf, behind)))
