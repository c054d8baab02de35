"""Keeping the child's process group from being orphaned, so that it can stop itself.

The kernel ignores SIGTSTP in an orphaned process group: one in which no member has a parent in
another group of the same session. The child leads a session of its own, so its group would be one,
and a program that reads Ctrl-Z as a key and then stops itself, as node and vim do, would not stop.

So two idle processes join its session: a parent in a group of its own, and that one's child in the
command's group. Neither is a child of the command. Each is a `cat` that waits on a pipe from us,
and so they end when we do.
"""

import os
import signal
from contextlib import suppress
from typing import NoReturn

from .signals import EVERY_SIGNAL


def start_anchor(lifeline: int) -> None:
    """Call this in the forked child, once it has its session. Without an anchor, it still runs."""
    with suppress(OSError):
        if pid := os.fork():
            os.waitpid(pid, 0)
            return
        try:
            if not os.fork():  # its parent exits at once, so it does not stay the command's child
                _become_anchor(lifeline)
        finally:
            os._exit(0)


def _become_anchor(lifeline: int) -> NoReturn:
    signal.pthread_sigmask(signal.SIG_BLOCK, EVERY_SIGNAL)  # the keys' signals are the command's
    os.chdir("/")
    os.dup2(lifeline, 0)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    for name in os.listdir(
        "/dev/fd"
    ):  # whoever waits for one of these to close must not wait for us
        if int(name) > 2:
            with suppress(OSError):
                os.close(int(name))
    if os.fork():
        os.setpgid(0, 0)
    os.execvpe("cat", ["cat"], {"PATH": os.pathsep.join([os.defpath, *os.get_exec_path()])})
