"""The signals that we are sent, gathered for the loop."""

import os
import signal
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

EVERY_SIGNAL: set[int] = set(signal.valid_signals())
_FAULTS = {signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE}  # caught, they would recur
_LEFT_ALONE = {
    signal.SIGKILL, signal.SIGSTOP, signal.SIGTTIN, signal.SIGTTOU, signal.SIGPIPE, signal.SIGXFSZ,
    signal.SIGURG, *_FAULTS,
}  # fmt: skip
_CAUGHT = EVERY_SIGNAL - _LEFT_ALONE
FORWARDED = _CAUGHT - {signal.SIGWINCH, signal.SIGCHLD}
FATAL = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}


class SignalQueue:
    def __init__(self, mask: Iterable[int]) -> None:
        """`mask` is the one that we were started with."""
        self._received: list[int] = [signal.SIGCHLD]  # it may have come before its handler
        self._is_unread = False
        self.fd, wake = os.pipe()
        os.set_blocking(self.fd, False)
        os.set_blocking(wake, False)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        for number in _CAUGHT:
            with suppress(OSError):  # FreeBSD keeps some for its threads
                signal.signal(number, self._note)
        signal.pthread_sigmask(signal.SIG_SETMASK, set(mask) - _CAUGHT)

    def _note(self, number: int, frame: object) -> None:
        self._is_unread = True  # `fd` has the number

    @property
    def has_news(self) -> bool:
        """Whether some have come and have not yet been handed on."""
        return self._is_unread or bool(self._received)

    def peek(self) -> set[int]:
        self._is_unread = False
        with suppress(BlockingIOError):
            self._received += os.read(self.fd, 4096)
        return set(self._received)

    def take(self, only: Iterable[int] = _CAUGHT) -> list[int]:
        """Those that have come, in order."""
        wanted = self.peek().intersection(only)
        taken = [number for number in self._received if number in wanted]
        self._received = [number for number in self._received if number not in wanted]
        return taken

    @contextmanager
    def handled_by(self, handler: Any, number: int) -> Iterator[None]:
        signal.signal(number, handler)
        try:
            yield
        finally:
            signal.signal(number, self._note)

    def stop_own_job(self) -> None:
        """Stop our process group, as Ctrl-Z would, and return once the shell has continued it."""
        with self.handled_by(signal.SIG_DFL, signal.SIGTSTP):
            os.killpg(0, signal.SIGTSTP)
