"""What each family of languages must say about its names."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .calls import CallSite, Span
from .expressions import Expression, expressions
from .source import Source
from .symbol import Symbol


class WrittenName(NamedTuple):
    """A name as it is written."""

    qualifier: str | None  # without what parts it from the name
    text: str
    kind: str | None = None  # if only one can stand there


class DefinitionReader:
    letter: str  # a pattern for any character of a name, or of its qualifier
    separator = " "  # what follows a qualifier
    namespace_kind = "module"  # what a qualifier names
    variables: str | None = None  # their qualifier, where they are apart from other names
    extensions: tuple[str, ...] = ()  # that loading adds to a file's name
    ignores_case = False

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        """What an entry or a file defines, loads and uses."""
        raise NotImplementedError

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        """From the innermost out."""
        raise NotImplementedError

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        """Where the signature has the cursor's argument."""
        raise NotImplementedError

    def facts_in_output(self, text: str) -> Iterator[Symbol]:
        """What the REPL has said of definitions."""
        yield from ()

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        """What a file of the library says."""
        yield from ()

    def keywords(self, signature: str) -> list[str]:
        """Those that a call may have among its arguments."""
        return []

    def used_in(self, entry: str) -> list[str]:
        """The modules that it opens for itself."""
        return []

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        return learnt

    def reference(self, word: str) -> WrittenName:
        qualifier, separator, text = word.rpartition(self.separator)
        return WrittenName(qualifier, text) if separator and qualifier else WrittenName(None, word)

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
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
