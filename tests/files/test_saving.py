"""A save waits for a busy file, keeps what the old file had, and never loses both versions."""

import errno
import os
import stat
import sys
from pathlib import Path

import pytest

import rrap_desktop as rrap
from rrap_desktop.files import replacing
from rrap_desktop.files.storage import read_bytes, write_atomically

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such owners, modes or flushing")


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(replacing.time, "sleep", taken.append)
    return taken


@pytest.fixture
def old_file(tmp_path):
    (tmp_path / "p.rrap").write_bytes(b"old")
    return tmp_path / "p.rrap"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def fail_at_first(monkeypatch, owner, name, errors):
    real = getattr(owner, name)

    def failing(*arguments):
        if errors:
            raise errors.pop()
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_file_that_is_busy_at_first_is_saved(code, old_file, pauses, monkeypatch):
    fail_at_first(monkeypatch, replacing, "_move_into_place", [OSError(code, "Busy")] * 2)
    write_atomically(old_file, b"new")
    assert (contents(old_file.parent), len(pauses)) == ({"p.rrap": b"new"}, 2)


def test_a_file_that_is_busy_at_first_is_read(old_file, pauses, monkeypatch):
    fail_at_first(monkeypatch, Path, "open", [OSError(errno.EACCES, "Permission denied")])
    assert (read_bytes(old_file), len(pauses)) == (b"old", 1)


def test_a_file_that_stays_busy_is_left_whole(old_file, pauses, monkeypatch):
    fail_at_first(monkeypatch, replacing, "_move_into_place", [OSError(errno.EACCES, "Access is denied")] * 100)
    with pytest.raises(rrap.InputError, match=r"p\.rrap: cannot be written: Access is denied\. If another program"):
        write_atomically(old_file, b"new")
    assert contents(old_file.parent) == {"p.rrap": b"old"}
    assert 1 < sum(pauses) < 2


def test_other_errors_are_not_waited_for(old_file, pauses, monkeypatch):
    fail_at_first(monkeypatch, replacing, "_move_into_place", [OSError(errno.EIO, "Input/output error")])
    with pytest.raises(rrap.InputError, match=r"Input/output error$"):
        write_atomically(old_file, b"new")
    assert (contents(old_file.parent), pauses) == ({"p.rrap": b"old"}, [])


@pytest.mark.parametrize(
    ("windows_code", "tries", "kept"),
    [(1175, 1, b"new"), (1176, 1, b"new"), (1177, 1, b"new"), (1177, 100, b"old"), (50, 100, b"new")],
)
def test_each_way_that_windows_fails_to_replace(windows_code, tries, kept, old_file, pauses, monkeypatch):
    """A stand-in for ReplaceFile fails so many times, leaving the files as Microsoft describes. 50 is "unsupported"."""

    def replace_file(target, draft, backup):
        is_failing = len(pauses) < tries
        if windows_code == 1177 or not is_failing:
            target.rename(backup)
        if is_failing:
            error = OSError(errno.EINVAL, "Unable")
            error.winerror = windows_code
            raise error
        draft.rename(target)

    monkeypatch.setattr(replacing, "_call_replace_file", replace_file)
    monkeypatch.setattr(replacing, "_move_into_place", replacing._replace_on_windows)
    if kept == b"old":
        with pytest.raises(rrap.InputError, match="another program"):
            write_atomically(old_file, b"new")
    else:
        write_atomically(old_file, b"new")
    assert contents(old_file.parent) == {"p.rrap": kept}


@posix_only
def test_the_owner_and_mode_are_kept(old_file):
    if os.geteuid() == 0:
        os.chown(old_file, 1234, 5678)
    old_file.chmod(0o640)
    before = old_file.stat()
    write_atomically(old_file, b"new")
    after = old_file.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (before.st_uid, before.st_gid, before.st_mode)
    assert after.st_mtime_ns >= before.st_mtime_ns and after.st_ino != before.st_ino


@posix_only
def test_a_drive_without_owners_or_modes_is_written_to(old_file, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EPERM, "Operation not permitted")

    for name in ("chown", "chmod", "listxattr"):
        monkeypatch.setattr(os, name, refuse, raising=False)
    write_atomically(old_file, b"new")
    assert contents(old_file.parent) == {"p.rrap": b"new"}


@pytest.mark.skipif(sys.platform != "linux", reason="Python reads extended attributes only on Linux")
def test_extended_attributes_are_kept(old_file):
    try:
        os.setxattr(old_file, "user.xdg.tags", b"approved")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    write_atomically(old_file, b"new")
    assert os.getxattr(old_file, "user.xdg.tags") == b"approved"


@posix_only
def test_the_file_is_flushed_before_it_is_named_and_the_folder_after(old_file, monkeypatch):
    flushed = []

    def record(descriptor):
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        flushed.append(("folder" if is_folder else "file", old_file.read_bytes()))

    monkeypatch.setattr(os, "fsync", record)
    write_atomically(old_file, b"new")
    assert flushed == [("file", b"old"), ("folder", b"new")]
