"""This module catches the signals that we are sent, and queues them for the event loop."""

import os
import signal
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

EVERY_SIGNAL: set[int] = set(signal.valid_signals())
# These must not be caught, because the fault would recur as soon as the handler returned.
_FAULTS = {signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE}
_LEFT_ALONE = {
    signal.SIGKILL, signal.SIGSTOP, signal.SIGTTIN, signal.SIGTTOU, signal.SIGPIPE, signal.SIGXFSZ,
    signal.SIGURG, *_FAULTS,
}  # fmt: skip
_CAUGHT = EVERY_SIGNAL - _LEFT_ALONE
FORWARDED = _CAUGHT - {signal.SIGWINCH, signal.SIGCHLD}  # These are passed on to the child.
FATAL = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}


class SignalQueue:
    """This catches nearly all signals and queues them. `fd` becomes readable when one arrives."""

    def __init__(self, mask: Iterable[int]) -> None:
        """Install the handlers, and restore the original signal `mask` for all other signals."""
        # The child may have stopped or ended before the handler was installed.
        self._received: list[int] = [signal.SIGCHLD]
        self._is_unread = False
        self.fd, wake = os.pipe()
        os.set_blocking(self.fd, False)
        os.set_blocking(wake, False)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        for number in _CAUGHT:
            with suppress(OSError):  # FreeBSD reserves some signals for its threads.
                signal.signal(number, self._note)
        signal.pthread_sigmask(signal.SIG_SETMASK, set(mask) - _CAUGHT)

    def _note(self, number: int, frame: object) -> None:
        """Handle a signal by recording that there is something to read from `fd`."""
        self._is_unread = True  # Python has written the signal's number to `fd`.

    @property
    def has_news(self) -> bool:
        """This is True if signals have arrived that `take` has not yet returned."""
        return self._is_unread or bool(self._received)

    def peek(self) -> set[int]:
        """Return the signals that have arrived, and leave them in the queue."""
        self._is_unread = False
        with suppress(BlockingIOError):
            self._received += os.read(self.fd, 4096)
        return set(self._received)

    def take(self, only: Iterable[int] = _CAUGHT) -> list[int]:
        """Remove the queued signals that are among `only`, and return them in order of arrival."""
        wanted = self.peek().intersection(only)
        taken = [number for number in self._received if number in wanted]
        self._received = [number for number in self._received if number not in wanted]
        return taken

    @contextmanager
    def handled_by(self, handler: Any, number: int) -> Iterator[None]:
        """Give a signal to `handler`, instead of queueing it, inside a `with` block."""
        signal.signal(number, handler)
        try:
            yield
        finally:
            signal.signal(number, self._note)

    def stop_own_job(self) -> None:
        """Stop our process group, as Ctrl-Z would, and return once the shell has continued it."""
        with self.handled_by(signal.SIG_DFL, signal.SIGTSTP):
            os.killpg(0, signal.SIGTSTP)
