"""Text from bytes whose encoding is not declared."""

import re
import unicodedata

from ....model.base import InputError, quoted
from ...storage import unicode_encoding

CODE_PAGES = {
    "cp1252": "Western (Windows)",
    "cp1250": "Central European (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
}
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_SIGNS = "·×²³°µ±€£¥§©®™–—‘’“”…•\xa0"


def _reads_as_latin(text: str) -> bool:
    """Accented letters come singly or in pairs and in the right case, and signs stay out of words."""
    if any(sum(not each.isascii() for each in word) > 0.6 * len(word) for word in re.findall(r"[^\W\d]{4,}", text)):
        return False
    for match in re.finditer(r"[^\x00-\x7f]+", text):
        before, after = text[max(match.start() - 2, 0) : match.start()], text[match.end() : match.end() + 2]
        letters = [each for each in match[0] if unicodedata.name(each, "").startswith("LATIN") and each != "ƒ"]
        signs = [each for each in match[0] if each not in letters]
        if len(letters) > 3 or any(each not in _SIGNS for each in signs):
            return False
        if letters and (
            not (before[-1:] + after[:1]).lower().islower() or (before[-1:].islower() and letters[0].isupper())
        ):
            return False
        in_word = before[-1:].isalpha() and after.isalpha() and after.islower()
        if signs and not set(signs) <= set("·×’–—") and (in_word or letters):
            return False
    return True


def _is_damaged_utf8(data: bytes) -> bool:
    """A code page would read it without complaint, and garble every accent."""
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= 3 * broken


def _guess_code_page(data: bytes) -> str | None:
    for page in _LATIN:
        text = data[:200_000].decode(page, errors="replace")
        if _reads_as_latin(text):
            return page
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    # Digits and English headers would drown the few words that tell the language.
    words = b" ".join(
        re.findall(rb"[^,;\t\r\n]*[\x80-\xff][^,;\t\r\n]*", re.sub(rb"[^,;\t\r\n]{300,}", b"", data))[:2000]
    )
    best = from_bytes(words, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best else None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    guessed = None
    try:
        try:
            text = data.decode(encoding or unicode_encoding(data))
        except UnicodeDecodeError:
            if encoding or unicode_encoding(data) != "utf-8" or _is_damaged_utf8(data):
                raise
            guessed = _guess_code_page(data) or "cp1252"
            text = data.decode(guessed)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: is not text in a known encoding; name the encoding, or save as UTF-8") from None
    except (LookupError, UnicodeError):
        raise InputError(f"there is no text encoding named {quoted(encoding)}") from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("is neither text nor a workbook (xlsx, xls or ods)")
    return text, guessed
