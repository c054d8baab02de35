"""This module scores tables by how likely a query is to read them."""

from collections.abc import Iterable
from functools import cached_property

from .catalog import Catalog, Item
from .columns import initials, may_stand_for
from .joins import are_related, seem_related
from .scope import RowSource, Scope, result_alias
from .tokens import flattened
from .usage import Usage, is_users_name
from .weights import DECISIVELY, MUCH, SLIGHTLY, SOMEWHAT


class TableScorer:
    """A table scorer rates tables, views and common tables, given their lower-case names."""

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
        weight = max((self._meets(qualifier, table) for qualifier in self._needs), default=1)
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

    def neighbours(self, qualifier: str) -> dict[str, bool]:
        """Return the columns of the tables that `qualifier` may mean: True for the likeliest.

        `qualifier` is one that the query has not defined yet, or "" for unqualified names.
        """
        if not qualifier and "" not in self._needs:
            return {}
        tables: list[Item | RowSource] = [*self._catalog.items()]
        tables += self._scope.common_tables.values()
        scores = {t.name.lower(): n for t in tables if (n := self._meets(qualifier, t)) > 1}
        for name in self._usage.aliased(qualifier):
            scores[name] = scores.get(name, 1) * MUCH
        most = max(scores.values(), default=0)
        others = self.columns_of(name for name, score in scores.items() if score < most)
        best = self.columns_of(name for name, score in scores.items() if score == most)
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

    def _meets(self, qualifier: str, table: Item | RowSource) -> float:
        """Score `table` as the meaning of `qualifier`, by its name and its columns. 1 is no fit."""
        weight: float = 1
        if qualifier == table.name.lower():
            weight = DECISIVELY * MUCH
        elif qualifier and may_stand_for(qualifier, table.name):
            weight = MUCH if qualifier == initials(table.name) else SOMEWHAT * SOMEWHAT
        wanted = self._needs.get(qualifier)
        if not wanted or (isinstance(table, Item) and not any(map(table.may_mention, wanted))):
            return weight
        columns = self._scope.columns_of(table) if isinstance(table, Item) else table.columns
        found = wanted.intersection([column.name.lower() for column in columns])
        return weight * float(DECISIVELY ** (len(found) / len(wanted)))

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
    def _needs(self) -> dict[str, set[str]]:
        """The columns that the results use and the query's tables lack so far, by qualifier.

        The unqualified ones are under "".
        """
        scope = self._scope
        defined = {source.name.lower() for source in (*scope.sources, *scope.outer) if source.name}
        known = {column.name.lower() for source in scope.sources for column in source.columns}
        wanted: dict[str, set[str]] = {}
        for result in scope.results:
            for token in flattened(result[:-1] if result_alias(result) else result):
                qualifier = "".join(token.qualifiers[-1:]).lower()
                names = {token.name.lower()} if is_users_name(token) else set()
                if qualifier not in defined and (qualifier or names - known):
                    wanted.setdefault(qualifier, set()).update(names)
        return wanted
