"""This module computes the completions for an SQL entry at the cursor. It does no I/O."""

from collections.abc import Mapping
from typing import NamedTuple

from .catalog import Catalog
from .finder import CandidateFinder
from .match import Match
from .tokens import (
    CLOSERS,
    COMMENT,
    CURSOR,
    QUOTED,
    STRING,
    VALUE,
    WORD,
    SqlToken,
    nested,
    statements,
    tokenize,
)


class Suggestions(NamedTuple):
    """Suggestions are the completions for one word, and a fallback in case there are none."""

    start: int  # A match replaces the text from this position to the cursor.
    matches: list[Match]  # The likeliest match is first.
    # The fallback is "words" that were on the screen, "files", "directories", or "" for nothing.
    otherwise: str = ""


def suggest(
    text: str, cursor: int, catalog: Catalog, habits: Mapping[str, int] | None = None
) -> Suggestions:
    """Return the completions for the word before position `cursor` in the SQL `text`.

    `habits` says how often the user has written each word, in lower case.
    """
    before = tokenize(text[:cursor])
    typed = SqlToken(WORD, "", cursor)
    if before and (last := before[-1]).start + len(last.text) == cursor:
        if last.kind == WORD or (last.is_open and last.kind != COMMENT):
            typed = before.pop()
        elif last.kind == VALUE and last.text[0].isdigit() and "." not in last.text:
            # Digits may be the start of a name such as 2024_sales.
            typed = before.pop()._replace(kind=WORD)
        elif last.is_open or last.kind in (VALUE, STRING, QUOTED):
            return Suggestions(cursor, [])
    is_closed, rest = _after_word(text[cursor:], typed)
    marker = SqlToken(CURSOR, "")
    tokens = [*before, marker, *tokenize(rest)]
    statement = nested(next(each for each in statements(tokens) if marker in each))
    finder = CandidateFinder(statement, typed, is_closed, catalog, habits or {})
    return Suggestions(typed.start, finder.matches(), finder.otherwise())


def _after_word(text: str, typed: SqlToken) -> tuple[bool, str]:
    """Skip the rest of the word `typed` in `text`, which is the text after the cursor.

    Return whether a quote that the word opens is closed there, and the text after the word.
    """
    if typed.kind == WORD:
        first = tokenize(text[:200])[:1]
        word_continues = (
            typed.text and first and first[0].start == 0 and first[0].kind in (WORD, VALUE)
        )
        return False, text[len(first[0].text) if word_continues else 0 :]
    closer = CLOSERS[typed.text[0]]
    count = text.count(closer)
    is_closed = count > text.count("[") if closer == "]" else count % 2 == 1
    return is_closed, text.partition(closer)[2] if is_closed else text
