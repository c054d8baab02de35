"""This module finds the columns that may be named at the cursor.

Before a query has a FROM clause, it has to guess which tables the query will read.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache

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
        columns = [column for table in scope.common_tables.values() for column in table.columns]
        items = (item for item in self._catalog.items() if item.may_mention(self._prefix))
        columns += (column for item in items for column in item.body.columns)
        if self._qualifiers and (selected := self._usage.selected(self._prefix)):
            # The qualifier may be that of a subquery, whose names no table has.
            columns += map(Column, sorted(selected - {column.name for column in columns}))
        return columns

    def _by_alias(self, alias: str) -> list[Column]:
        """Return the matching columns of the tables that an undefined `alias` may stand for.

        Before there is a FROM clause, `o.` is likely to mean orders, and `oi.` OrderItems. If it
        abbreviates such a table, the tables that have it elsewhere in the statement count too.
        """
        columns = self._of_tables(lambda name: may_stand_for(alias, name))
        if columns and (known := self._usage.aliased(alias)):
            columns += self._of_tables(lambda name: name.lower() in known)
        return columns

    def _of_tables(self, is_wanted: Callable[[str], bool]) -> list[Column]:
        """Return the matching columns of the tables whose names are wanted."""
        scope = self._scope
        common = scope.common_tables.values()
        columns = [column for table in common if is_wanted(table.name) for column in table.columns]
        for item in self._catalog.items():
            if is_wanted(item.name):
                columns += scope.columns_of(item)
        return [column for column in columns if column.name.lower().startswith(self._prefix)]


def may_stand_for(alias: str, table: str) -> bool:
    """Return True if the lower-case `alias` is a prefix of `table`, or is its initials."""
    lower = table.lower()
    if alias[:1] not in lower:
        return False
    return lower.startswith(alias) or initials(table) == alias


@lru_cache(maxsize=4096)
def initials(name: str) -> str:
    """Return the first letter of each part of `name` in lower case, as `oi` for OrderItems."""
    return "".join(part[0] for part in _PART.findall(name)).lower()
