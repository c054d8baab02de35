"""The wrapped command, in a pty of its own but otherwise as if it had been run bare.

`PtyProcess.spawn` would take over all three standard streams, close other descriptors, change
argv[0] and leave SIGPIPE ignored, so we fork ourselves and hand it the result.
"""

from __future__ import annotations

import errno
import fcntl
import os
import signal
import termios
from contextlib import suppress
from typing import Any, NoReturn

from ...terminal.modes import Modes
from ...terminal.waiting import is_readable
from ..relay.events import Activity
from .processes import Processes

_IGNORED_BY_PYTHON = (signal.SIGPIPE, signal.SIGXFSZ)
_JOB_CONTROL = {signal.SIGTTIN, signal.SIGTTOU}
_WINDOW_SIZE = bytes(8)


class CannotRun(Exception):
    def __init__(self, program: str, code: int) -> None:
        is_missing = code in (errno.ENOENT, errno.ENOTDIR)
        cause = "command not found" if is_missing and "/" not in program else os.strerror(code)
        super().__init__(f"{program}: {cause}")
        self.status = 127 if is_missing else 126


def become(command: list[str], environment: dict[bytes, bytes]) -> NoReturn:
    """Replace this process with the command, found as a shell would. Raises OSError."""
    for number in _IGNORED_BY_PYTHON:
        signal.signal(number, signal.SIG_DFL)
    program, failure = command[0], errno.ENOENT
    folders = [""] if "/" in program else os.environ.get("PATH", os.defpath).split(os.pathsep)
    for path in (os.path.join(folder, program) for folder in folders if program):
        try:
            os.execve(path, command, environment)
        except OSError as error:
            if error.errno == errno.ENOEXEC and not _is_binary(path):
                os.execve("/bin/sh", ["sh", path, *command[1:]], environment)
            if "/" in program or os.path.isfile(path):
                failure = error.errno or failure
    raise OSError(failure, os.strerror(failure))


def _is_binary(path: str) -> bool:
    with open(path, "rb") as file:
        return b"\0" in file.readline(80)


def _above_standard_streams(fd: int) -> int:
    """One of those may be closed, and the child must find it so."""
    moved = fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, 3)
    os.close(fd)
    return moved


class Child:
    """Starts the command. Raises CannotRun.

    We keep the pty's slave side open too: its modes can then always be read, and the child's
    exit alone ends the session, whoever else has or has not closed it.
    """

    def __init__(
        self, command: list[str], term: str | None, own_session: bool, processes: Processes
    ) -> None:
        self.own_session, self._processes = own_session, processes
        self._backlog = bytearray()  # what the pty has had no room for yet
        self._probe: int | None = None
        self.fd, self._slave = map(_above_standard_streams, os.openpty())
        self.first_modes: Modes = termios.tcgetattr(0)
        termios.tcsetattr(self._slave, termios.TCSANOW, self.first_modes)
        self.copy_size()
        environment = processes.original_environment()
        if term is not None:
            environment[b"TERM"] = os.fsencode(term)
        failure_in, failure_out = map(_above_standard_streams, os.pipe())
        inherited_sigchld = signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        # Until the relay has its handlers, signals wait.
        self.signal_mask = signal.pthread_sigmask(
            signal.SIG_BLOCK, signal.valid_signals() - _JOB_CONTROL
        )
        self.pid = os.fork()
        if not self.pid:
            try:
                signal.signal(signal.SIGCHLD, inherited_sigchld)
                self._become(command, environment)
            except OSError as error:
                os.write(failure_out, bytes([error.errno or errno.EIO]))
            finally:
                os._exit(127)
        os.close(failure_out)
        os.set_blocking(self.fd, False)
        self.status: int | None = None  # as os.waitstatus_to_exitcode gives it
        self._pty = _adopt(self.pid, self.fd)  # before waiting, since that import takes a while
        failure = os.read(failure_in, 1)
        os.close(failure_in)
        if failure:
            raise CannotRun(command[0], failure[0])

    def _become(self, command: list[str], environment: dict[bytes, bytes]) -> NoReturn:
        on_terminal = [fd for fd in (0, 1, 2) if is_our_terminal(fd)]
        if self.own_session:
            os.setsid()
            fcntl.ioctl(self._slave, termios.TIOCSCTTY, 0)
        for fd in on_terminal:
            os.dup2(self._slave, fd)
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, self.signal_mask)
        become(command, environment)

    def copy_size(self) -> None:
        """Give the pty the terminal's size, pixels included."""
        with suppress(OSError):
            size = fcntl.ioctl(0, termios.TIOCGWINSZ, _WINDOW_SIZE)
            fcntl.ioctl(self.fd, termios.TIOCSWINSZ, size)

    def modes(self) -> Modes:
        try:
            return termios.tcgetattr(self._slave)
        except termios.error:  # the BSDs revoke the slave when the child exits
            return termios.tcgetattr(self.fd)

    def read(self, limit: int) -> bytes:
        """Output that is waiting. A pty gives 4 kB at a time, and each batch has a price."""
        pieces = []
        with suppress(OSError):
            while limit > 0 and (piece := os.read(self.fd, limit)):
                pieces.append(piece)
                limit -= len(piece)
        return b"".join(pieces)

    def queue(self, data: bytes) -> None:
        self._backlog += data

    def flush(self) -> None:
        """Write as much of what is queued as the pty takes without blocking."""
        try:
            while self._backlog:
                del self._backlog[: os.write(self.fd, self._backlog)]
        except BlockingIOError:
            pass
        except OSError:
            self._backlog.clear()  # there is nobody left to read it

    @property
    def has_backlog(self) -> bool:
        return bool(self._backlog)

    def discard_input(self) -> None:
        self._backlog.clear()
        with suppress(termios.error):
            termios.tcflush(self._slave, termios.TCIFLUSH)

    def activity(self) -> Activity:
        if self._probe is None:
            self._probe = self._slave
            with suppress(OSError):  # opened anew, so that it is non-blocking for us alone
                flags = os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY
                self._probe = os.open(os.ttyname(self._slave), flags)
        if self._backlog or is_readable(self._slave):
            return Activity.BEHIND
        return self._processes.activity(self.pid, self._probe)

    def waits_for_a_child(self) -> bool:
        return self._processes.waits_for_a_child(self.pid)

    def catches(self, number: int) -> bool:
        return self._processes.catches(self.pid, number)

    def directory(self) -> str:
        """The current directory of whoever has the tty."""
        return self._processes.current_directory(self.foreground_job or self.pid)

    @property
    def foreground_job(self) -> int | None:
        """The process group to which a child with job control has lent the pty."""
        with suppress(OSError):
            if self.own_session and (group := os.tcgetpgrp(self.fd)) not in (0, self.pid):
                return group
        return None

    def send_signal(self, number: int, *, to_foreground: bool = False) -> None:
        job = self.foreground_job if to_foreground else None
        with suppress(OSError):
            if self.status is None:
                (os.killpg if self.own_session else os.kill)(job or self.pid, number)

    def check(self) -> bool:
        """Note an exit in `status`. True if the child has stopped instead."""
        if self.status is not None:
            return False
        pid, status = os.waitpid(self.pid, os.WNOHANG | os.WUNTRACED)
        if pid and not os.WIFSTOPPED(status):
            self.status = os.waitstatus_to_exitcode(status)
        return bool(pid) and self.status is None

    def hang_up(self) -> None:
        """Do to the child what closing its terminal would."""
        self._pty.fileobj.close()
        if not self.own_session:
            self.send_signal(signal.SIGHUP)


def is_our_terminal(fd: int) -> bool:
    """Whether `fd` is the terminal that standard input is, under either of its names."""
    if not os.isatty(fd):
        return False
    return os.fstat(fd).st_rdev == os.fstat(0).st_rdev or "/dev/tty" in map(os.ttyname, (0, fd))


def _adopt(pid: int, fd: int) -> Any:
    from ptyprocess import PtyProcess

    process = PtyProcess(pid, fd)
    process.closed = True  # else collecting it would sleep, and then escalate to SIGKILL
    return process
