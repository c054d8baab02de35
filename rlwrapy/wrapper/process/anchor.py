"""This module keeps the child's process group from being orphaned, so that it can stop itself.

The kernel ignores SIGTSTP in an orphaned process group: one in which no member has a parent in
another group of the same session. The child leads a session of its own, so its group would be one,
and a program that reads Ctrl-Z as a key and then stops itself, as node and vim do, would not stop.

So two idle processes join its session: a parent in a group of its own, and that one's child in the
command's group. We call them the anchor. Neither is a child of the command. Each is a `cat` that
waits on a pipe from us, and so they end when we do.
"""

import os
import signal
from contextlib import suppress
from typing import NoReturn

from .signals import EVERY_SIGNAL


def start_anchor(lifeline: int) -> None:
    """Start the two idle processes that keep the command's group from being orphaned.

    Call this in the forked child, once it has its own session. They end when the pipe `lifeline` is
    closed. Errors are ignored, because the command can run without them.
    """
    with suppress(OSError):
        if pid := os.fork():
            os.waitpid(pid, 0)
            return
        try:
            if not os.fork():  # Its parent exits at once, so it does not stay the command's child.
                _become_anchor(lifeline)
        finally:
            os._exit(0)


def _become_anchor(lifeline: int) -> NoReturn:
    """Fork into the anchor's two processes, each a `cat` that reads the pipe `lifeline`."""
    # Signals from keys such as Ctrl-C are meant for the command alone.
    signal.pthread_sigmask(signal.SIG_BLOCK, EVERY_SIGNAL)
    os.chdir("/")
    os.dup2(lifeline, 0)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    # Close the inherited descriptors, so that nobody who waits for one to close waits for us.
    for name in os.listdir("/dev/fd"):
        if int(name) > 2:
            with suppress(OSError):
                os.close(int(name))
    if os.fork():
        os.setpgid(0, 0)
    os.execvpe("cat", ["cat"], {"PATH": os.pathsep.join([os.defpath, *os.get_exec_path()])})
