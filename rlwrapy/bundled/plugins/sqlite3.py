"""Completes SQL and dot-commands for the sqlite3 shell. The work is done in `rlwrapy.sqlite`."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ...completion.completer import Completion
from ...features.multiline.syntax import Reader, Syntax
from ...wrapper.extensions.session import Session

if TYPE_CHECKING:
    from ...sqlite.assistant import SqliteAssistant

_MOST_UNREAD = 20_000


def load_assistant() -> type[SqliteAssistant]:
    """Import the code that knows SQL. It is large, so the wrapper does so after the first paint."""
    from ...sqlite.assistant import SqliteAssistant

    return SqliteAssistant


class _Hooks:
    """Only collects the input until TAB is pressed, so that launch and Enter cost nothing."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._syntax = session.editor.memory(Syntax)
        self._directory = os.getcwd()
        self._unread: list[str] = []
        self._assistant: SqliteAssistant | None = None

    def note_input(self, text: str) -> str:
        if not self._syntax.is_data():
            self._unread.append(text)
        if len(self._unread) > _MOST_UNREAD:
            self._catch_up()
        return text

    def complete(self, completion: Completion, words: list[str]) -> list[str]:
        if (reader := self._syntax.reader()) is Reader.PROGRAM:
            return words
        return self._catch_up().complete(completion, words, reader is Reader.CONTINUATION)

    def hint(self, text: str, point: int) -> tuple[str, str, str] | None:
        if "(" not in text or not self._syntax.applies_to(text):
            return None
        return load_assistant().hint(self._syntax.read(text), point)

    def doc(self, text: str, point: int) -> str | None:
        if not self._syntax.applies_to(text):
            return None
        return load_assistant().doc(self._syntax.read(text), point)

    def _catch_up(self) -> SqliteAssistant:
        if self._assistant is None:
            editor, command = self._session.editor, self._session.command
            self._assistant = load_assistant()(editor, command, self._directory)
        unread, self._unread = self._unread, []
        for text in unread:
            self._assistant.note_input(text)
        return self._assistant


def setup(session: Session) -> None:
    hooks = _Hooks(session)
    session.on_hint(hooks.hint)
    session.on_doc(hooks.doc)
    session.on_input(hooks.note_input)
    session.on_complete(hooks.complete)
