"""The front against enumeration by an evaluator that shares no code with the product."""

import itertools

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis.front import SAMPLE_SIZE, front_steps
from tests.differential.generator import draw
from tests.differential.prover import project_from
from tests.support.problems import stored


def enumerated_front(drawn, against):
    """(amount, Q) of each design within the limits that no other beats."""
    outcomes = drawn.outcomes
    fits = np.ones(outcomes.q.shape, bool)
    for key, limit in drawn.project["limits"].items():
        fits &= outcomes.use[key] <= limit * (1 + 1e-13)
    points = []
    for amount, q in sorted(zip(outcomes.use[against][fits].round(9), outcomes.q[fits], strict=True)):
        if not points or q < points[-1][1] * (1 - 1e-9):
            points.append((amount, q))
    return points


def with_parts_only(seeds):
    for seed in seeds:
        drawn = draw(seed)
        if all(each.parts for each in drawn.oracle.subsystems.values()) and drawn.outcomes.q.min() > 1e-200:
            yield seed, drawn


@pytest.mark.parametrize(("first", "against"), [(0, "cost"), (40, "weight")])
def test_the_front_equals_enumeration(first, against):
    points_seen = 0
    for seed, drawn in with_parts_only(range(first, first + 25)):
        front = rrap.front(project_from(drawn.project), against)
        found = [(point.use[against], point.q) for point in front.points]
        expected = enumerated_front(drawn, against)
        assert front.complete, seed
        for amount, q in found:  # none is beaten
            assert not any(a <= amount + 1e-9 and other < q * (1 - 2e-6) for a, other in expected), seed
        for amount, q in expected:  # none is missing, but for steps of less than the gap
            assert any(a <= amount + 1e-9 and other <= q * (1 + 2e-6) for a, other in found), seed
        assert all(a < b and p >= q for (a, p), (b, q) in itertools.pairwise(found)), seed
        points_seen += len(found)
    assert points_seen > 20


def test_cost_curves_give_a_stated_sample_that_ends_at_the_optimum():
    front = rrap.front(stored("series"))
    assert not front.complete
    assert "sample" in front.note
    assert 15 < len(front.points) <= SAMPLE_SIZE
    assert front.points[-1].unreliability == pytest.approx(3.04207302e-2, rel=1e-6)
    assert all(point.feasible for point in front.points)


def test_a_stopped_front_says_that_it_is_not_whole():
    updates = list(itertools.islice(front_steps(stored("parts_14")), 300))
    so_far = updates[-1].result
    assert so_far.points
    assert not so_far.complete
    assert [each.fraction for each in updates] == sorted(each.fraction for each in updates)


def test_an_unknown_resource_is_refused_with_the_choices():
    with pytest.raises(rrap.InputError, match=r'against: must be one of volume, cost, weight, not "cots"'):
        rrap.front(stored("parts_14"), "cots")
