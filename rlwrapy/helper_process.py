"""This module runs helper processes so that they never outlive us, even if we are killed.

A process that gets SIGKILL can clean nothing up, but the kernel closes its descriptors. So each
helper has a watchdog: a shell that reads a pipe from us, and kills the helper at the end of file.
The watchdog also enforces the time limit, which therefore holds while we are stopped.
"""

import math
import os
import signal
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

# The script's arguments are the seconds to wait after we die, and the time limit, if any.
_WATCHDOG = """
read target || exit
[ -z "$2" ] || { sleep "$2" && kill -s KILL -- "$target"; } &
read _; has_died=$?
family() { for child in $(pgrep -P "$1"); do family "$child"; done; echo "$1"; }
case $target in -*) ;; *) target=$(family "$target") ;; esac
[ $has_died = 0 ] || sleep "$1"
kill -s KILL -- $target 0
"""


class Watchdog:
    """A watchdog kills a process if we die, or if it runs for more than `time_limit` seconds.

    If we die, it waits `grace` seconds first. Create the watchdog before the process, so that the
    process is unguarded only until `watch` is called. Raises OSError if it cannot be started.
    """

    def __init__(self, time_limit: float | None = None, grace: int = 0) -> None:
        limit = "" if time_limit is None else str(math.ceil(time_limit) + 1)
        self._shell = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG, "rlwrapy-watchdog", str(grace), limit],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={"PATH": os.pathsep.join([os.defpath, *os.get_exec_path()])},
            start_new_session=True,
        )

    def watch(self, target: int) -> None:
        """Tell the watchdog what to kill.

        A pid means that process and its descendants, and a negated pid means a process group.
        """
        if self._shell.stdin:
            self._shell.stdin.write(b"%d\n" % target)

    def kill_now(self) -> None:
        """Have the watchdog kill the process at once, and wait until it has."""
        self._shell.communicate(b"\n")

    def dismiss(self) -> None:
        """Stop the watchdog without killing the process that it watches."""
        _kill_group(self._shell)


@contextmanager
def running_helper(
    command: Sequence[str],
    time_limit: float,
    *,
    directory: str | None = None,
    environment: Mapping[bytes, bytes] | None = None,
) -> Iterator[subprocess.Popen[bytes]]:
    """Run a command with its output on a pipe, and kill its process group when the block ends.

    The command has a session of its own, so it cannot draw or prompt on the terminal. Raises
    OSError if it cannot be started.
    """
    watchdog = Watchdog(time_limit)

    def prepare() -> None:
        watchdog.watch(-os.getpid())  # The child registers itself, so that it never runs unwatched.
        # Our threads block every signal, and the child would inherit that.
        signal.pthread_sigmask(signal.SIG_SETMASK, ())

    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=directory,
            env=environment,
            start_new_session=True,
            preexec_fn=prepare,
        )
        try:
            yield process
        finally:
            _kill_group(process)
    finally:
        watchdog.dismiss()


def output_of(command: Sequence[str], time_limit: float) -> bytes:
    """Return what a command prints, or nothing if it cannot be run or takes too long."""
    failures = OSError, subprocess.TimeoutExpired
    with suppress(*failures), running_helper(command, time_limit) as process:
        return process.communicate(timeout=time_limit)[0]
    return b""


def _kill_group(leader: subprocess.Popen[bytes]) -> None:
    """Kill the process group that `leader` leads, and wait for `leader` to exit."""
    with leader, suppress(OSError):  # Leaving the block closes its pipes and waits for it.
        os.killpg(leader.pid, signal.SIGKILL)
