"""Following a sqlite3 shell through its command line and its input, to know its databases."""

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

# The shell's options that take arguments, and how many.
_OPTION_ARGUMENTS = {
    "cmd": 1, "escape": 1, "heap": 1, "init": 1, "lookaside": 2, "maxsize": 1, "mmap": 1,
    "newline": 1, "nonce": 1, "nullvalue": 1, "pagecache": 2, "separator": 1, "sorterref": 1,
    "threadsafe": 1, "vfs": 1,
}  # fmt: skip
_OF_INTEREST = (
    r"(?i)\b(create|drop|alter|begin|commit|end|rollback|savepoint|release|attach|detach)\b"
)
_DEEPEST_SCRIPT, _LARGEST_SCRIPT, _LONGEST_ROW = 10, 20_000_000, 100_000


class Shell:
    def __init__(self, command: Sequence[str], directory: str) -> None:
        database, options = _parse_command_line(command)
        self._directory, self._depth = directory, 0
        self._language, self._state = Sqlite(), ScanState()
        self.connection = Connection(database, directory)
        self._lines: list[str] = []  # so far, of a statement that has not ended
        self._read(dict(options).get("init", os.path.expanduser("~/.sqliterc")))
        for name, value in options:
            if name == "cmd":
                self.on_input(value if value.startswith(".") else value + ";")

    @property
    def unfinished(self) -> str:
        return "\n".join(self._lines)

    def on_input(self, text: str) -> None:
        """Take in some whole lines of input."""
        for line in text.split("\n"):
            if self._language.is_command(line, self._state):
                self._obey(line)
                continue
            tokens = self._language.scan(line, 0, self._state)
            is_go = [(token.kind, token.text) for token in tokens] == [(TokenKind.WORD, ";")]
            self._lines.append(";" if is_go else line)
            if self._language.is_finished(self._state):
                sql, self._lines = self.unfinished, []
                self._run(sql)

    def _run(self, sql: str) -> None:
        if re.search(_OF_INTEREST, sql):
            for tokens in filter(None, statements(tokenize(sql))):
                text = sql[tokens[0].start : tokens[-1].start + len(tokens[-1].text)]
                self.connection.note(text, tokens, self._directory)

    def _obey(self, line: str) -> None:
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
        with suppress(OSError, ValueError):
            is_script = os.path.isfile(path) and os.path.getsize(path) <= _LARGEST_SCRIPT
            if is_script and self._depth < _DEEPEST_SCRIPT:
                text = read_text(path)
                self._depth += 1
                self.on_input(text)
                self._depth, self._lines, self._state = self._depth - 1, [], ScanState()

    def _import(self, path: str, table: str, arguments: list[str]) -> None:
        """A table that does not exist yet takes its columns from the first row after --skip."""
        options = {a.lstrip("-"): b for a, b in pairwise(arguments) if a.startswith("-")}
        schema = f"{quoted(options['schema'])}." if "schema" in options else ""
        with suppress(OSError, ValueError, csv.Error, StopIteration):
            if os.path.isfile(path):
                with open(path, encoding="utf-8-sig", errors="replace", newline="") as file:
                    lines = iter(partial(file.readline, _LONGEST_ROW), "")
                    for _ in islice(csv.reader(lines), int(options.get("skip", 0))):
                        pass
                    header = next(lines)
                names = next(csv.reader([header], delimiter=max(",|\t;", key=header.count)))
                self._run(f"create table {schema}{quoted(table)}({', '.join(map(quoted, names))});")


def _parse_command_line(command: Sequence[str]) -> tuple[str, list[tuple[str, str]]]:
    """The database, and the options that have a value."""
    words, names, options = list(command[1:]), [], []
    while words:
        word = words.pop(0)
        if not word.startswith("-"):
            names.append(word)
        elif (count := _OPTION_ARGUMENTS.get(word.lstrip("-"), 0)) and words:
            options.append((word.lstrip("-"), words[0]))
            del words[:count]
    return "".join(names[:1]), options
