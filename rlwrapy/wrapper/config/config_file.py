"""This module combines a bundled profile, the user's config.toml and the command line.

Each is a layer of settings that overrides the ones before it.
"""

import os
import re
from collections.abc import Callable
from typing import Any

from ...textfile import read_text
from . import paths
from .completion_rules import parse_rules
from .options import (
    LONG_NAMES,
    PROFILE,
    SQL_PLUGIN,
    Option,
    Options,
    Rule,
    Setting,
    UsageError,
    nearest,
)
from .profiles import PROFILES, profile_name

_PATHS = (
    Options.file,
    Options.plugin,
    Options.history_filename,
    Options.logfile,
    Options.debug_log,
)
_KEYS = [name for name, (option, _) in LONG_NAMES.items() if not option.is_action]


def resolve(given: Options, flags: list[Setting], warn: Callable[[str], object]) -> Options:
    """Return the options in force: the command's profile, then the user's file, then `flags`.

    `given` holds the options made from the flags alone. Raises UsageError.
    """
    warnings: list[str] = []
    options = _layered(given, flags, warnings.append)
    options.runs_script = _runs_script(options)
    _check_colour_names(options)
    if not options.no_warnings:
        for warning in warnings:
            warn(warning)
    return options


def _runs_script(options: Options) -> bool:
    """Return True if the program's arguments match a pattern of --script-arguments.

    With -C, the program may come later in the command, as in `env X=1 python3 x.py`.
    """
    words = options.command
    names = [profile_name(os.path.basename(word)) for word in words]
    if options.profile in names and options.profile:
        words = words[names.index(options.profile) :]
    elif options.is_from_profile(Options.script_arguments):
        return False
    arguments = " ".join(re.sub(r"\s", "_", word) for word in words[1:])
    return any(re.search(pattern, arguments) for pattern in options.script_arguments)


def _check_colour_names(options: Options) -> None:
    """Raise UsageError if the user has named a language or style that Pygments does not know."""
    for option in Options.highlight, Options.highlight_style:
        if (name := options.values.get(option)) and not options.is_from_profile(option):
            # Pygments is slow to import.
            from ...features.highlight.lexer import find_lexer, find_style

            find = find_lexer if option is Options.highlight else find_style
            try:
                find(name)
            except ValueError as error:
                raise options.settings[option][-1].mistake(str(error)) from None


def _layered(given: Options, flags: list[Setting], warn: Callable[[str], object]) -> Options:
    """Read the config file, and return the options that it, the profile and `flags` give.

    --plain on the command line skips both the file and the profile. In the file, it skips the
    profile.
    """
    if given.plain:
        return given
    path = paths.config_file()
    document = _load(path, warn)
    tables = document.pop("command", {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise UsageError(f"{path}: command: must hold tables such as [command.sqlite3]")
    folder = os.path.dirname(path)
    by_command = {n: _Layer(t, f"{path} [command.{n}]", folder) for n, t in tables.items()}
    layers = [_Layer(document, path, folder), *filter(None, [by_command.get(given.name)])]
    options = _in_force(given.command, layers, flags)
    if options.plain or not (name := profile_name(given.name)):
        return options
    layers.insert(0, _Layer(PROFILES[name], f"{PROFILE} {name}", folder))
    options = _in_force(given.command, layers, flags)
    options.profile = name
    return options


class _Layer:
    """A _Layer holds the settings and completion rules of one table of a config file or profile."""

    def __init__(self, table: dict[str, Any], origin: str, folder: str) -> None:
        table = dict(table)
        tables = table.pop("completion", [])
        self.settings = _settings(table, origin, folder)
        # `completion = false` drops the rules of the earlier layers.
        self.drops_rules = tables is False
        self.rules: list[Rule] = []
        if tables not in ([], False):
            self.rules = parse_rules(tables, origin, is_trusted=origin.startswith(PROFILE))


def _in_force(command: list[str], layers: list[_Layer], flags: list[Setting]) -> Options:
    """Return the options that result from applying `layers` in order, and then `flags`."""
    options = Options(command, [each for layer in layers for each in layer.settings] + flags)
    for layer in layers:
        options.rules = layer.rules if layer.drops_rules else layer.rules + options.rules
    return options


def _load(path: str, warn: Callable[[str], object]) -> dict[str, Any]:
    """Return the parsed TOML file, or an empty table if it does not exist. Raises UsageError."""
    try:
        text = read_text(path, warn)
    except OSError as error:
        if not os.path.lexists(path):
            return {}
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    import tomllib  # It is slow to import, and most users have no config file.

    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path}: {error}") from None


def _settings(table: dict[str, Any], origin: str, folder: str) -> list[Setting]:
    """Turn a TOML table into settings, with relative paths resolved against `folder`."""
    settings = []
    # A table has no order, so break-chars is put first, where it applies to the table's word lists.
    for key, value in sorted(table.items(), key=lambda item: item[0] != "break-chars"):
        if key not in _KEYS:
            meant = nearest(key, [*_KEYS, "command", "completion"])
            raise UsageError(f"{origin}: unknown key {key}; nearest is {meant}")
        option, is_on = LONG_NAMES[key]
        try:
            texts = _texts(option, is_on, value)
        except ValueError as error:
            raise UsageError(f"{origin}: {key}: must be {error}") from None
        for text in texts:
            if option in _PATHS and isinstance(text, str) and text not in ("", ".", SQL_PLUGIN):
                # A path is relative to the config file, never to the current folder.
                text = os.path.join(folder, os.path.expanduser(text))
            settings.append(Setting(option, text, origin))
    return settings


def _texts(option: Option[Any], is_on: bool, value: object) -> list[str | bool]:
    """Return the command-line arguments (or True and False) that a TOML value stands for.

    If the value has the wrong type, raises ValueError with a description of the right one.
    """
    if not option.metavar or not is_on:
        if not isinstance(value, bool):
            raise ValueError("true or false")
        return [] if option.metavar and not value else [value == is_on]
    if value is False or value == []:
        return [False]
    if value is True and option.bare is not None:
        # For a list, False first drops the values of the earlier layers.
        return [False, option.bare] if option.is_list else [option.bare]
    items = value if isinstance(value, list) and option.is_list else [value]
    if not all(type(item) in (str, int) and "\0" not in str(item) for item in items):
        raise ValueError(f"a {option.metavar}, as on the command line, or false")
    return [str(item) for item in items]
