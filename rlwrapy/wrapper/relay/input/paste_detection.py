"""This module tells typing from a paste that the terminal has not marked with brackets.

The evidence is timing and content. A burst is input that arrives with no pause, and a burst is a
paste if it holds something that fast typing would not.
"""

import re

from ....text import decode
from .pieces import Piece, PieceKind

_PAUSE = 0.01  # Nobody types two keys within this many seconds.
# A paste comes in blocks, and a slow link puts gaps between them. A paste that is long, or has
# stopped inside a line, is likely to go on, so it is allowed a longer pause.
_LONG_PASTE = 1000
_PAUSE_IN_A_LONG_PASTE = 0.1
_LINE_ENDS = (b"\r", b"\n")
_TYPED = rb"[^\t\r\n]+|[\t\r\n]"
_SEVERAL_LINES = rb"[^\r\n](?:\r\n|[\r\n]+[^\r\n])"
_TAB_BEFORE_TEXT = rb"\t[^\t\r\n]"


class PasteDetector:
    """Classifies text from the terminal as typed keys or as the lines of a paste.

    Text means characters, tabs and line ends, and goes to `add_text`. All other input goes to
    `add_other`, so that the order is kept.

    A burst is a paste once it has text on both sides of a line end, a CRLF, or text after a tab.
    But a tab that follows text typed earlier is a key, unless several lines come with it. Text is
    held until that is decided. A lone character is never held.
    """

    def __init__(self) -> None:
        self._held = bytearray()
        self._last_time = 0.0
        self._last_key = b"\n"  # This is the last key that was passed on.
        self._start_over()

    def _start_over(self) -> None:
        self._length = 0
        self._is_paste = self._ends_lines_with_cr = False
        self._passed_text = b""  # This is any lone character that the burst has just passed on.

    @property
    def is_paste(self) -> bool:
        """True while a paste is arriving."""
        return self._is_paste

    @property
    def held(self) -> bytes:
        """The text that has arrived and has not yet been returned as a piece."""
        return bytes(self._held)

    @property
    def deadline(self) -> float | None:
        """The time at which the paste counts as over if no more input comes, or None."""
        if not self._held and not self._is_paste:
            return None
        is_cut = bool(self._held) and not self._held.endswith(b"\r")
        is_long = self._is_paste and (self._length >= _LONG_PASTE or is_cut)
        return self._last_time + (_PAUSE_IN_A_LONG_PASTE if is_long else _PAUSE)

    def add_text(self, text: bytes, now: float) -> list[Piece]:
        """Take characters, tabs and line ends, and return the pieces that are ready."""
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
        """Take a control key or a reply, and return it after any held text, to keep the order."""
        self._note_input(now)
        pieces = [*self._release(), piece]
        if piece.kind is PieceKind.KEYS:
            self._passed_text = b""
            self._last_key = piece.data
        return pieces

    def end(self) -> list[Piece]:
        """End the burst because the input has paused, and return the held text as pieces."""
        pieces = self._release()
        self._start_over()
        return pieces

    def _note_input(self, now: float) -> None:
        """Record the time of some input, and start a new burst if a pause came before it."""
        # While a deadline is set, only `end` counts as a pause, since we may have read late.
        if now - self._last_time > _PAUSE and self.deadline is None:
            self._start_over()
        self._last_time = now

    def _hold(self, text: bytes) -> list[Piece]:
        """Add text to what is held, and return its complete lines if the burst is a paste."""
        recent = self._held[-1:] + text
        self._held += text
        if b"\r" not in recent and b"\n" not in recent:
            return []
        self._is_paste = self._is_paste or self._looks_pasted()
        if not self._is_paste:
            return []
        lines = bytes(self._held).splitlines(keepends=True)
        if lines[0].endswith(b"\r") and len(lines) > 1:
            self._ends_lines_with_cr = True
        # An LF may still follow a final CR, unless this paste ends its lines with CR alone.
        endings = _LINE_ENDS if self._ends_lines_with_cr else b"\n"
        self._held = bytearray(b"" if lines[-1].endswith(endings) else lines.pop())
        self._last_key = b"\n"
        return [self._pasted(line) for line in lines]

    def _pasted(self, line: bytes) -> Piece:
        passed = self._passed_text
        self._passed_text = b""
        return Piece(PieceKind.PASTED_LINE, line, goes_on_from_keys=bool(passed))

    def _looks_pasted(self) -> bool:
        text = self._passed_text + self._held
        return bool(re.search(_SEVERAL_LINES, text) or re.search(_TAB_BEFORE_TEXT, text))

    def _release(self) -> list[Piece]:
        """Return all the held text: as a pasted line if it looks pasted, or else as keys."""
        if not self._held:
            return []
        is_pasted = self._is_paste or self._looks_pasted()
        text = bytes(self._held)
        self._held = bytearray()
        pieces = self._pass(text)
        return [self._pasted(text)] if is_pasted else pieces

    def _pass(self, text: bytes) -> list[Piece]:
        """Return text as typed keys: one character, or clumps split at tabs and line ends."""
        self._last_key = text[-1:] or self._last_key
        if len(decode(text)) == 1:
            return [Piece(PieceKind.KEYS, text)]
        return [Piece(PieceKind.CLUMP, keys) for keys in re.findall(_TYPED, text)]
