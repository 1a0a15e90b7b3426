"""The wheel, the last commit and the frozen app each do the whole job."""

import json

import openpyxl
import pytest
import xlwt

import rrap_desktop as rrap
from tests.support.installing import ROOT, linux_only, rrap_command
from tests.support.screen import eventually, needs_x, virtual_screen

pytestmark = linux_only
EXAMPLES = ["data_centre", "spacecraft"]


@pytest.fixture
def command(programs, tmp_path):
    return lambda *arguments: rrap_command(programs, tmp_path, *arguments)


def assert_proven_as_in_the_checkout(path, example):
    project = rrap.load(path)
    resource = project.objective.minimised
    expected = rrap.solve(rrap.load(f"example:{example}")).evaluation.use[resource]
    assert project.current_run.status == "optimal"
    assert rrap.evaluate(project).use[resource] == pytest.approx(expected, rel=1e-6)


def assert_is_a_whole_report(path, example):
    if path.suffix == ".pdf":
        content = path.read_bytes()
        assert content.startswith(b"%PDF") and content.rstrip().endswith(b"%%EOF") and b"/FontDescriptor" in content
        return
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        text = " ".join(f"{sheet.title} {list(sheet.values)}" for sheet in book)
    else:
        text = path.read_text(encoding="utf-8")
    for words in (rrap.load(f"example:{example}").name, "Proven optimal", "Bill of materials"):
        assert words in text


def test_the_version(command):
    assert command("--version").decode().strip() == f"RRAP Desktop {rrap.__version__}"


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_commands_prove_an_example_and_write_its_reports(command, example, tmp_path):
    assert json.loads(command("solve", f"example:{example}", "--json", "-o", "p.rrap"))["status"] == "optimal"
    assert_proven_as_in_the_checkout(tmp_path / "p.rrap", example)
    for name in ("r.pdf", "r.html", "r.xlsx"):
        command("report", "p.rrap", "-o", name)
        assert_is_a_whole_report(tmp_path / name, example)


@needs_x
@pytest.mark.parametrize("example", EXAMPLES)
def test_the_window_proves_an_example_and_writes_its_report(programs, example, tmp_path):
    saved, report = tmp_path / "p.rrap", tmp_path / "r.html"
    rrap.save(rrap.load(f"example:{example}").replace(design={}), saved)

    def is_proven_once_saved():
        screen.do("key", "ctrl+s", "sleep", 0.3)
        return rrap.load(saved).current_run is not None

    with virtual_screen(tmp_path) as screen:
        program = screen.launch(programs / "rrap-desktop", saved, cwd=tmp_path, PATH=str(tmp_path), PYTHONPATH="")
        screen.focus("^p.* RRAP Desktop")
        screen.do("key", "F5")
        eventually(is_proven_once_saved)
        screen.do("key", "ctrl+p")
        screen.focus("^Write a Report$")
        screen.do("key", "ctrl+a", "type", str(report))
        screen.do("key", "Return")
        eventually(report.exists)
        screen.focus("^p.* RRAP Desktop")
        screen.do("key", "ctrl+s", "key", "ctrl+q")
        assert program.wait(60) == 0
    assert_proven_as_in_the_checkout(saved, example)
    assert_is_a_whole_report(report, example)
    assert not list(tmp_path.rglob("errors.log"))


@needs_x
def test_the_window_opens_with_no_project_and_has_its_manual(programs, tmp_path):
    with virtual_screen(tmp_path) as screen:
        screen.launch(programs / "rrap-desktop", cwd=tmp_path, PATH=str(tmp_path), PYTHONPATH="")
        screen.focus(" RRAP Desktop$")
        screen.do("key", "F1")
        screen.window("manual")
    assert list(programs.parent.rglob("rrap_desktop/docs/window.md"))
    assert not list(tmp_path.rglob("errors.log"))


def test_a_version_1_file_gives_the_same_numbers(command):
    path = ROOT / "tests" / "data" / "version_1.rrap"
    evaluated = json.loads(command("evaluate", path, "--json"))
    assert evaluated["unreliability"] == pytest.approx(rrap.evaluate(rrap.load(path)).unreliability, rel=1e-12)


def test_each_reader_of_tables_is_there(command, tmp_path):
    rows = [["name", "alpha", "beta", "v", "w"], ["Насос охлаждения", 1e-5, 1.5, 1, 7]]
    new_book, old_book = openpyxl.Workbook(), xlwt.Workbook()
    old_sheet = old_book.add_sheet("Parts")
    for row_number, row in enumerate(rows):
        new_book.active.append(row)
        for column_number, value in enumerate(row):
            old_sheet.write(row_number, column_number, value)
    new_book.save(tmp_path / "t.xlsx")
    old_book.save(str(tmp_path / "t.xls"))
    (tmp_path / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="cp1251")
    for name in ("t.xlsx", "t.xls", "t.csv"):
        assert json.loads(command("import", name))["subsystems"][0]["name"] == "Насос охлаждения"
