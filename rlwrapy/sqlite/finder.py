"""This module finds the names and keywords that fit at the cursor in one statement."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby

from ..text import common_start
from . import functions, vocabulary
from .candidates import CandidateMatcher
from .catalog import Catalog, Item
from .columns import ColumnFinder
from .joins import join_conditions
from .match import Match, Role
from .parser import expected_at_cursor
from .scope import RowSource, Scope
from .scoring import Scorer
from .tokens import STRING, WORD, SqlToken, place_of_cursor
from .usage import Usage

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
_CLAUSES_WITH_WINDOWS = ("select", "order")
_FOLLOWED_BY_BY = ("group", "order", "partition")
_MIN_PART_LENGTH = 3


class CandidateFinder:
    """A candidate finder lists the completions for the word at the cursor.

    `statement` is nested, and has a CURSOR token in place of `typed`, the word so far. `is_closed`
    is True if a quote that `typed` opens is already closed after the cursor. `habits` says how
    often the user has written each word.
    """

    def __init__(
        self,
        statement: tuple[SqlToken, ...],
        typed: SqlToken,
        is_closed: bool,
        catalog: Catalog,
        habits: Mapping[str, int],
    ) -> None:
        self._statement = statement
        self._typed = typed
        self._matcher = CandidateMatcher(typed, is_closed, statement[0])
        self._catalog = catalog
        self._prefix = typed.name.lower()
        self._scope = Scope(statement, catalog)
        self._place = place_of_cursor(statement)
        self._qualifiers = self._place.qualifiers
        self._caller = self._place.caller
        self._usage = Usage(statement)
        self._scorer = Scorer(self._place, self._scope, self._usage, catalog, habits)
        self._columns = ColumnFinder(
            statement, self._scope, self._usage, catalog, self._qualifiers, self._prefix
        )
        self._expected = expected_at_cursor(statement)
        if (pragma := self._pragma()) is not None:
            self._expected = vocabulary.PRAGMAS.get(pragma, "").split()

    def _pragma(self) -> str | None:
        """Return the name of the pragma whose value is at the cursor, or None.

        The pragma may be a statement or a table function such as pragma_table_info().
        """
        if "@setting" in self._expected:
            names = (t.text for t in self._statement[1:] if t.is_name and t.key != "pragma")
            return next(names, "").lower()
        is_argument = "@value" in self._expected and self._typed.kind == STRING
        if is_argument and self._caller.startswith("pragma_"):
            return self._caller.removeprefix("pragma_")
        return None

    @property
    def _wants_an_item(self) -> bool:
        """True if a table, a view, an index or a trigger may be named at the cursor."""
        return not _ITEM_KINDS.keys().isdisjoint(self._expected)

    def matches(self) -> list[Match]:
        """Return the completions for the word at the cursor, the likeliest first.

        Names that are rarely meant are offered only if nothing else fits.
        """
        typed = self._typed
        expected = self._expected
        if typed.kind == STRING and ("@value" in expected or "@file" in expected):
            words = vocabulary.DATE_WORDS if self._caller in vocabulary.DATE_FUNCTIONS else []
            return list(self._matcher.names(words, "modifier", ""))
        if typed.text[:1].isdigit() and "@value" in expected:
            return []
        for candidates in self._likely(), self._unlikely(), self._by_later_part():
            found: dict[str, Match] = {}
            for match in candidates:
                found.setdefault(match.text.lower(), match)
            if found and (self._prefix or self._wants_an_item):
                return self._scorer.ranked(list(found.values()))
            # With nothing typed, a table's columns are easiest to read in their own order.
            if found:
                return list(found.values())
        return []

    def otherwise(self) -> str:
        """Return what to offer if there are no matches: "files", "words" or "" for nothing."""
        typed = self._typed
        expected = self._expected
        if "@file" in expected or (
            typed.kind == STRING and self._caller in vocabulary.FILE_FUNCTIONS
        ):
            return "files"
        # Where only an item fits, a word from the screen that the catalog lacks is either a typo or
        # the name of something that has been dropped.
        is_known = self._wants_an_item and any(self._catalog.items())
        is_word = bool(typed.text) and not typed.text[0].isdigit()
        return "words" if is_word and not self._qualifiers and not is_known else ""

    def _likely(self) -> Iterator[Match]:
        """Yield the usual candidates: join conditions, columns, tables, functions and keywords."""
        expected = self._expected
        scope = self._scope
        if conditions := self._conditions():
            yield from conditions
            if not self._prefix and not self._qualifiers:
                return
        columns = self._matcher.columns(self._columns.visible(self._expected))
        if "@column" in expected and len(scope.sources) > 1 and not self._qualifiers:
            yield from self._matcher.qualifying(scope.sources)
        if "@source" in expected and not self._qualifiers:
            names = (each.name for each in scope.common_tables.values())
            yield from self._matcher.names(names, "common table", role=Role.TABLE)
        yield from columns
        yield from self._items()
        if not self._qualifiers:
            has_columns = bool(columns and (scope.sources or self._prefix))
            yield from self._unqualified(has_columns)
        for kind in _PLAIN_WORDS.keys() & expected:
            if kind == "@pragma":
                yield from self._matcher.words(_PLAIN_WORDS[kind], "pragma", "")
            elif not self._qualifiers:
                yield from self._matcher.words(_PLAIN_WORDS[kind], kind[1:])

    def _conditions(self) -> list[Match]:
        """Return the whole join conditions that start with the typed word."""
        if self._typed.kind != WORD:
            return []
        conjunction = " AND " if self._statement[0].text.isupper() else " and "
        return list(join_conditions(self._scope, self._place, self._prefix, conjunction))

    def _unqualified(self, has_columns: bool) -> Iterator[Match]:
        """Yield the candidates that take no qualifier, such as aliases, databases and keywords.

        If columns match too (`has_columns`), rare functions are left out, and so are all functions
        and keywords until a letter has been typed.
        """
        expected = self._expected
        scope = self._scope
        catalog = self._catalog
        attached = [name for name in catalog.schemas if name not in ("main", "temp")]
        if "@column" in expected:
            yield from self._matcher.names(scope.aliases, "result", role=Role.RESULT)
            yield from self._matcher.qualifying(
                [*filter(self._is_worth_naming, scope.sources), *scope.rows]
            )
            if self._prefix:
                yield from self._matcher.qualifying(scope.outer)
            if scope.lacks_from and self._prefix:
                yield from self._before_from()
        if self._wants_an_item:
            yield from self._matcher.names(
                attached, "database", " " if "@schema" in expected else "."
            )
        for kind, names, label in (
            ("@attached", attached, "database"),
            ("@schema", catalog.schemas, "database"),
            ("@savepoint", catalog.savepoints, "savepoint"),
            ("@window", scope.windows, "window"),
        ):
            if kind in expected:
                yield from self._matcher.names(names, label)
        for match in self._built_in():
            if not has_columns or (self._prefix and not self._is_rare(match)):
                yield match

    def _is_rare(self, match: Match) -> bool:
        """Return True if `match` is a seldom used function, or a keyword such as CURRENT_TIME."""
        name = match.name
        if name in vocabulary.EVERYDAY_FUNCTIONS or name in functions.WINDOW:
            return False
        return (
            match.suffix == "(" or name.startswith("current_")
        ) and name not in self._usage.calls

    def _is_worth_naming(self, source: RowSource) -> bool:
        """Return True if `source` is an alias, or is already used as a qualifier.

        Other tables are not offered as qualifiers. The name of a query's only table would stop TAB
        from completing a column that starts with the same letters.
        """
        return source.kind == "alias" or source.name.lower() in self._usage.qualifiers

    def _before_from(self) -> Iterator[Match]:
        """Yield the qualifiers and names for a result column of a query that has no FROM yet.

        Any table may be named later. So may a subquery with names that no table has, so the aliases
        and names that the statement already uses are offered too.
        """
        catalog = self._catalog
        scope = self._scope
        tables = [item.name for item in self._relations() if not catalog.is_internal(item)]
        tables += [table.name for table in scope.common_tables.values()]
        yield from self._matcher.names(tables, "table", ".", Role.QUALIFIER)
        qualifiers = self._usage.qualifiers.values()
        yield from self._matcher.names(qualifiers, "alias", ".", Role.QUALIFIER)
        names = self._usage.selected(self._prefix)
        yield from self._matcher.names(names, "name", role=Role.COLUMN)

    def _relations(self) -> Iterator[Item]:
        return (item for item in self._catalog.items() if item.kind in ("table", "view"))

    def _built_in(self) -> Iterator[Match]:
        """Yield SQLite's own functions and keywords that fit at the cursor, and `rowid`."""
        expected = self._expected
        scope = self._scope
        if "@function" in expected:
            yield from self._matcher.words(functions.SCALAR, "function", "(")
            if any(column.type == "full text" for s in scope.sources for column in s.columns):
                yield from self._matcher.words(functions.FULL_TEXT, "function", "(")
            if scope.clause in _CLAUSES_WITH_AGGREGATES:
                yield from self._matcher.words(functions.AGGREGATE, "aggregate", "(")
            if scope.clause in _CLAUSES_WITH_WINDOWS:
                yield from self._matcher.words(functions.WINDOW, "window function", "(")
        if "@column" in expected and scope.sources and self._prefix.startswith("row"):
            yield from self._matcher.names(["rowid"], "column")
        if "@raise" in expected and scope.rows:
            yield from self._matcher.words(["raise"], "function", "(")
        yield from self._keywords()

    def _keywords(self) -> Iterator[Match]:
        """Yield the keywords that fit. GROUP, ORDER and PARTITION come with the BY they need."""
        has_by = any(token.key == "by" for token in self._place.after[:1])
        # The GROUP of a window frame's EXCLUDE GROUP stands alone.
        is_excluded = any(token.key == "exclude" for token in self._place.before[-1:])
        keywords = (
            f"{word} by" if word in _FOLLOWED_BY_BY and not has_by and not is_excluded else word
            for word in self._expected
            if word[:1].isalpha()
        )
        return self._matcher.words(keywords, "keyword")

    def _unlikely(self) -> Iterator[Match]:
        """Yield the rarely meant candidates, such as outer columns and system tables."""
        expected = self._expected
        scope = self._scope
        if "@column" in expected and scope.sources:
            yield from self._matcher.names(["rowid"], "column")
        if "@column" in expected and not self._qualifiers:
            yield from self._matcher.columns(c for source in scope.outer for c in source.columns)
            yield from self._matcher.qualifying([*scope.sources, *scope.outer])
        if "@source" in expected or "@relation" in expected:
            yield from self._matcher.names(vocabulary.SYSTEM_TABLES, "table")
        if "@any_name" in expected and "index" in (token.key for token in self._statement[:3]):
            yield from self._matcher.words(functions.SCALAR, "function", "(")
        if "@table_function" in expected:
            yield from self._matcher.names(vocabulary.TABLE_FUNCTIONS, "table function", "(")
        yield from self._items(are_internal=True)
        if self._wants_an_item and not self._qualifiers:
            yield from self._matcher.names(self._catalog.schemas, "database", ".")

    def _by_later_part(self) -> Iterator[Match]:
        """Yield the names in which a later part starts with the typed word.

        For example, `ite` finds order_items and OrderItems. Nothing is yielded if the names have a
        common prefix that lacks the typed word, because inserting it would erase the typing.
        """
        if len(self._prefix) < _MIN_PART_LENGTH:
            return
        kinds = {
            column.name: column.type or "column" for column in self._columns.visible(self._expected)
        }
        kinds |= {item.name: item.kind for item in self._fitting_items(are_internal=False)}
        part = re.compile(rf"(?:[_ ]|(?<=[a-z0-9])(?=[A-Z]))(?i:{re.escape(self._prefix)})")
        names = sorted(filter(part.search, kinds))
        matches = [Match(self._matcher.format_name(name), kinds[name]) for name in names]
        shared = common_start([match.text.lower() for match in matches])
        if not shared or self._prefix in shared:
            yield from matches

    def _items(self, are_internal: bool = False) -> Iterator[Match]:
        """Yield a match for each item of the catalog that fits and starts with the typed word."""
        for kind, items in groupby(self._fitting_items(are_internal), lambda item: item.kind):
            yield from self._matcher.names((item.name for item in items), kind, role=Role.TABLE)

    def _fitting_items(self, are_internal: bool) -> Iterator[Item]:
        """Yield the items of the kinds that are expected: the internal ones, or the others."""
        catalog = self._catalog
        statement = self._statement
        kinds = dict.fromkeys(kind for each in self._expected for kind in _ITEM_KINDS.get(each, ()))
        schema = self._qualifiers[-1:] or _schema_of(statement)
        tables = {token.name.lower() for token in statement}
        # INDEXED BY must name an index of its own table.
        is_hint = "indexed" in tables
        for kind in kinds:
            for item in catalog.items(*schema):
                is_foreign = is_hint and kind == "index" and item.table.lower() not in tables
                if (
                    item.kind == kind
                    and not is_foreign
                    and catalog.is_internal(item) == are_internal
                ):
                    yield item


def _schema_of(statement: tuple[SqlToken, ...]) -> tuple[str, ...]:
    """Return the database that a PRAGMA or CREATE INDEX is confined to, in a tuple, or ()."""
    keys = [token.key for token in statement[:3]]
    is_confined = keys[0] == "pragma" or (keys[0] == "create" and "index" in keys)
    return next(
        (token.qualifiers[-1:] for token in statement if token.qualifiers and is_confined), ()
    )
