"""The XML inside an xlsx or ods file, a piece at a time, so that its size can be judged before it is loaded."""

import zipfile
from collections.abc import Iterator

from ....model.base import InputError

MAX_UNPACKED_BYTES = 200 * 2**20
_PIECE_BYTES = 2**18


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"is larger than the limit of {MAX_UNPACKED_BYTES // 2**20} MB when unpacked")


def pieces(archive: zipfile.ZipFile, name: str, row_end: bytes) -> Iterator[bytes]:
    """Each piece but the last ends where a row does."""
    waiting: list[bytes] = []
    with archive.open(name) as file:
        while block := file.read(_PIECE_BYTES):
            rows, end, rest = block.rpartition(row_end)
            if end:
                yield b"".join([*waiting, rows, end])
                waiting = []
            waiting.append(rest)
    yield b"".join(waiting)
