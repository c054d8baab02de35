"""Completes SQL and dot-commands for the sqlite3 shell. The work is done in `rlwrapy.sqlite`."""

from __future__ import annotations

import os

from rlwrapy import Completion, Session
from rlwrapy.light_stdlib import TYPE_CHECKING
from rlwrapy.multiline.syntax import Syntax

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
    syntax = session.editor.memory(Syntax)

    @session.on_hint
    def hint(text: str, point: int) -> tuple[str, str, str] | None:
        if "(" not in text or not syntax.applies_to(text):
            return None
        from rlwrapy.sqlite import hints

        return hints.hint(syntax.read(text), point)

    @session.on_doc
    def doc(text: str, point: int) -> str | None:
        from rlwrapy.sqlite import hints

        return hints.doc(syntax.read(text), point) if syntax.applies_to(text) else None

    completing = _Completing(session)
    session.on_input(completing.note_input)
    session.on_complete(completing.complete)
