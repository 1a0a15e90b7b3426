"""Nothing lost."""

import errno
import os
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit

import rrap_desktop as rrap
from rrap_desktop.gui import error_net
from rrap_desktop.gui.application import offer_recovery
from rrap_desktop.gui.controls import dialogs
from rrap_desktop.gui.controls.dialogs import ask_path
from rrap_desktop.gui.shell import recovery
from tests.support.import_preview import in_the_preview
from tests.support.problems import stored

TABLE = "Name;Alfa;Beta;WiVi2;Weight (kg)\nPump;2,33E-05;1,5;1;7\n2;1,45E-05;1,5;2;3\n"


@pytest.fixture
def edited(user, tmp_path):
    """The path of an open project that has an unsaved change."""
    path = tmp_path / "p.rrap"
    rrap.save(stored("bridge"), path)
    user.window.files.open(path)
    user.type_cell(0, "w", "3")
    return path


def test_a_damaged_file_leaves_the_open_project_untouched(user, edited, tmp_path):
    (tmp_path / "bad.rrap").write_bytes(edited.read_bytes().replace(b'"beta": 1.5', b'"beta": -1', 1))
    before = user.project
    user.choose("Open", tmp_path / "bad.rrap", "OK")
    assert 'bad.rrap: subsystems[0] ("1").beta: must be a number from 0 to 20' in user.asked[-1]
    assert user.project is before


def test_unsaved_changes_are_asked_about(user, edited):
    assert user.window.isWindowModified()
    user.choose("New", "Cancel")
    user.choose("Close Window", "Cancel")
    assert user.window.isVisible()
    user.choose("Open", edited, "Save")
    assert user.project.subsystems[0].w == 3
    assert not user.window.isWindowModified()


def test_a_failed_save_leaves_the_file_whole_and_the_work_open(user, edited, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    user.choose("Close Window", "Save", "Cancel")
    assert "No space left" in user.asked[-1]
    assert (rrap.load(edited), user.window.isVisible(), user.window.isWindowModified()) == (
        stored("bridge"),
        True,
        True,
    )


def test_a_file_changed_on_disk_is_not_overwritten_without_asking(user, edited):
    rrap.save(stored("series"), edited)
    user.choose("Save", "Cancel")
    assert rrap.load(edited) == stored("series")
    user.choose("Save", "Overwrite")
    user.choose("Save")
    assert rrap.load(edited) == user.project


def test_two_windows_keep_their_own_recovery_copies(user, edited):
    other = user.window.new_window()
    other.workspace.commands.add("subsystem", "right")
    copies = [user.window.files.recovery.file, other.files.recovery.file]
    user.qtbot.waitUntil(lambda: all(each.exists() for each in copies))
    assert recovery.orphans() == []
    user.choose("Save")
    assert [each.exists() for each in copies] == [False, True]


def test_recovery_can_wait_and_then_restores_the_file_it_came_from(user, edited):
    files, lost = user.window.files, user.project
    files.autosave()
    files.recovery.release()
    files.recovery = recovery.RecoveryCopy()
    user.choose("New", "Discard")
    user.answers += ["Later", "Recover"]
    for _ in range(2):
        offer_recovery(user.window, is_free=True)
    assert (user.project, files.origin.path, files.modified) == (lost, edited, True)


def test_an_unexpected_error_is_shown_and_logged_and_saving_still_works(user, edited, monkeypatch, tmp_path):
    monkeypatch.setattr(error_net, "data_folder", lambda: tmp_path)
    monkeypatch.setattr(sys, "excepthook", net := error_net.ErrorNet())
    monkeypatch.setattr(user.window.optimiser, "start", lambda: 1 / 0)
    user.choose("Optimise")
    assert "ZeroDivisionError" in net.box.text()
    assert "Traceback" in net.log_file.read_text(encoding="utf-8")
    user.choose("Save")
    assert rrap.load(edited) == user.project
    net.box.close()


def test_a_dropped_table_becomes_a_series(user, tmp_path, monkeypatch):
    (tmp_path / "t.csv").write_bytes(TABLE.encode("utf-16"))
    in_the_preview(monkeypatch, lambda dialog: None)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "t.csv")])
    user.drop_data(user.editor.viewport(), data, QPoint(400, 300))
    user.qtbot.waitUntil(lambda: user.structure == {"series": ["1", "2"]})
    assert user.project.subsystems[0].alpha == 2.33e-5


def test_a_dropped_file_is_taken_only_as_a_copy(user, tmp_path):
    rrap.save(stored("bridge"), tmp_path / "p.rrap")
    data, copy, move = QMimeData(), Qt.DropAction.CopyAction, Qt.DropAction.MoveAction
    data.setUrls([QUrl.fromLocalFile(tmp_path / "p.rrap")])

    def sent(kind, offered):
        event = kind(QPointF(400, 300), offered, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
        assert event.proposedAction() == move
        QApplication.sendEvent(user.window, event)
        return event.dropAction() if event.isAccepted() else None

    assert sent(QDragEnterEvent, move) is None
    assert [sent(kind, copy | move) for kind in (QDragEnterEvent, QDropEvent)] == [copy, copy]
    user.qtbot.waitUntil(lambda: user.project == stored("bridge"))
    assert not [each for each in user.window.findChildren(QLineEdit) if each.acceptDrops()]


@pytest.fixture
def type_name(user, tmp_path, monkeypatch):
    """Answers the real file dialog."""

    def answer(name, kind=0):
        def accepted(dialog):
            dialog.selectNameFilter(dialog.nameFilters()[kind])
            dialog.filterSelected.emit(dialog.nameFilters()[kind])
            dialog.setDirectory(str(tmp_path))
            dialog.selectFile(name)
            return True

        monkeypatch.setattr(dialogs, "accepted", accepted)

    monkeypatch.setattr(dialogs, "ask_path", ask_path)
    user.open("bridge")
    return answer


@pytest.mark.parametrize(
    ("entry", "typed", "kind", "written", "content"),
    [
        ("Diagram as SVG or PNG", "fig 2.1", 0, "fig 2.1.svg", b"<svg"),
        ("Diagram as SVG or PNG", "fig.jpg", 1, "fig.jpg.png", b"PNG"),
        ("Diagram as SVG or PNG", "fig.PNG", 0, "fig.PNG", b"PNG"),
        ("Table as CSV", "table.xlsx", 0, "table.xlsx.csv", b","),
        ("Report", "rev. 2", 0, "rev. 2.pdf", b"%PDF"),
        ("Save As", "plant v1.2", 0, "plant v1.2.rrap", b"{"),
    ],
)
def test_a_files_suffix_matches_its_content(user, type_name, tmp_path, entry, typed, kind, written, content):
    type_name(typed, kind)
    user.choose(entry)
    user.wait()
    assert [each.name for each in tmp_path.iterdir() if each.is_file()] == [written]
    assert content in (tmp_path / written).read_bytes()[:200]


def test_an_added_suffix_replaces_no_file_unasked(user, type_name, tmp_path):
    (tmp_path / "fig 2.1.svg").write_text("mine")
    type_name("fig 2.1")
    user.choose("Diagram as SVG or PNG", "Cancel")
    assert (tmp_path / "fig 2.1.svg").read_text() == "mine"
