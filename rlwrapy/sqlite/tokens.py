"""SQL text as tokens, and tokens as statements and bracketed groups. Nothing here can fail."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..languages.language import TokenKind
from ..languages.sql import Sqlite, next_stage

WORD, QUOTED, STRING, COMMENT, VALUE, SIGN, GROUP, CURSOR = range(8)
CLOSERS = {
    opener: inside.closer
    for opener, inside in Sqlite.quotes.items()
    if inside.kind is TokenKind.STRING
}


def _quoted_by(openers: str) -> str:
    """A quote that is doubled stands for itself, and one that is left open runs to the end."""
    pairs = ((re.escape(opener), re.escape(CLOSERS[opener])) for opener in openers)
    return "|".join(f"(?:{o}[^{c}]*+{c}?){'++' if o == c else ''}" for o, c in pairs)


_TOKEN = re.compile(
    rf"""(?sx)
    (?P<comment> --[^\n]* | /\*(?:.*?\*/|.*) )
    | (?P<string> {_quoted_by("'")} )
    | (?P<quoted> {_quoted_by("".join(CLOSERS.keys() - {"'"}))} )
    | (?P<value> [xX]'[^']*' | [0-9][\w.]* | (?<![\w"`\]])\.[0-9]\w* | [?:@$]\w* )
    | (?P<word> [\w\x80-\U0010ffff][\w$\x80-\U0010ffff]* )
    | (?P<sign> \|\| | ->>? | [<>=!]= | <> | << | >> | \S )
    """
)
_KINDS = {
    "word": WORD, "quoted": QUOTED, "string": STRING, "comment": COMMENT, "value": VALUE,
    "sign": SIGN,
}  # fmt: skip
_DEEPEST = 50


class SqlToken(NamedTuple):
    kind: int
    text: str
    start: int = 0
    qualifiers: tuple[str, ...] = ()  # the names before it, as in main.orders.total
    inside: "tuple[SqlToken, ...]" = ()  # of a group

    @property
    def key(self) -> str:
        """What keywords and signs are known by."""
        is_bare = self.kind in (WORD, SIGN) and not self.qualifiers
        return self.text.lower() if is_bare else ""

    @property
    def is_name(self) -> bool:
        return self.kind in (WORD, QUOTED)

    @property
    def is_open(self) -> bool:
        """Whether it is a string, a quoted name or a comment that has not ended."""
        text = self.text
        if self.kind == COMMENT:
            return text.startswith("--") or not text[2:].endswith("*/")
        if self.kind not in (STRING, QUOTED):
            return False
        return not text.endswith("]") if text[0] == "[" else text.count(text[0]) % 2 == 1

    @property
    def name(self) -> str:
        """The text without its quotes."""
        if self.kind not in (STRING, QUOTED):
            return self.text
        closer = CLOSERS[self.text[0]]
        return self.text[1 : None if self.is_open else -1].replace(closer * 2, closer)


def tokenize(text: str) -> list[SqlToken]:
    return [
        SqlToken(_KINDS[str(found.lastgroup)], found[0], found.start())
        for found in _TOKEN.finditer(text)
    ]


def statements(tokens: list[SqlToken]) -> Iterator[list[SqlToken]]:
    """Each statement without comments or its semicolon. The last is unfinished, or empty."""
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
    """With a.b.c as one token, and each pair of brackets and its content as one group.

    A bracket that is still open at its query's FROM ends there.
    """
    levels: list[list[SqlToken]] = [[]]

    def close(text: str) -> None:
        inside = tuple(levels.pop())
        levels[-1].append(SqlToken(GROUP, text, inside=inside))

    for token in tokens:
        key = token.key
        if key == "from" and not any(before.key == "distinct" for before in levels[-1][-1:]):
            while len(levels) > 1 and not any(before.key == "select" for before in levels[-1]):
                close("(")
        level = levels[-1]
        if key == "(" and len(levels) < _DEEPEST:
            levels.append([])
        elif key == ")" and len(levels) > 1:
            close("()")
        elif _is_qualified(token, level):
            _, qualifier = level.pop(), level.pop()
            level.append(token._replace(qualifiers=(*qualifier.qualifiers, qualifier.name)))
        else:
            level.append(token)
    while len(levels) > 1:
        close("(")
    return tuple(levels[0])


def _is_qualified(token: SqlToken, before: list[SqlToken]) -> bool:
    may_follow_dot = token.is_name or token.kind == CURSOR or token.key == "*"
    return may_follow_dot and len(before) > 1 and before[-1].key == "." and before[-2].is_name


def split(tokens: tuple[SqlToken, ...], *keys: str) -> list[tuple[SqlToken, ...]]:
    """The runs between the tokens that have one of these keys."""
    cuts = [-1, *(index for index, token in enumerate(tokens) if token.key in keys), len(tokens)]
    return [tokens[cuts[number] + 1 : cuts[number + 1]] for number in range(len(cuts) - 1)]


def holds_cursor(tokens: tuple[SqlToken, ...]) -> bool:
    return any(token.kind == CURSOR or holds_cursor(token.inside) for token in tokens)


def flattened(tokens: tuple[SqlToken, ...]) -> Iterator[SqlToken]:
    """Each token, with those of a group behind it."""
    for token in tokens:
        yield token
        yield from flattened(token.inside)


class Place(NamedTuple):
    """Where the cursor is."""

    qualifiers: tuple[str, ...]  # of its word
    before: tuple[SqlToken, ...]  # in the same brackets
    caller: str  # the word before those brackets
    after: tuple[SqlToken, ...]


def place_of_cursor(tokens: tuple[SqlToken, ...], caller: str = "") -> Place:
    index = next(index for index, token in enumerate(tokens) if holds_cursor((token,)))
    if tokens[index].kind == CURSOR:
        return Place(tokens[index].qualifiers, tokens[:index], caller, tokens[index + 1 :])
    return place_of_cursor(tokens[index].inside, tokens[index - 1].key if index else "")
