"""Enumeration never beats the prover. `python -m tests.benchmarks.differential` runs more seeds, and saves failures."""

from collections import Counter

import pytest

from tests.differential.check import check
from tests.differential.generator import draw
from tests.differential.prover import kinds_of_bound

SEEDS, BATCH = 100, 20


@pytest.mark.parametrize("first", range(0, SEEDS, BATCH))
def test_enumeration_never_beats_the_prover(first):
    verdicts = [check(seed, seconds=4) for seed in range(first, first + BATCH)]
    assert {each.seed: each.faults for each in verdicts if each.faults} == {}
    unproven = [each.seed for each in verdicts if not each.proven]
    assert len(unproven) <= BATCH / 4, "a prover that claims nothing would pass every other check"


def test_the_draws_reach_every_kind_of_bound():
    reached = Counter(kind for seed in range(SEEDS) for kind in kinds_of_bound(draw(seed).project))
    assert set(reached) == {"linear", "single", "chorded", "cornered", "hubs", "shocks"}
    assert min(reached.values()) >= 3
