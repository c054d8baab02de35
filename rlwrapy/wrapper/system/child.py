"""The wrapped command, and its pty."""

import fcntl
import os
import sys
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ...light_stdlib import signal
from ...terminal.modes import Modes
from ...terminal.waiting import is_readable
from ..relay.events import Activity
from .execution import CannotRun
from .handover import Handover
from .processes import Processes
from .spawning import spawn, window_size

_READ_SIZE = 1 << 13


class Child:
    """Starts the command. Call `wait_for_start` before all else.

    We keep the pty's slave side open too: its modes can then always be read, and the child's
    exit alone ends the session, whoever else has or has not closed it.
    """

    def __init__(
        self,
        command: list[str],
        environment: dict[bytes, bytes],
        own_session: bool,
        processes: Processes,
    ) -> None:
        self.own_session, self._processes = own_session, processes
        self._backlog = bytearray()  # what the pty has had no room for yet
        self._has_had_input = False
        self._news = 0  # from the pty, in the bits of its packet mode
        self._program = command[0]
        spawned = spawn(command, environment, own_session)
        self.pid, self.fd, self._slave = spawned.pid, spawned.master, spawned.slave
        self.first_modes, self.signal_mask = spawned.modes, spawned.signal_mask
        self._report = spawned.report
        os.set_blocking(self.fd, False)
        self._set_packet_mode(True)
        self.status: int | None = None  # as os.waitstatus_to_exitcode gives it
        self._handover = Handover(processes, self.pid)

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
        try:
            return termios.tcgetattr(self._slave)
        except termios.error:  # the BSDs revoke the slave when the child exits
            return termios.tcgetattr(self.fd)

    def read(self, enough: int) -> bytes:
        """Output that is waiting: all of it, or at least `enough`. A pty gives 4 kB at a time."""
        output = b""
        with suppress(OSError):
            while len(output) < enough and (packet := os.read(self.fd, _READ_SIZE)):
                self._news |= packet[0]
                output += packet[1:]
        return output

    def take_flush(self) -> bool:
        """Whether `read` has learnt that the tty's input was thrown away, as getpass does."""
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

    def queue(self, data: bytes) -> None:
        self._backlog += data
        self._has_had_input = True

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
        if self._backlog or is_readable(self._slave):
            return Activity.BEHIND
        return self._processes.activity(self.pid, self._slave)

    def is_in_pager(self, modes: Modes) -> bool:
        return self._handover.is_in_pager(modes, self._has_had_input)

    def may_catch(self, number: int) -> bool:
        return self._processes.may_catch(self.pid, number)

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
        kill = os.killpg if self.own_session else os.kill
        if self.status is None:
            with suppress(OSError):
                kill(job or self.pid, number)

    def check(self) -> bool:
        """Note an exit in `status`. True if the child has stopped instead."""
        if self.status is not None:
            return False
        pid, status = os.waitpid(self.pid, os.WNOHANG | os.WUNTRACED)
        if pid and not os.WIFSTOPPED(status):
            self.status = os.waitstatus_to_exitcode(status)
        return bool(pid) and self.status is None

    def wait(self) -> int:
        """Until it has ended. Returns its status."""
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])

    def hang_up(self) -> None:
        """Do to the child what closing its terminal would."""
        os.close(self.fd)
        if not self.own_session:
            self.send_signal(signal.SIGHUP)
