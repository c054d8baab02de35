"""This module finds and starts an rlwrap filter, and exchanges messages with it over pipes."""

import os
import shutil
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from ... import limits
from ...helper_process import Watchdog
from ...terminal.polling import is_readable, wait_for
from ..config import paths
from ..config.options import Options
from ..config.reports import RLWRAP_VERSION
from . import filter_protocol as protocol
from .hooks import FilterError

# A filter's command line is run by the shell if it has one of these characters. Otherwise it is
# only split at white space.
_SHELL_CHARACTERS = frozenset("'\"|<>$")
_BLOCKED = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP, signal.SIGWINCH, signal.SIGHUP)
_POLL_INTERVAL = 0.03
_EXIT_TIMEOUT = 0.1


def _folder(program: str) -> str:
    """Return the folder of filters in which to look for `program`, or "" if there is none.

    It is $RLWRAP_FILTERDIR if that is set. Otherwise it is the folder of an installed rlwrap, for
    preference one that has the program.
    """
    if named := os.environ.get("RLWRAP_FILTERDIR"):
        return named
    folders = paths.rlwrap_folders("filters")
    holders = (folder for folder in folders if os.path.isfile(os.path.join(folder, program)))
    return next(holders, "".join(folders[:1]))


def _command(line: str, folder: str) -> list[str]:
    """Return the argument list that runs the filter's command `line`.

    The program is looked for in `folder` and then on the PATH. Raises FilterError if it is in
    neither.
    """
    words = line.split()
    if _SHELL_CHARACTERS & set(line) or not words:
        return ["/bin/sh", "-c", line]
    in_folder = os.path.join(folder, words[0]) if folder else ""
    if path := in_folder if os.path.isfile(in_folder) else shutil.which(words[0], os.F_OK):
        return [path, *words[1:]]
    raise FilterError(f"filter {words[0]} is not in {folder or '$RLWRAP_FILTERDIR'} or on $PATH")


class FilterProcess:
    """A FilterProcess is a running filter, with a pipe to it and a pipe from it.

    `pid` and `pty` are the wrapped command's process id and pseudo-terminal. `terminal` is the
    descriptor that becomes the filter's standard output and error. Making one raises FilterError if
    the filter cannot be started.
    """

    def __init__(
        self,
        options: Options,
        environment: dict[bytes, bytes],
        pid: int = 0,
        pty: int = -1,
        terminal: int = -1,
    ) -> None:
        self.name = line = options.filter or ""
        folder = _folder("".join(line.split()[:1]))
        command = _command(line, folder)
        their_input, self._to = os.pipe()
        self._from, their_output = os.pipe()
        search_path = os.get_exec_path()
        variables = {
            "PATH": os.pathsep.join([folder, *search_path] if folder else search_path),
            "RLWRAP_FILTERDIR": folder,
            "RLWRAP_VERSION": RLWRAP_VERSION,
            "RLWRAP_INPUT_PIPE_FD": their_input,
            "RLWRAP_OUTPUT_PIPE_FD": their_output,
            "RLWRAP_MASTER_PTY_FD": pty,
            "RLWRAP_COMMAND_PID": pid,
            "RLWRAP_COMMAND_LINE": " ".join(options.command),
            "RLWRAP_BREAK_CHARS": options.word_breaks(options.break_chars),
            "RLWRAP_DEBUG": 0,
            **({} if options.wait_before_prompt.patient else {"RLWRAP_IMPATIENT": 1}),
        }
        environment = environment | {
            name.encode(): os.fsencode(str(value)) for name, value in variables.items()
        }
        shared = [fd for fd in (their_input, their_output, pty) if fd >= 0]
        try:
            self._watchdog = Watchdog(grace=1)  # The filter may need a moment to finish its log.
            for fd in shared:
                os.set_inheritable(fd, True)
            self._pid = os.posix_spawn(
                command[0],
                command,
                environment,
                file_actions=[
                    (os.POSIX_SPAWN_DUP2, terminal, fd) for fd in (1, 2) if terminal >= 0
                ],
                setsigmask=_BLOCKED,  # These signals are meant for the wrapped command.
                setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),
            )
        except OSError as error:
            raise FilterError(f"cannot run filter {command[0]}: {error.strerror}") from None
        finally:
            for fd in shared:
                os.set_inheritable(fd, False)
            os.close(their_input)
            os.close(their_output)
        self._watchdog.watch(self._pid)
        os.set_blocking(self._to, False)
        self._received = bytearray()

    def exchange(
        self, tag: int, text: str, while_waiting: Callable[[float], None]
    ) -> Iterator[tuple[int, str]]:
        """Send a request, and yield each (tag, text) that comes back until the caller stops.

        While the filter is slow, `while_waiting` is called regularly with the seconds spent so far.
        Raises FilterError if the filter dies or breaks the protocol.
        """
        unsent = memoryview(protocol.pack(tag, text))
        start = time.monotonic()
        next_check = start + _POLL_INTERVAL
        while True:
            if not unsent and (message := self._take()):
                yield message
                continue
            if (now := time.monotonic()) >= next_check:
                while_waiting(now - start)
                next_check = now + _POLL_INTERVAL
            writers = [self._to] if unsent else []
            readable, writable = wait_for([self._from], writers, _POLL_INTERVAL)
            if writable:
                try:
                    unsent = unsent[os.write(self._to, unsent) :]
                except BrokenPipeError:
                    unsent = unsent[:0]  # Keep reading: its last message may give the cause.
            if readable:
                if not (data := os.read(self._from, 1 << 16)):
                    raise FilterError(f"filter {self.name} has died")
                self._received += data
                if unsent and len(self._received) > limits.FILTER_MESSAGE:
                    raise FilterError(
                        f"filter {self.name} keeps writing and does not read its input"
                    )

    def _take(self) -> tuple[int, str] | None:
        """Remove and return the next whole message received, or None if there is none yet."""
        try:
            return protocol.take_message(self._received)
        except ValueError as error:
            raise FilterError(f"filter {self.name} sent {error}") from None

    def close(self, is_healthy: bool = True) -> None:
        """Close the filter's input, give it a moment to exit if `is_healthy`, and then kill it.

        A filter should exit at the end of its input, but those written in Python do not.
        """
        os.close(self._to)
        deadline = time.monotonic() + (_EXIT_TIMEOUT if is_healthy else 0)
        while is_readable(self._from, max(deadline - time.monotonic(), 0)):
            if not os.read(self._from, 1 << 16) or time.monotonic() > deadline:
                break
        self._watchdog.kill_now()
        with suppress(OSError):
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)
