"""Reading text as people save it, in any encoding and line ending; and writing it whole."""

import codecs
import errno
import os
import re

from . import limits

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


def read_text(path: str) -> str:
    """A file's text with plain newlines. Bytes that are not UTF-8 are taken as Windows-1252.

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
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8"):
            raise OSError(errno.EILSEQ, f"not valid {encoding}", path) from None
        text = re.sub("[\udc80-\udcff]+", _western, data.decode("utf-8", "surrogateescape"))
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def write_all(fd: int, data: bytes) -> None:
    while data:
        data = data[os.write(fd, data) :]


def _western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "surrogateescape")
