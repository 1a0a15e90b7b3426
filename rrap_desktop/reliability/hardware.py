"""From a subsystem's data to laws and ages: the one place that reads its life, repair and common cause."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..lives import Distribution
from ..model.base import InputError, quoted
from ..model.objective import exposure
from ..model.parts import Part
from ..model.project import Project
from ..model.subsystem import Subsystem, Switch
from .arrays import MOST_HAZARD, Floats
from .laws import CONSTANT_RATE, Law
from .running import Tally, unit_hazard

ROUNDING = 1e-12
"""A limit or a bound may be passed by this fraction, so that one met exactly counts as met."""


@dataclass(frozen=True)
class Unit:
    """How a kind of unit fails. `hours` is the mission time or, with repair, the mean time to repair."""

    life: Distribution
    hours: float
    repaired: bool
    common_cause: float

    @classmethod
    def of(cls, project: Project, subsystem: Subsystem, part: Part | None) -> "Unit":
        if project.measure == "availability":
            hours = subsystem.repair_time_of(part)
            assert hours is not None  # refused before
            return cls(CONSTANT_RATE, hours, repaired=True, common_cause=subsystem.common_cause)
        life = subsystem.life_of(part).distribution
        return cls(
            life if life.wears else CONSTANT_RATE, project.hours, repaired=False, common_cause=subsystem.common_cause
        )

    def _hours_for(self, share: float) -> float:
        if share in (0, 1):
            return share * self.hours
        slowing = self.life.slowing(share)
        assert slowing is not None  # refused before
        return slowing * self.hours

    @property
    def own_hours(self) -> float:
        """The failure rate times this is the age that gives the unit's own failures."""
        return self._hours_for(1 - self.common_cause)

    @property
    def shock_hours(self) -> float:
        """The shock fails as a single unit does, at the age that is the failure rate times this."""
        return self._hours_for(self.common_cause)

    @property
    def single(self) -> Law:
        return Law(1, life=self.life, repaired=self.repaired)

    def law(self, subsystem: Subsystem, switch: Switch, n: int, active: int) -> Law:
        if n == active:
            return Law(n, required=subsystem.required, life=self.life, repaired=self.repaired)
        return Law(
            active=active,
            spares=n - active,
            required=subsystem.required,
            dormancy=subsystem.dormancy,
            switch=switch.model,
            rho=switch.reliability,
            life=self.life,
            repaired=self.repaired,
        )

    def own_hazard(self, rate: Floats) -> Floats:
        return unit_hazard(self.single, rate * self.own_hours)

    def log_full_hazard(self, rate: Floats) -> Floats:
        """ln of the cumulative hazard that common cause takes its fraction of. With repair, λT stands for it."""
        with np.errstate(divide="ignore"):
            return np.log(self.life.hazard(rate * self.hours))

    def shock_hazard(self, mean_log_hazard: Floats) -> Floats:
        """Of the shock on mixed units, from the mean of their `log_full_hazard`."""
        struck = self.common_cause * np.exp(mean_log_hazard)
        return np.log1p(struck) if self.repaired else np.minimum(struck, MOST_HAZARD)


def mixed_hazards(required: int, units: Sequence[tuple[Unit, Floats]]) -> tuple[Floats, Floats]:
    """The own hazard and the shock's, of unlike units that all run. Each unit comes with its failure rates."""
    size = len(units[0][1])
    tally = Tally.of_no_units(required).rows(np.zeros(size, int))
    for unit, rate in units:
        tally = tally.with_unit(unit.own_hazard(rate))
    mean_log_hazard = np.mean([unit.log_full_hazard(rate) for unit, rate in units], axis=0)
    return tally.hazard, units[0][0].shock_hazard(mean_log_hazard)


def check_computable(subsystem: Subsystem, life: Distribution, law: Law) -> None:
    """A design can hold spares that its strategy does not allow, and so get past the refusals."""
    if law.spares == 0:
        return
    surplus = law.active > law.required
    wear_is_refused = law.repaired or law.dormancy > 0 or (surplus and law.required > 1)
    if (law.repaired and surplus) or (life.wears and wear_is_refused):
        raise InputError(
            f"design[{quoted(subsystem.original)}]: {law.active} running units with {law.spares} waiting cannot be "
            f"evaluated with this life and measure, and the strategy {subsystem.strategy} does not allow them; "
            "leave out active"
        )


def rate_bounds(project: Project, subsystem: Subsystem) -> tuple[float, float]:
    """The least and most failure rate that r_max and r_min allow. The evaluator and the proof both use these.

    A reliability near 1 can be read as the decimal that was typed or as its nearest float. Both readings are allowed.
    """
    life = subsystem.life_of(None).distribution
    best = min(exposure(subsystem.r_max), -math.log(subsystem.r_max))
    worst = max(exposure(subsystem.r_min), -math.log(subsystem.r_min))
    low, high = life.age_at(best) / project.hours, life.age_at(worst) / project.hours
    return low * (1 - ROUNDING), high * (1 + ROUNDING)
