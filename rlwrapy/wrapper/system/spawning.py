"""Starting the command in a pty, but otherwise as if it had been run bare.

`PtyProcess.spawn` takes over all three standard streams, closes other descriptors, changes argv[0]
and leaves SIGPIPE ignored. So it is given a stand-in, and its `preexec_fn` puts all that right and
runs the command itself.
"""

import errno
import fcntl
import os
import signal
import termios
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from typing import Any, NamedTuple, NoReturn

from ptyprocess import PtyProcess

from ...terminal.modes import Modes
from .execution import CannotRun, become

_JOB_CONTROL = {signal.SIGTTIN, signal.SIGTTOU}
_STANDARD_STREAMS = (0, 1, 2)
_USUAL_DESCRIPTORS = 256
_STAND_IN = "/bin/sh"


class _Pty(PtyProcess):  # type: ignore[misc]
    def setwinsize(self, rows: int, cols: int) -> None:
        """The child has set the size, with the pixels that this would zero."""

    def __del__(self) -> None:
        """Collecting it must not sleep, and then escalate to SIGKILL."""


class Spawned(NamedTuple):
    process: PtyProcess
    slave: int
    signal_mask: set[int | signal.Signals]  # that we were started with; all signals now wait


def spawn(
    command: list[str], environment: dict[bytes, bytes], modes: Modes, own_session: bool
) -> Spawned:
    """Raises CannotRun."""
    with ExitStack() as temporary:

        def for_now(fd: int) -> int:
            temporary.callback(os.close, fd)
            return fd

        # Closed streams are filled, so that nothing of ours lands on their numbers.
        closed = [fd for fd in _STANDARD_STREAMS if not _is_open(fd)]
        for _ in closed:
            for_now(os.open(os.devnull, os.O_RDONLY))
        redirected = [fd for fd in _STANDARD_STREAMS if not is_our_terminal(fd)]
        saved = {fd: for_now(os.dup(fd)) for fd in redirected}
        report, reporting = map(for_now, os.pipe())
        size = window_size(0)
        sigchld = signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals() - _JOB_CONTROL)

        def run_command() -> NoReturn:
            """The pty is on all three streams. Reports its name, and any error's number."""
            try:
                with suppress(OSError):
                    os.write(reporting, os.fsencode(os.ttyname(0)))
                termios.tcsetattr(0, termios.TCSANOW, modes)
                fcntl.ioctl(0, termios.TIOCSWINSZ, size)
                for fd, original in saved.items():
                    os.dup2(original, fd, inheritable=fd not in closed)
                _restore_signals(sigchld, mask)
                become(command, environment)
            except OSError as error:
                os.write(reporting, b"\0%d" % (error.errno or errno.EIO))
            finally:
                os._exit(127)

        if own_session:
            process = _Pty.spawn([_STAND_IN], preexec_fn=run_command, pass_fds=_open_descriptors())
        else:
            process = _spawn_in_this_session(run_command)
        os.set_inheritable(process.fd, False)
        os.write(reporting, b"\0")  # so that there is something to read
        name, failure, *_ = os.read(report, 4096).split(b"\0")
        if failure:
            raise CannotRun(command[0], int(failure))
        return Spawned(process, _open_slave(name, process.fd), mask)


def _spawn_in_this_session(run_command: Callable[[], NoReturn]) -> PtyProcess:
    """ptyprocess always makes a new session. As it does, this waits for the command to start."""
    master, slave = os.openpty()
    started, starting = os.pipe()
    if not (pid := os.fork()):
        for fd in _STANDARD_STREAMS:
            os.dup2(slave, fd)
        run_command()
    os.close(starting)
    os.read(started, 1)
    for fd in started, slave:
        os.close(fd)
    return _Pty(pid, master)


def _restore_signals(sigchld: Any, mask: Iterable[int]) -> None:
    signal.signal(signal.SIGCHLD, sigchld)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _open_slave(name: bytes, master: int) -> int:
    """It is non-blocking for us alone. If it is gone already, the master must do for its modes."""
    try:
        return os.open(name, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        return master


def _open_descriptors() -> list[int]:
    listed: list[str] = []
    with suppress(OSError):
        listed = os.listdir("/dev/fd")
    if len(listed) <= len(_STANDARD_STREAMS):  # FreeBSD may list no others
        return list(filter(_is_open, range(3, _USUAL_DESCRIPTORS)))
    return [fd for fd in map(int, listed) if fd not in _STANDARD_STREAMS]


def _is_open(fd: int) -> bool:
    try:
        os.get_inheritable(fd)
    except OSError:
        return False
    return True


def window_size(fd: int) -> bytes:
    """With the pixels."""
    with suppress(OSError):
        return fcntl.ioctl(fd, termios.TIOCGWINSZ, bytes(8))
    return bytes(8)


def is_our_terminal(fd: int) -> bool:
    """Whether `fd` is the terminal that standard input is, under either of its names."""
    if not os.isatty(fd):
        return False
    return os.fstat(fd).st_rdev == os.fstat(0).st_rdev or "/dev/tty" in map(os.ttyname, (0, fd))
