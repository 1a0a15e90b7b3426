"""Enumeration never beats the prover. `python -m tests.benchmarks.differential` runs more seeds, and saves failures."""

import pytest

from tests.differential.check import check

BATCH = 20


@pytest.mark.parametrize("first", range(0, 100, BATCH))
def test_enumeration_never_beats_the_prover(first):
    verdicts = [check(seed, seconds=4) for seed in range(first, first + BATCH)]
    assert {each.seed: each.faults for each in verdicts if each.faults} == {}
    unproven = [each.seed for each in verdicts if not each.proven]
    assert len(unproven) <= BATCH / 4, "a prover that claims nothing would pass every other check"
