"""Reliability over time, and the mean time to failure."""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ..model.base import InputError
from ..model.project import Project
from ..reliability.arrays import MOST_HAZARD, TINY, Floats, unreliability_of
from ..reliability.evaluation import evaluate
from ..reliability.over_time import hazards_over_time
from ..reliability.renewal import last_age
from ..reliability.subsystems import units_of
from ..reliability.system import circuit_of, shocks_of
from .study import Study, Update, reporting

NO_LIFE_UNDER_REPAIR = (
    "A life curve and a mean time to failure have no meaning under availability, which is a long-run fraction of time."
)
_COARSE_STEP, _FINE_STEP = 0.5, 0.03
_CURVE_POINTS = 150
_FIRST_FAILURES, _FEW_LEFT, _ALL_FAILED = 1e-8, 5, 34  # hazards of the system
_LATEST = 600  # in ln(missions); a longer life counts as infinite


@dataclass(frozen=True)
class LifeCurve:
    """R and Q at each of `times`, in hours. `mttf` is infinite if the system cannot fail."""

    mttf: float
    times: tuple[float, ...]
    reliability: tuple[float, ...]
    unreliability: tuple[float, ...]


def _system_hazard(project: Project, missions: Floats, stage: int) -> Generator[Update[LifeCurve], None, Floats]:
    """At times given as multiples of the mission time. `stage` counts from 0 to 2, for the progress shown."""
    originals = project.originals
    own, shock = {}, {}
    for index, each in enumerate(originals):
        update = Update[LifeCurve]((stage + index / len(originals)) / 3, "Computing the life curve")
        steps = hazards_over_time(project, each, project.design[each.id], missions)
        own[each.id], shock[each.id] = yield from reporting(steps, update)
        yield update
    columns = [*(own[each.original] for each in project.used), *(shock[key] for key in shocks_of(project))]
    return circuit_of(project).hazard(np.column_stack(columns))


def _span_of_failures(project: Project) -> tuple[float, float, float] | None:
    """ln(missions) before any unit is likely to fail, and after all have; and a fine step. None if none can fail."""
    count = sum(project.design[each.original].n for each in project.used)
    firsts, lasts, step = [], [], _FINE_STEP
    for each in project.originals:
        for unit, rate, _ in units_of(project, each, project.design[each.id]):
            if rate > 0:
                log_age = math.log(rate) + math.log(unit.hours)
                firsts.append(math.log(unit.life.age_at(1e-9 / count)) - log_age)
                slowest = min(hours for hours in (unit.own_hours, unit.shock_hours) if hours > 0)
                lasts.append(math.log(2 * last_age(unit.life) * unit.hours / slowest) - log_age)
                step = min(step, 0.1 * unit.life.width)
    return (min(firsts), min(max(lasts), _LATEST), step) if firsts else None


def _mean_life(project: Project) -> Generator[Update[LifeCurve], None, tuple[float, float]]:
    """The mean life, and a time by which few systems are left, in missions.

    The trapezoidal rule in ln t converges exponentially, however far apart the rates are.
    """
    at_start = yield from _system_hazard(project, np.zeros(1), stage=0)
    if at_start[0] > 0:
        return 0.0, 2.0
    span = _span_of_failures(project)
    if span is None or span[0] >= span[1]:
        return math.inf, 2.0
    earliest, latest, step = span
    coarse = np.arange(earliest, latest + 2 * _COARSE_STEP, _COARSE_STEP)
    hazard = yield from _system_hazard(project, np.exp(coarse), stage=0)
    if hazard[-1] < _ALL_FAILED:
        return math.inf, 2.0
    first = coarse[max(int(np.argmax(hazard > _FIRST_FAILURES)) - 1, 0)]
    last = coarse[np.argmax(hazard >= _ALL_FAILED)]
    fine = np.exp(np.arange(first, last + step, step))
    hazard = yield from _system_hazard(project, fine, stage=1)
    before_first = fine[0] / math.expm1(step)
    mean = step * float(fine @ np.exp(-hazard) + before_first)
    horizon = float(fine[np.argmax(hazard > _FEW_LEFT)])
    return mean, max(horizon, 1.2)


def _round_step(most: float) -> float:
    decade = 10.0 ** math.floor(math.log10(most))
    return decade * next((factor for factor in (5, 2) if factor * decade <= most), 1)


def life_curve_steps(project: Project, times: Floats | None = None) -> Study[LifeCurve]:
    """The life of the project's design. By default the curve runs until few systems are left."""
    evaluate(project)  # refuses a design that is not complete
    if project.measure == "availability":
        raise InputError(f"measure: {NO_LIFE_UNDER_REPAIR}", NO_LIFE_UNDER_REPAIR)
    mean, horizon = yield from _mean_life(project)
    if times is None:
        end = min(max(horizon * project.hours, TINY), 1e300)
        times = np.union1d(np.arange(0, end, _round_step(end / _CURVE_POINTS)), project.hours)
    hazard = times
    if len(times):
        hazard = yield from _system_hazard(project, times / project.hours, stage=2)
    curve = LifeCurve(
        mttf=mean * project.hours,
        times=tuple(times.tolist()),
        reliability=tuple(np.where(hazard < MOST_HAZARD, np.exp(-hazard), 0).tolist()),
        unreliability=tuple(unreliability_of(hazard).tolist()),
    )
    yield Update(1, "", curve)
