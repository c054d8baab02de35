"""What the relay tells the user of its own accord."""

import re

from .... import Editor, View
from ....terminal.prompt import shown_text
from ....terminal.styles import faint
from ...settings.options import Options
from .screen import Screen

_VERTICAL_MOVE = r"\x1b(?:\[[0-9;]*[ABEFHdf]|[M8])"


class SingleKeysHint:
    """Says once why there is no editing, when the child has answered its first line."""

    def __init__(self, options: Options, screen: Screen) -> None:
        self._screen = screen
        also = " and keeps its completion" if options.child_completion else ""
        self._message = (
            f"{options.name} reads single keys, so they go straight to it;"
            f" -a edits anyway{also}, -n hides this hint"
        )
        self._is_wanted, self._is_due = not options.edits_always, False
        self._first_prompt = ""

    def cancel(self) -> None:
        self._is_wanted = False

    def note_keys(self, keys: bytes, is_full_screen: bool) -> None:
        if self._is_wanted:
            self._first_prompt = self._first_prompt or self._prompt
        if self._is_wanted and (b"\r" in keys or b"\n" in keys):
            self._is_wanted, self._is_due = False, not is_full_screen

    def note_output(self, output: bytes, is_full_screen: bool) -> None:
        """Only at a fresh prompt: in the middle of an entry, the child's editor may go back up."""
        is_fresh = self._is_due and self._prompt == self._first_prompt and not is_full_screen
        if is_fresh and b"\n" in output and not re.search(_VERTICAL_MOVE, self._screen.prompt):
            self.show_if_due()

    @property
    def _prompt(self) -> str:
        return re.sub(r"\d+", "0", shown_text(self._screen.prompt))

    def show_if_due(self) -> None:
        if self._is_due:
            self._is_due = False
            self._screen.warn(self._message)


def show_waiting(name: str, count: int, typed: list[str], editor: Editor, view: View) -> None:
    """Under the line, list input that the child is not ready for."""
    lines = "1 line waits" if count == 1 else f"{count:,} lines wait"
    notice = f"({lines} for {name} to read; C-] sends now, C-c discards)"
    view.below = [*view.below, *([(faint(editor), row)] for row in (*typed, notice))]
