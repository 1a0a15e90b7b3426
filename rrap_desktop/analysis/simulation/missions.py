"""Missions without repair, played out unit by unit.

With common cause, an ageing unit meets one failure after another, and a coin says of each whether it is the unit's own
or the shock. Only exponential and Weibull lives allow that. Their wear, (time / mission)^shape, adds up from one
failure to the next, and the mission ends at a wear of 1.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...model.project import Project
from .hardware import Bools, Floats, Hardware, SimulatedUnit, works

Rng = np.random.Generator


def failed_missions(project: Project, hardware: Sequence[Hardware], count: int, rng: Rng) -> int:
    """How many of `count` missions the system fails."""
    end = project.hours
    struck: dict[str, Bools] = {}  # by original: its twins meet the same shock
    working = {}
    for each in hardware:
        original = each.subsystem.original
        if original not in struck:
            struck[original] = _shock_strikes(each, end, count, rng)
        working[each.subsystem.id] = _survives(each, end, count, rng) & ~struck[original]
    return count - int(np.count_nonzero(works(project.structure, working, count)))


def _wear_at_first(share: float, wear_to_next: Callable[[int], Floats], count: int, rng: Rng) -> Floats:
    """The wear at the first failure of a kind that makes up `share` of them; infinite if it is after the mission."""
    wear, first = np.zeros(count), np.full(count, np.inf)
    waiting = np.arange(count if share > 0 else 0)
    while len(waiting):
        wear[waiting] += wear_to_next(len(waiting))
        waiting = waiting[wear[waiting] < 1]
        of_this_kind = rng.random(len(waiting)) < share
        first[waiting[of_this_kind]] = wear[waiting[of_this_kind]]
        waiting = waiting[~of_this_kind]
    return first


def _wear(unit: SimulatedUnit, end: float, count: int, rng: Rng) -> Floats:
    with np.errstate(over="ignore"):
        return (unit.lives(rng, (count,)) / end) ** unit.life.shape


def _own_lives(hardware: Hardware, unit: SimulatedUnit, end: float, count: int, rng: Rng) -> Floats:
    """Hours until a new unit fails by itself. Any life beyond the mission may be given as infinite."""
    if hardware.own_share == 1:
        return unit.lives(rng, (count,))
    wear = _wear_at_first(hardware.own_share, lambda size: _wear(unit, end, size, rng), count, rng)
    return end * wear ** (1 / unit.life.shape)


def _shock_strikes(hardware: Hardware, end: float, count: int, rng: Rng) -> Bools:
    def wear_to_next(size: int) -> Floats:
        """Of a unit that is the geometric mean of the units. Each draws from one seed, so they have the same luck."""
        seed, log_wear = int(rng.integers(2**63)), np.zeros(size)
        for unit in dict.fromkeys(hardware.units):
            share = hardware.units.count(unit) / len(hardware.units)
            log_wear += share * np.log(np.maximum(_wear(unit, end, size, np.random.default_rng(seed)), 1e-300))
        return np.exp(log_wear)

    return _wear_at_first(hardware.subsystem.common_cause, wear_to_next, count, rng) < 1


def _switch_lives(reliability: float, end: float, count: int, rng: Rng) -> Floats:
    if reliability in (0, 1):
        return np.full(count, np.inf if reliability else 0.0)
    return rng.exponential(end / -math.log(reliability), count)


def _survives(hardware: Hardware, end: float, count: int, rng: Rng) -> Bools:
    """Whether enough units are left at the end, but for the shock."""
    needed, dormancy, switch = hardware.subsystem.required, hardware.subsystem.dormancy, hardware.switch
    if len(hardware.units) < needed:
        return np.zeros(count, bool)
    lives = [_own_lives(hardware, unit, end, count, rng) for unit in hardware.units[: hardware.running]]
    # No spare is called until only the required units are left: those that last longest.
    fails_at = np.sort(np.column_stack(lives), axis=1)[:, -needed:]
    switch_fails_at = _switch_lives(switch.reliability, end, count, rng)
    stranded = np.zeros(count, bool)
    for spare in hardware.units[hardware.running :]:
        now = fails_at.min(axis=1)
        calling = np.flatnonzero((now < end) & ~stranded)
        if dormancy > 0:  # a spare that has failed while it waited is passed over
            calling = calling[_own_lives(hardware, spare, end, len(calling), rng) > dormancy * now[calling]]
        if switch.model == "on_demand":
            switched = rng.random(len(calling)) < switch.reliability
        elif switch.model == "bound":
            switched = switch_fails_at[calling] > end
        else:
            switched = switch_fails_at[calling] > now[calling]
        stranded[calling[~switched]] = True
        renewed = calling[switched]
        place = fails_at[renewed].argmin(axis=1)
        fails_at[renewed, place] = now[renewed] + _own_lives(hardware, spare, end, len(renewed), rng)
    return fails_at.min(axis=1) >= end
