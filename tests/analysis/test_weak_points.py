import math
import random

import pytest

import rrap_desktop as rrap
from tests.support.oracles import enumerated_q, failed_states
from tests.support.problems import blocks, random_structure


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
