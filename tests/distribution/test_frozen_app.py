"""The archive that `packaging/run.py build` made, unpacked elsewhere and run with no Python on the path."""

import json
import os
import subprocess
from pathlib import Path

import openpyxl
import pytest

import rrap_desktop as rrap
from tests.support.screen import needs_x, optimise_the_first_example, virtual_screen

DIST = Path(__file__).parents[2] / "dist"


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frozen app é")
    (archive,) = DIST.glob("rrap-desktop-*.tar.gz")
    subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
    return folder / "rrap-desktop"


def command(app, folder, *arguments):
    environment = {"PATH": str(folder), "HOME": str(folder)}
    return subprocess.run(
        [app / "rrap", *arguments], cwd=folder, env=environment, check=True, stdout=subprocess.PIPE
    ).stdout


@needs_x
def test_the_window_optimises_an_example_and_saves(app, tmp_path):
    with virtual_screen(tmp_path) as screen:
        screen.launch(app / "rrap-desktop", cwd=tmp_path, PATH=str(tmp_path), PYTHONPATH="")
        optimise_the_first_example(screen, tmp_path / "p.rrap")
        screen.focus("^p .* RRAP Desktop")
        screen.do("key", "F1")
        screen.window("manual")
    project = rrap.load(tmp_path / "p.rrap")
    assert (project.current_run.status, f"{rrap.evaluate(project).reliability:.8f}") == ("optimal", "0.99997538")
    assert not list(tmp_path.rglob("errors.log"))


def test_from_a_workbook_to_reports(app, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Stage", "10^5·α", "β", "w·v²", "w", "C"], ["Pump", 2.33, 1.5, 1, 7, 80], ["Valve", 1.45, 1.5, 2, 8]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    command(app, tmp_path, "import", "t.xlsx", "-o", "p.rrap")
    assert json.loads(command(app, tmp_path, "solve", "p.rrap", "--json", "-o", "p.rrap"))["status"] == "optimal"
    for name, start in (("r.pdf", b"%PDF"), ("r.xlsx", b"PK"), ("r.html", b"<!doctype")):
        command(app, tmp_path, "report", "p.rrap", "-o", name)
        assert (tmp_path / name).read_bytes().startswith(start)
    assert b"/FontDescriptor" in (tmp_path / "r.pdf").read_bytes()


def test_a_code_page_is_recognised(app, tmp_path):
    (tmp_path / "t.csv").write_bytes("name,alpha,beta,v,w\nНасос охлаждения,1e-5,1,1,1\n".encode("cp1251"))
    assert json.loads(command(app, tmp_path, "import", "t.csv"))["subsystems"][0]["name"] == "Насос охлаждения"


def test_notices_examples_and_desktop_integration(app, tmp_path):
    notices = (app / "THIRD-PARTY-NOTICES.txt").read_text().lower()
    for name in (
        "pyside6_essentials",
        "pyqtgraph",
        "numpy",
        "pydantic",
        "python-calamine",
        "xlsxwriter",
        "python 3",
        "lgpl-3",
    ):
        assert f"\n{name}" in notices
    assert rrap.load(app / "examples" / "bridge.rrap") == rrap.load("example:bridge")
    assert not [path for pattern in ("*Qt6Qml*", "*Qt6Network*", "scipy*", "libgtk*") for path in app.rglob(pattern)]
    subprocess.run([app / "install.sh"], env={"HOME": str(tmp_path), "PATH": os.defpath}, check=True)
    assert f'Exec="{app}/rrap-desktop" %f' in (tmp_path / ".local/share/applications/rrap-desktop.desktop").read_text()
    assert "*.rrap" in (tmp_path / ".local/share/mime/packages/rrap-desktop.xml").read_text()
