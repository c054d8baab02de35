"""Telling a paste without brackets from typing. A burst is input that comes with no pause."""

import re

from ....text import decode
from .pieces import Piece, PieceKind

_PAUSE = 0.01  # far quicker than fingers
# A paste comes in blocks, and a slow link puts gaps between them. One that is long, or has
# stopped inside a line, is likely to go on.
_LONG_PASTE, _PAUSE_IN_A_LONG_PASTE = 1000, 0.1
_LINE_ENDS = (b"\r", b"\n")
_TYPED = rb"[^\t\r\n]+|[\t\r\n]"
_SEVERAL_LINES = rb"[^\r\n](?:\r\n|[\r\n]+[^\r\n])"
_TAB_BEFORE_TEXT = rb"\t[^\t\r\n]"


class PasteDetector:
    """Is given text, which is characters, tabs and line ends, and told of all other input.

    It is a paste once it has text on both sides of a line end, a CRLF, or text behind a tab.
    But a tab that follows text typed earlier is a key, unless several lines come with it.
    Text is held until that is settled; a lone character never is.
    """

    def __init__(self) -> None:
        self._held = bytearray()
        self._last_time = 0.0
        self._last_key = b"\n"  # of those that have been passed on
        self._start_over()

    def _start_over(self) -> None:
        self._length = 0
        self._is_paste = self._ends_lines_with_cr = False
        self._passed_text = b""  # the character that this burst has just passed on, if any

    @property
    def is_paste(self) -> bool:
        """Whether a paste is arriving."""
        return self._is_paste

    @property
    def held(self) -> bytes:
        return bytes(self._held)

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
        if self._held or self._is_paste:
            return self._hold(text)
        follows_typing = not self._passed_text and not self._last_key.endswith(_LINE_ENDS)
        if text.startswith(b"\t") and follows_typing and not re.search(_SEVERAL_LINES, text):
            rest = text.lstrip(b"\t")
            return self._pass(text.removesuffix(rest)) + self._hold(rest)
        if text in _LINE_ENDS and not self._passed_text:
            return self._pass(text)
        if len(character := decode(text[:8])) == 1 and character.isprintable():
            self._passed_text = self._last_key = text
            return [Piece(PieceKind.KEYS, text)]
        return self._hold(text)

    def add_other(self, piece: Piece, now: float) -> list[Piece]:
        """A key or a reply, which must not overtake the text that is held."""
        self._note_input(now)
        pieces = [*self._release(), piece]
        if piece.kind is PieceKind.KEYS:
            self._passed_text, self._last_key = b"", piece.data
        return pieces

    def end(self) -> list[Piece]:
        pieces = self._release()
        self._start_over()
        return pieces

    def _note_input(self, now: float) -> None:
        # With a deadline set, only `end` tells of a pause: we may have been the slow one.
        if now - self._last_time > _PAUSE and self.deadline is None:
            self._start_over()
        self._last_time = now

    def _hold(self, text: bytes) -> list[Piece]:
        news = self._held[-1:] + text
        self._held += text
        if b"\r" not in news and b"\n" not in news:
            return []
        self._is_paste = self._is_paste or self._looks_pasted()
        if not self._is_paste:
            return []
        lines = bytes(self._held).splitlines(keepends=True)
        if lines[0].endswith(b"\r") and len(lines) > 1:
            self._ends_lines_with_cr = True
        endings = _LINE_ENDS if self._ends_lines_with_cr else b"\n"  # or an LF may follow
        self._held = bytearray(b"" if lines[-1].endswith(endings) else lines.pop())
        self._last_key = b"\n"
        return [self._pasted(line) for line in lines]

    def _pasted(self, line: bytes) -> Piece:
        passed, self._passed_text = self._passed_text, b""
        return Piece(PieceKind.PASTED_LINE, line, goes_on_from_keys=bool(passed))

    def _looks_pasted(self) -> bool:
        text = self._passed_text + self._held
        return bool(re.search(_SEVERAL_LINES, text) or re.search(_TAB_BEFORE_TEXT, text))

    def _release(self) -> list[Piece]:
        if not self._held:
            return []
        is_pasted = self._is_paste or self._looks_pasted()
        text, self._held = bytes(self._held), bytearray()
        pieces = self._pass(text)
        return [self._pasted(text)] if is_pasted else pieces

    def _pass(self, text: bytes) -> list[Piece]:
        self._last_key = text[-1:] or self._last_key
        if len(decode(text)) == 1:
            return [Piece(PieceKind.KEYS, text)]
        return [Piece(PieceKind.CLUMP, keys) for keys in re.findall(_TYPED, text)]
