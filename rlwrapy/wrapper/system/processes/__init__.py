"""Questions about processes that POSIX cannot answer, and who answers them on each system."""

import os

from ....light_stdlib import PathFinder
from .portable import Processes

__all__ = ["Processes", "for_this_system"]


def for_this_system() -> Processes:
    chosen = os.environ.get("RLWRAPY_PROCESSES")
    if chosen not in ("psutil", "portable") and os.path.exists("/proc/self/stat"):
        from .linux import LinuxProcesses

        return LinuxProcesses()
    if chosen != "portable" and PathFinder.find_spec("psutil"):
        from .with_psutil import PsutilProcesses

        return PsutilProcesses()
    return Processes()
