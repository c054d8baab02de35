"""This module controls the user's terminal as a device: its modes, its size, and its I/O."""

from __future__ import annotations

import errno
import fcntl
import os
import re
import termios
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple

from .modes import CC, CFLAG, IFLAG, LFLAG, OFLAG, Modes, differ_only_in, is_canonical, special_key
from .polling import is_in_background, is_readable, wait_for

_FLASH_TIME = 0.05
_INDEX = b"\x1bD"  # IND moves the cursor down a row, in the same column.
_MODE_CHANGE = rb"\x1b\[[<-?][0-9;]{0,40}[hlmu]"
_MOST_MODE_CHANGES = 100
_READ_SIZE = 1 << 16
_FALLBACK_SIZE = {"LINES": 24, "COLUMNS": 80}


class Drawing(NamedTuple):
    """This is the output that a display wants written to the terminal."""

    data: bytes
    flashes: bool  # True to flash the screen as a visible bell, which takes time.


class TerminalGone(OSError):
    """This is raised when the terminal has been closed or has hung up."""


class Terminal:
    """This is the user's terminal, which can be switched into raw mode and back.

    Between `take` and `release`, keys arrive one at a time and are not echoed. `original` holds the
    modes that `release` restores.

    Output processing stays on for the sake of other writers, and is off only while we write. If the
    terminal `is_shared` with the rest of a pipeline it is never off, and modes that another program
    has set are left alone.
    """

    def __init__(self, input_fd: int, output_fd: int, is_shared: bool = False) -> None:
        self.input_fd = input_fd
        self.output_fd = output_fd
        self.is_shared = is_shared
        self.original: Modes = termios.tcgetattr(input_fd)
        self.backlog = bytearray()  # This is output that the terminal has not accepted yet.
        # These are the modes that `take` set, or None while the terminal is released.
        self._taken: Modes | None = None

    def size(self, environ: Mapping[str, str]) -> tuple[int, int]:
        """Return the terminal's size as (rows, columns).

        Containers often report 0 for both. Then LINES and COLUMNS are used, or else 24 by 80.
        """
        try:
            rows, columns = termios.tcgetwinsize(self.input_fd)
        except termios.error:
            rows = columns = 0
        return rows or _named_size(environ, "LINES"), columns or _named_size(environ, "COLUMNS")

    @property
    def is_taken(self) -> bool:
        """Return True if the terminal is in raw mode, between `take` and `release`."""
        return self._taken is not None

    def take(self, *, kernel_keys: bool, eight_bit: bool = True) -> None:
        """Put the terminal in raw mode, waiting first until we are in the foreground.

        With `kernel_keys`, the kernel still acts on Ctrl-C, Ctrl-Z and Ctrl-S; otherwise they are
        read as keys. With `eight_bit`, the top bit of each input byte is kept.
        """
        while self._taken is None and not self.wait_for_foreground():
            pass
        try:
            modes: Modes = [*self.original[:CC], list(self.original[CC])]
            modes[IFLAG] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR)
            modes[LFLAG] &= ~(termios.ICANON | termios.ECHO | termios.IEXTEN)
            if eight_bit:
                modes[IFLAG] &= ~(termios.ISTRIP | termios.INPCK)
            if not kernel_keys:
                modes[IFLAG] &= ~termios.IXON
                modes[LFLAG] &= ~termios.ISIG
            modes[CC][termios.VMIN] = 1
            modes[CC][termios.VTIME] = 0
            termios.tcsetattr(self.input_fd, termios.TCSANOW, modes)
            self._taken = termios.tcgetattr(self.input_fd)
        except termios.error as error:
            raise TerminalGone(*error.args) from None

    def wait_for_foreground(self) -> bool:
        """Wait until we are in the foreground, and save the terminal's modes in `original`.

        Before that, the modes may be those of the shell's line editor. Return False if a signal
        interrupts the wait.
        """
        try:
            termios.tcdrain(self.input_fd)  # This call stops a background job.
            self.original = termios.tcgetattr(self.input_fd)
        except termios.error as error:
            if error.args[0] != errno.EINTR:
                raise TerminalGone(*error.args) from None
            return False
        return True

    @property
    def is_in_background(self) -> bool:
        """Return True if another process group is in the terminal's foreground."""
        return is_in_background(self.input_fd)

    def finished_lines(self) -> bytes:
        """Read and return the complete lines that were typed ahead in canonical mode.

        Call this before `take`, which would turn a waiting end-of-file key into a NUL.
        """
        typed = b""
        while is_canonical(self.original) and is_readable(self.input_fd):
            try:
                line = self.read()
            except TerminalGone:
                return typed + special_key(self.original, "VEOF")
            typed += line
        return typed

    def release(self) -> None:
        """Restore the original modes, unless another program has changed a shared terminal's."""
        if self._taken is not None and (not self.is_shared or self._has_our_modes()):
            self._set(self.original)
        self._taken = None

    def give_back(self, keys: bytes) -> None:
        """Push `keys` back into the terminal's input for the next reader, if the system allows."""
        with suppress(OSError, AttributeError):
            for key in keys:
                fcntl.ioctl(self.input_fd, termios.TIOCSTI, bytes([key]))

    @property
    def is_borrowed(self) -> bool:
        """Return True if another program in the pipeline, such as a pager, has set raw modes.

        That program has saved our modes, and will restore them when it ends.
        """
        if not self.is_shared or self._taken is None or not is_canonical(self.original):
            return False
        with suppress(termios.error):
            return not self._has_our_modes() and not is_canonical(termios.tcgetattr(self.input_fd))
        return False

    def _has_our_modes(self) -> bool:
        """Return True if the terminal still has the modes that `take` set.

        The flag for signal keys is ignored, because `allow_signals` changes it.
        """
        with suppress(termios.error):
            return self._taken is not None and differ_only_in(
                termios.ISIG, termios.tcgetattr(self.input_fd), self._taken
            )
        return True

    def allow_signals(self) -> bool:
        """Let keys such as Ctrl-C send signals until the next `take`.

        Return False, changing nothing, if the terminal does not have the modes that we set.
        """
        if self._taken is None or not self._has_our_modes():
            return False
        with_signals = list(self._taken)
        with_signals[LFLAG] |= termios.ISIG
        self._set(with_signals)
        return True

    def read(self) -> bytes:
        """Read and return the waiting input. Call this only when the terminal is readable.

        Raises TerminalGone at the end of input.
        """
        try:
            data = os.read(self.input_fd, _READ_SIZE)
        except BlockingIOError:
            return b""
        except OSError as error:
            raise TerminalGone(*error.args) from None
        if not data:
            raise TerminalGone("end of input")
        return data

    def write(self, data: bytes = b"") -> None:
        """Add `data` to the backlog, and write as much of that as the terminal accepts.

        The bytes arrive unchanged by the tty's output processing.
        """
        self.backlog += self._for_output_processing(data) if self.is_shared else data
        if b"\n" in self.backlog:
            with self.unprocessed():
                self._write_backlog()
        else:
            self._write_backlog()

    def _write_backlog(self) -> None:
        while self.backlog and self.write_once():
            pass

    def write_once(self) -> bool:
        """Make one attempt to write the backlog, and return False if the terminal had no room.

        Call this inside an `unprocessed` block.
        """
        try:
            del self.backlog[: os.write(self.output_fd, self.backlog)]
        except BlockingIOError:
            return False
        except OSError as error:
            self.backlog.clear()
            raise TerminalGone(*error.args) from None
        return True

    @contextmanager
    def unprocessed(self) -> Iterator[None]:
        """Turn the tty's output processing off for the block, if it is taken and not shared."""
        taken = None if self.is_shared else self._taken
        if taken is not None:
            self._set([taken[IFLAG], taken[OFLAG] & ~termios.OPOST, *taken[CFLAG:]])
        try:
            yield
        finally:
            if taken is not None:
                self._set(taken)

    def _for_output_processing(self, data: bytes) -> bytes:
        """Return bytes that act as `data` does once the tty has turned each LF into CR LF."""
        adds_returns = termios.OPOST | termios.ONLCR
        if self.original[OFLAG] & adds_returns != adds_returns:
            return data
        return b"\n".join(row.replace(b"\n", _INDEX) for row in data.split(b"\r\n"))

    def show(self, drawing: Drawing) -> None:
        """Write what a display has drawn."""
        data = drawing.data
        if drawing.flashes:
            self.write(data + b"\x1b[?5h")
            time.sleep(_FLASH_TIME)
            data = b"\x1b[?5l"
        if data:
            self.write(data)

    def discard_output(self) -> None:
        """Drop output that a slow terminal has not accepted yet, as its driver does at Ctrl-C."""
        if not self.backlog:
            return
        # Mode changes are sent again, because the rest of the program assumes that they were made.
        mode_changes = re.findall(_MODE_CHANGE, self.backlog)
        has_codes = b"\x1b" in self.backlog
        self.backlog.clear()
        with suppress(termios.error):
            termios.tcflush(self.output_fd, termios.TCOFLUSH)
        self.write(b"\x1b[0m" * has_codes + b"".join(mode_changes[-_MOST_MODE_CHANGES:]))

    def drain(self, timeout: float | None = None) -> None:
        """Write the whole backlog, unless the terminal accepts nothing for `timeout` seconds."""
        while self.backlog and wait_for((), [self.output_fd], timeout)[1]:
            self.write()

    def _set(self, modes: Modes) -> None:
        """Set the tty's modes, ignoring any error."""
        with suppress(termios.error):  # If the terminal has gone, `read` will report it.
            termios.tcsetattr(self.input_fd, termios.TCSANOW, modes)


def _named_size(environ: Mapping[str, str], name: str) -> int:
    """Return the size in the variable `name` (LINES or COLUMNS), or a default if it has none."""
    value = environ.get(name, "")
    return int(value) if value.isdecimal() and int(value) else _FALLBACK_SIZE[name]
