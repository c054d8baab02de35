"""Keeping the terminal sane when a signal reaches a program that is reading a line."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

DISRUPTIVE = (
    signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP,
    signal.SIGALRM, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU,
)  # fmt: skip

Around = Callable[[int, Callable[[], None]], None]


class Interception:
    """Until `close`, calls `around(number, deliver)` for each signal.

    `deliver` does what the program would have done with the signal. Only the main thread can
    catch signals, so elsewhere this does nothing.
    """

    def __init__(self, numbers: Iterable[int], around: Around) -> None:
        self._around = around
        is_main = threading.current_thread() is threading.main_thread()
        handlers = {number: signal.getsignal(number) for number in numbers if is_main}
        self._theirs = {n: h for n, h in handlers.items() if h not in (None, signal.SIG_IGN)}
        for number in self._theirs:
            signal.signal(number, self._catch)

    def close(self) -> None:
        theirs, self._theirs = self._theirs, {}
        for number, handler in theirs.items():
            signal.signal(number, handler)

    def _catch(self, number: int, frame: FrameType | None) -> None:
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


@contextmanager
def postponed() -> Iterator[None]:
    """Hold signals back while the screen and our idea of it disagree."""
    mask = signal.pthread_sigmask(
        signal.SIG_BLOCK, (signal.SIGWINCH, signal.SIGINT, signal.SIGTSTP)
    )
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
