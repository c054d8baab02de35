"""When to edit, and what is secret."""

import termios

from ..terminal.modes import LFLAG, Modes
from . import processes
from .child import Child
from .clues import Clues
from .options import Options

EDITING, SECRET, DIRECT = "editing", "secret", "direct"


def is_canonical(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ICANON)


def echoes(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ECHO)


class Policy:
    def __init__(self, options: Options, child: Child, clues: Clues) -> None:
        self._options, self._child, self._clues = options, child, clues
        self._last_look = -1, False  # at which output, and whether it was waiting for a child

    def mode(self) -> str:
        """What to do with keys right now: EDITING, SECRET or DIRECT."""
        options, modes = self._options, self._child.modes()
        if not is_canonical(modes):
            if not options.edits_always or (options.no_children and self._has_handed_over()):
                return DIRECT
        elif not echoes(modes) and not options.always_echo:
            return SECRET
        password_prompt = options.always_readline
        return SECRET if password_prompt and self._clues.ends_with(password_prompt) else EDITING

    def _has_handed_over(self) -> bool:
        """Whether a pager or editor that the child started has the terminal."""
        child = self._child
        if self._clues.is_on_alternate_screen or child.foreground_job is not None:
            return True
        # Without /proc it takes a process to find out. A pager prints, so ask only after output.
        if processes.HAS_PROC or self._last_look[0] != self._clues.batches:
            self._last_look = self._clues.batches, processes.waits_for_a_child(child.pid)
        return self._last_look[1]
