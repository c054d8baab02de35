"""Questions about processes that POSIX cannot answer, and who answers them on each system."""

import os
from importlib.util import find_spec

from .linux import LinuxProcesses
from .portable import Processes
from .with_psutil import PsutilProcesses

__all__ = ["Processes", "for_this_system"]


def for_this_system() -> Processes:
    chosen = os.environ.get("RLWRAPY_PROCESSES")
    if chosen not in ("psutil", "portable") and os.path.exists("/proc/self/stat"):
        return LinuxProcesses()
    if chosen != "portable" and find_spec("psutil"):
        return PsutilProcesses()
    return Processes()
