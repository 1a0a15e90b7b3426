"""A design: what each subsystem is given."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from .base import MAX_UNITS, Amount, Frozen, Label, Model, UnitCount, quoted, whole
from .subsystem import Subsystem


class Allocation(Model):
    """What a design gives one subsystem: n units of one failure rate, of one part, or of several parts."""

    n: UnitCount
    active: UnitCount | None = Field(default=None, description="By default, the least that the strategy allows.")
    failure_rate: Amount | None = Field(default=None, description="Of one unit, per hour.")
    part: Label | None = None
    parts: Annotated[dict[Label, Annotated[int, whole(0, MAX_UNITS)]], Frozen] | None = Field(
        default=None, description="In place of `part` where units differ: the count of each part. They all run."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.failure_rate is None and self.part is None and self.parts is None:
            raise ValueError("needs a failure_rate or a part")
        if self.active is not None and self.active > self.n:
            raise ValueError(f"active ({self.active}) is above n ({self.n})")
        if self.parts is None:
            return self
        if self.part is not None:
            raise ValueError("has both part and parts; give one of them")
        if sum(self.parts.values()) != self.n:
            raise ValueError(f"its parts add up to {sum(self.parts.values())} units, but n is {self.n}")
        if self.is_mixed and self.active not in (None, self.n):
            raise ValueError("mixed parts must all run; leave out active, or use one part")
        return self

    @property
    def counts(self) -> dict[str, int]:
        """The number of units of each part that is used; empty for a cost curve."""
        if self.parts is not None:
            return {name: count for name, count in self.parts.items() if count}
        return {} if self.part is None else {self.part: self.n}

    @property
    def is_mixed(self) -> bool:
        return len(self.counts) > 1

    def running(self, subsystem: Subsystem) -> int:
        """How many units run from the start."""
        if self.is_mixed:
            return self.n
        return self.active or subsystem.active_counts(self.n)[0]

    def misfit(self, subsystem: Subsystem) -> str | None:
        """Why this cannot describe the subsystem at all, if so. The subsystem is a resolved one."""
        if subsystem.parts is None:
            return "names a part, but the subsystem has a cost curve" if self.counts else None
        if not self.counts:
            return "needs a part, because the subsystem has a parts list"
        for name in self.parts or self.counts:
            part = subsystem.part(name)
            if part is None:
                return f"the subsystem's list has no part named {quoted(name)}"
            if self.failure_rate is not None and not math.isclose(self.failure_rate, part.failure_rate or 0):
                return f"failure_rate differs from that of part {quoted(name)}; leave it out"
        return None


Design = dict[str, Allocation]
"""By subsystem id. A twin has no entry: it is built as its original is."""
