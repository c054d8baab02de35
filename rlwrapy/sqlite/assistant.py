"""This module provides completion, signatures and documentation for one sqlite3 session."""

from collections.abc import Mapping, Sequence

from ..completion.completer import Completion
from ..editor.editor import Editor
from . import hints
from .completer import SessionState, complete, habits_in
from .shell import Shell
from .steps import StepQueue

_PATIENCE = 0.02  # TAB spends this many seconds on input that has not been followed yet.


class SqliteAssistant:
    """The assistant follows the input to sqlite3, and answers the editor's queries about SQL.

    `version` is the shell's, if that is known. `catch_up` may be called from any thread.
    """

    hint = staticmethod(hints.hint)
    doc = staticmethod(hints.doc)

    def __init__(
        self,
        editor: Editor,
        command: Sequence[str],
        directory: str,
        environ: Mapping[str, str],
        version: tuple[int, int] | None,
    ) -> None:
        self._editor = editor
        self._shell = Shell(command, directory, version)
        self._habits: dict[str, int] | None = None
        self._work = StepQueue()
        self._work.add(self._shell.start(environ))

    def note_input(self, text: str) -> None:
        """Queue lines that were sent to the shell, since they may change its databases."""
        self._work.add(self._shell.follow(text))
        self._habits = None

    def catch_up(self) -> None:
        """Follow all the queued input, and read and parse the schemas. This may take long."""
        self._work.add(self._shell.refresh())
        self._work.run()
        with self._work.paused_after(0):
            catalog = self._shell.connection.known_catalog()
        for item in catalog.items():
            item.prepare()

    def catch_up_briefly(self) -> bool:
        """Spend a moment on what has not been followed or read, and return True if none is left."""
        self._work.add(self._shell.refresh())
        with self._work.paused_after(_PATIENCE):
            return self._work.is_done

    def complete(self, completion: Completion, words: list[str], goes_on: bool) -> list[str]:
        """Return the completions for the word at the cursor, with `words` as the fallback.

        `goes_on` is True if the line continues a statement that has been sent in part. If much
        input is still to be followed, the answer is based on what is known so far.
        """
        shell = self._shell
        if self._habits is None:
            self._habits = habits_in(self._editor.history)
        self._work.add(shell.refresh())
        with self._work.paused_after(_PATIENCE):
            earlier = shell.unfinished if goes_on else ""
            catalog = shell.connection.known_catalog()
        state = SessionState(catalog, earlier, self._habits, shell.version)
        return complete(state, self._editor.completer, completion, words)
