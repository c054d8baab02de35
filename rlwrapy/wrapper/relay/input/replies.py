"""The terminal's replies, which are for a child that asked and never part of a line."""

from collections.abc import Callable

from ..child_state import ChildState
from ..output.scanner import OutputScanner

# A child may ask first and leave canonical mode afterwards. If it stays there, the query was only
# in some file that it printed, and the reply would become the start of its next line.
_TIMEOUT = 1.0


class ReplyForwarder:
    def __init__(
        self, child_state: ChildState, scanner: OutputScanner, write: Callable[[bytes], None]
    ) -> None:
        self._child_state, self._scanner, self._write = child_state, scanner, write
        self._waiting: list[bytes] = []
        self._deadline = 0.0

    @property
    def are_waiting(self) -> bool:
        return bool(self._waiting)

    def add(self, reply: bytes, now: float) -> None:
        if self._scanner.has_asked:
            self._waiting.append(reply)
            self._deadline = now + _TIMEOUT
            self.deliver(now)

    def deliver(self, now: float) -> None:
        if self._waiting and (self._child_state.is_raw or now >= self._deadline):
            for reply in self._waiting:
                self._scanner.note_reply()
                if self._child_state.is_raw:
                    self._write(reply)
            self._waiting.clear()

    def discard(self) -> None:
        self._waiting.clear()
