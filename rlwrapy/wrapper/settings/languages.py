"""Checking the names that --highlight and --highlight-style were given, before the child starts."""

import os
from contextlib import suppress

from ...light_stdlib import PathFinder
from .options import Options


def check_names(options: Options) -> None:
    """Raises UsageError. Pygments is slow to load, so a name that its index holds is trusted."""
    for option, index in (Options.highlight, "lexers"), (Options.highlight_style, "styles"):
        name = options.values.get(option)
        if name is None or options.is_from_profile(option) or _is_in_index(name, index):
            continue
        from ...colouring.lexing import find_lexer, find_style

        try:
            find = find_lexer if option is Options.highlight else find_style
            find(name)
        except ValueError as error:
            raise options.settings[option][-1].mistake(str(error)) from None


def _is_in_index(name: str, index: str) -> bool:
    package = PathFinder.find_spec("pygments")
    path = os.path.join(os.path.dirname((package and package.origin) or ""), index, "_mapping.py")
    with suppress(OSError), open(path, encoding="utf-8") as file:
        return name.islower() and "/" not in name and repr(name) in file.read()
    return False
