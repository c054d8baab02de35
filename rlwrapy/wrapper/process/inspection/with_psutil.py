"""This module inspects processes with psutil, on systems such as macOS that lack Linux's /proc.

psutil is slow to import, so it is not imported at launch.
"""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .portable import ProcessInspector

if TYPE_CHECKING:
    from psutil import Process

T = TypeVar("T")


class PsutilInspector(ProcessInspector):
    """This inspector asks psutil, and so has no need to run external tools."""

    def preload(self) -> None:
        self.current_directory(os.getpid())

    def has_children(self, pid: int) -> bool:
        def ask(process: "Process") -> bool:
            return any(child.status() != "zombie" for child in process.children())

        return bool(_query(pid, ask))

    def current_directory(self, pid: int) -> str:
        return _query(pid, lambda process: process.cwd()) or os.curdir

    def _first_environment(self) -> dict[bytes, bytes] | None:
        found = _query(os.getpid(), lambda process: process.environ())
        if not found:
            return None
        return {os.fsencode(name): os.fsencode(value) for name, value in found.items()}


def _query(pid: int, question: Callable[["Process"], T]) -> T | None:
    """Return `question` applied to a process, or None if that has ended or is another user's."""
    import psutil

    try:
        return question(psutil.Process(pid))
    except (psutil.Error, OSError):
        return None
