"""A Monte Carlo check of a design. It draws lives, switch-overs, shocks and repairs, and uses no formula for Q."""

import math

import numpy as np

from ...model.base import InputError
from ...model.project import Project
from ...reliability.evaluation import evaluate
from ..study import Study, Update
from .estimates import RepairSimulation, Simulation
from .hardware import hardware_of
from .missions import failed_missions
from .repairs import Operation

__all__ = ["RepairSimulation", "Simulation", "running_estimate_steps", "simulation_steps"]

_ESTIMATES_KEPT = 100
_LIVES_A_BATCH = 500_000
_FEWEST_HISTORIES = 100
_LONGEST_HISTORY = 2000  # missions
_STATES_A_BATCH = 5_000_000  # subsystems × missions


def simulation_steps(project: Project, missions: int, seed: int) -> Study[Simulation]:
    """Under availability, a mission is the mean time from one failure of any unit to the next."""
    if not 1 <= missions <= 10**10:
        raise InputError(f"missions: must be a whole number from 1 to 10,000,000,000, not {missions}")
    exact = evaluate(project).q  # only to compare with
    if project.measure == "availability":
        yield from _repair_steps(project, missions, seed, exact)
    else:
        yield from _mission_steps(project, missions, seed, exact)


def running_estimate_steps(project: Project, missions: int, seed: int) -> Study[tuple[Simulation, ...]]:
    """The estimate so far, after an even sample of the earlier ones."""
    sample: tuple[Simulation, ...] = ()
    for update in simulation_steps(project, missions, seed):
        assert update.result is not None
        estimates = (*sample, update.result)
        if update.fraction >= len(sample) / _ESTIMATES_KEPT:
            sample = estimates
        yield Update(update.fraction, update.text, estimates)


def _mission_steps(project: Project, missions: int, seed: int, exact: float) -> Study[Simulation]:
    hardware, rng = hardware_of(project), np.random.default_rng(seed)
    batch = max(100, _LIVES_A_BATCH // sum(len(each.units) for each in hardware))
    done = failures = 0
    while done < missions:
        count = min(batch, missions - done)
        failures += failed_missions(project, hardware, count, rng)
        done += count
        yield Update(done / missions, f"{done:,} missions", Simulation(done, failures, exact, seed))


def _repair_steps(project: Project, missions: int, seed: int, exact: float) -> Study[Simulation]:
    """The time is split into independent histories of equal length, whose scatter gives the interval."""
    hardware = hardware_of(project)
    operation = Operation(project.structure, hardware, np.random.default_rng(seed))
    histories = max(_FEWEST_HISTORIES, missions // _LONGEST_HISTORY)
    length = operation.hours_between_failures * missions / histories
    batch = int(np.clip(_STATES_A_BATCH * histories / (missions * len(hardware)), 1, _FEWEST_HISTORIES))
    if math.ulp(batch * length) > operation.shortest_repair / 4:
        raise InputError(
            "Failures are too rare to simulate: beside the time between them, a repair is lost in rounding. "
            "The calculated unavailability is not affected."
        )
    done = outages = 0
    downtime = squares = 0.0
    while done < histories:
        count = min(batch, histories - done)
        hours_down, new_outages = operation.play(count, length)
        done += count
        outages += new_outages
        downtime += float(hours_down.sum())
        squares += float(hours_down @ hours_down)
        result = RepairSimulation(
            missions=round(missions * done / histories),
            failures=outages,
            exact=exact,
            seed=seed,
            histories=done,
            hours=done * length,
            hours_down=downtime,
            scatter=max(squares - downtime**2 / done, 0.0),
            long_outage=min(operation.longest_repair, length),
        )
        yield Update(done / histories, f"{result.missions:,} missions", result)
