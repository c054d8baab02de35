"""The user's terminal as a device: its modes, its size, and writing to it."""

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
_INDEX = b"\x1bD"  # down a row, in the same column
_MODE_CHANGE = rb"\x1b\[[<-?][0-9;]{0,40}[hlmu]"
_MOST_MODE_CHANGES = 100
_READ_SIZE = 1 << 16
_FALLBACK_SIZE = {"LINES": 24, "COLUMNS": 80}


class Drawing(NamedTuple):
    """What a display wants written to the terminal."""

    data: bytes
    flashes: bool  # the visible bell, which takes time


class TerminalGone(OSError):
    """The terminal has been closed or has hung up."""


class Terminal:
    """Between `take` and `release` keys come one by one, unechoed.

    Output processing stays on for the sake of other writers, and is off only while we write. If
    the terminal `is_shared` with the rest of a pipeline it is never off, and modes that another
    program has set are left alone.
    """

    def __init__(self, input_fd: int, output_fd: int, is_shared: bool = False) -> None:
        self.input_fd, self.output_fd, self.is_shared = input_fd, output_fd, is_shared
        self.original: Modes = termios.tcgetattr(input_fd)
        self.backlog = bytearray()  # what a non-blocking output has not accepted yet
        self._taken: Modes | None = None

    def size(self, environ: Mapping[str, str]) -> tuple[int, int]:
        """Rows and columns. Containers often report 0 for both."""
        try:
            rows, columns = termios.tcgetwinsize(self.input_fd)
        except termios.error:
            rows = columns = 0
        return rows or _named_size(environ, "LINES"), columns or _named_size(environ, "COLUMNS")

    @property
    def is_taken(self) -> bool:
        return self._taken is not None

    def take(self, *, kernel_keys: bool, eight_bit: bool = True) -> None:
        """With `kernel_keys`, Ctrl-C, Ctrl-Z and Ctrl-S stay the kernel's; else they are read."""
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
            modes[CC][termios.VMIN], modes[CC][termios.VTIME] = 1, 0
            termios.tcsetattr(self.input_fd, termios.TCSANOW, modes)
            self._taken = termios.tcgetattr(self.input_fd)
        except termios.error as error:
            raise TerminalGone(*error.args) from None

    def wait_for_foreground(self) -> bool:
        """Read the modes once they are no longer those of a shell's editor. False at a signal."""
        try:
            termios.tcdrain(self.input_fd)  # stops a background job
            self.original = termios.tcgetattr(self.input_fd)
        except termios.error as error:
            if error.args[0] != errno.EINTR:
                raise TerminalGone(*error.args) from None
            return False
        return True

    @property
    def is_in_background(self) -> bool:
        return is_in_background(self.input_fd)

    def finished_lines(self) -> bytes:
        """What was typed and entered before `take`, which would turn an end of file into a NUL."""
        typed = b""
        while is_canonical(self.original) and is_readable(self.input_fd):
            try:
                line = self.read()
            except TerminalGone:
                return typed + special_key(self.original, "VEOF")
            typed += line
        return typed

    def release(self) -> None:
        if self._taken is not None and (not self.is_shared or self._has_our_modes()):
            self._set(self.original)
        self._taken = None

    def give_back(self, keys: bytes) -> None:
        """Leave keys for the next reader, as if they were typed now, where the system allows it."""
        with suppress(OSError, AttributeError):
            for key in keys:
                fcntl.ioctl(self.input_fd, termios.TIOCSTI, bytes([key]))

    @property
    def is_borrowed(self) -> bool:
        """Whether a pager has saved our modes, and will put them back when it ends."""
        if not self.is_shared or self._taken is None or not is_canonical(self.original):
            return False
        with suppress(termios.error):
            return not self._has_our_modes() and not is_canonical(termios.tcgetattr(self.input_fd))
        return False

    def _has_our_modes(self) -> bool:
        """Signal keys aside, which `allow_signals` changes."""
        with suppress(termios.error):
            return self._taken is not None and differ_only_in(
                termios.ISIG, termios.tcgetattr(self.input_fd), self._taken
            )
        return True

    def allow_signals(self) -> bool:
        """Until the next `take`, let keys send signals. False if another program has the modes."""
        if self._taken is None or not self._has_our_modes():
            return False
        with_signals = list(self._taken)
        with_signals[LFLAG] |= termios.ISIG
        self._set(with_signals)
        return True

    def read(self) -> bytes:
        """Keys that are known to be waiting."""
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
        """Write exactly these bytes, after the backlog, as far as the terminal takes them."""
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
        """Some of the backlog; call it while `unprocessed`. False if there was no room."""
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
        """Have output processing off, if the modes are ours alone."""
        taken = None if self.is_shared else self._taken
        if taken is not None:
            self._set([taken[IFLAG], taken[OFLAG] & ~termios.OPOST, *taken[CFLAG:]])
        try:
            yield
        finally:
            if taken is not None:
                self._set(taken)

    def _for_output_processing(self, data: bytes) -> bytes:
        """What gives `data` once the tty has put a return before each newline."""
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
        """If the terminal is behind, drop what it has not taken, as its driver does at Ctrl-C."""
        if not self.backlog:
            return
        mode_changes = re.findall(_MODE_CHANGE, self.backlog)  # we go on as if these were made
        has_codes = b"\x1b" in self.backlog
        self.backlog.clear()
        with suppress(termios.error):
            termios.tcflush(self.output_fd, termios.TCOFLUSH)
        self.write(b"\x1b[0m" * has_codes + b"".join(mode_changes[-_MOST_MODE_CHANGES:]))

    def drain(self, timeout: float | None = None) -> None:
        """Write the backlog, unless the terminal takes nothing for `timeout` seconds."""
        while self.backlog and wait_for((), [self.output_fd], timeout)[1]:
            self.write()

    def _set(self, modes: Modes) -> None:
        with suppress(termios.error):  # a terminal that has gone is noticed by `read`
            termios.tcsetattr(self.input_fd, termios.TCSANOW, modes)


def _named_size(environ: Mapping[str, str], name: str) -> int:
    value = environ.get(name, "")
    return int(value) if value.isdecimal() and int(value) else _FALLBACK_SIZE[name]
