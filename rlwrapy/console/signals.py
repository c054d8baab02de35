"""Keeping the terminal sane when a signal reaches a program that is reading a line."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import FrameType
from typing import Any

from ..terminal.polling import is_readable, wait_for

DISRUPTIVE = (
    signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP,
    signal.SIGALRM, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU,
)  # fmt: skip


class Signal:
    """One signal that has arrived, with the handler that the program had set for it."""

    def __init__(self, number: int, frame: FrameType | None, handler: Any) -> None:
        self.number, self._frame, self._handler = number, frame, handler

    @property
    def has_own_handler(self) -> bool:
        return callable(self._handler) and self._handler is not signal.default_int_handler

    def deliver(self) -> None:
        """Do what the program would have done with it."""
        if callable(self._handler):
            self._handler(self.number, self._frame)
            return
        previous = signal.signal(self.number, signal.SIG_DFL)
        signal.raise_signal(self.number)
        signal.signal(self.number, previous)


class _Catcher:
    """Our handler. A program may save it and put it back later, so it outlives the read."""

    def __init__(self, catch: Callable[[Signal], None], replaced: Any) -> None:
        self._catch, self.replaced = catch, replaced
        self.is_active = True

    def __call__(self, number: int, frame: FrameType | None) -> None:
        arrived = Signal(number, frame, self.replaced)
        if self.is_active:
            self._catch(arrived)
        else:
            arrived.deliver()


class SignalGuard:
    """Between `open` and `close`, hands each signal to `around`, which must deliver it.

    Only the main thread can catch signals, so elsewhere this does nothing.
    """

    def __init__(self, around: Callable[[Signal], None]) -> None:
        self._around = around
        self._catchers: dict[int, _Catcher] = {}
        self._postponed: list[Signal] | None = None

    def open(self, numbers: Iterable[int]) -> None:
        if not _is_main_thread():
            return
        for number in numbers:
            if (handler := _handler_in_force(number)) not in (None, signal.SIG_IGN):
                self._catchers[number] = _Catcher(self._catch, handler)
                signal.signal(number, self._catchers[number])

    def close(self) -> None:
        """Put the program's handlers back, except where it has set new ones meanwhile."""
        catchers, self._catchers = self._catchers, {}
        for catcher in catchers.values():
            catcher.is_active = False
        if not _is_main_thread():
            return
        for number in catchers:
            if (handler := _handler_in_force(number)) is not signal.getsignal(number):
                signal.signal(number, handler)

    @contextmanager
    def postponed(self) -> Iterator[None]:
        """Hold signals back while the screen and our idea of it disagree."""
        if self._postponed is not None or not _is_main_thread():
            yield
            return
        self._postponed = []
        try:
            yield
        finally:
            arrived, self._postponed = self._postponed, None
            # Raising them anew would make asyncio, which has seen them, run its handlers twice.
            with ExitStack() as calls:  # each is made, even if one before it raises
                for each in reversed(arrived):
                    calls.callback(self._around, each)

    def _catch(self, arrived: Signal) -> None:
        # The job-control signals come again at once if the call that caused them is retried.
        if self._postponed is None or arrived.number in (signal.SIGTTIN, signal.SIGTTOU):
            self._around(arrived)
        else:
            self._postponed.append(arrived)


def wait_for_input(fd: int, timeout: float | None) -> None:
    """Or for a signal. Python alone would sleep through one that comes just as the wait begins,
    or that another thread gets."""
    if not _is_main_thread():
        wait_for([fd], (), timeout)
        return
    woken, wake = os.pipe()
    with ExitStack() as afterwards:
        afterwards.callback(os.close, wake)
        afterwards.callback(os.close, woken)
        os.set_blocking(wake, False)
        hosts = signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        afterwards.callback(_hand_back, woken, hosts)
        wait_for([fd, woken], (), timeout)


def _hand_back(woken: int, hosts: int) -> None:
    """A host such as asyncio learns of signals by a descriptor of its own."""
    signal.set_wakeup_fd(hosts)
    if hosts >= 0 and is_readable(woken):
        with suppress(OSError):
            os.write(hosts, os.read(woken, 4096))


def _handler_in_force(number: int) -> Any:
    handler: Any = signal.getsignal(number)
    while isinstance(handler, _Catcher) and not handler.is_active:
        handler = handler.replaced
    return handler


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
