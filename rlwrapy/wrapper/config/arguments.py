"""This module parses the command line as GNU getopt would, stopping at the wrapped command."""

import os
import shutil
from typing import Any

from .mistakes import UsageError, nearest
from .options import ALL, COMMAND_LINE, LONG_NAMES, Option, Options, Setting
from .values import COLOURS


class CommandNotFound(UsageError):
    """This is raised if the command does not exist, and may be meant as an option's argument."""


def parse_arguments(arguments: list[str]) -> tuple[list[Setting], list[str]]:
    """Split `arguments` into our settings, in order, and the command to run. Raises UsageError."""
    settings: list[Setting] = []
    rest = list(arguments)
    word = ""
    while rest and rest[0].startswith("-") and rest[0] != "-":
        word = rest.pop(0)
        if word == "--":
            break
        settings += _long(word[2:], rest) if word.startswith("--") else _short(word[1:], rest)
    if settings and len(rest) > 1 and word != "--":
        _refuse_detached_argument(settings[-1], word, rest[0])
    return settings, rest


def _refuse_detached_argument(last: Setting, word: str, following: str) -> None:
    """Raise UsageError if `following` looks like the optional argument of the last option.

    An optional argument must be attached, as in -pRed. After a space it would be run as the
    command. `word` is the word of the command line that gave the setting `last`.
    """
    option = last.option
    is_bare = "=" not in word if word.startswith("--") else word.endswith(option.letter)
    if option.bare is None or last.text != option.bare or not is_bare:
        return
    advice = f"must be attached to its option: -{option.letter}{following}"
    if option is Options.prompt_colour and _is_colour(following):
        raise UsageError(f"the colour {advice}")
    takes_text = option in (Options.always_readline, Options.multi_line)
    if takes_text and not shutil.which(following, os.F_OK):
        raise CommandNotFound(f"{following} is no command; a {option.metavar.lower()} {advice}")


def _is_colour(word: str) -> bool:
    return word.lower() in COLOURS or (";" in word and not word.strip("0123456789;"))


def _short(letters: str, rest: list[str]) -> list[Setting]:
    """Parse a group of short options, such as "irc". An argument may be popped from `rest`."""
    settings = []
    for index, letter in enumerate(letters):
        option = next((each for each in ALL if each.letter == letter), None)
        if option is None:
            raise UsageError(f"unknown option -{letter} (see --help)")
        attached = letters[index + 1 :] if option.metavar else ""
        settings.append(_setting(option, f"-{letter}", attached or None, rest))
        if option.metavar:
            break
    return settings


def _long(word: str, rest: list[str]) -> list[Setting]:
    """Parse a long option, given without its dashes. Its argument may be popped from `rest`."""
    name, equals, attached = word.partition("=")
    option, is_on = _named(name)
    if equals and not (is_on and option.metavar):
        raise UsageError(f"--{name} takes no argument")
    if not is_on:
        return [Setting(option, False, COMMAND_LINE)]
    return [_setting(option, f"--{option.name}", attached if equals else None, rest)]


def _named(prefix: str) -> tuple[Option[Any], bool]:
    """Return the option that a long name or abbreviation means, and whether it turns it on.

    Raises UsageError if the name is unknown or ambiguous.
    """
    if prefix in LONG_NAMES:
        return LONG_NAMES[prefix]
    found = {meaning: name for name, meaning in LONG_NAMES.items() if name.startswith(prefix)}
    # rlwrap's own options come first, so that an abbreviation that worked there works here.
    rlwraps = [meaning for meaning in found if meaning[0].letter and meaning[1]]
    oldest = min((option.release for option, _ in found), default=0)
    meanings = rlwraps or [meaning for meaning in found if meaning[0].release == oldest]
    if not meanings:
        meant = nearest(prefix, [*LONG_NAMES])
        advice = f"; nearest is --{meant}" if meant else " (see --help)"
        raise UsageError(f"unknown option --{prefix}{advice}")
    if len(meanings) > 1:
        raise UsageError(
            f"--{prefix} could be {' or '.join('--' + found[m] for m in meanings[:6])}"
        )
    return meanings[0]


def _setting(option: Option[Any], spelling: str, attached: str | None, rest: list[str]) -> Setting:
    """Return the setting for one option, popping its argument from `rest` if it needs one."""
    if not option.metavar:
        return Setting(option, True, COMMAND_LINE)
    text = option.bare if attached is None else attached
    if text is None and not rest:
        raise UsageError(f"{spelling} needs an argument")
    return Setting(option, rest.pop(0) if text is None else text, COMMAND_LINE)
