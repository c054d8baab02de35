"""Whether descriptors can be used, and waiting until they can, however high their numbers."""

import os
import select
from collections.abc import Sequence

_SELECT_LIMIT = 1024
_LONGEST_POLL = 2**31 - 1  # milliseconds


def wait_for(
    readers: Sequence[int], writers: Sequence[int] = (), timeout: float | None = None
) -> tuple[list[int], list[int]]:
    """Those that can be read and those that can be written, as `select.select` gives them."""
    # select comes first because macOS cannot poll a terminal.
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
    try:
        return os.tcgetpgrp(tty) != os.getpgrp()
    except OSError:
        return False


def is_readable(fd: int, timeout: float | None = 0) -> bool:
    return bool(wait_for([fd], (), timeout)[0])
