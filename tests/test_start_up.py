"""Starting as a desktop does it: with no streams, with a Qt that cannot load, or to open a file."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import rrap_desktop as rrap
from rrap_desktop.cli import start_failure
from tests.support.screen import needs_x, virtual_screen

ROOT = Path(__file__).parent.parent
WITHOUT_QT = "import sys; sys.modules['PySide6'] = None; from rrap_desktop.cli import main; sys.exit(main([]))"


@pytest.mark.parametrize("system", ["linux", "win32", "darwin"])
def test_only_linux_is_told_to_run_apt_get(system, monkeypatch):
    monkeypatch.setattr(sys, "platform", system)
    message = start_failure.qt_failure(ImportError("DLL load failed."))
    assert message.startswith("Qt cannot be loaded: DLL load failed. ")
    assert ("apt-get" in message) == (system == "linux")
    assert ("Install RRAP Desktop again" in message) == (system != "linux")


@needs_x
def test_a_failure_to_load_qt_is_shown_when_there_is_no_terminal(tmp_path):
    message_box = tmp_path / "zenity"
    message_box.write_text(f'#!/bin/sh\necho "$@" > "{tmp_path}/shown"\n', encoding="utf-8")
    message_box.chmod(0o755)
    with virtual_screen(tmp_path) as screen:
        quiet = {"stderr": subprocess.DEVNULL}
        program = screen.launch(sys.executable, "-c", WITHOUT_QT, cwd=ROOT, streams=quiet, PATH=str(tmp_path))
        assert program.wait(60) == 2
    assert "Qt cannot be loaded" in (tmp_path / "shown").read_text(encoding="utf-8")


def test_a_report_is_written_with_no_standard_streams(tmp_path):
    script = (
        "import sys; sys.stdin = sys.stdout = sys.stderr = None; from rrap_desktop.cli import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", script, "report", "example:overspeed", "-o", tmp_path / "r.html"]
    assert subprocess.run(command, cwd=ROOT, check=False).returncode == 0
    assert "Proven optimal" in (tmp_path / "r.html").read_text(encoding="utf-8")


OPENING = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from rrap_desktop.gui import application
from rrap_desktop.gui.shell.window import MainWindow

def list_windows():
    print(*(window.files.name for window in MainWindow.open_windows), flush=True)
    os._exit(0)

def run_loop(self):
    for path in sys.argv[1:]:
        self.sendEvent(self, QFileOpenEvent(path))
    QTimer.singleShot(0, list_windows)
    return application.QApplication.exec()

application.Application.exec = run_loop
application.run(None)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only there do variables give the program settings of its own")
def test_file_open_events_at_launch(tmp_path):
    for name in ("series", "bridge"):
        rrap.save(rrap.load(f"example:{name}"), tmp_path / f"{name}.rrap")
    paths = [tmp_path / name for name in ("series.rrap", "bridge.rrap", "series.rrap")]
    private = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    listed = subprocess.check_output([sys.executable, "-c", OPENING, *paths], cwd=ROOT, env=os.environ | private)
    assert listed.split() == [b"series", b"bridge"]
