import itertools
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis.simulation import Simulation
from tests.support.problems import blocks, curve, project_of, random_structure, stored

MODELS = itertools.product(
    [("active", 4), ("standby", None), ("choice", 4), ("choice", None), ("mixed", 3)],
    ["bound", "continuous", "on_demand"],
    [(1, 0), (2, 0.4)],
)


@pytest.mark.parametrize(("strategy", "model", "spares"), list(MODELS))
def test_every_strategy_and_switch_agrees_with_the_evaluator(strategy, model, spares):
    project = project_of(
        "a",
        [curve("a", strategy=strategy[0], required=spares[0], dormancy=spares[1])],
        switch={"model": model, "reliability": 0.7},
        design={"a": {"n": 4, "active": strategy[1], "failure_rate": 9e-4}},
    )
    result = rrap.simulate(project, 200_000, seed=1)
    assert result.conclusive and result.agrees
    assert result.interval[1] - result.interval[0] < 0.006


@pytest.mark.parametrize("seed", range(20))
def test_structures_agree_with_the_evaluator(seed):
    rng = random.Random(seed)
    project = blocks(random_structure(rng, list("abcdef")), {name: rng.uniform(0.2, 0.6) for name in "abcdef"})
    assert rrap.simulate(project, 50_000, seed=1).agrees


def test_a_seed_repeats_and_a_small_sample_says_so():
    result = rrap.simulate(stored("bridge"), 10_000, seed=5)
    assert result == rrap.simulate(stored("bridge"), 10_000, seed=5)
    assert not result.conclusive
    assert "too small for 10,000 missions" in result.verdict


def test_a_wrong_value_is_noticed():
    assert "outside" in Simulation(missions=10_000, failures=200, exact=1e-9, seed=0).verdict
