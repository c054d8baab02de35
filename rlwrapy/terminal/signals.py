"""Keeping the terminal sane when a signal reaches a program that is reading a line."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

DISRUPTIVE = (
    signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP,
    signal.SIGALRM, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU,
)  # fmt: skip

Around = Callable[[int, Callable[[], None]], None]


class Interception:
    """Between `open` and `close`, calls `around(number, deliver)` for each signal.

    `deliver` does what the program would have done with the signal. Only the main thread can
    catch signals, so elsewhere this does nothing.
    """

    def __init__(self, around: Around) -> None:
        self._around = around
        self._theirs: dict[int, Any] = {}
        self._postponed: list[int] | None = None

    def open(self, numbers: Iterable[int]) -> None:
        is_main = threading.current_thread() is threading.main_thread()
        handlers = {number: signal.getsignal(number) for number in numbers if is_main}
        self._theirs = {n: h for n, h in handlers.items() if h not in (None, signal.SIG_IGN)}
        for number in self._theirs:
            signal.signal(number, self._catch)

    def close(self) -> None:
        theirs, self._theirs = self._theirs, {}
        for number, handler in theirs.items():
            signal.signal(number, handler)

    @contextmanager
    def postponed(self) -> Iterator[None]:
        """Hold signals back while the screen and our idea of it disagree."""
        outer, self._postponed = self._postponed, []
        try:
            yield
        finally:
            numbers, self._postponed = self._postponed, outer
            for number in numbers:
                signal.raise_signal(number)

    def _catch(self, number: int, frame: FrameType | None) -> None:
        # The job-control signals come again at once if the call that caused them is retried.
        if self._postponed is not None and number not in (signal.SIGTTIN, signal.SIGTTOU):
            self._postponed.append(number)
            return
        handler = self._theirs.get(number)

        def deliver() -> None:
            if callable(handler):
                handler(number, frame)
                return
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
            if number in self._theirs:
                signal.signal(number, self._catch)

        self._around(number, deliver)
