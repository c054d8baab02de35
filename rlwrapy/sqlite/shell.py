"""This module follows the command line and input of a sqlite3 shell, to know its databases."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from . import shell_words
from .connection import Connection
from .dotcommands import full_name, parse_arguments, split_arguments, without_semicolon
from .importing import SEPARATORS, TableImport, head_of
from .invocation import parse_command_line
from .script import PartKind, ScriptReader
from .steps import Steps, finish

_MAX_SCRIPT_DEPTH = 10
_MAX_SCRIPT_SIZE = 100_000_000
# A script that reads itself twice would otherwise be followed almost without end.
_MAX_SCRIPTS_IN_ONE_ENTRY = 5000
_MAX_COMMAND_LENGTH = 10_000
_MAX_ROWS_KEPT = 100
_BLOCK = 1 << 16
_SEMICOLON_VERSION = (3, 52)  # From this version, a dot command may end with a semicolon.
_ZIP_TABLE = "create table zip(name, mode, mtime, sz, rawdata, data, method)"


class Shell:
    """This models a running sqlite3 shell: its directory, connection and unfinished statement.

    `command` is the shell's command line, and `directory` is where it was started. Nothing is ever
    executed. Methods that may take long return their work as steps.
    """

    def __init__(
        self, command: Sequence[str], directory: str, version: tuple[int, int] | None = None
    ) -> None:
        self.version = version or shell_words.VERSION
        self._invocation = parse_command_line(command)
        self._directory = directory
        self._input = ScriptReader()
        self._separator = ""  # This is "" unless the user has chosen a column separator.
        self._depth = 0
        self._script_count = 0
        self._import: TableImport | None = None  # This takes its rows from the following lines.
        self._rows: list[str] = []
        self.connection = Connection(self._invocation.database, directory)

    @property
    def unfinished(self) -> str:
        """The lines so far of a statement that has been sent only in part, or ""."""
        return self._input.unfinished

    def start(self, environ: Mapping[str, str]) -> Steps:
        """Follow what the shell does before its first prompt: its init script and its options."""
        invocation = self._invocation
        yield from self._open(invocation.database, dict(invocation.options))
        yield from self._read(invocation.init_script(environ, self.version))
        for name, value in invocation.options:
            if name == "cmd":
                yield from self._follow_source([value])
            elif name == "separator" or name in SEPARATORS:
                self._separator = SEPARATORS.get(name, value)

    def follow(self, entry: str) -> Steps:
        """Follow one or more whole lines that were sent to the shell."""
        self._script_count = 0
        yield from self._follow_lines(self._input, entry + "\n")
        # Rows that are typed one by one are not entries, so their end would never be seen.
        self._input.label = ""
        yield from self._finish_import()

    def on_input(self, entry: str) -> None:
        """Follow one or more whole lines without a pause."""
        finish(self.follow(entry))

    def refresh(self) -> Steps:
        """Read what has changed in the files of the databases that are open by then."""
        yield from self.connection.refresh()

    def _follow_lines(self, reader: ScriptReader, lines: str) -> Steps:
        for kind, text in reader.read(lines):
            if kind is PartKind.ROW:
                if len(self._rows) < _MAX_ROWS_KEPT:
                    self._rows.append(text)
            elif kind is not PartKind.SKIPPED:
                yield from self._finish_import()
                if kind is PartKind.STATEMENT:
                    yield from self.connection.note(text, self._directory)
                else:
                    yield from self._follow_command(reader, text[:_MAX_COMMAND_LENGTH])
            yield

    def _follow_source(self, blocks: Iterable[str]) -> Steps:
        """Follow blocks of whole lines, whose last statement needs no semicolon."""
        reader = ScriptReader()
        for block in blocks:
            yield from self._follow_lines(reader, block if block.endswith("\n") else block + "\n")
        yield from self._finish_import()
        yield from self.connection.note(reader.unfinished, self._directory)

    def _follow_command(self, reader: ScriptReader, line: str) -> Steps:
        """Follow a dot command that `reader` has read, if it bears on the databases."""
        if self.version >= _SEMICOLON_VERSION:
            line = without_semicolon(line)
        typed, *arguments = [each.text for each in split_arguments(line)] or [""]
        name = full_name(typed)
        # Any shell but the oldest may have the newer options.
        version = shell_words.VERSION if self.version > shell_words.OLDEST_VERSION else self.version
        operands, options = parse_arguments(name, arguments, version)
        match name, operands:
            case "open", _:
                yield from self._open("".join(operands[:1]), options)
            case "cd", [folder] if os.path.isdir(path := os.path.join(self._directory, folder)):
                self._directory = path
            case "read", [script]:
                yield from self._read(script)
            case "import", [source, table]:
                yield from self._begin_import(
                    reader, source, TableImport(table, options, self._separator)
                )
            case "mode", _ if operands or "colsep" in options:
                self._separator = options.get("colsep") or SEPARATORS.get("".join(operands), "")
            case "separator", [separator, *_]:
                self._separator = separator

    def _open(self, database: str, options: Collection[str]) -> Steps:
        """Replace the connection with one to `database`, as the names of `options` say."""
        is_no_file = "zip" in options or "hexdb" in options
        self.connection = Connection("" if is_no_file else database, self._directory)
        if "zip" in options:
            yield from self.connection.define(_ZIP_TABLE)
        elif "deserialize" in options:
            yield from self.connection.load_into_memory()

    def _read(self, script: str) -> Steps:
        """Follow the file `script`, unless it is too large or too deeply nested."""
        self._script_count += 1
        if self._depth < _MAX_SCRIPT_DEPTH and self._script_count < _MAX_SCRIPTS_IN_ONE_ENTRY:
            self._depth += 1
            try:
                yield from self._follow_source(_blocks_of(os.path.join(self._directory, script)))
            finally:
                self._depth -= 1

    def _begin_import(self, reader: ScriptReader, source: str, table: TableImport) -> Steps:
        """Follow an import from `source`. A pipe or a device is not read, so gives no columns."""
        path = os.path.join(self._directory, source)
        if source.startswith("<<"):
            reader.label = source[2:]
            self._import = table
        elif source.startswith("|") or os.path.exists(path):
            yield from self.connection.define(table.definition(head_of(path)))

    def _finish_import(self) -> Steps:
        """Define the table of an import whose rows were in the input, if there was one."""
        if self._import:
            definition = self._import.definition("\n".join(self._rows))
            self._import = None
            self._rows = []
            yield from self.connection.define(definition)


def _blocks_of(path: str) -> Iterator[str]:
    """Yield the text of a script in blocks of whole lines, as far as it can be read."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path) and os.path.getsize(path) <= _MAX_SCRIPT_SIZE:
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                while block := file.read(_BLOCK):
                    yield block + file.readline()
