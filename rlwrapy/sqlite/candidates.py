"""This module turns the candidate names and keywords that start with the typed word into matches.

It gives each name the quotes that it needs, and each keyword the case that the user writes in.
"""

from collections.abc import Iterable, Iterator

from . import vocabulary
from .catalog import Column
from .match import Match, Role
from .scope import RowSource
from .tokens import CLOSERS, WORD, SqlToken


class CandidateMatcher:
    """A candidate matcher makes a match of each candidate that starts with `typed`.

    `is_closed` is True if a quote that `typed` opens is already closed after the cursor. Keywords
    take the case of `typed` or, if that is empty, of `first`, which starts the statement.
    """

    def __init__(self, typed: SqlToken, is_closed: bool, first: SqlToken) -> None:
        self._typed = typed
        self._is_closed = is_closed
        self._prefix = typed.name.lower()
        self._wants_upper_case = (typed.text or first.text).isupper()

    def columns(self, columns: Iterable[Column]) -> list[Match]:
        """Return a match for each distinct name in `columns` that starts with the typed word."""
        types = {name: kind for name, kind, _ in columns if name.lower().startswith(self._prefix)}
        return [
            Match(self.format_name(name), kind or "column", " ", Role.COLUMN, name.lower())
            for name, kind in types.items()
        ]

    def qualifying(self, sources: Iterable[RowSource]) -> Iterator[Match]:
        """Yield each source whose name starts with the typed word, as a qualifier with a dot."""
        for source in sources:
            if source.name:
                yield from self.names([source.name], source.kind, ".", Role.QUALIFIER)

    def names(
        self, names: Iterable[str], kind: str, suffix: str = " ", role: Role = Role.OTHER
    ) -> Iterator[Match]:
        """Yield a match for each of `names` that starts with the typed word, in sorted order."""
        fitting = (name for name in names if name.lower().startswith(self._prefix))
        for name in sorted(fitting, key=str.lower):
            yield Match(self.format_name(name), kind, suffix, role, name.lower())

    def words(self, words: Iterable[str], kind: str, suffix: str = " ") -> Iterator[Match]:
        """Yield a match for each of SQLite's own `words` that starts with the typed word.

        The matches are in upper or lower case, following what the user has typed.
        """
        typed = self._typed.text
        for word in sorted(word for word in words if word.startswith(typed.lower())):
            text = word.upper() if self._wants_upper_case else typed + word[len(typed) :]
            yield Match(text, kind, suffix, Role.BUILT_IN, word.partition(" ")[0])

    def format_name(self, name: str) -> str:
        """Return `name` in the quotes that the user opened, or in double quotes if it needs any."""
        if self._typed.kind == WORD:
            return bare(name)
        opener = self._typed.text[0]
        text = quoted(name, '"' if opener == "[" and "]" in name else opener)
        return text[:-1] if self._is_closed else text


def bare(name: str) -> str:
    """Return `name` as it is or, if it needs quotes, in double quotes."""
    return quoted(name) if vocabulary.needs_quotes(name) else name


def quoted(name: str, opener: str = '"') -> str:
    """Return `name` in SQL quotes of the kind `opener`, doubling any closing quote inside it."""
    closer = CLOSERS[opener]
    return opener + name.replace(closer, closer * 2) + closer
