"""This module ends the process in the same way as the child ended.

It makes sure that what plugins have written to their files is not lost.
"""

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

_SILENT_WAIT = 1.0  # Seconds to wait for a plugin's thread before telling the user.


def complain(message: str) -> None:
    """Print `message` on standard error as one line, prefixed with our name."""
    with suppress(OSError):
        os.write(2, encode(f"rlwrapy: {visible(message)}\n"))


def exit_with(status: int) -> NoReturn:
    """Exit with `status` or, if it is negative, die by the signal with that number."""
    # Under PYTHONINSPECT, sys.exit would start an interactive prompt.
    if status >= 0 and not sys.flags.inspect:
        _explain_wait_for_threads()
        sys.exit(status)
    if any(name.startswith(PLUGIN_MODULE_PREFIX) for name in list(sys.modules)):
        _exit_normally_in_a_copy()
    if status < 0:
        # Write no core dump of our own: only the child's is of interest.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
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
    """Arrange to print a notice if Python's exit is held up by a plugin's thread."""
    if all(each.daemon or each is threading.main_thread() for each in threading.enumerate()):
        return
    _let_signals_end_us()
    notice = threading.Timer(
        _SILENT_WAIT, complain, ["waiting for a plugin's thread; Ctrl-C gives up"]
    )
    notice.daemon = True
    notice.start()


def _let_signals_end_us() -> None:
    """Restore the default action of the fatal signals and Ctrl-Z, so that a wait can be ended."""
    for number in (*FATAL, signal.SIGTSTP):
        signal.signal(number, signal.SIG_DFL)
