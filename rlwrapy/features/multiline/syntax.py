"""The language of an editor's entries, and who will read the next line."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto

from ...languages import named
from ...languages.source import Source

_LONGEST = 1_000_000  # characters; reading as many takes a second


class Reader(Enum):
    """Who will read the next line."""

    REPL = auto()  # the REPL or its debugger, as the start of a statement
    CONTINUATION = auto()  # the REPL, as more of a statement that has been sent in part
    PROGRAM = auto()  # some other program, as data or as the answer to a question
    UNKNOWN = auto()  # the REPL's own prompt has not been recognised in this run


class Syntax:
    """An editor's language, and whether the entry is code in it."""

    def __init__(self, name: str | None, quotes: str | None, reader: Callable[[], Reader]) -> None:
        """Without a `name`, only brackets and the user's `quotes` are known."""
        self.name = name
        self.quotes = quotes
        self.reader = reader
        self._source: Source | None = None

    def is_at_prompt(self) -> bool:
        """Whether the entry will start a statement at the REPL's own prompt."""
        return self.reader() is Reader.REPL

    def is_data(self) -> bool:
        """Whether the entry will be read by a program, and not by the REPL."""
        return self.reader() is Reader.PROGRAM

    def applies_to(self, text: str) -> bool:
        """Whether the text is code in a language that is known."""
        return self.name is not None and len(text) <= _LONGEST and self.is_at_prompt()

    def read(self, text: str) -> Source:
        """Good until the next call."""
        if self._source is None:
            self._source = Source(named(self.name, self.quotes))
        return self._source.read(text)

    def masked_code(self, text: str) -> str:
        """With blanks for its strings and comments."""
        return self.read(text).masked() if len(text) <= _LONGEST else text

    def note_sent(self, text: str) -> None:
        self._source = self.read(text).next_entry()
