"""This package finds out things about processes for which POSIX has no interface.

`ProcessInspector` defines the questions. Its subclasses answer them from Linux's /proc or with
psutil.
"""

import os
from importlib.util import find_spec

from .linux import LinuxInspector
from .portable import ProcessInspector
from .with_psutil import PsutilInspector

__all__ = ["ProcessInspector", "for_this_system"]


def for_this_system() -> ProcessInspector:
    """Return the best inspector that works here, unless RLWRAPY_PROCESSES chooses a lesser one."""
    chosen = os.environ.get("RLWRAPY_PROCESSES")
    if chosen not in ("psutil", "portable") and os.path.exists("/proc/self/stat"):
        return LinuxInspector()
    if chosen != "portable" and find_spec("psutil"):
        return PsutilInspector()
    return ProcessInspector()
