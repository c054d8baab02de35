"""Waiting for a descriptor under asyncio, even one that the event loop refuses to watch."""

import asyncio
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from ..terminal.polling import wait_for


async def until_readable(fd: int, timeout: float | None) -> None:
    """Return once `fd` can be read, or after `timeout` seconds."""
    loop, readable = asyncio.get_running_loop(), asyncio.Event()
    with ExitStack() as watch:
        try:
            loop.add_reader(fd, readable.set)
        except OSError:  # epoll refuses regular files, and macOS's kqueue refuses /dev/tty
            watch.enter_context(_observer(fd, lambda: loop.call_soon_threadsafe(readable.set)))
        else:
            watch.callback(loop.remove_reader, fd)
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                await readable.wait()


@contextmanager
def _observer(fd: int, on_readable: Callable[[], object]) -> Iterator[None]:
    """Have a thread wait for `fd`, and end that thread afterwards."""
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
