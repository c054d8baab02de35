"""This module defines what a command is, how it fails, and how built-in ones get their names."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .keyboard import Reading

if TYPE_CHECKING:
    from .editor import Editor


class Call:
    """A call describes how a command was invoked.

    `count` is the numeric argument, and `explicit` is True if the user typed it. `keys` is the key
    sequence that ran the command.
    """

    __slots__ = ("count", "explicit", "keys")

    def __init__(self, count: int = 1, keys: str = "", explicit: bool = False) -> None:
        self.count = count
        self.keys = keys
        self.explicit = explicit

    @property
    def key(self) -> str:
        """Return the last key of the sequence that ran the command."""
        return self.keys[-1:]

    def reversed(self) -> Call:
        """Return the same call with its count negated, to act in the other direction."""
        return Call(-self.count, self.keys, self.explicit)


# A command that needs more keys is a generator, and gets them with `yield from editor.read_key()`.
Command = Callable[["Editor", Call], Reading[None] | None]
C = TypeVar("C", bound=Command)


class CommandRefused(Exception):
    """A built-in command raises this when it cannot act. The editor rings the bell."""


class CommandAborted(CommandRefused):
    """A command raises this to ring the bell and also stop any macro that is playing."""


class CommandFailed(Exception):
    """A command raises this when it has failed. The editor prints the message."""


class CommandGroup(dict[str, Command]):
    """A group holds the commands of one module by name, and has a `title` for the documentation.

    Used as a decorator, it adds a function under its own name, with hyphens for underscores.
    """

    def __init__(self, title: str) -> None:
        self.title = title

    def __call__(self, command: C) -> C:
        self[command.__name__.replace("_", "-")] = command
        return command
