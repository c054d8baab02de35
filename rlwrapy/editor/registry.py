"""What a command is, and how the built-in ones get their names."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .keyboard import Reading

if TYPE_CHECKING:
    from .editor import Editor


class Call:
    """How a command was invoked."""

    __slots__ = ("count", "explicit", "keys")

    def __init__(self, count: int = 1, keys: str = "", explicit: bool = False) -> None:
        self.count, self.keys = count, keys
        self.explicit = explicit  # whether the user typed the count

    @property
    def key(self) -> str:
        """The last key of the sequence."""
        return self.keys[-1:]

    def reversed(self) -> Call:
        return Call(-self.count, self.keys, self.explicit)


# A command that needs more keys is a generator, and gets them with `yield from editor.read_key()`.
Command = Callable[["Editor", Call], Reading[None] | None]
C = TypeVar("C", bound=Command)


class CommandRefused(Exception):
    """Raised by a built-in command that cannot act; the editor rings the bell."""


class CommandAborted(CommandRefused):
    """A refusal that also stops any macro that is playing."""


class CommandFailed(Exception):
    """Raised by a command that has failed; the editor prints the message."""


class CommandGroup(dict[str, Command]):
    """The commands of one module. As a decorator, it files a function under its own name."""

    def __init__(self, title: str) -> None:
        self.title = title

    def __call__(self, command: C) -> C:
        self[command.__name__.replace("_", "-")] = command
        return command
