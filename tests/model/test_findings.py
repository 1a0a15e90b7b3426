"""Warnings about blocks that cannot affect the result, against trying every state of the system."""

import itertools
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.model.findings import findings
from rrap_desktop.model.structure import walk
from tests.support.oracles import works
from tests.support.problems import curve, grid, project_of


def link(source, to, block=None, two_way=False):
    return {"from": source, "to": to, "block": block, "two_way": two_way}


def remarks(structure, ids):
    return {each.path: each.message for each in findings(project_of(structure, [curve(key) for key in ids]))}


def test_a_network_of_wires_alone_is_unfinished():
    with pytest.raises(rrap.InputError, match="no block yet"):
        rrap.solve(project_of({"series": ["a", {"network": [link("in", "out")]}]}, [curve("a")]))


def test_each_slip_is_named():
    assert remarks({"parallel": ["a", {"series": ["a", "b"]}]}, "ab") == {
        (1, 1): '"b" cannot affect the result: mirrored subsystems decide it either way.'
    }
    links = [link("in", "x", "a"), link("in", "x"), link("x", "out", "b"), link("in", "x")]
    assert remarks({"network": links}, "ab") == {
        (0,): '"a" cannot affect the result: a plain wire bypasses it.',
        (3,): 'The wire from "in" to "x" is drawn twice.',
    }


def test_opposite_wires_are_no_repeat_but_a_two_way_wire_covers_both():
    links = [link("in", "x", "a"), link("x", "y"), link("y", "x"), link("y", "out", "b")]
    assert not remarks({"network": links}, "ab")
    assert set(remarks({"network": [*links, link("y", "x", two_way=True)]}, "ab")) == {(1,), (2,)}


def odd_structure(rng, next_id, depth):
    if depth == 0 or rng.random() < 0.3:
        return next_id()
    kind = rng.choice(["series", "parallel", "of", "bridge", "network", "network"])
    members = [odd_structure(rng, next_id, depth - 1) for _ in range(5 if kind == "bridge" else rng.randint(2, 4))]
    if kind != "network":
        return {kind: members} | ({"k": rng.randint(1, len(members))} if kind == "of" else {})
    members += [None] * rng.randint(1, 3)
    rng.shuffle(members)
    ends = [("in", "x"), ("x", "out"), *(rng.sample(["in", "out", "x", "y", "z"], 2) for _ in members[2:])]
    return {"network": [link(*pair, each, rng.random() < 0.4) for pair, each in zip(ends, members, strict=True)]}


@pytest.mark.parametrize("mirrors", [False, True])
def test_a_subsystem_is_flagged_in_all_its_places_just_when_it_never_matters(mirrors):
    rng, idle_seen = random.Random(1), 0
    for _ in range(400):
        ids = []

        def next_id(ids=ids):
            ids.append(rng.choice("abcdef") if mirrors else str(len(ids)))
            return ids[-1]

        structure = odd_structure(rng, next_id, depth=2)
        ids = set(ids)
        if len(ids) > 8:
            continue
        states = [frozenset(up) for size in range(len(ids) + 1) for up in itertools.combinations(ids, size)]
        working = {up: works(structure, up) for up in states}
        idle = {key for key in ids if all(working[up] == working[up | {key}] for up in states)}
        project = project_of(structure, [curve(key) for key in ids])
        flagged = [
            each.path[:-1] if "whole network" in each.message else each.path
            for each in findings(project)
            if "twice" not in each.message
        ]
        unflagged = {
            node
            for path, node in walk(project.structure)
            if isinstance(node, str) and not any(path[: len(each)] == each for each in flagged)
        }
        assert unflagged == ids - idle, structure
        idle_seen += len(idle)
    assert idle_seen > 100


def test_a_needless_block_is_found_among_a_thousand_subsystems():
    ids = [str(number) for number in range(998)]
    chain = [{"parallel": [a, b]} for a, b in itertools.pairwise(ids)]
    assert set(remarks({"series": [*chain, {"parallel": ["0", "1", "idle"]}]}, [*ids, "idle"])) == {(997, 2)}


def test_a_tangle_too_large_to_judge_gets_no_false_warning():
    structure, ids = grid(8, 8)
    assert not remarks({"parallel": [structure, {"series": [ids[0], ids[-1]]}]}, ids)
