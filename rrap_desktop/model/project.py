"""The project: everything that one `.rrap` file holds."""

import hashlib
import json
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from .allocation import Allocation
from .allocation import Design as Design
from .base import (
    MAX_CATALOGUE,
    MAX_SUBSYSTEMS,
    Flag,
    FreeText,
    Frozen,
    FrozenDict,
    InputError,
    Label,
    Model,
    Positive,
    quoted,
)
from .objective import MEASURE_WORDS, Measure, MeasureWords
from .objective import Objective as Objective
from .parts import DESCRIPTIVE_KEYS, Part
from .references import check_catalogue, check_declared, check_resources, check_structure, check_subsystems
from .resources import BUILT_IN, Resource
from .resources import Limits as Limits
from .settings import RunRecord, SolverSettings
from .structure import Group, Network, Node, Vote, leaves
from .subsystem import Strategy, Subsystem, Switch, SwitchModel
from .units import RateUnit

_BUILT_IN_RESOURCES = {key: Resource.model_construct(id=key) for key in BUILT_IN}
FrozenDesign = Annotated[dict[str, Allocation], Frozen]


class NamedDesign(Model):
    """A design kept for comparison. Later edits of the project may leave it unusable."""

    name: Label
    design: FrozenDesign
    strategies: Annotated[dict[str, Strategy], Frozen] = Field(
        default_factory=FrozenDict, description="By subsystem id, the strategy that it was found under."
    )


class View(Model):
    """How the window shows the project."""

    rate_unit: RateUnit = "per_hour"
    area: tuple[float, float, float, float] | None = Field(
        default=None, description="The part of the diagram in view (x, y, width, height); null fits all of it."
    )
    study: FreeText = Field(default="", description="The open page of the analysis view; empty for the diagram.")
    pricing: Literal["parts", "curves"] = Field(default="parts", description="How the first new block is priced.")
    keep_optimised: Flag = Field(default=False, description="Whether the window solves again after each edit.")


class Project(Model):
    """A system, its data, and a design for it. Immutable: `replace` gives a changed copy."""

    name: FreeText = ""
    notes: FreeText = ""
    mission_time: Positive | None = Field(description="Hours. Null while it is still to be entered.")
    measure: Measure = "reliability"
    resources: tuple[Resource, ...] = ()
    limits: Limits = Field(default_factory=lambda: Limits.from_dict({}))
    objective: Objective = Field(default_factory=Objective)
    switch: Switch = Field(default_factory=Switch)
    catalogue: tuple[Part, ...] = ()
    subsystems: tuple[Subsystem, ...]
    structure: Node | None
    design: FrozenDesign = Field(default_factory=FrozenDict)
    designs: tuple[NamedDesign, ...] = ()
    solver: SolverSettings = Field(default_factory=SolverSettings)
    last_run: RunRecord | None = None
    view: View = Field(default_factory=View)

    @model_validator(mode="before")
    @classmethod
    def _within_limits(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key, most in (("subsystems", MAX_SUBSYSTEMS), ("catalogue", MAX_CATALOGUE)):
            entries = data.get(key)
            if isinstance(entries, list | tuple) and len(entries) > most:
                raise ValueError(f"{key}: there are {len(entries):,}; the limit is {most:,}")
        # Null for an optional section means the same as leaving it out.
        optional = {key for key, field in cls.model_fields.items() if not field.is_required()}
        return {key: value for key, value in data.items() if value is not None or key not in optional}

    @model_validator(mode="after")
    def _references_hold(self) -> Self:
        declared = [each.id for each in self.all_resources]
        check_resources(self.resources)
        check_declared("limits", dict(self.limits), declared)
        check_declared("objective.resource", [self.objective.resource], declared)
        check_catalogue(self.catalogue, declared)
        check_subsystems(self.subsystems, self.catalogue_by_name, declared)
        check_structure(self.structure, self.by_id)
        for key, allocation in self.design.items():
            if misfit := self.misfit(key, allocation):
                raise ValueError(f"design[{quoted(key)}]: {misfit}")
        return self

    def misfit(self, key: str, allocation: Allocation) -> str | None:
        """Why a design of this project cannot have that entry, if so."""
        subsystem = self.resolved.get(key)
        if subsystem is None:
            return "there is no subsystem with this id"
        if subsystem.twin_of is not None:
            return f"is a twin, which is built as {quoted(subsystem.twin_of)} is; leave its entry out"
        return allocation.misfit(subsystem)

    @property
    def by_id(self) -> dict[str, Subsystem]:
        """The subsystems as the file has them. Edits start from these."""
        return {each.id: each for each in self.subsystems}

    @property
    def catalogue_by_name(self) -> dict[str, Part]:
        return {part.name: part for part in self.catalogue}

    @property
    def resolved(self) -> Mapping[str, Subsystem]:
        """The subsystems by id, with catalogue parts and each twin's data filled in. Calculations use these."""
        return self._resolved

    @cached_property
    def _resolved(self) -> Mapping[str, Subsystem]:
        catalogue, resolved = self.catalogue_by_name, self.by_id
        for each in self.subsystems:
            if each.parts and any(isinstance(entry, str) for entry in each.parts):
                parts = tuple(catalogue[entry] if isinstance(entry, str) else entry for entry in each.parts)
                resolved[each.id] = each.model_copy(update={"parts": parts})
        for each in self.subsystems:
            if each.twin_of is not None:
                own = {"id": each.id, "name": each.name, "twin_of": each.twin_of}
                resolved[each.id] = resolved[each.twin_of].model_copy(update=own)
        return FrozenDict(resolved)

    def with_run(self, run: RunRecord) -> Self:
        """As `replace`, but without checking the rest again, which takes long in a large project."""
        return super().model_copy(update={"last_run": run})

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Pydantic's own copy would carry over what was resolved before the update."""
        return self.replace(**(update or {}))

    @property
    def used(self) -> list[Subsystem]:
        """The resolved subsystems that are in the structure, in the table's order."""
        drawn = set(leaves(self.structure))
        return [each for each in self.resolved.values() if each.id in drawn]

    @property
    def originals(self) -> list[Subsystem]:
        """The resolved subsystems that a design must cover: those that are drawn, or whose twin is."""
        needed = {each.original for each in self.used}
        return [each for each in self.resolved.values() if each.id in needed]

    @property
    def all_resources(self) -> list[Resource]:
        """Volume, cost and weight, then the further resources."""
        return list((_BUILT_IN_RESOURCES | {each.id: each for each in self.resources}).values())

    def resource(self, key: str) -> Resource:
        return next(each for each in self.all_resources if each.id == key)

    @property
    def deciding_resources(self) -> list[Resource]:
        """Those that are limited or minimised."""
        deciding = {*self.limits.by_id, self.objective.minimised}
        return [each for each in self.all_resources if each.id in deciding]

    @property
    def words(self) -> MeasureWords:
        return MEASURE_WORDS[self.measure]

    @property
    def needs_mission_time(self) -> bool:
        """Under availability it serves only to bound the rates of cost curves."""
        return self.measure == "reliability" or any(each.parts is None for each in self.used)

    @property
    def hours(self) -> float:
        """The mission time, for code that runs once a missing one has been refused."""
        if self.mission_time is None:
            raise InputError("mission_time: is missing; enter how long the system must work")
        return self.mission_time

    @property
    def current_run(self) -> RunRecord | None:
        """The last search, unless the problem or the design has changed since."""
        run = self.last_run
        if run is None or run.fingerprint != fingerprint(self):
            return None
        return run.without_proof() if run.withdrawn else run


def empty_project() -> Project:
    """A start for parts from datasheets, in which nothing is made up."""
    return Project(mission_time=None, subsystems=(), structure=None, view=View(rate_unit="mtbf", keep_optimised=True))


def empty_paper_project() -> Project:
    """A start for cost curves, with the mission and the limits of the paper's series and bridge problems."""
    limits = Limits.from_dict({"volume": 110, "cost": 175, "weight": 200})
    return Project(mission_time=1000, limits=limits, subsystems=(), structure=None, view=View(pricing="curves"))


def overridden(project: Project, strategy: Strategy | None = None, switch: SwitchModel | None = None) -> Project:
    """The project with one strategy, or one switch model, for every subsystem."""
    subsystems, design = project.subsystems, project.design
    if strategy:
        subsystems = tuple(each if each.twin_of else each.replace(strategy=strategy) for each in subsystems)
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
    keys = {"mission_time", "limits", "objective", "switch", "measure"}
    if with_design:
        keys.add("design")
    labels: Any = {"name": True, "quotes": True, "parts": {"__all__": DESCRIPTIVE_KEYS}}
    facts = project.model_dump(include=keys, exclude_defaults=True)
    facts["subsystems"] = [each.model_dump(exclude=labels, exclude_defaults=True) for each in project.used]
    facts["structure"] = _logic(project.structure)
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:32]
