"""This module models the user's database connection, from the statements that are sent to it.

Database files show what has been committed to them. Whatever is in memory, temporary or not yet
committed is known only from those statements, which this module never runs on a real database.
"""

import os
import re
from contextlib import closing
from typing import NamedTuple
from urllib.parse import unquote

from .catalog import Catalog, Schema
from .dbfile import DatabaseFile
from .definitions import apply
from .steps import Steps, finish
from .tokens import COMMENT, STRING, SqlToken, abridged, tokenize

_MALFORMED = ("syntax error", "incomplete input", "duplicate column", "unrecognized token")
_TRANSACTION = ""  # This is the name of the savepoint that stands for BEGIN.
_DEFINITION = re.compile(r"(?i)(create|drop|alter)\b")
_CONTROL = re.compile(r"(?i)(begin|commit|end|rollback|savepoint|release|attach|detach)\b")
_URI = re.compile(r"(?s)file:(?://[^/]*)?(?P<path>[^?#]*)(?:\?(?P<query>[^#]*))?")


class _Savepoint(NamedTuple):
    """This is an open savepoint or transaction, with the changed schemas as they were before it."""

    name: str
    changed: dict[str, Schema]


class Connection:
    """A connection tracks the open databases, and the schema changes that are not committed.

    `name` is the main database as it was given to sqlite3, relative to `directory`.
    """

    def __init__(self, name: str, directory: str) -> None:
        self._databases: dict[str, DatabaseFile | Schema] = {
            "temp": {},
            "main": _database(name, directory),
        }
        # This holds the schemas with their uncommitted changes. It is empty if there are none.
        self._changed: dict[str, Schema] = {}
        self._savepoints: list[_Savepoint] = []

    def catalog(self) -> Catalog:
        """Return the schemas as the user's session sees them, after reading any changed files."""
        finish(self.refresh())
        return self.known_catalog()

    def known_catalog(self) -> Catalog:
        """Return a copy of the schemas as last read, with uncommitted changes applied."""
        schemas = {
            name: dict(self._changed.get(name, _known_schema(database)))
            for name, database in self._databases.items()
        }
        return Catalog(schemas, tuple(each.name for each in self._savepoints if each.name))

    def refresh(self) -> Steps:
        """Read the schemas of the database files that have changed."""
        for database in self._databases.values():
            if isinstance(database, DatabaseFile):
                yield from database.refresh()

    def load_into_memory(self) -> Steps:
        """Make the main database a copy of its file, so that changes do not go to the file."""
        yield from self.refresh()
        self._databases["main"] = dict(_known_schema(self._databases["main"]))

    def note(self, statement: str, directory: str) -> Steps:
        """Update the model for one statement, which starts at its first word.

        The path of an attached database is relative to `directory`.
        """
        if _DEFINITION.match(statement):
            start = abridged(statement)
            if len(start) < len(statement) or _is_well_formed(statement):
                yield from self.define(start)
        elif _CONTROL.match(statement):
            tokens = [token for token in tokenize(abridged(statement)) if token.kind != COMMENT]
            self._control(tokens, directory)
            self._commit_if_due()

    def define(self, statement: str) -> Steps:
        """Apply a CREATE, DROP or ALTER statement, without checking its syntax."""
        if self._changed.keys() != self._databases.keys():
            yield from self.refresh()
            self._changed = self.known_catalog().schemas
        yield
        apply(abridged(statement), Catalog(self._changed))
        self._commit_if_due()

    def _control(self, tokens: list[SqlToken], directory: str) -> None:
        """Follow a statement that controls a transaction, or attaches or detaches a database."""
        keys = [token.key for token in tokens]
        name = tokens[-1].name
        match keys[0]:
            case "begin" if not self._savepoints:
                self._savepoints.append(_Savepoint(_TRANSACTION, {}))
            case "savepoint":
                self._savepoints.append(_Savepoint(name, _copied(self._changed)))
            case "commit" | "end":
                self._savepoints.clear()
            case "rollback" if "to" not in keys:
                self._savepoints = []
                self._changed = {}
            case "rollback" | "release":
                self._unwind(name, is_rollback=keys[0] == "rollback")
            case "attach" if keys[-2:-1] == ["as"] and len(tokens) in (4, 5):
                if self._schema_named(name) is None and (
                    tokens[-3].kind == STRING or tokens[-3].is_name
                ):
                    self._databases[name] = _database(tokens[-3].name, directory)
            case "detach" if (known := self._schema_named(name)) not in (None, "main", "temp"):
                del self._databases[str(known)]
                self._changed.pop(str(known), None)

    def _schema_named(self, name: str) -> str | None:
        """Return the stored name of the database that matches `name` in any case, or None."""
        return next((each for each in self._databases if each.lower() == name.lower()), None)

    def _unwind(self, name: str, is_rollback: bool) -> None:
        """Roll back to the latest savepoint called `name`, or release it."""
        for index in reversed(range(len(self._savepoints))):
            if self._savepoints[index].name.lower() == name.lower():
                del self._savepoints[index + 1 :]
                if is_rollback:
                    self._changed = _copied(self._savepoints[index].changed)
                else:
                    del self._savepoints[index]
                return

    def _commit_if_due(self) -> None:
        """Outside a transaction, keep the changes to databases in memory. Files have their own."""
        if not self._savepoints:
            for name, schema in self._changed.items():
                if isinstance(self._databases.get(name), dict):
                    self._databases[name] = schema
            self._changed = {}


def database_path(name: str, directory: str) -> str | None:
    """Return the path of the file that a name or a URI stands for, or None if it is in memory."""
    if uri := _URI.match(name):
        is_in_memory = not {"mode=memory", "vfs=memdb"}.isdisjoint((uri["query"] or "").split("&"))
        name = "" if is_in_memory else unquote(uri["path"], errors="surrogateescape")
    name = name.partition("\0")[0]
    return None if name in ("", ":memory:") else os.path.join(directory, name)


def _database(name: str, directory: str) -> DatabaseFile | Schema:
    """Return the database file for a path or a URI, or an empty schema if it is in memory."""
    path = database_path(name, directory)
    return {} if path is None else DatabaseFile(path)


def _known_schema(database: DatabaseFile | Schema) -> Schema:
    return database.known_schema if isinstance(database, DatabaseFile) else database


def _copied(schemas: dict[str, Schema]) -> dict[str, Schema]:
    return {name: dict(schema) for name, schema in schemas.items()}


def _is_well_formed(statement: str) -> bool:
    """Return False if SQLite rejects `statement` as malformed, such as for a syntax error.

    The statement is only compiled, not run, and in an empty database of our own.
    """
    try:
        import sqlite3
    except ImportError:
        return True
    try:
        with closing(sqlite3.connect(":memory:")) as scratch:
            scratch.execute("explain " + statement)
    except (sqlite3.Error, ValueError) as error:
        message = str(error)
        return not any(cause in message for cause in _MALFORMED) or _may_be_newer(
            statement, message
        )
    return True


def _may_be_newer(statement: str, message: str) -> bool:
    """Return True if the error `message` may mean only that Python's SQLite is the older one.

    Newer versions take ORDER BY among an aggregate's arguments, and underscores in numbers.
    """
    if 'near "order"' in message.lower():
        return bool(re.search(r"(?i)\border\s+by\b", statement))
    return bool(re.search(r'token: "[\d.]\w*_\w', message))
