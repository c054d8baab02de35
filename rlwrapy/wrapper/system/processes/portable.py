"""The questions, with answers that come from a standard tool or are a safe guess."""

import os
import sys

from ...relay.events import Activity

COERCED_LOCALES = (b"C.UTF-8", b"C.utf8", b"UTF-8")


class Processes:
    can_mirror_arguments = False

    def activity(self, pid: int, tty: int) -> Activity:
        """What a process and its descendants are doing. They have read all that `tty` was sent."""
        return Activity.ASLEEP

    def waits_for_a_child(self, pid: int) -> bool:
        return bool(_ask("pgrep", "-P", str(pid)))

    def current_directory(self, pid: int) -> str:
        rows = _ask("lsof", "-a", "-p", str(pid), "-d", "cwd", "-Fn").split("\n")
        return next((row[1:] for row in rows if row.startswith("n/")), os.curdir)

    def catches(self, pid: int, number: int) -> bool:
        """Whether the process has a handler for a signal."""
        return False

    def original_environment(self) -> dict[bytes, bytes]:
        """The environment as we were given it: under LANG=C, Python sets LC_CTYPE for itself."""
        environment = dict(os.environb)
        if environment.get(b"LC_CTYPE") in COERCED_LOCALES and sys.flags.utf8_mode:
            del environment[b"LC_CTYPE"]
        return environment

    def mirror_arguments(self, pid: int) -> None:
        """Make `ps` show for us the command line that it shows for `pid`."""


def _ask(*command: str) -> str:
    import subprocess

    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=2)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return os.fsdecode(done.stdout)
