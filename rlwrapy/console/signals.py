"""This module intercepts signals while a line is being read, so the terminal can be restored."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import FrameType
from typing import Any

from ..terminal.polling import is_readable, wait_for

# These signals may end or stop the program while the terminal is in editing mode.
DISRUPTIVE = (
    signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP,
    signal.SIGALRM, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU,
)  # fmt: skip


class Signal:
    """This is a signal that has arrived, with the handler that the program had set for it."""

    def __init__(self, number: int, frame: FrameType | None, handler: Any) -> None:
        self.number = number
        self._frame = frame
        self._handler = handler

    @property
    def has_own_handler(self) -> bool:
        """Return True if the program set a handler of its own, in place of the default."""
        handler = self._handler
        is_default = handler is signal.default_int_handler or isinstance(handler, InterruptHandler)
        return callable(handler) and not is_default

    def deliver(self) -> None:
        """Call the program's handler for the signal or, if it has none, take the default action."""
        if callable(self._handler):
            self._handler(self.number, self._frame)
            return
        previous = signal.signal(self.number, signal.SIG_DFL)
        signal.raise_signal(self.number)
        signal.signal(self.number, previous)


class InterruptHandler:
    """This handler stands in for Python's own handler of SIGINT, for the length of a `with` block.

    It calls `interrupt`, which must see to it that KeyboardInterrupt is raised. It is installed
    only in the main thread, and only if `is_replaceable` returns True for the handler in force.
    """

    def __init__(
        self, interrupt: Callable[[], None], is_replaceable: Callable[[object], bool]
    ) -> None:
        self._catcher = _Catcher(lambda _: interrupt(), _handler_in_force(signal.SIGINT))
        self._is_replaceable = is_replaceable

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self._catcher(number, frame)

    def __enter__(self) -> None:
        if _is_main_thread() and self._is_replaceable(self._catcher.replaced):
            signal.signal(signal.SIGINT, self)

    def __exit__(self, *exception: object) -> None:
        self._catcher.is_active = False
        if _is_main_thread() and _handler_in_force(signal.SIGINT) is self:
            signal.signal(signal.SIGINT, self._catcher.replaced)


class _Catcher:
    """This is a signal handler that is installed in place of the program's during a read.

    A program may save it and reinstall it after the read has ended. It is inactive by then, and
    passes each signal straight to the handler that it replaced.
    """

    def __init__(self, catch: Callable[[Signal], None], replaced: Any) -> None:
        self._catch = catch
        self.replaced = replaced
        self.is_active = True

    def __call__(self, number: int, frame: FrameType | None) -> None:
        arrived = Signal(number, frame, self.replaced)
        if self.is_active:
            self._catch(arrived)
        else:
            arrived.deliver()


class SignalGuard:
    """This intercepts signals between `open` and `close`, and passes each to `around`.

    `around` must call the signal's `deliver`. Only the main thread can catch signals, so in other
    threads the guard does nothing.
    """

    def __init__(self, around: Callable[[Signal], None]) -> None:
        self._around = around
        self._catchers: dict[int, _Catcher] = {}
        self._postponed: list[Signal] | None = None

    def open(self, numbers: Iterable[int]) -> None:
        """Start intercepting the signals in `numbers`, except those that the program ignores."""
        if not _is_main_thread():
            return
        for number in numbers:
            if (handler := _handler_in_force(number)) not in (None, signal.SIG_IGN):
                self._catchers[number] = _Catcher(self._catch, handler)
                signal.signal(number, self._catchers[number])

    def close(self) -> None:
        """Stop intercepting, and restore the program's handlers unless it has set new ones."""
        catchers = self._catchers
        self._catchers = {}
        for catcher in catchers.values():
            catcher.is_active = False
        if not _is_main_thread():
            return
        for number in catchers:
            if (handler := _handler_in_force(number)) is not signal.getsignal(number):
                signal.signal(number, handler)

    @contextmanager
    def postponed(self) -> Iterator[None]:
        """Postpone intercepted signals until the block ends.

        This is used while drawing, when the screen and our record of it may disagree.
        """
        if self._postponed is not None or not _is_main_thread():
            yield
            return
        self._postponed = []
        try:
            yield
        finally:
            arrived = self._postponed
            self._postponed = None
            # Raising them again would make asyncio, which has seen them, run its handlers twice.
            with ExitStack() as calls:  # Every call is made, even if an earlier one raises.
                for each in reversed(arrived):
                    calls.callback(self._around, each)

    def _catch(self, arrived: Signal) -> None:
        """Pass a signal to `around` at once, or queue it if signals are postponed."""
        # SIGTTIN and SIGTTOU cannot wait: they recur as soon as the interrupted call is retried.
        if self._postponed is None or arrived.number in (signal.SIGTTIN, signal.SIGTTOU):
            self._around(arrived)
        else:
            self._postponed.append(arrived)


def wait_for_input(fd: int, timeout: float | None) -> None:
    """Wait until `fd` is readable, a signal arrives, or `timeout` seconds have passed.

    A plain `select` would sleep through a signal that comes just as the wait begins, or that
    another thread receives. So this also watches a signal wakeup descriptor.
    """
    if not _is_main_thread():
        wait_for([fd], (), timeout)
        return
    woken, wake = os.pipe()
    with ExitStack() as afterwards:
        afterwards.callback(os.close, wake)
        afterwards.callback(os.close, woken)
        os.set_blocking(wake, False)
        previous_fd = signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        afterwards.callback(_restore_wakeup_fd, woken, previous_fd)
        wait_for([fd, woken], (), timeout)


def _restore_wakeup_fd(woken: int, previous_fd: int) -> None:
    """Restore the program's signal wakeup descriptor, and forward what arrived on ours.

    An event loop such as asyncio learns of signals through that descriptor.
    """
    signal.set_wakeup_fd(previous_fd)
    if previous_fd >= 0 and is_readable(woken):
        with suppress(OSError):
            os.write(previous_fd, os.read(woken, 4096))


def _handler_in_force(number: int) -> Any:
    """Return the effective handler for a signal, looking past any inactive `_Catcher`."""
    handler: Any = signal.getsignal(number)
    while isinstance(handler, _Catcher) and not handler.is_active:
        handler = handler.replaced
    return handler


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
