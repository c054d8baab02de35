"""Reading text as people save it, in any encoding and line ending; and writing it whole."""

import codecs
import errno
import os
import re
from collections.abc import Callable
from contextlib import suppress

from . import limits
from .ownership import leaving_to_owner
from .text import ENCODING, plain_newlines

_BLOCK, _HEAD = 1 << 18, 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def sniff(head: bytes) -> tuple[bytes, str | None]:
    """The byte-order mark that a file starts with, and the encoding that its start reveals."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return mark, encoding
    even, odd = head[0:_HEAD:2], head[1:_HEAD:2]
    if odd.count(0) * 2 > len(odd) and 0 not in even:
        return b"", "utf-16-le"
    if even.count(0) * 2 > len(even) and 0 not in odd:
        return b"", "utf-16-be"
    return b"", None


def read_text(path: str, warn: Callable[[str], object] | None = None) -> str:
    """A file's text with plain newlines, all of which can be written in the locale's encoding.

    `warn` gets one line if the encoding is a guess, or the locale lacks some of the characters.
    Raises OSError, also for a file that is too large or is broken UTF-16.
    """
    with open(path, "rb") as file:
        data = bytearray()
        while len(data) <= limits.TEXT_FILE and (block := file.read(_BLOCK)):
            data += block
    if len(data) > limits.TEXT_FILE:
        raise OSError(errno.EFBIG, f"larger than {limits.TEXT_FILE:,} bytes", path)
    mark, encoding = sniff(bytes(data[:_HEAD]))
    del data[: len(mark)]
    if encoding in (None, "utf-8"):
        text, doubt = _decode(data, encoding or ENCODING)
    elif (wide := _strictly(data, encoding)) is not None:
        text, doubt = wide, ""
    else:
        raise OSError(errno.EILSEQ, f"not valid {encoding}", path)
    if lacking := _lacking(text):
        text = text.translate({ord(character): _as_bytes(character) for character in lacking})
        doubt = f"has characters that {ENCODING.upper()} lacks; they are kept as UTF-8 bytes"
    if doubt and warn:
        warn(f"{path} {doubt}")
    return plain_newlines(text)


def write_all(fd: int, data: bytes) -> None:
    while data:
        data = data[os.write(fd, data) :]


def _decode(data: bytearray, expected: str) -> tuple[str, str]:
    """The text, as UTF-8 or in the `expected` encoding, and what is doubtful about it."""
    utf8, name = _strictly(data, "utf-8"), expected.upper()
    if expected == "utf-8" or data.isascii():
        if utf8 is not None:
            return utf8, ""
        text = re.sub("[\udc80-\udcff]+", _western, data.decode("utf-8", "surrogateescape"))
        return text, "is not valid UTF-8; its stray bytes were read as Windows-1252"
    local = _strictly(data, expected)
    if utf8 is None:
        if local is not None:
            return local, ""
        text = data.decode(expected, "surrogateescape")
        return text, f"is neither {name} nor UTF-8; its stray bytes are kept as they are"
    if local is None or _is_surely_utf8(utf8, is_multibyte_locale=len(local) < len(data)):
        return utf8, ""
    return local, f"could be {name} or UTF-8, and was read as {name}"


def _is_surely_utf8(text: str, is_multibyte_locale: bool) -> bool:
    """Legacy text passes for UTF-8 by chance, but hardly ever with characters of three bytes."""
    letters = {character for character in set(text) if not character.isascii()}
    if max(letters) >= "\u0800":
        return True
    # Many a GBK or EUC character is also two bytes of UTF-8, so there they prove nothing.
    return not is_multibyte_locale and letters != _lacking(text)


def _strictly(data: bytearray, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _lacking(text: str) -> set[str]:
    """The characters that the locale cannot encode. Stray bytes are not among them."""
    if ENCODING == "utf-8" or text.isascii():
        return set()
    characters = (each for each in set(text) if not "\udc80" <= each <= "\udcff")
    return {each for each in characters if not each.encode(ENCODING, "ignore")}


def _as_bytes(character: str) -> str:
    return character.encode().decode("ascii", "surrogateescape")


def _western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "surrogateescape")


def write_to_cache(path: str, data: bytes, *, is_program: bool = False) -> None:
    """Write a file so that another wrapper finds all of it, or none. Raises OSError."""
    draft = f"{path}.{os.getpid()}"
    with suppress(FileNotFoundError):
        os.unlink(draft)
    with leaving_to_owner(draft):
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        # O_EXCL refuses a symlink, through which root could be made to overwrite any file.
        fd = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o700 if is_program else 0o600)
    try:
        with open(fd, "wb") as file:
            file.write(data)
        os.replace(draft, path)
    except OSError:
        with suppress(OSError):
            os.unlink(draft)
        raise
