"""The product as users get it: outside the checkout, and run with none of the checkout's environment."""

import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DIST = ROOT / "dist"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="assumes Linux's layout of folders, and its X server")


def install(folder, *requirements):
    """The folder of programs, in a new environment that has the requirements."""
    venv.create(folder, with_pip=True, symlinks=True)
    subprocess.run([folder / "bin/pip", "install", "--quiet", "--disable-pip-version-check", *requirements], check=True)
    return folder / "bin"


def rrap_command(programs, folder, *arguments):
    """What `rrap` prints, with no Python on the path and no screen."""
    environment = {"PATH": str(folder), "HOME": str(folder)}
    return subprocess.check_output([programs / "rrap", *arguments], cwd=folder, env=environment)
