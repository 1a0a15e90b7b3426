"""Reading and writing bytes: size limits, encodings, atomic replacement and clear errors."""

import codecs
import os
import secrets
import shutil
import stat
from pathlib import Path

from ..model.base import InputError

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
    return (package if (package / parts[0]).is_dir() else package.parent).joinpath(*parts)


def title_of(path: str | os.PathLike[str]) -> str:
    """A file's name as text for a project. On Linux a name need not be valid Unicode."""
    return Path(path).stem.encode(errors="replace").decode()


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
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
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one whole."""
    target = Path(os.path.realpath(path))  # write through a link, and keep the link
    draft = target.parent / f".rrap-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is not an ordinary file")
        if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & stat.S_IWUSR):
            raise InputError(f"{path}: cannot be written: it is read-only")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def install_hint() -> str:
    """How to get the system libraries that Qt needs on Linux."""
    packages = bundled("resources", "debian-packages.txt").read_text().split()
    return f"On Debian or Ubuntu, run: sudo apt-get install {' '.join(packages)}"
