"""Problems on which a claim is easily wrong, or a result easily lost."""

import itertools

import pytest

import rrap_desktop as rrap
from rrap_desktop.model.allocation import Allocation
from rrap_desktop.solvers.search import Search
from tests.support import plants
from tests.support.problems import DATA, curve, project_of, stored


def claimed(name):
    return rrap.load(DATA / "released_claims" / f"{name}.rrap").replace(design={}, last_run=None)


@pytest.mark.parametrize("seed", range(1, 11))
@pytest.mark.parametrize(("name", "q"), [("false_optimal_14", 3.715269445e-10), ("false_optimal_3", 2.472210604e-3)])
def test_a_system_that_reduces_to_one_subsystem(name, q, seed):
    solution = rrap.solve(stored(name), seed=seed)
    assert solution.status == "optimal"
    assert solution.value == pytest.approx(q, rel=1e-9, abs=0)


def test_no_bound_is_claimed_where_products_underflow():
    start = {key: Allocation(n=n, part="p0") for key, n in zip("abc", (1, 2, 2), strict=True)}
    search = Search(claimed("bound_underflow"), start, proof_only=True)
    assert max(progress.bound or 0 for progress in search) <= 3.08e-261
    assert search.solution().value == pytest.approx(3.072432e-261, rel=1e-6, abs=0)


def test_a_cost_without_a_limit_does_not_cap_the_rates():
    solution = rrap.solve(claimed("cost_cap"))
    assert solution.status == "optimal"
    assert solution.value == pytest.approx(2 * 1e-6**2, rel=1e-5, abs=0)  # two pairs, each unit at r_max


def test_the_proof_covers_every_rate_that_the_evaluator_accepts():
    project = claimed("r_leeway")
    bound = rrap.solve(project).bound
    evaluations = [
        rrap.evaluate(project.replace(design={"a": {"n": 3, "failure_rate": rate}}))
        for rate in (9.9981e-16, 9.9997e-16, 9.99978e-16, 9.9999e-16, 1e-15)
    ]
    assert {each.feasible for each in evaluations} == {True, False}
    assert all(each.unreliability >= bound for each in evaluations if each.feasible)


def test_a_tiny_requirement_is_not_met_by_a_tinier_reliability():
    parts = [{"name": "poor", "failure_rate": 0.05, "cost": 1}, {"name": "fair", "failure_rate": 0.02, "cost": 2}]
    objective = {"kind": "min_cost", "reliability": 1e-13}
    project = project_of("a", [{"id": "a", "parts": parts, "n_max": 1}], objective=objective)
    assert not rrap.evaluate(project.replace(design={"a": {"n": 1, "part": "poor"}})).feasible  # R = 2e-22
    solution = rrap.solve(project)
    assert (solution.status, solution.design["a"].part) == ("optimal", "fair")


def test_a_series_that_is_sure_to_fail_is_not_called_infeasible():
    parts = [{"name": "A", "failure_rate": 0.6, "cost": 1}]  # as if typed per year; λt = 600
    subsystems = [{"id": name, "n_max": 2, "strategy": "active", "parts": parts} for name in "abcdef"]
    project = project_of({"series": list("abcdef")}, subsystems, limits={"cost": 8})
    search = Search(project, proof_only=True)
    for _ in search:
        pass
    assert search.solution().evaluation.feasible
    assert rrap.front(project).points


def test_an_unreachable_requirement_gives_the_most_that_can_be_reached():
    project = stored("parts_14").replace(objective={"kind": "min_cost", "reliability": 0.9985})
    solution = rrap.solve(project, seed=1)
    assert solution.status == "infeasible"
    assert "the most that can be reached within the limits is 0.97001" in solution.message
    assert rrap.evaluate(project.replace(design=solution.nearest)).reliability == pytest.approx(0.970015, abs=1e-6)


def test_a_common_cause_that_puts_the_requirement_out_of_reach_is_named():
    parts = [{"name": "A", "failure_rate": 1e-4, "cost": 1}]
    subsystems = [{"id": "pump", "parts": parts, "strategy": "active"}]
    subsystems.append({"id": "radio", "parts": parts, "strategy": "active", "common_cause": 0.05})
    objective = {"kind": "min_cost", "reliability": 0.999}
    solution = rrap.solve(project_of({"series": ["pump", "radio"]}, subsystems, objective=objective))
    assert solution.status == "infeasible"
    assert 'Most of the risk is the common cause of "radio"' in solution.message


def test_costs_that_pass_1e30_on_the_way_do_not_lose_the_result(tmp_path):
    subsystems = [curve(name, alpha=1.28e-29, beta=8, wv2=1) for name in "abc"]
    project = project_of({"series": list("abc")}, subsystems, objective={"kind": "min_cost", "reliability": 0.999})
    solution = rrap.solve(project, seed=1)
    rrap.save(solution.project, tmp_path / "steep.rrap")
    assert solution.status == "optimal"
    assert rrap.load(tmp_path / "steep.rrap").design == solution.project.design


def test_a_requirement_within_rounding_of_a_pinned_subsystem_gives_an_honest_gap():
    search = Search(stored("least_cost_stall").replace(solver={"seed": 1}))
    for _ in itertools.islice(search, 400):
        pass
    solution = search.solution()
    assert solution.status == "feasible"
    assert solution.bound < 2.1516e5 < solution.value * 1.001
    assert solution.gap < 0.05


@pytest.mark.parametrize("steps", [0, 1, 5, 250, 300])
def test_a_stopped_search_never_ends_worse_than_the_design_in_hand(steps):
    solved = rrap.solve(stored("series_50"), seed=1, gap=1e-4)
    search = Search(solved.project)
    for _ in itertools.islice(search, steps):
        pass
    assert search.solution().value <= solved.value


@pytest.mark.parametrize("settings", [{"solver": "paper-ga"}, {"runs": 2}])
def test_measurements_ignore_the_design_in_hand(settings):
    project = stored("bridge")
    with_best, with_none = rrap.solve(project, seed=1).project, project.replace(design={})
    first, second = (rrap.solve(each, seed=2, **settings).runs[0].trace for each in (with_best, with_none))
    assert first.generations == second.generations


@pytest.mark.parametrize("name", ["two_trains_parts", "two_of_three_trains_curves", "two_supplies_parts"])
def test_the_shapes_of_plants_are_proven_to_the_same_value_with_and_without_help(name):
    project = plants.drawn(1)[name].replace(solver={"seed": 1, "gap": 1e-4})
    helped, alone = rrap.solve(project), Search(project, proof_only=True)
    highest_bound = max(progress.bound or 0 for progress in alone)
    assert (helped.status, alone.solution().status) == ("optimal", "optimal")
    assert highest_bound <= helped.value == pytest.approx(alone.solution().value, rel=1e-4)
