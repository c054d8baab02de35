"""This module diverts `sys.stdout` and `sys.stderr`, so that `print()` does not garble the line."""

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from ..text import ENCODING, without_escapes


class UnfinishedLine:
    """This tracks output that does not end with a newline, and so cannot go above the line."""

    def __init__(self) -> None:
        self._held: list[str] = []
        self._is_on_screen = False  # True if released text has left the cursor within a row.

    @property
    def is_held(self) -> bool:
        """Return True if some text is waiting for its newline."""
        return bool(self._held)

    def whole_lines(self, text: str) -> str:
        """Return the lines that `text` finishes, and hold back what follows them."""
        lines, newline, rest = text.rpartition("\n")
        lines = self.release(lines + newline) if newline else ""
        if rest:
            self._held.append(rest)
        return lines

    def release(self, text: str) -> str:
        """Return all that is held, followed by `text`, for the caller to write."""
        text = "".join(self._held) + text
        self._held = []
        if shown := without_escapes(text):
            self._is_on_screen = not shown.endswith("\n")
        return text

    def end_row(self) -> bool:
        """Return True, once, if a new row is needed so that a prompt does not overwrite output."""
        is_needed = self._is_on_screen
        self._is_on_screen = False
        return is_needed


class _Diversion(io.RawIOBase):
    """This binary stream decodes what is written to it, and passes the text to `write`."""

    def __init__(self, stream: TextIO, write: Callable[[str], None]) -> None:
        self._stream = stream
        self._write = write
        self._decoder = codecs.getincrementaldecoder(ENCODING)("surrogateescape")

    @property
    def name(self) -> str:
        return self._stream.name

    def write(self, data: Any) -> int:
        data = bytes(data)
        self._write(self._decoder.decode(data))
        return len(data)

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._stream.fileno()


@contextmanager
def capturing(terminal_fd: int, write: Callable[[str], None]) -> Iterator[None]:
    """Within the block, call `write` with what the standard streams would send to a terminal.

    A stream that leads anywhere but to the terminal `terminal_fd` is left alone.
    """
    with ExitStack() as redirections:
        if _leads_to(sys.stdout, terminal_fd):
            redirections.enter_context(redirect_stdout(_diverted(sys.stdout, write)))
        if _leads_to(sys.stderr, terminal_fd):
            redirections.enter_context(redirect_stderr(_diverted(sys.stderr, write)))
        yield


def _diverted(stream: TextIO, write: Callable[[str], None]) -> TextIO:
    """Flush `stream`, and return a stream like it whose text goes to `write`."""
    stream.flush()
    diversion = _Diversion(stream, write)
    return io.TextIOWrapper(diversion, stream.encoding, stream.errors, write_through=True)


def _leads_to(stream: TextIO, terminal_fd: int) -> bool:
    """Return True if `stream` writes to the same terminal as `terminal_fd`."""
    try:
        fd = stream.fileno()
        # /dev/tty is a different file from the terminal that it stands for.
        is_same = os.path.sameopenfile(fd, terminal_fd)
        return stream.isatty() and (is_same or os.tcgetpgrp(fd) == os.tcgetpgrp(terminal_fd))
    except (AttributeError, OSError, ValueError):
        return False
