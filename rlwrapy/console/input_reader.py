"""Taking input up to a line's end and no further, since the rest may be for another reader."""

import fcntl
import os
import re
import stat
import sys
import termios
from contextlib import suppress

from ..terminal.polling import is_readable
from ..text import PASTE_END, encode

_BATCH = 1 << 18  # bytes, after which the host's loop gets a turn
_FILE_BLOCK = 1 << 13
_END_OF_PASTE = 120  # Linux lets the terminal send more only once fewer than 128 bytes wait


def read_waiting(fd: int) -> bytes | None:
    """What waits on `fd`, without blocking; None at the end of input."""
    data = bytearray()
    try:
        mode = os.fstat(fd).st_mode
        if stat.S_ISREG(mode):
            return _read_file(fd)
        while len(data) < _BATCH and is_readable(fd):
            # A terminal's count cannot be trusted: Ctrl-C discards what waits there.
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
            raise  # from a signal handler, as TimeoutError often is
        return bytes(data) or None
    return bytes(data)


def read_pasted(fd: int, is_bracketed: bool) -> bytes:
    """What waits of a paste that is under way, in blocks.

    The last of it comes bytewise, since it may be the Enter behind the paste and another's input.
    """
    data, end = bytearray(), re.compile(re.escape(encode(PASTE_END)) if is_bracketed else b"[\r\n]")
    with suppress(OSError):
        while len(data) < _BATCH and (size := _count_waiting(fd)):
            searched = max(len(data) - len(PASTE_END), 0)
            data += (block := os.read(fd, max(size - _END_OF_PASTE, 1)))
            if not block or end.search(data, searched):
                break
    return bytes(data)


def _read_file(fd: int) -> bytes | None:
    line, newline, rest = os.read(fd, _FILE_BLOCK).partition(b"\n")
    if rest:
        os.lseek(fd, -len(rest), os.SEEK_CUR)
    return line + newline or None


def _count_waiting(fd: int) -> int:
    return int.from_bytes(fcntl.ioctl(fd, termios.FIONREAD, bytes(4)), sys.byteorder)
