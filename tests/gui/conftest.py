import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings, QStandardPaths

from rrap_desktop.gui.application import configure
from rrap_desktop.gui.controls import dialogs
from rrap_desktop.gui.shell import recovery
from rrap_desktop.gui.shell.window import MainWindow
from rrap_desktop.gui.state.worker import Jobs
from tests.support.user import User


@pytest.fixture(scope="session")
def application(qapp):
    QStandardPaths.setTestModeEnabled(True)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    configure(qapp)
    return qapp


@pytest.fixture
def user(application, qtbot, tmp_path, monkeypatch):
    """Someone at a new window with private settings, who answers questions from `user.answers`."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "data_folder", lambda: tmp_path / "data")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 740)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    person = User(window, qtbot)
    for name in ("ask", "ask_text", "ask_path", "ask_choices"):
        monkeypatch.setattr(dialogs, name, person.answer)
    yield person
    assert not person.answers
    monkeypatch.setattr(dialogs, "ask", lambda *_: "Discard")
    for each in list(MainWindow.open_windows):
        each.close()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not Jobs._alive
    assert gc.isenabled()
