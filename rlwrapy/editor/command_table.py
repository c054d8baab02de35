"""This module lists an editor's commands: the built-in ones, and those that a program adds."""

from collections.abc import Iterator, Mapping

from .commands import (
    arguments,
    completing,
    history,
    inserting,
    isearch,
    killing,
    macros,
    misc,
    moving,
    search,
    transform,
)
from .registry import Command
from .vi import changes, history_search, modes, motions, operators

COMMAND_GROUPS = (
    inserting.commands,
    history.commands,
    moving.commands,
    killing.commands,
    isearch.commands,
    completing.commands,
    transform.commands,
    search.commands,
    arguments.commands,
    macros.commands,
    misc.commands,
    modes.commands,
    motions.commands,
    operators.commands,
    changes.commands,
    history_search.commands,
)
_BUILT_IN = {name: command for group in COMMAND_GROUPS for name, command in group.items()}


class CommandTable(Mapping[str, Command]):
    """This table maps names to commands. One in `added` hides a built-in one of the same name."""

    def __init__(self) -> None:
        self.added: dict[str, Command] = {}

    def __getitem__(self, name: str) -> Command:
        return self.added.get(name) or _BUILT_IN[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_BUILT_IN | self.added)

    def __len__(self) -> int:
        return len(_BUILT_IN | self.added)
