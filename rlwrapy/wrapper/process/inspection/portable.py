"""This module defines what we ask about processes, with answers that work on any system."""

import os
import sys

from ...relay.events import Activity

_TOOL_TIME_LIMIT = 2.0
_COERCED_LOCALES = (b"C.UTF-8", b"C.utf8", b"UTF-8")


class ProcessInspector:
    """This answers questions about processes with a standard tool, or else with a safe guess.

    Subclasses give better answers. `can_mirror_arguments` says whether `mirror_arguments` works.
    """

    can_mirror_arguments = False

    def preload(self) -> None:
        """Import any library that a later question needs."""

    def activity(self, pid: int, tty: int) -> Activity:
        """Return what a process and its descendants are doing, such as waiting to read `tty`.

        Call this only when they have read all the input that `tty` was sent.
        """
        return Activity.UNKNOWN

    def waits_for_a_child(self, pid: int) -> bool | None:
        """Return whether a process is waiting for a child, or None if the system does not say.

        This is called often, so it must be fast.
        """
        return None

    def has_children(self, pid: int) -> bool:
        """Return True if a process has children, whether in the foreground or not.

        This may take some milliseconds.
        """
        return bool(_tool_output("pgrep", "-P", str(pid)))

    def current_directory(self, pid: int) -> str:
        """Return the current directory of a process, or "." if it cannot be found out."""
        rows = _tool_output("lsof", "-a", "-p", str(pid), "-d", "cwd", "-Fn").split("\n")
        return next((row[1:] for row in rows if row.startswith("n/")), os.curdir)

    def original_environment(self) -> dict[bytes, bytes]:
        """Return the environment as we were given it, before Python changed it.

        Under LANG=C, Python sets LC_CTYPE for itself, and the child must not inherit that.
        """
        environment = dict(os.environb)
        # When Python sets LC_CTYPE it also turns on its UTF-8 mode, unless PYTHONUTF8 decides that.
        is_chosen = b"PYTHONUTF8" in environment and not sys.flags.ignore_environment
        is_utf8_mode = is_chosen or sys.flags.utf8_mode
        if environment.get(b"LC_CTYPE") not in _COERCED_LOCALES or not is_utf8_mode:
            return environment
        if (first := self._first_environment()) is None:
            first = environment if is_chosen or sys.version_info >= (3, 15) else {}
        if (value := first.get(b"LC_CTYPE")) is not None:
            return environment | {b"LC_CTYPE": value}
        del environment[b"LC_CTYPE"]
        return environment

    def _first_environment(self) -> dict[bytes, bytes] | None:
        """Return the kernel's copy of the environment that we started with, or None if unknown."""
        return None

    def mirror_arguments(self, pid: int) -> None:
        """Make `ps` show the command line of the process `pid` as ours too, where possible."""


def _tool_output(*command: str) -> str:
    """Run a command with a time limit, and return its output."""
    from ....helper_process import output_of

    return os.fsdecode(output_of(command, _TOOL_TIME_LIMIT))
