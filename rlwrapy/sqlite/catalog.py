"""What a connection's databases hold. Names are looked up in small letters."""

from collections.abc import Iterator
from typing import NamedTuple

from .vocabulary import SHADOW_ENDINGS, SYSTEM_TABLES, TABLE_FUNCTIONS


class Column(NamedTuple):
    name: str
    type: str = ""
    is_computed: bool = False  # so that it cannot be written


class Item(NamedTuple):
    kind: str  # table, view, index or trigger
    name: str
    table: str = ""  # that an index or a trigger is on
    columns: tuple[Column, ...] = ()
    query: str = ""  # a view's, from which its columns are worked out if it names none
    module: str = ""  # a virtual table's


# By name. A trigger may have the name of a table, so its key ends in a space.
Schema = dict[str, Item]


def key_of(kind: str, name: str) -> str:
    return name.lower() + " " * (kind == "trigger")


class Catalog:
    def __init__(self, schemas: dict[str, Schema], savepoints: tuple[str, ...] = ()) -> None:
        """`schemas` are in the order in which SQLite searches them."""
        self.schemas, self.savepoints = schemas, savepoints

    def items(self, schema: str | None = None) -> Iterator[Item]:
        for name, items in self.schemas.items():
            if schema is None or name.lower() == schema.lower():
                yield from items.values()

    def is_internal(self, item: Item) -> bool:
        """Whether it is SQLite's own, or holds the data of a virtual table."""
        owner, _, ending = item.name.rpartition("_")
        virtual = self.relation(owner) if ending in SHADOW_ENDINGS else None
        return item.name.startswith("sqlite_") or bool(virtual and virtual.module)

    def holder(self, key: str, schema: str | None = None) -> str | None:
        """The name of the first schema that has such an item."""
        names = (name for name in self.schemas if schema is None or name.lower() == schema.lower())
        return next((name for name in names if key in self.schemas[name]), None)

    def relation(self, name: str, schema: str | None = None) -> Item | None:
        """A table or view, or what SQLite has built in under that name."""
        key = name.lower()
        if (holder := self.holder(key, schema)) is not None:
            return self.schemas[holder][key]
        columns = SYSTEM_TABLES.get(key) or TABLE_FUNCTIONS.get(key)
        return Item("table", name, columns=tuple(map(Column, columns.split()))) if columns else None
