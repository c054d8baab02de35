"""The wrapped command, and its pty."""

import fcntl
import os
import signal
import sys
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ptyprocess.ptyprocess import PtyProcess

from ...terminal.modes import Modes
from ...terminal.polling import is_readable
from ..relay.events import Activity
from .execution import CannotRun
from .foreground import ForegroundGuard
from .input_queue import InputQueue
from .inspection import ProcessInspector
from .pager_detection import PagerDetector
from .spawning import spawn, window_size

_READ_SIZE = 1 << 13


class Child(PtyProcess):
    """The wrapped command in its pty. Call `wait_for_start` before all else.

    `PtyProcess` owns the pty's master side and records how the command has ended. Its `spawn`
    would undo the user's redirections, and its `read` and `write` block, so we have our own.

    We keep the pty's slave side open too: its modes can then always be read, and the child's
    exit alone ends the session, whoever else has or has not closed it.
    """

    pid: int
    fd: int
    terminated: bool
    status: int | None  # as waitpid gives it
    exitstatus: int | None
    signalstatus: int | None

    def __init__(
        self,
        command: list[str],
        environment: dict[bytes, bytes],
        own_session: bool,
        inspector: ProcessInspector,
    ) -> None:
        self.closed = True  # for `__del__`, in case there is no pty to be had
        self.foreground = ForegroundGuard(shares_session=not own_session)
        spawned = spawn(command, environment, own_session)
        PtyProcess.__init__(self, spawned.pid, spawned.master)
        self.own_session = own_session
        self.first_modes = spawned.modes
        self.signal_mask = spawned.signal_mask
        self._inspector = inspector
        self._program = command[0]
        self._slave = spawned.slave
        self._report = spawned.report
        self.input = InputQueue(self)
        self._news = 0  # from the pty, in the bits of its packet mode
        self._pager_detector = PagerDetector(inspector, self.pid)
        os.set_blocking(self.fd, False)
        self._set_packet_mode(True)

    @property
    def returncode(self) -> int | None:
        """Its exit status or its fatal signal negated, once `check` or `wait` has seen it end."""
        return None if self.status is None else os.waitstatus_to_exitcode(self.status)

    def wait_for_start(self) -> None:
        """Raises CannotRun."""
        failure = os.read(self._report, 100)
        os.close(self._report)
        if failure:
            raise CannotRun(self._program, int(failure))

    def copy_size(self) -> None:
        """Give the pty the terminal's size."""
        with suppress(OSError):
            fcntl.ioctl(self.fd, termios.TIOCSWINSZ, window_size(0))

    def modes(self) -> Modes:
        return self.input.modes()

    def actual_modes(self) -> Modes:
        try:
            return termios.tcgetattr(self._slave)
        except termios.error:  # the BSDs revoke the slave when the child exits
            return termios.tcgetattr(self.fd)

    def read_output(self, enough: int) -> bytes:
        """Output that is waiting: all of it, or at least `enough`. A pty gives 4 kB at a time."""
        output = b""
        with suppress(OSError):
            while len(output) < enough and (packet := os.read(self.fd, _READ_SIZE)):
                self._news |= packet[0]
                output += packet[1:]
        return output

    def take_flush(self) -> bool:
        """Whether the tty's input has been thrown away since the last call, as getpass does."""
        news, self._news = self._news, 0
        return bool(news & termios.TIOCPKT_FLUSHREAD)

    @contextmanager
    def lent(self) -> Iterator[None]:
        """For a filter that may read the pty itself."""
        self._set_packet_mode(False)
        yield
        self._set_packet_mode(True)

    def _set_packet_mode(self, is_on: bool) -> None:
        fcntl.ioctl(self.fd, termios.TIOCPKT, is_on.to_bytes(4, sys.byteorder))

    def set_modes(self, modes: Modes) -> None:
        termios.tcsetattr(self.fd, termios.TCSANOW, modes)

    def write_some(self, data: bytes | bytearray) -> int:
        return os.write(self.fd, data)

    def has_unread_input(self) -> bool:
        return is_readable(self._slave)

    def discard_input(self) -> None:
        with suppress(termios.error):
            self.input.discard()
            termios.tcflush(self._slave, termios.TCIFLUSH)

    def activity(self) -> Activity:
        if self.input or self.has_unread_input():
            return Activity.BEHIND
        return self._inspector.activity(self.pid, self._slave)

    def is_in_pager(self, modes: Modes) -> bool:
        return self._pager_detector.is_in_pager(modes, self.input.has_had_input)

    def directory(self) -> str:
        """The current directory of whoever has the tty."""
        return self._inspector.current_directory(self.foreground_job or self.pid)

    @property
    def foreground_job(self) -> int | None:
        """The process group to which a child with job control has lent the pty."""
        with suppress(OSError):
            group = os.tcgetpgrp(self.fd) if self.own_session else self.foreground.claimant
            if group and group != self.pid:
                return group
        return None

    def send_signal(self, number: int, *, to_foreground: bool = False) -> None:
        job = self.foreground_job if to_foreground else None
        kill = os.killpg if self.own_session or job else os.kill
        if not self.terminated:
            with suppress(OSError):
                kill(job or self.pid, number)

    def check(self) -> bool:
        """Note an exit, and return True if the child has stopped instead.

        `PtyProcess.isalive` does the former, but cannot see a stop.
        """
        if self.terminated:
            return False
        pid, status = os.waitpid(self.pid, os.WNOHANG | os.WUNTRACED)
        if pid and not os.WIFSTOPPED(status):
            self.terminated = True
            self.status = status
            self.exitstatus = os.WEXITSTATUS(status) if os.WIFEXITED(status) else None
            self.signalstatus = os.WTERMSIG(status) if os.WIFSIGNALED(status) else None
        return bool(pid) and not self.terminated

    def hang_up(self) -> None:
        """Do to the child what closing its terminal would."""
        self.close()
        if not self.own_session:
            self.send_signal(signal.SIGHUP)

    def close(self, force: bool = False) -> None:
        """Close the pty. Unlike `PtyProcess.close`, leave a child that ignores SIGHUP running."""
        self.fileobj.close()
        self.closed = True
