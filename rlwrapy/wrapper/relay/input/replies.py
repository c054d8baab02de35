"""This module forwards the terminal's replies to a child that has sent a query.

A reply, such as a cursor position report, must never become part of a line.
"""

from collections.abc import Callable

from ..child_state import ChildState
from ..output.scanner import OutputScanner

# A child may send a query first and leave canonical mode afterwards, so a reply waits this many
# seconds. If the child stays in canonical mode, the query was only in some file that it printed,
# and the reply would become the start of its next line.
_TIMEOUT = 1.0


class ReplyForwarder:
    """Holds the terminal's replies until the child's tty is raw, and then writes them to it."""

    def __init__(
        self, child_state: ChildState, scanner: OutputScanner, write: Callable[[bytes], None]
    ) -> None:
        self._child_state = child_state
        self._scanner = scanner
        self._write = write
        self._waiting: list[bytes] = []
        self._deadline = 0.0

    @property
    def are_waiting(self) -> bool:
        return bool(self._waiting)

    def add(self, reply: bytes, now: float) -> None:
        """Queue a reply for the child, or drop it if the child has never asked for one."""
        if self._scanner.has_asked:
            self._waiting.append(reply)
            self._deadline = now + _TIMEOUT
            self.deliver(now)

    def deliver(self, now: float) -> None:
        """Write the queued replies if the child's tty is raw, or drop them after the timeout."""
        if self._waiting and (self._child_state.is_raw or now >= self._deadline):
            for reply in self._waiting:
                self._scanner.note_reply()
                if self._child_state.is_raw:
                    self._write(reply)
            self._waiting.clear()

    def discard(self) -> None:
        self._waiting.clear()
