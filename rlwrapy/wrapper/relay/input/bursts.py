"""Telling a paste without brackets from typing. A burst is input that comes with no pause."""

import re

from ....text import decode
from .pieces import Kind, Piece

_PAUSE = 0.01  # far quicker than fingers
# A paste comes in blocks, and a slow link puts gaps between them. One that is long, or has
# stopped inside a line, is likely to go on.
_LONG_PASTE, _PAUSE_IN_A_LONG_PASTE = 1000, 0.1
_LONGEST_CHARACTER = 4
_TYPED = re.compile(rb"[^\t\r\n]+|[\t\r\n]")


class Burst:
    """Is given text, which is characters, tabs and line ends, and told of all other keys.

    It is a paste once it has text on both sides of a line end, a tab with more text and a line
    end behind it, or a CRLF. Text is held until that is settled; a lone character never is.
    """

    def __init__(self) -> None:
        self._held = bytearray()
        self._last_time = 0.0
        self._start_over()

    def _start_over(self) -> None:
        self._length = 0
        self._is_paste = False
        self._ends_lines_with_cr = False
        self._has_passed_text = False
        self._is_editing = False  # the line has an editing key, so the rest of it is typed

    @property
    def deadline(self) -> float | None:
        """When to call `end`, if no input comes first."""
        if not self._held and not self._is_paste:
            return None
        is_cut = bool(self._held) and not self._held.endswith(b"\r")
        is_long = self._is_paste and (self._length >= _LONG_PASTE or is_cut)
        return self._last_time + (_PAUSE_IN_A_LONG_PASTE if is_long else _PAUSE)

    def add_text(self, text: bytes, now: float) -> list[Piece]:
        self._note_input(now)
        self._length += len(text)
        typed = b""
        if self._is_editing:
            typed, text = _first_line(text)
            self._is_editing = not typed.endswith((b"\r", b"\n"))
        elif not self._held and not self._is_paste and self._is_one_key(text):
            self._has_passed_text = text not in b"\r\n"
            return [Piece(Kind.KEYS, text)]
        return _as_keys(typed) + self._hold(text)

    def add_key(self, key: bytes, now: float) -> list[Piece]:
        self._note_input(now)
        self._is_editing, self._has_passed_text = True, False
        return [*self._release(), Piece(Kind.KEYS, key)]

    def end(self) -> list[Piece]:
        pieces = self._release()
        self._start_over()
        return pieces

    def _note_input(self, now: float) -> None:
        # With a deadline set, only `end` tells of a pause: we may have been the slow one.
        if self.deadline is None and now - self._last_time > _PAUSE:
            self._start_over()
        self._last_time = now

    def _is_one_key(self, text: bytes) -> bool:
        if text in (b"\r", b"\n"):
            return not self._has_passed_text
        return (
            len(text) <= _LONGEST_CHARACTER and len(key := decode(text)) == 1 and key.isprintable()
        )

    def _hold(self, text: bytes) -> list[Piece]:
        news = self._held[-1:] + text
        self._held += text
        if b"\r" not in news and b"\n" not in news:
            return []
        self._is_paste = self._is_paste or _is_pasted(b"x" * self._has_passed_text + self._held)
        if not self._is_paste:
            return []
        lines = bytes(self._held).splitlines(keepends=True)
        self._ends_lines_with_cr |= lines[0].endswith(b"\r") and len(lines) > 1
        endings = (b"\n", b"\r") if self._ends_lines_with_cr else b"\n"  # or an LF may follow
        self._held = bytearray(b"" if lines[-1].endswith(endings) else lines.pop())
        return [Piece(Kind.PASTED_LINE, line) for line in lines]

    def _release(self) -> list[Piece]:
        text, self._held = bytes(self._held), bytearray()
        return [Piece(Kind.PASTED_LINE, text)] if text and self._is_paste else _as_keys(text)


def _first_line(text: bytes) -> tuple[bytes, bytes]:
    ends = [index for index in (text.find(b"\r"), text.find(b"\n")) if index >= 0]
    cut = min(ends, default=len(text)) + 1
    return text[:cut], text[cut:]


def _is_pasted(text: bytes) -> bool:
    line, rest = _first_line(text.lstrip(b"\r\n"))
    if not line.endswith((b"\r", b"\n")):
        return False
    after_tab = line.partition(b"\t")[2]
    is_crlf = line.endswith(b"\r") and rest.startswith(b"\n")
    return bool(rest.strip(b"\r\n") or after_tab.strip(b"\t\r\n") or is_crlf)


def _as_keys(text: bytes) -> list[Piece]:
    return [Piece(Kind.KEYS, keys) for keys in _TYPED.findall(text)]
