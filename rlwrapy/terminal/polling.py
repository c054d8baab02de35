"""This module checks and waits for descriptors to be ready, however high their numbers are."""

import os
import select
from collections.abc import Sequence

# `select` accepts only descriptors below this number.
_SELECT_LIMIT = 1024
_LONGEST_POLL = 2**31 - 1  # This is in milliseconds.


def wait_for(
    readers: Sequence[int], writers: Sequence[int] = (), timeout: float | None = None
) -> tuple[list[int], list[int]]:
    """Wait until a descriptor is ready, and return the readable ones and the writable ones.

    As with `select.select`, both lists are empty if `timeout` seconds pass first.
    """
    # Prefer select, because macOS cannot poll a terminal.
    if max((*readers, *writers), default=0) < _SELECT_LIMIT:
        return select.select(readers, writers, (), timeout)[:2]
    poller = select.poll()
    for fd in {*readers, *writers}:
        reading = select.POLLIN if fd in readers else 0
        writing = select.POLLOUT if fd in writers else 0
        poller.register(fd, reading | writing)
    milliseconds = None if timeout is None else min(timeout * 1000, _LONGEST_POLL)
    events = dict(poller.poll(milliseconds))
    return (
        [fd for fd in readers if events.get(fd, 0) & ~select.POLLOUT],
        [fd for fd in writers if events.get(fd, 0) & ~select.POLLIN],
    )


def is_in_background(tty: int) -> bool:
    """Return True if another process group is in the foreground of the terminal `tty`."""
    try:
        return os.tcgetpgrp(tty) != os.getpgrp()
    except OSError:
        return False


def is_readable(fd: int, timeout: float | None = 0) -> bool:
    """Return True if `fd` can be read without blocking, waiting up to `timeout` seconds for it."""
    return bool(wait_for([fd], (), timeout)[0])
