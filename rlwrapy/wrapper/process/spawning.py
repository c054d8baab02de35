"""This module starts the command in a pty, but otherwise as if the shell had run it directly.

The command keeps our redirections, our other descriptors and its own argv[0]. Signals that were
ignored or blocked when we started are so for it too.
"""

import errno
import fcntl
import os
import signal
import termios
from contextlib import suppress
from typing import NamedTuple

from ...terminal.modes import CC, IFLAG, Modes, is_canonical
from ...terminal.polling import is_in_background
from .anchor import start_anchor
from .execution import become
from .signals import EVERY_SIGNAL

_STANDARD_STREAMS = (0, 1, 2)


class SpawnResult(NamedTuple):
    """This describes the process that `spawn` has started, and the two sides of its pty."""

    pid: int
    master: int
    slave: int
    modes: Modes  # These are the modes with which the pty has started.
    # This pipe gives an error number if the command cannot be run, and otherwise nothing.
    report: int
    signal_mask: set[int]  # This is the signal mask with which we were started.


def spawn(command: list[str], environment: dict[bytes, bytes], own_session: bool) -> SpawnResult:
    """Fork, and execute the command in a new pty.

    With `own_session`, it leads a new session that has the pty as its controlling terminal. This
    returns with our signals blocked, so that none is lost before the handlers are installed.
    """
    streams = list(filter(is_our_terminal, _STANDARD_STREAMS))
    # Closed standard streams are filled for a moment, so that the pty cannot get their numbers.
    fillers = [os.open(os.devnull, os.O_RDONLY) for fd in _STANDARD_STREAMS if not _is_open(fd)]
    master, childs_slave = os.openpty()
    slave = _open_again(childs_slave)
    modes = _first_modes(fresh=termios.tcgetattr(childs_slave))
    termios.tcsetattr(childs_slave, termios.TCSANOW, modes)
    fcntl.ioctl(childs_slave, termios.TIOCSWINSZ, window_size(0))
    report, reporting = os.pipe()
    lifeline, _held_until_we_exit = os.pipe()
    sigchld = signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, EVERY_SIGNAL - {signal.SIGTTIN, signal.SIGTTOU})
    if not (pid := os.fork()):
        try:
            _attach(childs_slave, streams, own_session)
            if own_session:
                start_anchor(lifeline)
            signal.signal(signal.SIGCHLD, sigchld)
            if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
                signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            become(command, environment)
        except OSError as error:
            os.write(reporting, b"%d" % (error.errno or errno.EIO))
        finally:
            os._exit(127)
    for fd in (*fillers, childs_slave, reporting, lifeline):
        os.close(fd)
    return SpawnResult(pid, master, slave, modes, report, mask)


def _first_modes(fresh: Modes) -> Modes:
    """Return the modes with which the pty starts, which are usually the terminal's.

    A background job may find the modes of the shell's line editor there. We then use those of a
    `fresh` pty, with the terminal's input flags and erase key.
    """
    modes: Modes = termios.tcgetattr(0)
    if is_canonical(modes) or not is_in_background(0):
        return modes
    fresh[IFLAG] = modes[IFLAG] & ~termios.INLCR | termios.ICRNL
    fresh[CC][termios.VERASE] = modes[CC][termios.VERASE]
    return fresh


def _attach(slave: int, streams: list[int], own_session: bool) -> None:
    """Connect `streams` to the pty and, with `own_session`, make it the controlling terminal."""
    if own_session:
        os.setsid()
        fcntl.ioctl(slave, termios.TIOCSCTTY, 0)
    for fd in streams:
        os.dup2(slave, fd)


def _open_again(tty: int) -> int:
    """Return a second descriptor for a tty, which is non-blocking without affecting the first.

    In a chroot the tty may have no name, and then the descriptor is only duplicated.
    """
    try:
        return os.open(os.ttyname(tty), os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        return os.dup(tty)


def _is_open(fd: int) -> bool:
    try:
        os.get_inheritable(fd)
    except OSError:
        return False
    return True


def window_size(fd: int) -> bytes:
    """Return a terminal's packed `struct winsize`, with its size in pixels, or zeros on failure."""
    with suppress(OSError):
        return fcntl.ioctl(fd, termios.TIOCGWINSZ, bytes(8))
    return bytes(8)


def is_our_terminal(fd: int) -> bool:
    """Return True if `fd` is the same terminal as standard input, even if opened as /dev/tty."""
    if not os.isatty(fd):
        return False
    return os.fstat(fd).st_rdev == os.fstat(0).st_rdev or "/dev/tty" in map(os.ttyname, (0, fd))
