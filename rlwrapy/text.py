"""This module converts and measures text in bytes, characters, graphemes and screen columns.

A grapheme is what a user sees as one character, such as a letter with its accents. Text is `str` in
which every byte survives decoding and encoding, as charsets.py explains. wcwidth is slow to import,
so it is imported only for text that is not ASCII.
"""

import re
import sys
import unicodedata
from collections.abc import Callable, Collection, Iterable

from .charsets import DoubleByteCharset, charset_named

ENCODING = sys.getfilesystemencoding().replace("ascii", "utf-8")
CHARSET = charset_named(ENCODING)
ESC = "\x1b"

# This matches one escape sequence: a control sequence, a string such as a title, or a short one.
ESCAPE_SEQUENCE = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]PX^_k][^\a\x1b]*(?:\a|\x1b\\)|[ -/]*[0-~])"
STYLE_CODE = r"\x1b\[[0-9;:]*m"
PASTE_MODE = "\x1b[?2004h", "\x1b[?2004l"  # These turn bracketed paste on and off.
PASTE_START = "\x1b[200~"
PASTE_END = "\x1b[201~"
_UNSAFE = r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
_LONGEST_GRAPHEME = 64
# In these scripts each vowel sign and other mark has a key of its own. They are Hebrew, Arabic, and
# those of South and South-East Asia. A joiner after one of their letters has its own key too.
_TYPED_SINGLY = (
    "[\u0590-\u109f\u1700-\u1aaf\u1b00-\u1cff\ua800-\ua95f\ua980-\uabff\U00011000-\U00011fff]"
    "[\u200c\u200d]*\\Z"
)


def decode(data: bytes) -> str:
    """Decode `data` in the locale's encoding, keeping invalid bytes as lone surrogates."""
    return CHARSET.decode(data)


def encode(text: str) -> bytes:
    """Encode `text` in the locale's encoding, with "?" for characters that it lacks."""
    return CHARSET.encode(text)


def graphemes(text: str) -> Iterable[str]:
    """Split `text` into graphemes, the units that a user sees as single characters."""
    if text.isascii():
        return text
    import wcwidth

    return wcwidth.iter_graphemes(text)


def next_boundary(text: str, index: int) -> int:
    """Return the end of the grapheme that starts at `index`."""
    if text[index : index + 2].isascii():
        return min(index + 1, len(text))
    return index + len(next(iter(graphemes(text[index : index + _LONGEST_GRAPHEME]))))


def previous_boundary(text: str, index: int) -> int:
    """Return the start of the grapheme that ends at `index`."""
    if text[max(index - 2, 0) : index].isascii():
        return max(index - 1, 0)
    import wcwidth

    start = max(index - _LONGEST_GRAPHEME, 0)
    return start + wcwidth.grapheme_boundary_before(text[start:index], index - start)


def backspace_start(text: str, index: int, count: int = 1) -> int:
    """Return the start of what `count` presses of Backspace delete before `index`.

    Each takes back what one key typed. That is a grapheme, such as an emoji or a letter with its
    accent, except in scripts whose graphemes are typed one code point at a time.
    """
    if text.isascii():
        return max(index - count, 0)
    for _ in range(count):
        if not index:
            break
        start = previous_boundary(text, index)
        is_typed_singly = index - start > 1 and re.search(_TYPED_SINGLY, text[start:index])
        index = index - 1 if is_typed_singly else start
    return index


def grapheme_start(text: str, index: int) -> int:
    """Return the start of the grapheme that contains `index`, which may be `index` itself."""
    if text[index : index + 1].isascii():
        return index
    start = previous_boundary(text, index)
    return index if next_boundary(text, start) <= index else start


def run_end(text: str, index: int, belongs: Callable[[str], bool]) -> int:
    """Return the end of the run of graphemes that starts at `index` and satisfies `belongs`.

    `belongs` is given the first character of each grapheme.
    """
    while index < len(text) and belongs(text[index]):
        index = next_boundary(text, index)
    return index


def run_start(text: str, index: int, belongs: Callable[[str], bool]) -> int:
    """Return the start of the run of graphemes that ends at `index` and satisfies `belongs`.

    `belongs` is given the first character of each grapheme.
    """
    while index and belongs(text[start := previous_boundary(text, index)]):
        index = start
    return index


def step(text: str, index: int, count: int) -> int:
    """Return the position `count` graphemes from `index`, stopping at either end of `text`."""
    if text.isascii():
        return max(0, min(index + count, len(text)))
    move, edge = (next_boundary, len(text)) if count > 0 else (previous_boundary, 0)
    for _ in range(abs(count)):
        if index == edge:
            break
        index = move(text, index)
    return index


def line_span(text: str, index: int) -> tuple[int, int]:
    """Return the start and end of the line that contains `index`, without its newline."""
    end = text.find("\n", index)
    return text.rfind("\n", 0, index) + 1, len(text) if end < 0 else end


def width(text: str) -> int:
    """Return the number of screen columns that `text` takes. Pass it through `visible` first."""
    if text.isascii():
        return len(text)
    if isinstance(CHARSET, DoubleByteCharset):
        return sum(CHARSET.columns(each) or _unicode_width(each) for each in graphemes(text))
    return _unicode_width(text)


def _unicode_width(text: str) -> int:
    import wcwidth

    return max(wcwidth.wcswidth(text), 0)


def is_width_disputed(grapheme: str) -> bool:
    """Return True if terminals disagree about how many columns `grapheme` takes.

    Some measure whole graphemes, and others add up the widths of their code points.
    """
    if grapheme.isascii() or CHARSET.columns(grapheme):
        return False
    is_symbol = "\u2600" <= grapheme[0] <= "\u27bf" or "\U0001f000" <= grapheme[0] < "\U00020000"
    is_unknown = unicodedata.category(grapheme[0]) in ("Cn", "Co", "Mc", "Cf")
    is_accented = all(unicodedata.category(c) == "Mn" and c < "\ufe00" for c in grapheme[1:])
    return is_symbol or is_unknown or not is_accented


def greatest_width(grapheme: str) -> int:
    """Return the most columns that any terminal gives `grapheme`."""
    if not is_width_disputed(grapheme):
        return width(grapheme)
    spacing = (each for each in grapheme if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return max(sum(max(width(each), 1) for each in spacing), width(grapheme), 2)


def common_start(texts: Collection[str]) -> str:
    """Return the longest prefix that all of `texts` share."""
    first = min(texts, default="")
    return first[: shared_length(first, max(texts, default=""))]


def plain_newlines(text: str) -> str:
    """Return `text` with each CR LF or lone CR replaced by LF."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def fold_case(text: str) -> str:
    """Return `text` in lower case for comparison, keeping its length so that offsets still hold."""
    if text.isascii():
        return text.lower()
    lower = text.lower().replace("ς", "σ")
    return lower if len(lower) == len(text) else "".join(each.lower()[0] for each in text)


def visible(text: str) -> str:
    """Return `text` in a form that is safe to print, because a terminal cannot act on it.

    Control characters are shown as ^X, and undecodable bytes in octal.
    """
    return text if text.isprintable() else re.sub(_UNSAFE, _format, text)


def visible_bytes(text: str) -> str:
    """Return `text` with each eight-bit byte as a character of its own, to be printed as it is.

    This is for text in an unknown encoding. ASCII's control characters are shown as ^X.
    """
    return re.sub(r"[\x00-\x1f\x7f]", _format, encode(text).decode("ascii", "surrogateescape"))


def _format(match: re.Match[str]) -> str:
    """Return the printable form of the unsafe character in `match`."""
    code = ord(match[0])
    if code < 0x80:
        return "^" + chr(code ^ 0x40)
    if code < 0x100 or 0xDC80 <= code <= 0xDCFF:
        return f"\\{code & 0xFF:o}"
    return f"\\u{code:04x}"


def without_escapes(text: str) -> str:
    """Return `text` with its terminal escape sequences removed."""
    return re.sub(ESCAPE_SEQUENCE, "", text) if ESC in text else text


def is_word_character(character: str) -> bool:
    """Return True if `character` is a letter, a digit or a combining mark."""
    if character.isalnum():
        return True
    if character.isascii():
        return False
    category = unicodedata.category(character)
    # In a double-byte encoding, a private-use character is nearly always a rare ideograph.
    return category.startswith("M") or (category == "Co" and isinstance(CHARSET, DoubleByteCharset))


def shared_length(first: str, second: str) -> int:
    """Return the length of the common prefix of two strings.

    It uses a binary search on slices, so that the comparing is done in C.
    """
    low = 0
    high = min(len(first), len(second))
    if first[:high] == second[:high]:
        return high
    while high - low > 1:
        middle = (low + high) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle
    return low
