"""This module splits the terminal's input into keys, pastes and replies to queries.

A read may end anywhere, even inside an escape sequence. So input that is incomplete is held until
more arrives or a timeout passes.
"""

import re

from ....text import PASTE_END, PASTE_START, encode
from .paste_detection import PasteDetector
from .pieces import Piece, PieceKind

_START = encode(PASTE_START)
_END = encode(PASTE_END)
_TEXT = re.compile(rb"[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]+")
_SEQUENCE = rb"\x1b(?:\[[0-?]*[ -/]*([@-~])?|O[0-9;]*([@-~])?)"
_REPORT = rb"\x1b\[(?:[<-?].*|[0-9;]+(?:[Rntx]|\$y)|[IO])"
_SHIFTED_F3 = rb"\x1b\[1;[2-8]R"  # This key has the same form as a cursor position report.
_STRING = rb"\x1b[\]P_][^\x00-\x1f]*(?:(\x07|\x1b\\)|\x1b?\Z)"
# ESC ], ESC P and ESC _ start control strings, but are also the keys M-], M-P and M-_. Unless a
# reply is expected, they count as a string only if they go on as a known reply does.
_STRING_STARTS = rb"\x1b(?:\][0-9lL]|P[0-9!$+=>?]|_G)"
_STRING_INTRODUCERS = (b"]", b"P", b"_")

_REPLY_TIMEOUT = 1.0
_META_KEY_TIMEOUT = 0.25
_PAUSE_IN_A_PASTE = 0.01


class InputDecoder:
    """Turns bytes from the terminal into `Piece`s.

    Give it input with `feed`, and call `expire` if the time from `deadline` passes without more.
    """

    def __init__(self) -> None:
        self._paste_detector = PasteDetector()
        self._unfinished = b""  # This is the start of an escape sequence.
        self._paste: bytearray | None = None  # This collects a bracketed paste until it ends.
        self._last_time = 0.0

    def feed(self, data: bytes, now: float, expects_reply: bool = False) -> list[Piece]:
        """Take bytes from the terminal, and return the pieces that are complete.

        `expects_reply` says that a query is unanswered, so that an ambiguous sequence is a reply.
        """
        pieces = [] if self._paste is None else self._abandon_paste(self._paste, data, now)
        data = self._unfinished + data
        self._unfinished = b""
        self._last_time = now
        position = 0
        while position < len(data):
            if self._paste is not None:
                position = self._read_paste(self._paste, data, position, pieces)
            elif text := _TEXT.match(data, position):
                pieces += self._paste_detector.add_text(text[0], now)
                position = text.end()
            elif piece := _control(data, position, expects_reply):
                pieces += self._add(piece, now)
                position += len(piece.data)
            else:
                self._unfinished = data[position:]
                position = len(data)
        return pieces

    @property
    def held(self) -> bytes:
        """The text that has arrived and has not yet been returned as a piece."""
        return self._paste_detector.held + bytes(self._paste or b"")

    @property
    def is_in_unmarked_paste(self) -> bool:
        """True while a paste without brackets is arriving."""
        return self._paste_detector.is_paste

    @property
    def is_undecided(self) -> bool:
        """True if the meaning of recent input depends on how soon more arrives."""
        return bool(self._unfinished) or self._paste_detector.deadline is not None

    def deadline(self, key_timeout: float, expects_reply: bool = False) -> float | None:
        """Return the time at which to call `expire`, or None if nothing needs a timeout.

        `key_timeout` is how many seconds the start of a key's escape sequence may wait for the
        rest.
        """
        if self._paste_detector.deadline is not None or not self._unfinished:
            return self._paste_detector.deadline
        is_string = self._unfinished[1:2] in _STRING_INTRODUCERS
        if expects_reply or (is_string and len(self._unfinished) > 2):
            return self._last_time + _REPLY_TIMEOUT
        return self._last_time + min(key_timeout, _META_KEY_TIMEOUT if is_string else 3600)

    def expire(self) -> list[Piece]:
        """Return the input that was held back, because no more has arrived by the deadline."""
        if self._paste_detector.deadline is not None:
            return self._paste_detector.end()
        keys = self._unfinished
        self._unfinished = b""
        return [Piece(PieceKind.KEYS, keys)] if keys else []

    def _add(self, piece: Piece, now: float) -> list[Piece]:
        """Handle a control key, escape sequence or reply, and return the pieces that are ready."""
        if piece.data == _START:
            self._paste = bytearray()
            return self._paste_detector.end()
        return self._paste_detector.add_other(piece, now)

    def _read_paste(self, paste: bytearray, data: bytes, position: int, pieces: list[Piece]) -> int:
        """Add `data` from `position` to a bracketed paste, and return where reading stopped.

        If the closing bracket is found, the whole paste is appended to `pieces`.
        """
        known = len(paste)
        paste += data[position:]
        end = paste.find(_END, max(known - len(_END), 0))
        if end < 0:
            return len(data)
        self._paste = None
        pieces.append(Piece(PieceKind.PASTE, bytes(paste[:end])))
        return position + end + len(_END) - known

    def _abandon_paste(self, paste: bytearray, data: bytes, now: float) -> list[Piece]:
        """End an open bracketed paste and return it, if `data` is a lone control key.

        Such a key, after a pause, was typed. It is the user's way out of a paste whose closing
        bracket never comes.
        """
        is_lone_key = len(data) == 1 and data != b"\x1b" and not _TEXT.match(data)
        if not is_lone_key or now - self._last_time < _PAUSE_IN_A_PASTE:
            return []
        self._paste = None
        return [Piece(PieceKind.PASTE, bytes(paste))]


def _control(data: bytes, start: int, expects_reply: bool) -> Piece | None:
    """Return the control key, escape sequence or reply at `start`, or None if it is incomplete."""
    key = data[start : start + 1]
    second = data[start + 1 : start + 2]
    if key != b"\x1b":
        return Piece(PieceKind.KEYS, key)
    if second in _STRING_INTRODUCERS:
        string = re.compile(_STRING).match(data, start)
        if string and (expects_reply or _may_be_reply(string[0])):
            return Piece(PieceKind.REPLY, string[0]) if string[1] else None
    elif sequence := re.compile(_SEQUENCE).match(data, start):
        if sequence.lastindex:
            is_reply = _is_report(sequence[0], expects_reply)
            return Piece(PieceKind.REPLY if is_reply else PieceKind.KEYS, sequence[0])
        if sequence.end() == len(data):
            return None
    return Piece(PieceKind.KEYS, key) if second else None


def _may_be_reply(string: bytes) -> bool:
    """Return True if a control string starts as replies do, or is too short to tell."""
    return len(string) == 2 or bool(re.match(_STRING_STARTS, string))


def _is_report(sequence: bytes, expects_reply: bool) -> bool:
    """Return True if a complete escape sequence is a report from the terminal, and not a key."""
    if sequence[-1] in b"ABCD~" or not re.fullmatch(_REPORT, sequence):
        return False
    return expects_reply or not re.fullmatch(_SHIFTED_F3, sequence)
