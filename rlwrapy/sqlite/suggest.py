"""From an entry and its cursor to what may stand there. Pure."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from . import vocabulary
from .catalog import Catalog, Column
from .scope import Scope, Source
from .syntax import expected_at_cursor
from .tokens import (
    CLOSERS,
    COMMENT,
    CURSOR,
    QUOTED,
    STRING,
    VALUE,
    WORD,
    Token,
    holds_cursor,
    nested,
    statements,
    tokenize,
)

_ITEM_KINDS = {
    "@source": ("table", "view"), "@relation": ("table", "view"), "@table": ("table",),
    "@view": ("view",), "@index": ("index",), "@trigger": ("trigger",),
}  # fmt: skip
_PLAIN_WORDS = {
    "@type": vocabulary.TYPES,
    "@collation": vocabulary.COLLATIONS,
    "@module": vocabulary.MODULES,
    "@pragma": list(vocabulary.PRAGMAS),
}
_CLAUSES_WITH_AGGREGATES = ("select", "having", "order")


class Match:
    """`text` is as it must be typed, and `kind` says what it is in a word or two."""

    __slots__ = ("kind", "suffix", "text")

    def __init__(self, text: str, kind: str, suffix: str = " ") -> None:
        self.text, self.kind, self.suffix = text, kind, suffix


class Suggestions(NamedTuple):
    start: int  # of the text that a match replaces
    matches: list[Match]  # the likeliest kind first
    # What to offer failing those: "words" that were on screen, "files", or nothing.
    otherwise: str = ""


def suggest(text: str, cursor: int, catalog: Catalog) -> Suggestions:
    before = tokenize(text[:cursor])
    typed = Token(WORD, "", cursor)
    if before and (last := before[-1]).start + len(last.text) == cursor:
        if last.kind == WORD or (last.is_open and last.kind != COMMENT):
            typed = before.pop()
        elif last.is_open or last.kind in (VALUE, STRING, QUOTED):
            return Suggestions(cursor, [])
    is_closed, rest = _after_word(text[cursor:], typed)
    tokens = [*before, Token(CURSOR, ""), *tokenize(rest)]
    statement = nested(next(each for each in statements(tokens) if holds_cursor(tuple(each))))
    offer = _Offer(statement, typed, is_closed, catalog)
    return Suggestions(typed.start, offer.matches(), offer.otherwise())


def _after_word(text: str, typed: Token) -> tuple[bool, str]:
    """Whether the quote that is open at the cursor is closed further on, and what follows that."""
    if typed.kind == WORD:
        first = tokenize(text[:200])[:1]
        goes_on = typed.text and first and first[0].start == 0 and first[0].kind in (WORD, VALUE)
        return False, text[len(first[0].text) if goes_on else 0 :]
    closer = CLOSERS[typed.text[0]]
    is_closed = (
        text.count(closer) > text.count("[") if closer == "]" else text.count(closer) % 2 == 1
    )
    return is_closed, text.partition(closer)[2] if is_closed else text


class _Offer:
    """The matches for one place in one statement."""

    def __init__(
        self, statement: tuple[Token, ...], typed: Token, is_closed: bool, catalog: Catalog
    ) -> None:
        self._statement, self._typed, self._is_closed = statement, typed, is_closed
        self._catalog, self._prefix = catalog, typed.name.lower()
        self._expected = expected_at_cursor(statement)
        self._scope = Scope(statement, catalog)
        self._qualifiers, self._caller = _place_of_cursor(statement)
        self._is_shouting = _is_shouting(typed.text, statement)
        if "@setting" in self._expected:
            pragma = next(
                (t.text.lower() for t in statement[1:] if t.is_name and t.key != "pragma"), ""
            )
            self._expected = vocabulary.PRAGMAS.get(pragma, "").split()
        elif (
            "@value" in self._expected
            and self._caller.startswith("pragma_")
            and typed.kind == STRING
        ):
            self._expected = vocabulary.PRAGMAS.get(
                self._caller.removeprefix("pragma_"), ""
            ).split()

    def matches(self) -> list[Match]:
        """What is rarely meant is offered only if nothing else fits."""
        if self._typed.kind == STRING and ("@value" in self._expected or "@file" in self._expected):
            return []
        for candidates in self._likely(), self._unlikely():
            found: dict[str, Match] = {}
            for match in candidates:
                found.setdefault(match.text.lower(), match)
            if found:
                return list(found.values())
        return []

    def otherwise(self) -> str:
        if "@file" in self._expected or (
            self._typed.kind == STRING and self._caller in vocabulary.FILE_FUNCTIONS
        ):
            return "files"
        return "" if self._qualifiers or not self._typed.text else "words"

    def _likely(self) -> Iterator[Match]:
        expected, scope = self._expected, self._scope
        if "@own_column" in expected:
            yield from self._columns(c for c in scope.target if c.name.lower() not in scope.listed)
        if "@column" in expected and self._qualifiers:
            yield from self._columns(scope.named(self._qualifiers))
        elif "@column" in expected or "@bare_column" in expected:
            yield from self._columns(c for source in scope.sources for c in source.columns)
            yield from self._names(scope.aliases, "result")
            if not scope.sources and scope.clause == "select":
                every = chain.from_iterable(item.columns for item in self._catalog.items())
                yield from self._columns(every)
        yield from self._items()
        if not self._qualifiers:
            yield from self._unqualified()
        for kind in _PLAIN_WORDS.keys() & expected:
            if kind == "@pragma" or not self._qualifiers:
                yield from self._words(_PLAIN_WORDS[kind], kind[1:], " " * (kind != "@pragma"))

    def _unqualified(self) -> Iterator[Match]:
        expected, scope, catalog = self._expected, self._scope, self._catalog
        attached = [name for name in catalog.schemas if name not in ("main", "temp")]
        if "@column" in expected:
            yield from self._qualifying(
                s for s in scope.sources if scope.sources[1:] or s.kind == "alias"
            )
            yield from self._qualifying(scope.rows)
        if "@source" in expected:
            yield from self._names(
                (each.name for each in scope.common_tables.values()), "common table"
            )
        if not _ITEM_KINDS.keys().isdisjoint(expected):
            yield from self._names(attached, "database", " " if "@schema" in expected else ".")
        yield from self._names(attached * ("@attached" in expected), "database")
        yield from self._names(list(catalog.schemas) * ("@schema" in expected), "database")
        yield from self._names(catalog.savepoints * ("@savepoint" in expected), "savepoint")
        yield from self._names(scope.windows * ("@window" in expected), "window")
        if "@function" in expected:
            yield from self._words(vocabulary.FUNCTIONS, "function", "(")
            if scope.clause in _CLAUSES_WITH_AGGREGATES:
                yield from self._words(vocabulary.AGGREGATES, "aggregate", "(")
                yield from self._words(vocabulary.WINDOW_FUNCTIONS, "window function", "(")
        yield from self._words(
            ["raise"] * ("@raise" in expected and bool(scope.rows)), "function", "("
        )
        yield from self._words((each for each in expected if each[:1].isalpha()), "keyword")

    def _unlikely(self) -> Iterator[Match]:
        expected, scope = self._expected, self._scope
        if "@column" in expected:
            yield from self._names(["rowid"] * bool(scope.sources), "column")
        if "@column" in expected and not self._qualifiers:
            yield from self._columns(c for source in scope.outer for c in source.columns)
            yield from self._qualifying([*scope.sources, *scope.outer])
            yield from self._words(vocabulary.AGGREGATES, "aggregate", "(")
            if not scope.sources and scope.clause == "select":
                tables = (item.name for item in self._catalog.items() if item.columns or item.query)
                yield from self._names(tables, "table", ".")
        if "@source" in expected or "@relation" in expected:
            yield from self._names(vocabulary.SYSTEM_TABLES, "table")
        if "@table_function" in expected:
            yield from self._names(vocabulary.TABLE_FUNCTIONS, "table function", "(")
        yield from self._items(of_sqlite=True)
        if not _ITEM_KINDS.keys().isdisjoint(expected) and not self._qualifiers:
            yield from self._names(self._catalog.schemas, "database", ".")

    def _items(self, of_sqlite: bool = False) -> Iterator[Match]:
        kinds = dict.fromkeys(kind for each in self._expected for kind in _ITEM_KINDS.get(each, ()))
        for kind in kinds:
            items = (i for i in self._catalog.items(*self._qualifiers[-1:]) if i.kind == kind)
            yield from self._names(
                (i.name for i in items if i.name.startswith("sqlite_") == of_sqlite), kind
            )

    def _columns(self, columns: Iterable[Column]) -> list[Match]:
        prefix, spelled = self._prefix, self._spelled
        types = {name: kind for name, kind in columns if name.lower().startswith(prefix)}
        return [Match(spelled(name), kind or "column") for name, kind in types.items()]

    def _qualifying(self, sources: Iterable[Source]) -> Iterator[Match]:
        for source in sources:
            yield from self._names(filter(None, [source.name]), source.kind, ".")

    def _names(self, names: Iterable[str], kind: str, suffix: str = " ") -> Iterator[Match]:
        for name in sorted(
            (name for name in names if name.lower().startswith(self._prefix)), key=str.lower
        ):
            yield Match(self._spelled(name), kind, suffix)

    def _words(self, words: Iterable[str], kind: str, suffix: str = " ") -> Iterator[Match]:
        """SQLite's own words, which follow the case that the user types in."""
        typed = self._typed.text
        for word in sorted(word for word in words if word.startswith(typed.lower())):
            yield Match(
                word.upper() if self._is_shouting else typed + word[len(typed) :], kind, suffix
            )

    def _spelled(self, name: str) -> str:
        """In the quotes that the user has opened, or in double ones if it needs any."""
        if self._typed.kind == WORD:
            return quoted(name) if vocabulary.needs_quotes(name) else name
        opener = self._typed.text[0]
        return quoted(name, '"' if opener == "[" and "]" in name else opener)[
            : -1 if self._is_closed else None
        ]


def quoted(name: str, opener: str = '"') -> str:
    closer = CLOSERS[opener]
    return opener + name.replace(closer, closer * 2) + closer


def _place_of_cursor(tokens: tuple[Token, ...], caller: str = "") -> tuple[tuple[str, ...], str]:
    """The names that qualify the word at the cursor, and the function that it is an argument of."""
    index = next(index for index, token in enumerate(tokens) if holds_cursor((token,)))
    if tokens[index].kind == CURSOR:
        return tokens[index].qualifiers, caller
    return _place_of_cursor(tokens[index].inside, tokens[index - 1].key if index else "")


def _is_shouting(typed: str, statement: tuple[Token, ...]) -> bool:
    """Whether keywords go in capitals. With no letter typed, the statement's first word tells."""
    return typed.isupper() if typed else statement[0].text.isupper()
