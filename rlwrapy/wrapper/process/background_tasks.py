"""This module runs slow work in threads, so that typing never has to wait for it."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from ..bug_report import save_traceback
from .signals import EVERY_SIGNAL

_SWITCH_INTERVAL = 0.00005  # A thread may keep the interpreter from the loop for this many seconds.

T = TypeVar("T")
Work = Callable[[], object]


class BackgroundTasks:
    """This starts work in threads when the loop is idle, and lets them call back into the loop.

    `waiting` is an ordered set of the work that has not been started. `fd` becomes readable when a
    thread has finished or has queued a call. The loop then calls `finish`, and repaints.
    """

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._calls = deque[Work]()
        self.waiting: dict[Work, None] = {}
        self.fd, self._wake = os.pipe()
        os.set_blocking(self._wake, False)

    def when_idle(self, work: Work) -> None:
        """Queue `work` to be run in a thread once the loop is idle."""
        self.waiting[work] = None

    def start(self) -> None:
        """Start a thread for each piece of work that is waiting."""
        sys.setswitchinterval(_SWITCH_INTERVAL)
        # A thread inherits this mask, which leaves all signals to the loop.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, EVERY_SIGNAL)
        for work in self.waiting:
            with suppress(RuntimeError):  # If no thread can be started, the work is skipped.
                threading.Thread(target=self._run, args=[work], daemon=True).start()
        self.waiting.clear()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _run(self, work: Work) -> None:
        """Do `work` in this thread, report any exception as a warning, and wake the loop."""
        try:
            work()
        except Exception as error:
            cause = f"internal error ({type(error).__name__}) in background work"
            self.call_in_loop(partial(self._warn, f"{cause}; {save_traceback(error)}"))
        self.call_in_loop(lambda: None)

    def call_in_loop(self, call: Work) -> None:
        """Queue `call` to be made by the loop's thread. Any thread may call this."""
        self._calls.append(call)
        with suppress(BlockingIOError):
            os.write(self._wake, b".")

    def from_any_thread(self, call: Callable[[T], None]) -> Callable[[T], None]:
        """Wrap `call` so that it always runs in the loop's thread, whichever thread calls it."""
        loop = threading.get_ident()
        return lambda it: (
            call(it) if threading.get_ident() == loop else self.call_in_loop(partial(call, it))
        )

    def finish(self) -> None:
        """Make the calls that threads have queued for the loop."""
        os.read(self.fd, 4096)
        while self._calls:
            self._calls.popleft()()
