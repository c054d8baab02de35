"""Completes the tables, views, columns, indexes and triggers of sqlite3's database."""

import os
import re
from collections.abc import Sequence
from contextlib import closing, suppress

from rlwrapy import Completion, Session

# The shell's options that take arguments, and how many.
_OPTION_ARGUMENTS = {
    "cmd": 1, "escape": 1, "heap": 1, "init": 1, "lookaside": 2, "maxsize": 1, "mmap": 1,
    "newline": 1, "nonce": 1, "nullvalue": 1, "pagecache": 2, "separator": 1, "sorterref": 1,
    "threadsafe": 1, "vfs": 1,
}  # fmt: skip
_CLOSING_QUOTES = {'"': '"', "`": "`", "[": "]"}


def database_path(command: Sequence[str]) -> str | None:
    """The file that a sqlite3 command line opens."""
    arguments = list(command[1:])
    while arguments and arguments[0].startswith("-"):
        del arguments[: 1 + _OPTION_ARGUMENTS.get(arguments[0].lstrip("-"), 0)]
    if not arguments or arguments[0] == ":memory:":
        return None
    if arguments[0].startswith("file:"):
        from urllib.parse import unquote, urlsplit

        return os.path.abspath(unquote(urlsplit(arguments[0]).path))
    return os.path.abspath(arguments[0])


def schema_names(path: str) -> list[str] | None:
    """None if they cannot be had right now."""
    try:
        import sqlite3
    except ImportError:
        return None
    from urllib.parse import quote

    if not os.path.isfile(path):
        return None
    # "immutable" takes no lock and makes no file, but cannot see into a write-ahead log.
    has_log = all(os.path.exists(os.path.realpath(path) + end) for end in ("-wal", "-shm"))
    uri = f"file:{quote(os.fsencode(path))}?{'mode=ro' if has_log else 'immutable=1&mode=ro'}"
    try:
        with closing(sqlite3.connect(uri, uri=True, timeout=0)) as database:
            names = []
            for kind, name in database.execute("select type, name from sqlite_master").fetchall():
                names.append(name)
                if kind in ("table", "view"):
                    with suppress(sqlite3.OperationalError):  # a broken view, an unknown module
                        columns = database.execute("select name from pragma_table_xinfo(?)", [name])
                        names += [column for (column,) in columns]
            return names
    except sqlite3.Error:
        return None


class Completing:
    def __init__(self, path: str | None) -> None:
        self._path = path
        self._names: list[str] = []

    def __call__(self, completion: Completion, words: list[str]) -> list[str]:
        if self._path is not None and (names := schema_names(self._path)) is not None:
            self._names = names
        if completion.filenames:
            return words
        completion.ignore_case = True
        if quoted := self._inside_quotes(completion):
            return quoted
        words = [_in_typed_case(word, completion.word) for word in words]
        names = [_as_identifier(name) for name in completion.starting(self._names)]
        if not names and not words and "." in completion.word[1:]:
            completion.start += completion.word.rindex(".") + 1  # orders.to: a column
            names = [_as_identifier(name) for name in completion.starting(self._names)]
        return list({match.lower(): match for match in [*words, *names]}.values())

    def _inside_quotes(self, completion: Completion) -> list[str]:
        """Names such as "order items", of which the line holds the opening quote."""
        before = completion.line[: completion.end]
        unclosed = re.fullmatch(
            r"""(?s)(?:'[^']*'|"[^"]*"|`[^`]*`|\[[^]]*]|[^'"`[])*+(["`[]).*""", before
        )
        if not unclosed:
            return []
        word_start, completion.start = completion.start, unclosed.end(1)
        if names := completion.starting(self._names):
            completion.quote = _CLOSING_QUOTES[unclosed[1]]
        else:
            completion.start = word_start
        return names


def _in_typed_case(word: str, typed: str) -> str:
    """Keywords are listed in capitals, and follow someone who types in small letters."""
    return word.lower() if word.isupper() and typed.islower() else word


def _as_identifier(name: str) -> str:
    return name if re.fullmatch(r"(?!\d)[\w$]+", name) else '"' + name.replace('"', '""') + '"'


def setup(session: Session) -> None:
    session.on_complete(Completing(database_path(session.command)))
