"""The file of the -l log."""

import os
from collections.abc import Callable

from ...ownership import leaving_to_owner
from ...textfile import write_all


class LogFile:
    """Appends to a private file. Trouble with it is one warning, and the end of the log."""

    def __init__(self, path: str, warn: Callable[[str], None]) -> None:
        self._path, self._warn = path, warn
        self._fd: int | None = None
        try:
            flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_NONBLOCK | os.O_NOCTTY
            with leaving_to_owner(path):
                self._fd = os.open(path, flags, 0o600)  # a FIFO with no reader must not hang us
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
        self.close()
        self._warn(f"cannot log to {self._path}: {error.strerror}")
