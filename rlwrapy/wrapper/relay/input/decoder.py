"""Naming each piece of the terminal's input, wherever its bytes were split: key, paste or reply."""

import re

from ....text import PASTE_END, PASTE_START, encode
from .paste_detection import PasteDetector
from .pieces import Piece, PieceKind

_START, _END = encode(PASTE_START), encode(PASTE_END)
_TEXT = re.compile(rb"[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]+")
_SEQUENCE = rb"\x1b(?:\[[0-?]*[ -/]*([@-~])?|O[0-9;]*([@-~])?)"
_REPORT = rb"\x1b\[(?:[<-?].*|[0-9;]+(?:[Rntx]|\$y)|[IO])"
_SHIFTED_F3 = rb"\x1b\[1;[2-8]R"  # spelled as a cursor report is
_STRING = rb"\x1b[\]P_][^\x00-\x1f]*(?:(\x07|\x1b\\)|\x1b?\Z)"
# M-], M-P and M-_ are keys, so unless a reply is due a string must start as replies do.
_STRING_STARTS = rb"\x1b(?:\][0-9lL]|P[0-9!$+=>?]|_G)"
_STRING_INTRODUCERS = (b"]", b"P", b"_")

_REPLY_TIMEOUT = 1.0
_META_KEY_TIMEOUT = 0.25
_PAUSE_IN_A_PASTE = 0.01


class InputDecoder:
    def __init__(self) -> None:
        self._burst = PasteDetector()
        self._unfinished = b""  # the start of an escape sequence
        self._paste: bytearray | None = None
        self._last_time = 0.0

    def feed(self, data: bytes, now: float, expects_reply: bool = False) -> list[Piece]:
        pieces = [] if self._paste is None else self._abandon_paste(self._paste, data, now)
        data, self._unfinished, self._last_time = self._unfinished + data, b"", now
        position = 0
        while position < len(data):
            if self._paste is not None:
                position = self._read_paste(self._paste, data, position, pieces)
            elif text := _TEXT.match(data, position):
                pieces += self._burst.add_text(text[0], now)
                position = text.end()
            elif piece := _control(data, position, expects_reply):
                pieces += self._add(piece, now)
                position += len(piece.data)
            else:
                self._unfinished, position = data[position:], len(data)
        return pieces

    @property
    def held(self) -> bytes:
        """The text that has come and has not been passed on."""
        return self._burst.held + bytes(self._paste or b"")

    @property
    def is_in_unmarked_paste(self) -> bool:
        return self._burst.is_paste

    @property
    def is_undecided(self) -> bool:
        """Whether it matters when the next input comes."""
        return bool(self._unfinished) or self._burst.deadline is not None

    def deadline(self, key_timeout: float, expects_reply: bool = False) -> float | None:
        """When to call `expire`. `key_timeout` is how long the start of a key may wait."""
        if self._burst.deadline is not None or not self._unfinished:
            return self._burst.deadline
        is_string = self._unfinished[1:2] in _STRING_INTRODUCERS
        if expects_reply or (is_string and len(self._unfinished) > 2):
            return self._last_time + _REPLY_TIMEOUT
        return self._last_time + min(key_timeout, _META_KEY_TIMEOUT if is_string else 3600)

    def expire(self) -> list[Piece]:
        """No more input has come, so what was held back is what it seems to be."""
        if self._burst.deadline is not None:
            return self._burst.end()
        keys, self._unfinished = self._unfinished, b""
        return [Piece(PieceKind.KEYS, keys)] if keys else []

    def _add(self, piece: Piece, now: float) -> list[Piece]:
        if piece.data == _START:
            self._paste = bytearray()
            return self._burst.end()
        return self._burst.add_other(piece, now)

    def _read_paste(self, paste: bytearray, data: bytes, position: int, pieces: list[Piece]) -> int:
        known = len(paste)
        paste += data[position:]
        end = paste.find(_END, max(known - len(_END), 0))
        if end < 0:
            return len(data)
        self._paste = None
        pieces.append(Piece(PieceKind.PASTE, bytes(paste[:end])))
        return position + end + len(_END) - known

    def _abandon_paste(self, paste: bytearray, data: bytes, now: float) -> list[Piece]:
        """A control key that comes alone was typed, and is the way out of a paste with no end."""
        is_lone_key = len(data) == 1 and data != b"\x1b" and not _TEXT.match(data)
        if not is_lone_key or now - self._last_time < _PAUSE_IN_A_PASTE:
            return []
        self._paste = None
        return [Piece(PieceKind.PASTE, bytes(paste))]


def _control(data: bytes, start: int, expects_reply: bool) -> Piece | None:
    """The control key, escape sequence or reply at `start`. None if it may not be all there."""
    key, second = data[start : start + 1], data[start + 1 : start + 2]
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
    return len(string) == 2 or bool(re.match(_STRING_STARTS, string))


def _is_report(sequence: bytes, expects_reply: bool) -> bool:
    if sequence[-1] in b"ABCD~" or not re.fullmatch(_REPORT, sequence):
        return False
    return expects_reply or not re.fullmatch(_SHIFTED_F3, sequence)
