import itertools
import random

import pytest

import rrap_desktop as rrap
from rrap_desktop.model import clips, deleting, edits, network_edits, tree_edits
from rrap_desktop.model.findings import findings
from rrap_desktop.model.structure import Bridge, Network, Parallel, Series, Vote, leaves, link
from rrap_desktop.model.tree_edits import Target
from rrap_desktop.model.wiring import idle_links
from tests.support.editing import edit_subsystems
from tests.support.problems import curve, project_of, stored


def tree(structure):
    return project_of(structure, [curve(name) for name in "abcdex"]).structure


NESTED = {"series": ["a", {"parallel": ["b", {"series": ["c", "d"]}]}]}


@pytest.mark.parametrize(
    ("before", "path", "side", "after"),
    [
        (None, (), "fill", "x"),
        ("a", (), "left", {"series": ["x", "a"]}),
        ({"series": ["a", "b"]}, (0,), "right", {"series": ["a", "x", "b"]}),
        ({"series": ["a", "b"]}, (), "right", {"series": ["a", "b", "x"]}),
        ({"series": ["a", "b"]}, (1,), "above", {"series": ["a", {"parallel": ["x", "b"]}]}),
        ({"k": 2, "of": ["a", "b"]}, (1,), "below", {"k": 2, "of": ["a", "b", "x"]}),
    ],
)
def test_insertion(before, path, side, after):
    assert tree_edits.inserted(tree(before), Target(path, side), ["x"])[0] == tree(after)


@pytest.mark.parametrize(
    ("before", "paths", "after"),
    [
        (NESTED, [(1, 0)], {"series": ["a", "c", "d"]}),
        (NESTED, [(0,), (1, 1)], "b"),
        (NESTED, [(0,), (1,)], None),
        ({"bridge": list("abcde")}, [(2,)], {"bridge": ["a", "b", None, "d", "e"]}),
        ({"k": 3, "of": list("abc")}, [(0,)], {"k": 2, "of": ["b", "c"]}),
        (
            {"network": [{"from": "in", "to": "out", "block": {"series": ["a", None]}}]},
            [(0, 0)],
            {"network": []},
        ),
    ],
)
def test_groups_tidy_themselves(before, paths, after):
    assert tree_edits.removed(tree(before), paths) == tree(after)


def test_moving_and_wrapping():
    assert tree_edits.moved(tree(NESTED), [(0,)], Target((1, 1, 1), "right")) == (
        tree({"parallel": ["b", {"series": ["c", "d", "a"]}]}),
        [(1, 2)],
    )
    with pytest.raises(rrap.InputError):
        tree_edits.moved(tree(NESTED), [(1,)], Target((1, 0), "left"))
    wrapped, _ = tree_edits.wrapped(tree({"series": list("abcd")}), [(1,), (2,), (3,)], Vote)
    assert wrapped == tree({"series": ["a", {"k": 2, "of": list("bcd")}]})


@pytest.mark.parametrize("kind", [Series, Parallel, Bridge])
def test_a_group_turned_into_a_network_keeps_its_reliability(kind):
    project = stored("bridge")
    group = tree_edits.converted(project.structure, kind)
    before, after = (
        rrap.evaluate(project.replace(structure=each)) for each in (group, tree_edits.converted(group, Network))
    )
    assert after.unreliability == pytest.approx(before.unreliability, rel=1e-12)


def test_deleting_a_junction_takes_its_links_and_their_subsystems():
    project = stored("bridge")
    network, loose = network_edits.with_junction(tree_edits.converted(project.structure, Network))
    project = deleting.delete(project.replace(structure=network), [], [((), "a")])
    assert (leaves(project.structure), list(project.design)) == (["3", "4"], ["3", "4"])
    assert project.structure.all_junctions == ["in", "out", "b", loose]


def test_pasting_copies_or_mirrors():
    project = stored("pumping_station")
    clip, end = clips.copy(project, [(2,)]), Target((), "right")
    copied, (path,) = clips.paste(project, clip, end)
    assert [each.label for each in copied.subsystems[8:]] == ["Power supply 2", "Pump A 2", "Pump B 2"]
    assert leaves(copied.structure.members[path[0]]) == ["1", "2", "1", "3"]
    mirrored, _ = clips.paste(project, clip, end, mirror=True)
    assert rrap.evaluate(mirrored).unreliability == pytest.approx(rrap.evaluate(project).unreliability)


def test_the_design_follows_a_renamed_or_removed_part():
    project = stored("pumping_station")
    standard, heavy = project.by_id["pump_a"].parts
    assert (
        edit_subsystems(project, ["pump_a"], parts=[standard, heavy.replace(name="XL")]).design["pump_a"].part == "XL"
    )
    assert edit_subsystems(project, ["pump_a"], parts=[standard]).design["pump_a"].part == "Standard"
    assert edit_subsystems(project, ["pump_a"], **edits.starting_curve(project)).design["pump_a"].failure_rate == 2e-5


def test_only_edits_that_bear_on_the_result_outdate_it():
    project = rrap.solve(stored("bridge"), seed=1).project
    assert edit_subsystems(project, ["1"], name="Pump").current_run.status == "optimal"
    assert edit_subsystems(project, ["1"], beta=1.4).current_run is None
    assert project.replace(design=stored("bridge").design).current_run is None


def test_bypasses_and_dead_ends_are_flagged():
    links = [
        {"from": "in", "to": "out", "block": "a"},
        {"from": "in", "to": "out"},
        {"from": "in", "to": "x", "block": "b", "two_way": True},
    ]
    found = findings(project_of({"network": links}, [curve("a"), curve("b")]))
    assert [(each.path, "bypasses" in each.message, each.blocking) for each in found] == [
        ((1,), True, False),
        ((2,), False, False),
    ]


@pytest.mark.parametrize("seed", range(100))
def test_idle_links_agree_with_listing_every_path(seed):
    rng = random.Random(seed)
    links = [link(*rng.choices(["in", "out", *"abcd"], k=2), two_way=rng.random() < 0.5) for _ in range(9)]
    used = set()
    for route in (("in", *middle, "out") for size in range(5) for middle in itertools.permutations("abcd", size)):
        steps = [
            {
                i
                for i, each in enumerate(links)
                if (each.source, each.to) == pair or (each.two_way and (each.to, each.source) == pair)
            }
            for pair in itertools.pairwise(route)
        ]
        used |= set().union(*steps) if all(steps) else set()
    assert idle_links(links) == set(range(9)) - used
