"""List and prune each subsystem's options. This is the one place where solving meets strategies, parts and lives.

An option fixes the count, the running units and the parts. Its hazards are plain numbers, unless it is free:
then its failure rate is still to be chosen, from a range. See "Options that are left out" in docs/proof.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ..model.allocation import Allocation
from ..model.base import InputError
from ..model.parts import Part
from ..model.project import Project
from ..model.subsystem import Subsystem
from ..model.units import exact
from ..reliability.arrays import Bools, Floats, Ints
from ..reliability.curves import fixed_hazard_steps
from ..reliability.hardware import Unit, rate_bounds
from ..reliability.laws import CLOSED_FORM_ERROR, Law
from ..reliability.use import CURVE_RESOURCE, curve_use, overhead, part_use, spend_at
from .budget import Budget, LimitsUnreachableError
from .dominance import undominated
from .mixes import useful_mixes
from .steps import Steps

MAX_OPTIONS = 2_000_000
MOST_SPEND = 1e250
"""Dearer designs are left out, lest sums overflow. That decides nothing unless the cost has no limit."""


@dataclass
class Options:
    """Each array has one entry for each option. What an option uses includes its subsystem's twins."""

    n: Ints
    active: Ints
    recipe: Ints
    """The row of its subsystem's table of part counts."""
    fixed_use: Floats
    """(option, resource)."""
    spend_factor: Floats
    """A free option also spends this times λ^(−β)."""
    beta: Floats
    rate_low: Floats
    rate_high: Floats
    own_law: Ints
    own_hours: Floats
    shock_law: Ints
    shock_hours: Floats
    own_hazard: Floats
    shock_hazard: Floats
    error: Floats
    """The relative error of its q."""

    def __len__(self) -> int:
        return len(self.n)

    @property
    def free(self) -> Bools:
        return self.rate_low < self.rate_high

    def rows(self, index: Ints | Bools | slice) -> Self:
        return type(self)(**{each.name: getattr(self, each.name)[index] for each in fields(self)})

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        if len(tables) == 1:
            return tables[0]
        return cls(
            **{each.name: np.concatenate([getattr(table, each.name) for table in tables]) for each in fields(cls)}
        )

    @classmethod
    def blank(cls, n: Ints, active: Ints, recipe: Ints, fixed_use: Floats) -> Self:
        """With hazards that are not yet known, and no law to find them by."""
        count = len(n)
        return cls(
            n=n,
            active=active,
            recipe=recipe,
            fixed_use=fixed_use,
            spend_factor=np.zeros(count),
            beta=np.zeros(count),
            rate_low=np.zeros(count),
            rate_high=np.zeros(count),
            own_law=np.full(count, -1),
            own_hours=np.zeros(count),
            shock_law=np.full(count, -1),
            shock_hours=np.zeros(count),
            own_hazard=np.zeros(count),
            shock_hazard=np.zeros(count),
            error=np.full(count, CLOSED_FORM_ERROR),
        )


@dataclass
class Menu:
    """What one subsystem can be given. `recipes` has a row for each choice of parts, and a column for each part."""

    subsystem: Subsystem
    copies: int
    options: Options
    recipes: Ints
    """One unit of each part by itself, then the counts of the mixes."""

    def allocation(self, option: int, rate: float) -> Allocation:
        subsystem, options = self.subsystem, self.options
        n, recipe = int(options.n[option]), int(options.recipe[option])
        active = int(options.active[option]) if len(subsystem.active_counts(n)) > 1 else None
        if subsystem.parts is None:
            return Allocation(n=n, active=active, failure_rate=rate)
        pairs = zip(subsystem.candidates, self.recipes[recipe].tolist(), strict=True)
        counts = {part.name: count for part, count in pairs if count}
        if len(counts) == 1:
            return Allocation(n=n, active=active, part=next(iter(counts)))
        return Allocation(n=n, parts=counts)


class MenuBuilder:
    """`laws` lists the laws that the options refer to."""

    def __init__(self, project: Project, budget: Budget) -> None:
        self._project, self._budget = project, budget
        self._resources = [each.id for each in budget.resources]
        self._laws: dict[Law, int] = {}
        self._layouts: dict[object, Ints] = {}
        self._total = 0
        self.spend_is_capped = False

    @property
    def laws(self) -> list[Law]:
        return list(self._laws)

    def build(self) -> Steps[list[Menu]]:
        """Raises LimitsUnreachableError if simple sums show that no design fits."""
        copies = dict.fromkeys((each.id for each in self._project.originals), 0)
        for each in self._project.used:
            copies[each.original] += 1
        menus = []
        for subsystem in self._project.originals:
            menus.append(self._of_one_kind(subsystem, copies[subsystem.id]))
            self._count(len(menus[-1].options))
            yield

        least = np.array([self._budget.least_use(menu.options).min(axis=0) for menu in menus])
        rooms = self._budget.room_for_each(least)
        yield from self._find_hazards(menus)
        for menu, room, own_least in zip(menus, rooms, least, strict=True):
            unmixed = menu.options
            if menu.subsystem.mix and len(menu.subsystem.candidates) > 1:
                yield from self._add_mixes(menu, room)
            menu.options = yield from self._worth_having(menu.options, room)
            if not len(menu.options):
                needs = least.sum(axis=0) - own_least + self._budget.least_use(unmixed)
                nearest = self._budget.excess_in_words(needs[np.argmin(self._budget.excess(needs))])
                label = menu.subsystem.label
                raise LimitsUnreachableError(
                    f'No part of subsystem "{label}" fits all limits at once; the nearest needs {nearest}.'
                )
            yield
        return menus

    def _count(self, options: int) -> None:
        self._total += options
        if self._total > MAX_OPTIONS:
            raise InputError(
                f"subsystems: together they offer more than the limit of {MAX_OPTIONS:,} combinations of "
                "count, running units and part. Lower n_max, or shorten the parts lists."
            )

    def _law_index(self, law: Law) -> int:
        return self._laws.setdefault(law, len(self._laws))

    def _layout(self, subsystem: Subsystem, unit: Unit) -> Ints:
        """A row (n, active, law) for each arrangement that the strategy allows."""
        switch = subsystem.switch_under(self._project.switch)
        counts = range(subsystem.fewest_units, subsystem.n_max + 1)
        key = (counts, subsystem.strategy, subsystem.required, subsystem.dormancy, switch, unit.single)
        if key not in self._layouts:
            self._layouts[key] = np.array(
                [
                    (n, active, self._law_index(unit.law(subsystem, switch, n, active)))
                    for n in counts
                    for active in subsystem.active_counts(n)
                ]
            )
        return self._layouts[key]

    def _overheads(self, subsystem: Subsystem, n: Ints) -> Floats:
        if_redundant = np.array(overhead(subsystem, subsystem.required + 1, self._resources))
        return np.where(n[:, None] > subsystem.required, if_redundant, 0.0)

    def _unit_use(self, parts: Sequence[Part]) -> Floats:
        return np.array([part_use(part, self._resources) for part in parts])

    def _of_one_kind(self, subsystem: Subsystem, copies: int) -> Menu:
        """The options whose units are all alike."""
        parts = subsystem.candidates
        units = [Unit.of(self._project, subsystem, part) for part in parts or (None,)]
        layouts = [self._layout(subsystem, unit) for unit in units]
        n, active, law = np.stack(layouts, axis=1).reshape(-1, 3).T
        kind = np.tile(np.arange(len(units)), len(layouts[0]))
        options = Options.blank(n, active, kind, self._overheads(subsystem, n))
        options.own_law = law
        options.own_hours = np.array([unit.own_hours for unit in units])[kind]
        options.shock_law = np.array([self._law_index(unit.single) for unit in units])[kind]
        options.shock_hours = np.array([unit.shock_hours for unit in units])[kind]
        if parts:
            options.rate_low = options.rate_high = np.array([part.failure_rate for part in parts])[kind]
            options.fixed_use = copies * (options.fixed_use + n[:, None] * self._unit_use(parts)[kind])
        else:
            self._price_by_curve(subsystem, copies, options)
        return Menu(subsystem, copies, options, np.eye(len(parts), dtype=np.int8))

    def _price_by_curve(self, subsystem: Subsystem, copies: int, options: Options) -> None:
        fixed, factor = curve_use(subsystem, options.n, self._resources)
        options.fixed_use = copies * (options.fixed_use + fixed)
        if CURVE_RESOURCE in self._resources:
            options.spend_factor = copies * factor
        options.beta[:] = subsystem.beta or 0.0
        best, worst = rate_bounds(self._project, subsystem)
        if not 1e-200 < best <= worst < 1e30:
            hours = exact(self._project.hours)
            raise InputError(f"mission_time: {hours} hours is too short or too long to give usable failure rates")
        options.rate_low[:], options.rate_high[:] = best, worst
        if not (options.spend_factor.any() and subsystem.beta):
            # A better unit costs nothing, so take the best one, wherever q is known to rise with the rate.
            laws = self.laws
            options.rate_high[[laws[index].rises for index in options.own_law]] = best

    def _find_hazards(self, menus: list[Menu]) -> Steps[None]:
        """Of the options that are not free."""
        edges = np.cumsum([0, *(len(menu.options) for menu in menus)])

        def gathered(name: str) -> np.ndarray:
            return np.concatenate([getattr(menu.options, name) for menu in menus])

        rate = gathered("rate_low")
        fixed = rate == gathered("rate_high")
        own, shock, error = np.zeros((3, len(rate)))
        yield
        ages, laws = (rate * gathered("own_hours"))[fixed], gathered("own_law")[fixed]
        yield
        own[fixed], error[fixed] = yield from fixed_hazard_steps(self.laws, laws, ages)
        yield
        ages = rate * gathered("shock_hours")
        struck = fixed & (ages > 0)
        shock[struck], _ = yield from fixed_hazard_steps(self.laws, gathered("shock_law")[struck], ages[struck])
        for menu, start, stop in zip(menus, edges[:-1], edges[1:], strict=True):
            options = menu.options
            options.own_hazard, options.shock_hazard, options.error = (
                own[start:stop],
                shock[start:stop],
                error[start:stop],
            )

    def _add_mixes(self, menu: Menu, room: Floats) -> Steps[None]:
        subsystem = menu.subsystem
        counts = range(subsystem.fewest_units, subsystem.n_max + 1)
        sizes = [n for n in counts if n in subsystem.active_counts(n)]
        if not sizes:
            return
        unit_use = menu.copies * self._unit_use(subsystem.candidates)
        tables = [menu.options]
        for mixes in (yield from useful_mixes(self._project, subsystem, sizes, unit_use, room)):
            n = mixes.counts.sum(axis=1)
            use = mixes.counts @ unit_use + menu.copies * self._overheads(subsystem, n)
            tables.append(Options.blank(n, n, len(menu.recipes) + np.arange(len(n)), use))
            tables[-1].own_hazard, tables[-1].shock_hazard = mixes.own_hazard, mixes.shock_hazard
            menu.recipes = np.concatenate([menu.recipes, mixes.counts])
            self._count(len(n))
        menu.options = Options.joined(tables)

    def _worth_having(self, options: Options, room: Floats) -> Steps[Options]:
        """Those that fit. Of options that are not free, only those that no other beats, from the worst to the best."""
        use = self._budget.least_use(options)
        fits = np.flatnonzero((use <= room).all(axis=1))
        if options.free.any():
            options = options.rows(fits)
            self._leave_out_dear_rates(options, room)
            return options
        own, shock = options.own_hazard[fits], options.shock_hazard[fits]
        figures = [own, shock, use[fits]] if shock.any() else [own, use[fits]]
        kept = yield from undominated(np.column_stack(figures))
        return options.rows(fits[kept[np.argsort(-(own + shock)[kept], kind="stable")]])

    def _leave_out_dear_rates(self, options: Options, room: Floats) -> None:
        row = self._budget.spend_row
        priced = (options.spend_factor > 0) & (options.beta > 0)
        if row is None or not priced.any():
            return
        most = np.minimum(room[row] - options.fixed_use[:, row], MOST_SPEND)
        if room[row] > MOST_SPEND and (spend_at(options.spend_factor, options.rate_low, options.beta) > most).any():
            self.spend_is_capped = True
        with np.errstate(all="ignore"):
            dearest = np.exp((np.log(options.spend_factor) - np.log(most)) / options.beta) * (1 - 1e-12)
        # The range keeps some width, so that the option stays free.
        dearest = np.minimum(dearest, options.rate_high * (1 - 1e-13))
        options.rate_low = np.where(priced, np.fmax(dearest, options.rate_low), options.rate_low)
