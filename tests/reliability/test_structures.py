import itertools
import random

import numpy as np
import pytest

import rrap_desktop as rrap
from rrap_desktop.reliability import compiler, diagram, frontier
from rrap_desktop.reliability.system import circuit_of
from tests.support.oracles import enumerated_q
from tests.support.problems import blocks, grid, nested, random_structure


def q_of(structure, q):
    return rrap.evaluate(blocks(structure, q)).unreliability


@pytest.mark.parametrize("seed", range(300))
def test_random_structures_agree_with_enumeration(seed):
    rng = random.Random(seed)
    ids = list("abcdefgh"[: rng.randint(1, 8)])
    structure = random_structure(rng, ids)
    least, most = rng.choice([(-2, -0.001), (-8, -1), (-30, -21)])
    q = {name: 10 ** rng.uniform(least, most) for name in ids}
    assert q_of(structure, q) == pytest.approx(float(enumerated_q(structure, q)), rel=1e-11, abs=0)


@pytest.mark.parametrize("seed", range(60))
def test_dense_networks_with_loops_agree_with_enumeration(seed):
    rng = random.Random(seed)
    junctions = ["in", "a", "b", "c", "d", "out"]
    pairs = list(itertools.pairwise(junctions)) + [rng.choices(junctions, k=2) for _ in range(6)]
    links = [{"from": a, "to": b, "block": rng.choice("stuvwxyz"), "two_way": rng.random() < 0.4} for a, b in pairs]
    rng.shuffle(links)
    q = {link["block"]: rng.random() for link in links}
    assert q_of({"network": links}, q) == pytest.approx(float(enumerated_q({"network": links}, q)), rel=1e-11)


def test_a_five_by_five_grid_has_the_published_number_of_shortest_cuts_and_paths():
    structure, ids = grid(5, 5)
    assert q_of(structure, dict.fromkeys(ids, 1e-12)) == pytest.approx(2e-24, rel=1e-9)  # each corner has two links
    rare = rrap.evaluate(blocks(structure, dict.fromkeys(ids, 1 - 1e-5))).reliability
    assert rare == pytest.approx(70 * 1e-40, rel=1e-3, abs=0)  # C(8, 4) paths of 8 links


def test_a_thousand_nested_subsystems():
    def plain(node):
        if isinstance(node, str):
            return q[node]
        if "parallel" in node:
            return np.prod([plain(each) for each in node["parallel"]])
        return -np.expm1(np.log1p([-plain(each) for each in node["series"]]).sum())

    q = {str(i): 0.1 + i / 2000 for i in range(1000)}
    assert q_of(nested(list(q)), q) == pytest.approx(plain(nested(list(q))), rel=1e-10, abs=0)


def test_many_mirrors_stay_small():
    a, b = ([f"{letter}{i}" for i in range(40)] for letter in "ab")
    structure = {"parallel": [{"series": a}, {"series": [{"parallel": list(pair)} for pair in zip(a, b, strict=True)]}]}
    project = blocks(structure, dict.fromkeys(a + b, 0.1))
    assert rrap.evaluate(project).reliability == pytest.approx(0.99**40)
    assert circuit_of(project).size < 400


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_node_limit_is_named(monkeypatch, mirrored):
    for module in (compiler, diagram, frontier):
        monkeypatch.setattr(module, "MAX_NODES", 50)
    structure, ids = grid(4, 3)
    if mirrored:
        structure = {"parallel": [{"k": 8, "of": ids}, {"k": 3, "of": ids[::2]}]}
    with pytest.raises(rrap.InputError, match="limit of 50 decision-diagram nodes"):
        q_of(structure, dict.fromkeys(ids, 0.1))
