"""Slow work that keys must not wait for, done in threads, and their way back into the loop."""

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

_BRIEF_TURN = 0.00005  # for which a thread may keep the interpreter from the loop

T = TypeVar("T")
Work = Callable[[], object]


class BackgroundTasks:
    """When `fd` is readable the loop calls `finish`, and then paints."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn, self._calls = warn, deque[Work]()
        self.waiting: dict[Work, None] = {}  # for the loop to be idle
        self.fd, self._wake = os.pipe()
        os.set_blocking(self._wake, False)

    def when_idle(self, work: Work) -> None:
        self.waiting[work] = None

    def start(self) -> None:
        sys.setswitchinterval(_BRIEF_TURN)
        # A thread inherits this mask, which leaves all signals to the loop.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, EVERY_SIGNAL)
        for work in self.waiting:
            with suppress(RuntimeError):  # there are no threads to be had, and we do without
                threading.Thread(target=self._run, args=[work], daemon=True).start()
        self.waiting.clear()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _run(self, work: Work) -> None:
        try:
            work()
        except Exception as error:
            cause = f"internal error ({type(error).__name__}) in background work"
            self.call_in_loop(partial(self._warn, f"{cause}; {save_traceback(error)}"))
        self.call_in_loop(lambda: None)

    def call_in_loop(self, call: Work) -> None:
        """From any thread."""
        self._calls.append(call)
        with suppress(BlockingIOError):
            os.write(self._wake, b".")

    def from_any_thread(self, call: Callable[[T], None]) -> Callable[[T], None]:
        """The same, but made by the loop if another thread asks for it."""
        loop = threading.get_ident()
        return lambda it: (
            call(it) if threading.get_ident() == loop else self.call_in_loop(partial(call, it))
        )

    def finish(self) -> None:
        os.read(self.fd, 4096)
        while self._calls:
            self._calls.popleft()()
