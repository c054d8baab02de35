"""This module provides completion, signatures and documentation for the sqlite3 shell.

The work is done by the `sqlite` package.
"""

from __future__ import annotations

import os
import re
import threading
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...completion.completer import Completer, Completion, find_word
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...features.multiline.syntax import Reader, Syntax
from ..bug_report import save_traceback
from .completer import AskNext

if TYPE_CHECKING:
    from ...sqlite.assistant import SqliteAssistant

_MOST_UNREAD = 1000
_GREETING_LENGTH = 4096
_POLL_INTERVAL = 0.1


def load_assistant() -> type[SqliteAssistant]:
    """Import the code that knows SQL. It is large, so this is done after the first paint."""
    from ...sqlite.assistant import SqliteAssistant

    return SqliteAssistant


class SqlSource:
    """A SqlSource completes SQL and dot-commands, and follows the input in the background.

    It reads arbitrary databases and scripts, so an exception in it costs only the one answer.
    """

    serves_data = False

    def __init__(
        self,
        editor: Editor,
        syntax: Syntax,
        command: Sequence[str],
        environ: Mapping[str, str],
        when_idle: Callable[[Callable[[], object]], None],
        complain: Callable[[str], None],
    ) -> None:
        self._editor = editor
        self._syntax = syntax
        self._command = command
        self._environ = environ
        self._when_idle = when_idle
        self._complain = complain
        self._directory = _current_directory()
        self._greeting = b""  # This is the start of the shell's output, which names its version.
        self._unrun: list[str] = []  # The shell may not have run these entries yet.
        self._unread = deque[str]()  # These are ready to be followed.
        self._assistant: SqliteAssistant | None = None
        self._handing_over = threading.Lock()
        self._working = threading.Lock()
        self._has_news = True  # True if the shell has printed since its last prompt was noted.
        self._is_shell_idle = False  # True if it has prompted since the last entry.
        self._has_complained = False

    def note_output(self, data: bytes) -> None:
        """Record output of the shell, which means that it may have changed a database."""
        self._has_news = True
        if len(self._greeting) < _GREETING_LENGTH:
            self._greeting += data[:_GREETING_LENGTH]

    def note_entry(self, text: str) -> None:
        """Queue an entry that was sent to sqlite3, to be followed once the shell has run it."""
        if self._syntax.is_data():
            return
        self._unrun.append(text)
        # A lone dot command, such as .read, can be followed while the shell is running it.
        is_lone_command = self._is_shell_idle and text.startswith(".") and "\n" not in text
        self._is_shell_idle = False
        if is_lone_command or len(self._unrun) > _MOST_UNREAD:
            self._follow_entries()

    def note_prompt(self) -> None:
        """Have the queued entries followed in the background, since the shell has run them.

        Any earlier, the files that they name might not have been written yet.
        """
        if self._has_news:
            self._has_news = False
            self._is_shell_idle = True
            self._follow_entries()

    def _follow_entries(self) -> None:
        """Have all the entries so far followed in the background."""
        self._unread.extend(self._unrun)
        self._unrun.clear()
        self._when_idle(self._catch_up)

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        return True

    def await_names(self, editor: Editor) -> Reading[None]:
        """Before TAB acts, wait while there is no match and a database or script is being read.

        The wait holds up nothing else, and any key ends it.
        """
        while not editor.keyboard.pending and self._may_find_more(editor):
            yield from editor.pause(_POLL_INTERVAL)

    def _may_find_more(self, editor: Editor) -> bool:
        reader = self._syntax.reader()
        if reader is not Reader.PROGRAM:
            self._follow_entries()
            with self._errors_reported():
                assistant = self._informed_assistant()
                if assistant.catch_up_briefly():
                    return False
                completion = find_word(editor.completer, editor.line.text, editor.line.point)
                return not assistant.complete(completion, [], reader is Reader.CONTINUATION)
        return False

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        words = ask_next()
        reader = self._syntax.reader()
        if reader is not Reader.PROGRAM:
            self._follow_entries()  # This does whatever TAB has no time for.
            with self._errors_reported():
                goes_on = reader is Reader.CONTINUATION
                return self._informed_assistant().complete(completion, words, goes_on)
        return words

    def hint(self, text: str, point: int) -> tuple[str, str, str] | None:
        """Return the signature of the function call around `point`, or None.

        It comes in three parts, of which the middle one is to be highlighted.
        """
        if "(" in text and self._syntax.applies_to(text):
            with self._errors_reported():
                # What follows the cursor does not matter, and would have to be scanned at each key.
                return load_assistant().hint(self._syntax.read(text[:point]), point)
        return None

    def doc(self, text: str, point: int) -> str | None:
        """Return the documentation for the SQL at index `point` of `text`, or None."""
        if self._syntax.applies_to(text):
            with self._errors_reported():
                return load_assistant().doc(self._syntax.read(text), point)
        return None

    def _catch_up(self) -> None:
        """Follow the queued entries. This runs in a thread, and only in one at a time."""
        try:
            with self._working:
                self._informed_assistant().catch_up()
        except Exception:
            if not self._has_complained:
                self._has_complained = True
                raise  # The thread's runner reports it.

    def _informed_assistant(self) -> SqliteAssistant:
        """Give the queued entries to the assistant, making it if need be, and return it."""
        with self._handing_over:
            if self._assistant is None:
                found = re.search(rb"SQLite version (\d{1,3})\.(\d{1,3})", self._greeting)
                version = (int(found[1]), int(found[2])) if found else None
                self._assistant = load_assistant()(
                    self._editor, self._command, self._directory, self._environ, version
                )
            while self._unread:
                self._assistant.note_input(self._unread.popleft())
            return self._assistant

    @contextmanager
    def _errors_reported(self) -> Iterator[None]:
        """Catch any exception inside this context, and report it if it is the session's first."""
        try:
            yield
        except Exception as error:
            if not self._has_complained:
                self._has_complained = True
                cause = f"internal error ({type(error).__name__}) in SQL completion"
                self._complain(f"{cause}; {save_traceback(error)}")


def _current_directory() -> str:
    """Return the current directory or, if it has been removed, "", which leaves paths relative."""
    try:
        return os.getcwd()
    except OSError:
        return ""
