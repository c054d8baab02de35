"""The questions, with answers that come from a standard tool or are a safe guess."""

import os
import sys

from ...relay.events import Activity

_TOOL_TIME_LIMIT = 2.0
_COERCED_LOCALES = (b"C.UTF-8", b"C.utf8", b"UTF-8")


class ProcessInspector:
    can_mirror_arguments = False

    def preload(self) -> None:
        """Import any library that a later question needs."""

    def activity(self, pid: int, tty: int) -> Activity:
        """What a process and its descendants are doing. They have read all that `tty` was sent."""
        return Activity.UNKNOWN

    def waits_for_a_child(self, pid: int) -> bool | None:
        """None if the system does not say. This must be cheap."""
        return None

    def has_children(self, pid: int) -> bool:
        """In the foreground or not. This may take some milliseconds."""
        return bool(_ask("pgrep", "-P", str(pid)))

    def current_directory(self, pid: int) -> str:
        rows = _ask("lsof", "-a", "-p", str(pid), "-d", "cwd", "-Fn").split("\n")
        return next((row[1:] for row in rows if row.startswith("n/")), os.curdir)

    def original_environment(self) -> dict[bytes, bytes]:
        """The environment as we were given it: under LANG=C, Python sets LC_CTYPE for itself."""
        environment = dict(os.environb)
        # It then also turns on its UTF-8 mode, unless that was chosen for it.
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
        """As the kernel has kept it."""
        return None

    def mirror_arguments(self, pid: int) -> None:
        """Make `ps` show for us the command line that it shows for `pid`."""


def _ask(*command: str) -> str:
    from ....helper_process import output_of

    return os.fsdecode(output_of(command, _TOOL_TIME_LIMIT))
