"""The chances that one subsystem's units fail and work, written from the manual and not from the product.

Every function takes an array of ages (λt) or loads (λT), and gives (q, r). Both are sums of positive terms, so each
is accurate however small it is.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

MOST_WEIBULL_SPARES = 2
"""Each further spare would nest the integrals once more."""


class Layout(NamedTuple):
    n: int
    running: int
    required: int
    dormancy: float
    switch: str
    rho: float

    @property
    def spares(self):
        return self.n - self.running


def unit_hazard(life, age):
    """−ln of the chance that one unit survives."""
    shape = life.get("shape", 1)
    if life["model"] != "erlang":
        return (age * math.gamma(1 + 1 / shape)) ** shape
    stages = shape * np.asarray(age, float)[..., None]
    terms = np.cumprod(stages / np.arange(1, 3 * shape + 40), axis=-1)
    early = 1 + terms[..., : shape - 1].sum(axis=-1)
    late = terms[..., shape - 1 :].sum(axis=-1)
    return np.where(age < 1, np.log1p(late / early), stages[..., 0] - np.log(early))


@cache
def age_at(model, shape, hazard):
    """The age at which a unit's hazard has the given value."""
    if model != "erlang":
        return hazard ** (1 / shape) / math.gamma(1 + 1 / shape)
    low, high = 1e-300, 1e3
    for _ in range(12):
        ages = np.geomspace(low, high, 65)
        above = np.searchsorted(unit_hazard({"model": model, "shape": shape}, ages), hazard).clip(1, 64)
        low, high = ages[above - 1], ages[above]
    return float(low)


def all_running(units, required):
    """Of independent units, each given as (q, r)."""
    working = [1.0]  # by the number that work
    for q, r in units:
        working = [same * q + fewer * r for same, fewer in zip([*working, 0], [0, *working], strict=True)]
    return sum(working[:required]), sum(working[required:])


def repaired_with_spares(layout, load):
    """Between j and j + 1 failed units, failures and repairs balance in the long run."""
    unstuck, down, up = np.ones_like(load), 0, 0
    for failed in range(layout.n + 1):
        running = min(layout.required, layout.n - failed)
        waiting = layout.n - failed - running
        if running == layout.required:
            up = up + unstuck
        else:
            down = down + unstuck
        success = layout.rho if waiting else 1
        down = down + unstuck * load * running * (1 - success) / (failed + 1)
        unstuck = unstuck * load * (running * success + waiting * layout.dormancy) / (failed + 1)
    return down / (down + up), up / (down + up)


def with_spares(life, layout, age):
    if layout.switch == "bound" or layout.rho == 0:
        hazard = unit_hazard(life, age)
        unaided = all_running([(-np.expm1(-hazard), np.exp(-hazard))] * layout.running, layout.required)
        aided = with_spares(life, layout._replace(switch="on_demand", rho=1), age)
        return tuple((1 - layout.rho) * one + layout.rho * other for one, other in zip(unaided, aided, strict=True))
    if life["model"] == "weibull":
        return weibull_with_spares(life["shape"], layout, age)
    return stages_with_spares(life.get("shape", 1), layout, age)


@cache
def _stage_chain(stages, layout):
    """The rates of a Markov chain: those in units of λ, and the switch's own. State 0 is failure and 1 the start."""
    states = [None, ((0,) * layout.running, layout.spares, True)]
    index = {state: place for place, state in enumerate(states)}
    moves = []

    def move(source, target, kind, rate):
        if target not in index:
            index[target] = len(states)
            states.append(target)
        moves.append((kind, index[source], index[target], rate))

    success = layout.rho if layout.switch == "on_demand" else 1
    for state in states:
        if state is None:
            continue
        units, spares, switch_works = state
        for place, stage in enumerate(units):
            others = units[:place] + units[place + 1 :]
            if stage + 1 < stages:
                move(state, (tuple(sorted((*others, stage + 1))), spares, switch_works), 0, stages)
            elif len(others) >= layout.required:
                move(state, (others, spares, switch_works), 0, stages)
            elif spares and switch_works:
                move(state, ((0, *others), spares - 1, True), 0, stages * success)
                move(state, None, 0, stages * (1 - success))
            else:
                move(state, None, 0, stages)
        if spares:
            move(state, (units, spares - 1, switch_works), 0, spares * layout.dormancy)
        if switch_works and layout.switch == "continuous":
            move(state, (units, spares, False), 1, -math.log(layout.rho))
    rates = np.zeros((2, len(states), len(states)))
    for kind, source, target, rate in moves:
        rates[kind, source, target] += rate
    leaving = rates.sum(axis=2)
    fastest = leaving.max(axis=1)
    return [rates[kind] + np.diag(fastest[kind] - leaving[kind]) for kind in (0, 1)], fastest


def stages_with_spares(stages, layout, age):
    """An Erlang life is a row of exponential stages. The chain's exponential is summed as a positive series."""
    (by_units, by_switch), (unit_pace, switch_pace) = _stage_chain(stages, layout)
    events = age * unit_pace + switch_pace
    term = np.zeros((len(age), len(by_units)))
    term[:, 1] = np.exp(-events)
    total = term.copy()
    for count in range(1, int(events.max() + 9 * math.sqrt(events.max())) + stages * layout.n + 12):
        term = (age[:, None] * (term @ by_units) + term @ by_switch) / count
        total += term
    return total[:, 0], total[:, 1:].sum(axis=1)


@cache
def _tanh_sinh(step):
    """Nodes on (0, 1), their distances from 1, and weights. Ends like v^(−0.7) do no harm."""
    grid = np.arange(-4.3, 4.3, step)
    odds = np.exp(math.pi * np.sinh(grid))
    node, rest = odds / (1 + odds), 1 / (1 + odds)
    return node, rest, step * math.pi * np.cosh(grid) * node * rest


def weibull_with_spares(shape, layout, age):
    """By quadrature over the time v of the last switch-over, and for two spares over the time of the first as well.

    Time runs from 0 to 1. A demand is a failure that leaves too few units running. The steps suit the
    problems that are drawn: with ten sharp lives running at one place, the error grows to 1e-7.
    """
    assert layout.spares <= MOST_WEIBULL_SPARES and layout.dormancy == 0
    places = layout.required
    first_units = layout.running // places  # several share a place only if one is required
    end = unit_hazard({"model": "weibull", "shape": shape}, age)
    sharpness = max(shape, 2) * max(age.max(), 1)
    v, after_v, weight = _tanh_sinh(1 / 8 if sharpness < 3 else 1 / 16 if sharpness < 9 else 1 / 32)

    def hazard(time):
        return np.multiply.outer(end, time**shape)

    def density(time, units=1):
        """Of the last failure among some units."""
        so_far = hazard(time)
        one = so_far * np.exp(-so_far) * (shape / time)
        return one if units == 1 else units * one * (-np.expm1(-so_far)) ** (units - 1)

    q_none, r_none = all_running([(-np.expm1(-end), np.exp(-end))] * first_units, 1)
    lasts, ends = np.exp(-hazard(after_v)), -np.expm1(-hazard(after_v))
    demand = [density(v, first_units) * weight]  # of one place's first and second, at v
    if layout.spares == 2:
        first = density(np.outer(v, v), first_units) * np.outer(v, weight)
        demand.append((first * density(np.outer(v, after_v))).sum(axis=2) * weight)
    exactly = [r_none, *((each * lasts).sum(axis=1) for each in demand)]
    at_least = [1, q_none, *((each * ends).sum(axis=1) for each in demand)]

    # The first place that takes the demands past the spares ends the subsystem.
    q, so_far = 0, [1] + [0] * layout.spares
    for _ in range(places):
        q = q + sum(chance * at_least[layout.spares + 1 - used] for used, chance in enumerate(so_far))
        so_far = [sum(so_far[i] * exactly[used - i] for i in range(used + 1)) for used in range(len(so_far))]

    # The density of "the last of all demands is at v", for one and for two demands in all.
    last = [places * r_none[:, None] ** (places - 1) * each * lasts for each in demand]
    if layout.spares == 2 and places > 1:
        earlier = (first * np.exp(-hazard(after_v[:, None] + np.outer(v, after_v)))).sum(axis=2)
        last[1] = last[1] + places * (places - 1) * r_none[:, None] ** (places - 2) * demand[0] * lasts * earlier
    r = r_none**places
    for count, each in enumerate(last, 1):
        switch_hazard = -math.log(layout.rho) * (v if layout.switch == "continuous" else count)
        q = q + (each * -np.expm1(-switch_hazard)).sum(axis=1)
        r = r + (each * np.exp(-switch_hazard)).sum(axis=1)
    return q, r
