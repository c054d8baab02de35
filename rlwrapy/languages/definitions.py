"""This module defines the interface for reading the definitions and calls of a language."""

import re
from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from .calls import CallSite, Span
from .expressions import Expression, expressions
from .source import Source
from .symbol import Symbol


class WrittenName(NamedTuple):
    """This is a name as it appears in code, split into its qualifier and the name proper."""

    qualifier: str | None  # It does not include the separator, and is None for a bare name.
    text: str
    kind: str | None = None  # It is set if only one kind of name can appear in this place.


class DefinitionReader:
    """A definition reader finds the names that code defines and the calls around the cursor.

    Each language that supports completion of names and signature hints has a subclass.
    """

    letter: str  # This pattern matches any one character of a name or of its qualifier.
    separator = " "  # This goes between a qualifier and a name.
    namespace_kind = "module"  # This is the language's word for a namespace.
    # This is the namespace of variables, if the language keeps them apart from other names.
    variables: str | None = None
    extensions: tuple[str, ...] = ()  # These may be added to a file's name when it is loaded.
    folder_suffix = ""  # This follows a folder in a library's name, unless a space does.
    ignores_case = False
    # These qualifiers stand for the namespace that the REPL starts in, which is stored as "".
    first_namespace: tuple[str, ...] = ()
    # A definition replaces only one of the same rank, so a type leaves a function of its name
    # alone. The highest rank gives the signature and documentation. Other kinds have rank 0.
    ranks: ClassVar[dict[str, int]] = {}

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        """Yield what an entry or a file defines, loads and imports."""
        raise NotImplementedError

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        """Yield the calls that contain the cursor position `point`, innermost first."""
        raise NotImplementedError

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        """Return the span in `signature` of the parameter that the cursor is at, or None."""
        raise NotImplementedError

    def facts_in_output(self, text: str) -> Iterator[Symbol]:
        """Yield the definitions that the REPL reports in its output `text`."""
        yield from ()

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        """Yield the symbols that `text`, a file of the language's library, documents."""
        yield from ()

    def keywords(self, signature: str) -> list[str]:
        """Return the keyword arguments that a function with this signature accepts."""
        return []

    def used_in(self, entry: str) -> list[str]:
        """Return the modules that `entry` opens locally, for its own code only."""
        return []

    def rank(self, name: Symbol) -> int:
        """Return the rank of a symbol's kind of definition."""
        return self.ranks.get(name.kind, 0)

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Merge a new fact about a name with the known one. By default the new one wins."""
        return learnt

    def reference(self, word: str) -> WrittenName:
        """Split `word` into its qualifier, if it has one, and its name."""
        qualifier, separator, text = word.rpartition(self.separator)
        return WrittenName(qualifier, text) if separator and qualifier else WrittenName(None, word)

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
        """Return the name that is being typed before `point`, or None if no name fits there."""
        return self.reference(source.text[self.word_around(source.text, point)[0] : point])

    def library_before(self, source: Source, point: int) -> str | None:
        """Return the library's name that is being typed before `point` as a path, or None."""
        return None

    def word_around(self, text: str, point: int) -> Span:
        """Return the start and end of the name, with any qualifier, that touches `point`."""
        start = point
        end = point
        is_letter = re.compile(self.letter).match
        while start and is_letter(text, start - 1):
            start -= 1
        while is_letter(text, end):
            end += 1
        return start, end


def forms(source: Source) -> list[Expression]:
    """Return the top-level expressions of `source`."""
    return expressions(source.code_between(0, len(source.text)), source.language.prefixes)


def one_line(text: str) -> str:
    """Return `text` stripped, with each run of white space replaced by one space."""
    return " ".join(text.split())


def unquoted(string: str) -> str:
    """Return a string literal's content, with escaped quotes and backslashes unescaped."""
    return re.sub(r'\\(["\'\\])', r"\1", string[1:-1])
