"""Reliability over time, and the mean time to failure."""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ..model.project import Project
from ..reliability.arrays import TINY, Floats, unreliability_of
from ..reliability.chain import Law, run_chain, terms_needed
from ..reliability.curves import Mixture, unreliabilities
from ..reliability.evaluation import circuit_of, evaluate, working_law
from .study import Study, Update

_COARSE_STEP, _FINE_STEP = 0.5, 0.03
_CURVE_POINTS = 150


@dataclass(frozen=True)
class Life:
    """R and Q at each of `times`, in hours. `mttf` is infinite if the system cannot fail."""

    mttf: float
    times: tuple[float, ...]
    reliability: tuple[float, ...]
    unreliability: tuple[float, ...]


def _unreliability(law: Law, rate: float, mission_time: float, times: Floats) -> Floats:
    """One subsystem over time. Unless it works on demand, its switch ages: ρ(u) = ρ^(u/t)."""

    def curve(of: Law) -> Floats:
        return unreliabilities([of], rate * times[None])[0]

    if law.switch == "on_demand" or law.rho in (0, 1) or not rate:
        return curve(law)
    ageing = -math.log(law.rho) / mission_time
    perfect = curve(law._replace(rho=1.0))
    if law.switch == "bound":
        return perfect * np.exp(-ageing * times) - curve(Law(law.active, 0, law.required)) * np.expm1(-ageing * times)
    return np.minimum(perfect + _lost_to_switch(law, ageing / rate, rate * times), 1)


def _lost_to_switch(law: Law, ageing: float, x: Floats) -> Floats:
    """∫ g(z)·(1 − exp(−ageing·z))·exp(−k·(x − z)) dz: the last switch-over, at z, finds the switch dead.

    g is the rate of switch-overs under a perfect switch.
    """
    x = np.minimum(x, law.certain_failure)
    end = float(x.max())
    if end < 1e-250:
        return np.zeros_like(x)
    edges = np.unique(np.concatenate([x, np.arange(0, end, 3 / law.pace), end * 0.7 ** np.arange(60)]))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    widths = np.diff(edges)
    z = edges[:-1, None] + widths[:, None] * (nodes + 1) / 2
    switched = run_chain([law], np.ones(1), terms_needed([law], law.pace * end))[1]
    rate = law.pace * Mixture(switched[:, 1:])(np.zeros(1, int), law.pace * z)
    panels = (rate * -np.expm1(-ageing * z) * np.exp(law.required * (z - edges[1:, None]))) @ weights * widths / 2
    totals = [0.0]
    for panel, kept in zip(panels.tolist(), np.exp(-law.required * widths).tolist(), strict=True):
        totals.append(totals[-1] * kept + panel)
    return np.array(totals)[np.searchsorted(edges, x)]


def _round_step(most: float) -> float:
    decade = 10.0 ** math.floor(math.log10(most))
    return decade * next((factor for factor in (5, 2) if factor * decade <= most), 1)


def living(project: Project, times: Floats | None = None) -> Study[Life]:
    """The life of the project's design. By default the curve runs until few systems are left."""
    results, circuit = evaluate(project).subsystems, circuit_of(project)
    units = [
        (
            working_law(project, each, results[each.id].n, results[each.id].active),
            results[each.id].failure_rate,
        )
        for each in project.used
    ]

    def hazard_at(at: Floats, stage: int) -> Generator[Update[Life], None, Floats]:
        q = np.ones((len(at), len(units)))
        for column, (law, rate) in enumerate(units):
            if law is not None:
                q[:, column] = _unreliability(law, rate, project.mission_time, at)
            yield Update((stage + column / len(units)) / 3, "Computing the life curve")
        return circuit.hazard(q)

    at_first, at_last = circuit.hazard(
        np.array([[law is None for law, _ in units], [law is None or rate > 0 for law, rate in units]], float)
    )
    horizon = max(2 * project.mission_time, TINY)
    if at_first > 0 or at_last == 0:
        mttf = 0.0 if at_first > 0 else math.inf
    else:
        # The trapezoidal rule in ln t converges exponentially, however far apart the rates are.
        wearing = [(law, math.log(rate)) for law, rate in units if law is not None and rate > 0]
        earliest = -20 - math.log(len(wearing)) - max(math.log(law.pace) + log_rate for law, log_rate in wearing)
        latest = max(math.log(law.certain_failure) - log_rate for law, log_rate in wearing)
        coarse = np.arange(earliest, min(latest, 600) + 2 * _COARSE_STEP, _COARSE_STEP)
        hazard = yield from hazard_at(np.exp(coarse), 0)
        first, last = coarse[max(int(np.argmax(hazard > 1e-8)) - 1, 0)], coarse[np.argmax(hazard > 34)]
        fine = np.exp(np.arange(first, last + _FINE_STEP, _FINE_STEP))
        hazard = yield from hazard_at(fine, 1)
        mttf = math.inf
        if len(fine) and hazard[-1] > 30:  # otherwise the life is past the range of floating point
            mttf = _FINE_STEP * float(fine @ np.exp(-hazard) + fine[0] / math.expm1(_FINE_STEP))
            horizon = max(float(fine[np.argmax(hazard > 5)]), 1.2 * project.mission_time)
    if times is None:
        times = np.union1d(np.arange(0, horizon, _round_step(horizon / _CURVE_POINTS)), project.mission_time)
    hazard = (yield from hazard_at(times, 2)) if len(times) else times
    columns = times, np.exp(-hazard) * (hazard < 690), unreliability_of(hazard)
    yield Update(1, "", Life(mttf, *(tuple(column.tolist()) for column in columns)))
