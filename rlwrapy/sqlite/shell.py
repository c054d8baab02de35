"""This module follows the command line and input of a sqlite3 shell, to know its databases."""

import csv
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise

from ..languages.language import ScanState, TokenKind
from ..languages.sql import Sqlite
from ..textfile import read_text
from .candidates import quoted
from .connection import Connection
from .dotcommands import full_name, operands, split_arguments
from .tokens import statements, tokenize

# These options of the shell take arguments. The table says how many.
_OPTION_ARGUMENTS = {
    "cmd": 1, "escape": 1, "heap": 1, "init": 1, "lookaside": 2, "maxsize": 1, "mmap": 1,
    "newline": 1, "nonce": 1, "nullvalue": 1, "pagecache": 2, "separator": 1, "sorterref": 1,
    "threadsafe": 1, "vfs": 1,
}  # fmt: skip
# SQL without any of these words cannot change a schema, and is not parsed.
_OF_INTEREST = (
    r"(?i)\b(create|drop|alter|begin|commit|end|rollback|savepoint|release|attach|detach)\b"
)
_MAX_SCRIPT_DEPTH = 10
_MAX_SCRIPT_SIZE = 20_000_000
_MAX_ROW_LENGTH = 100_000


class Shell:
    """This models a running sqlite3 shell: its directory, connection and unfinished statement.

    `command` is the shell's command line, and `directory` is where it was started.
    """

    def __init__(self, command: Sequence[str], directory: str) -> None:
        database, options = _parse_command_line(command)
        self._directory = directory
        self._depth = 0
        self._language = Sqlite()
        self._state = ScanState()
        self.connection = Connection(database, directory)
        self._lines: list[str] = []  # These are the lines of a statement that has not ended yet.
        self._read(dict(options).get("init", os.path.expanduser("~/.sqliterc")))
        for name, value in options:
            if name == "cmd":
                self.on_input(value if value.startswith(".") else value + ";")

    @property
    def unfinished(self) -> str:
        """The text so far of a statement that has been sent only in part, or ""."""
        return "\n".join(self._lines)

    def on_input(self, text: str) -> None:
        """Update the model for one or more whole lines that were sent to the shell."""
        for line in text.split("\n"):
            if self._language.is_command(line, self._state):
                self._on_dot_command(line)
                continue
            tokens = self._language.scan(line, 0, self._state)
            is_go = [(token.kind, token.text) for token in tokens] == [(TokenKind.WORD, ";")]
            self._lines.append(";" if is_go else line)
            if self._language.is_finished(self._state):
                sql = self.unfinished
                self._lines = []
                self._run(sql)

    def _run(self, sql: str) -> None:
        """Report each statement in `sql` to the model of the connection. Nothing is executed."""
        if re.search(_OF_INTEREST, sql):
            for tokens in filter(None, statements(tokenize(sql))):
                text = sql[tokens[0].start : tokens[-1].start + len(tokens[-1].text)]
                self.connection.note(text, tokens, self._directory)

    def _on_dot_command(self, line: str) -> None:
        """Update the model for an .open, .cd, .read or .import command, and ignore any other."""
        name, *arguments = [each.text for each in split_arguments("." + line[1:])] or [""]
        files = operands(arguments)
        path = os.path.join(self._directory, *files[:1])
        match full_name(name) if line.startswith(".") else "":
            case "open":
                self.connection = Connection("".join(files[:1]), self._directory)
            case "cd" if os.path.isdir(path):
                self._directory = path
            case "read":
                self._read(path)
            case "import" if len(files) == 2:
                self._import(path, files[1], arguments)

    def _read(self, path: str) -> None:
        """Treat the script at `path` as input, unless it is too large or too deeply nested."""
        with suppress(OSError, ValueError):
            is_script = os.path.isfile(path) and os.path.getsize(path) <= _MAX_SCRIPT_SIZE
            if is_script and self._depth < _MAX_SCRIPT_DEPTH:
                text = read_text(path)
                self._depth += 1
                self.on_input(text)
                self._depth = self._depth - 1
                self._lines = []
                self._state = ScanState()

    def _import(self, path: str, table: str, arguments: list[str]) -> None:
        """Record the table that `.import` creates from the file at `path`.

        A table that does not exist yet takes its columns from the first row after any --skip.
        """
        options = {a.lstrip("-"): b for a, b in pairwise(arguments) if a.startswith("-")}
        schema = f"{quoted(options['schema'])}." if "schema" in options else ""
        with suppress(OSError, ValueError, csv.Error, StopIteration):
            if os.path.isfile(path):
                with open(path, encoding="utf-8-sig", errors="replace", newline="") as file:
                    lines = iter(partial(file.readline, _MAX_ROW_LENGTH), "")
                    for _ in islice(csv.reader(lines), int(options.get("skip", 0))):
                        pass
                    header = next(lines)
                names = next(csv.reader([header], delimiter=max(",|\t;", key=header.count)))
                self._run(f"create table {schema}{quoted(table)}({', '.join(map(quoted, names))});")


def _parse_command_line(command: Sequence[str]) -> tuple[str, list[tuple[str, str]]]:
    """Return the database named on sqlite3's command line, and the options that have a value."""
    words = list(command[1:])
    names = []
    options = []
    while words:
        word = words.pop(0)
        if not word.startswith("-"):
            names.append(word)
        elif (count := _OPTION_ARGUMENTS.get(word.lstrip("-"), 0)) and words:
            options.append((word.lstrip("-"), words[0]))
            del words[:count]
    return "".join(names[:1]), options
