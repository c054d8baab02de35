"""The table of an editor's commands: the built-in ones, and those that a program has added."""

from collections.abc import Iterator, Mapping

from .commands import (
    arguments,
    completing,
    inserting,
    isearch,
    killing,
    macros,
    miscellany,
    moving,
    recalling,
    reshaping,
    search,
)
from .registry import Command
from .vi import changes, modes, motions, operators, searching

FAMILIES = (
    inserting.commands,
    recalling.commands,
    moving.commands,
    killing.commands,
    isearch.commands,
    completing.commands,
    reshaping.commands,
    search.commands,
    arguments.commands,
    macros.commands,
    miscellany.commands,
    modes.commands,
    motions.commands,
    operators.commands,
    changes.commands,
    searching.commands,
)
_BUILT_IN = {name: command for family in FAMILIES for name, command in family.items()}


class CommandTable(Mapping[str, Command]):
    """Maps names to commands. An added command hides a built-in one of the same name."""

    def __init__(self) -> None:
        self.added: dict[str, Command] = {}

    def __getitem__(self, name: str) -> Command:
        return self.added.get(name) or _BUILT_IN[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_BUILT_IN | self.added)

    def __len__(self) -> int:
        return len(_BUILT_IN | self.added)
