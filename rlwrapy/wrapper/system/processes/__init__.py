"""Questions about processes that POSIX cannot answer, and who answers them on each system."""

import os

from .portable import Processes

__all__ = ["Processes", "for_this_system"]


def for_this_system() -> Processes:
    if os.path.exists("/proc/self/stat"):
        from .linux import LinuxProcesses

        return LinuxProcesses()
    return Processes()
