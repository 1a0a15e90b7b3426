"""Writing to the standard streams, so that a stream that has closed never costs the work."""

import codecs
import io
import os
import sys
import unicodedata
from typing import Any, TextIO

from ..model.base import InputError

_SPELLED_OUT = {
    "λ": "lambda", "α": "alpha", "β": "beta", "ρ": "rho", "η": "eta", "×": "x", "·": "*", "−": "-", "–": "-",
    "—": "-", "∞": "inf", "≥": ">=", "≤": "<=", "→": "->", "↔": "<->", "…": "...", "²": "^2", "³": "^3", "⁶": "^6",
    "“": '"', "”": '"', "‘": "'", "’": "'", "€": "EUR", "£": "GBP", "°": "deg", "µ": "u", "μ": "u", "Ω": "Ohm",
    "ß": "ss",
}  # fmt: skip
_SPELL_OUT = "rrap-spell-out"


def _in_ascii(character: str) -> str:
    """Spelled out, or without its accents; failing that, a question mark."""
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLED_OUT.get(character) or plain or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


codecs.register_error(_SPELL_OUT, _spell_out)


def prepare_streams() -> None:
    """A pipe in a legacy code page may not know λ, and a windowed build has no streams at all."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(_Nowhere(), encoding="utf-8", errors=_SPELL_OUT))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)


class _Nowhere(io.BytesIO):
    """Stands in for a missing stream, so that no library has to test for one."""

    def write(self, data: Any, /) -> int:
        return len(data)


def has_stderr() -> bool:
    return sys.stderr is not None and not isinstance(getattr(sys.stderr, "buffer", None), _Nowhere)


def printable(text: str) -> str:
    """As standard output will show it, so that columns can be measured."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, _SPELL_OUT).decode(encoding)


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
