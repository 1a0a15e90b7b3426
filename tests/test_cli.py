import io
import json
import os
import signal
import subprocess
import sys

import pytest

import rrap_desktop as rrap
from rrap_desktop.analysis import front
from rrap_desktop.cli import commands, main
from tests.support.problems import stored

EVALUATED = {"reliability", "unreliability", "feasible", "use", "slack", "design", "reasons", "notices"}
SOLVED = EVALUATED | {"status", "bound", "gap", "seed", "seconds", "message"}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    def command(line):
        try:
            status = main(line.split())
        except SystemExit as leaving:
            status = leaving.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if out.startswith("{") else out, err

    monkeypatch.chdir(tmp_path)
    return command


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a file's name is always Unicode")
def test_a_file_name_that_is_not_unicode(run, tmp_path):
    name = os.fsdecode(b"v\xe1lvula.csv")
    (tmp_path / name).write_text("alpha,beta,w,v\n1e-5,1.5,7,1\n")
    status, project, _ = run(f"import {name}")
    assert (status, project["name"]) == (0, name.removesuffix(".csv").replace("\udce1", "?"))


def test_evaluate(run):
    status, result, err = run("evaluate example:bridge --json")
    assert (status, err, set(result)) == (0, "", EVALUATED)
    assert result["design"]["1"] == {"n": 3, "active": 1, "failure_rate": 0.00021744439738771365}
    assert "0.99997413" in run("evaluate example:bridge")[1]
    rrap.save(stored("bridge").replace(limits={"cost": 100}), "p.rrap")
    status, result, _ = run("evaluate p.rrap --json")
    assert (status, result["feasible"], result["slack"]["volume"]) == (0, False, None)
    assert result["reasons"] == ["Cost 175 is over its limit of 100 by 75."]


def test_solve(run):
    status, result, err = run("solve example:bridge --strategy mixed --switch on_demand --seed 3 --json -o out.rrap")
    assert (status, err, set(result), result["status"], result["seed"]) == (0, "", SOLVED, "optimal", 3)
    assert result["unreliability"] == pytest.approx(1.59403983e-5, rel=1e-6)
    assert run("evaluate out.rrap --json")[1]["unreliability"] == result["unreliability"]
    assert "Proven optimal" in run("evaluate out.rrap")[1]


def test_runs(run):
    result = run("solve example:series --solver paper-ga --seed 5 --runs 3 --json")[1]
    assert [each["seed"] for each in result["runs"]] == [5, 6, 7]
    assert min(result["runs"], key=lambda each: each["unreliability"]) == {
        key: result[key] for key in result["runs"][0]
    }
    assert (result["status"], result["bound"], result["gap"]) == ("feasible", None, None)


def test_no_feasible_design(run):
    rrap.save(stored("bridge").replace(limits={"weight": 10}), "p.rrap")
    status, result, _ = run("solve p.rrap --json")
    assert (status, set(result), result["status"], result["design"]) == (1, SOLVED, "infeasible", None)


def test_analyse(run):
    result = run("analyse example:series --json")[1]
    assert set(result) == EVALUATED | {"mttf", "importance"}
    assert set(result["importance"]["1"]) == {"birnbaum", "criticality", "raw", "rrw", "fussell_vesely"}
    assert "Mean time to failure" in run("analyse example:series")[1]


def test_import(run, tmp_path):
    (tmp_path / "t.csv").write_text("Subsystem;MTBF;Notes\n1;20.000;new\n")
    status, _, err = run("import t.csv")
    assert status == 2 and "t.csv: row 2" in err and "--decimal" in err
    status, project, err = run("import t.csv --decimal comma --into example:bridge")
    assert (status, project["subsystems"][0]["parts"][0]["failure_rate"]) == (0, 5e-5)
    assert 'Not used: column "Notes"' in err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("evaluate missing.rrap", "missing.rrap: cannot be read: No such file"),
        ("evaluate .", "cannot be read"),
        ("evaluate example:nothing", "the examples are data_centre"),
        ("analyse example:overspeed", "example:overspeed: design: no units are chosen"),
        ("solve example:bridge --runs 0", "--runs: must be a whole number from 1"),
        ("solve example:bridge --time-limit nan", "--time-limit"),
        ("solve example:bridge -o no/folder.rrap", "cannot be written"),
        ("report example:bridge -o r.doc", "must end in .pdf, .html or .xlsx"),
        ("slove", "invalid choice"),
    ],
)
def test_bad_input(run, line, message):
    status, _, err = run(line)
    assert status == 2
    assert message in err


def without_screen(*arguments):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and "QT_" not in key}
    return subprocess.run(
        [sys.executable, *map(str, arguments)], env=environment, capture_output=True, text=True, check=False
    )


def test_a_report_needs_no_screen(tmp_path):
    assert without_screen("-m", "rrap_desktop", "report", "example:overspeed", "-o", tmp_path / "r.pdf").returncode == 0
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_the_window_says_when_there_is_no_screen():
    done = without_screen("-m", "rrap_desktop")
    assert (done.returncode, "there is no screen" in done.stderr) == (2, True)


def test_the_computing_commands_do_not_load_qt(tmp_path):
    (tmp_path / "t.csv").write_text("alpha,beta,w,v\n1e-5,1.5,7,1\n")
    script = """
import sys
from rrap_desktop.cli import main
statuses = [main([name, "example:bridge"]) for name in ("evaluate", "solve", "analyse", "bill")]
statuses += [main(["import", sys.argv[1]])]
sys.exit(any(statuses) or "PySide6" in sys.modules)
"""
    assert without_screen("-c", script, tmp_path / "t.csv").returncode == 0


def run_with_closed(stream, line, folder):
    """The exit status, when the stream is a pipe that nobody reads."""
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        command = [sys.executable, "-u", "-m", "rrap_desktop", *line.format(folder).split()]
        return subprocess.run(command, check=False, **{stream: pipe}).returncode


@pytest.mark.skipif(sys.platform == "win32", reason="there a closed pipe is an error like any other")
@pytest.mark.parametrize(
    ("stream", "line", "written"),
    [
        ("stdout", "solve example:series -o {0}/out.rrap", "out.rrap"),
        ("stderr", "import {0}/t.csv -o {0}/out.rrap", "out.rrap"),
        ("stderr", "report example:overspeed -o {0}/out.html", "out.html"),
    ],
)
def test_a_closed_pipe_loses_no_file(tmp_path, stream, line, written):
    (tmp_path / "t.csv").write_text("alpha,beta,w,v,colour\n1e-5,1.5,7,1,red\n")
    assert run_with_closed(stream, line, tmp_path) == 0
    assert (tmp_path / written).stat().st_size > 100


@pytest.mark.skipif(sys.platform == "win32", reason="there a closed pipe is an error like any other")
def test_a_closed_pipe_hides_no_failure(tmp_path):
    rrap.save(stored("series").replace(limits={"volume": 1}), tmp_path / "p.rrap")
    assert run_with_closed("stdout", "solve {0}/p.rrap", tmp_path) == 1
    assert run_with_closed("stdout", "solve example:series -o {0}/p.rrap/out.rrap", tmp_path) == 2


def test_under_availability(run):
    result = run("analyse example:data_centre --json")[1]
    assert set(result) == EVALUATED | {"availability", "unavailability", "downtime", "mttf", "importance"}
    assert (result["reliability"], result["unreliability"], result["mttf"]) == (None, None, None)
    assert result["downtime"] == pytest.approx(8760 * result["unavailability"])
    assert result["design"]["ups_b"] == result["design"]["ups_a"] and "ups_a: common cause" in result["importance"]
    assert result["slack"]["power"] == 270 - result["use"]["power"]
    for line in ("analyse", "solve --runs 2", "front --against power"):
        status, text, _ = run(f"{line} example:data_centre")
        assert status == 0 and "(kW)" in text and "reliab" not in text.lower()


def test_front(run):
    project = stored("spacecraft").replace(limits={"weight": 38})
    rrap.save(project, "light.rrap")
    status, result, _ = run("front light.rrap --against weight --json")
    assert (status, result["against"], result["complete"]) == (0, "weight", True)
    assert all(set(point) == EVALUATED for point in result["points"])
    assert len(result["points"]) > 2 and result == rrap.front(project, "weight").to_dict()
    assert run("front example:parts_14 --time-limit 1e-9 --json")[1]["complete"] is False
    assert run("front example:series --against heat")[0] == 2
    rrap.save(stored("bridge").replace(limits={"weight": 10}), "p.rrap")
    assert run("front p.rrap")[0] == 1


def test_ctrl_c_ends_a_front_with_the_points_so_far(run, monkeypatch):
    whole = front.front_steps

    def interrupted(project, against):
        for update in whole(project, against):
            if len(update.result.points) == 2:
                signal.raise_signal(signal.SIGINT)
            yield update

    monkeypatch.setattr(front, "front_steps", interrupted)
    status, result, _ = run("front example:parts_14 --json")
    assert (status, len(result["points"]), result["complete"]) == (0, 2, False)


def test_bill(run, tmp_path):
    assert "1,043,500" in run("bill example:data_centre")[1].splitlines()[-1]
    assert run("bill example:data_centre -o b.csv --decimal comma")[0] == 0
    assert (tmp_path / "b.csv").read_text(encoding="utf-8-sig").splitlines()[-1] == "Total;;;;;;1043500;;255,5;"
    status, _, err = run("bill example:overspeed -o b.xlsx")
    assert status == 0 and "optimised first" in err and (tmp_path / "b.xlsx").read_bytes().startswith(b"PK")
    assert "must end in .csv or .xlsx" in run("bill example:bridge -o b.pdf")[2]


def test_the_nearest_design_is_shown_when_a_requirement_is_out_of_reach(run):
    rrap.save(stored("parts_14").replace(objective={"kind": "min_cost", "reliability": 0.9985}), "p.rrap")
    status, text, _ = run("solve p.rrap")
    assert status == 1 and "The nearest design within the limits has R 0.970015" in text and " × " in text


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_legacy_code_page_gets_readable_text_and_valid_json(encoding, monkeypatch, tmp_path):
    def printed(*arguments):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
        assert main([*arguments, str(tmp_path / "p.rrap")]) == 0
        return sys.stdout.buffer.getvalue().decode(encoding)

    rrap.save(stored("bridge").replace(resources=[{"id": "Ω泵", "unit": "€"}], limits={"Ω泵": 1}), tmp_path / "p.rrap")
    text = printed("analyse")
    assert "lambda (1/h)" in text and "\\" not in text
    assert len({len(line) for line in text.split("\n\n")[1].splitlines()}) == 1  # the columns still line up
    assert "Ω泵" in json.loads(printed("evaluate", "--json"))["use"]


def test_a_windowed_build_has_no_streams(run, monkeypatch, tmp_path):
    (tmp_path / "t.csv").write_text("alpha,beta,w,v,colour\n1e-5,1.5,7,1,red\n")
    lines = {"solve example:series -o s.rrap": 0, "import t.csv": 0, "bill example:overspeed": 0, "--version": 0}
    for line, status in (lines | {"slove": 2, "evaluate missing.rrap": 2}).items():
        monkeypatch.setattr(sys, "stdout", None)
        monkeypatch.setattr(sys, "stderr", None)
        assert run(line)[0] == status
    assert (tmp_path / "s.rrap").exists()

    alerts = []
    monkeypatch.setattr(commands, "alert", alerts.append)
    monkeypatch.setitem(sys.modules, "rrap_desktop.gui.application", None)
    assert run("")[0] == 2 and "Qt cannot be loaded" in alerts[0]
