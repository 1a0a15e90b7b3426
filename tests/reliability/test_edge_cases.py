"""Small inputs of kinds that reliability tools are known to get wrong."""

import json
import math

import pytest

import rrap_desktop as rrap
from tests.support.problems import blocks, curve, project_of, stored


def one(allocation, switch=None, **subsystem):
    return rrap.evaluate(project_of("a", [curve("a", **subsystem)], switch=switch, design={"a": allocation}))


@pytest.mark.parametrize(("k", "q"), [(1, 1e-20), (2, 3.99997e-15), (3, 5.99992e-10), (4, 3.99994e-5)])
def test_tiny_unreliabilities_keep_their_digits(k, q):
    group = rrap.evaluate(blocks({"k": k, "of": list("abcd")}, dict.fromkeys("abcd", 1e-5)))
    units = one({"n": 4, "failure_rate": -math.log1p(-1e-5) / 1000}, strategy="active", required=k)
    assert [group.unreliability, units.unreliability] == pytest.approx([q, q], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("structure", "ids", "r", "expected"),
    [
        ({"k": 2, "of": list("abc")}, "abc", 0.8, 0.896),
        ({"parallel": [{"series": ["a", "b"]}, {"series": ["a", "c"]}]}, "abc", 0.9, 0.891),
        ({"bridge": list("abcde")}, "abcde", 0.9, 0.97848),
        (
            {"parallel": [{"series": [str(3 * i + j) for j in range(3)]} for i in range(30)]},
            list(map(str, range(90))),
            0.5,
            0.98179286591,
        ),
    ],
)
def test_textbook_structures(structure, ids, r, expected):
    assert rrap.evaluate(blocks(structure, dict.fromkeys(ids, 1 - r))).reliability == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("n", "strategy", "model", "rho", "expected"),
    [
        (2, "active", "bound", 0.99, 0.6004235991),
        (2, "standby", "bound", 1, 0.7357588823),
        (2, "standby", "bound", 0.99, 0.7320800879),
        (2, "standby", "bound", 0, 0.3678794412),
        (3, "standby", "bound", 0.99, 0.9141804113),
        (3, "standby", "on_demand", 0.99, 0.9123594081),
    ],
)
def test_redundant_units(n, strategy, model, rho, expected):
    result = one({"n": n, "failure_rate": 1e-3}, {"model": model, "reliability": rho}, strategy=strategy)
    assert result.reliability == pytest.approx(expected, abs=1e-10)


def test_a_part_that_never_fails():
    analysis = rrap.analyse(blocks("a", {"a": 0}))
    assert (analysis.evaluation.reliability, analysis.mttf) == (1, math.inf)
    assert json.loads(json.dumps(analysis.to_dict(), allow_nan=False))["mttf"] is None


def test_a_cost_curve_cannot_buy_a_unit_that_never_fails():
    result = one({"n": 1, "failure_rate": 0})
    assert (result.feasible, result.use["cost"], result.to_dict()["use"]["cost"]) == (False, math.inf, None)


@pytest.mark.parametrize("value", [80, -0.1])
def test_switch_reliability_out_of_range(value):
    with pytest.raises(rrap.InputError, match=r"switch\.reliability: must be a number from 0 to 1"):
        project_of("a", [curve("a")], switch={"reliability": value})


@pytest.mark.parametrize(("limit", "feasible"), [(0.3, True), (0.3 * (1 - 3e-12), False)])
def test_a_limit_met_exactly_is_met(limit, feasible):
    subsystem = {"id": "a", "parts": [{"name": "A", "failure_rate": 1e-4, "cost": 0.1}]}
    project = project_of("a", [subsystem], limits={"cost": limit}, design={"a": {"n": 3, "part": "A"}})
    assert rrap.evaluate(project).feasible == feasible
    assert rrap.solve(project).project.design["a"].n == (3 if feasible else 2)


def test_broken_bounds_are_listed_and_still_evaluated():
    result = one({"n": 4, "active": 3, "failure_rate": 2e-3}, n_max=3)
    assert [word in reason for word, reason in zip(("n = 4", "runs 3", "r = 0.135"), result.reasons, strict=True)] == [
        True
    ] * 3
    assert 0 < result.reliability < 1
    assert one({"n": 1, "failure_rate": 1e-4}, required=2).reliability == 0


def test_a_mirror_is_paid_for_once_and_an_undrawn_subsystem_not_at_all():
    design = {name: {"n": 1, "failure_rate": 1e-4} for name in "ab"}
    result = rrap.evaluate(project_of({"series": ["a", "a"]}, [curve("a"), curve("b")], design=design))
    assert (result.use["volume"], result.reliability) == (2, pytest.approx(math.exp(-0.1)))
    assert result.notices == ('Subsystem "b" is not in the diagram and is ignored.',)


def test_v_and_wv2_describe_the_same_volume():
    assert one({"n": 2, "failure_rate": 1e-4}, wv2=None, v=3).use["volume"] == 7 * 9 * 4


def test_a_subsystems_own_switch_takes_the_rest_from_the_project():
    allocation = {"n": 3, "failure_rate": 1e-3}
    subsystem = curve("a", switch={"model": "on_demand"})
    project = project_of("a", [subsystem], switch={"reliability": 0.9}, design={"a": allocation})
    assert rrap.evaluate(project).reliability == pytest.approx(math.exp(-1) * (1 + 0.9 + 0.81 / 2))


def test_unfinished_work_is_refused_with_its_place():
    with pytest.raises(rrap.InputError, match=r"structure\.bridge\[2\]: .* is empty"):
        rrap.evaluate(stored("bridge").replace(structure={"bridge": ["1", "2", None, "4", "5"]}))
    with pytest.raises(rrap.InputError, match='design: no units are chosen yet for "1"'):
        rrap.evaluate(stored("overspeed"))
