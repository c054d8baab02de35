"""From an entry and its cursor to what may stand there. Pure."""

from collections.abc import Mapping
from typing import NamedTuple

from .candidates import CandidateFinder
from .catalog import Catalog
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
    holds_cursor,
    nested,
    statements,
    tokenize,
)


class Suggestions(NamedTuple):
    start: int  # of the text that a match replaces
    matches: list[Match]  # the likeliest first
    # What to offer failing those: "words" that were on screen, "files", or nothing.
    otherwise: str = ""


def suggest(
    text: str, cursor: int, catalog: Catalog, habits: Mapping[str, int] | None = None
) -> Suggestions:
    """`habits` say how often the user has written each word, in small letters."""
    before = tokenize(text[:cursor])
    typed = SqlToken(WORD, "", cursor)
    if before and (last := before[-1]).start + len(last.text) == cursor:
        if last.kind == WORD or (last.is_open and last.kind != COMMENT):
            typed = before.pop()
        elif last.kind == VALUE and last.text[0].isdigit() and "." not in last.text:
            typed = before.pop()._replace(kind=WORD)  # it may begin a name such as 2024_sales
        elif last.is_open or last.kind in (VALUE, STRING, QUOTED):
            return Suggestions(cursor, [])
    is_closed, rest = _after_word(text[cursor:], typed)
    tokens = [*before, SqlToken(CURSOR, ""), *tokenize(rest)]
    statement = nested(next(each for each in statements(tokens) if holds_cursor(tuple(each))))
    offer = CandidateFinder(statement, typed, is_closed, catalog, habits or {})
    return Suggestions(typed.start, offer.matches(), offer.otherwise())


def _after_word(text: str, typed: SqlToken) -> tuple[bool, str]:
    """Whether the quote that is open at the cursor is closed further on, and what follows that."""
    if typed.kind == WORD:
        first = tokenize(text[:200])[:1]
        goes_on = typed.text and first and first[0].start == 0 and first[0].kind in (WORD, VALUE)
        return False, text[len(first[0].text) if goes_on else 0 :]
    closer = CLOSERS[typed.text[0]]
    count = text.count(closer)
    is_closed = count > text.count("[") if closer == "]" else count % 2 == 1
    return is_closed, text.partition(closer)[2] if is_closed else text
