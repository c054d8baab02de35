"""This module scores tables by how likely a query is to read them."""

from collections.abc import Iterable
from functools import cached_property

from .catalog import Catalog, Item
from .columns import may_stand_for
from .joins import are_related, seem_related
from .scope import Scope, result_alias
from .tokens import SqlToken, flattened
from .usage import Usage, is_users_name
from .weights import DECISIVELY, MUCH, SLIGHTLY, SOMEWHAT

# A table is much likelier for each column that the query needs from it, up to this many.
_MAX_COLUMNS_COUNTED = 5


class TableScorer:
    """A table scorer rates tables, views and common tables, given their lower-case names.

    An "unresolved name" is one in the result columns that none of the query's tables has yet.
    """

    def __init__(self, scope: Scope, usage: Usage, catalog: Catalog) -> None:
        self._scope = scope
        self._usage = usage
        self._catalog = catalog
        self._fits: dict[str, float] = {}

    def of(self, name: str) -> float:
        """Score a table by how well it fits the query, and by its use in the whole statement.

        Common tables tend to be read in the order of their definitions, and each builds on the
        last. So the earliest is the likeliest of the unread ones, and the latest of the others.
        """
        weight = self.fit(name)
        if name in self._scope.common_tables:
            position = self._positions[name] * (-1 if self.is_unread(name) else 1)
            return weight * SOMEWHAT * float(SLIGHTLY**position)
        return weight * (SOMEWHAT if name in self._usage.tables else 1)

    def fit(self, name: str) -> float:
        """Score a table by what the query needs: its columns, its alias, or a key to join it by."""
        if name not in self._fits:
            self._fits[name] = self._work_out_fit(name)
        return self._fits[name]

    def _work_out_fit(self, name: str) -> float:
        common = self._scope.common_tables.get(name)
        item = None if common else self._catalog.relation(name)
        if (table := common or item) is None:
            return 1
        weight = float(MUCH ** min(self._count_in(name, item), _MAX_COLUMNS_COUNTED))
        if name in self._missing_qualifiers:
            weight *= DECISIVELY * DECISIVELY
        elif any(may_stand_for(alias, table.name) for alias in self._missing_qualifiers):
            weight *= MUCH
        if name in self._already_read:
            return weight / DECISIVELY
        if item is None:
            return weight * (MUCH * SOMEWHAT if self.is_unread(name) else 1)
        others = self._items_in_scope
        if any(are_related(item, other) for other in others):
            return weight * MUCH * SOMEWHAT
        return weight * (MUCH if any(seem_related(item, other) for other in others) else 1)

    def is_unread(self, name: str) -> bool:
        """Return True if nothing reads the common table yet, though it was defined to be read."""
        return name not in self._usage.tables

    @cached_property
    def neighbours(self) -> dict[str, bool]:
        """The columns of tables that have unresolved names: True for a table with the most."""
        if not self._unresolved_names:
            return {}
        tables: dict[str, Item | None] = {item.name.lower(): item for item in self._catalog.items()}
        tables |= dict.fromkeys(self._scope.common_tables)
        counts = {name: n for name, item in tables.items() if (n := self._count_in(name, item))}
        most = max(counts.values(), default=0)
        others = self.columns_of(name for name, count in counts.items() if count < most)
        best = self.columns_of(name for name, count in counts.items() if count == most)
        return dict.fromkeys(others, False) | dict.fromkeys(best, True)

    def columns_of(self, names: Iterable[str]) -> set[str]:
        """Return the lower-case names of all the columns of these tables."""
        scope = self._scope
        found: set[str] = set()
        for name in names:
            common = scope.common_tables.get(name)
            columns = common.columns if common else scope.columns_of(self._catalog.relation(name))
            found.update([column.name.lower() for column in columns])
        return found

    def _count_in(self, name: str, item: Item | None) -> int:
        """Return how many unresolved names `item` has or, if it is None, the common table."""
        wanted = self._unresolved_names
        if not wanted or (item and not any(map(item.may_mention, wanted))):
            return 0
        columns = self._scope.columns_of(item) if item else self._scope.common_tables[name].columns
        return len(wanted.intersection([column.name.lower() for column in columns]))

    @cached_property
    def _positions(self) -> dict[str, float]:
        """Where each common table is defined, from near 0 for the first to 1 for the last."""
        names = self._scope.common_tables
        return {name: number / len(names) for number, name in enumerate(names, 1)}

    @cached_property
    def _already_read(self) -> set[str]:
        return {source.table for source in self._scope.sources}

    @cached_property
    def _items_in_scope(self) -> list[Item]:
        return [source.item for source in (*self._scope.sources, *self._scope.outer) if source.item]

    @cached_property
    def _needed(self) -> list[SqlToken]:
        """The tokens of the result columns, less their aliases."""
        values = (each[:-1] if result_alias(each) else each for each in self._scope.results)
        return [token for value in values for token in flattened(value)]

    @cached_property
    def _missing_qualifiers(self) -> set[str]:
        """The qualifiers in the result columns that name none of the query's tables so far."""
        known = {source.name.lower() for source in (*self._scope.sources, *self._scope.outer)}
        return {name.lower() for token in self._needed for name in token.qualifiers[-1:]} - known

    @cached_property
    def _unresolved_names(self) -> set[str]:
        known = {column.name.lower() for source in self._scope.sources for column in source.columns}
        names = list(filter(is_users_name, self._needed))
        bare = {token.name.lower() for token in names if not token.qualifiers} - known
        return bare | {
            token.name.lower()
            for token in names
            if token.qualifiers and token.qualifiers[-1].lower() in self._missing_qualifiers
        }
