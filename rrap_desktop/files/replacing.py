"""Putting a new file in the place of an old one, as each operating system wants it done."""

import ctypes
import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

_PAUSES_IN_SECONDS = (0.01, 0.03, 0.06, 0.1, 0.2, 0.4, 0.7)
_WINDOWS_BUSY_CODES = {
    1175,  # ERROR_UNABLE_TO_REMOVE_REPLACED
    1176,  # ERROR_UNABLE_TO_MOVE_REPLACEMENT
    1177,  # ERROR_UNABLE_TO_MOVE_REPLACEMENT_2
    1224,  # ERROR_USER_MAPPED_FILE
}


class BusyError(OSError):
    """The system went on refusing, as it does while another program holds the file."""


def _may_be_busy(error: OSError) -> bool:
    """Windows and its network shares report a file that is held as "permission denied"."""
    return (
        isinstance(error, PermissionError)
        or error.errno == errno.EBUSY
        or getattr(error, "winerror", None) in _WINDOWS_BUSY_CODES
    )


def retry_while_busy(action: Callable[[], Result]) -> Result:
    """A virus scanner or a sync client holds a file for a moment, most often just after it was written."""
    pauses = list(_PAUSES_IN_SECONDS)
    while True:
        try:
            return action()
        except OSError as error:
            if not _may_be_busy(error):
                raise
            if not pauses:
                raise BusyError(error.errno, error.strerror) from error
        time.sleep(pauses.pop(0))


def replace_content(target: Path, data: bytes) -> None:
    """Write a draft beside the target, and give it the target's name once it is whole on the disk."""
    draft = target.parent / f".rrap-{secrets.token_hex(6)}.tmp"
    try:
        with draft.open("xb") as file:
            if target.exists():
                _copy_attributes(target, draft)  # first, so that private data is never open to others
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        retry_while_busy(lambda: _move_into_place(draft, target))
    finally:
        _remove_leftover(draft)
    _flush_folder(target.parent)


def _remove_leftover(path: Path) -> None:
    with suppress(OSError):
        retry_while_busy(path.unlink)


def _copy_attributes(source: Path, draft: Path) -> None:
    """As far as the user's rights and the file system allow. On Windows, ReplaceFile does this."""
    if sys.platform != "win32":
        status = source.stat()
        with suppress(OSError):
            os.chown(draft, -1, status.st_gid)  # any member of the group may
        with suppress(OSError):
            os.chown(draft, status.st_uid, -1)  # only an administrator may
        with suppress(OSError):
            shutil.copymode(source, draft)
        with suppress(OSError):
            _copy_extended_attributes(source, draft)


def _copy_extended_attributes(source: Path, draft: Path) -> None:
    """They hold tags, comments and access lists."""
    if sys.platform == "linux":
        for name in os.listxattr(source):
            with suppress(OSError):
                os.setxattr(draft, name, os.getxattr(source, name))
    elif sys.platform == "darwin":  # where Python has no functions for them
        copyfile_acl, copyfile_xattr = 1, 4
        ctypes.CDLL(None).copyfile(os.fsencode(source), os.fsencode(draft), None, copyfile_acl | copyfile_xattr)


def _move_into_place(draft: Path, target: Path) -> None:
    if sys.platform == "win32" and target.exists():
        _replace_on_windows(draft, target)
    else:
        draft.replace(target)


def _replace_on_windows(draft: Path, target: Path) -> None:
    """ReplaceFile keeps access lists and named streams. It takes several steps, and the backup guards between them."""
    backup = draft.with_suffix(".old")
    try:
        _call_replace_file(target, draft, backup)
    except OSError as error:
        if backup.exists() and not target.exists():
            backup.rename(target)
        if _may_be_busy(error):
            raise
        draft.replace(target)  # some network drives can only rename
    _remove_leftover(backup)


def _call_replace_file(target: Path, draft: Path, backup: Path) -> None:
    if sys.platform == "win32":
        ignore_merge_errors = 2
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        if not kernel.ReplaceFileW(str(target), str(draft), str(backup), ignore_merge_errors, None, None):
            raise ctypes.WinError(ctypes.get_last_error())


def _flush_folder(folder: Path) -> None:
    """So that the new name outlasts a power cut. Windows and some network drives cannot open a folder for this."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
