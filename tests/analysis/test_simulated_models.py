"""The simulation against the evaluator, under every model. Rates are high, so that each feature moves Q by far more
than the interval is wide."""

import ast
import itertools
from pathlib import Path

import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis import simulation
from tests.support.problems import curve, project_of

WEIBULL = {"model": "weibull", "shape": 2.5}
EARLY = {"model": "weibull", "shape": 0.5}
ERLANG = {"model": "erlang", "shape": 3}
PARTS = [
    {"name": "A", "failure_rate": 8e-4, "repair_time": 300},
    {"name": "B", "failure_rate": 3e-4, "repair_time": 900, "life": WEIBULL},
]


def one(n, active=None, measure="reliability", switch="on_demand", rate=1e-3, **data):
    return project_of(
        "a",
        [curve("a", repair_time=400, **data)],
        measure=measure,
        switch={"model": switch, "reliability": 0.8},
        design={"a": {"n": n, "active": active, "failure_rate": rate}},
    )


def trains(measure, **data):
    """Twin trains of mixed parts and a standby pair, which share a mirrored supply."""
    subsystems = [
        {"id": "a", "parts": PARTS, "mix": True, "strategy": "active", "required": 2, **data},
        {"id": "b", "parts": PARTS[:1], "dormancy": 0.3, **data},
        {"id": "supply", "parts": PARTS, "strategy": "active"},
        {"id": "a2", "twin_of": "a"},
        {"id": "b2", "twin_of": "b"},
    ]
    return project_of(
        {"parallel": [{"series": ["supply", "a", "b"]}, {"series": ["supply", "a2", "b2"]}]},
        subsystems,
        measure=measure,
        switch={"reliability": 0.8},
        design={"a": {"n": 3, "parts": {"A": 1, "B": 2}}, "b": {"n": 2, "part": "A"}, "supply": {"n": 2, "part": "B"}},
    )


def check(project, missions=150_000):
    """Twice the interval, so that a hundred cases pass by right and not by their seed."""
    result = rrap.simulate(project, missions, seed=3)
    low, high = result.interval
    assert result.conclusive and result.exact == rrap.evaluate(project).q
    assert abs(result.q - result.exact) < high - low < 0.08 * result.exact
    return result


@pytest.mark.parametrize("life", [WEIBULL, EARLY, ERLANG], ids=str)
@pytest.mark.parametrize("switch", ["bound", "continuous", "on_demand"])
@pytest.mark.parametrize(("strategy", "required", "active"), [("standby", 1, 1), ("standby", 2, 2), ("mixed", 1, 2)])
def test_wearing_spares(life, switch, strategy, required, active):
    check(one(4, active, switch=switch, life=life, strategy=strategy, required=required, rate=1.5e-3))


@pytest.mark.parametrize("life", [None, WEIBULL, EARLY], ids=str)
@pytest.mark.parametrize("strategy", ["active", "standby"])
@pytest.mark.parametrize("common_cause", [0.3, 1])
def test_common_cause(life, strategy, common_cause):
    check(one(3, life=life, strategy=strategy, common_cause=common_cause))


@pytest.mark.parametrize("measure", ["reliability", "availability"])
@pytest.mark.parametrize("common_cause", [0, 0.25])
def test_twin_trains_of_mixed_parts(measure, common_cause):
    check(trains(measure, common_cause=common_cause), 300_000)


@pytest.mark.parametrize(("required", "dormancy", "common_cause"), list(itertools.product([1, 2], [0, 0.5], [0, 0.2])))
def test_repair_with_waiting_spares(required, dormancy, common_cause):
    check(one(4, measure="availability", required=required, dormancy=dormancy, common_cause=common_cause), 100_000)


@pytest.mark.parametrize(
    "life", [None, ERLANG, {"model": "weibull", "shape": 0.3}, {"model": "weibull", "shape": 10}], ids=str
)
def test_repair_of_running_units_whatever_their_life(life):
    result = check(one(3, measure="availability", strategy="active", required=2, life=life), 400_000)
    down = 0.4 / 1.4
    assert result.unavailability == pytest.approx(3 * down**2 * (1 - down) + down**3, rel=0.04)
    assert result.unreliability is None and "calculated U" in result.verdict


def test_short_histories_of_wearing_units_start_in_the_steady_state():
    project = one(1, measure="availability", strategy="active", life={"model": "weibull", "shape": 10})
    estimates = [rrap.simulate(project, 30, seed).unavailability for seed in range(40)]  # each a third of a life
    assert sum(estimates) / 40 == pytest.approx(0.4 / 1.4, rel=0.1)


@pytest.mark.parametrize("missions", [100, 1000, 20_000], ids=["hardly an outage", "a few", "hundreds"])
def test_the_interval_with_repair_holds_the_true_value(missions):
    project = one(2, measure="availability", strategy="active", rate=2.5e-5)
    results = [rrap.simulate(project, missions, seed) for seed in range(150)]
    assert sum(each.agrees for each in results) >= 145
    assert all(each.conclusive == (missions == 20_000) for each in results)


def test_systems_that_are_never_and_always_down():
    never = rrap.simulate(one(2, measure="availability", rate=0), 1000)
    assert (never.unavailability, never.agrees, never.conclusive) == (0, True, False)
    always = rrap.simulate(one(1, measure="availability", required=2), 1000)
    assert (always.unavailability, always.agrees) == (pytest.approx(1), True)


def test_repairs_that_the_clock_cannot_resolve_are_refused_and_not_called_a_disagreement():
    check(one(1, measure="availability", rate=1e-11), 100_000)
    with pytest.raises(rrap.InputError, match="too rare to simulate"):
        rrap.simulate(one(1, measure="availability", rate=1e-30), 1000)


def test_the_data_centre_is_confirmed():
    result = rrap.simulate(rrap.load("example:data_centre"), 500_000, seed=1)
    assert result.conclusive and result.agrees


def test_the_draws_use_nothing_of_the_evaluator():
    for name in ("hardware", "missions", "repairs"):
        for node in ast.walk(ast.parse(Path(simulation.__file__).with_name(f"{name}.py").read_text(encoding="utf-8"))):
            assert not (isinstance(node, ast.ImportFrom) and "reliability" in node.module)
            assert getattr(node, "attr", "") not in ("hazard", "slowing", "age_at", "log_density")
