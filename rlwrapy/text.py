"""Bytes, characters, graphemes and columns.

Text is `str` in which undecodable bytes are lone surrogates, so every byte survives the round
trip. wcwidth is slow to import, so it is imported only for text that is not ASCII.
"""

import re
import sys
import unicodedata
from collections.abc import Callable, Collection, Iterable

ENCODING = sys.getfilesystemencoding().replace("ascii", "utf-8")
ESC = "\x1b"

# One terminal escape sequence: a control sequence, a string such as a title, or a short escape.
ESCAPE_SEQUENCE = r"\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]PX^_k][^\a\x1b]*(?:\a|\x1b\\)|[ -/]*[0-~])"
STYLE_CODE = r"\x1b\[[0-9;:]*m"
PASTE_MODE = "\x1b[?2004h", "\x1b[?2004l"  # on, off
PASTE_START, PASTE_END = "\x1b[200~", "\x1b[201~"
_UNSAFE = r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
_LONGEST_GRAPHEME = 64


def decode(data: bytes) -> str:
    return data.decode(ENCODING, "surrogateescape")


def encode(text: str) -> bytes:
    try:
        return text.encode(ENCODING, "surrogateescape")
    except UnicodeEncodeError:
        return text.encode(ENCODING, "replace")


def graphemes(text: str) -> Iterable[str]:
    if text.isascii():
        return text
    import wcwidth

    return wcwidth.iter_graphemes(text)


def next_boundary(text: str, index: int) -> int:
    """Where the grapheme that starts at `index` ends."""
    if text[index : index + 2].isascii():
        return min(index + 1, len(text))
    return index + len(next(iter(graphemes(text[index : index + _LONGEST_GRAPHEME]))))


def previous_boundary(text: str, index: int) -> int:
    """Where the grapheme that ends at `index` starts."""
    if text[max(index - 2, 0) : index].isascii():
        return max(index - 1, 0)
    import wcwidth

    start = max(index - _LONGEST_GRAPHEME, 0)
    return start + wcwidth.grapheme_boundary_before(text[start:index], index - start)


def grapheme_start(text: str, index: int) -> int:
    """`index` itself, unless it lies inside a grapheme."""
    if text[index : index + 1].isascii():
        return index
    start = previous_boundary(text, index)
    return index if next_boundary(text, start) <= index else start


def run_end(text: str, index: int, belongs: Callable[[str], bool]) -> int:
    """Past the graphemes from `index` on whose first character `belongs`."""
    while index < len(text) and belongs(text[index]):
        index = next_boundary(text, index)
    return index


def run_start(text: str, index: int, belongs: Callable[[str], bool]) -> int:
    """Before the graphemes up to `index` whose first character `belongs`."""
    while index and belongs(text[start := previous_boundary(text, index)]):
        index = start
    return index


def step(text: str, index: int, count: int) -> int:
    """The position `count` graphemes from `index`, stopping at either end."""
    if text.isascii():
        return max(0, min(index + count, len(text)))
    move, edge = (next_boundary, len(text)) if count > 0 else (previous_boundary, 0)
    for _ in range(abs(count)):
        if index == edge:
            break
        index = move(text, index)
    return index


def line_span(text: str, index: int) -> tuple[int, int]:
    """Where the line that holds `index` starts and ends."""
    end = text.find("\n", index)
    return text.rfind("\n", 0, index) + 1, len(text) if end < 0 else end


def width(text: str) -> int:
    """Columns taken by text that has been through `visible`."""
    if text.isascii():
        return len(text)
    import wcwidth

    return max(wcwidth.wcswidth(text), 0)


def is_width_disputed(grapheme: str) -> bool:
    """Whether terminals differ on it: some measure graphemes, and some add up code points."""
    if grapheme.isascii():
        return False
    is_symbol = "\u2600" <= grapheme[0] <= "\u27bf" or "\U0001f000" <= grapheme[0] < "\U00020000"
    is_unknown = unicodedata.category(grapheme[0]) in ("Cn", "Co", "Mc", "Cf")
    is_accented = all(unicodedata.category(c) == "Mn" and c < "\ufe00" for c in grapheme[1:])
    return is_symbol or is_unknown or not is_accented


def greatest_width(grapheme: str) -> int:
    """The most columns that any terminal gives it."""
    if not is_width_disputed(grapheme):
        return width(grapheme)
    spacing = (each for each in grapheme if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return max(sum(max(width(each), 1) for each in spacing), width(grapheme), 2)


def common_start(texts: Collection[str]) -> str:
    first = min(texts, default="")
    return first[: shared_length(first, max(texts, default=""))]


def plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def fold_case(text: str) -> str:
    """Text in small letters, and of the same length."""
    if text.isascii():
        return text.lower()
    lower = text.lower().replace("ς", "σ")
    return lower if len(lower) == len(text) else "".join(each.lower()[0] for each in text)


def visible(text: str) -> str:
    """Text that a terminal shows and never obeys: controls as ^X, stray bytes in octal."""
    return text if text.isprintable() else re.sub(_UNSAFE, _format, text)


def _format(match: re.Match[str]) -> str:
    code = ord(match[0])
    if code < 0x80:
        return "^" + chr(code ^ 0x40)
    if code < 0x100 or 0xDC80 <= code <= 0xDCFF:
        return f"\\{code & 0xFF:o}"
    return f"\\u{code:04x}"


def without_escapes(text: str) -> str:
    return re.sub(ESCAPE_SEQUENCE, "", text) if ESC in text else text


def is_word_character(character: str) -> bool:
    """Letters, digits and the marks that combine with them."""
    if character.isalnum():
        return True
    if character.isascii():
        return False
    return unicodedata.category(character).startswith("M")


def shared_length(first: str, second: str) -> int:
    """The length of the common prefix, found by halving so that C does the comparing."""
    low, high = 0, min(len(first), len(second))
    if first[:high] == second[:high]:
        return high
    while high - low > 1:
        middle = (low + high) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle
    return low
