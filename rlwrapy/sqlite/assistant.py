"""This module provides completion, signatures and documentation for one sqlite3 session."""

from collections.abc import Sequence

from ..completion.completer import Completion
from ..editor.editor import Editor
from . import hints
from .completer import complete, habits_in
from .shell import Shell


class SqliteAssistant:
    """The assistant follows the input to sqlite3, and answers the editor's queries about SQL."""

    hint = staticmethod(hints.hint)
    doc = staticmethod(hints.doc)

    def __init__(self, editor: Editor, command: Sequence[str], directory: str) -> None:
        self._editor = editor
        self._shell = Shell(command, directory)
        self._habits: dict[str, int] | None = None

    def note_input(self, text: str) -> None:
        """Record lines that were sent to the shell, since they may change its databases."""
        self._shell.on_input(text)
        self._habits = None

    def complete(self, completion: Completion, words: list[str], goes_on: bool) -> list[str]:
        """Return the completions for the word at the cursor, with `words` as the fallback.

        `goes_on` is True if the line continues a statement that has been sent in part.
        """
        if self._habits is None:
            self._habits = habits_in(self._editor.history)
        return complete(
            self._shell, self._editor.completer, completion, words, self._habits, goes_on
        )
