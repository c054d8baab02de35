"""Ending the process in the same way as the child has ended, without losing a plugin's work."""

import os
import resource
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from ..text import encode, visible
from .extensions import PLUGIN_MODULE_PREFIX
from .process.signals import FATAL

_SILENT_WAIT = 1.0  # seconds for which we wait for a plugin's thread without saying so


def complain(message: str) -> None:
    """Print one line on standard error."""
    with suppress(OSError):
        os.write(2, encode(f"rlwrapy: {visible(message)}\n"))


def exit_with(status: int) -> NoReturn:
    """End with an exit status or, if it is negative, by that signal."""
    if status >= 0 and not sys.flags.inspect:  # PYTHONINSPECT would turn the exit into a prompt
        _explain_wait_for_threads()
        sys.exit(status)
    if any(name.startswith(PLUGIN_MODULE_PREFIX) for name in list(sys.modules)):
        _exit_normally_in_a_copy()
    if status < 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # the child's core is the one of interest
        with suppress(OSError, ValueError):
            signal.signal(-status, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [-status])
        os.kill(os.getpid(), -status)
        status = 128 - status
    os._exit(status)


def _exit_normally_in_a_copy() -> None:
    """Flush the files that plugins have left open.

    Only the interpreter's normal exit does that, and we are about to skip it. So a forked copy
    of this process exits normally, and we wait for it.
    """
    _let_signals_end_us()
    with suppress(OSError):
        if pid := os.fork():
            os.waitpid(pid, 0)
            return
        # Under PYTHONINSPECT, these keep Python from printing the SystemExit and prompting.
        sys.excepthook = lambda *_: None
        os.close(0)
        sys.exit()


def _explain_wait_for_threads() -> None:
    """Python waits for plugins' threads at its exit. Say so if that takes a while."""
    if all(each.daemon or each is threading.main_thread() for each in threading.enumerate()):
        return
    _let_signals_end_us()
    notice = threading.Timer(
        _SILENT_WAIT, complain, ["waiting for a plugin's thread; Ctrl-C gives up"]
    )
    notice.daemon = True
    notice.start()


def _let_signals_end_us() -> None:
    for number in (*FATAL, signal.SIGTSTP):
        signal.signal(number, signal.SIG_DFL)
