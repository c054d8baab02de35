"""This module waits for input under asyncio, and makes Ctrl-C interrupt the task that waits."""

import asyncio
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from ..terminal.polling import wait_for
from .signals import InterruptHandler


class AsyncKeyboardInterrupt(KeyboardInterrupt, asyncio.CancelledError):
    """This is the KeyboardInterrupt that Ctrl-C raises in a task that is reading a line.

    It is a CancelledError too, so that if it is not caught it only ends that task. A plain
    KeyboardInterrupt would break out of the event loop, and cut short the other tasks' clean-up.
    """


class InputWaiter:
    """This waits for the input of one line on `fd`, even if the event loop cannot watch that.

    `end_read` is called as soon as Ctrl-C interrupts a wait, to restore the terminal.
    """

    def __init__(self, fd: int, end_read: Callable[[], None]) -> None:
        self._fd = fd
        self._end_read = end_read
        self._loop = asyncio.get_running_loop()
        self._task = asyncio.current_task()
        if self._task:  # A task that reads again has caught any earlier Ctrl-C.
            self._task.remove_done_callback(_pass_on_if_uncaught)
        self._woken = asyncio.Event()
        self._is_waiting = False
        self._is_interrupted = False

    async def wait(self, timeout: float | None) -> None:
        """Return once there is input, or after `timeout` seconds."""
        self._woken.clear()
        with self._watching(), suppress(TimeoutError):
            self._is_waiting = True
            try:
                async with asyncio.timeout(timeout):
                    await self._woken.wait()
            finally:
                self._is_waiting = False
        if self._is_interrupted:
            raise self._interruption()

    def catching_ctrl_c(self) -> InterruptHandler:
        """Return a context in which Ctrl-C raises KeyboardInterrupt in the task that is reading.

        Python would raise it in the event loop, and `asyncio.run` would cancel the main task. A
        handler that the program has set is left in place.
        """
        return InterruptHandler(self._interrupt, _is_pythons_own)

    def _interrupt(self) -> None:
        """Wake the waiting task so that it raises KeyboardInterrupt, or else raise that here.

        It is raised here if that task is running, and also at a second Ctrl-C, since another task
        may be blocking the event loop.
        """
        if self._is_interrupted or not self._loop.is_running():
            raise KeyboardInterrupt
        if not self._is_waiting:
            raise self._interruption()
        self._is_interrupted = True
        self._end_read()
        self._wake()

    def _interruption(self) -> AsyncKeyboardInterrupt:
        """Return the exception for Ctrl-C, and watch whether it ends the task that is reading."""
        if self._task:
            self._task.add_done_callback(_pass_on_if_uncaught)
        return AsyncKeyboardInterrupt()

    def _wake(self) -> None:
        self._loop.call_soon_threadsafe(self._woken.set)

    @contextmanager
    def _watching(self) -> Iterator[None]:
        """Within the block, wake the waiting task once there is input."""
        with ExitStack() as watch:
            try:
                self._loop.add_reader(self._fd, self._woken.set)
            except OSError:  # Linux's epoll refuses regular files, and macOS's kqueue /dev/tty.
                watch.enter_context(_watching_thread(self._fd, self._wake))
            else:
                watch.callback(self._loop.remove_reader, self._fd)
            yield


def _pass_on_if_uncaught(task: asyncio.Task[object]) -> None:
    """Send SIGINT again if Ctrl-C has ended `task`, so that the program ends in the usual way."""
    if not task.cancelled() or task.cancelling():  # It was caught, or `cancel` ended the task.
        return
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        # The handler of `asyncio.run` raises this if the main task has just ended. The loop must be
        # left to stop by itself, and `asyncio.run` then raises it again.
        if not _is_from_asyncio_run(signal.getsignal(signal.SIGINT)):
            raise


def _is_pythons_own(handler: object) -> bool:
    """Return True if `handler` is one that Python, and not the program, has set for SIGINT."""
    return handler is signal.default_int_handler or _is_from_asyncio_run(handler)


def _is_from_asyncio_run(handler: object) -> bool:
    """Return True if `handler` is the one with which `asyncio.run` cancels the main task."""
    owner = getattr(handler.func, "__self__", None) if isinstance(handler, partial) else None
    return isinstance(owner, asyncio.Runner)


@contextmanager
def _watching_thread(fd: int, on_readable: Callable[[], object]) -> Iterator[None]:
    """Within the block, run a thread that calls `on_readable` once `fd` can be read."""
    stopped, stop = os.pipe()

    def watch() -> None:
        if fd in wait_for([fd, stopped])[0]:
            on_readable()

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        os.write(stop, b"\0")
        thread.join()
        os.close(stop)
        os.close(stopped)
