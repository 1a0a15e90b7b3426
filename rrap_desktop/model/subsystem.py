"""A subsystem: what its units cost, how they back each other up, and what may be chosen."""

import math
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from .base import (
    MAX_PARTS,
    Amount,
    Label,
    Model,
    OpenProbability,
    Positive,
    Probability,
    Text,
    UnitCount,
    real,
    shown,
)

Strategy = Literal["active", "standby", "choice", "mixed"]
SwitchModel = Literal["bound", "continuous", "on_demand"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)
SWITCH_MODELS: tuple[SwitchModel, ...] = get_args(SwitchModel)

STRATEGY_MEANINGS = {
    "active": "All units run from the start.",
    "standby": "Only the required units run; spares wait to be switched in.",
    "choice": "The optimiser picks active or standby.",
    "mixed": "The optimiser picks how many units run and how many wait.",
}
SWITCH_MEANINGS = {
    "bound": "Spares count only if the switch survives the whole mission (the paper's cautious model).",
    "continuous": "The switch can fail at any time; a spare that is already in keeps running.",
    "on_demand": "Each switch-over succeeds with the given probability.",
}


class Switch(Model):
    """The device that brings in a spare."""

    model: SwitchModel = "bound"
    reliability: Probability = 0.99


class SwitchOverride(Model):
    """One subsystem's own switch. What is left out comes from the project's switch."""

    model: SwitchModel | None = None
    reliability: Probability | None = None


class Part(Model):
    """A catalogue item; cost, weight and volume are for one unit."""

    name: Label
    failure_rate: Amount = Field(description="Per hour.")
    cost: Amount = 0
    weight: Amount = 0
    volume: Amount = 0


class Quote(Model):
    """The price of one unit with a given MTBF in hours."""

    mtbf: Positive
    price: Positive


class Subsystem(Model):
    """Identical units in redundancy, priced by a cost curve or taken from a parts list."""

    id: Label
    name: Text | None = None
    alpha: Amount | None = None
    beta: Annotated[float, real(0, 20)] | None = None
    w: Amount | None = None
    v: Amount | None = None
    wv2: Amount | None = None
    quotes: tuple[Quote, ...] = Field(default=(), description="The quotes that α and β were last fitted to.")
    parts: tuple[Part, ...] | None = None
    strategy: Strategy = "standby"
    required: UnitCount = 1
    dormancy: Probability = 0
    switch: SwitchOverride | None = None
    n_min: UnitCount = 1
    n_max: UnitCount = 10
    r_min: OpenProbability = 0.5
    r_max: OpenProbability = 0.999999

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.parts is None:
            self._check_curve()
        else:
            self._check_parts(self.parts)
        if self.n_min > self.n_max:
            raise ValueError(f"n_min ({self.n_min}) is above n_max ({self.n_max})")
        if self.required > self.n_max:
            raise ValueError(f"required ({self.required}) is above n_max ({self.n_max})")
        if self.r_min > self.r_max:
            raise ValueError(f"r_min ({self.r_min}) is above r_max ({self.r_max})")
        return self

    def _check_curve(self) -> None:
        missing = [key for key in ("alpha", "beta", "w") if getattr(self, key) is None]
        if self.v is None and self.wv2 is None:
            missing.append("v or wv2")
        if missing:
            raise ValueError(f"needs a parts list or a whole cost curve; missing: {', '.join(missing)}")
        if self.v is not None and self.wv2 is not None:
            raise ValueError("has both v and wv2; give one of them")

    def _check_parts(self, parts: tuple[Part, ...]) -> None:
        given = [key for key in ("alpha", "beta", "w", "v", "wv2") if getattr(self, key) is not None]
        if given:
            raise ValueError(f"has both a parts list and a cost curve ({', '.join(given)}); give one of them")
        if not parts:
            raise ValueError("the parts list needs at least one part")
        if len(parts) > MAX_PARTS:
            raise ValueError(f"has {len(parts):,} parts; the limit is {MAX_PARTS}")
        names = [part.name for part in parts]
        if len(set(names)) < len(names):
            raise ValueError(f"two parts are named {shown(next(n for n in names if names.count(n) > 1))}")

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def fewest_units(self) -> int:
        return max(self.n_min, self.required)

    @property
    def volume_factor(self) -> float | None:
        """w·v², whichever way it was given."""
        if self.v is not None and self.w is not None:
            return self.w * self.v**2
        return self.wv2

    @property
    def unit_volume(self) -> float | None:
        """v, whichever way it was given; None where w = 0 leaves it undefined."""
        if self.wv2 is not None and self.w:
            return math.sqrt(self.wv2 / self.w)
        return self.v

    def part(self, name: str | None) -> Part | None:
        return next((part for part in self.parts or () if part.name == name), None)

    def active_counts(self, n: int) -> list[int]:
        """How many of n units the strategy lets run from the start, fewest first."""
        least = min(self.required, n)
        if self.strategy == "mixed":
            return list(range(least, n + 1))
        return sorted({"active": {n}, "standby": {least}, "choice": {least, n}}[self.strategy])

    def switch_under(self, default: Switch) -> Switch:
        """The switch that this subsystem has in a project whose switch is `default`."""
        return default.replace(**self.switch.model_dump(exclude_none=True)) if self.switch else default


class Allocation(Model):
    """What a design gives one subsystem."""

    n: UnitCount
    active: UnitCount | None = Field(default=None, description="By default, the least that the strategy allows.")
    failure_rate: Amount | None = Field(default=None, description="Of one unit, per hour.")
    part: Label | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.failure_rate is None and self.part is None:
            raise ValueError("needs a failure_rate or a part")
        if self.active is not None and self.active > self.n:
            raise ValueError(f"active ({self.active}) is above n ({self.n})")
        return self

    def misfit(self, subsystem: Subsystem) -> str | None:
        """Why this cannot describe the subsystem at all, if so."""
        if subsystem.parts is None:
            return None if self.part is None else "names a part, but the subsystem has a cost curve"
        if self.part is None:
            return "needs a part, because the subsystem has a parts list"
        part = subsystem.part(self.part)
        if part is None:
            return f"the subsystem's list has no part named {shown(self.part)}"
        if self.failure_rate is not None and not math.isclose(self.failure_rate, part.failure_rate):
            return f"failure_rate differs from that of part {shown(self.part)}; leave it out"
        return None
