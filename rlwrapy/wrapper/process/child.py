"""This module holds the child: the wrapped command, running in a pseudo-terminal (pty)."""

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
    """This is the wrapped command in its pty. Call `wait_for_start` before anything else.

    `PtyProcess` owns the pty's master side and records how the command has ended. Its `spawn` would
    undo the user's redirections, and its `read` and `write` block, so we have our own.

    We keep the pty's slave side open too. Its modes can then always be read, and only the child's
    exit ends the session, no matter who else has the pty open.

    `own_session` is True unless -X leaves the child in our session. `first_modes` are the modes
    that the pty started with, and `signal_mask` is the mask that we started with. `input` queues
    what is still to be written to the pty. `foreground` keeps the terminal ours under -X.
    """

    pid: int
    fd: int
    terminated: bool
    status: int | None  # This is the status as waitpid gives it.
    exitstatus: int | None
    signalstatus: int | None

    def __init__(
        self,
        command: list[str],
        environment: dict[bytes, bytes],
        own_session: bool,
        inspector: ProcessInspector,
    ) -> None:
        self.closed = True  # `__del__` needs this if no pty can be opened.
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
        self._packet_flags = 0  # These are the status flags that packet mode has reported.
        self._pager_detector = PagerDetector(inspector, self.pid)
        os.set_blocking(self.fd, False)
        self._set_packet_mode(True)

    @property
    def returncode(self) -> int | None:
        """This is the child's exit status, or its fatal signal negated.

        It is None until `check` or `wait` has seen the child end.
        """
        return None if self.status is None else os.waitstatus_to_exitcode(self.status)

    def wait_for_start(self) -> None:
        """Wait until the command has been executed, and raise CannotRun if that has failed."""
        failure = os.read(self._report, 100)
        os.close(self._report)
        if failure:
            raise CannotRun(self._program, int(failure))

    def copy_size(self) -> None:
        """Give the pty the terminal's size."""
        with suppress(OSError):
            fcntl.ioctl(self.fd, termios.TIOCSWINSZ, window_size(0))

    def modes(self) -> Modes:
        """Return the pty's modes as the child has set them, without our temporary changes."""
        return self.input.modes()

    def actual_modes(self) -> Modes:
        """Return the modes that the pty has at this moment, whoever has set them."""
        try:
            return termios.tcgetattr(self._slave)
        except termios.error:  # The BSDs revoke the slave when the child exits.
            return termios.tcgetattr(self.fd)

    def read_output(self, enough: int) -> bytes:
        """Return the child's waiting output: all of it, or at least `enough` bytes.

        This never blocks. It reads repeatedly, because a pty gives only 4 kB at a time.
        """
        output = b""
        with suppress(OSError):
            while len(output) < enough and (packet := os.read(self.fd, _READ_SIZE)):
                self._packet_flags |= packet[0]
                output += packet[1:]
        return output

    def take_flush(self) -> bool:
        """Return True if the pty's input has been discarded since the last call, as by getpass."""
        flags = self._packet_flags
        self._packet_flags = 0
        return bool(flags & termios.TIOCPKT_FLUSHREAD)

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Switch the pty's packet mode off for a while, so that a filter can read the pty."""
        self._set_packet_mode(False)
        yield
        self._set_packet_mode(True)

    def _set_packet_mode(self, is_on: bool) -> None:
        """Switch packet mode, in which each read of the pty starts with a byte of status flags."""
        fcntl.ioctl(self.fd, termios.TIOCPKT, is_on.to_bytes(4, sys.byteorder))

    def set_modes(self, modes: Modes) -> None:
        termios.tcsetattr(self.fd, termios.TCSANOW, modes)

    def write_some(self, data: bytes | bytearray) -> int:
        """Write as much of `data` as the pty takes, and return the number of bytes written."""
        return os.write(self.fd, data)

    def has_unread_input(self) -> bool:
        """Return True if the pty holds input that the child could read but has not."""
        return is_readable(self._slave)

    def discard_input(self) -> None:
        """Discard the input that the child has not read, both in our queue and in the pty."""
        with suppress(termios.error):
            self.input.discard()
            termios.tcflush(self._slave, termios.TCIFLUSH)

    def activity(self) -> Activity:
        """Return what the child is doing, such as computing or waiting for input."""
        if self.input or self.has_unread_input():
            return Activity.BEHIND
        return self._inspector.activity(self.pid, self._slave)

    def is_in_pager(self, modes: Modes) -> bool:
        """Return True if the child has handed the pty to a program of its own, like a pager."""
        return self._pager_detector.is_in_pager(modes, self.input.has_had_input)

    def directory(self) -> str:
        """Return the current directory of the child's foreground job, or else of the child."""
        return self._inspector.current_directory(self.foreground_job or self.pid)

    @property
    def foreground_job(self) -> int | None:
        """This is the process group that a child with job control has put in the foreground.

        It is None if the child itself is in the foreground.
        """
        with suppress(OSError):
            group = os.tcgetpgrp(self.fd) if self.own_session else self.foreground.claimant
            if group and group != self.pid:
                return group
        return None

    @property
    def shares_our_group(self) -> bool:
        """This is True if the child and its foreground work are in our process group (-X)."""
        with suppress(OSError):
            return self.foreground_job is None and os.getpgid(self.pid) == os.getpgrp()
        return False

    def send_signal(self, number: int, *, to_foreground: bool = False) -> None:
        """Send a signal to the child or, with `to_foreground`, to its foreground job if any.

        A child that has its own session is signalled together with its process group.
        """
        job = self.foreground_job if to_foreground else None
        kill = os.killpg if self.own_session or job else os.kill
        if not self.terminated:
            with suppress(OSError):
                kill(job or self.pid, number)

    def check(self) -> bool:
        """Return True if the child has just stopped. If it has ended, record its status.

        `PtyProcess.isalive` records the status too, but cannot see a stop.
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
