"""What a connection's databases hold. Names are looked up in small letters."""

from collections.abc import Iterator
from typing import NamedTuple

from .vocabulary import SHADOW_ENDINGS, SYSTEM_TABLES, TABLE_FUNCTIONS


class Column(NamedTuple):
    name: str
    type: str = ""
    is_computed: bool = False  # so that it cannot be written


class ForeignKey(NamedTuple):
    """A foreign key."""

    columns: tuple[str, ...]
    parent: str
    parent_columns: tuple[str, ...]  # none for its primary key


class Body(NamedTuple):
    """What a definition says after the name."""

    columns: tuple[Column, ...] = ()
    query: str = ""  # a view's, from which its columns are worked out if it names none
    module: str = ""  # a virtual table's
    primary_key: tuple[str, ...] = ()
    references: tuple[ForeignKey, ...] = ()


class Item:
    """A table, view, index or trigger."""

    def __init__(self, kind: str, name: str, table: str = "", body: Body | None = None) -> None:
        self.kind, self.name, self._body = kind, name, body or Body()
        self.table = table  # that an index or a trigger is on

    @property
    def body(self) -> Body:
        return self._body

    def may_mention(self, text: str) -> bool:
        """False only if its definition surely lacks this text, which is in small letters."""
        return True


# By name. A trigger may have the name of a table, so its key ends in a space.
Schema = dict[str, Item]


def key_of(kind: str, name: str) -> str:
    return f"{name.lower()} " if kind == "trigger" else name.lower()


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
        return item.name.startswith("sqlite_") or bool(virtual and virtual.body.module)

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
        if not columns:
            return None
        return Item("table", name, body=Body(tuple(map(Column, columns.split()))))
