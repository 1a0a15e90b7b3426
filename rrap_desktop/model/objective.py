"""What is measured, and what is made as small as possible."""

import math
from decimal import Decimal
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from .base import Label, Model, OpenProbability

Measure = Literal["reliability", "availability"]
HOURS_A_YEAR = 8760


class MeasureWords(NamedTuple):
    """What a measure and its complement are called."""

    name: str
    symbol: str
    complement: str
    complement_symbol: str


MEASURE_WORDS: dict[Measure, MeasureWords] = {
    "reliability": MeasureWords("reliability", "R", "failure probability", "Q"),
    "availability": MeasureWords("availability", "A", "unavailability", "U"),
}


class Objective(Model):
    """The highest value of the measure, or the least of a resource that reaches a required value of it."""

    kind: Literal["max_reliability", "min_cost"] = "max_reliability"
    reliability: OpenProbability | None = Field(default=None, description="The required value of the measure.")
    resource: Label = Field(default="cost", description="What `min_cost` minimises.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind == "min_cost" and self.reliability is None:
            raise ValueError('"min_cost" needs the required "reliability"')
        if self.kind == "max_reliability" and self.reliability is not None:
            raise ValueError('"reliability" belongs with the kind "min_cost"')
        if self.kind == "max_reliability" and self.resource != "cost":
            raise ValueError('"resource" belongs with the kind "min_cost"')
        return self

    @property
    def minimised(self) -> str | None:
        """The id of the resource that is minimised; None if Q is."""
        return self.resource if self.kind == "min_cost" else None

    @property
    def allowed_hazard(self) -> float:
        """The most that −ln R may be."""
        return math.inf if self.reliability is None else exposure(self.reliability)


def complement(reliability: float) -> float:
    """1 − R, taking R as the decimal number that was typed: 0.999999 gives exactly 1e-6."""
    return float(1 - Decimal(repr(reliability)))


def exposure(reliability: float) -> float:
    """The hazard −ln r of a typed reliability."""
    return -math.log1p(-complement(reliability)) if reliability > 0.9 else -math.log(reliability)
