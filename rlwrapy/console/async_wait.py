"""This module waits under asyncio for a descriptor, even one that the event loop cannot watch."""

import asyncio
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from ..terminal.polling import wait_for


async def until_readable(fd: int, timeout: float | None) -> None:
    """Return once `fd` can be read, or after `timeout` seconds."""
    loop = asyncio.get_running_loop()
    readable = asyncio.Event()
    with ExitStack() as watch:
        try:
            loop.add_reader(fd, readable.set)
        except OSError:  # Linux's epoll refuses regular files, and macOS's kqueue refuses /dev/tty.
            watch.enter_context(
                _watching_thread(fd, lambda: loop.call_soon_threadsafe(readable.set))
            )
        else:
            watch.callback(loop.remove_reader, fd)
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                await readable.wait()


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
