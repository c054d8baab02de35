"""This module keeps the unfinished last line of the child's output, which serves as the prompt."""

import re

from ....render.prompt import pen_after
from ....text import ENCODING, ESC, decode, encode

# This matches the queries that a terminal replies to: those about the cursor, the device, a mode,
# the window, a colour or a key.
QUERY = (
    r"\x1b(?:\[(?:\??[0-9]+n|[>=]?0?c|\??[0-9;]+\$p|>0?q|\?u|\?[0-9]+m|\?[0-9;]+S|(?:1[13-9]|2[01])t)"
    r"|(?:\][^\a\x1b]*;\?|P[$+]q[^\a\x1b]*|_G[^\a\x1b]*)(?:\a|\x1b\\))"
)

_LONGEST = 16_384
_LONGEST_HELD = 4096
_UNFINISHED_ESCAPE = rb"\x1b(?:\[[0-?]*[ -/]*|[\]PX^_k][^\a\x1b\n]*\x1b?|[ -/]*)\Z"
_UNFINISHED_CHARACTER = rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})\Z"


def split_unfinished(data: bytes) -> tuple[bytes, bytes]:
    """Split data into its complete part and any incomplete escape sequence or character.

    Nothing may be drawn in the middle of such a sequence, and it shows nothing until it is whole.
    """
    start = max(len(data) - _LONGEST_HELD, 0)
    found = None
    if (last := data.rfind(b"\x1b", start)) >= 0:
        # The last ESC may only start the terminator of a control string that began earlier.
        before_last = data.rfind(b"\x1b", start, last)
        found = re.compile(_UNFINISHED_ESCAPE).search(
            data, last if before_last < 0 else before_last
        )
    if not found and not data[-1:].isascii() and ENCODING == "utf-8":
        found = re.compile(_UNFINISHED_CHARACTER).search(data, max(len(data) - 3, 0))
    return (data[: found.start()], found[0]) if found else (data, b"")


def _start_of_last_line(data: bytes) -> int:
    """Return the index in `data` at which the cursor's current line starts.

    That is usually after the last newline. But restoring a saved cursor may go back to an earlier
    line, as after drawing a status line.
    """
    start = data.rfind(b"\n") + 1
    for save, restore in (b"\x1b7", b"\x1b8"), (b"\x1b[s", b"\x1b[u"):
        if start and (restored := data.rfind(restore, start)) >= 0:
            saved = data.rfind(save, max(start - _LONGEST_HELD, 0), restored)
            start = data.rfind(b"\n", 0, saved) + 1 if saved >= 0 else start
    return start


class LastLine:
    """Keeps what follows the last newline of some output, and the style in force at that point."""

    def __init__(self) -> None:
        self._style_codes = ""
        self._line = b""
        self._text: str | None = ""

    def add(self, data: bytes, columns: int) -> None:
        """Add output, for a terminal that is `columns` wide. A very long line loses its start."""
        line = self._line + data
        cut = _start_of_last_line(line)
        if len(line) - cut > _LONGEST:
            # Only whole rows are dropped, so that plain text keeps its column.
            cut += (len(line) - cut - _LONGEST // 2) // columns * columns
        if line.find(b"\x1b", 0, cut) >= 0:
            reset = max(line.rfind(b"\x1b[0m", 0, cut), line.rfind(b"\x1b[m", 0, cut), 0)
            self._style_codes = pen_after(
                self._style_codes, decode(line[max(reset, cut - _LONGEST_HELD) : cut])
            )
        self._line = line[cut:]
        self._text = None

    def replace(self, text: str) -> None:
        """Forget the output so far, and take the last line of `text` in its place."""
        self._style_codes = ""
        self._line = encode(text.rpartition("\n")[2])
        self._text = None

    @property
    def text(self) -> str:
        """The last line, preceded by the style codes that were in force at its start.

        Queries to the terminal are left out, since redrawing the prompt must not repeat them.
        """
        if self._text is None:
            text = decode(self._line)
            self._text = self._style_codes + (re.sub(QUERY, "", text) if ESC in text else text)
        return self._text
