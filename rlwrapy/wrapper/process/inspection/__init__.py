"""Questions about processes that POSIX cannot answer, and who answers them on each system."""

import os
from importlib.util import find_spec

from .linux import LinuxInspector
from .portable import ProcessInspector
from .with_psutil import PsutilInspector

__all__ = ["ProcessInspector", "for_this_system"]


def for_this_system() -> ProcessInspector:
    chosen = os.environ.get("RLWRAPY_PROCESSES")
    if chosen not in ("psutil", "portable") and os.path.exists("/proc/self/stat"):
        return LinuxInspector()
    if chosen != "portable" and find_spec("psutil"):
        return PsutilInspector()
    return ProcessInspector()
