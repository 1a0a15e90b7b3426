"""Writing to the standard streams, so that a stream that has closed never costs the work."""

import os
import sys
from typing import TextIO

from ..model.base import InputError


def say(content: str | bytes) -> None:
    """A line of text, or exact bytes, to standard output. A reader that has gone has seen enough."""
    if sys.stdout is None:
        return
    try:
        if isinstance(content, bytes):
            sys.stdout.buffer.write(content)
        else:
            print(content)
        sys.stdout.flush()
    except OSError as error:
        _discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"the output cannot be written: {error.strerror}") from None


def remark(text: str) -> None:
    """To standard error, if there is one."""
    _to_stderr(f"rrap: {text}\n")


def show_progress(text: str) -> None:
    """On a terminal only, over the last such text."""
    if sys.stderr is not None and sys.stderr.isatty():
        _to_stderr(f"\r{text:60}\r")


def _to_stderr(text: str) -> None:
    if sys.stderr is not None:
        try:
            print(text, end="", file=sys.stderr, flush=True)
        except OSError:
            _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Or Python would try again as it exits, and fail."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
