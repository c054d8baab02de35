"""This module combines a command's profile, the user's config.toml and the command line.

Each is a layer of settings that overrides the ones before it.
"""

import os
import re
from collections.abc import Callable

from . import paths
from .mistakes import UsageError
from .options import BUNDLED, OWN_LANGUAGE, Options, Setting
from .profile_file import PROFILE_KEYS
from .profiles import Profile, find_profile
from .tables import Layer, Table, check_keys, read_toml


def resolve(given: Options, flags: list[Setting], warn: Callable[[str], object]) -> Options:
    """Return the options in force: the command's profile, then the user's file, then `flags`.

    `given` holds the options made from the flags alone. --plain on the command line skips both the
    file and the profile. In the file, it skips the profile. Raises UsageError.
    """
    warnings: list[str] = []
    options = given
    profile = None
    if not given.plain:
        layers = _config_layers(given.name, warnings.append)
        options = _in_force(given.command, layers, flags)
        if not options.plain and (profile := _profile_for(options, given, warnings.append)):
            options = _in_force(given.command, profile.layers + layers, flags)
            options.profile = profile.bundled_name
            options.profile_files = profile.files
            options.word_list = profile.word_list
            options.own_language = profile.language
    options.runs_script = _runs_script(options, profile)
    _check_languages(options)
    if not options.no_warnings:
        for warning in warnings:
            warn(warning)
    return options


def _config_layers(name: str, warn: Callable[[str], object]) -> list[Layer]:
    """Read the config file, and return its general layer and any layer for the command `name`.

    The tables of all other commands are checked too.
    """
    path = paths.config_file()
    document = read_toml(path, warn)
    tables = document.pop("command", {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise UsageError(f"{path}: command: must hold tables such as [command.sqlite3]")
    folder = os.path.dirname(path)
    by_command = {n: _layer(t, f"{path} [command.{n}]", folder) for n, t in tables.items()}
    return [_layer(document, path, folder), *filter(None, [by_command.get(name)])]


def _layer(table: Table, origin: str, folder: str) -> Layer:
    for key in table:
        if key in PROFILE_KEYS:
            raise UsageError(f"{origin}: {key} belongs in a file in {paths.profile_folder()}")
        if key == "command":
            raise UsageError(f"{origin}: unknown key {key}")
    check_keys(table, origin, ["command"])
    return Layer(table, origin, folder)


def _profile_for(options: Options, given: Options, warn: Callable[[str], object]) -> Profile | None:
    """Return the profile of the command, or of the name that the config file gives it.

    A name that has no profile only serves to keep a history apart, so the command keeps its own.
    """
    for name in dict.fromkeys([options.name, given.name]):
        if profile := find_profile(name, warn):
            return profile
    return None


def _in_force(command: list[str], layers: list[Layer], flags: list[Setting]) -> Options:
    """Return the options that result from applying `layers` in order, and then `flags`."""
    options = Options(command, [each for layer in layers for each in layer.settings] + flags)
    for layer in layers:
        options.rules = layer.rules if layer.drops_rules else layer.rules + options.rules
    return options


def _runs_script(options: Options, profile: Profile | None) -> bool:
    """Return True if the program's arguments match a pattern of --script-arguments.

    With -C, the program may come later in the command, as in `env X=1 python3 x.py`.
    """
    words = options.command
    is_program = [profile is not None and profile.serves(os.path.basename(w)) for w in words]
    if any(is_program):
        words = words[is_program.index(True) :]
    elif options.is_from_profile(Options.script_arguments):
        return False
    arguments = " ".join(re.sub(r"\s", "_", word) for word in words[1:])
    return any(re.search(pattern, arguments) for pattern in options.script_arguments)


def _check_languages(options: Options) -> None:
    """Raise UsageError if the user has named a language or a style that does not exist."""
    if options.continue_ == OWN_LANGUAGE and options.own_language is None:
        setting = options.settings[Options.continue_][-1]
        raise setting.mistake(f"{options.name} has no profile with a [language] table")
    for option in Options.highlight, Options.highlight_style:
        if not (name := options.values.get(option)):
            continue
        setting = options.settings[option][-1]
        if not setting.origin.startswith(BUNDLED):
            # Pygments is slow to import.
            from ...features.highlight.lexer import find_lexer, find_style

            find = find_lexer if option is Options.highlight else find_style
            try:
                find(name)
            except ValueError as error:
                raise setting.mistake(str(error)) from None
