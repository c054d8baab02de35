"""This module tells the features which language an entry is in, and who will read the entry."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto

from ...languages.language import Language
from ...languages.source import Source

# Entries with more characters are not parsed. Parsing this many takes a second.
_LONGEST = 1_000_000


class Reader(Enum):
    """This says which program will read the next line, and as what."""

    # The REPL or its debugger will read it as the start of a statement.
    REPL = auto()
    # The REPL will read it as more of a statement that has been sent in part.
    CONTINUATION = auto()
    # Some other program will read it, as data or as the answer to a question.
    PROGRAM = auto()
    # The reader is not known, because the REPL's own prompt has not been recognised in this run.
    UNKNOWN = auto()


class Syntax:
    """This class parses entries in an editor's language, and tells whether an entry is code.

    `name` is the language's name, or None if only brackets and quotes are known. `make_language`
    is called when the language is first needed. `reader` says who will read the next line.
    """

    def __init__(
        self, name: str | None, make_language: Callable[[], Language], reader: Callable[[], Reader]
    ) -> None:
        self.name = name
        self._make_language = make_language
        self.reader = reader
        self._source: Source | None = None

    def is_at_prompt(self) -> bool:
        """Return True if the entry will start a statement at the REPL's own prompt."""
        return self.reader() is Reader.REPL

    def is_data(self) -> bool:
        """Return True if the entry will be read by some other program, and not by the REPL."""
        return self.reader() is Reader.PROGRAM

    def applies_to(self, text: str) -> bool:
        """Return True if `text` is code in a known language, and is short enough to parse."""
        return self.name is not None and len(text) <= _LONGEST and self.is_at_prompt()

    def read(self, text: str) -> Source:
        """Parse `text` and return the result, which is valid only until the next call."""
        if self._source is None:
            self._source = Source(self._make_language())
        return self._source.read(text)

    def masked_code(self, text: str) -> str:
        """Return `text` with spaces in place of its strings and comments, unless it is too long."""
        return self.read(text).masked() if len(text) <= _LONGEST else text

    def note_sent(self, text: str) -> None:
        """Record that `text` was sent, so that any setting it made applies to the next entry."""
        self._source = self.read(text).next_entry()
