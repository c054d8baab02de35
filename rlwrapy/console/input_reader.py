"""This module reads input only up to the end of a line, as the rest may be for another reader."""

import fcntl
import os
import re
import stat
import sys
import termios
from contextlib import suppress

from ..terminal.polling import is_readable
from ..text import PASTE_END, encode

_BATCH = 1 << 18  # Read about this many bytes at most before returning to the program's loop.
_FILE_BLOCK = 1 << 13
# This many bytes at the end of a paste are read one at a time. Linux lets the terminal send more
# only once fewer than 128 bytes are waiting.
_END_OF_PASTE = 120


def read_waiting(fd: int) -> bytes | None:
    """Return the bytes waiting on `fd`, up to the first line end, without blocking.

    Return None at the end of input.
    """
    data = bytearray()
    try:
        mode = os.fstat(fd).st_mode
        if stat.S_ISREG(mode):
            return _read_file(fd)
        while len(data) < _BATCH and is_readable(fd):
            # A terminal's count of waiting bytes is unreliable, as Ctrl-C discards them.
            for _ in range(1 if stat.S_ISCHR(mode) else _count_waiting(fd) or 1):
                if not (byte := os.read(fd, 1)):
                    return bytes(data) or None
                data += byte
                if byte in b"\r\n":
                    return bytes(data)
    except BlockingIOError:
        pass
    except OSError as error:
        if error.errno is None:
            raise  # It came from a signal handler, as a TimeoutError often does.
        return bytes(data) or None
    return bytes(data)


def read_pasted(fd: int, is_bracketed: bool) -> bytes:
    """Return the waiting bytes of a paste that is under way, reading them in large blocks.

    The last bytes are read one at a time, because they may be the Enter that follows the paste, and
    then input that is meant for another reader.
    """
    data = bytearray()
    end = re.compile(re.escape(encode(PASTE_END)) if is_bracketed else b"[\r\n]")
    with suppress(OSError):
        while len(data) < _BATCH and (size := _count_waiting(fd)):
            searched = max(len(data) - len(PASTE_END), 0)
            data += (block := os.read(fd, max(size - _END_OF_PASTE, 1)))
            if not block or end.search(data, searched):
                break
    return bytes(data)


def _read_file(fd: int) -> bytes | None:
    """Return the next line of a regular file (one block at most), or None at its end.

    The file offset is left just after the bytes that are returned.
    """
    line, newline, rest = os.read(fd, _FILE_BLOCK).partition(b"\n")
    if rest:
        os.lseek(fd, -len(rest), os.SEEK_CUR)
    return line + newline or None


def _count_waiting(fd: int) -> int:
    """Return the number of bytes that are waiting to be read from `fd`."""
    return int.from_bytes(fcntl.ioctl(fd, termios.FIONREAD, bytes(4)), sys.byteorder)
