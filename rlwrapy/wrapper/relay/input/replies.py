"""The terminal's replies, which are for a child that asked and never part of a line."""

from collections.abc import Callable

from ..child_state import Picture
from ..output.scanner import Scanner

# A child may ask first and leave canonical mode afterwards. If it stays there, the query was only
# in some file that it printed, and the reply would become the start of its next line.
_PATIENCE = 1.0


class Replies:
    def __init__(self, picture: Picture, scanner: Scanner, write: Callable[[bytes], None]) -> None:
        self._picture, self._scanner, self._write = picture, scanner, write
        self._waiting: list[bytes] = []
        self._deadline = 0.0

    @property
    def are_waiting(self) -> bool:
        return bool(self._waiting)

    def add(self, reply: bytes, now: float) -> None:
        if self._scanner.has_asked:
            self._waiting.append(reply)
            self._deadline = now + _PATIENCE
            self.deliver(now)

    def deliver(self, now: float) -> None:
        if self._waiting and (self._picture.is_raw or now >= self._deadline):
            for reply in self._waiting:
                self._scanner.note_reply()
                if self._picture.is_raw:
                    self._write(reply)
            self._waiting.clear()

    def discard(self) -> None:
        self._waiting.clear()
