"""Follows the lines that the REPL is sent, to know whether it waits for more of a statement."""

from collections import deque
from collections.abc import Callable
from functools import cached_property

from ...languages.language import Language, ScanState, TokenKind

# At most this many open brackets and blocks are followed.
_DEEPEST = 100
# A longer line is assumed to complete a form, because the search for one takes quadratic time.
_LONGEST_LINE = 500
_MOST_LINES = 200


class OpenStatement:
    """Tracks the statement that the REPL has been sent only a part of, if there is one."""

    def __init__(self, name: str | None, make_language: Callable[[], Language]) -> None:
        self._name = name
        self._make_language = make_language
        self._state = ScanState()
        # Each line that has not been searched yet is kept with the scanner's state before it.
        self._lines: deque[tuple[ScanState, str]] = deque(maxlen=_MOST_LINES)
        self._has_completed_form = False
        self.is_open = False

    @cached_property
    def language(self) -> Language:
        return self._make_language()

    def add_line(self, line: str) -> bool:
        """Take in a line that the REPL has been sent, and return True if it holds any code."""
        if self._name is None:
            return bool(line.strip())
        if len(self._lines) == _MOST_LINES:
            self._has_completed_form = True  # The line that is dropped may have completed one.
        self._lines.append((self._state.copy(), line))
        tokens = self.language.scan(line, 0, self._state)
        self.language.end_line(line, tokens, self._state)
        del self._state.frames[:-_DEEPEST]
        self.is_open = not self.language.is_finished(self._state)
        return any(token.kind is not TokenKind.COMMENT for token in tokens)

    def has_completed_form(self) -> bool:
        """Return True if the REPL has been sent a complete form to run since its last prompt."""
        while self._lines and not self._has_completed_form:
            self._has_completed_form = self._completes_form(*self._lines.popleft())
        return self._has_completed_form

    def note_prompt(self) -> None:
        """Record that the REPL has printed its main prompt again.

        That means that it has dropped an open statement, unless the prompt answers a complete form
        that came before the statement.
        """
        if not (self.is_open and self.has_completed_form()):
            self.abandon()
        self._lines.clear()
        self._has_completed_form = False

    def abandon(self) -> None:
        """Forget the open statement."""
        self._state = ScanState(self._state.setting)
        self.is_open = False

    def _completes_form(self, before: ScanState, line: str) -> bool:
        if len(line) > _LONGEST_LINE:
            return True
        for token in self.language.scan(line, 0, before.copy()):
            state = before.copy()
            self.language.scan(line[: token.end], 0, state)
            if token.kind is not TokenKind.COMMENT and self.language.is_finished(state):
                return True
        return False
