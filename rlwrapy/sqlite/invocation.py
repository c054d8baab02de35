"""This module reads sqlite3's command line, and finds the script that the shell starts with."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from . import shell_words

# The shell's help lists these options only in some builds.
_RARE_OPTIONS = ("-heap=", "-sorterref=", "-threadsafe=")
_VALUE_COUNTS = {
    option.strip("-="): option.count("=")
    for option in (*shell_words.PROGRAM_OPTIONS, *_RARE_OPTIONS)
}
_XDG_VERSION = (3, 41)


class Invocation(NamedTuple):
    """An invocation is the database and the options that sqlite3 was started with."""

    database: str
    options: list[tuple[str, str]]  # Each is a name without dashes, and its first value or "".

    def init_script(self, environ: Mapping[str, str], version: tuple[int, int]) -> str:
        """Return the path of the script that a shell of this version reads first, or ""."""
        options = dict(self.options)
        if "noinit" in options:
            return ""
        if "init" in options:
            return options["init"]
        home = environ.get("HOME") or os.path.expanduser("~")
        folder = environ.get("XDG_CONFIG_HOME") or os.path.join(home, ".config")
        path = os.path.join(folder, "sqlite3", "sqliterc")
        is_used = version >= _XDG_VERSION and os.path.exists(path)
        return path if is_used else os.path.join(home, ".sqliterc")


def parse_command_line(command: Sequence[str]) -> Invocation:
    """Return what sqlite3's command line says. Its first word is the program."""
    words = list(command[1:])
    names = []
    options = []
    while words:
        word = words.pop(0)
        if word == "--":
            names += words
            break
        if word.startswith("-"):
            count = _VALUE_COUNTS.get(word.lstrip("-"), 0)
            options.append((word.lstrip("-"), "".join(words[: min(count, 1)])))
            del words[:count]
        else:
            names.append(word)
    return Invocation("".join(names[:1]), options)
