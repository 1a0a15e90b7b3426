import itertools

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.solvers import attempt, search
from rrap_desktop.solvers.incumbent import Incumbent
from rrap_desktop.solvers.neighbours import refine, shake
from rrap_desktop.solvers.problem import Problem
from rrap_desktop.solvers.search import Search
from rrap_desktop.solvers.steps import run_steps
from tests.support.problems import BEST_KNOWN, curve, grid, like_the_paper, parts_14_mixed, project_of, stored


@pytest.mark.parametrize("row", BEST_KNOWN, ids=lambda row: "-".join(list(row.values())[:3]))
def test_best_known_values_are_reached_and_proven(row):
    solution = rrap.solve(stored(row["problem"], row["strategy"], row["switch_model"]), seed=1)
    assert solution.status == "optimal"
    assert solution.evaluation.feasible
    assert solution.bound <= solution.evaluation.unreliability <= float(row["unreliability"]) * (1 + 1e-6)
    if row["n"]:  # searched over every count vector, so it cannot be beaten
        assert solution.evaluation.unreliability >= float(row["unreliability"]) * (1 - 1e-6)


@pytest.mark.parametrize(
    ("name", "q"), [("series", 3.04207302e-2), ("series_parallel", 1.17238836e-5), ("bridge", 2.46225736e-5)]
)
def test_every_seed_beats_the_paper(name, q):
    runs = rrap.solve(stored(name), seed=0, runs=20).runs
    assert [run.evaluation.unreliability for run in runs] == pytest.approx([q] * 20, rel=1e-6)
    assert q < rrap.evaluate(stored(name)).unreliability


@pytest.mark.parametrize(
    ("project", "q"),
    [
        (parts_14_mixed(191), 1.31889841e-2),
        (parts_14_mixed(159), 4.54351861e-2),
        (stored("erlang_14", "standby"), 1.36568274e-2),
        (stored("erlang_14", "choice"), 1.24802025e-2),
        (stored("erlang_14", "mixed"), 7.66211743e-3),
    ],
)
def test_known_optima_with_mixed_parts_and_wear_out(project, q):
    solution = rrap.solve(project, seed=1)
    assert (solution.status, solution.value) == ("optimal", pytest.approx(q, rel=1e-8))


def test_refinement_alone_moves_from_the_papers_counts_to_the_best():
    project = stored("bridge")
    incumbent = Incumbent(run_steps(Problem.building(project)))
    incumbent.consider(*incumbent.problem.encode(project.design))
    for _ in refine(incumbent):
        pass
    assert incumbent.problem.options.n[incumbent.best.options].tolist() == [3, 3, 2, 4, 1]


@pytest.mark.parametrize("name", ["bridge", "series", "series_20"])
def test_the_cheapest_way_to_the_best_reliability_costs_the_limit(name):
    project = stored(name)
    required = rrap.solve(project, seed=1).evaluation.reliability
    cheapest = rrap.solve(
        project.replace(
            objective={"kind": "min_cost", "reliability": required}, limits=project.limits.replace(cost=None)
        )
    )
    assert cheapest.status == "optimal"
    assert cheapest.evaluation.feasible
    assert [cheapest.bound, cheapest.value] == pytest.approx([project.limits.cost] * 2, rel=2e-6)


def test_pins_and_absent_limits():
    subsystems = [curve("a", n_min=2, n_max=2), curve("b", r_min=0.9, r_max=0.9)]
    design = rrap.solve(project_of({"series": ["a", "b"]}, subsystems)).evaluation.subsystems
    assert (design["a"].n, design["b"].n >= 8) == (2, True)
    assert [design[key].unit_q for key in "ab"] == pytest.approx([1e-6, 0.1], rel=1e-12)


def test_a_requirement_met_exactly_by_a_pinned_rate():
    objective = {"kind": "min_cost", "reliability": 0.999999}
    solution = rrap.solve(project_of("a", [curve("a", r_min=0.999999)], objective=objective))
    assert (solution.status, solution.project.design["a"].n) == ("optimal", 1)


@pytest.mark.parametrize("solver", ["best", "paper-ga"])
def test_the_limit_in_the_way_is_named(solver):
    solution = rrap.solve(stored("bridge").replace(limits={"volume": 10}), solver=solver)
    assert (solution.status, solution.evaluation) == ("infeasible", None)
    assert "volume 12, which is 2 over the limit of 10" in solution.message


def test_limits_that_conflict_only_together():
    parts = [
        {"name": "light", "failure_rate": 1e-4, "cost": 3, "weight": 1},
        {"name": "cheap", "failure_rate": 1e-4, "cost": 1, "weight": 3},
    ]
    project = project_of(
        {"series": list("abc")},
        [{"id": name, "parts": parts} for name in "abc"],
        limits={"cost": 6, "weight": 6},
    )
    assert rrap.solve(project, solver="paper-ga").status == "none_found"
    proven = rrap.solve(project)
    assert proven.status == "infeasible"
    assert "7, which is 1 over the limit of 6" in proven.message


def test_an_unreachable_requirement():
    solution = rrap.solve(stored("series").replace(objective={"kind": "min_cost", "reliability": 0.99}))
    assert solution.status == "infeasible"
    assert "required reliability of 0.99" in solution.message


def test_every_moment_of_a_search_gives_a_sound_answer():
    project = stored("bridge").replace(solver={"seed": 3})
    run, statuses = Search(project), set()
    for _ in run:
        solution = run.solution()
        statuses.add(solution.status)
        assert solution.evaluation.feasible
        assert solution.bound is None or solution.bound <= 2.46225736e-5
        assert solution.status != "optimal" or solution.value <= 2.46225736e-5 * (1 + 1e-6)
    assert statuses == {"feasible", "optimal"}


def test_the_time_limit_ends_a_search_with_an_honest_gap(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(search.time, "perf_counter", lambda: next(ticks) / 1000)
    solution = rrap.solve(like_the_paper(*grid(4, 4)), seed=1, time_limit=0.9)
    assert solution.status == "feasible"
    assert solution.gap > 1e-6
    assert solution.seconds < 0.92


def test_shaking_leaves_the_papers_local_optimum():
    project = stored("bridge")
    incumbent, rng = Incumbent(run_steps(Problem.building(project))), np.random.default_rng(0)
    incumbent.consider(*incumbent.problem.encode(project.design))
    values = [incumbent.value]
    for _ in range(20):
        list(shake(incumbent, rng))
        values.append(incumbent.value)
    assert values == sorted(values, reverse=True)
    assert incumbent.problem.figure(values[-1]) == pytest.approx(2.46225736e-5, rel=1e-6)


def test_too_many_options_for_a_proof_claims_none(monkeypatch):
    monkeypatch.setattr(attempt, "MAX_PROVEN_OPTIONS", 5)
    solution = rrap.solve(stored("bridge"), seed=1)
    assert (solution.status, solution.bound, solution.evaluation.feasible) == ("feasible", None, True)


def test_many_identical_subsystems():
    ids = [str(i) for i in range(30)]
    solution = rrap.solve(project_of({"series": ids}, list(map(curve, ids)), limits={"volume": 450, "cost": 1200}))
    assert solution.status == "optimal"
    assert sorted(each.n for each in solution.project.design.values()) == [2] * 9 + [3] * 21
