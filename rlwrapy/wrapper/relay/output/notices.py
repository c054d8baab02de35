"""This module holds the notices and hints that the relay shows to the user."""

import re
from collections import Counter

from ....editor.editor import Editor
from ....editor.view import View
from ....render.prompt import shown_text
from ...config.options import Options
from .screen import Screen

_VERTICAL_MOVE = r"\x1b(?:\[[0-9;]*[ABEFHdf]|[M8])"


class Notices:
    """Queues dim messages that tell the user what was not saved or not sent.

    The relay shows them once the output has paused, so that they follow the entry that they are
    about. The object is true while any are queued.
    """

    def __init__(self, screen: Screen, is_quiet: bool) -> None:
        self._screen = screen
        self._is_quiet = is_quiet
        self._waiting: list[str] = []
        self._unsaved: Counter[str] = Counter()  # This counts the entries for each reason.

    def __bool__(self) -> bool:
        return bool(self._waiting or self._unsaved)

    def add(self, message: str) -> None:
        self._waiting.append(message)

    def note_unsaved(self, count: int, reason: str) -> None:
        """Queue a notice that `count` entries were not saved, unless warnings are off."""
        if count and not self._is_quiet:
            self._unsaved[reason] += count

    def note_unsent(self, count: int) -> None:
        """Queue a notice that `count` lines were held back after an error in the REPL."""
        lines, them = ("1 line was", "it") if count == 1 else (f"{count:,} lines were", "them")
        self._waiting.append(f"{lines} not sent after the error; C-y brings {them} back")

    def show(self) -> None:
        """Print the queued notices above the prompt, and empty the queue."""
        for reason, count in self._unsaved.items():
            entries = "entry" if count == 1 else f"{count:,} entries"
            self._waiting.append(f"{entries} not saved: {reason}")
        for message in self._waiting:
            self._screen.print(f"rlwrapy: {message}", is_dim=True)
        self._waiting.clear()
        self._unsaved.clear()


class SingleKeysHint:
    """Tells the user, once, that there is no editing because the child reads single keys.

    The hint is shown when the child has answered its first line.
    """

    def __init__(self, options: Options, screen: Screen) -> None:
        self._screen = screen
        also = " and keeps its completion" if options.child_completion else ""
        self._message = (
            f"{options.name} reads single keys, so they go straight to it;"
            f" -a edits anyway{also}, -n hides this hint"
        )
        self._is_wanted = not options.edits_always
        self._is_due = False
        self._first_prompt = ""

    def cancel(self) -> None:
        """Stop watching for a first line, so that the hint does not become due."""
        self._is_wanted = False

    def note_keys(self, keys: bytes, is_full_screen: bool) -> None:
        """Watch keys that go straight to the child. The first Enter makes the hint due.

        A full-screen program gets no hint.
        """
        if self._is_wanted:
            self._first_prompt = self._first_prompt or self._prompt
        if self._is_wanted and (b"\r" in keys or b"\n" in keys):
            self._is_wanted = False
            self._is_due = not is_full_screen

    def note_output(self, output: bytes, is_full_screen: bool) -> None:
        """Show the hint if it is due and this output has brought back the child's first prompt.

        In the middle of an entry, the child's editor might move back up and draw over the hint.
        """
        is_fresh = self._is_due and self._prompt == self._first_prompt and not is_full_screen
        if is_fresh and b"\n" in output and not re.search(_VERTICAL_MOVE, self._screen.prompt):
            self.show_if_due()

    @property
    def _prompt(self) -> str:
        """The visible prompt with each number replaced by 0, so that numbered prompts are equal."""
        return re.sub(r"\d+", "0", shown_text(self._screen.prompt))

    def show_if_due(self) -> None:
        if self._is_due:
            self._is_due = False
            self._screen.warn(self._message)


def show_waiting(
    style: str, name: str, count: int, typed: list[str], editor: Editor, view: View
) -> None:
    """Add rows under the edited line that say how many lines wait for the child to read them.

    `name` is the child's name, and `typed` holds the first of those lines, which are shown too.
    """
    lines = "1 line waits" if count == 1 else f"{count:,} lines wait"
    notice = f"({lines} for {name} to read; C-] sends now, C-c discards)"
    view.below = [*view.below, *([(style, row)] for row in (*typed, notice))]
