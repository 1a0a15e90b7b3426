"""Parts as datasheets describe them, and their lives."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from ..lives import LIVES, Distribution
from .base import UNION_TAG, Amount, FreeText, Frozen, FrozenDict, Label, Model, Positive, quoted
from .resources import BUILT_IN

if TYPE_CHECKING:
    LifeName = str
else:
    LifeName = Literal[tuple(LIVES)]

DESCRIPTIVE_KEYS = {"maker", "part_number", "source"}
"""What a part only carries to the bill of materials."""


class Life(Model):
    """The distribution of a unit's life. Its mean is always 1 / failure rate."""

    model: LifeName = "exponential"
    shape: Annotated[float, Field(strict=True)] | None = None

    @model_validator(mode="after")
    def _shape_is_allowed(self) -> Self:
        shapes = LIVES[self.model].shapes
        if shapes is None:
            if self.shape is not None:
                raise ValueError(f"the {self.model} life has no shape; leave it out, or choose another model")
            return self
        allowed = f"a {'whole ' if shapes.whole else ''}number from {shapes.least:g} to {shapes.most:g}"
        if self.shape is None:
            raise ValueError(f"the {self.model} life needs a shape: give {allowed}")
        if not shapes.least <= self.shape <= shapes.most or (shapes.whole and self.shape != int(self.shape)):
            raise ValueError(f"the shape of the {self.model} life must be {allowed}, not {quoted(self.shape)}")
        return self

    @property
    def distribution(self) -> Distribution:
        return LIVES[self.model](self.shape or 1.0)

    @property
    def label(self) -> str:
        title = LIVES[self.model].title
        return title if self.shape is None else f"{title}, shape {self.shape:g}"


class Part(Model):
    """A catalogue item. What it uses is for one unit. Null stands for a figure that is still to be entered."""

    name: Label
    failure_rate: Amount | None = Field(description="Per hour: 1 / mean life.")
    cost: Amount | None = 0
    weight: Amount | None = 0
    volume: Amount | None = 0
    use: Annotated[dict[str, Amount | None], Frozen] = Field(
        default_factory=FrozenDict, description="Of further resources, by id."
    )
    life: Life | None = Field(default=None, description="By default its subsystem's.")
    repair_time: Positive | None = Field(default=None, description="Mean hours. By default its subsystem's.")
    maker: FreeText = ""
    part_number: FreeText = ""
    source: FreeText = Field(default="", description="Where the figures come from.")

    def amount(self, resource: str) -> float | None:
        """How much of a resource one unit uses; None if that is still to be entered."""
        if resource in BUILT_IN:
            return getattr(self, resource)
        return self.use.get(resource, 0.0)

    def with_amount(self, resource: str, amount: float | None) -> Self:
        if resource in BUILT_IN:
            return self.replace(**{resource: amount})
        return self.replace(use={**self.use, resource: amount})


def _kind_of_entry(value: Any) -> str:
    return UNION_TAG + ("name" if isinstance(value, str) else "part")


if TYPE_CHECKING:
    PartEntry = Part | str
else:
    PartEntry = Annotated[
        Annotated[Part, Tag(UNION_TAG + "part")] | Annotated[Label, Tag(UNION_TAG + "name")],
        Discriminator(_kind_of_entry),
    ]
"""An entry of a subsystem's list: a part of its own, or the name of one in the project's catalogue."""


def name_of(entry: PartEntry) -> str:
    return entry if isinstance(entry, str) else entry.name
