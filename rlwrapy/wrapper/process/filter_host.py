"""Sharing the terminal with a filter, which may draw on it or run a pager while we wait."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...terminal.tty import Terminal
from .child import Child
from .job_control import JobControl
from .signals import FATAL, SignalQueue

_DRAINING_TIME = 1.0


class FilterHost:
    def __init__(
        self, child: Child, terminal: Terminal, signals: SignalQueue, jobs: JobControl
    ) -> None:
        self._child, self._terminal, self._signals, self._jobs = child, terminal, signals, jobs
        self.flush = jobs.flush

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """What we owe the screen goes first, and Ctrl-C is a signal: the keys are not ours."""
        self.flush()
        self._terminal.drain(_DRAINING_TIME)
        self._terminal.allow_signals()
        with self._child.lent():
            yield
        if self._terminal.is_taken:
            self._jobs.take_terminal()

    def is_terminal_in_use(self) -> bool:
        return not self._terminal.allow_signals()

    def is_interrupted(self) -> bool:
        return not FATAL.isdisjoint(self._signals.peek())
