"""Mixed parts, wear-out, twins, common cause and repair, against known values and independent evaluation."""

import itertools
import math
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.model.base import FrozenDict
from rrap_desktop.reliability.system import series_members
from tests.differential.generator import draw
from tests.differential.oracle import leaves
from tests.differential.prover import project_from
from tests.support.oracles import repaired_q, works
from tests.support.problems import curve, project_of


def part(name, age, **more):
    return {"name": name, "failure_rate": age / 1000, **more}


def one_subsystem(age, n, active=None, switch="bound", rho=1, measure="reliability", **data):
    """Its units have the age λt, or λT."""
    return project_of(
        "a",
        [{"id": "a", "parts": [part("A", age)], "repair_time": 1000, **data}],
        measure=measure,
        switch={"model": switch, "reliability": rho},
        design={"a": {"n": n, "active": active, "part": "A"}},
    )


def weibull(shape, t_over_eta, **data):
    return one_subsystem(t_over_eta / math.gamma(1 + 1 / shape), life={"model": "weibull", "shape": shape}, **data)


def repaired(**data):
    return one_subsystem(0.01, measure="availability", **data)


def mixed(parts, counts, measure="reliability", **data):
    subsystem = {"id": "a", "parts": parts, "mix": True, "strategy": "active", **data}
    return project_of("a", [subsystem], measure=measure, design={"a": {"n": sum(counts.values()), "parts": counts}})


def beside_its_twin(project):
    return project.replace(
        subsystems=[*project.subsystems, {"id": "b", "twin_of": "a"}], structure={"parallel": ["a", "b"]}
    )


KNOWN = [
    (mixed([part("A", -math.log(0.9)), part("B", -math.log(0.8))], {"A": 2, "B": 1}, required=2), 4.600000000e-02),
    (weibull(2, 1, n=2), 1.131581319e-01),
    (weibull(2, 1, n=3, rho=0.9, switch="bound"), 7.050263972e-02),
    (weibull(2, 1, n=3, rho=0.9, switch="continuous"), 5.048892197e-02),
    (weibull(2, 1, n=3, rho=0.9, switch="on_demand"), 7.995781322e-02),
    (weibull(2, 1, n=3, required=2, rho=0.9, switch="on_demand"), 5.210166231e-01),
    (weibull(2, 1, n=3, active=2, strategy="mixed", rho=0.9, switch="on_demand"), 7.256441013e-02),
    (weibull(3, 0.01, n=3), 5.952380141e-22),
    (one_subsystem(0.01, n=2, strategy="active", common_cause=0.1), 1.079694744e-03),
    (beside_its_twin(one_subsystem(0.01, n=1, common_cause=0.1)), 1.079694744e-03),
    (one_subsystem(0.1, n=3, common_cause=0.05, rho=0.99, switch="on_demand"), 6.060797218e-03),
    (repaired(n=3, required=2, strategy="active"), 2.921476345e-04),
    (repaired(n=2), 4.950249988e-05),
    (repaired(n=4, required=2, dormancy=0.2, rho=0.95), 9.891232230e-04),
    (repaired(n=4, required=2, dormancy=0.2, rho=0.95, common_cause=0.02), 1.169289535e-03),
]


@pytest.mark.parametrize(("project", "q"), KNOWN)
def test_known_values(project, q):
    evaluation = rrap.evaluate(project)
    assert evaluation.feasible
    assert evaluation.q == pytest.approx(q, rel=1e-9, abs=0)


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_any_models_together_agree_with_an_independent_evaluator(first):
    for seed in range(first, first + 50):
        data, _, outcomes = draw(seed)
        index = random.Random(seed).randrange(outcomes.q.size)
        evaluation = rrap.evaluate(project_from(data | {"design": outcomes.design(index)}))
        assert evaluation.q == pytest.approx(outcomes.q.flat[index], rel=1e-9, abs=1e-305), seed
        assert evaluation.use == pytest.approx({key: use.flat[index] for key, use in outcomes.use.items()}, rel=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_availability_agrees_with_a_solved_generator_matrix(seed):
    rng = random.Random(seed)
    required, load = rng.choice([1, 1, 2, 5]), 10 ** rng.uniform(-8, 2)
    n, dormancy, rho = required + rng.randint(1, 6), rng.choice([0, 0.2, 1]), rng.choice([0, 0.5, 0.99, 1])
    switch = rng.choice(["bound", "continuous", "on_demand"])
    project = one_subsystem(
        load, n, measure="availability", required=required, dormancy=dormancy, rho=rho, switch=switch
    )
    evaluation, q = rrap.evaluate(project), repaired_q(n, required, dormancy, rho, load)
    assert evaluation.unavailability == pytest.approx(float(q), rel=1e-12, abs=0)
    assert evaluation.availability == pytest.approx(float(1 - q), rel=1e-12, abs=0)
    assert evaluation.downtime == pytest.approx(8760 * float(q))
    assert evaluation.reliability is evaluation.unreliability is None


def test_a_running_unit_is_down_as_often_whatever_its_life():
    project = repaired(n=2, strategy="active", life={"model": "weibull", "shape": 4})
    assert rrap.evaluate(project).q == pytest.approx((0.01 / 1.01) ** 2, rel=1e-12)


def test_the_shock_on_mixed_parts_has_the_geometric_mean_of_their_hazards():
    parts = [part("A", 0.1), part("B", 0.4 / math.gamma(1.5), life={"model": "weibull", "shape": 2})]
    own = (1 - math.exp(-0.8 * 0.1)) ** 2 * (1 - math.exp(-0.8 * 0.16))
    r = (1 - own) * math.exp(-0.2 * (0.1 * 0.1 * 0.16) ** (1 / 3))
    assert rrap.evaluate(mixed(parts, {"A": 2, "B": 1}, common_cause=0.2)).r == pytest.approx(r, rel=1e-13)


def test_mixing_where_it_is_not_allowed_is_evaluated_but_not_feasible():
    evaluation = rrap.evaluate(mixed([part("A", 0.1), part("B", 0.2)], {"A": 1, "B": 1}, mix=False))
    assert evaluation.q == pytest.approx(math.expm1(-0.1) * math.expm1(-0.2))
    assert evaluation.reasons == ('Subsystem "a" has units of different parts, but does not allow mixing.',)


@pytest.mark.parametrize(("n", "cost", "power"), [(2, 2 * 10, 2 * 3), (3, 2 * (15 + 7), 2 * (4.5 + 0.25))])
def test_each_drawn_twin_uses_its_own_units_and_overhead_and_a_mirror_uses_nothing(n, cost, power):
    original = {"id": "plan", "parts": ["Pump"], "required": 2, "overhead": {"cost": 7, "power": 0.25}}
    project = project_of(
        {"parallel": ["a", {"series": ["b", "a"]}]},
        [original, *({"id": name, "twin_of": "plan"} for name in ("a", "b", "not drawn"))],
        resources=[{"id": "power"}],
        catalogue=[part("Pump", 0.1, cost=5, use={"power": 1.5})],
        limits={"power": 6},
        design={"plan": {"n": n, "part": "Pump"}},
    )
    evaluation = rrap.evaluate(project)
    assert evaluation.use == {"volume": 0, "cost": cost, "weight": 0, "power": power}
    assert (evaluation.slack["power"], evaluation.feasible) == (6 - power, n == 2)
    assert (list(evaluation.subsystems), list(evaluation.design)) == (["a", "b"], ["plan"])


@pytest.mark.parametrize(("r", "feasible"), [(0.59, False), (0.6, True), (0.99, True), (0.991, False)])
def test_bounds_on_r_hold_for_the_life_that_the_unit_has(r, feasible):
    subsystem = curve("a", life={"model": "weibull", "shape": 3}, r_min=0.6, r_max=0.99)
    rate = (-math.log(r)) ** (1 / 3) / math.gamma(4 / 3) / 1000
    evaluation = rrap.evaluate(project_of("a", [subsystem], design={"a": {"n": 1, "failure_rate": rate}}))
    assert (evaluation.r, evaluation.feasible) == (pytest.approx(r), feasible)


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_series_members_keep_the_logic(first):
    for seed in range(first, first + 40):
        data, rng = draw(seed).project, random.Random(seed)
        ids = sorted(set(leaves(data["structure"])))
        shock_of = {name: rng.choice(["x", "x", "y"]) for name in ids if rng.random() < 0.7}
        members = series_members(project_from(data).structure, FrozenDict(shock_of))
        rewritten = {"series": [each if isinstance(each, str) else each.model_dump(by_alias=True) for each in members]}
        events = [*ids, "x", "y"]
        states = list(itertools.product([False, True], repeat=len(events)))
        for state in rng.sample(states, min(len(states), 128)):
            up = set(itertools.compress(events, state))
            unstruck = {name for name in up if shock_of.get(name, name) in up}
            assert works(rewritten, up) == works(data["structure"], unstruck), seed


WEIBULL_3 = {"model": "weibull", "shape": 3}
MEAN_LIVES = [
    # One unit after another: the means add up, whatever the life.
    *((weibull(shape, math.gamma(1 + 1 / shape), n=4), 4) for shape in (0.3, 0.8, 2.5, 10)),
    (one_subsystem(1, n=50, n_max=50, life={"model": "erlang", "shape": 20}), 50),
    (one_subsystem(1, n=3, rho=0.9, switch="on_demand", life=WEIBULL_3), 1 + 0.9 + 0.81),
    # The first of two Weibull lives is a Weibull life.
    (one_subsystem(1, n=2, strategy="active", life=WEIBULL_3), 2 - 2 ** (-1 / 3)),
    (one_subsystem(1, n=3, active=2, strategy="mixed", life=WEIBULL_3), 3 - 2 ** (-1 / 3)),
    (beside_its_twin(one_subsystem(1, n=1, common_cause=0.2, life=WEIBULL_3)), 2 - 1.8 ** (-1 / 3)),
    (one_subsystem(1, n=3, common_cause=1, life=WEIBULL_3), 1),
    (mixed([part("A", 1), part("B", 4)], {"A": 1, "B": 1}), 1 + 1 / 4 - 1 / 5),
    (mixed([part("A", 1), part("B", 4)], {"A": 1, "B": 1}, common_cause=0.5), 1 / 1.5 + 1 / 3 - 1 / 3.5),
    # The spare counts if the switch outlives the first unit.
    (
        one_subsystem(1, n=2, rho=0.5, switch="continuous", life={"model": "erlang", "shape": 2}),
        1 + (2 / (2 + math.log(2))) ** 2,
    ),
]


@pytest.mark.parametrize(("project", "missions"), MEAN_LIVES)
def test_mean_time_to_failure(project, missions):
    assert rrap.life_curve(project, ()).mttf == pytest.approx(1000 * missions, rel=1e-7)


def test_a_life_curve_is_the_design_evaluated_over_other_missions():
    compared = 0
    for seed in range(50):
        data, oracle, outcomes = draw(seed)
        if data.get("measure") == "availability":
            continue
        design = outcomes.design(random.Random(seed).randrange(outcomes.q.size))
        curve = rrap.life_curve(project_from(data | {"design": design}), [300, 1250])
        for hours, q in zip(curve.times, curve.unreliability, strict=True):
            for each in oracle.subsystems.values():
                each.hours, switch = hours, each.data["switch"]
                if switch["model"] != "on_demand":
                    each.switch = switch | {"reliability": switch["reliability"] ** (hours / 1000)}
            assert q == pytest.approx(oracle.evaluate(design).q.item(), rel=1e-8, abs=1e-305), seed
            compared += 1
    assert compared > 50


def test_a_repaired_system_has_no_life_curve():
    with pytest.raises(rrap.InputError, match="no meaning under availability"):
        rrap.life_curve(repaired(n=2))
