"""A subsystem: what its units cost, how they back each other up, and what may be chosen."""

import math
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from .base import (
    MAX_PARTS,
    Amount,
    Flag,
    FreeText,
    Frozen,
    FrozenDict,
    Label,
    Model,
    OpenProbability,
    Positive,
    Probability,
    UnitCount,
    quoted,
    real,
)
from .parts import Life, Part, PartEntry, name_of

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
    "bound": "Spares count only if the switch survives the whole mission (Ardakan and Hamadani's cautious model).",
    "continuous": "The switch can fail at any time; a spare that is already in keeps running.",
    "on_demand": "Each switch-over succeeds with the given probability.",
}


_CONSTANT_RATE = Life.model_construct()


class Switch(Model):
    """The device that brings in a spare."""

    model: SwitchModel = "bound"
    reliability: Probability = 0.99


class SwitchOverride(Model):
    """One subsystem's own switch. What is left out comes from the project's switch."""

    model: SwitchModel | None = None
    reliability: Probability | None = None


class Quote(Model):
    """The price of one unit with a given MTBF in hours."""

    mtbf: Positive
    price: Positive


class Subsystem(Model):
    """Units in redundancy, priced by a cost curve or taken from a parts list.

    A twin has no data of its own, and a list may name parts of the catalogue. `Project.resolved` fills both in.
    """

    id: Label
    name: FreeText | None = None
    twin_of: Label | None = Field(default=None, description="The subsystem whose design this one is built to.")
    alpha: Amount | None = None
    beta: Annotated[float, real(0, 20)] | None = None
    w: Amount | None = None
    v: Amount | None = None
    wv2: Amount | None = None
    quotes: tuple[Quote, ...] = Field(default=(), description="The quotes that α and β were last fitted to.")
    use: Annotated[dict[str, Amount], Frozen] = Field(
        default_factory=FrozenDict, description="With a cost curve: what one unit uses of further resources, by id."
    )
    parts: tuple[PartEntry, ...] | None = None
    mix: Flag = Field(default=False, description="Whether units that all run can be of different parts.")
    overhead: Annotated[dict[str, Amount], Frozen] = Field(
        default_factory=FrozenDict, description="Used once if there are more units than required, by resource id."
    )
    life: Life | None = None
    repair_time: Positive | None = Field(default=None, description="Mean hours to restore one unit.")
    common_cause: Probability = Field(default=0, description="The fraction of failures that strike all units at once.")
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
        if self.twin_of is not None:
            self._check_twin()
        elif self.parts is None:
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

    def _check_twin(self) -> None:
        fields = type(self).model_fields
        given = self.model_fields_set
        if len(given) == len(fields):  # a copy, which spells out every default
            given = {key for key in given if getattr(self, key) != fields[key].get_default(call_default_factory=True)}
        own = sorted(given - {"id", "name", "twin_of"})
        if own:
            raise ValueError(
                f"is a twin, so it takes all its data from {quoted(self.twin_of)}; "
                f"give {', '.join(own)} there, or leave out twin_of"
            )

    def _check_curve(self) -> None:
        missing = [key for key in ("alpha", "beta", "w") if getattr(self, key) is None]
        if self.v is None and self.wv2 is None:
            missing.append("v or wv2")
        if missing:
            raise ValueError(f"needs a parts list or a whole cost curve; missing: {', '.join(missing)}")
        if self.v is not None and self.wv2 is not None:
            raise ValueError("has both v and wv2; give one of them")

    def _check_parts(self, parts: tuple[PartEntry, ...]) -> None:
        given = [key for key in ("alpha", "beta", "w", "v", "wv2") if getattr(self, key) is not None]
        if given:
            raise ValueError(f"has both a parts list and a cost curve ({', '.join(given)}); give one of them")
        if self.use:
            raise ValueError('has a parts list, so "use" belongs with each part; move it there')
        if len(parts) > MAX_PARTS:
            raise ValueError(f"has {len(parts):,} parts; the limit is {MAX_PARTS}")
        names = [name_of(entry) for entry in parts]
        if len(set(names)) < len(names):
            raise ValueError(f"two parts are named {quoted(next(n for n in names if names.count(n) > 1))}")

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

    @property
    def original(self) -> str:
        """The id under which a design holds this subsystem's allocation."""
        return self.twin_of or self.id

    @property
    def candidates(self) -> tuple[Part, ...]:
        """The parts that a resolved subsystem may be built from."""
        return tuple([entry for entry in self.parts or () if type(entry) is Part])

    def part(self, name: str | None) -> Part | None:
        return next((part for part in self.candidates if part.name == name), None)

    def life_of(self, part: Part | None) -> Life:
        """A part's own life, or else the subsystem's."""
        if part is not None and part.life is not None:
            return part.life
        return self.life or _CONSTANT_RATE

    def repair_time_of(self, part: Part | None) -> float | None:
        if part is not None and part.repair_time is not None:
            return part.repair_time
        return self.repair_time

    def active_counts(self, n: int) -> list[int]:
        """How many of n units the strategy lets run from the start, fewest first."""
        least = min(self.required, n)
        if self.strategy == "mixed":
            return list(range(least, n + 1))
        return sorted({"active": {n}, "standby": {least}, "choice": {least, n}}[self.strategy])

    def switch_under(self, default: Switch) -> Switch:
        """The switch that this subsystem has in a project whose switch is `default`."""
        return default.replace(**self.switch.model_dump(exclude_none=True)) if self.switch else default
