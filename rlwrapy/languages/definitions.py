"""What each family of languages must say about its names."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .calls import Call, Span
from .expressions import Expression, expressions
from .source import Source
from .symbol import Name


class Reference(NamedTuple):
    """A name as it is written."""

    qualifier: str | None  # without what parts it from the name
    text: str
    kind: str | None = None  # if only one can stand there


class Dialect:
    letter: str  # a pattern for any character of a name, or of its qualifier
    separator = " "  # what follows a qualifier
    home_kind = "module"  # what a qualifier names
    variables: str | None = None  # their qualifier, where they are apart from other names
    extensions: tuple[str, ...] = ()  # that loading adds to a file's name
    ignores_case = False

    def facts(self, source: Source, is_file: bool) -> Iterator[Name]:
        """What an entry or a file defines, loads and uses."""
        raise NotImplementedError

    def calls(self, source: Source, point: int) -> Iterator[Call]:
        """From the innermost out."""
        raise NotImplementedError

    def parameter(self, signature: str, call: Call) -> Span | None:
        """Where the signature has the cursor's argument."""
        raise NotImplementedError

    def facts_in_output(self, text: str) -> Iterator[Name]:
        """What the REPL has said of definitions."""
        yield from ()

    def documented(self, text: str, home: str) -> Iterator[Name]:
        """What a file of the library says."""
        yield from ()

    def keywords(self, signature: str) -> list[str]:
        """Those that a call may have among its arguments."""
        return []

    def used_in(self, entry: str) -> list[str]:
        """The modules that it opens for itself."""
        return []

    def combine(self, known: Name, learnt: Name) -> Name:
        return learnt

    def reference(self, word: str) -> Reference:
        qualifier, separator, text = word.rpartition(self.separator)
        return Reference(qualifier, text) if separator and qualifier else Reference(None, word)

    def reference_before(self, source: Source, point: int) -> Reference | None:
        """What is being typed. None where no name is wanted."""
        return self.reference(source.text[self.word_around(source.text, point)[0] : point])

    def word_around(self, text: str, point: int) -> Span:
        start, end, is_letter = point, point, re.compile(self.letter).match
        while start and is_letter(text, start - 1):
            start -= 1
        while is_letter(text, end):
            end += 1
        return start, end


def forms(source: Source) -> list[Expression]:
    """Those at the top level."""
    return expressions(source.code_between(0, len(source.text)), source.language.prefixes)


def one_line(text: str) -> str:
    return " ".join(text.split())


def unquoted(string: str) -> str:
    return re.sub(r'\\(["\'\\])', r"\1", string[1:-1])
