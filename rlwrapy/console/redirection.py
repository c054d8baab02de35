"""This module finds where to draw the line when a program's standard output is redirected."""

import fcntl
import os

_STANDARD_OUTPUTS = (1, 2)


def drawing_fd(input_fd: int, output_fd: int, owner: object) -> int:
    """Return the descriptor on which to draw a line that is typed on the terminal `input_fd`.

    That is `output_fd`, unless it is standard output or error and has been redirected. Then it is
    the terminal itself. If that has to be opened, it stays open for as long as `owner` lives.
    """
    if output_fd not in _STANDARD_OUTPUTS or os.isatty(output_fd):
        return output_fd
    if fcntl.fcntl(input_fd, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
        return input_fd
    try:
        fd = os.open(os.ttyname(input_fd), os.O_WRONLY | os.O_NOCTTY)
    except OSError:
        return next(filter(os.isatty, _STANDARD_OUTPUTS), output_fd)
    import weakref  # This is rarely needed, and would slow every program's start.

    weakref.finalize(owner, os.close, fd).atexit = False  # An exit handler may still draw.
    return fd
