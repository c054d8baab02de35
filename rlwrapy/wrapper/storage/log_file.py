"""This module appends to a log file, for -l and --debug-log."""

import os
from collections.abc import Callable

from ...ownership import leaving_to_owner
from ...textfile import write_all


class LogFile:
    """A LogFile appends to a file that it creates readable only by its owner.

    The first error gives a warning and ends the logging.
    """

    def __init__(self, path: str, warn: Callable[[str], None]) -> None:
        self._path = path
        self._warn = warn
        self._fd: int | None = None
        try:
            flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_NONBLOCK | os.O_NOCTTY
            with leaving_to_owner(path):
                # O_NONBLOCK keeps a FIFO with no reader from blocking the open.
                self._fd = os.open(path, flags, 0o600)
            os.set_blocking(self._fd, True)
        except OSError as error:
            self._give_up(error)

    def write(self, data: bytes) -> None:
        try:
            if self._fd is not None:
                write_all(self._fd, data)
        except OSError as error:
            self._give_up(error)

    def close(self) -> None:
        if self._fd is not None:
            os.close(self._fd)
        self._fd = None

    def _give_up(self, error: OSError) -> None:
        """Stop logging, and warn the user of `error`."""
        self.close()
        self._warn(f"cannot log to {self._path}: {error.strerror}")
