"""No design is ever better than a bound: on the whole problem, or inside any one box."""

import itertools
import math

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.model.allocation import Allocation
from rrap_desktop.reliability.subsystems import subsystem_results
from rrap_desktop.solvers.incumbent import Incumbent
from rrap_desktop.solvers.problem import LimitsUnreachableError, Problem
from rrap_desktop.solvers.proof import boxes, cells, prover, relaxation
from rrap_desktop.solvers.proof.prover import Prover
from tests.support.oracles import failed_states
from tests.support.problems import random_problem, stored


def densely_searched(project, points=14):
    """The best value on a grid of rates, over every choice. It uses none of the solvers' code."""
    tables = []
    for each in project.used:
        rates = np.geomspace(-math.log(each.r_max), -math.log(each.r_min), points) / project.mission_time
        rates = np.unique([*rates, *np.linspace(rates[0], rates[-1], points)]).tolist()
        kinds = (
            [{"part": part.name} for part in each.parts] if each.parts else [{"failure_rate": rate} for rate in rates]
        )
        choices = [
            Allocation(n=n, active=active, **kind)
            for n in range(each.fewest_units, each.n_max + 1)
            for active in each.active_counts(n)
            for kind in kinds
        ]
        results = [subsystem_results(project, {each.id: choice})[each.id] for choice in choices]
        tables.append(np.array([[r.unreliability, r.volume, r.cost, r.weight] for r in results]))
    q, volume, cost, weight = (
        np.meshgrid(*(table[:, k] for table in tables), sparse=True, indexing="ij") for k in range(4)
    )
    ids = [each.id for each in project.used]
    states = failed_states(project.model_dump(by_alias=True, exclude_defaults=True)["structure"], ids)
    system = sum(math.prod(p if name in down else 1 - p for name, p in zip(ids, q, strict=True)) for down in states)
    feasible = np.ones([len(table) for table in tables], bool)
    for use, (_, limit) in zip((volume, cost, weight), project.limits, strict=True):
        feasible &= sum(use) <= (math.inf if limit is None else limit * (1 + 1e-13))
    if project.objective.reliability:
        return np.where(feasible & (system <= 1 - project.objective.reliability), sum(cost), np.inf).min()
    return np.where(feasible, system, np.inf).min()


def poorly_started(project):
    """A proof whose incumbent is the cheapest design, or none."""
    problem = Problem(project)
    incumbent = Incumbent(problem)
    incumbent.consider(problem.first[None], problem.rate_high[problem.first][None])
    return incumbent, Prover(incumbent, 1e-6)


@pytest.mark.parametrize("seed", range(100))
def test_no_design_on_a_dense_grid_beats_the_bound(seed):
    project = random_problem(seed, most=3)
    best = densely_searched(project)
    solution = rrap.solve(project.replace(solver={"ga": {"population": 4, "generations": 0}}), seed=seed)
    if solution.evaluation is None:
        assert best == math.inf
    else:
        assert solution.status == "optimal"
        assert solution.evaluation.feasible
        assert solution.bound <= best * (1 + 1e-12)
        assert solution.value <= best * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(100, 180))
def test_no_sampled_design_beats_the_bound_of_its_box(seed, monkeypatch):
    project, rng = random_problem(seed, most=5, n_max=4), np.random.default_rng(seed)
    try:
        incumbent, proof = poorly_started(project)
    except LimitsUnreachableError:
        assert rrap.solve(project).status == "infeasible"
        return
    problem, pool, price, checked = (
        incumbent.problem,
        proof._pool,
        relaxation.Relaxation.price,
        itertools.count(),
    )

    def checked_price(self, contact, prices):
        """The priced inequality holds for every design in the box, within the limits or not."""
        priced = price(self, contact, prices)
        cutoff, limits = asked
        batch = self.boxes
        for attempt in range(4):
            picks = batch.best_cells(
                rng.random(len(batch.cells)) - (attempt % 2) * priced.excess.min(axis=0) / cutoff * 1e3
            )
            low, high = (pool.table[batch.cells[picks], side] for side in (cells.LOW, cells.HIGH))
            options = pool.option[batch.cells[picks]]
            rates = problem.clip(options, np.exp(low + rng.uniform(-0.2, 1.2, low.shape).clip(0, 1) * (high - low)))
            hazard = problem.circuit.hazard(problem.q(options, rates))
            share = problem.use(options, rates) / np.where(limits > 0, limits, np.inf)
            floor = priced.bound + priced.excess.min(axis=0)[picks].sum(axis=1) * (1 - 1e-12)
            relevant = hazard < cutoff
            assert not (floor > hazard + (prices * (share - 1)).sum(axis=1))[relevant].any()
            assert not (self.least_hazard(priced.bound) > hazard)[relevant & (share <= 1).all(axis=1)].any()
            beyond = ~relevant & (share <= 1).all(axis=1)
            assert not (np.minimum(floor, cutoff) > hazard)[beyond].any()
        next(checked)
        return priced

    def noted(batch, cutoff, limits):
        nonlocal asked
        asked = cutoff, limits
        return screen(batch, cutoff, limits)

    asked, screen, bounds = None, proof._screened, []
    monkeypatch.setattr(relaxation.Relaxation, "price", checked_price)
    monkeypatch.setattr(proof, "_screened", noted)
    bounds = [proof.bound for _ in proof.steps()]
    assert max(bounds, default=0) <= incumbent.value
    monkeypatch.undo()
    reference = rrap.solve(project, seed=seed)
    assert (incumbent.best and problem.shown(incumbent.value)) == (
        reference.value and pytest.approx(reference.value, rel=2e-6, abs=0)
    )


@pytest.mark.parametrize("seed", range(40))
def test_each_cell_lies_under_its_curves(seed):
    problem = Problem(random_problem(seed, n_max=8).replace(limits={}))
    pool = cells.CellPool(problem)
    index = pool.root()
    index = np.concatenate([index, pool.halve(index, np.ones(len(index), bool))[0]])
    rows, option = pool.table[index], pool.option[index]
    along = np.linspace(0, 1, 21)[:, None]
    rates = problem.clip(option, np.exp(rows[:, cells.LOW] + along * (rows[:, cells.HIGH] - rows[:, cells.LOW])))
    q = np.maximum(problem.q(option, rates), 1e-300)
    with np.errstate(divide="ignore"):
        risk = np.where(problem.circuit.alone[problem.owner[option]], -np.log1p(-q), np.log(q))
    for ends, true in ((rows[:, cells.RISK], risk), (rows[:, cells.SPEND], problem.spend(option, rates))):
        line = ends[:, 0] + along * (ends[:, 1] - ends[:, 0])
        assert (line <= true + 1e-13 * np.abs(true)).all()
    assert (rows[:, cells.LEAST_Q] <= q).all()


@pytest.mark.parametrize(
    ("name", "q"), [("bridge", 2.46225736e-5), ("series_20", 1.08309311e-1), ("parts_14", 2.99849977e-2)]
)
@pytest.mark.parametrize("short_of_memory", [False, True])
def test_a_proof_from_a_poor_design_reaches_the_optimum(name, q, short_of_memory, monkeypatch):
    if short_of_memory:
        monkeypatch.setattr(boxes, "MAX_QUEUE_BYTES", 5000)
        monkeypatch.setattr(prover, "_CELLS_A_ROUND", 300)
    incumbent, proof = poorly_started(stored(name))
    shown = incumbent.problem.shown
    assert shown(incumbent.value) > 5 * q
    assert max(shown(proof.bound) for _ in proof.steps()) <= q
    assert [shown(proof.bound), shown(incumbent.value)] == pytest.approx([q, q], rel=1e-6)


def test_a_full_pool_of_cells_gives_an_honest_gap(monkeypatch):
    monkeypatch.setattr(cells, "MAX_CELLS", 1)
    solution = rrap.solve(stored("series"), seed=1)
    assert solution.status == "feasible"
    assert 0.02 < solution.bound < 3.04207302e-2
