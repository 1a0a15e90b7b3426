import statistics

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.solvers.genetic import operators_for
from rrap_desktop.solvers.operators import Genes, crossover, mutation
from rrap_desktop.solvers.problem import Problem
from rrap_desktop.solvers.starts import feasible_genes
from rrap_desktop.solvers.steps import run_steps
from tests.support.problems import stored

Q = np.array([[0.1, 0.5, 0.2, 0.01, 0.3], [0.2, 0.3, 0.9, 0.1, 0.4]])
PARENTS = Genes(np.array([[1] * 5, [5] * 5]), np.array([[1.0] * 5, [5.0] * 5]))
BEST = Genes(np.full(5, 9), np.full(5, 9.0))


@pytest.mark.parametrize("name", ["series", "series_parallel", "bridge"])
def test_thirty_seeds_match_the_paper(name):
    project = stored(name)
    papers = rrap.evaluate(project).unreliability
    runs = [run.evaluation for run in rrap.solve(project, solver="paper-ga", seed=0, runs=30).runs]
    assert all(run.feasible for run in runs)
    assert min(run.unreliability for run in runs) <= 1.01 * papers
    assert statistics.median(run.unreliability for run in runs) <= 1.06 * papers


def test_a_seed_repeats_a_run_and_claims_no_proof():
    first, again, other = (rrap.solve(stored("bridge"), solver="paper-ga", seed=seed) for seed in (7, 7, 8))
    assert first.project.design == again.project.design != other.project.design
    assert (first.status, first.bound, first.gap) == ("feasible", None, None)
    best = [point[1] for point in first.runs[0].trace.generations]
    assert len(best) == 41
    assert best == sorted(best, reverse=True)


@pytest.mark.parametrize(
    "change",
    [
        {"population": 31}, {"population": 2}, {"generations": 0}, {"tournament": 1}, {"crossover_rate": 0},
        {"mutation_rate": 0}, {"gene_mutation": 1}, {"penalty": 1e-9}, {"crossovers": ("max_min", "max_min")},
        {"mutations": ("max_min", "max_min")},
    ],
)  # fmt: skip
def test_every_parameter_takes_effect(change):
    project = stored("bridge")
    changed = rrap.solve(project.replace(solver={"ga": change}), solver="paper-ga", seed=1)
    assert changed.evaluation.feasible
    assert changed.runs[0].trace != rrap.solve(project, solver="paper-ga", seed=1).runs[0].trace


def test_operators_follow_table_1():
    assert operators_for(stored("series")) == (("double_point", "max_min"), ("simple", "max_min"))
    assert operators_for(stored("bridge")) == (("double_point", "toward_best"), ("simple", "two_random"))


def test_crossovers():
    rng = np.random.default_rng(0)
    assert crossover("max_min", PARENTS, Q, BEST, rng).options.tolist() == [[1, 5, 5, 5, 1], [5, 1, 1, 1, 5]]
    for _ in range(30):
        options, rates = crossover("double_point", PARENTS, Q, BEST, rng)
        assert (options.sum(axis=0) == 6).all() and (options == rates).all()
        assert 5 in options[0] and np.count_nonzero(np.diff(options[0])) <= 2
    options, rates = crossover("toward_best", PARENTS, Q, BEST, rng)
    assert ((rates > PARENTS.rates) & (rates < 9)).all() and len(set(rates[0])) == 5
    assert options.dtype.kind == "i"


def test_mutations():
    rng = np.random.default_rng(0)

    def changed(kind):
        return mutation(kind, PARENTS, Q, BEST, 1, rng).rates == 9

    assert changed("simple").all()
    assert changed("max_min").tolist() == [[0, 1, 0, 1, 0], [0, 0, 1, 1, 0]]
    assert changed("two_random").sum(axis=1).tolist() == [2, 2]


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("series_200", {}),
        ("series_50", {"volume": 230, "cost": 330}),
        ("parts_14", {"cost": 42, "weight": 75}),
    ],
)
def test_starts_are_feasible_and_varied_on_large_and_tight_problems(name, limits):
    project = stored(name)
    problem = run_steps(Problem.building(project.replace(limits=project.limits.replace(**limits))))
    genes = feasible_genes(problem, 100, np.random.default_rng(0))
    assert np.isfinite(problem.assess(*genes)).all()
    assert len(np.unique(genes.options, axis=0)) > 10
