"""What only the frozen app must show: its size, its licences, and its place on the desktop."""

import os
import re
import subprocess

import pytest

import rrap_desktop as rrap
from tests.support.installing import PROJECT, linux_only
from tests.support.screen import needs_x, virtual_screen

pytestmark = linux_only


def test_it_stays_under_300_megabytes(frozen_app):
    assert sum(path.lstat().st_size for path in frozen_app.rglob("*")) < 300e6
    for unused in ("*Qt6Qml*", "*Qt6Network*", "scipy*", "libgtk*"):
        assert not list(frozen_app.rglob(unused))


def test_it_carries_the_licences_of_what_it_bundles(frozen_app):
    notices = (frozen_app / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    assert notices == (frozen_app / "_internal" / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    headings = " ".join(re.findall(r"^={100}\n(.+)\n={100}$", notices, re.M)).lower().replace("_", "-").split()
    names = {heading.rstrip(",") for heading in headings}
    dependencies = {each.partition(">=")[0].lower() for each in PROJECT["dependencies"]}
    assert dependencies | {"python", "pyinstaller", "lgpl-3.0", "gpl-3.0"} <= names
    assert "GNU LESSER GENERAL PUBLIC LICENSE\n                       Version 3" in notices

    # PyInstaller links to the libraries of Python packages, and copies those of the system.
    copied = [path.name for path in (frozen_app / "_internal").glob("lib*.so*") if not path.is_symlink()]
    from_system = {name.lower().replace("_", "-") for name in copied if not name.startswith("libpython")}
    assert from_system
    for library in from_system:
        assert any(name.startswith(library) for name in names), library  # a heading has the whole version


def test_it_works_with_no_standard_streams(frozen_app, tmp_path):
    script = '"$0" solve example:spacecraft -o p.rrap <&- >&- 2>&- && "$0" report p.rrap -o r.pdf <&- >&- 2>&-'
    subprocess.run(["sh", "-c", script, frozen_app / "rrap-desktop"], cwd=tmp_path, check=True)
    assert rrap.load(tmp_path / "p.rrap").current_run.status == "optimal"
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


@needs_x
@pytest.mark.parametrize("library", ["libQt6Widgets.so.6", "libQt6XcbQpa.so.6"])
def test_a_damaged_qt_is_explained(frozen_app, library, tmp_path):
    damaged = tmp_path / "app"
    subprocess.run(["cp", "--archive", "--link", frozen_app, damaged], check=True)
    path = (damaged / "_internal" / library).resolve()
    path.unlink()
    path.write_bytes(b"")
    with virtual_screen(tmp_path) as screen:
        program = screen.launch(damaged / "rrap-desktop", streams={"stderr": subprocess.PIPE}, PATH=str(tmp_path))
        message = program.communicate(timeout=60)[1].decode()
    assert program.returncode == 2
    assert "Qt cannot be loaded" in message and library in message and "Traceback" not in message


def test_examples_and_desktop_integration(frozen_app, tmp_path):
    assert rrap.load(frozen_app / "examples" / "spacecraft.rrap") == rrap.load("example:spacecraft")
    subprocess.run([frozen_app / "install.sh"], env={"HOME": str(tmp_path), "PATH": os.defpath}, check=True)
    shared = tmp_path / ".local" / "share"
    menu_entry = (shared / "applications" / "rrap-desktop.desktop").read_text(encoding="utf-8")
    assert f'Exec="{frozen_app}/rrap-desktop" %f' in menu_entry
    assert "*.rrap" in (shared / "mime" / "packages" / "rrap-desktop.xml").read_text(encoding="utf-8")
