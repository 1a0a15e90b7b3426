"""The Q of units that wear out, with cold spares, by two methods that the product does not use.

A call is a failure that leaves too few units running. Either one unit is required, or exactly the required ones run.
"""

import itertools
import math

import mpmath
import numpy as np

from tests.differential.laws import unit_hazard


def _product(first, second):
    """Of two power series, cut to their length."""
    return [mpmath.fdot(first[: power + 1], second[power::-1]) for power in range(len(first))]


def _q_from_calls(layout, at_least):
    """`at_least[j]` is the chance of j calls or more from one place. Under `continuous` this leaves out the switch."""
    exactly = [at_least[calls] - at_least[calls + 1] for calls in range(layout.spares + 1)]
    total, q = [1] + [0] * layout.spares, 0
    for _ in range(layout.required):
        q += sum(chance * at_least[layout.spares + 1 - calls] for calls, chance in enumerate(total))
        total = _product(total, exactly)
    for calls in range(1, layout.spares + 1):
        served = {"bound": layout.rho, "on_demand": mpmath.mpf(layout.rho) ** calls, "continuous": 1}[layout.switch]
        q += total[calls] * (1 - served)
    return q


def weibull_series_q(shape, layout, age):
    """From power series in a unit's hazard, lengthened until the sum stands still. `continuous` needs k = 1."""
    terms, before = layout.n + 8, None
    while True:
        with mpmath.workdps(40 + terms // 2):
            q = _weibull_series(mpmath.mpf(shape), layout, age, terms)
        if before is not None and abs(q - before) < 1e-15 * q:
            return float(q)
        terms, before = terms + max(8, terms // 2), q


def _weibull_series(shape, layout, age, terms):
    """A convolution multiplies the series, once the term of t^p is scaled by Γ(p + 1)."""
    hazard = (age * mpmath.gamma(1 + 1 / shape)) ** shape
    scales = [mpmath.gamma(power * shape + 1) for power in range(terms)]
    survives = [(-hazard) ** power / mpmath.factorial(power) for power in range(terms)]
    first = fails = [0, *(-each for each in survives[1:])]
    for _ in range(layout.running - layout.required):
        first = _product(first, fails)
    one_life = [each * scale for each, scale in zip(fails, scales, strict=True)]
    calls = [[each * scale for each, scale in zip(first, scales, strict=True)]]
    for _ in range(layout.spares):
        calls.append(_product(calls[-1], one_life))
    q = _q_from_calls(layout, [1, *(mpmath.fdot(each, [1 / scale for scale in scales]) for each in calls)])
    if layout.switch != "continuous" or layout.rho == 1:
        return q
    assert layout.required == 1
    for i in range(1, terms):  # the last call finds the switch dead, and the spare would have lasted
        served = sum(each[i] for each in calls[:-1])
        for j in range(terms - i):
            dead = 1 - mpmath.hyp1f1(i * shape, (i + j) * shape + 1, mpmath.log(layout.rho), zeroprec=2000)
            q += served * survives[j] * scales[j] / scales[i + j] * dead
    return q


def even_grid_q(life, layout, age, intervals=200, levels=5):
    """By the trapezoidal rule in time, with Romberg's extrapolation. The shape must be whole, and 2 or more.

    Gives Q, and the relative change that the last level made.
    """
    table = [_on_even_grid(life, layout, age, intervals * 2**level) for level in range(levels)]
    for order in range(1, levels):
        before = table[-1]
        table = [fine + (fine - coarse) / (4**order - 1) for coarse, fine in itertools.pairwise(table)]
    return table[0], abs(table[0] - before) / max(table[0], 1e-300)


def _on_even_grid(life, layout, age, intervals):
    shape, times, step = life["shape"], np.linspace(0, age, intervals + 1), age / intervals
    hazard = unit_hazard(life, times)
    if life["model"] == "erlang":
        density = shape * (shape * times) ** (shape - 1) * np.exp(-shape * times) / math.factorial(shape - 1)
    else:
        density = shape * math.gamma(1 + 1 / shape) ** shape * times ** (shape - 1) * np.exp(-hazard)
    fails, survives, first_units = -np.expm1(-hazard), np.exp(-hazard), layout.running // layout.required

    def integral_up_to(values):
        return step * (np.cumsum(values) - (values + values[0]) / 2)

    calls = [first_units * density * fails ** (first_units - 1)]
    for _ in range(layout.spares - 1):
        calls.append(step * np.convolve(calls[-1], density)[: intervals + 1])
    at_least = [1, fails[-1] ** first_units, *(integral_up_to(each * fails[::-1])[-1] for each in calls)]
    q = float(_q_from_calls(layout, at_least))
    if layout.switch != "continuous":
        return q

    last = [each * survives[::-1] for each in calls]  # one place's last call, by how many it makes
    done = [survives[-1], *map(integral_up_to, last)]
    for _ in range(layout.required - 1):  # each other place has made all its calls by then
        last = [sum(last[own] * done[total - own] for own in range(total + 1)) for total in range(len(last))]
    dead = -np.expm1(math.log(layout.rho) * times / age)
    return q + layout.required * integral_up_to(sum(last) * dead)[-1]
