"""This module detects, for -N, that the child has handed its tty to a program that it started.

Some systems do not say what a process waits for. There we can only ask whether the child has
children, which is slow and proves little. So we ask only when the tty is in raw modes that are not
known to be the child's own.
"""

from ...terminal.modes import Modes, differ_only_in, is_canonical
from .inspection import ProcessInspector


class PagerDetector:
    """This tells whether a pager, or another program that the child started, is using the tty."""

    def __init__(self, inspector: ProcessInspector, pid: int) -> None:
        self._inspector = inspector
        self._pid = pid
        self._own_modes: list[Modes] = []
        self._foreign_modes: Modes | None = None

    def is_in_pager(self, modes: Modes, has_had_input: bool) -> bool:
        """Return True if the tty's raw `modes` belong to a program that the child has started.

        If we must guess, a program started before the child had any input is taken to be running in
        the background.
        """
        if is_canonical(modes):
            self._foreign_modes = None
            return False
        if (answer := self._inspector.waits_for_a_child(self._pid)) is not None:
            return answer
        if any(differ_only_in(0, modes, own) for own in self._own_modes):
            self._foreign_modes = None
        elif self._foreign_modes is None or not differ_only_in(0, modes, self._foreign_modes):
            is_foreign = has_had_input and self._inspector.has_children(self._pid)
            self._foreign_modes = modes if is_foreign else None
            if not is_foreign:
                self._own_modes.append(modes)
        return self._foreign_modes is not None
