"""This module finds the columns that may be named at the cursor.

Before a query has a FROM clause, it has to guess which tables the query will read.
"""

import re
from collections import Counter
from collections.abc import Iterable

from .catalog import Catalog, Column
from .scope import Scope
from .tokens import SqlToken
from .usage import Usage

_WRITING = ("insert", "replace", "update")
_PART = re.compile(r"[A-Z]?[^\W_A-Z]+|[A-Z]+(?![a-z])")


class ColumnFinder:
    """A column finder lists the columns for a word with these `qualifiers` and `prefix`."""

    def __init__(
        self,
        statement: tuple[SqlToken, ...],
        scope: Scope,
        usage: Usage,
        catalog: Catalog,
        qualifiers: tuple[str, ...],
        prefix: str,
    ) -> None:
        self._is_writing = statement[0].key in _WRITING
        self._scope = scope
        self._usage = usage
        self._catalog = catalog
        self._qualifiers = qualifiers
        self._prefix = prefix

    def visible(self, expected: list[str]) -> Iterable[Column]:
        """Return the columns that may be named where the grammar allows the `expected` kinds.

        Every one whose name contains the typed word is included. Others may or may not be.
        """
        scope = self._scope
        in_scope = (column for source in scope.sources for column in source.columns)
        if "@own_column" in expected:
            own = (c for c in scope.target if not (self._is_writing and c.is_computed))
            return (column for column in own if column.name.lower() not in scope.listed)
        if "@bare_column" in expected:
            counts = Counter(column.name.lower() for column in in_scope)
            return (c for s in scope.sources for c in s.columns if counts[c.name.lower()] > 1)
        if "@column" not in expected:
            return ()
        if self._qualifiers and (named := scope.named(self._qualifiers)):
            return named
        if not scope.lacks_from:
            return () if self._qualifiers else in_scope
        if self._qualifiers and (hinted := self._by_alias(self._qualifiers[-1].lower())):
            return hinted
        common = (column for table in scope.common_tables.values() for column in table.columns)
        items = (item for item in self._catalog.items() if item.may_mention(self._prefix))
        selected = map(
            Column, sorted(self._usage.selected(self._prefix) if self._qualifiers else ())
        )
        return [*selected, *common, *(column for item in items for column in item.body.columns)]

    def _by_alias(self, alias: str) -> list[Column]:
        """Return the matching columns of the tables that an undefined `alias` may stand for.

        Before there is a FROM clause, `o.` is likely to mean orders, and `oi.` OrderItems. An
        alias may also mean what it does elsewhere in the statement.
        """
        scope = self._scope
        known = self._usage.aliased(alias)
        columns = [
            column
            for table in scope.common_tables.values()
            if may_stand_for(alias, table.name) or table.name.lower() in known
            for column in table.columns
        ]
        for item in self._catalog.items():
            if may_stand_for(alias, item.name) or item.name.lower() in known:
                columns += scope.columns_of(item)
        return [column for column in columns if column.name.lower().startswith(self._prefix)]


def may_stand_for(alias: str, table: str) -> bool:
    """Return True if the lower-case `alias` is a prefix of `table`, or is its initials."""
    lower = table.lower()
    if alias[:1] not in lower:
        return False
    return lower.startswith(alias) or "".join(p[0] for p in _PART.findall(table)).lower() == alias
