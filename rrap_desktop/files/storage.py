"""Reading and writing bytes: size limits, encodings, atomic replacement and clear errors."""

import codecs
import os
import stat
from pathlib import Path

from ..model.base import InputError
from .replacing import BusyError, replace_content, retry_while_busy

MAX_FILE_BYTES = 20 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def bundled(*parts: str) -> Path:
    """A file under `resources` or `docs`: inside the package once built, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    if (package / parts[0]).is_dir():
        return package.joinpath(*parts)
    return package.parent.joinpath(*parts)


def title_of(path: str | os.PathLike[str]) -> str:
    """A file's name as text for a project. On Linux a name need not be valid Unicode."""
    return Path(path).stem.encode(errors="replace").decode()


def read_bytes(path: Path) -> bytes:
    try:
        with retry_while_busy(lambda: path.open("rb")) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


def unicode_encoding(data: bytes) -> str:
    """The Unicode encoding that a byte-order mark or the zero bytes show; otherwise UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    zeros_at_even_places = start[::2].count(0)
    zeros_at_odd_places = start[1::2].count(0)
    if max(zeros_at_even_places, zeros_at_odd_places) > len(start) / 5:
        return "utf-16-le" if zeros_at_odd_places > zeros_at_even_places else "utf-16-be"
    return "utf-8"


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one whole."""
    target = Path(os.path.realpath(path))  # write through a link, and keep the link
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is not an ordinary file")
        if target.exists() and _is_read_only(target):
            raise InputError(f"{path}: cannot be written: it is read-only")
        replace_content(target, data)
    except BusyError as error:
        advice = "If another program has it open, close it there and try again"
        raise InputError(f"{path}: cannot be written: {error.strerror}. {advice}.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def _is_read_only(path: Path) -> bool:
    """The mark counts for an administrator too, whom the system would let write."""
    is_marked_writable = path.stat().st_mode & stat.S_IWUSR
    return not (is_marked_writable and os.access(path, os.W_OK))
