"""The answers from psutil, as on macOS. It is slow to import, so it is not imported at launch."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .portable import ProcessInspector

if TYPE_CHECKING:
    from psutil import Process

T = TypeVar("T")


class PsutilInspector(ProcessInspector):
    def preload(self) -> None:
        self.current_directory(os.getpid())

    def has_children(self, pid: int) -> bool:
        def ask(process: "Process") -> bool:
            return any(child.status() != "zombie" for child in process.children())

        return bool(_about(pid, ask))

    def current_directory(self, pid: int) -> str:
        return _about(pid, lambda process: process.cwd()) or os.curdir

    def _first_environment(self) -> dict[bytes, bytes] | None:
        found = _about(os.getpid(), lambda process: process.environ())
        if not found:
            return None
        return {os.fsencode(name): os.fsencode(value) for name, value in found.items()}


def _about(pid: int, question: Callable[["Process"], T]) -> T | None:
    """None for a process that has ended, or is another user's."""
    import psutil

    try:
        return question(psutil.Process(pid))
    except (psutil.Error, OSError):
        return None
