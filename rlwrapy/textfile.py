"""This module reads text files in any encoding and line ending, and writes data in full."""

import codecs
import errno
import os
import re
from collections.abc import Callable
from contextlib import suppress

from . import limits
from .charsets import charset_named, has_stray_bytes
from .ownership import leaving_to_owner
from .text import ENCODING, plain_newlines

_BLOCK = 1 << 18
_HEAD = 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def sniff(head: bytes) -> tuple[bytes, str | None]:
    """Return the byte-order mark and the encoding that a file's first bytes, `head`, reveal.

    The mark is b"" if there is none, and the encoding is None if it cannot be told.
    """
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return mark, encoding
    even = head[0:_HEAD:2]
    odd = head[1:_HEAD:2]
    if odd.count(0) * 2 > len(odd) and 0 not in even:
        return b"", "utf-16-le"
    if even.count(0) * 2 > len(even) and 0 not in odd:
        return b"", "utf-16-be"
    return b"", None


def read_text(path: str, warn: Callable[[str], object] | None = None) -> str:
    """Return a file's text with LF newlines, in a form that the locale's encoding can write.

    `warn` is called with a message if the encoding is a guess, or if the locale lacks some of the
    characters. Raises OSError if the file is unreadable, too large, or invalid UTF-16 or UTF-32.
    """
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size
        data = bytearray()
        # A pipe or a device has no size, so what is read is counted too.
        while size <= limits.TEXT_FILE and (block := file.read(_BLOCK)):
            data += block
            size = len(data)
    if size > limits.TEXT_FILE:
        raise OSError(errno.EFBIG, f"larger than {limits.TEXT_FILE:,} bytes", path)
    mark, encoding = sniff(bytes(data[:_HEAD]))
    del data[: len(mark)]
    if encoding in (None, "utf-8"):
        text, warning = _decode(data, encoding or ENCODING)
    elif (wide := _try_decode(data, encoding)) is not None:
        text = wide
        warning = ""
    else:
        raise OSError(errno.EILSEQ, f"not valid {encoding}", path)
    if lacking := _unencodable(text):
        text = text.translate({ord(character): _as_bytes(character) for character in lacking})
        warning = f"has characters that {ENCODING.upper()} lacks; they are kept as UTF-8 bytes"
    if warning and warn:
        warn(f"{path} {warning}")
    return plain_newlines(text)


def write_all(fd: int, data: bytes) -> None:
    """Write all of `data` to `fd`, continuing after partial writes."""
    while data:
        data = data[os.write(fd, data) :]


def _decode(data: bytearray, expected: str) -> tuple[str, str]:
    """Decode `data` as UTF-8 or as `expected`, and return the text and a warning (or "")."""
    utf8 = _try_decode(data, "utf-8")
    name = expected.upper()
    if expected == "utf-8" or data.isascii():
        if utf8 is not None:
            return utf8, ""
        text = re.sub("[\udc80-\udcff]+", _as_windows_1252, data.decode("utf-8", "surrogateescape"))
        return text, "is not valid UTF-8; its stray bytes were read as Windows-1252"
    local = charset_named(expected).decode(bytes(data))
    is_local = not has_stray_bytes(local)
    if utf8 is None:
        if is_local:
            return local, ""
        return local, f"is neither {name} nor UTF-8; its stray bytes are kept as they are"
    if not is_local or _is_surely_utf8(utf8, is_multibyte_locale=len(local) < len(data)):
        return utf8, ""
    return local, f"could be {name} or UTF-8, and was read as {name}"


def _is_surely_utf8(text: str, is_multibyte_locale: bool) -> bool:
    """Return True if `text`, decoded as UTF-8, is unlikely to have been in another encoding.

    Text in a legacy encoding can be valid UTF-8 by chance, but hardly ever with three-byte
    characters.
    """
    letters = {character for character in set(text) if not character.isascii()}
    if max(letters) >= "\u0800":
        return True
    # Many GBK and EUC characters are also valid two-byte UTF-8, which then proves nothing.
    return not is_multibyte_locale and letters != _unencodable(text)


def _try_decode(data: bytearray, encoding: str) -> str | None:
    """Return `data` decoded in `encoding`, or None if it is not valid in that encoding."""
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unencodable(text: str) -> set[str]:
    """Return the characters of `text` that the locale cannot encode, apart from stray bytes."""
    if ENCODING == "utf-8" or text.isascii():
        return set()
    charset = charset_named(ENCODING)
    return {each for each in set(text) if each != "?" and charset.encode(each) == b"?"}


def _as_bytes(character: str) -> str:
    """Return the UTF-8 bytes of `character` as lone surrogates, which any locale can write."""
    return character.encode().decode("ascii", "surrogateescape")


def _as_windows_1252(stray: re.Match[str]) -> str:
    """Return the matched run of undecodable bytes, decoded as Windows-1252."""
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "surrogateescape")


def write_to_cache(path: str, data: bytes, *, is_program: bool = False) -> None:
    """Write a cache file atomically, so that another process sees all of it or none.

    With `is_program`, the file is made executable. Raises OSError.
    """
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
