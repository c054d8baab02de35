"""This module finds how a statement already uses each word, wherever in it the word stands.

A long statement repeats its names, its functions and whole phrases. Words are in lower case.
"""

import re
from functools import cached_property
from itertools import pairwise

from . import vocabulary
from .grammar import GRAMMAR
from .tokens import CURSOR, GROUP, STRING, VALUE, SqlToken

_MAX_PHRASE_LENGTH = 4
_KEYWORDS = frozenset(word.lower() for word in re.findall(r"\b[A-Z_]+\b", GRAMMAR))
# These stand in the list of words for the cursor, and for any number or string.
_CURSOR = "\0cursor"
_LITERAL = "\0literal"


class Usage:
    """A usage says which words a nested statement has, and what they stand next to."""

    def __init__(self, statement: tuple[SqlToken, ...]) -> None:
        self._words: list[str] = []
        # This maps each name that stands before a dot to the way in which it is written.
        self.qualifiers: dict[str, str] = {}
        self._selected: list[SqlToken] = []
        self._add(statement, is_selected=False)

    def _add(self, tokens: tuple[SqlToken, ...], is_selected: bool) -> None:
        """Append the words and signs of `tokens` to the flat list of words.

        `is_selected` is True if the tokens are part of a result column.
        """
        words = self._words
        for token in tokens:
            for qualifier in token.qualifiers[-1:]:
                self.qualifiers.setdefault(qualifier.lower(), qualifier)
                words += qualifier.lower(), "."
            if token.kind == GROUP:
                words.append("(")
                self._add(token.inside, is_selected)
                words.append(")")
            elif token.kind == CURSOR:
                words.append(_CURSOR)
            elif token.kind in (STRING, VALUE):
                words.append(_LITERAL)
            else:
                words.append(word := token.name.lower())
                if word in ("select", "from"):
                    is_selected = word == "select"
                elif is_selected:
                    self._selected.append(token)

    def selected(self, prefix: str) -> set[str]:
        """Return the names in any query's result columns that start with `prefix`, as written."""
        return {
            token.name
            for token in self._selected
            if token.name.lower().startswith(prefix) and is_users_name(token)
        }

    def aliased(self, alias: str) -> set[str]:
        """Return the tables that are given `alias` after a FROM or a JOIN."""
        words = [word for word in self._words if word != "as"]
        phrases = zip(words, words[1:], words[2:], strict=False)
        return {table for key, table, name in phrases if name == alias and key in ("from", "join")}

    @cached_property
    def words(self) -> set[str]:
        """All the words of the statement."""
        return set(self._words)

    @cached_property
    def calls(self) -> set[str]:
        """The words that stand before an opening bracket, as a function's name does."""
        return {word for word, following in pairwise(self._words) if following == "("}

    @cached_property
    def tables(self) -> set[str]:
        """The words that follow FROM or JOIN."""
        return {word for before, word in pairwise(self._words) if before in ("from", "join")}

    @cached_property
    def echoes(self) -> dict[str, int]:
        """The words that elsewhere follow the same words as the cursor does, and how many of them.

        In `sum(case when a ... sum(case when |`, `a` follows the same four. The cursor's
        qualifier and its dot must be the same too, but are not counted.
        """
        words = self._words
        cursor = words.index(_CURSOR)
        phrase = words[:cursor][-_MAX_PHRASE_LENGTH:][::-1]
        uncounted = 2 if phrase[:1] == ["."] else 0
        found: dict[str, int] = {}
        places = list(range(len(words)))
        for length, word in enumerate(phrase, 1):
            places = [i for i in places if i >= length and words[i - length] == word]
            found |= {words[i]: length - uncounted for i in places if length > uncounted}
        return found


def is_users_name(token: SqlToken) -> bool:
    """Return True if `token` is a name, and is none of SQLite's keywords, functions and types."""
    key = token.key
    is_built_in = key in _KEYWORDS or key in vocabulary.TYPES or vocabulary.is_built_in(key)
    return token.is_name and not is_built_in
