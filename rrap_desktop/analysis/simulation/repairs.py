"""Operation with repair, played out failure by failure and repair by repair.

Many histories of equal length are played side by side. Each starts long before its hour 0, so that it is in the steady
state by then. They are laid end to end on one line of time, where the structure is read between each two events.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...lives import LIVES
from ...model.objective import HOURS_A_YEAR
from ...model.structure import Node
from .hardware import Bools, Floats, Hardware, SimulatedUnit, works

# How long the past is played, so that nothing is left of a start with new units.
_REPAIRS_BEFORE = 40
_LIVES_BEFORE = 500  # if units wear; the slowest to settle is the Weibull life of shape 0.3


class Outages(NamedTuple):
    """Spans of the common line of time in which something is down."""

    starts: Floats
    ends: Floats

    @classmethod
    def together(cls, several: Sequence["Outages"]) -> "Outages":
        starts, ends = [each.starts for each in several], [each.ends for each in several]
        return cls(np.concatenate([[], *starts]), np.concatenate([[], *ends]))

    @classmethod
    def within(cls, starts: Floats, ends: Floats, length: float) -> "Outages":
        """From times in each history's own hours, a row for each. What is outside 0 to `length` is cut off."""
        starts, ends = np.clip(starts, 0, length), np.clip(ends, 0, length)
        history, column = np.nonzero(ends > starts)
        return cls(starts[history, column] + history * length, ends[history, column] + history * length)

    def fewer_than(self, most: int, moments: Floats) -> Bools:
        """Whether fewer than `most` spans are open after each of the moments, which include all their ends."""
        events = np.searchsorted(moments, np.concatenate([self.starts, self.ends]))
        steps = np.repeat([1, -1], len(self.starts))
        order = np.argsort(events)
        open_spans = np.concatenate([[0], np.cumsum(steps[order])])
        return np.repeat(open_spans < most, np.diff(events[order], prepend=0, append=len(moments)))


def _shock_of(hardware: Hardware) -> SimulatedUnit:
    """It comes at a constant rate and is repaired, like a unit that is the geometric mean of the units."""

    def geometric_mean(values: list[float]) -> float:
        return math.prod(value ** (1 / len(values)) for value in values)

    rate = hardware.subsystem.common_cause * geometric_mean([unit.failure_rate for unit in hardware.units])
    return SimulatedUnit(LIVES["exponential"](), rate, geometric_mean([unit.repair_time for unit in hardware.units]))


def _failures_an_hour(unit: SimulatedUnit, share: float = 1.0) -> float:
    rate = unit.failure_rate * share
    return 1 / (1 / rate + unit.repair_time) if rate else 0.0


class Operation:
    """The system in service."""

    def __init__(self, structure: Node | None, hardware: Sequence[Hardware], rng: np.random.Generator) -> None:
        self._structure, self._hardware, self._rng = structure, hardware, rng
        self._shocks = {each.subsystem.original: _shock_of(each) for each in hardware}  # twins share one
        repair_times = [unit.repair_time for each in hardware for unit in each.units]
        self.longest_repair = max(repair_times)
        self.shortest_repair = min((hours for hours in repair_times if hours > 0), default=math.inf)

    @property
    def hours_between_failures(self) -> float:
        """Roughly, of any unit. It only sets how long is played."""
        frequency = sum(map(_failures_an_hour, self._shocks.values()))
        for each in self._hardware:
            shares = [1.0] * each.running + [each.subsystem.dormancy] * each.spares
            for unit, share in zip(each.units, shares, strict=True):
                frequency += _failures_an_hour(unit, share * each.own_share)
        return 1 / frequency if frequency else HOURS_A_YEAR

    def play(self, histories: int, length: float) -> tuple[Floats, int]:
        """The hours that the system is down in each history, and how often it goes down in all."""
        shocks = {key: self._unit_outages(shock, 1.0, histories, length) for key, shock in self._shocks.items()}
        own = [self._own_outages(each, histories, length) for each in self._hardware]
        borders = np.arange(histories + 1) * length
        everything = Outages.together([*shocks.values(), *own])
        moments = np.unique(np.concatenate([borders, everything.starts, everything.ends]))

        unstruck = {key: outages.fewer_than(1, moments) for key, outages in shocks.items()}
        working = {}
        for each, outages in zip(self._hardware, own, strict=True):
            fatal = 1 if each.spares else len(each.units) - each.subsystem.required + 1
            working[each.subsystem.id] = outages.fewer_than(fatal, moments) & unstruck[each.subsystem.original]
        down = ~works(self._structure, working, len(moments))[:-1]

        history = np.minimum(np.searchsorted(borders, moments[:-1], side="right") - 1, histories - 1)
        hours_down = np.bincount(history[down], np.diff(moments)[down], minlength=histories)
        goes_down = down[1:] & ~down[:-1]
        return hours_down.astype(float), int(np.count_nonzero(goes_down))

    def _own_outages(self, hardware: Hardware, histories: int, length: float) -> Outages:
        """Those of each unit if all run; with waiting spares, those of the subsystem."""
        if hardware.spares:
            return self._standby_outages(hardware, histories, length)
        return Outages.together(
            [self._unit_outages(unit, hardware.own_share, histories, length) for unit in hardware.units]
        )

    def _unit_outages(self, unit: SimulatedUnit, share: float, histories: int, length: float) -> Outages:
        """A unit that runs, fails, is repaired and runs again, whatever the others do."""
        frequency = _failures_an_hour(unit, share)
        if frequency == 0:
            return Outages.together([])
        past = _LIVES_BEFORE / frequency if unit.life.wears else _REPAIRS_BEFORE * unit.repair_time
        clock, outages = np.full((histories, 1), -past), []
        while clock.min() < length:
            size = histories, math.ceil((length - clock.min()) * frequency) + 2
            lives, repairs = unit.lives(self._rng, size, share), unit.repairs(self._rng, size)
            restored_at = clock + np.cumsum(lives + repairs, axis=1)
            outages.append(Outages.within(restored_at - repairs, restored_at, length))
            clock = restored_at[:, -1:]
        return Outages.together(outages)

    def _standby_outages(self, hardware: Hardware, histories: int, length: float) -> Outages:
        """At each step every unit draws the time to its next event, and the earliest happens.

        These units do not wear, so their times may be drawn afresh. In a row, the units in repair come first,
        then those that run, then those that wait.
        """
        unit, subsystem, count = hardware.units[0], hardware.subsystem, len(hardware.units)
        if unit.failure_rate * hardware.own_share == 0:
            return Outages.together([])
        size, place = (histories, count), np.arange(count)
        clock = np.full(histories, -_REPAIRS_BEFORE * unit.repair_time)
        failed, stuck = np.zeros(histories, int), np.zeros(histories, bool)
        starts, ends = [], []
        while clock.min() < length:
            in_repair = place < failed[:, None]
            waiting = place >= failed[:, None] + subsystem.required
            times = unit.lives(self._rng, size, hardware.own_share)
            times[waiting] = times[waiting] / subsystem.dormancy if subsystem.dormancy else np.inf
            times[stuck] = np.inf
            times = np.where(in_repair, unit.repairs(self._rng, size), times)
            first, later = times.argmin(axis=1), clock + times.min(axis=1)

            down = stuck | (count - failed < subsystem.required)
            starts.append(clock)
            ends.append(np.where(down, later, clock))

            repaired = first < failed
            switch_over = ~repaired & (first < failed + subsystem.required) & waiting[:, -1]
            stuck = switch_over & (self._rng.random(histories) >= hardware.switch.reliability)
            failed = np.where(repaired, failed - 1, failed + 1)
            clock = later
        return Outages.within(np.column_stack(starts), np.column_stack(ends), length)
