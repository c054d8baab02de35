"""This module works out which tables, aliases and columns are visible at the cursor.

It reads the nested tokens of one statement. A "core" is a single SELECT or VALUES: one part of a
compound query such as a UNION. A "common table" is one that a WITH clause defines.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .catalog import Body, Catalog, Column, Item
from .tokens import CURSOR, GROUP, STRING, WORD, SqlToken, holds_cursor, nested, split, tokenize
from .vocabulary import RESERVED

Tokens = tuple[SqlToken, ...]
Columns = tuple[Column, ...]
CommonTables = dict[str, "RowSource"]

_COMPOUNDS = ("union", "intersect", "except")
_CLAUSES = frozenset(
    "select from where group having window order limit returning set values conflict".split()
)
_NOT_ALIASES = RESERVED | frozenset(
    "begin cross end for full indexed inner left natural outer right window".split()
)
_CONSTRAINTS = ("constraint", "primary", "unique", "check", "foreign")
_TRIGGER_ROWS = {"insert": ["new"], "delete": ["old"], "update": ["new", "old"]}
_MAX_VIEW_DEPTH = 20


class RowSource(NamedTuple):
    """A row source is a table, view, subquery or the like from which a statement reads columns."""

    name: str  # This is the name or alias that qualifies its columns.
    columns: Columns
    kind: str = "table"
    item: Item | None = None  # This is its entry in the catalog, if it has one.
    table: str = ""  # This is the lower-case name of its table, view or common table.


class Scope:
    """A scope holds the names that are visible at the cursor in one statement."""

    def __init__(self, tokens: Tokens, catalog: Catalog) -> None:
        self._catalog = catalog
        self._depth = 0
        self.common_tables: CommonTables = {}
        self.sources: list[RowSource] = []  # The innermost query reads from these.
        self.outer: list[RowSource] = []  # The enclosing queries read from these.
        # These are `new`, `old` and `excluded`, whose columns must always be qualified.
        self.rows: list[RowSource] = []
        # These are the columns of the table that is being changed, indexed or referred to.
        self.target: Columns = ()
        self.listed: set[str] = set()  # These names are in the same brackets as the cursor.
        self.aliases: list[str] = []  # These are the aliases of result columns.
        self.windows: list[str] = []
        self.clause = ""  # This is the keyword that starts the cursor's clause.
        self.core: Tokens = ()  # This is the innermost query, less its WITH clause.
        self.results: list[Tokens] = []  # These are its result columns.
        self.clause_so_far: Tokens = ()  # This is its clause that has the cursor, up to the cursor.
        # This is True if the cursor is among the result columns and no table has been named yet.
        self.lacks_from = False
        self.is_in_join = False  # This is True if the cursor is in the ON condition of a join.
        self.joined: list[RowSource] = []  # These are the `sources` that come before the cursor.
        self._enter(tokens)

    def named(self, qualifiers: tuple[str, ...]) -> Columns:
        """Return the columns that may follow a qualifier such as `orders.`.

        A table is looked up in the catalog if the FROM clause does not name it yet.
        """
        *schema, name = qualifiers
        for source in (*self.sources, *self.outer, *self.rows, *self.common_tables.values()):
            if source.name.lower() == name.lower():
                return source.columns
        return self.columns_of(self._catalog.relation(name, *schema[-1:]))

    def columns_of(self, item: Item | None) -> Columns:
        """Return the columns of a table or a view, reading the view's query if necessary."""
        body = item.body if item else Body()
        if body.columns or not body.query or self._depth > _MAX_VIEW_DEPTH:
            return body.columns
        self._depth += 1
        columns = self.result_columns(nested(tokenize(body.query)), {})
        self._depth -= 1
        return columns

    def result_columns(self, query: Tokens, common: CommonTables) -> Columns:
        """Return the named columns that `query` produces, given the `common` tables in scope."""
        common = common | self._common_tables(query, common)
        core = split(query, *_COMPOUNDS)[0]
        if len(core) > 1 and core[0].key == "values":
            return tuple(Column(f"column{n + 1}") for n in range(len(split(core[1].inside, ","))))
        sources = list(self._sources(core, common))
        columns = list[Column]()
        for result in _results(core):
            last = result[-1]
            qualifier = "".join(last.qualifiers[-1:]).lower()
            owned = (c for s in sources if qualifier in ("", s.name.lower()) for c in s.columns)
            if last.text == "*":
                columns += owned
            elif len(result) == 1 and last.is_name:
                same = (column for column in owned if column.name.lower() == last.name.lower())
                columns.append(next(same, Column(last.name)))
            elif alias := result_alias(result):
                columns.append(Column(alias))
        return tuple(columns)

    def _enter(self, tokens: Tokens) -> None:
        """Record the names in one level of brackets, then enter the group with the cursor."""
        keys = [token.key for token in tokens]
        if keys[:1] == ["create"] and "trigger" in keys[:3]:
            self._take_target(tokens[: keys.index("begin")] if "begin" in keys else tokens, "on")
            event = next((key for key in keys if key in _TRIGGER_ROWS), "update")
            self.rows += [RowSource(name, self.target, "row") for name in _TRIGGER_ROWS[event]]
            tokens, _ = _part_at_cursor(tokens, "begin", ";")
        elif keys[:1] in (["create"], ["alter"]):
            self._take_definition(tokens, keys)
        self.common_tables |= self._common_tables(tokens, self.common_tables)
        core, index = _part_at_cursor(tokens, *_COMPOUNDS)
        self._take_query(core, index, self._take_change(tokens))
        if inside := core[index].inside:
            if index > 1 and core[index - 2].key == "references":
                self.target = self._source(core[index - 1 : index], {}).columns
            if name := _defined_by(core[:index]):
                self._enter_common_table(name, inside)
            self.listed = {each.name.lower() for each in inside if each.is_name}
            self._enter(inside)

    def _enter_common_table(self, name: str, query: Tokens) -> None:
        """Hide the names that the common table `name` cannot use in its own `query`.

        It cannot see the main query's tables, and can read itself only after a UNION.
        """
        self.sources = []
        if holds_cursor(split(query, *_COMPOUNDS)[0]):
            self.common_tables.pop(name, None)

    def _take_definition(self, tokens: Tokens, keys: list[str]) -> None:
        """Record the table that a CREATE TABLE, CREATE INDEX or ALTER TABLE is about."""
        if keys[0] == "alter" or "index" in keys[:3]:
            self.sources = self._take_target(tokens, "table" if keys[0] == "alter" else "on")
        elif "table" in keys[:3] and "as" not in keys:
            self.target = defined_columns(next((t.inside for t in tokens if t.kind == GROUP), ()))
            self.sources = [RowSource("", self.target)]

    def _take_change(self, tokens: Tokens) -> list[RowSource]:
        """Record the table that an INSERT or UPDATE writes to, and return it in a list.

        Return [] for other statements. The table of a DELETE is found by its FROM, as in a query.
        """
        keys = [token.key for token in tokens]
        if "into" in keys and "vacuum" not in keys:
            changed = self._take_target(tokens, "into")
            if "conflict" in keys:
                self.rows.append(RowSource("excluded", self.target, "row"))
            return changed
        start = keys.index("update") if "update" in keys else 0
        if keys[start : start + 1] != ["update"] or (start and keys[0] not in ("with", "explain")):
            return []
        has_resolution = keys[start + 1 : start + 2] == ["or"]
        return self._take_table(tokens[start + (3 if has_resolution else 1) :])

    def _take_target(self, tokens: Tokens, keyword: str) -> list[RowSource]:
        """Make the table after the first `keyword` the target. Return it in a list, or []."""
        keys = [token.key for token in tokens]
        return self._take_table(tokens[keys.index(keyword) + 1 :]) if keyword in keys else []

    def _take_table(self, tokens: Tokens) -> list[RowSource]:
        """Make the table at the start of `tokens` the target, and return it in a list."""
        has_alias = [token.key for token in tokens[1:2]] == ["as"]
        source = self._source(tokens[: 3 if has_alias else 1], {})
        self.target = source.columns
        return [source]

    def _take_query(self, core: Tokens, index: int, changed: list[RowSource]) -> None:
        """Record the cursor's clause, and the sources, results and aliases of the query `core`.

        The cursor is in the token at `index`. `changed` holds the table that the statement inserts
        into or updates, if any.
        """
        before = core[:index]
        is_source = self.clause == "from" and not self.is_in_join
        clauses = [token.key for token in before if token.key in _CLAUSES]
        keys = [token.key for token in core]
        self.clause = clauses[-1] if clauses else self.clause
        if not changed and "select" not in keys and "delete" not in keys:
            return
        sources = list(self._sources(core, self.common_tables))
        if "into" not in keys:
            sources = changed + sources if "update" in keys else sources
        elif "conflict" in clauses or "returning" in clauses:
            sources = changed
        # A subquery in a FROM clause cannot see the other tables of that clause.
        self.outer = self.outer if is_source else self.sources + self.outer
        self.sources = sources
        self.core = core[keys.index("select") :] if "select" in keys else core
        self.clause_so_far = _clause(before, self.clause)
        self.results = _results(core)
        self.lacks_from = not sources and self.clause == "select"
        self.joined = list(self._sources(before, self.common_tables))
        links = [token.key for token in _clause(before, "from") if token.key in ("join", "on", ",")]
        self.is_in_join = self.clause == "from" and links[-1:] == ["on"]
        is_after_results = self.clause in ("where", "group", "having", "order")
        self.aliases = [a for a in map(result_alias, self.results) if a and is_after_results]
        self.windows = [part[0].name for part in split(_clause(core, "window"), ",") if part]

    def _common_tables(self, tokens: Tokens, known: CommonTables) -> CommonTables:
        """Return the tables that a WITH clause in `tokens` defines, by lower-case name."""
        found: CommonTables = {}
        keys = [token.key for token in tokens]
        if "with" not in keys:
            return found
        for part in split(tokens[keys.index("with") + 1 :], ","):
            part = part[1:] if part and part[0].key == "recursive" else part
            groups = [token for token in part[1:6] if token.kind == GROUP]
            if not groups or not part[0].is_name or "as" not in (t.key for t in part[1:3]):
                break
            if part[1].kind == GROUP:
                columns = tuple(Column(each.name) for each in part[1].inside if each.is_name)
            else:
                columns = self.result_columns(groups[0].inside, known | found)
            found[part[0].name.lower()] = RowSource(part[0].name, columns, "common table")
            if part[-1].kind != GROUP or any(token.key in _CLAUSES for token in part):
                break
        return found

    def _sources(self, core: Tokens, common: CommonTables) -> Iterator[RowSource]:
        """Yield the row sources in the FROM clause of `core`."""
        for part in filter(None, split(_clause(core, "from"), ",", "join")):
            first = part[0]
            if first.kind == GROUP and not any(t.key in ("select", "values") for t in first.inside):
                yield from self._sources((SqlToken(WORD, "from"), *first.inside), common)
            elif first.kind != CURSOR:
                yield self._source(part, common)

    def _source(self, tokens: Tokens, common: CommonTables) -> RowSource:
        """Return the row source for a table, view, function or subquery and its optional alias."""
        if not tokens:
            return RowSource("", ())
        first = tokens[0]
        rest = [t for t in tokens[1:4] if t.kind != GROUP and t.key != "as"]
        alias = rest[0].name if rest and rest[0].is_name and rest[0].key not in _NOT_ALIASES else ""
        name, kind = (alias, "alias") if alias else (first.name, "table")
        if first.kind == GROUP:
            return RowSource(alias, self.result_columns(first.inside, common), kind)
        table = first.name.lower()
        if table in common and not first.qualifiers:
            return RowSource(name, common[table].columns, kind, table=table)
        item = self._catalog.relation(first.name, *first.qualifiers[-1:])
        return RowSource(name, self.columns_of(item), kind, item, table)


def defined_columns(definitions: Tokens) -> Columns:
    """Return the columns that are defined by the tokens in the brackets of a CREATE TABLE."""
    columns = []
    for first, *rest in filter(None, split(definitions, ",")):
        # A virtual table has options, written as name=value, among its columns.
        is_option = "=" in (token.key for token in rest[:1])
        if (
            (first.is_name or first.kind == STRING)
            and first.key not in _CONSTRAINTS
            and not is_option
        ):
            has_type = rest and rest[0].is_name and rest[0].key not in RESERVED
            is_computed = any(token.key == "as" for token in rest)
            columns.append(
                Column(first.name, rest[0].name.lower() if has_type else "", is_computed)
            )
    return tuple(columns)


def _part_at_cursor(tokens: Tokens, *keys: str) -> tuple[Tokens, int]:
    """Split `tokens` at these keys. Return the part with the cursor, and the cursor's index in it.

    The search starts at the end, where the cursor usually is.
    """
    index = next(i for i in reversed(range(len(tokens))) if holds_cursor((tokens[i],)))
    before = split(tokens[:index], *keys)[-1]
    return before + split(tokens[index:], *keys)[0], len(before)


def _defined_by(before: Tokens) -> str:
    """Return the lower-case name of the common table whose query follows `before`, or ""."""
    keys = [token.key for token in before]
    if "with" not in keys or keys[-1] not in ("as", "materialized") or "select" in keys:
        return ""
    definition = split(before, "with", "recursive", ",")[-1]
    return definition[0].name.lower()


def _clause(core: Tokens, keyword: str) -> Tokens:
    """Return the tokens between `keyword` and the next clause, or () if there is no such clause.

    The FROM of IS DISTINCT FROM does not start a clause.
    """
    start = None
    previous = ""
    for index, token in enumerate(core):
        key = token.key
        if key in _CLAUSES and (previous, key) != ("distinct", "from"):
            if start is not None:
                return core[start:index]
            if key == keyword:
                start = index + 1
        previous = key
    return () if start is None else core[start:]


def _results(core: Tokens) -> list[Tokens]:
    """Return the tokens of each result column of a SELECT."""
    selected = _clause(core, "select")
    selected = selected[1:] if selected and selected[0].key in ("distinct", "all") else selected
    return list(filter(None, split(selected, ",")))


def result_alias(result: Tokens) -> str:
    """Return the alias of a result column, written with or without AS, or "" if it has none."""
    if len(result) < 2 or result[-1].key in _NOT_ALIASES:
        return ""
    before, last = result[-2:]
    ends_value = before.key in ("", "as", "end", "null") or (
        before.is_name and before.key not in RESERVED
    )
    return last.name if ends_value and (last.is_name or before.key == "as") else ""
