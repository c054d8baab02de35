"""What CREATE, DROP and ALTER do to a catalog."""

from functools import lru_cache

from .catalog import Catalog, Column, Item, Schema, key_of
from .scope import Scope, Tokens, defined_columns
from .tokens import COMMENT, CURSOR, GROUP, Token, nested, tokenize

_KINDS = ("table", "view", "index", "trigger")


def apply(statement: str, catalog: Catalog) -> None:
    """A statement that SQLite would refuse because a name is missing or taken changes nothing."""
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
    named, rest = tokens[at], tokens[at + 1 :]
    key, schema = key_of(kind, named.name), "".join(named.qualifiers[-1:]) or None
    if keys[0] == "create":
        item = _item(kind, named.name, rest, statement, catalog)
        is_temporary = keys[1] in ("temp", "temporary")
        home = (
            "temp"
            if is_temporary
            else schema or (item.table and catalog.holder(item.table.lower())) or "main"
        )
        for name, items in catalog.schemas.items():
            if name.lower() == home.lower() and (
                not item.table or catalog.holder(item.table.lower())
            ):
                items.setdefault(key, item)
    elif (holder := catalog.holder(key, schema)) and catalog.schemas[holder][key].kind == kind:
        items = catalog.schemas[holder]
        if keys[0] == "drop":
            for each in [k for k, item in items.items() if k == key or item.table.lower() == key]:
                del items[each]
        else:
            _alter(items, items[key], rest)


@lru_cache(maxsize=50_000)
def stored_item(kind: str, name: str, table: str, sql: str) -> Item:
    """The item for a row of sqlite_master."""
    if kind not in ("table", "view"):
        return Item(kind, name, table)
    tokens = nested([token for token in tokenize(sql) if token.kind != COMMENT])
    return _item(kind, name, tokens[3:], sql, Catalog({}))


def _item(kind: str, name: str, rest: Tokens, statement: str, catalog: Catalog) -> Item:
    """`rest` is what follows the name."""
    keys = [token.key for token in rest]
    if kind in ("index", "trigger"):
        return Item(kind, name, rest[keys.index("on") + 1].name if "on" in keys[:-1] else "?")
    at = keys.index("as") if "as" in keys else len(rest)
    columns = defined_columns(next((t.inside for t in rest[:at] if t.kind == GROUP), ()))
    if kind == "view":
        return Item(kind, name, "", columns, statement[rest[at].start + 2 :] if rest[at:] else "")
    if rest[at:]:
        columns = Scope((Token(CURSOR, ""),), catalog).result_columns(rest[at + 1 :], {})
    module = rest[keys.index("using") + 1].key if "using" in keys[:at][:-1] else ""
    if module.startswith("fts"):
        hidden = [name, "rank" if module == "fts5" else "docid"]
        columns += tuple(Column(each, "full text", is_computed=True) for each in hidden)
    return Item(kind, name, "", columns, module=module)


def _alter(items: Schema, table: Item, change: Tokens) -> None:
    verb, *rest = [token for token in change if token.key != "column"] or [Token(GROUP, "")]
    key, columns = table.name.lower(), table.columns
    old = rest[0].name.lower() if rest else ""
    if verb.key == "rename" and len(rest) == 2 and rest[1].name.lower() not in items:
        new = rest[1].name
        items[new.lower()] = items.pop(key)._replace(name=new)
        items.update({k: i._replace(table=new) for k, i in items.items() if i.table.lower() == key})
        return
    if verb.key == "rename" and len(rest) == 3:
        columns = tuple(
            c._replace(name=rest[2].name) if c.name.lower() == old else c for c in columns
        )
    elif verb.key == "add":
        columns += defined_columns(tuple(rest))
    elif verb.key == "drop":
        columns = tuple(column for column in columns if column.name.lower() != old)
    items[key] = table._replace(columns=columns)
