"""A subsystem's hazard at times other than the mission's. Unless it works on demand, a switch ages: ρ(u) = ρ^(u/t)."""

import math
from collections.abc import Generator

import numpy as np

from ..model.allocation import Allocation
from ..model.project import Project
from ..model.subsystem import Subsystem
from . import wear_out
from .arrays import MOST_HAZARD, Floats, hazard_of, unreliability_of
from .chain import certain_failure, run_chain, terms_needed
from .constant_rate import Mixture
from .curves import fixed_hazard_steps
from .hardware import mixed_hazards
from .laws import Law
from .running import unit_hazard
from .subsystems import law_of, units_of


def hazards_over_time(
    project: Project, subsystem: Subsystem, given: Allocation, missions: Floats
) -> Generator[None, None, tuple[Floats, Floats]]:
    """The subsystem's own hazard and its shock's, at times given as multiples of the mission time."""
    kinds = units_of(project, subsystem, given)
    if given.is_mixed:
        every_unit = [(unit, rate * missions) for unit, rate, count in kinds for _ in range(count)]
        return mixed_hazards(subsystem.required, every_unit)
    unit, rate, _ = kinds[0]
    shock = unit_hazard(unit.single, rate * unit.shock_hours * missions)
    law = law_of(project, subsystem, given)
    if law is None:
        return np.full(len(missions), MOST_HAZARD), shock
    own = yield from _own_hazard(law, rate * unit.own_hours, missions)
    return own, shock


def _own_hazard(law: Law, age: float, missions: Floats) -> Generator[None, None, Floats]:
    """`age` is that at the end of the mission."""
    x = age * missions
    switch_ages = law.switch != "on_demand" and 0 < law.rho < 1 and age > 0
    if law.spares and law.life.wears:
        rho = law.rho**missions if switch_ages else np.full(len(x), law.rho)
        q = yield from wear_out.unreliability_steps(law, x, rho)
        return wear_out.hazard_from(q[-1])
    if not switch_ages:
        return (yield from _curve(law, x))

    decay = -math.log(law.rho)
    perfect = yield from _curve(law._replace(rho=1.0), x)
    if law.switch == "bound":
        unaided = yield from _curve(Law(law.active, required=law.required), x)
        works, dead = np.exp(-decay * missions), unreliability_of(decay * missions)
        q = works * unreliability_of(perfect) + dead * unreliability_of(unaided)
        return hazard_of(q, works * np.exp(-perfect) + dead * np.exp(-unaided))
    lost = _lost_to_switch(law, decay / age, x)
    return hazard_of(unreliability_of(perfect) + lost, np.exp(-perfect) - lost)


def _curve(law: Law, x: Floats) -> Generator[None, None, Floats]:
    hazards, _ = yield from fixed_hazard_steps([law], np.zeros(len(x), int), x)
    return hazards


def _lost_to_switch(law: Law, ageing: float, x: Floats) -> Floats:
    """∫ g(z)·(1 − exp(−ageing·z))·exp(−k·(x − z)) dz: the last switch-over, at z, finds the switch dead.

    g is the rate of switch-overs under a perfect switch.
    """
    x = np.minimum(x, certain_failure(law))
    end = float(x.max())
    if end < 1e-250:
        return np.zeros_like(x)
    edges = np.unique(np.concatenate([x, np.arange(0, end, 3 / law.pace), end * 0.7 ** np.arange(60)]))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    widths = np.diff(edges)
    z = edges[:-1, None] + widths[:, None] * (nodes + 1) / 2

    switched = run_chain([law], np.ones(1), terms_needed([law], law.pace * end)).switched
    switch_overs = law.pace * Mixture(switched[:, 1:])(np.zeros(1, int), law.pace * z)
    undisturbed = np.exp(law.required * (z - edges[1:, None]))
    panels = (switch_overs * unreliability_of(ageing * z) * undisturbed) @ weights * widths / 2

    totals = [0.0]
    for panel, kept in zip(panels.tolist(), np.exp(-law.required * widths).tolist(), strict=True):
        totals.append(totals[-1] * kept + panel)
    return np.array(totals)[np.searchsorted(edges, x)]
