"""This module describes the tables, views, indexes and triggers of a connection's databases.

Names are looked up in lower case.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .vocabulary import SHADOW_ENDINGS, SYSTEM_TABLES, TABLE_FUNCTIONS


class Column(NamedTuple):
    """This is a column of a table, a view or a query."""

    name: str
    type: str = ""
    is_computed: bool = False  # A computed column cannot be written to.


class ForeignKey(NamedTuple):
    """A foreign key says that `columns` refer to `parent_columns` of the table `parent`."""

    columns: tuple[str, ...]
    parent: str
    parent_columns: tuple[str, ...]  # This is empty if the parent's primary key is meant.


class Body(NamedTuple):
    """A body is what the definition of a table or a view says after the name."""

    columns: tuple[Column, ...] = ()
    query: str = ""  # A view's columns are worked out from its query if it does not list them.
    module: str = ""  # This is the module that implements a virtual table.
    primary_key: tuple[str, ...] = ()
    references: tuple[ForeignKey, ...] = ()


class Item:
    """An item is a table, a view, an index or a trigger."""

    def __init__(self, kind: str, name: str, table: str = "", body: Body | None = None) -> None:
        self.kind = kind
        self.name = name
        self._body = body or Body()
        self.table = table  # This is the table that an index or a trigger is on.

    @property
    def body(self) -> Body:
        return self._body

    def prepare(self) -> None:
        """Parse the item's definition, if that is still to be done, so that TAB need not."""

    def may_mention(self, text: str) -> bool:
        """Return False if the item's definition certainly lacks the lower-case `text`.

        This is a quick test that saves parsing the definition. True means only "perhaps".
        """
        return True


# A schema holds the items of one database, under the keys that `key_of` gives.
Schema = dict[str, Item]


def key_of(kind: str, name: str) -> str:
    """Return the key of an item in a `Schema`, which is its name in lower case.

    A trigger may have the same name as a table, so its key ends in a space.
    """
    return f"{name.lower()} " if kind == "trigger" else name.lower()


class Catalog:
    """A catalog holds the schema of each database of a connection, and its open savepoints."""

    def __init__(self, schemas: dict[str, Schema], savepoints: tuple[str, ...] = ()) -> None:
        """Make a catalog of `schemas`, which are in the order in which SQLite searches them."""
        self.schemas = schemas
        self.savepoints = savepoints

    def items(self, schema: str | None = None) -> Iterator[Item]:
        """Yield the items of the database called `schema`, or of all the databases."""
        for name, items in self.schemas.items():
            if schema is None or name.lower() == schema.lower():
                yield from items.values()

    def is_internal(self, item: Item) -> bool:
        """Return True if `item` is SQLite's own, or stores the data of a virtual table."""
        owner, _, ending = item.name.rpartition("_")
        virtual = self.relation(owner) if ending in SHADOW_ENDINGS else None
        return item.name.startswith("sqlite_") or bool(virtual and virtual.body.module)

    def holder(self, key: str, schema: str | None = None) -> str | None:
        """Return the name of the first schema that has an item under `key`, or None."""
        names = (name for name in self.schemas if schema is None or name.lower() == schema.lower())
        return next((name for name in names if key in self.schemas[name]), None)

    def relation(self, name: str, schema: str | None = None) -> Item | None:
        """Return the table, view, system table or table function called `name`, or None."""
        key = name.lower()
        if (holder := self.holder(key, schema)) is not None:
            return self.schemas[holder][key]
        columns = SYSTEM_TABLES.get(key) or TABLE_FUNCTIONS.get(key)
        if not columns:
            return None
        return Item("table", name, body=Body(tuple(map(Column, columns.split()))))
