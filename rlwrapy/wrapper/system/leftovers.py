"""What plugins leave behind when the session ends: files that are open, and threads."""

import atexit
import gc
import io
import threading
from collections.abc import Callable
from contextlib import suppress

from ...light_stdlib import signal
from .signals import FATAL

_BUFFERED = (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)
_PATIENCE = 1.0


def flush_files_at_exit(at_end: Callable[[Callable[[], None]], object]) -> None:
    at_end(_flush_files)  # we may then end by the child's signal
    atexit.register(_flush_files)  # after their own handlers, and their threads


def _flush_files() -> None:
    """Python would at its exit, if we had not frozen its garbage collector."""
    gc.unfreeze()
    for each in gc.get_objects():
        if issubclass(type(each), _BUFFERED):
            with suppress(OSError, ValueError):
                if each.writable():
                    each.flush()


def explain_wait_for_threads(complain: Callable[[str], object]) -> None:
    """Python waits for them at its exit. Say so if that takes a while, and let signals end it."""
    if all(each.daemon or each is threading.main_thread() for each in threading.enumerate()):
        return
    for number in (*FATAL, signal.SIGTSTP):
        signal.signal(number, signal.SIG_DFL)
    notice = threading.Timer(
        _PATIENCE, complain, ["waiting for a plugin's thread; Ctrl-C gives up"]
    )
    notice.daemon = True
    notice.start()
