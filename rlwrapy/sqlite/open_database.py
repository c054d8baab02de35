"""This module says which file a sqlite3 shell has open, without reading any file.

`Shell` knows that too, but only after work that is done in the background.
"""

from collections.abc import Callable, Sequence

from .connection import database_path
from .dotcommands import full_name, parse_arguments, split_arguments, without_semicolon
from .invocation import parse_command_line


class OpenDatabase:
    """This follows the command line and `.open`. `path` is None for a database in memory.

    `directory` returns the shell's current directory.
    """

    def __init__(self, command: Sequence[str], directory: Callable[[], str]) -> None:
        self._directory = directory
        invocation = parse_command_line(command)
        self.path = database_path(invocation.database, directory())
        for name, value in invocation.options:
            if name == "cmd":
                self.follow(value)

    def follow(self, entry: str) -> bool:
        """Take in lines that the shell is sent, and return True if they open another database."""
        before = self.path
        for line in entry.split("\n"):
            if line.startswith(".op"):
                typed, *arguments = (each.text for each in split_arguments(without_semicolon(line)))
                if full_name(typed) == "open":
                    operands, _ = parse_arguments("open", arguments)
                    self.path = database_path("".join(operands[:1]), self._directory())
        return self.path != before
