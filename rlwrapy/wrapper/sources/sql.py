"""This module provides completion, signatures and documentation for the sqlite3 shell.

The work is done by the `sqlite` package.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...completion.completer import Completer, Completion
from ...editor.editor import Editor
from ...features.multiline.syntax import Reader, Syntax
from ..bug_report import save_traceback
from .completer import AskNext

if TYPE_CHECKING:
    from ...sqlite.assistant import SqliteAssistant

_MOST_UNREAD = 20_000


def load_assistant() -> type[SqliteAssistant]:
    """Import the code that knows SQL. It is large, so this is done after the first paint."""
    from ...sqlite.assistant import SqliteAssistant

    return SqliteAssistant


class SqlSource:
    """A SqlSource completes SQL and dot-commands. Until TAB is pressed it only collects the input.

    It reads arbitrary databases and scripts, so an exception in it disables only this source, and
    not the session.
    """

    serves_data = False

    def __init__(
        self,
        editor: Editor,
        syntax: Syntax,
        command: Sequence[str],
        complain: Callable[[str], None],
    ) -> None:
        self._editor = editor
        self._syntax = syntax
        self._command = command
        self._complain = complain
        self._unread: list[str] = []
        self._assistant: SqliteAssistant | None = None
        self._is_disabled = False
        with self._disabled_by_errors():
            self._directory = os.getcwd()

    def note_entry(self, text: str) -> None:
        """Queue an entry that was sent to sqlite3, to be analysed when it is next needed."""
        if not (self._is_disabled or self._syntax.is_data()):
            self._unread.append(text)
        if len(self._unread) > _MOST_UNREAD:
            with self._disabled_by_errors():
                self._catch_up()

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        return not self._is_disabled

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        words = ask_next()
        reader = self._syntax.reader()
        if not self._is_disabled and reader is not Reader.PROGRAM:
            with self._disabled_by_errors():
                return self._catch_up().complete(completion, words, reader is Reader.CONTINUATION)
        return words

    def hint(self, text: str, point: int) -> tuple[str, str, str] | None:
        """Return the signature of the function call around `point`, or None.

        It comes in three parts, of which the middle one is to be highlighted.
        """
        if "(" in text and not self._is_disabled and self._syntax.applies_to(text):
            with self._disabled_by_errors():
                return load_assistant().hint(self._syntax.read(text), point)
        return None

    def doc(self, text: str, point: int) -> str | None:
        """Return the documentation for the SQL at index `point` of `text`, or None."""
        if not self._is_disabled and self._syntax.applies_to(text):
            with self._disabled_by_errors():
                return load_assistant().doc(self._syntax.read(text), point)
        return None

    def _catch_up(self) -> SqliteAssistant:
        """Give the queued entries to the assistant, making it if need be, and return it."""
        if self._assistant is None:
            self._assistant = load_assistant()(self._editor, self._command, self._directory)
        unread, self._unread = self._unread, []
        for text in unread:
            self._assistant.note_input(text)
        return self._assistant

    @contextmanager
    def _disabled_by_errors(self) -> Iterator[None]:
        """Catch any exception inside this context, report it, and disable SQL completion."""
        try:
            yield
        except Exception as error:
            self._is_disabled = True
            cause = type(error).__name__
            self._complain(f"SQL completion is disabled after a {cause}; {save_traceback(error)}")
