"""The package, installed in a new environment outside the checkout."""

import json
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest

import rrap_desktop as rrap
from tests.support.screen import needs_x, optimise_the_first_example, virtual_screen

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def install(folder, *requirements):
    venv.create(folder, with_pip=True, symlinks=True)
    subprocess.run([folder / "bin/pip", "install", "--quiet", "--disable-pip-version-check", *requirements], check=True)
    return folder / "bin"


@needs_x
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_solves_and_opens_its_window(source, tmp_path):
    (wheel,) = (ROOT / "dist").glob("*.whl")
    programs = install(tmp_path / "environment", wheel if source == "wheel" else f"git+{ROOT.as_uri()}")
    solved = subprocess.check_output([programs / "rrap", "solve", "example:bridge", "--json"], cwd=tmp_path)
    assert json.loads(solved)["status"] == "optimal"
    with virtual_screen(tmp_path) as screen:
        screen.launch(programs / "rrap-desktop", cwd=tmp_path, PYTHONPATH="")
        optimise_the_first_example(screen, tmp_path / "p.rrap")
    assert rrap.load(tmp_path / "p.rrap").current_run.status == "optimal"
    assert list((tmp_path / "environment").rglob("rrap_desktop/docs/window.md"))
    assert not list(tmp_path.rglob("errors.log"))


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest dependencies have no wheels for this Python")
def test_the_suite_passes_with_the_oldest_dependencies(tmp_path):
    oldest = [each.replace(">=", "==") for each in PROJECT["dependencies"]]
    tools = [each for each in PROJECT["optional-dependencies"]["test"] if not each.startswith(("ruff", "mypy"))]
    programs = install(tmp_path, *oldest, *tools)
    # The generated schema's wording follows pydantic's version, and the random edits are slow.
    leave_out = ["-k", "not random_edits and not schema_is_current"]
    assert subprocess.call([programs / "python", "-m", "pytest", "-q", "-n", "2", *leave_out], cwd=ROOT) == 0
