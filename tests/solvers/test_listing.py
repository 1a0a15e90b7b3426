"""Listing against every design of the boxes that it lists, in proofs that get no help in finding better designs."""

import itertools
import random

import numpy as np
import pytest

from rrap_desktop.solvers.incumbent import Incumbent
from rrap_desktop.solvers.problem import Problem
from rrap_desktop.solvers.proof import combining, effort, listing
from rrap_desktop.solvers.proof.prover import Prover
from rrap_desktop.solvers.proof.scout import Scout
from rrap_desktop.solvers.steps import run_steps
from tests.support import plants
from tests.support.problems import project_of

SHAPES = {
    "series": plants.train("a", 9),
    "corners": plants.two_of_three_trains(3),
    "clusters": {"series": [plants.two_trains(2), {"k": 2, "of": ["x", "y", "z"]}, "header"]},
    "hubs": plants.two_supplies(3),
    "hubs and a header": {"series": [plants.two_supplies(3), "header"]},
    "chords": {"k": 3, "of": [plants.train(each, 2) for each in "abcd"]},
}


def drawn(structure, rng):
    """Whole numbers, so that many choices use the same and can be merged."""
    names = plants.names_in(structure)
    subsystems = []
    for name in names:
        part = {"name": "A", "failure_rate": 10 ** rng.uniform(-4.3, -3.3), "cost": rng.randint(1, 4)}
        subsystems.append(
            {"id": name, "strategy": "active", "n_max": 3, "parts": [part | {"weight": rng.randint(1, 3)}]}
        )
    limits = {"cost": round(4.7 * len(names)), "weight": round(3.8 * len(names))}
    return run_steps(Problem.building(project_of(structure, subsystems, limits=limits)))


class Enumeration:
    """The feasible designs, best first."""

    def __init__(self, problem):
        options = np.array(list(itertools.product(*map(range, problem.count)))) + problem.first
        values = problem.assess(options, problem.options.rate_low[options])
        order = np.argsort(values)[: np.isfinite(values).sum()]
        self.problem, self.options, self.hazard = problem, options[order], values[order]
        self.rates = problem.options.rate_low[self.options]

    def in_box(self, relaxation, box):
        boxes, pool, layout = relaxation.boxes, relaxation.space.pool, relaxation.space.layout
        rows = np.flatnonzero(self.hazard < relaxation.cutoff)
        options = self.options[rows]
        ports = self.problem.hazards(options, self.rates[rows]).total @ np.eye(layout.groups)[layout.group_of]
        fits = np.zeros(ports.shape, bool)
        for piece in np.flatnonzero(boxes.box_pieces.run_of == box):
            group, own_options = boxes.piece_group[piece], pool.option[boxes.cells[boxes.piece_cells.run_of == piece]]
            in_range = (boxes.low[0, piece] <= ports[:, group]) & (ports[:, group] <= boxes.high[0, piece])
            fits[:, group] |= in_range & np.isin(options[:, layout.group_of == group], own_options).all(axis=1)
        return rows[fits.all(axis=1)]

    def check(self, relaxation, listed, *, merged):
        """Each design is unlisted, or is listed with its own use at no more than its hazard. Gives their number."""
        checked = 0
        for box in range(min(len(relaxation.boxes), 4)):
            rows = self.in_box(relaxation, box)
            share = self.problem.use(self.options[rows], self.rates[rows]) / relaxation.limits
            own = listed.box == box
            same_use = (np.abs(share[:, :, None] - listed.share[:, own]) < 1e-9).all(axis=1)
            stands_for = same_use & (listed.hazard[own] <= self.hazard[rows, None] * (1 + 1e-11))
            below = self.hazard[rows] * (1 + 1e-11) < listed.unlisted[box]
            assert stands_for.any(axis=1)[below].all()
            assert merged or own.sum() >= below.sum()
            checked += below.sum()
        return checked


@pytest.mark.parametrize("merged", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_design_below_the_unlisted_is_listed(shape, merged, monkeypatch):
    run, counts = listing.Listing.run, []

    def checked_run(self, heights):
        listed = yield from run(self, heights)
        counts.append(designs.check(self._relaxation, listed, merged=merged))
        return listed

    monkeypatch.setattr(listing.Listing, "run", checked_run)
    monkeypatch.setattr(Scout, "_note", lambda *_: None)
    monkeypatch.setattr(combining, "_WORTH_MERGING", 0 if merged else np.inf)
    for seed, (rank, most_entries) in enumerate([(5, 30_000), (50, 30_000), (500, 30_000), (50, 30), (500, 300)]):
        monkeypatch.setattr(effort, "_MOST_ENTRIES", most_entries)
        problem = drawn(SHAPES[shape], random.Random(seed))
        designs, incumbent = Enumeration(problem), Incumbent(problem)
        start = min(rank, len(designs.hazard) - 1)
        incumbent.consider(designs.options[None, start], designs.rates[None, start])
        proof = Prover(incumbent, 1e-6)
        assert max(proof.bound for _ in itertools.islice(proof.steps(), 120)) <= designs.hazard[0]
    assert sum(counts) > 100
