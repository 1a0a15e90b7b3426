"""Cold spares of units that wear out, and what the proof assumes of every family of curves."""

import math
import random

import mpmath
import numpy as np
import pytest

from rrap_desktop.lives import LIVES
from rrap_desktop.reliability.curves import Curves, hazards_at
from rrap_desktop.reliability.laws import Ages, Law
from tests.differential.laws import Layout, stages_with_spares, weibull_with_spares, with_spares
from tests.support.wear_oracles import even_grid_q, weibull_series_q

SWITCHES = ["bound", "continuous", "on_demand"]
ASSUMED_ERROR = 1e-10


def layout(required, running, spares, switch="on_demand", rho=1):
    return Layout(running + spares, running, required, 0, switch, rho)


def over_a_range(law, low, high):
    curves = Curves([law], Ages(np.array([low]), np.array([high])))
    list(curves.prepare())
    return curves


def q_along(curves, ages):
    return -np.expm1(-curves.hazard(np.zeros(len(ages), int), ages))


def assert_q(model, shape, units, ages, expected):
    """Both when each age is integrated, and when it is read from a table."""
    law = Law(units.running, units.spares, units.required, 0, units.switch, units.rho, LIVES[model](shape))
    ages, expected = np.array(ages, float), pytest.approx(expected, rel=ASSUMED_ERROR, abs=0)
    assert -np.expm1(-hazards_at([law] * len(ages), ages)) == expected
    assert q_along(over_a_range(law, ages.min() / 1.7, ages.max() * 1.3), ages) == expected


@pytest.mark.parametrize("shape", [0.3, 0.7, 1.01, 2.5, 10])
@pytest.mark.parametrize(
    "units",
    [
        layout(1, 1, 1),
        layout(1, 1, 2, "continuous", 0.4),
        layout(1, 3, 2, "bound", 0.999),
        layout(3, 3, 3, "on_demand", 0.9),
    ],
)
def test_weibull_against_a_power_series(shape, units):
    ages = [hazard ** (1 / shape) / math.gamma(1 + 1 / shape) for hazard in (1e-30, 1e-3, 0.4)]
    assert_q("weibull", shape, units, ages, [weibull_series_q(shape, units, age) for age in ages])


@pytest.mark.parametrize(
    ("shape", "units", "age"),
    [
        (0.3, layout(1, 1, 3), 300),
        (0.3, layout(1, 1, 10), 4.4),
        (0.3, layout(1, 1, 49), 0.01),
        (0.6, layout(1, 12, 2), 1),
        (1.5, layout(25, 25, 25), 0.5),
        (2.5, layout(1, 1, 49), 1.5),
    ],
)
def test_many_weibull_units_and_old_ones(shape, units, age):
    assert_q("weibull", shape, units, [age], [weibull_series_q(shape, units, age)])


@pytest.mark.parametrize("shape", [0.3, 0.8, 2.5, 7.5])
@pytest.mark.parametrize("required", [2, 6])
def test_several_places_share_a_switch_that_ages(shape, required):
    units, ages = layout(required, required, 2, "continuous", 0.7), np.array([1e-6, 0.05, 0.6, 1.1])
    assert_q("weibull", shape, units, ages, weibull_with_spares(shape, units, ages)[0])


@pytest.mark.parametrize("switch", SWITCHES)
@pytest.mark.parametrize(("model", "shape"), [("weibull", 3), ("weibull", 10), ("erlang", 2), ("erlang", 20)])
@pytest.mark.parametrize(("required", "running", "spares"), [(1, 4, 6), (3, 3, 7)])
def test_past_the_mean_life_against_an_even_grid(model, shape, required, running, spares, switch):
    units = layout(required, running, spares, switch, 0.8)
    ages = [share * (1 + spares / required) for share in (0.5, 0.9, 1.4)]
    expected, changes = zip(*(even_grid_q({"model": model, "shape": shape}, units, age) for age in ages), strict=True)
    assert max(changes) < ASSUMED_ERROR / 10
    assert_q(model, shape, units, ages, expected)


@pytest.mark.parametrize("switch", SWITCHES)
@pytest.mark.parametrize(
    ("shape", "required", "running", "spares"), [(1, 2, 2, 3), (2, 4, 4, 3), (3, 1, 3, 4), (7, 2, 2, 2), (20, 1, 1, 3)]
)
def test_erlang_against_a_markov_chain_of_its_stages(shape, required, running, spares, switch):
    units, ages = layout(required, running, spares, switch, 0.95), np.array([1e-7, 0.01, 0.5, 2, 7])
    assert_q("erlang", shape, units, ages, with_spares({"model": "erlang", "shape": shape}, units, ages)[0])


@pytest.mark.parametrize(("shape", "ages"), [(2, [0.05, 10, 50, 70, 90, 115]), (20, [14, 50, 60])])
def test_fifty_erlang_lives_in_turn_are_one_erlang_life(shape, ages):
    expected = [float(mpmath.gammainc(50 * shape, 0, shape * age, regularized=True)) for age in ages]
    assert_q("erlang", shape, layout(1, 1, 49), ages, expected)


def test_the_oracles_agree_with_each_other():
    units, age = layout(1, 2, 2, "continuous", 0.6), 0.9
    series = weibull_series_q(3, units, age)
    assert even_grid_q({"model": "weibull", "shape": 3}, units, age)[0] == pytest.approx(series, rel=1e-12)
    assert weibull_with_spares(3, units, np.array([age]))[0] == pytest.approx([series], rel=1e-12)
    units, ages = layout(3, 3, 2, "continuous", 0.6), np.array([1e-3, 0.9])
    assert weibull_with_spares(1, units, ages)[0] == pytest.approx(stages_with_spares(1, units, ages)[0], rel=1e-12)


def test_q_can_fall_as_the_rate_rises():
    """A unit that fails sooner needs the switch sooner. So no bound may take q at the least rate for its least."""
    law = Law(1, 1, switch="continuous", rho=0.3, life=LIVES["weibull"](10))
    younger, older = hazards_at([law, law], np.array([1.25, 1.55]))
    assert older < 0.9 * younger


def random_law(rng, family):
    required, spares = rng.choice([1, 1, 2, 4]), rng.randint(1, 5)
    switch, rho = rng.choice(SWITCHES), rng.choice([0, 1e-4, 0.3, 0.9, 0.9999, 1])
    life = rng.choice([LIVES["weibull"](rng.choice([0.3, 0.7, 2, 5, 10])), LIVES["erlang"](rng.choice([2, 5, 20]))])
    dormancy = rng.choice([0, 0.1, 1])
    return {
        "running": Law(required + spares - 1, required=required, life=life),
        "running, repaired": Law(required + spares - 1, required=required, repaired=True),
        "constant rate": Law(required + rng.randint(0, 2), spares, required, dormancy, switch, rho),
        "repaired": Law(required, spares, required, dormancy, switch, rho, repaired=True),
        "wearing": Law(required if required > 1 else rng.randint(1, 3), spares, required, 0, switch, rho, life),
    }[family]


@pytest.mark.parametrize("family", ["running", "running, repaired", "constant rate", "repaired", "wearing"])
def test_bend_is_convex_and_makes_ln_q_convex(family):
    for seed in range(25):
        law = random_law(random.Random(seed), family)
        ages = np.geomspace(law.life.age_at(1e-8), 3 * law.units, 600)
        curves = over_a_range(law, ages[0], ages[-1])
        bend = curves.bend(np.zeros(len(ages), int), ages)
        noise = 4 * ASSUMED_ERROR + 1e-14 * np.abs(bend[2:])
        assert (np.diff(bend, 2) >= -noise).all(), law
        assert (np.diff(np.log(q_along(curves, ages)) + bend, 2) >= -noise).all(), law
