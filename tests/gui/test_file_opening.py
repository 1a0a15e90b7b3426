"""A file that the desktop asks for never displaces work."""

import pytest

import rrap_desktop as rrap
from rrap_desktop.gui.file_opening import open_for_desktop
from rrap_desktop.gui.shell.window import MainWindow


@pytest.fixture
def path(tmp_path):
    rrap.save(rrap.load("example:series"), tmp_path / "pumps.rrap")
    return tmp_path / "pumps.rrap"


@pytest.fixture
def unsaved(user):
    user.open("bridge")
    user.document.edit("Rename", user.project.replace(name="Unsaved"))


def names():
    return [window.files.name for window in MainWindow.open_windows]


def test_a_vacant_window_takes_the_file(user, path):
    open_for_desktop(path)
    assert (names(), user.project.subsystems) == (["pumps"], rrap.load(path).subsystems)


def test_unsaved_work_stays_and_a_file_opens_only_once(unsaved, path):
    open_for_desktop(path)
    open_for_desktop(path.parent / ".." / path.parent.name / path.name)
    assert names() == ["Unsaved", "pumps"]


def test_a_damaged_file_is_explained_and_leaves_no_window(user, unsaved, path):
    path.write_bytes(b"{")
    user.answers.append("OK")
    open_for_desktop(path)
    assert names() == ["Unsaved"]
    assert "pumps.rrap: line 1" in user.asked[0]


def test_a_word_that_is_no_file_is_passed_over(user, tmp_path):
    open_for_desktop(tmp_path / "example")
    assert (len(names()), user.asked) == (1, [])
