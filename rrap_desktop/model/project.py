"""The project: everything that one `.rrap` file holds."""

import hashlib
import json
from collections import Counter
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from .base import (
    MAX_NESTING,
    MAX_SUBSYSTEMS,
    Amount,
    Label,
    Model,
    OpenProbability,
    Positive,
    Text,
    shown,
    suggestion,
)
from .settings import RunRecord, SolverSettings
from .structure import Group, Network, Node, Vote, file_place, leaves, walk
from .subsystem import Allocation, Strategy, Subsystem, Switch, SwitchModel
from .units import RateUnit

RESOURCES = ("volume", "cost", "weight")
Design = dict[str, Allocation]


class Limits(Model):
    """The most that a design may use; null is no limit."""

    volume: Amount | None = None
    cost: Amount | None = None
    weight: Amount | None = None


class Objective(Model):
    """The highest reliability, or the lowest cost that reaches a required reliability."""

    kind: Literal["max_reliability", "min_cost"] = "max_reliability"
    reliability: OpenProbability | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind == "min_cost" and self.reliability is None:
            raise ValueError('"min_cost" needs the required "reliability"')
        if self.kind == "max_reliability" and self.reliability is not None:
            raise ValueError('"reliability" belongs with the kind "min_cost"')
        return self


class NamedDesign(Model):
    """A design kept for comparison. Later edits of the project may leave it unusable."""

    name: Label
    design: Design
    strategies: dict[str, Strategy] = Field(
        default_factory=dict, description="By subsystem id, the strategy that it was found under, if another."
    )


class View(Model):
    """How the window shows the project."""

    rate_unit: RateUnit = "per_hour"
    area: tuple[float, float, float, float] | None = Field(
        default=None, description="The part of the diagram in view (x, y, width, height); null fits all of it."
    )
    study: Text = Field(default="", description="The open page of the analysis view; empty for the diagram.")


class Project(Model):
    """A system, its data, and a design for it. Immutable: `replace` gives a changed copy."""

    name: Text = ""
    notes: Text = ""
    mission_time: Positive = Field(description="Hours.")
    limits: Limits = Field(default_factory=Limits)
    objective: Objective = Field(default_factory=Objective)
    switch: Switch = Field(default_factory=Switch)
    subsystems: tuple[Subsystem, ...]
    structure: Node | None
    design: Design = Field(default_factory=dict)
    designs: tuple[NamedDesign, ...] = ()
    solver: SolverSettings = Field(default_factory=SolverSettings)
    last_run: RunRecord | None = None
    view: View = Field(default_factory=View)

    @model_validator(mode="before")
    @classmethod
    def _within_limits(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        subsystems = data.get("subsystems")
        if isinstance(subsystems, list | tuple) and len(subsystems) > MAX_SUBSYSTEMS:
            raise ValueError(f"subsystems: there are {len(subsystems):,}; the limit is {MAX_SUBSYSTEMS:,}")
        # Null for an optional section means the same as leaving it out.
        optional = {key for key, field in cls.model_fields.items() if not field.is_required()}
        return {key: value for key, value in data.items() if value is not None or key not in optional}

    @model_validator(mode="after")
    def _references_hold(self) -> Self:
        by_id = self.by_id
        if len(by_id) < len(self.subsystems):
            twice = Counter(each.id for each in self.subsystems).most_common(1)[0][0]
            raise ValueError(f"subsystems: the id {shown(twice)} is used more than once")
        for path, node in walk(self.structure):
            if isinstance(node, Group) and len(path) >= MAX_NESTING:
                raise ValueError(f"structure: is nested deeper than the limit of {MAX_NESTING} levels")
            if isinstance(node, str) and node not in by_id:
                place, hint = file_place(self.structure, path), suggestion(node, [*by_id])
                raise ValueError(f"{place}: there is no subsystem with the id {shown(node)}{hint}")
        for key, allocation in self.design.items():
            misfit = allocation.misfit(by_id[key]) if key in by_id else "there is no subsystem with this id"
            if misfit:
                raise ValueError(f"design[{shown(key)}]: {misfit}")
        return self

    @property
    def by_id(self) -> dict[str, Subsystem]:
        return {each.id: each for each in self.subsystems}

    @property
    def used(self) -> list[Subsystem]:
        """The subsystems that are in the structure, in the table's order."""
        drawn = set(leaves(self.structure))
        return [each for each in self.subsystems if each.id in drawn]

    @property
    def current_run(self) -> RunRecord | None:
        """The last search, unless the problem or the design has changed since."""
        run = self.last_run
        return run if run is not None and run.fingerprint == fingerprint(self) else None


def empty_project() -> Project:
    return Project(mission_time=1000, limits=Limits(volume=110, cost=175, weight=200), subsystems=(), structure=None)


def overridden(project: Project, strategy: Strategy | None = None, switch: SwitchModel | None = None) -> Project:
    """The project with one strategy, or one switch model, for every subsystem."""
    subsystems, design = project.subsystems, project.design
    if strategy:
        subsystems = tuple(each.replace(strategy=strategy) for each in subsystems)
        design = {key: each.replace(active=None) for key, each in design.items()}
    if switch:
        subsystems = tuple(
            each.replace(switch=each.switch.replace(model=None)) if each.switch else each for each in subsystems
        )
        project = project.replace(switch=project.switch.replace(model=switch))
    return project.replace(subsystems=subsystems, design=design)


def configured(project: Project, strategy: Strategy | None, switch: SwitchModel | None, **settings: Any) -> Project:
    """The project with the overrides that `solve` and the command line take; None leaves a setting alone."""
    given = {key: value for key, value in settings.items() if value is not None}
    return overridden(project, strategy, switch).replace(solver=project.solver.replace(**given))


def _logic(node: Node | None) -> object:
    if not isinstance(node, Group):
        return node
    wiring = [(each.source, each.to, each.two_way) for each in node.links] if isinstance(node, Network) else None
    return [node.kind, node.k if isinstance(node, Vote) else wiring, [_logic(each) for each in node.members]]


def fingerprint(project: Project, *, with_design: bool = True) -> str:
    """A digest of all that bears on a result. Names, notes and the view do not."""
    keys = {"mission_time", "limits", "objective", "switch"} | ({"design"} if with_design else set())
    facts = project.model_dump(include=keys, exclude_defaults=True)
    facts["subsystems"] = [each.model_dump(exclude={"name", "quotes"}, exclude_defaults=True) for each in project.used]
    facts["structure"] = _logic(project.structure)
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:32]
