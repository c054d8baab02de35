"""This module splits SQL text into tokens, and groups those into statements and brackets.

It accepts any text, however incomplete or malformed, and never reports an error.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..languages.language import TokenKind
from ..languages.sql import Sqlite, next_stage

# These are the kinds of token. QUOTED is a quoted name, VALUE is a number, a blob or a parameter,
# and SIGN is an operator or punctuation. GROUP is a pair of brackets with its content, and CURSOR
# stands for the word that is being completed.
WORD, QUOTED, STRING, COMMENT, VALUE, SIGN, GROUP, CURSOR = range(8)
# This maps each opening quote to its closing quote.
CLOSERS = {
    opener: inside.closer
    for opener, inside in Sqlite.quotes.items()
    if inside.kind is TokenKind.STRING
}


def _quoted_by(openers: str) -> str:
    """Return a pattern for text that is quoted by any of the characters in `openers`.

    A doubled quote stands for itself, and a quote that is never closed runs to the end of the text.
    """
    pairs = ((re.escape(opener), re.escape(CLOSERS[opener])) for opener in openers)
    return "|".join(f"(?:{o}[^{c}]*+{c}?){'++' if o == c else ''}" for o, c in pairs)


_TOKEN = re.compile(
    rf"""(?sx)
    (?P<comment> --[^\n]* | /\*(?:.*?\*/|.*) )
    | (?P<string> {_quoted_by("'")} )
    | (?P<quoted> {_quoted_by("".join(CLOSERS.keys() - {"'"}))} )
    | (?P<value> [xX]'[^']*' | [0-9][\w.]* | (?<![\w"'`\]])\.[0-9]\w* | [?:@$]\w* )
    | (?P<word> [\w\x80-\U0010ffff][\w$\x80-\U0010ffff]* )
    | (?P<sign> \|\| | ->>? | [<>=!]= | <> | << | >> | \S )
    """
)
_KINDS = {
    "word": WORD, "quoted": QUOTED, "string": STRING, "comment": COMMENT, "value": VALUE,
    "sign": SIGN,
}  # fmt: skip
_BARE = (WORD, SIGN)
_MAX_DEPTH = 50
_MAX_TOKENS = 6000  # This is enough for a table with as many typed columns as SQLite allows.


class SqlToken(NamedTuple):
    """This is one token of SQL or, after `nested`, a qualified name or a bracketed group."""

    kind: int
    text: str
    start: int = 0
    qualifiers: tuple[str, ...] = ()  # These are ("main", "orders") in main.orders.total.
    inside: "tuple[SqlToken, ...]" = ()  # These are the tokens between a group's brackets.
    has_cursor_inside: bool = False

    @property
    def key(self) -> str:
        """The lower-case text of a bare word or a sign, for matching keywords; otherwise ""."""
        return self.text.lower() if self.kind in _BARE and not self.qualifiers else ""

    @property
    def is_name(self) -> bool:
        """True if the token is a word, which may be a keyword, or a quoted name."""
        return self.kind in (WORD, QUOTED)

    @property
    def is_open(self) -> bool:
        """True if the token is a string, a quoted name or a comment that has not been closed."""
        text = self.text
        if self.kind == COMMENT:
            return text.startswith("--") or not text[2:].endswith("*/")
        if self.kind not in (STRING, QUOTED):
            return False
        return not text.endswith("]") if text[0] == "[" else text.count(text[0]) % 2 == 1

    @property
    def name(self) -> str:
        """The token's text without its quotes."""
        if self.kind not in (STRING, QUOTED):
            return self.text
        closer = CLOSERS[self.text[0]]
        return self.text[1 : None if self.is_open else -1].replace(closer * 2, closer)


def tokenize(text: str) -> list[SqlToken]:
    """Split SQL text into a flat list of tokens, including comments."""
    return [
        SqlToken(_KINDS[str(found.lastgroup)], found[0], found.start())
        for found in _TOKEN.finditer(text)
    ]


def abridged(statement: str) -> str:
    """Return as much of the start of `statement` as can be parsed quickly."""
    if len(statement) <= _MAX_TOKENS:
        return statement
    excess = next(islice(_TOKEN.finditer(statement), _MAX_TOKENS, None), None)
    return statement[: excess.start()] if excess else statement


def statements(tokens: list[SqlToken]) -> Iterator[list[SqlToken]]:
    """Yield the tokens of each statement, without comments or the final semicolon.

    The last list that is yielded is an unfinished statement, or is empty.
    """
    statement: list[SqlToken] = []
    stage = ""
    for token in tokens:
        if token.kind == COMMENT:
            continue
        stage = next_stage(stage, token.key or "?")
        if stage:
            statement.append(token)
        else:
            yield statement
            statement = []
    yield statement


def nested(tokens: list[SqlToken]) -> tuple[SqlToken, ...]:
    """Return `tokens` as a tree, in which each pair of brackets is one GROUP token.

    A qualified name such as a.b.c becomes one token too. A bracket that is still open at its
    query's FROM is taken to end there.
    """
    levels: list[list[SqlToken]] = [[]]

    def close(text: str) -> None:
        inside = tuple(levels.pop())
        levels[-1].append(
            SqlToken(GROUP, text, inside=inside, has_cursor_inside=holds_cursor(inside))
        )

    for token in tokens:
        key = token.key
        if key == "from" and not any(before.key == "distinct" for before in levels[-1][-1:]):
            while len(levels) > 1 and not any(before.key == "select" for before in levels[-1]):
                close("(")
        level = levels[-1]
        if key == "(" and len(levels) < _MAX_DEPTH:
            levels.append([])
        elif key == ")" and len(levels) > 1:
            close("()")
        elif _is_qualified(token, level):
            level.pop()  # Drop the dot.
            qualifier = level.pop()
            level.append(token._replace(qualifiers=(*qualifier.qualifiers, qualifier.name)))
        else:
            level.append(token)
    while len(levels) > 1:
        close("(")
    return tuple(levels[0])


def _is_qualified(token: SqlToken, before: list[SqlToken]) -> bool:
    """Return True if `token` follows a name and a dot, as `total` does in `orders.total`.

    SQLite takes a string on either side of the dot for a name.
    """
    if len(before) < 2 or before[-1].text != ".":
        return False
    may_follow_dot = token.is_name or token.kind in (STRING, CURSOR) or token.key == "*"
    return may_follow_dot and (before[-2].is_name or before[-2].kind == STRING)


def split(tokens: tuple[SqlToken, ...], *keys: str) -> list[tuple[SqlToken, ...]]:
    """Split `tokens` at each token that has one of these keys, dropping the separators."""
    cuts = [-1, *(index for index, token in enumerate(tokens) if token.key in keys), len(tokens)]
    return [tokens[cuts[number] + 1 : cuts[number + 1]] for number in range(len(cuts) - 1)]


def holds_cursor(tokens: tuple[SqlToken, ...]) -> bool:
    """Return True if the CURSOR token is among `tokens`, at any depth."""
    return any(token.kind == CURSOR or token.has_cursor_inside for token in tokens)


def flattened(tokens: tuple[SqlToken, ...]) -> Iterator[SqlToken]:
    """Yield every token at any depth, each group followed by the tokens inside it."""
    for token in tokens:
        yield token
        yield from flattened(token.inside)


class Place(NamedTuple):
    """A place describes the tokens around the cursor, within the innermost brackets."""

    qualifiers: tuple[str, ...]  # These qualify the word at the cursor.
    before: tuple[SqlToken, ...]  # These tokens are before the cursor, in the same brackets.
    caller: str  # This is the word before those brackets, in lower case.
    after: tuple[SqlToken, ...]


def place_of_cursor(tokens: tuple[SqlToken, ...], caller: str = "") -> Place:
    """Return the surroundings of the CURSOR token, which the nested `tokens` must contain."""
    index = next(index for index, token in enumerate(tokens) if holds_cursor((token,)))
    if tokens[index].kind == CURSOR:
        return Place(tokens[index].qualifiers, tokens[:index], caller, tokens[index + 1 :])
    return place_of_cursor(tokens[index].inside, tokens[index - 1].key if index else "")
