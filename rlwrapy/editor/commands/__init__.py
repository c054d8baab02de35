"""The built-in commands, one module for each family."""

from ..registry import Command, Family


def families() -> list[Family]:
    from ..vi import changes, modes, motions, operators, searching
    from . import (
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

    emacs = moving, inserting, reshaping, killing, recalling, isearch, search, completing
    rest = arguments, macros, miscellany, modes, motions, operators, changes, searching
    return [module.commands for module in emacs + rest]


def builtin_commands() -> dict[str, Command]:
    return {name: command for family in families() for name, command in family.items()}
