import math
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.model.units import parse_rate
from tests.support.oracles import markov_q
from tests.support.problems import curve, project_of


def units(structure, rates, n=1, switch=None, **subsystem):
    design = {name: {"n": n, "failure_rate": rate} for name, rate in rates.items()}
    return project_of(structure, [curve(name, **subsystem) for name in rates], design=design, switch=switch)


def mttf(*args, **kwargs):
    return rrap.analyse(units(*args, **kwargs)).mttf


def test_the_bridge_of_equal_units():
    assert mttf({"bridge": list("abcde")}, dict.fromkeys("abcde", 1e-3)) == pytest.approx(49_000 / 60, rel=1e-10)


def test_four_failures_per_million_hours():
    analysis = rrap.analyse(units("a", {"a": parse_rate("4", "fpmh")}))
    assert analysis.mttf == pytest.approx(250_000, rel=1e-10)
    assert analysis.evaluation.reliability == pytest.approx(0.99600798934, abs=1e-11)


@pytest.mark.parametrize(("a", "b"), [(1, 1e-15), (1e-3, 1e-9), (1e4, 3), (1e-20, 1e-22)])
def test_rates_far_apart(a, b):
    rates, perfect = {"a": a, "b": b}, {"reliability": 1}
    assert mttf({"parallel": ["a", "b"]}, rates) == pytest.approx(1 / a + 1 / b - 1 / (a + b), rel=1e-9)
    expected = 2 / (a + b) + 2 * a * b / (a + b) ** 3
    assert mttf({"series": ["a", "b"]}, rates, n=2, switch=perfect) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("rate", [1e-12, 1e-5, 1e-3, 10])
def test_each_switch_model_against_its_closed_form(rate):
    ageing = -math.log(0.9) / 1000
    expected = {
        "on_demand": 1.9 / rate,
        "continuous": 1 / rate + 1 / (rate + ageing),
        "bound": 1 / rate + rate / (rate + ageing) ** 2,
    }
    found = {model: mttf("a", {"a": rate}, n=2, switch={"model": model, "reliability": 0.9}) for model in expected}
    assert found == pytest.approx(expected, rel=1e-9)


def test_the_steepest_curves():
    assert mttf("a", {"a": 0.01}, n=50, switch={"reliability": 1}) == pytest.approx(5000, rel=1e-9)
    ids = list(map(str, range(200)))
    expected = sum(1 / k for k in range(100, 201))
    assert mttf({"k": 100, "of": ids}, dict.fromkeys(ids, 1.0)) == pytest.approx(expected, rel=1e-9)


def test_a_subsystem_short_of_units_has_no_life():
    assert mttf("a", {"a": 1e-3}, required=2) == 0


@pytest.mark.parametrize("seed", range(24))
def test_the_curve_agrees_with_an_independent_markov_chain(seed):
    rng = random.Random(seed)
    model, required, dormancy = (
        ["bound", "continuous", "on_demand"][seed % 3],
        rng.randint(1, 2),
        rng.choice([0, 0.3]),
    )
    active, rate, times = rng.randint(required, 3), 10 ** rng.uniform(-5, -2.5), [0, 3, 1000, 7000]
    project = project_of(
        "a",
        [curve("a", strategy="mixed", required=required, dormancy=dormancy)],
        switch={"model": model, "reliability": 0.8},
        design={"a": {"n": 5, "active": active, "failure_rate": rate}},
    )
    expected = [
        float(
            markov_q(
                5,
                active,
                required,
                dormancy,
                model,
                0.8 ** (1 if model == "on_demand" else u / 1000),
                rate * u,
            )
        )
        for u in times
    ]
    assert rrap.life_curve(project, times).unreliability == pytest.approx(expected, rel=1e-9, abs=0)
