"""This module reads TOML files, and turns one of their tables into settings.

The config file and the profiles both use the long names of options as keys.
"""

import os
from collections.abc import Callable, Collection
from typing import Any

from ...textfile import read_text
from .completion_rules import Rule, parse_rules
from .mistakes import UsageError, unknown_key
from .options import BUNDLED, LONG_NAMES, SQL_PLUGIN, Option, Options, Setting

Table = dict[str, Any]

OPTION_KEYS = [name for name, (option, _) in LONG_NAMES.items() if not option.is_action]
_PATHS = (
    Options.file,
    Options.plugin,
    Options.history_filename,
    Options.logfile,
    Options.debug_log,
)


class Layer:
    """A Layer holds the settings and completion rules of one table of a config file or profile."""

    def __init__(self, table: Table, origin: str, folder: str, *, in_profile: bool = False) -> None:
        """Convert `table`, whose relative paths start at `folder`. Raises UsageError."""
        table = dict(table)
        rules = table.pop("completion", [])
        self.settings = [
            Setting(option, text, origin, in_profile)
            for option, text in _arguments(table, origin, folder)
        ]
        # `completion = false` drops the rules of the earlier layers.
        self.drops_rules = rules is False
        self.rules: list[Rule] = []
        if rules not in ([], False):
            self.rules = parse_rules(rules, origin, is_trusted=origin.startswith(BUNDLED))


def read_toml(path: str, warn: Callable[[str], object]) -> Table:
    """Return the parsed TOML file, or an empty table if it does not exist. Raises UsageError."""
    try:
        text = read_text(path, warn)
    except OSError as error:
        if not os.path.lexists(path):
            return {}
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    import tomllib  # It is slow to import, and a command may have neither profile nor config.

    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path}: {error}") from None


def check_keys(table: Table, origin: str, other_keys: Collection[str]) -> None:
    """Raise UsageError if `table` has a key that is neither an option nor one of `other_keys`."""
    known = [*OPTION_KEYS, "completion", *other_keys]
    for key in table:
        if key not in known:
            raise UsageError(f"{origin}: {unknown_key(key, known)}")


def _arguments(table: Table, origin: str, folder: str) -> list[tuple[Option[Any], str | bool]]:
    """Return the options that a table sets, each with its argument as on the command line."""
    arguments = []
    # A table has no order, so break-chars is put first, where it applies to the table's word lists.
    for key, value in sorted(table.items(), key=lambda item: item[0] != "break-chars"):
        option, is_on = LONG_NAMES[key]
        try:
            texts = _texts(option, is_on, value)
        except ValueError as error:
            raise UsageError(f"{origin}: {key}: must be {error}") from None
        for text in texts:
            if option in _PATHS and isinstance(text, str) and text not in ("", ".", SQL_PLUGIN):
                # A path is relative to the file that names it, never to the current folder.
                text = os.path.join(folder, os.path.expanduser(text))
            arguments.append((option, text))
    return arguments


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
