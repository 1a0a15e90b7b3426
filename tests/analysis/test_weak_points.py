import math
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis import fussell_vesely
from tests.support.oracles import enumerated_q, failed_states
from tests.support.problems import blocks, curve, grid, project_of, random_structure


def random_case(seed):
    rng = random.Random(seed)
    q = {name: 10 ** rng.uniform(-6, -0.1) for name in "abcdefg"[: rng.randint(2, 7)]}
    return random_structure(rng, list(q)), q


def test_two_blocks_in_parallel_and_in_series():
    parallel = rrap.analyse(blocks({"parallel": ["a", "b"]}, {"a": 0.1, "b": 0.1}))
    assert vars(parallel.importance["a"]) == pytest.approx(
        {"birnbaum": 0.1, "criticality": 1, "raw": 10, "rrw": math.inf, "fussell_vesely": 1}
    )
    assert parallel.to_dict()["importance"]["a"]["rrw"] is None


def test_a_faint_contribution_beside_a_large_one_keeps_its_digits():
    project = blocks({"series": ["a", {"parallel": ["b", "c"]}]}, {"a": 0.5, "b": 1e-20, "c": 1e-20})
    assert rrap.analyse(project).importance["b"].birnbaum == pytest.approx(5e-21, rel=1e-12, abs=0)


@pytest.mark.parametrize("seed", range(40))
def test_importance_agrees_with_enumeration(seed):
    structure, q = random_case(seed)
    whole = enumerated_q(structure, q)
    for name, found in rrap.analyse(blocks(structure, q)).importance.items():
        failed, perfect = (enumerated_q(structure, q | {name: state}) for state in (1, 0))
        assert found.birnbaum == pytest.approx(float(failed - perfect), rel=1e-9, abs=1e-14 * float(failed))
        if whole:
            expected = [float(failed / whole), float(whole / perfect) if perfect else math.inf]
            assert [found.raw, found.rrw] == pytest.approx(expected, rel=1e-9)
        else:
            assert math.isnan(found.criticality)


@pytest.mark.parametrize("seed", range(80))
def test_cut_sets_agree_with_enumeration(seed):
    structure, q = random_case(seed)
    cuts = failed_states(structure, list(q))
    minimal = [cut for cut in cuts if not any(other < cut for other in cuts)]
    minimal.sort(key=lambda cut: (len(cut), -math.prod(q[name] for name in cut)))
    for most in (1, 3, 100):
        assert [set(each.subsystems) for each in rrap.cut_sets(blocks(structure, q), most)] == minimal[:most]


def test_the_first_of_astronomically_many_cut_sets():
    structure = {"parallel": [{"series": [str(3 * i + j) for j in range(3)]} for i in range(30)]}
    found = rrap.cut_sets(blocks(structure, {str(i): 0.5 if i % 3 == 1 else 0.1 for i in range(90)}), 5)
    assert [each.probability for each in found] == pytest.approx([0.5**30] + [0.5**29 * 0.1] * 4, rel=1e-9, abs=0)


def enumerated_fussell_vesely(structure, q):
    """By its definition, over every state."""
    failed = failed_states(structure, list(q))
    minimal = [cut for cut in failed if not any(other < cut for other in failed)]

    def chance(states):
        return math.fsum(math.prod(q[name] if name in state else 1 - q[name] for name in q) for state in states)

    shares = {name: chance(s for s in failed if any(name in cut and cut <= s for cut in minimal)) for name in q}
    return {name: share / chance(failed) if failed else math.nan for name, share in shares.items()}


@pytest.mark.parametrize("seed", range(80))
def test_fussell_vesely_agrees_with_its_definition(seed):
    structure, q = random_case(seed)
    q = {name: value**0.2 for name, value in q.items()}  # so that it differs from the criticality
    expected = enumerated_fussell_vesely(structure, q)
    for name, found in rrap.analyse(blocks(structure, q)).importance.items():
        assert found.fussell_vesely == pytest.approx(expected[name], rel=1e-9, nan_ok=True)


def test_fussell_vesely_is_not_the_criticality():
    found = rrap.analyse(blocks({"series": ["a", "b"]}, {"a": 0.5, "b": 0.5})).importance["a"]
    assert (found.fussell_vesely, found.criticality) == pytest.approx((2 / 3, 1 / 3))


def test_fussell_vesely_in_a_grid_and_where_it_is_too_entangled(monkeypatch):
    structure, ids = grid(2, 4)
    q = dict.fromkeys(ids, 0.3)
    found = {name: each.fussell_vesely for name, each in rrap.analyse(blocks(structure, q)).importance.items()}
    assert found == pytest.approx(enumerated_fussell_vesely(structure, q))
    monkeypatch.setattr(fussell_vesely, "_MOST_NODES", 5)
    measures = rrap.analyse(blocks(structure, q)).to_dict()["importance"].values()
    assert any(each["fussell_vesely"] is None for each in measures) and all(each["birnbaum"] for each in measures)


def test_a_shock_is_listed_under_its_own_name():
    subsystems = [curve("a", common_cause=0.1), {"id": "b", "twin_of": "a"}]
    project = project_of({"parallel": ["a", "b"]}, subsystems, design={"a": {"n": 1, "failure_rate": 1e-5}})
    shock, own = -math.expm1(-0.001), -math.expm1(-0.009)
    cuts = rrap.cut_sets(project)
    assert [each.subsystems for each in cuts] == [("a: common cause",), ("a", "b")]
    assert [each.probability for each in cuts] == pytest.approx([shock, own**2])
    importance = rrap.analyse(project).importance
    assert importance["a: common cause"].fussell_vesely == pytest.approx(shock / 1.079694744e-03)
