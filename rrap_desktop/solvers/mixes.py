"""The mixes of a subsystem's parts that are worth considering.

They are built one unit at a time. A mix that another of as many units beats is dropped at once, and with it
everything that could be built from it, so the mixes are never all listed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.base import InputError, quoted
from ..model.project import Project
from ..model.subsystem import Subsystem
from ..reliability.arrays import Floats, Ints
from ..reliability.hardware import Unit
from ..reliability.running import Tally
from .dominance import undominated
from .steps import Steps

MAX_MIXES = 20_000
"""Of one subsystem and one number of units, that fit the limits and that no other beats."""

_GROWN_A_STEP = 40_000


class Mixes(NamedTuple):
    """Mixes of one number of units. `counts` has a column for each part."""

    counts: Ints
    own_hazard: Floats
    shock_hazard: Floats


class _Level(NamedTuple):
    counts: Ints
    tally: Tally
    log_hazards: Floats
    """The sum over the units, from which the shock follows."""

    def rows(self, index: Ints) -> "_Level":
        return _Level(self.counts[index], self.tally.rows(index), self.log_hazards[index])


def _joined(first: _Level, second: _Level) -> _Level:
    tally = Tally(
        np.concatenate([first.tally.exactly, second.tally.exactly]),
        np.concatenate([first.tally.enough, second.tally.enough]),
    )
    counts = np.concatenate([first.counts, second.counts])
    return _Level(counts, tally, np.concatenate([first.log_hazards, second.log_hazards]))


class _Mixer:
    def __init__(self, project: Project, subsystem: Subsystem, unit_use: Floats, room: Floats) -> None:
        self._subsystem, self._unit_use, self._room = subsystem, unit_use, room
        parts = subsystem.candidates
        units = [Unit.of(project, subsystem, part) for part in parts]
        rates = [np.array(part.failure_rate) for part in parts]
        self.unit = units[0]
        self._hazard = np.array([unit.own_hazard(rate) for unit, rate in zip(units, rates, strict=True)])
        self._log_hazard = np.zeros(len(parts))
        if subsystem.common_cause > 0:
            self._log_hazard = np.array([unit.log_full_hazard(rate) for unit, rate in zip(units, rates, strict=True)])

    def useful_parts(self) -> Steps[Ints]:
        return (yield from undominated(np.column_stack([self._hazard, self._log_hazard, self._unit_use])))

    def with_one_more(self, level: _Level, parts: Ints, units: int) -> Steps[_Level]:
        """The next level, which has `units` units."""
        still_needed = max(self._subsystem.fewest_units - units, 0)
        room = self._room - still_needed * self._unit_use.min(axis=0)
        best = level.rows(np.zeros(0, int))
        rows_a_step = max(1, _GROWN_A_STEP // len(parts))
        for start in range(0, len(level.counts), rows_a_step):
            rows = np.arange(start, min(start + rows_a_step, len(level.counts)))
            row, part = np.repeat(rows, len(parts)), np.tile(parts, len(rows))
            counts = level.counts[row]
            counts[np.arange(len(row)), part] += 1
            tally = level.tally.rows(row).with_unit(self._hazard[part])
            grown = _Level(counts, tally, level.log_hazards[row] + self._log_hazard[part])
            fitting = grown.rows(np.flatnonzero((counts @ self._unit_use <= room).all(axis=1)))
            best = yield from self._unbeaten(_joined(best, fitting))
            yield
        return best

    def _unbeaten(self, level: _Level) -> Steps[_Level]:
        """A mix beats another if it uses no more, and too few of its units are no likelier to work, however few."""
        same_counts = np.ascontiguousarray(level.counts).view(f"V{level.counts.shape[1]}").ravel()
        level = level.rows(np.unique(same_counts, return_index=True)[1])
        at_most = level.tally.exactly.cumsum(axis=1)
        figures = [level.tally.hazard, at_most[:, :-1], level.counts @ self._unit_use]
        if self._subsystem.common_cause > 0:
            figures.append(level.log_hazards)
        level = level.rows((yield from undominated(np.column_stack(figures))))
        if len(level.counts) > MAX_MIXES:
            raise InputError(
                f"subsystems[{quoted(self._subsystem.id)}]: its parts can be mixed in more than the limit of "
                f"{MAX_MIXES:,} useful ways. Lower n_max, shorten its parts list, or switch off mix."
            )
        return level


def useful_mixes(
    project: Project, subsystem: Subsystem, sizes: Sequence[int], unit_use: Floats, room: Floats
) -> Steps[list[Mixes]]:
    """For each of the numbers of units, the mixes that fit `room`. `unit_use` has a row for each part."""
    mixer = _Mixer(project, subsystem, unit_use, room)
    parts = yield from mixer.useful_parts()
    level = _Level(np.zeros((1, len(unit_use)), np.int8), Tally.of_no_units(subsystem.required), np.zeros(1))
    found = []
    for units in range(1, max(sizes) + 1):
        level = yield from mixer.with_one_more(level, parts, units)
        if not len(level.counts):
            break
        if units in sizes:
            found.append(Mixes(level.counts, level.tally.hazard, mixer.unit.shock_hazard(level.log_hazards / units)))
    return found
