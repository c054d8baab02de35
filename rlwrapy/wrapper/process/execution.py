"""This module finds the command as a shell would, and replaces the current process with it."""

import errno
import os
import signal
from typing import NoReturn

_IGNORED_BY_PYTHON = (signal.SIGPIPE, signal.SIGXFSZ)


class CannotRun(Exception):
    """This is raised if the command cannot be executed.

    `status` is the exit status that a shell would give: 127 if it is missing, and otherwise 126.
    """

    def __init__(self, program: str, code: int) -> None:
        is_missing = code in (errno.ENOENT, errno.ENOTDIR)
        cause = "command not found" if is_missing and "/" not in program else os.strerror(code)
        super().__init__(f"{program}: {cause}")
        self.status = 127 if is_missing else 126


def become(command: list[str], environment: dict[bytes, bytes]) -> NoReturn:
    """Replace this process with the command, found as a shell would find it, or raise OSError."""
    for number in _IGNORED_BY_PYTHON:
        signal.signal(number, signal.SIG_DFL)
    program = command[0]
    failure = errno.ENOENT
    # Unlike shutil.which, trying each path tells a file that cannot be run from a missing one.
    for path in _candidate_paths(program):
        try:
            os.execve(path, command, environment)
        except OSError as error:
            if error.errno == errno.ENOEXEC and not _is_binary(path):
                os.execve("/bin/sh", ["sh", path, *command[1:]], environment)
            if "/" in program or os.path.isfile(path):
                failure = error.errno or failure
    raise OSError(failure, os.strerror(failure))


def _candidate_paths(name: str) -> list[str]:
    """Return the paths at which to look for a program: along PATH, unless `name` has a slash."""
    if "/" in name:
        return [name]
    return [os.path.join(folder, name) for folder in os.get_exec_path() if name]


def _is_binary(path: str) -> bool:
    """Return True if a file's first line has a NUL byte, so that it cannot be a shell script."""
    with open(path, "rb") as file:
        return b"\0" in file.readline(80)
