"""This module works out what the grammar allows at the cursor.

A "reading" is one way to parse the tokens so far. All readings are followed at once. A token that
fits none is skipped, so half-typed and mistyped SQL still gets an answer.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .grammar import GRAMMAR
from .tokens import CURSOR, GROUP, SIGN, STRING, VALUE, WORD, SqlToken
from .vocabulary import RESERVED

_OPERATORS = frozenset("|| -> ->> * / % + - << >> & | < <= > >= = == != <>".split())
# These words are never taken for an alias, though they may be names.
_NO_ALIASES = frozenset(
    """begin cross end filter full generated indexed inner left natural outer over partition right
    window""".split()
)
_END = ""  # This ends every reading. No token fits it.
# This is tried in place of a name that the user has not typed yet.
_MISSING_NAME = SqlToken(WORD, "x")
_KEYWORDS = _NO_ALIASES.union(RESERVED, re.findall(r"\w+", GRAMMAR.lower()))
_MAX_READING = 100  # Of more deeply nested constructs, the outermost are forgotten.
_CACHE_SIZE = 2000


class _Choice:
    """This grammar node continues with any one of several sequences, without reading a token."""

    def __init__(self, *ways: "tuple[_Node, ...]") -> None:
        self.ways = list(ways)


class _Brackets(NamedTuple):
    """This grammar node matches a bracketed group. `content` is the grammar of its inside."""

    content: _Choice


_Node = str | _Choice | _Brackets  # A string is a keyword, a sign or an @kind.
_Reading = tuple[_Node, ...]  # A reading is stored as the nodes that it has yet to match.


class _ParseState:
    """A state holds the readings at one place, each starting with a node that reads a token.

    A long statement passes through the same few states, so the steps between them are cached.
    """

    def __init__(self, readings: tuple[_Reading, ...]) -> None:
        self.readings = readings


def expected_at_cursor(tokens: tuple[SqlToken, ...]) -> list[str]:
    """Return the lower-case keywords, signs and @kinds that the grammar allows at the cursor.

    `tokens` must be nested, and must contain the cursor.
    """
    return _expected([(_rules()["start"], _END)], tokens)


def _expected(readings: list[_Reading], tokens: tuple[SqlToken, ...]) -> list[str]:
    """Advance `readings` through `tokens` to the cursor, and return what they allow there."""
    state = _ready(tuple(readings))
    for token in tokens:
        if token.kind == CURSOR:
            break
        if token.has_cursor_inside:
            insides = _insides(state) or _insides(_after(state, _MISSING_NAME))
            return _expected(insides or [(_rules()["expr"], _END)], token.inside)
        state = _step(state, token.kind, _essence(token))
    return list(dict.fromkeys(first for first, *_ in state.readings if isinstance(first, str)))


def _insides(state: _ParseState) -> list[_Reading]:
    """Return a reading for the inside of each bracketed group that may come next."""
    return [(first.content, _END) for first, *_ in state.readings if isinstance(first, _Brackets)]


def _essence(token: SqlToken) -> str:
    """Return the text of a sign or a keyword. The grammar treats all other texts alike."""
    if token.kind == SIGN:
        return token.text
    key = token.key
    return key if key in _KEYWORDS else _MISSING_NAME.text


@lru_cache(_CACHE_SIZE)
def _step(state: _ParseState, kind: int, text: str) -> _ParseState:
    """Return the state after a token. If it does not fit, assume a name before it, or skip it."""
    token = SqlToken(kind, text)
    following = _after(state, token)
    if not following.readings:
        following = _after(_after(state, _MISSING_NAME), token)
    return following if following.readings else state


def _after(state: _ParseState, token: SqlToken) -> _ParseState:
    """Return the readings that accept `token`, each advanced past it."""
    key = token.key
    advanced = (
        each[1:] if len(each) <= _MAX_READING else (*each[1:_MAX_READING], _END)
        for each in state.readings
        if _fits(each[0], token, key)
    )
    return _ready(tuple(advanced))


@lru_cache(_CACHE_SIZE)
def _ready(readings: tuple[_Reading, ...]) -> _ParseState:
    """Expand the choices in `readings` until each starts with a node that reads a token."""
    seen: dict[_Reading, None] = {}
    waiting = list(readings)[::-1]
    while waiting:
        if (reading := waiting.pop()) not in seen:
            seen[reading] = None
            if isinstance(first := reading[0], _Choice):
                waiting += [way + reading[1:] for way in reversed(first.ways)]
    return _ParseState(tuple(reading for reading in seen if not isinstance(reading[0], _Choice)))


def _fits(node: _Node, token: SqlToken, key: str) -> bool:
    """Return True if the grammar node accepts `token`, whose `key` is given to save time."""
    if not isinstance(node, str):
        return token.kind == GROUP
    if not node.startswith("@"):
        return node != _END and node == key
    is_name = token.is_name and key not in RESERVED
    match node:
        case "@anything":
            return True
        case "@operator":
            return token.kind == SIGN and key in _OPERATORS
        case "@star":
            return token.text == "*"
        case "@value" | "@file":
            return token.kind in (VALUE, STRING)
        case "@setting":
            return token.kind != SIGN
        case "@raise":
            return key == "raise"
        case "@alias" | "@type":
            return is_name and key not in _NO_ALIASES
        case "@column" | "@function":
            return is_name and key not in ("cast", "raise")
    return is_name or token.kind == STRING


@cache
def _rules() -> dict[str, _Choice]:
    """Compile the text of the grammar, and return its rules by name."""
    bodies = dict(re.findall(r"(?ms)^(\w+):(.*?)(?=^\w|\Z)", GRAMMAR))
    rules = {name: _Choice() for name in bodies}
    for name, body in bodies.items():
        symbols = iter(re.findall(r"'[^']+'|@?\w+|,,|\S", body))
        rules[name].ways = _parse(symbols, rules).ways
    return rules


def _parse(symbols: Iterator[str], rules: dict[str, _Choice]) -> _Choice:
    """Compile the alternatives in the grammar's `symbols`, up to a closing bracket or the end."""
    ways: list[list[_Node]] = [[]]
    for symbol in symbols:
        if symbol in ")]}>":
            break
        if symbol == "|":
            ways.append([])
        elif symbol == ",,":
            ways[-1].append(_repeated(",", ways[-1][-1]))
        elif symbol in "([{<":
            inner = _parse(symbols, rules)
            forms: dict[str, _Node] = {
                "(": _Brackets(inner),
                "[": _Choice((inner,), ()),
                "{": _repeated(inner),
            }
            ways[-1].append(forms.get(symbol, inner))
        else:
            ways[-1].append(rules[symbol] if symbol[0].islower() else symbol.strip("'").lower())
    return _Choice(*map(tuple, ways))


def _repeated(*nodes: _Node) -> _Choice:
    """Return a node that matches the sequence `nodes` any number of times, including none."""
    loop = _Choice(())
    loop.ways.insert(0, (*nodes, loop))
    return loop
