"""Completes SQL and dot-commands for the sqlite3 shell. The work is done in `rlwrapy.sqlite`."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from rlwrapy import Completion, Session

if TYPE_CHECKING:
    from rlwrapy.sqlite.shell import Shell

_MOST_UNHEARD = 20_000


class _Completing:
    """Only collects the input until TAB is pressed, so that launch and Enter cost nothing."""

    def __init__(self, session: Session) -> None:
        self._session, self._directory = session, os.getcwd()
        self._unheard: list[str] = []
        self._shell: Shell | None = None
        self._habits: dict[str, int] | None = None

    def note_input(self, text: str) -> str:
        self._unheard.append(text)
        self._habits = None
        if len(self._unheard) > _MOST_UNHEARD:
            self._catch_up()
        return text

    def complete(self, completion: Completion, words: list[str]) -> list[str]:
        from rlwrapy.sqlite.completer import complete, habits_in

        editor = self._session.editor
        if self._habits is None:
            self._habits = habits_in(editor.history)
        return complete(self._catch_up(), editor.completer, completion, words, self._habits)

    def _catch_up(self) -> Shell:
        from rlwrapy.sqlite.shell import Shell

        self._shell = self._shell or Shell(self._session.command, self._directory)
        unheard, self._unheard = self._unheard, []
        for text in unheard:
            self._shell.hear(text)
        return self._shell


def setup(session: Session) -> None:
    completing = _Completing(session)
    session.on_input(completing.note_input)
    session.on_complete(completing.complete)
