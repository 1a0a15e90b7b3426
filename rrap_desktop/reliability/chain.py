"""The Markov chain of one subsystem, reduced to coefficients that do not depend on the failure rate.

With x = λt, events arrive as a Poisson stream of mean `pace`·x, and c_j is the probability that the
subsystem has failed given j events. See docs/mathematics.md.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .laws import Law


class Histories(NamedTuple):
    """Probabilities, with a row for each law and a column for each number of events j."""

    failed: Floats
    alive: Floats
    switched: Floats
    """That event j is a switch-over that succeeds."""


def certain_failure(law: Law) -> float:
    """An x past which the reliability is below 1e-17, and counts as 0."""
    return 48 + 2.5 * law.spares


def terms_needed(laws: Sequence[Law], mean: float) -> int:
    """Enough events that the rest of the series is far below rounding, relative to Q."""
    return int(max(law.units for law in laws) + mean + 10 * math.sqrt(mean) + 30)


def coefficients(laws: Sequence[Law], terms: int) -> tuple[Floats, Floats]:
    """c_j and 1 − c_j under each law's own switch."""
    rho = np.array([law.rho for law in laws])
    success = np.array([law.rho if law.switch == "on_demand" or law.rho == 0 else 1.0 for law in laws])
    failed, alive, switched = run_chain(laws, success, terms)

    bound = np.flatnonzero([law.switch == "bound" and 0 < law.rho < 1 for law in laws])
    if len(bound):
        unaided = run_chain([laws[row] for row in bound.tolist()], np.zeros(len(bound)), terms)
        works = rho[bound, None]
        failed[bound] = (1 - works) * unaided.failed + works * failed[bound]
        alive[bound] = (1 - works) * unaided.alive + works * alive[bound]

    ageing = np.flatnonzero([law.switch == "continuous" and 0 < law.rho < 1 for law in laws])
    if len(ageing):
        quiet = np.array([1 - laws[row].required / laws[row].pace for row in ageing.tolist()])
        lost = _lost_to_switch(switched[ageing], quiet, -np.log(rho[ageing]))
        failed[ageing] += lost
        alive[ageing] = np.maximum(alive[ageing] - lost, 0)
    return failed, alive


def run_chain(laws: Sequence[Law], success: Floats, terms: int) -> Histories:
    """Follow the chain for `terms` events, where each switch-over succeeds with the probability `success`.

    A state is (units running beyond those required, spares left). Only sums of positive terms occur.
    """
    surplus = np.array([law.active - law.required for law in laws])
    spares = np.array([law.spares for law in laws])
    required, dormancy, pace = (
        np.array([getattr(law, key) for law in laws], float)[:, None, None] for key in ("required", "dormancy", "pace")
    )
    extra = np.arange(surplus.max() + 1)[:, None]
    left = np.arange(spares.max() + 1)
    unit_fails = (required + extra) / pace
    spare_fails = left * dormancy / pace
    nothing = ((surplus[:, None, None] - extra) + (spares[:, None, None] - left) * dormancy) / pace

    state = np.zeros((len(laws), len(extra), len(left)))
    state[np.arange(len(laws)), surplus, spares] = 1
    ended, alive, switched = np.zeros((3, len(laws), terms))
    alive[:, 0] = 1
    for event in range(1, terms):
        lost = state * unit_fails
        following = state * nothing
        following[:, :-1] += lost[:, 1:]
        following[:, :, :-1] += state[:, :, 1:] * spare_fails[:, :, 1:]
        following[:, 0, :-1] += lost[:, 0, 1:] * success[:, None]
        demand = lost[:, 0, 1:].sum(axis=1)
        switched[:, event] = demand * success
        ended[:, event] = lost[:, 0, 0] + demand * (1 - success)
        state = following
        alive[:, event] = state.sum(axis=(1, 2))
    return Histories(ended.cumsum(axis=1), alive, switched)


def _lost_to_switch(switched: Floats, quiet: Floats, decay: Floats) -> Floats:
    """The probability, given j events, that only the switch's death spoils the mission.

    That happens when the last switch-over is event i, the remaining events leave the running units
    alone (each with probability `quiet`), and the switch died before event i.
    """
    terms = switched.shape[1]
    last = terms - 1
    # died[l]: the switch dies after exactly l of the j events. For the last j it is Kummer's series.
    after = np.arange(terms)
    term = np.exp(-decay)[:, None] * (decay[:, None] / terms) * np.ones(terms)
    died = term.copy()
    for m in range(int(decay.max() + 10 * math.sqrt(decay.max()) + 25)):
        term *= decay[:, None] / (m + 1) * ((terms - after + m) / (terms + 1 + m))
        died += term
    undisturbed = quiet[:, None] ** after
    lost = np.zeros_like(switched)
    for j in range(last, 0, -1):
        before = died[:, :j].cumsum(axis=1)
        lost[:, j] = (switched[:, 1 : j + 1] * undisturbed[:, j - 1 :: -1] * before).sum(axis=1)
        # Leaving out one event at random gives the same distribution for j − 1 events.
        died = (died[:, :j] * (j - after[:j]) + died[:, 1:] * after[1 : j + 1]) / j
    return lost
