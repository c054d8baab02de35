"""This module models the user's database connection, from the statements that are sent to it.

Database files show what has been committed to them. Whatever is in memory, temporary or not yet
committed is known only from those statements, which this module never runs on a real database.
"""

import os
from contextlib import closing
from urllib.parse import unquote, urlsplit

from .catalog import Catalog, Schema
from .dbfile import DatabaseFile
from .definitions import apply
from .tokens import STRING, SqlToken

_MALFORMED = ("syntax error", "incomplete input", "duplicate column", "unrecognized token")
_TRANSACTION = ""  # This is the name of the savepoint that stands for BEGIN.


class Connection:
    """A connection tracks the open databases, and the schema changes that are not committed.

    `name` is the main database as it was given to sqlite3, relative to `directory`.
    """

    def __init__(self, name: str, directory: str) -> None:
        self._databases: dict[str, DatabaseFile | Schema] = {
            "temp": {},
            "main": _database(name, directory),
        }
        self._uncommitted: list[str] = []
        # Each savepoint is a name and the number of uncommitted statements that came before it.
        self._savepoints: list[tuple[str, int]] = []

    def catalog(self) -> Catalog:
        """Return the schemas as the user's session sees them, with uncommitted changes applied."""
        schemas = {name: dict(_schema(each)) for name, each in self._databases.items()}
        catalog = Catalog(schemas, tuple(name for name, _ in self._savepoints if name))
        for statement in self._uncommitted:
            apply(statement, catalog)
        return catalog

    def note(self, text: str, tokens: list[SqlToken], directory: str) -> None:
        """Update the model for one statement, given as its text and its tokens.

        The path of an attached database is relative to `directory`.
        """
        keys = [token.key for token in tokens]
        name = tokens[-1].name
        match keys[0]:
            case "create" | "drop" | "alter" if _is_well_formed(text):
                self._uncommitted.append(text)
            case "begin" if not self._savepoints:
                self._savepoints.append((_TRANSACTION, 0))
            case "savepoint":
                self._savepoints.append((name, len(self._uncommitted)))
            case "commit" | "end":
                self._savepoints.clear()
            case "rollback" if "to" not in keys:
                self._savepoints = []
                self._uncommitted = []
            case "rollback" | "release":
                self._unwind(name, is_rollback=keys[0] == "rollback")
            case "attach" if keys[-2:-1] == ["as"] and len(tokens) in (4, 5):
                if self._schema_named(name) is None and (
                    tokens[-3].kind == STRING or tokens[-3].is_name
                ):
                    self._databases[name] = _database(tokens[-3].name, directory)
            case "detach" if (known := self._schema_named(name)) not in (None, "main", "temp"):
                del self._databases[str(known)]
        if self._uncommitted and not self._savepoints:
            self._commit()

    def _schema_named(self, name: str) -> str | None:
        """Return the stored name of the database that matches `name` in any case, or None."""
        return next((each for each in self._databases if each.lower() == name.lower()), None)

    def _unwind(self, name: str, is_rollback: bool) -> None:
        """Roll back to the latest savepoint called `name`, or release it."""
        for index, (each, count) in reversed(list(enumerate(self._savepoints))):
            if each.lower() == name.lower():
                del self._savepoints[index + 1 :]
                if is_rollback:
                    del self._uncommitted[count:]
                else:
                    del self._savepoints[index]
                return

    def _commit(self) -> None:
        """Apply the uncommitted statements to the databases that have no file, and forget them."""
        for name, schema in self.catalog().schemas.items():
            if not isinstance(self._databases[name], DatabaseFile):
                self._databases[name] = schema
        self._uncommitted = []


def _database(name: str, directory: str) -> DatabaseFile | Schema:
    """Return the database file for a path or a URI, or an empty schema if it is in memory."""
    if name.startswith("file:"):
        uri = urlsplit(name)
        name = "" if "mode=memory" in uri.query else unquote(uri.path)
    return {} if name in ("", ":memory:") else DatabaseFile(os.path.join(directory, name))


def _schema(database: DatabaseFile | Schema) -> Schema:
    return database.schema() if isinstance(database, DatabaseFile) else database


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
        return not any(cause in str(error) for cause in _MALFORMED)
    return True
