"""No design is ever better than a bound: inside any one box, or on the whole problem from a poor start."""

from collections import Counter

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.reliability.arrays import log_q_of
from rrap_desktop.solvers.budget import LimitsUnreachableError
from rrap_desktop.solvers.incumbent import Incumbent
from rrap_desktop.solvers.problem import Problem
from rrap_desktop.solvers.proof import cells, prover, queue
from rrap_desktop.solvers.proof.prover import Prover
from rrap_desktop.solvers.proof.relaxation import Relaxation
from rrap_desktop.solvers.proof.space import Space
from rrap_desktop.solvers.steps import run_steps
from tests.differential.generator import draw
from tests.differential.prover import project_from
from tests.support import plants
from tests.support.problems import grid, like_the_paper, stored


def problem_of(project):
    return run_steps(Problem.building(project))


def poorly_started(project):
    """A proof whose incumbent is the cheapest design, or none."""
    problem = problem_of(project)
    incumbent = Incumbent(problem)
    incumbent.consider(problem.first[None], problem.options.rate_high[problem.first][None])
    return incumbent, Prover(incumbent, 1e-6)


def sampled_designs(relaxation, priced, pieces, rng, sharpness):
    """For each box the positions of a design's cells in the given pieces, its rates, and whether it is in range."""
    boxes, space = relaxation.boxes, relaxation.space
    problem, layout, pool = space.problem, space.layout, space.pool
    positions, rates = np.zeros((len(boxes), problem.size), int), np.zeros((len(boxes), problem.size))
    inside = np.zeros((len(boxes), layout.groups), bool)
    for _ in range(8):  # a group whose hazard misses the range of its piece is drawn again
        liking = rng.random(len(boxes.cells)) - sharpness * priced.excess.min(axis=0)
        picks, drawn = boxes.segments.position_of_most(liking)[boxes.pieces.items_of(pieces)], positions.copy()
        drawn[boxes.box_cells.run_of[picks], pool.subsystem[boxes.cells[picks]]] = picks
        low, high = pool.rates[:, boxes.cells[drawn]]
        again = ~inside[:, layout.group_of]
        positions[again] = drawn[again]
        rates[again] = np.clip(low + rng.uniform(-0.2, 1.2, low.shape) * (high - low), low, high)[again]
        hazards = problem.hazards(pool.option[boxes.cells[positions]], rates)
        ports = layout.by_side(np.arange(problem.size), hazards) @ np.eye(layout.groups)[layout.group_of]
        lowest, highest = boxes.by_box(boxes.low[:, pieces]), boxes.by_box(boxes.high[:, pieces])
        inside = ((lowest <= ports) & (ports <= highest)).all(axis=0)
        if inside.all():
            break
    return positions, rates, inside.all(axis=1)


def check_sampled_designs(relaxation, priced, prices, rng, greed):
    """Draws a design from each box, near its favourite if greed is high. Gives the number that were checked."""
    boxes, space, sharpness = relaxation.boxes, relaxation.space, greed / relaxation.cutoff
    problem, layout = space.problem, space.layout
    pieces = boxes.groups.position_of_most(rng.random(len(boxes.pieces)) - sharpness * priced.piece_excess)
    positions, rates, inside = sampled_designs(relaxation, priced, pieces, rng, sharpness)
    options = space.pool.option[boxes.cells[positions]]
    hazard = problem.system_hazard(problem.hazards(options, rates))
    share = problem.use(options, rates) / np.where(relaxation.limits > 0, relaxation.limits, np.inf)
    priced_hazard = hazard + (prices * (share - 1)).sum(axis=1)

    of_cells = priced.excess.min(axis=0)[positions] @ np.eye(layout.groups)[layout.group_of]
    added_up = (boxes.by_box(priced.summable_excess[pieces]) + of_cells).sum(axis=1)
    largest = (boxes.by_box(priced.piece_excess[pieces]) + of_cells).max(axis=1)
    floor = priced.bound + np.maximum(added_up, largest) * (1 - 1e-12)
    covered = inside & (hazard < relaxation.cutoff)
    assert not (floor > priced_hazard)[covered].any()
    return covered.sum()


def checked_proof(project, seed, monkeypatch, most_steps):
    """Runs a proof from a poor design, and samples every box that it prices. Gives the number of designs checked."""
    rng, price, checked = np.random.default_rng(seed), Relaxation.price, Counter()

    def checked_price(self, contact, prices):
        priced = price(self, contact, prices)
        if not self.is_estimate:
            for greed in (0, 10, 100, 1e3, 1e6):
                checked["designs"] += check_sampled_designs(self, priced, prices, rng, greed)
        return priced

    with monkeypatch.context() as patch:
        patch.setattr(Relaxation, "price", checked_price)
        _, proof = poorly_started(project)
        for _ in zip(range(most_steps), proof.steps(), strict=False):
            pass
    return checked["designs"]


@pytest.mark.parametrize("first", range(1000, 1060, 20))
def test_no_sampled_design_beats_the_bound_of_its_box(first, monkeypatch):
    checked = 0
    for seed in range(first, first + 20):
        try:
            checked += checked_proof(project_from(draw(seed).project), seed, monkeypatch, most_steps=150)
        except LimitsUnreachableError:
            continue
    assert checked > 100


def with_headers(*stages):
    return {"series": [*stages, "header", {"parallel": ["x", "y"]}]}


SHAPES = {
    "corners of two trains": (plants.two_trains(4), "cornered"),
    "corners of a vote": (plants.two_of_three_trains(3), "cornered"),
    "corners of a bridge": (with_headers({"bridge": [*(plants.train(each, 2) for each in "abcd"), "e"]}), "cornered"),
    "hubs and wings": (plants.two_supplies(4), "is_hub"),
    "hubs beside other clusters": (with_headers(plants.two_supplies(3)), "is_hub"),
    "chords": ({"k": 3, "of": [plants.train(each, 2) for each in "abcd"]}, "chorded"),
}


@pytest.mark.parametrize("build", [plants.with_parts, plants.with_curves])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_kind_of_bound_holds_in_every_box(shape, build, monkeypatch):
    structure, kind = SHAPES[shape]
    project = build(structure, seed=7)
    assert getattr(Space.of(problem_of(project), 1e-6).layout, kind).any()
    assert checked_proof(project, 7, monkeypatch, most_steps=250) > 5


@pytest.mark.parametrize("build", [plants.with_parts, plants.with_curves])
@pytest.mark.parametrize("structure", [plants.two_trains(4), plants.two_of_three_trains(3), plants.two_supplies(3)])
def test_the_bound_holds_in_every_box_of_twin_trains_with_shocks(structure, build, monkeypatch):
    assert checked_proof(plants.as_twins(build(structure, seed=3)), 3, monkeypatch, most_steps=250) > 3


def test_the_bound_holds_in_every_box_of_a_mesh(monkeypatch):
    assert checked_proof(like_the_paper(*grid(3, 3)), 0, monkeypatch, most_steps=250) > 10


def test_each_cell_lies_under_its_curves():
    checked = 0
    for seed in range(2000, 2060):
        problem = problem_of(project_from(draw(seed).project | {"limits": {"cost": 1e30}}))
        space = Space.of(problem, 1e-6)
        pool, layout = space.pool, space.layout
        with np.errstate(all="ignore"):
            index = run_steps(pool.root())
            index = np.concatenate([index, run_steps(pool.halve(index, np.ones(len(index), bool)))[0]])
        index = index[problem.free[pool.option[index]]][:2000]
        if not len(index):
            continue
        along, (low, high) = np.linspace(0, 1, 11)[:, None], pool.rates[:, index]
        rates = np.clip(low * (high / low) ** along, low, high)
        options = np.broadcast_to(pool.option[index], rates.shape)
        hazard = layout.by_side(pool.subsystem[index], problem.hazards(options, rates))
        single = layout.single[:, None, layout.group_of[pool.subsystem[index]]]
        extra_spend = problem.spend(options, rates) - problem.spend(options, problem.options.rate_high[options])

        figures = pool.figures
        risk, spend = figures.risk[..., index], figures.spend[:, index]
        line = risk[:, :1] + along * (risk[:, 1:] - risk[:, :1])
        curve = np.where(single, log_q_of(hazard), hazard)
        assert (line <= curve + 1e-13 * np.abs(curve)).all(), seed
        rounding = 1e-12 * (problem.spend(options, rates) + np.abs(spend).max(axis=0))
        assert (spend[0] + along * (spend[1] - spend[0]) <= extra_spend + rounding).all(), seed
        assert (figures.least[:, None, index] <= hazard).all(), seed
        assert (hazard <= figures.most[:, None, index]).all(), seed
        checked += len(index)
    assert checked > 2000


@pytest.mark.parametrize(
    ("name", "q"), [("bridge", 2.46225736e-5), ("series_20", 1.08309311e-1), ("parts_14", 2.99849977e-2)]
)
@pytest.mark.parametrize("short_of_memory", [False, True])
def test_a_proof_from_a_poor_design_reaches_the_optimum(name, q, short_of_memory, monkeypatch):
    if short_of_memory:
        monkeypatch.setattr(queue, "MAX_QUEUE_BYTES", 5000)
        monkeypatch.setattr(prover, "_CELLS_A_ROUND", 300)
    incumbent, proof = poorly_started(stored(name))
    figure = incumbent.problem.figure
    assert figure(incumbent.value) > 5 * q
    assert max(figure(proof.bound) for _ in proof.steps()) <= q
    assert [figure(proof.bound), figure(incumbent.value)] == pytest.approx([q, q], rel=1e-6)


def test_a_full_pool_of_cells_gives_an_honest_gap(monkeypatch):
    monkeypatch.setattr(cells, "MAX_POOL_BYTES", 1)
    solution = rrap.solve(stored("series"), seed=1)
    assert solution.status == "feasible"
    assert 0.02 < solution.bound < 3.04207302e-2
