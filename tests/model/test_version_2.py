"""Format version 2: its saved sample, what it refuses, and what damage does to it."""

import copy
import json
import pickle
import random
from collections.abc import Mapping
from contextlib import suppress

import jsonschema
import pytest
from hypothesis import given, settings
from pydantic import BaseModel, ValidationError

import rrap_desktop as rrap
from rrap_desktop.files.project_file import from_bytes, json_schema, to_text
from rrap_desktop.model.findings import findings
from tests.differential.generator import draw
from tests.differential.prover import project_from
from tests.support.mutations import mutated
from tests.support.problems import DATA

SAMPLE = DATA / "version_2.rrap"
WEIBULL, ERLANG = {"model": "weibull", "shape": 2}, {"model": "erlang", "shape": 3}


def sample():
    return json.loads(SAMPLE.read_text(encoding="utf-8"))


def places(value):
    """(holder, key) for everything in some file data."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def test_the_saved_sample_opens_whole():
    project = rrap.load(SAMPLE)
    assert json.loads(to_text(project)) == sample()
    jsonschema.validate(sample(), json_schema())
    assert project.current_run.status == "optimal"
    assert project.current_run.bound == pytest.approx(rrap.evaluate(project).use["power"], rel=1e-5)


def test_the_sample_has_every_key_that_version_2_added():
    added = {"resources", "unit", "resource", "measure", "catalogue", "use", "overhead", "mix", "life", "shape"}
    added |= {"repair_time", "common_cause", "twin_of", "maker", "part_number", "source", "strategies"}
    assert added <= {key for _, key in places(sample())}
    assert "parts" in sample()["designs"][0]["design"]["pump"]


@pytest.mark.parametrize("seed", range(20))
def test_round_trip_and_schema(seed):
    project = project_from(draw(seed).project)
    assert from_bytes(to_text(project).encode(), "f") == project
    jsonschema.validate(json.loads(to_text(project)), json_schema())


def assert_frozen(value):
    if isinstance(value, BaseModel):
        for key, inner in value:
            with pytest.raises(ValidationError, match="frozen"):
                setattr(value, key, inner)
            assert_frozen(inner)
    elif isinstance(value, Mapping):
        with pytest.raises(TypeError):
            value["new"] = 1
        assert_frozen(tuple(value.values()))
    elif isinstance(value, tuple):
        for inner in value:
            assert_frozen(inner)
    else:
        assert value is None or isinstance(value, str | int | float)


@pytest.mark.parametrize("copied", [lambda each: each, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_project_and_its_copies_are_frozen_throughout(copied):
    original = rrap.load(SAMPLE)
    q = rrap.evaluate(original).q
    project = copied(original)
    assert_frozen(project)
    assert_frozen(project.resolved)
    assert (project, hash(project), rrap.evaluate(project).q) == (original, hash(original), q)


def plant(pump=(), part=(), others=(), **more):
    own = {"name": "Basic", "failure_rate": 1e-4, **dict(part)}
    subsystems = [{"id": "pump", "parts": [own], **dict(pump)}, *others]
    design = {"pump": {"n": 2, "part": "Basic"}}
    return {"mission_time": 1000, "subsystems": subsystems, "structure": "pump", "design": design, **more}


UNDECLARED = ['"power"', "no such resource is declared", 'add {"id": "power"} to "resources"']


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (plant(part={"use": {"power": 1}}), ['"pump"', '"Basic"', *UNDECLARED]),
        (plant({"overhead": {"power": 1}}), ['"pump"', *UNDECLARED]),
        (
            plant(others=[{"id": "fan", "alpha": 1, "beta": 1, "w": 1, "v": 1, "use": {"power": 1}}]),
            ['"fan"', *UNDECLARED],
        ),
        (plant(catalogue=[{"name": "Spare", "failure_rate": 0, "use": {"power": 1}}]), ['"Spare"', *UNDECLARED]),
        (plant(limits={"power": 1}), ["limits", *UNDECLARED]),
        (plant(objective={"kind": "min_cost", "reliability": 0.9, "resource": "power"}), ["objective", *UNDECLARED]),
        (
            plant(others=[{"id": "b", "twin_of": "pump"}, {"id": "c", "twin_of": "b"}]),
            ['"c"', "itself a twin", 'name its original, "pump"'],
        ),
        (plant(others=[{"id": "b", "twin_of": "b"}]), ['"b"', "its own twin", "name another"]),
        (plant(others=[{"id": "b", "twin_of": "pumps"}]), ['"b"', "no subsystem", 'did you mean "pump"']),
        (plant(others=[{"id": "b", "twin_of": "pump", "n_max": 3}]), ['"b"', "is a twin", "give n_max there"]),
        (plant({"parts": ["Gone"]}), ['"pump"', 'no part named "Gone"', "add it there"]),
        (plant({"life": WEIBULL | {"shape": 0.29}}), ['"pump"', "shape", "from 0.3 to 10, not 0.29"]),
        (plant(part={"life": WEIBULL | {"shape": 10.5}}), ['"pump"', '"Basic"', "from 0.3 to 10, not 10.5"]),
        (plant({"life": ERLANG | {"shape": 2.5}}), ['"pump"', "shape", "whole number from 1 to 20, not 2.5"]),
        (plant({"life": ERLANG | {"shape": 21}}), ['"pump"', "shape", "from 1 to 20, not 21"]),
        (plant({"life": {"model": "weibull"}}), ['"pump"', "needs a shape", "give a number from 0.3 to 10"]),
        (plant({"common_cause": 5}), ['"pump"', "common_cause", "from 0 to 1, not 5"]),
    ],
)
def test_bad_data_is_named_with_its_cause_and_the_way_out(data, words):
    with pytest.raises(rrap.InputError) as raised:
        rrap.Project.from_dict(data)
    assert [each for each in words if each not in str(raised.value)] == [], raised.value


REPAIR = {"repair_time": 8}


@pytest.mark.parametrize(
    ("data", "cause", "way_out", "remedy"),
    [
        (plant(measure="availability"), "no repair time", "give it a repair time", REPAIR),
        (plant({"life": WEIBULL, "dormancy": 0.1}), "fail while they wait", "dormancy to 0", {"dormancy": 0}),
        (
            plant({"dormancy": 0.1, "strategy": "choice"}, {"life": ERLANG}),
            "wears out",
            "to active",
            {"strategy": "active"},
        ),
        (
            plant({"life": WEIBULL, **REPAIR}, measure="availability"),
            "spares under availability",
            "to active",
            {"strategy": "active"},
        ),
        (
            plant({"strategy": "mixed", **REPAIR}, measure="availability"),
            "mixed, which cannot go with availability",
            "choice",
            {"strategy": "choice"},
        ),
        (
            plant({"strategy": "mixed", "required": 2, "life": WEIBULL}),
            "more than one unit is required",
            "standby",
            {"strategy": "standby"},
        ),
        (
            plant({"life": ERLANG, "common_cause": 0.1}),
            "cannot go with common cause",
            "a Weibull life",
            {"life": WEIBULL},
        ),
        (plant({"common_cause": 0.1}, {"life": ERLANG}), "Erlang", "common cause to 0", {"common_cause": 0}),
    ],
)
@pytest.mark.parametrize("drawn", ["pump", "twin"])
def test_a_refusal_keeps_the_project_and_its_way_out_works(data, cause, way_out, remedy, drawn):
    pump, twin = data["subsystems"][0] | {"name": "Feed pump"}, {"id": "twin", "twin_of": "pump"}
    project = rrap.Project.from_dict(data | {"subsystems": [pump, twin], "structure": drawn})
    assert from_bytes(to_text(project).encode(), "f") == project
    assert [each.subsystem for each in findings(project) if each.blocking] == ["pump"]
    for work in (rrap.evaluate, rrap.solve):
        with pytest.raises(rrap.InputError) as raised:
            work(project)
        assert [each for each in ('"Feed pump"', cause, way_out) if each not in str(raised.value)] == []
    assert rrap.evaluate(project.replace(subsystems=[pump | remedy, twin])).feasible


@settings(max_examples=300)
@given(mutated([SAMPLE.read_bytes()]))
def test_a_damaged_file_gives_a_project_or_a_message(data):
    try:
        project = from_bytes(data, "f")
    except rrap.InputError as error:
        assert str(error).encode().startswith(b"f: ")
    else:
        assert from_bytes(to_text(project).encode(), "f") == project


ODD_VALUES = [
    None,
    None,
    True,
    0,
    0,
    1,
    2,
    50,
    -1,
    0.5,
    1e-300,
    1e-30,
    1e30,
    10**400,
    "",
    "pump",
    "power",
    [],
    {},
    WEIBULL,
]


def damaged(seed):
    """The sample under either measure, or a drawn problem with a design, with one value replaced or left out."""
    rng = random.Random(seed)
    if rng.random() < 0.5:
        data = sample() | {"measure": rng.choice(["reliability", "availability"])}
        del data["last_run"]
    else:
        data, _, outcomes = draw(seed)
        data["design"] = outcomes.design(rng.randrange(outcomes.q.size))
    holder, key = rng.choice(list(places(data)))
    if rng.random() < 0.15:
        del holder[key]
    else:
        holder[key] = rng.choice(ODD_VALUES)
    return json.dumps(data).encode()


def use_or_refuse(data):
    """Whether it was solved. Any error but a message passes through."""
    with suppress(rrap.InputError):
        assert json.dumps(rrap.analyse(from_bytes(data, "f")).to_dict(), allow_nan=False)
    with suppress(rrap.InputError):
        project = from_bytes(data, "f").replace(solver={"ga": {"population": 6, "generations": 1}})
        solution = rrap.solve(project, seed=1, gap=0.1, time_limit=0.3)
        assert solution.evaluation is None or solution.evaluation.feasible
        assert json.dumps(solution.to_dict(), allow_nan=False)
        assert from_bytes(to_text(solution.project).encode(), "f") == solution.project
        return True
    return False


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_any_value_anywhere_gives_a_result_or_a_message(first):
    solved = [seed for seed in range(first, first + 50) if use_or_refuse(damaged(seed))]
    assert 0 < len(solved) < 50
