"""This module shares the terminal with a filter, which may draw on it or run a pager."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...terminal.tty import Terminal
from .child import Child
from .job_control import JobControl
from .signals import FATAL, SignalQueue

_DRAIN_TIMEOUT = 1.0


class FilterHost:
    """This gives a filter the use of the terminal and the pty while we wait for its reply."""

    def __init__(
        self, child: Child, terminal: Terminal, signals: SignalQueue, jobs: JobControl
    ) -> None:
        self._child = child
        self._terminal = terminal
        self._signals = signals
        self._jobs = jobs
        self.flush = jobs.flush

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Lend the terminal and the pty to the filter for the duration of a `with` block.

        Our pending output is written first. Ctrl-C sends a signal meanwhile, as we read no keys.
        """
        self.flush()
        self._terminal.drain(_DRAIN_TIMEOUT)
        self._terminal.allow_signals()
        with self._child.lent():
            yield
        if self._terminal.is_taken:
            self._jobs.take_terminal()

    def is_terminal_in_use(self) -> bool:
        """Return True if another program, such as a filter's pager, has set the terminal's modes.

        If none has, this also lets keys such as Ctrl-C send signals.
        """
        return not self._terminal.allow_signals()

    def is_interrupted(self) -> bool:
        """Return True if a signal that would end a program, such as SIGINT, has arrived."""
        return not FATAL.isdisjoint(self._signals.peek())
