"""This module converts between bytes and text in any encoding, without ever changing a byte.

A byte that is not valid becomes a lone surrogate, as is usual in Python. That is not enough for the
older East Asian encodings, in which most characters have two bytes. Python's tables lack some of
their codes, and read others as a character that is written back as a different code. Each such code
becomes one private-use character, called a placeholder, so that it is edited as a whole.
"""

import codecs
import re
import sys
from collections.abc import Mapping

_PAIR = rb"[\x81-\xfe][\x40-\x7e\x80-\xfe]"
_LEAD = rb"[\x81-\xfe]"
_EUC = rb"[\xa1-\xfe]{2}", rb"[\xa1-\xfe]"
_SHIFT_JIS = rb"[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]", rb"[\x81-\x9f\xe0-\xfc]"
# Each encoding has two patterns: for a code of several bytes, and for the beginning of one.
_CODES = {
    "big5": (_PAIR, _LEAD),
    "big5hkscs": (_PAIR, _LEAD),
    "cp932": _SHIFT_JIS,
    "cp949": (_PAIR, _LEAD),
    "cp950": (_PAIR, _LEAD),
    "euc_jp": (rb"(?:\x8e|\x8f?[\xa1-\xfe])[\xa1-\xfe]", rb"\x8e|\x8f?[\xa1-\xfe]|\x8f"),
    "euc_kr": _EUC,
    "gb18030": (_PAIR + rb"|(?:[\x81-\xfe][0-9]){2}", rb"[\x81-\xfe](?:[0-9][\x81-\xfe]?)?"),
    "gb2312": _EUC,
    "gbk": (_PAIR, _LEAD),
    "shift_jis": _SHIFT_JIS,
}
# A placeholder is the last two bytes of its code, added to one of these. The second is for the
# codes of three bytes in EUC-JP, which all start with the same byte.
_TWO_BYTES = 0xF0000
_THREE_BYTES = 0x100000
_THREE_BYTE_LEAD = b"\x8f"
_HALF_WIDTH_LEAD = b"\x8e"  # In EUC-JP, this starts a katakana that takes one column.
_PLACEHOLDER = "[\U000f8140-\U000ffefe\U0010a1a1-\U0010fefe]"
_STRAY_BYTE = "[\udc80-\udcff]"
# In the C locale, Python turns on its UTF-8 mode and sets LC_CTYPE to one of these.
_COERCED_LOCALES = ("C.UTF-8", "C.utf8", "UTF-8")


class Charset:
    """A charset decodes and encodes text in the Python encoding `name`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def decode(self, data: bytes) -> str:
        """Return text for `data`, from which `encode` makes the same bytes again."""
        return data.decode(self.name, "surrogateescape")

    def decode_whole(self, data: bytes) -> tuple[str, bytes]:
        """Decode the whole characters in `data`, and also return an unfinished one at its end."""
        if data.isascii():
            return data.decode(), b""
        decoder = codecs.getincrementaldecoder(self.name)("surrogateescape")
        return decoder.decode(data), decoder.getstate()[0]

    def encode(self, text: str) -> bytes:
        """Return the bytes of `text`, with "?" for each character that the encoding lacks."""
        try:
            return text.encode(self.name, "surrogateescape")
        except UnicodeEncodeError:
            pieces = re.split(f"({_STRAY_BYTE}|{_PLACEHOLDER})", text)
            return b"".join(map(self._encode_piece, pieces))

    def is_valid(self, data: bytes) -> bool:
        """Return True if `data` has no stray bytes, which are those outside any character."""
        try:
            data.decode(self.name)
        except UnicodeDecodeError:
            return not has_stray_bytes(self.decode(data))
        return True

    def columns(self, grapheme: str) -> int | None:
        """Return the width that the encoding gives `grapheme`, or None if Unicode decides it."""
        return None

    def _encode_piece(self, text: str) -> bytes:
        """Encode a stray byte, a placeholder, or text that has neither."""
        return text.encode(self.name, "surrogateescape" if has_stray_bytes(text) else "replace")


class DoubleByteCharset(Charset):
    """This is the charset for an older Chinese, Japanese or Korean encoding, such as Big5."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        code, beginning = _CODES[name]
        self._piece = re.compile(rb"(?s)[\x00-\x7f]+|%b|." % code)
        self._piece_or_beginning = re.compile(rb"(?s)[\x00-\x7f]+|%b|(%b)\Z|." % (code, beginning))

    def decode(self, data: bytes) -> str:
        if (text := self._decode_exactly(data)) is not None:
            return text
        pieces = self._piece.findall(data)
        texts = {piece: self._decode_piece(piece) for piece in set(pieces)}
        return "".join(map(texts.__getitem__, pieces))

    def decode_whole(self, data: bytes) -> tuple[str, bytes]:
        unfinished = b"".join(self._piece_or_beginning.findall(data))
        return self.decode(data.removesuffix(unfinished)), unfinished

    def columns(self, grapheme: str) -> int | None:
        """Return the width of `grapheme` on a terminal, which gives a two-byte code two columns.

        The codes of four bytes in GB18030 cover the rest of Unicode, and have Unicode's widths.
        """
        code = self.encode(grapheme)
        if self.name == "euc_jp" and code.startswith(_HALF_WIDTH_LEAD):
            return (len(code) + 1) // 2
        return None if len(code) > 3 else min(len(code), 2)

    def _decode_exactly(self, data: bytes) -> str | None:
        """Return Python's text for `data`, or None if it has none that encodes as `data` again."""
        try:
            text = data.decode(self.name)
            return text if text.encode(self.name) == data else None
        except UnicodeError:
            return None

    def _decode_piece(self, piece: bytes) -> str:
        """Decode a run of ASCII, one code, or one stray byte."""
        if (text := self._decode_exactly(piece)) is not None:
            return text
        # GB18030 has codes of its own for the placeholders, so they cannot stand for others there.
        if len(piece) == 1 or self.name == "gb18030":
            return piece.decode("ascii", "surrogateescape")
        return chr((_TWO_BYTES if len(piece) == 2 else _THREE_BYTES) + int.from_bytes(piece[-2:]))

    def _encode_piece(self, text: str) -> bytes:
        if self.name == "gb18030" or not re.fullmatch(_PLACEHOLDER, text):
            return super()._encode_piece(text)
        lead = _THREE_BYTE_LEAD if ord(text) >= _THREE_BYTES else b""
        return lead + (ord(text) & 0xFFFF).to_bytes(2)


def charset_named(name: str) -> Charset:
    """Return the charset for the encoding that Python calls `name`."""
    return DoubleByteCharset(name) if name in _CODES else Charset(name)


def is_encoding_unknown(environ: Mapping[str, str]) -> bool:
    """Return True in the C locale, which does not say how the terminal encodes text."""
    locale = environ.get("LC_ALL") or environ.get("LC_CTYPE") or environ.get("LANG") or "C"
    is_coerced = bool(sys.flags.utf8_mode) and not environ.get("LC_ALL")
    return locale in ("C", "POSIX") or (is_coerced and environ.get("LC_CTYPE") in _COERCED_LOCALES)


def has_stray_bytes(text: str) -> bool:
    """Return True if `text` holds bytes that could not be decoded."""
    return not text.isascii() and re.search(_STRAY_BYTE, text) is not None
