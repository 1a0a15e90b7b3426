"""What a design uses up, and how much of each it may use."""

from typing import Any, Self

from pydantic import ConfigDict, model_validator

from .base import Amount, FreeText, Label, Model

BUILT_IN = ("volume", "cost", "weight")
"""The paper's resources. Every project has them, and a part gives each under a key of its own."""

MAX_FURTHER_RESOURCES = 12


class Resource(Model):
    """Something that parts use, such as power. The unit is only shown: nothing is converted."""

    id: Label
    name: FreeText = ""
    unit: FreeText = ""

    @property
    def label(self) -> str:
        return self.name or self.id[0].upper() + self.id[1:]

    @property
    def in_a_sentence(self) -> str:
        """The label without its capital, unless it has others, as "CO2" does."""
        return self.label.lower() if self.label[1:].islower() else self.label

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def with_unit(self, number: str) -> str:
        return f"{number} {self.unit}" if self.unit else number


class Limits(Model):
    """The most that a design may use, by resource id; null is no limit."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Amount | None]

    volume: Amount | None = None
    cost: Amount | None = None
    weight: Amount | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        """Any key may stand here. The project checks that it is a declared resource."""
        return data

    def of(self, resource: str) -> float | None:
        return self.by_id.get(resource)

    @property
    def by_id(self) -> dict[str, float]:
        """The limits that are set."""
        return {resource: limit for resource, limit in self if limit is not None}

    def replace(self, /, **changes: Any) -> Self:
        limits = self.by_id | changes
        return self.from_dict({resource: limit for resource, limit in limits.items() if limit is not None})
