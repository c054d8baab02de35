"""When to edit, and what is secret."""

import termios

from ..terminal.tty import LFLAG, Modes
from . import processes
from .child import Child
from .options import Options
from .screen import Screen

EDITING, SECRET, DIRECT = "editing", "secret", "direct"


def is_canonical(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ICANON)


def echoes(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ECHO)


class Policy:
    def __init__(self, options: Options, child: Child, screen: Screen) -> None:
        self._options, self._child, self._screen = options, child, screen

    def mode(self) -> str:
        """What to do with keys right now: EDITING, SECRET or DIRECT."""
        options, modes = self._options, self._child.modes()
        if not is_canonical(modes):
            if not options.edits_always or (options.no_children and self._has_handed_over()):
                return DIRECT
        elif not echoes(modes) and not options.always_echo:
            return SECRET
        password_prompt = options.always_readline
        return SECRET if password_prompt and self._screen.ends_with(password_prompt) else EDITING

    def _has_handed_over(self) -> bool:
        """Whether a pager or editor that the child started has the terminal."""
        child = self._child
        if self._screen.is_alternate or child.foreground_job is not None:
            return True
        return processes.waits_for_a_child(child.pid)
