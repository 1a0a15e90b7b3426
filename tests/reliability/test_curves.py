import random

import mpmath
import numpy as np
import pytest

from rrap_desktop.reliability.curves import Curves, hazards_at
from rrap_desktop.reliability.laws import Ages, Law
from tests.support.oracles import markov_q


def unreliabilities(laws, x):
    return -np.expm1(-hazards_at(laws, x))


def random_law(rng, most=6):
    n = rng.randint(1, most)
    required = rng.randint(1, min(n, 3))
    active = rng.randint(required, n)
    model = rng.choice(["bound", "continuous", "on_demand"])
    return Law(
        active,
        n - active,
        required,
        rng.choice([0, 0, 0.01, 0.4, 1]),
        model,
        rng.choice([0, 1e-3, 0.6, 0.99, 1 - 1e-9, 1]),
    )


@pytest.mark.parametrize("seed", range(120))
def test_curves_agree_with_an_independent_markov_chain(seed):
    rng = random.Random(seed)
    law, x = random_law(rng), 10 ** rng.uniform(-7, 1.5)
    expected = markov_q(law.active + law.spares, law.active, law.required, law.dormancy, law.switch, law.rho, x)
    assert unreliabilities([law], np.array([x]))[0] == pytest.approx(float(expected), rel=1e-11, abs=0)


@pytest.mark.parametrize("x", [1e-5, 0.3, 8, 45, 120, 1e6])
def test_fifty_units(x):
    cold, voting = unreliabilities([Law(1, 49), Law(50, 0, 20)], np.array([x, x]))
    with mpmath.workdps(50):
        assert cold == pytest.approx(float(mpmath.gammainc(50, 0, x, regularized=True)), rel=1e-10, abs=0)
        failed = -mpmath.expm1(-x)
        assert voting == pytest.approx(float(mpmath.betainc(31, 20, 0, failed, regularized=True)), rel=1e-10, abs=0)


def test_a_spare_as_warm_as_a_running_unit_is_active_redundancy():
    x = np.array([0.01, 1, 9])
    assert unreliabilities([Law(25, 25, 1, 1.0)] * 3, x) == pytest.approx((-np.expm1(-x)) ** 50, rel=1e-10, abs=0)


@pytest.mark.parametrize("seed", range(20))
def test_curves_rise(seed):
    rng = random.Random(seed)
    curves = Curves([random_law(rng, 10) for _ in range(5)], Ages(np.zeros(5), np.full(5, 5.1)))
    list(curves.prepare())
    x = np.tile(np.geomspace(1e-6, 5, 60), (5, 1))
    assert (np.diff(-np.expm1(-curves.hazard(np.arange(5)[:, None], x))) >= -1e-15).all()
