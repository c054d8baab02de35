"""This module applies CREATE, DROP and ALTER statements to a catalog."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

from .catalog import Body, Catalog, Column, ForeignKey, Item, Schema, key_of
from .scope import Scope, Tokens, defined_columns
from .tokens import COMMENT, CURSOR, GROUP, SqlToken, abridged, nested, split, tokenize

_KINDS = ("table", "view", "index", "trigger")


def apply(statement: str, catalog: Catalog) -> None:
    """Change `catalog` as a CREATE, DROP or ALTER statement would change the database.

    Nothing changes if SQLite would refuse the statement because a name is missing or taken.
    """
    tokens = nested([token for token in tokenize(statement) if token.kind != COMMENT])
    keys = [token.key for token in tokens]
    kind = next((key for key in keys[1:3] if key in _KINDS), None)
    if kind is None:
        return
    at = keys.index(kind) + 1
    if keys[at : at + 1] == ["if"]:
        at = keys.index("exists") + 1 if "exists" in keys else at
    if at >= len(tokens):
        return
    named = tokens[at]
    rest = tokens[at + 1 :]
    key = key_of(kind, named.name)
    schema = "".join(named.qualifiers[-1:]) or None
    if keys[0] == "create":
        item = _item(kind, named.name, rest, statement, catalog)
        owner = catalog.holder(item.table.lower()) if item.table else None
        database = "temp" if keys[1] in ("temp", "temporary") else schema or owner or "main"
        for name, items in catalog.schemas.items():
            if name.lower() == database.lower() and (owner or not item.table):
                items.setdefault(key, item)
    elif (holder := catalog.holder(key, schema)) and catalog.schemas[holder][key].kind == kind:
        items = catalog.schemas[holder]
        if keys[0] == "drop":
            for each in [k for k, item in items.items() if k == key or item.table.lower() == key]:
                del items[each]
        else:
            _alter(items, items[key], rest)


class _Stored(Item):
    """This is a table or a view from a database file.

    Its definition is parsed only when it is needed, because a database may have thousands.
    """

    def __init__(self, kind: str, name: str, sql: str) -> None:
        super().__init__(kind, name)
        self._sql = sql
        self._is_parsed = False

    @property
    def body(self) -> Body:
        self.prepare()
        return self._body

    def prepare(self) -> None:
        if not self._is_parsed:
            sql = abridged(self._sql)
            tokens = nested([token for token in tokenize(sql) if token.kind != COMMENT])
            self._body = _body(self.kind, self.name, tokens[3:], sql, Catalog({}))
            self._is_parsed = True

    def may_mention(self, text: str) -> bool:
        # Only plain text can be searched for, because a quote in a name is doubled in the SQL.
        appears_verbatim = text.replace("_", "").isalnum()
        return not appears_verbatim or "virtual" in self._lower_sql or text in self._lower_sql

    @cached_property
    def _lower_sql(self) -> str:
        return self._sql.lower()


@lru_cache(maxsize=50_000)
def stored_item(kind: str, name: str, table: str, sql: str) -> Item:
    """Return the catalog item for a row of sqlite_master."""
    return _Stored(kind, name, sql) if kind in ("table", "view") else Item(kind, name, table)


def _item(kind: str, name: str, rest: Tokens, statement: str, catalog: Catalog) -> Item:
    """Return the item that a CREATE statement defines. `rest` is the tokens after its name."""
    if kind in ("table", "view"):
        return Item(kind, name, body=_body(kind, name, rest, statement, catalog))
    keys = [token.key for token in rest]
    return Item(kind, name, rest[keys.index("on") + 1].name if "on" in keys[:-1] else "?")


def _body(kind: str, name: str, rest: Tokens, statement: str, catalog: Catalog) -> Body:
    """Parse the definition of a table or a view. `rest` is the tokens after its name."""
    keys = [token.key for token in rest]
    at = keys.index("as") if "as" in keys else len(rest)
    definitions = next((token.inside for token in rest[:at] if token.kind == GROUP), ())
    columns = defined_columns(definitions)
    if kind == "view":
        return Body(columns, query=statement[rest[at].start + 2 :] if rest[at:] else "")
    if rest[at:]:
        return Body(Scope((SqlToken(CURSOR, ""),), catalog).result_columns(rest[at + 1 :], {}))
    module = rest[keys.index("using") + 1].key if "using" in keys[:-1] else ""
    if module.startswith("fts"):
        hidden = [name, "rank" if module == "fts5" else "docid"]
        columns += tuple(Column(each, "full text", is_computed=True) for each in hidden)
    primary_key = next((own for own, _ in _constraints(definitions, "primary")), ())
    return Body(columns, "", module, primary_key, _references(definitions))


def _constraints(definitions: Tokens, keyword: str) -> Iterator[tuple[tuple[str, ...], Tokens]]:
    """Yield the columns of each constraint that has `keyword`, and the tokens after that word."""
    for part in split(definitions, ","):
        keys = [token.key for token in part]
        if keyword in keys:
            is_of_table = keys[0] in ("constraint", "primary", "foreign")
            own = _listed(part) if is_of_table else (part[0].name,)
            yield own, part[keys.index(keyword) + 1 :]


def _references(definitions: Tokens) -> tuple[ForeignKey, ...]:
    """Return the foreign keys among the definitions of a table's columns and constraints."""
    return tuple(
        ForeignKey(own, rest[0].name, _listed(rest[1:2]))
        for own, rest in _constraints(definitions, "references")
        if rest
    )


def _listed(tokens: Tokens) -> tuple[str, ...]:
    """Return the names that are listed in the first bracketed group among `tokens`."""
    inside = next((token.inside for token in tokens if token.kind == GROUP), ())
    return tuple(part[0].name for part in split(inside, ",") if part)


def _alter(items: Schema, table: Item, change: Tokens) -> None:
    """Apply an ALTER TABLE to `table` in the schema `items`. `change` follows the table's name."""
    verb, *rest = [token for token in change if token.key != "column"] or [SqlToken(GROUP, "")]
    key = table.name.lower()
    columns = table.body.columns
    references = table.body.references
    old = rest[0].name.lower() if rest else ""
    if verb.key == "rename" and len(rest) == 2 and rest[1].name.lower() not in items:
        new = rest[1].name
        items[new.lower()] = Item(table.kind, new, body=items.pop(key).body)
        for each, item in list(items.items()):
            if item.table.lower() == key:
                items[each] = Item(item.kind, item.name, new)
        return
    if verb.key == "rename" and len(rest) == 3:
        columns = tuple(
            c._replace(name=rest[2].name) if c.name.lower() == old else c for c in columns
        )
    elif verb.key == "add":
        columns += defined_columns(tuple(rest))
        references += _references(tuple(rest))
    elif verb.key == "drop" and len(rest) == 1:
        columns = tuple(column for column in columns if column.name.lower() != old)
    body = table.body._replace(columns=columns, references=references)
    items[key] = Item(table.kind, table.name, body=body)
