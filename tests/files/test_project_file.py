import errno
import json
import os
import subprocess
import sys
from contextlib import suppress

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rrap_desktop as rrap
from rrap_desktop.files.project_file import EXAMPLES, from_bytes, json_schema, to_text
from tests.support.mutations import mutated
from tests.support.problems import DATA, curve, random_problem, stored

BRIDGE = to_text(stored("bridge"))
SAMPLE = DATA / "version_1.rrap"


def test_the_saved_sample_of_version_1_opens_whole():
    project = rrap.load(SAMPLE)
    assert json.loads(to_text(project)) == json.loads(SAMPLE.read_text(encoding="utf-8")) | {"version": 2}
    assert project.current_run.status == "optimal"
    assert project.current_run.bound == pytest.approx(rrap.evaluate(project).use["cost"], rel=1e-5)


@pytest.mark.parametrize("source", [*(f"example:{name}" for name in EXAMPLES), SAMPLE, *range(10)])
def test_round_trip_and_schema(source, tmp_path):
    project = random_problem(source) if isinstance(source, int) else rrap.load(source)
    rrap.save(project, tmp_path / "é.rrap")
    assert rrap.load(tmp_path / "é.rrap") == project
    jsonschema.validate(json.loads(to_text(project)), json_schema())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_files_as_editors_save_them(encoding, ending):
    assert from_bytes(BRIDGE.replace("\n", ending).encode(encoding), "f") == stored("bridge")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"alpha": 1.45e-05',
            '"alfha": 1.45e-05',
            'subsystems[1] ("2"): unknown key "alfha" (did you mean "alpha"?)',
        ),
        (
            '"alpha": 1.45e-05',
            '"alpha": "1,45"',
            'subsystems[1] ("2").alpha: must be a number, 0 or more, not "1,45"',
        ),
        ('"alpha": 1.45e-05', '"alpha": NaN', "alpha: must be a number"),
        ('"alpha": 1.45e-05', '"alpha": 1, "alpha": 2', 'the key "alpha" appears twice'),
        ('"wv2": 1,', '"wv2": 1, "v": 1,', "both v and wv2"),
        ('"wv2": 1,', '"wv2": 1, "n_max": 51,', "n_max: must be a whole number from 1 to 50"),
        ('"version": 2', '"version": 3', "from a newer release"),
        ('"mission_time": 1000,', "", "mission_time: is required"),
        ('"mission_time": 1000,', '"mission_time": 1000', "line 7, column 3: is not valid JSON"),
        ('"4", "5"]', '"4", "5",]', "a comma stands before the closing bracket"),
        ('"mission_time"', '// hours\n"mission_time"', "comments are not allowed"),
        ('"mission_time"', "“mission_time”", "needs straight double quotes"),
        ('{\n  "format"', '```json\n{\n  "format"', "remove the lines of ```"),
        ('"version": 2', '"version": "2"', 'version: must be a number from 1 to 2, not "2"'),
        ('"4", "5"]', '"4"]', "structure: a bridge has exactly 5 members, not 4"),
        ('"4", "5"]', '"4", "6"]', 'structure.bridge[4]: there is no subsystem with the id "6"'),
        ('"4", "5"]', '"4", 5]', "structure.bridge[4]: must be text in quotes, not 5"),
        ('{"bridge"', '{"brigde"', 'unknown key "brigde" (did you mean "bridge"?)'),
        ('{"bridge"', '{"k": 6, "of"', "k is 6, but the group has only 5"),
        ('"id": "2"', '"id": "1"', 'the id "1" is used more than once'),
        ('"5": {"n"', '"9": {"n"', 'design["9"]: there is no subsystem'),
    ],
)
def test_errors_name_the_place_and_the_cause(old, new, message):
    with pytest.raises(rrap.InputError) as raised:
        from_bytes(BRIDGE.replace(old, new).encode(), "f.rrap")
    assert str(raised.value).startswith("f.rrap: ")
    assert message in str(raised.value)


@pytest.mark.parametrize("depth", [50, 51, 400, 100_000])
def test_the_nesting_limit(depth):
    text = BRIDGE.replace('{"bridge": ["1", "2", "3", "4", "5"]}', '{"parallel": ["2", ' * depth + '"1"' + "]}" * depth)
    if depth == 50:
        project = from_bytes(text.encode(), "f")
        assert from_bytes(to_text(project).encode(), "f") == project
        assert rrap.evaluate(project).feasible
    else:
        with pytest.raises(rrap.InputError, match="limit of 50 levels"):
            from_bytes(text.encode(), "f")


def test_size_limits(tmp_path):
    with pytest.raises(rrap.InputError, match="the limit is 1,000"):
        stored("bridge").replace(subsystems=[curve(str(i)) for i in range(1001)])
    (tmp_path / "big").write_bytes(b" " * (20 * 2**20 + 1))
    with pytest.raises(rrap.InputError, match="limit of 20 MB"):
        rrap.load(tmp_path / "big")


@settings(max_examples=600)
@given(mutated([BRIDGE.encode(), SAMPLE.read_bytes()]))
def test_a_damaged_file_gives_a_project_or_a_message(data):
    try:
        project = from_bytes(data, "f")
    except rrap.InputError as error:
        assert str(error).encode().startswith(b"f: ")
    else:
        assert from_bytes(to_text(project).encode(), "f") == project


def _places(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from _places(inner)


@settings(max_examples=500)
@given(
    st.randoms(use_true_random=True),
    st.sampled_from([None, True, 0, 1, 50, -1, 0.5, 1e-300, 1e-30, 1e30, 10**400, "", "1", [], {}, [None]]),
)
def test_any_value_anywhere_gives_a_result_or_a_message(rng, value):
    content = json.loads(rng.choice([BRIDGE, SAMPLE.read_text(encoding="utf-8")]))
    content.pop("last_run", None)
    holder, key = rng.choice(list(_places(content)))
    holder[key] = value
    with suppress(rrap.InputError):
        project = from_bytes(json.dumps(content).encode(), "f")
        solution = rrap.solve(
            project.replace(solver={"ga": {"population": 6, "generations": 1}}),
            seed=1,
            gap=0.1,
            time_limit=0.3,
        )
        assert solution.evaluation is None or solution.evaluation.feasible
        assert json.dumps([solution.to_dict(), rrap.analyse(project).to_dict()], allow_nan=False)


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    rrap.save(stored("bridge"), tmp_path / "p.rrap")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(rrap.InputError, match=r"p\.rrap: cannot be written: No space left"):
        rrap.save(stored("series"), tmp_path / "p.rrap")
    assert [(path.name, rrap.load(path)) for path in tmp_path.iterdir()] == [("p.rrap", stored("bridge"))]


def test_a_process_that_dies_while_saving_leaves_the_old_file_whole(tmp_path):
    rrap.save(stored("bridge"), tmp_path / "p.rrap")
    script = (
        "import os, sys, rrap_desktop as r; os.fsync = lambda _: os._exit(9);"
        "r.save(r.load('example:series'), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "p.rrap"], check=False).returncode == 9
    assert rrap.load(tmp_path / "p.rrap") == stored("bridge")
