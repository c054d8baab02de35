"""The names and keywords that fit one place in one statement, the likeliest first."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from ..text import common_start
from . import vocabulary
from .catalog import Catalog, Column, Item
from .scope import Scope, Source
from .syntax import expected_at_cursor
from .tokens import (
    CLOSERS,
    CURSOR,
    STRING,
    WORD,
    Token,
    holds_cursor,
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
_WRITING = ("insert", "replace", "update")
_SHORTEST_PART = 3


class Match:
    """`text` is as it must be typed, and `kind` says what it is in a word or two."""

    __slots__ = ("kind", "suffix", "text")

    def __init__(self, text: str, kind: str, suffix: str = " ") -> None:
        self.text, self.kind, self.suffix = text, kind, suffix


class Offer:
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

    @property
    def _wants_an_item(self) -> bool:
        return not _ITEM_KINDS.keys().isdisjoint(self._expected)

    def matches(self) -> list[Match]:
        """What is rarely meant is offered only if nothing else fits."""
        typed, expected = self._typed, self._expected
        if typed.kind == STRING and ("@value" in expected or "@file" in expected):
            words = vocabulary.DATE_WORDS * (self._caller in vocabulary.DATE_FUNCTIONS)
            return list(self._names(words, "modifier", ""))
        if typed.text[:1].isdigit() and "@value" in expected:
            return []
        for candidates in self._likely(), self._unlikely(), self._by_later_part():
            found: dict[str, Match] = {}
            for match in candidates:
                found.setdefault(match.text.lower(), match)
            if found:
                return list(found.values())
        return []

    def otherwise(self) -> str:
        typed, expected = self._typed, self._expected
        if "@file" in expected or (
            typed.kind == STRING and self._caller in vocabulary.FILE_FUNCTIONS
        ):
            return "files"
        # Where only an item can stand, a word from the screen is a typo or has been dropped.
        is_known = self._wants_an_item and any(self._catalog.items())
        return (
            ""
            if self._qualifiers or is_known or not typed.text[:1].strip("0123456789")
            else "words"
        )

    def _likely(self) -> Iterator[Match]:
        expected, scope = self._expected, self._scope
        columns = self._columns(self._visible_columns())
        if not self._qualifiers:
            has_several = "@column" in expected and bool(scope.sources[1:])
            yield from self._qualifying(scope.sources * (has_several and not self._prefix))
            common_tables = (each.name for each in scope.common_tables.values())
            yield from self._names(common_tables if "@source" in expected else (), "common table")
        yield from columns
        if "@column" in expected and not self._qualifiers:
            yield from self._names(scope.aliases, "result")
        yield from self._items()
        if not self._qualifiers:
            yield from self._unqualified(
                has_columns=bool(columns and (scope.sources or self._prefix))
            )
        for kind in _PLAIN_WORDS.keys() & expected:
            if kind == "@pragma" or not self._qualifiers:
                yield from self._words(_PLAIN_WORDS[kind], kind[1:], " " * (kind != "@pragma"))

    def _visible_columns(self) -> Iterable[Column]:
        expected, scope = self._expected, self._scope
        in_scope = (column for source in scope.sources for column in source.columns)
        if "@own_column" in expected:
            is_written = self._statement[0].key in _WRITING
            own = (column for column in scope.target if not (is_written and column.is_computed))
            return (column for column in own if column.name.lower() not in scope.listed)
        if "@bare_column" in expected:
            counts = Counter(column.name.lower() for column in in_scope)
            return (c for s in scope.sources for c in s.columns if counts[c.name.lower()] > 1)
        if "@column" not in expected:
            return ()
        if self._qualifiers:
            return scope.named(self._qualifiers) or self._columns_of_likely_tables()
        if scope.lacks_from:
            return chain.from_iterable(item.columns for item in self._catalog.items())
        return in_scope

    def _columns_of_likely_tables(self) -> Iterator[Column]:
        """Before there is a FROM, `o.` is likely to mean orders, and `oi.` order_items."""
        alias, scope = self._qualifiers[-1].lower(), self._scope
        if not scope.lacks_from:
            return
        for item in self._catalog.items():
            initials = "".join(part[0] for part in re.findall(r"[^\W_]+", item.name.lower()))
            if item.name.lower().startswith(alias) or initials == alias:
                yield from scope.columns_of(item)

    def _unqualified(self, has_columns: bool) -> Iterator[Match]:
        expected, scope, catalog = self._expected, self._scope, self._catalog
        attached = [name for name in catalog.schemas if name not in ("main", "temp")]
        if "@column" in expected:
            yield from self._qualifying(
                s for s in scope.sources if scope.sources[1:] or s.kind == "alias"
            )
            yield from self._qualifying(scope.rows)
        if self._wants_an_item:
            yield from self._names(attached, "database", " " if "@schema" in expected else ".")
        yield from self._names(attached * ("@attached" in expected), "database")
        yield from self._names(list(catalog.schemas) * ("@schema" in expected), "database")
        yield from self._names(catalog.savepoints * ("@savepoint" in expected), "savepoint")
        yield from self._names(scope.windows * ("@window" in expected), "window")
        for match in self._built_in():
            is_rare = match.suffix == "(" or match.text.lower().startswith("current_")
            is_everyday = not is_rare or match.text.lower() in vocabulary.EVERYDAY_FUNCTIONS
            if not has_columns or (self._prefix and is_everyday):
                yield match

    def _built_in(self) -> Iterator[Match]:
        expected, scope = self._expected, self._scope
        if "@function" in expected:
            yield from self._words(vocabulary.FUNCTIONS, "function", "(")
            if any(column.type == "full text" for s in scope.sources for column in s.columns):
                yield from self._words(vocabulary.FULL_TEXT_FUNCTIONS, "function", "(")
            if scope.clause in _CLAUSES_WITH_AGGREGATES:
                yield from self._words(vocabulary.AGGREGATES, "aggregate", "(")
                yield from self._words(vocabulary.WINDOW_FUNCTIONS, "window function", "(")
        if "@column" in expected and scope.sources and self._prefix.startswith("row"):
            yield from self._names(["rowid"], "column")
        if "@raise" in expected and scope.rows:
            yield from self._words(["raise"], "function", "(")
        yield from self._words((each for each in expected if each[:1].isalpha()), "keyword")

    def _unlikely(self) -> Iterator[Match]:
        expected, scope = self._expected, self._scope
        if "@column" in expected:
            yield from self._names(["rowid"] * bool(scope.sources), "column")
        if "@column" in expected and not self._qualifiers:
            yield from self._columns(c for source in scope.outer for c in source.columns)
            yield from self._qualifying([*scope.sources, *scope.outer])
            if scope.lacks_from:
                tables = (item.name for item in self._catalog.items() if item.columns or item.query)
                yield from self._names(tables, "table", ".")
        if "@source" in expected or "@relation" in expected:
            yield from self._names(vocabulary.SYSTEM_TABLES, "table")
        if "@any_name" in expected and "index" in (token.key for token in self._statement[:3]):
            yield from self._words(vocabulary.FUNCTIONS, "function", "(")
        if "@table_function" in expected:
            yield from self._names(vocabulary.TABLE_FUNCTIONS, "table function", "(")
        yield from self._items(are_internal=True)
        if self._wants_an_item and not self._qualifiers:
            yield from self._names(self._catalog.schemas, "database", ".")

    def _by_later_part(self) -> Iterator[Match]:
        """`ite` finds order_items, unless completing what they share would undo the typing."""
        if len(self._prefix) < _SHORTEST_PART:
            return
        kinds = {column.name: column.type or "column" for column in self._visible_columns()}
        kinds |= {item.name: item.kind for item in self._fitting_items(are_internal=False)}
        part = re.compile(f"[_ ]{re.escape(self._prefix)}", re.IGNORECASE)
        names = sorted(filter(part.search, kinds))
        matches = [Match(self._spelled(name), kinds[name]) for name in names]
        shared = common_start([match.text.lower() for match in matches])
        if not shared or self._prefix in shared:
            yield from matches

    def _items(self, are_internal: bool = False) -> Iterator[Match]:
        for kind, items in groupby(self._fitting_items(are_internal), lambda item: item.kind):
            yield from self._names((item.name for item in items), kind)

    def _fitting_items(self, are_internal: bool) -> Iterator[Item]:
        catalog, statement = self._catalog, self._statement
        kinds = dict.fromkeys(kind for each in self._expected for kind in _ITEM_KINDS.get(each, ()))
        schema = self._qualifiers[-1:] or _schema_of(statement)
        tables = {token.name.lower() for token in statement}
        is_hint = "indexed" in tables  # which must name an index of its own table
        for kind in kinds:
            for item in catalog.items(*schema):
                is_foreign = is_hint and kind == "index" and item.table.lower() not in tables
                if (
                    item.kind == kind
                    and not is_foreign
                    and catalog.is_internal(item) == are_internal
                ):
                    yield item

    def _columns(self, columns: Iterable[Column]) -> list[Match]:
        prefix, spelled = self._prefix, self._spelled
        types = {name: kind for name, kind, _ in columns if name.lower().startswith(prefix)}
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


def _schema_of(statement: tuple[Token, ...]) -> tuple[str, ...]:
    """The database to which a pragma or a new index confines the rest of its statement."""
    keys = [token.key for token in statement[:3]]
    is_confined = keys[0] == "pragma" or (keys[0] == "create" and "index" in keys)
    return next(
        (token.qualifiers[-1:] for token in statement if token.qualifiers and is_confined), ()
    )


def _is_shouting(typed: str, statement: tuple[Token, ...]) -> bool:
    """Whether keywords go in capitals. With no letter typed, the statement's first word tells."""
    return typed.isupper() if typed else statement[0].text.isupper()
