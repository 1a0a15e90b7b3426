"""Data that is still missing, and models that cannot go together. Each message names the way out."""

from collections.abc import Iterator
from typing import NamedTuple

from .base import quoted
from .parts import Part
from .project import Project
from .resources import Resource
from .subsystem import Subsystem


class Refusal(NamedTuple):
    """Why nothing can be computed yet. `field` is the key to change: the part's, the subsystem's or the project's."""

    message: str
    field: str
    subsystem: str | None = None
    part: str | None = None


def refusals(project: Project) -> Iterator[Refusal]:
    if project.mission_time is None and project.needs_mission_time:
        yield Refusal("The mission time is missing: enter how long the system must work.", "mission_time")
    for subsystem in project.originals:
        for refusal in subsystem_refusals(project, subsystem):
            message = f"Subsystem {quoted(subsystem.label)} {refusal.message}"
            yield refusal._replace(message=message, subsystem=subsystem.id)


def subsystem_refusals(project: Project, subsystem: Subsystem) -> Iterator[Refusal]:
    """Of a resolved subsystem. Each message goes on from its name."""
    if subsystem.parts == ():
        yield Refusal("has no parts yet: choose the parts that it may be built from.", "parts")
    deciding = project.deciding_resources
    for part in subsystem.candidates:
        yield from _missing_figures(part, deciding)
    if project.measure == "availability":
        yield from _against_repair(subsystem)
    yield from _against_wear(project, subsystem)


def _missing_figures(part: Part, deciding: list[Resource]) -> Iterator[Refusal]:
    if part.failure_rate is None:
        message = f"can use the part {quoted(part.name)}, whose failure rate is missing: enter it, or its MTBF."
        yield Refusal(message, "failure_rate", part=part.name)
    for resource in deciding:
        if part.amount(resource.id) is None:
            message = (
                f"can use the part {quoted(part.name)}, whose {resource.in_a_sentence} is missing: enter it, or 0."
            )
            yield Refusal(message, resource.id, part=part.name)


def _against_repair(subsystem: Subsystem) -> Iterator[Refusal]:
    if subsystem.repair_time is None and subsystem.parts != ():
        without = [part.name for part in subsystem.candidates if part.repair_time is None]
        way_out = "which availability needs: give it a repair time"
        if len(without) == len(subsystem.candidates):
            yield Refusal(f"has no repair time, {way_out}.", "repair_time")
        elif without:
            message = f"has no repair time for the part {quoted(without[0])}, {way_out}."
            yield Refusal(message, "repair_time", part=without[0])
    if subsystem.strategy == "mixed":
        yield Refusal(
            "has the strategy mixed, which cannot go with availability: choose active, standby or choice.", "strategy"
        )


def _against_wear(project: Project, subsystem: Subsystem) -> Iterator[Refusal]:
    lives = [subsystem.life_of(part) for part in subsystem.candidates] or [subsystem.life_of(None)]
    wearing = [life for life in dict.fromkeys(lives) if life.distribution.wears]
    if not wearing:
        return
    wears = f"wears out ({wearing[0].label})"
    if subsystem.strategy != "active" and subsystem.dormancy > 0:
        yield Refusal(
            f"{wears}, which cannot go with spares that fail while they wait: "
            "set its dormancy to 0, or its strategy to active.",
            "dormancy",
        )
    if subsystem.strategy != "active" and project.measure == "availability":
        yield Refusal(
            f"{wears}, which cannot go with waiting spares under availability: "
            "set its strategy to active, or give it an exponential life.",
            "strategy",
        )
    if subsystem.strategy == "mixed" and subsystem.required > 1:
        yield Refusal(
            f"{wears}, which cannot go with the strategy mixed when more than one unit is required: "
            "choose active, standby or choice.",
            "strategy",
        )
    unscalable = [life for life in wearing if life.distribution.slowing(0.5) is None]
    if subsystem.common_cause > 0 and unscalable:
        yield Refusal(
            f"has a life ({unscalable[0].label}) that cannot go with common cause: "
            "set its common cause to 0, or give it a Weibull life.",
            "common_cause",
        )
