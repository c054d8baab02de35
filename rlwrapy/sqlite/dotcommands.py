"""This module splits and completes the sqlite3 shell's own commands, which start with a dot."""

import re
from typing import NamedTuple

from . import shell_words
from .catalog import Catalog
from .match import Match
from .suggest import Suggestions

_SWITCH = "on off"
# This gives the operands of commands, separated by commas. Each operand lists what it may be: words
# or @kinds. "..." means that the operand before it can be repeated. The options of each command,
# and the words for a first operand that the shell can list, are in `shell_words`.
_OPERANDS = {
    **dict.fromkeys("auth bail binary changes crlf echo headers".split(), _SWITCH),
    **dict.fromkeys(("dbinfo", "vfsinfo", "vfsname"), "@schema"),
    **dict.fromkeys(("backup", "restore", "save"), "@file @schema, @file"),
    **dict.fromkeys(("archive", "shell", "system"), "@file, ..."),
    **dict.fromkeys(("clone", "load", "once", "open", "read"), "@file"),
    **dict.fromkeys(("indexes", "sha3sum"), "@table"),
    "cd": "@directory",
    "connection": "close",
    "dbconfig": f", {_SWITCH}",
    "dump": "@table @view, ...",
    "eqp": f"{_SWITCH} full trigger",
    "explain": f"{_SWITCH} auto",
    "fullschema": "--indent",
    "help": "@command -all",
    "import": "@file, @table",
    "imposter": "@index",
    "lint": "fkey-indexes",
    "log": f"@file {_SWITCH} stderr stdout",
    "mode": ", @table",
    "output": "@file stdout",
    "parameter": "clear init list set unset",
    "scanstats": f"{_SWITCH} est",
    "schema": "@table @view @index @trigger",
    "stats": f"{_SWITCH} stmt vmstep",
    "tables": "@table @view",
    "timer": f"{_SWITCH} once",
    "trace": "@file off stderr stdout",
}
# This says what the value of an option may be, if there is a list.
_OPTION_VALUES = {
    **dict.fromkeys(("border", "limits", "textjsonb", "wordwrap"), _SWITCH),
    **dict.fromkeys(("screenwidth", "sw"), "auto"),
    **dict.fromkeys(("a", "append", "f", "file"), "@file"),
    **dict.fromkeys(("C", "directory"), "@directory"),
    "blob-quote": "auto hex json size sql tcl text",
    "escape": "ascii off symbol",
    "quote": f"{_SWITCH} csv html json relaxed sql tcl",
    "schema": "@schema",
    "tablename": "@table",
    "title": f"{_SWITCH} csv html json sql tcl",
}
# These are meant for SQLite's own developers, and are offered only if nothing else matches.
_DEVELOPER_COMMANDS = "auth check filectrl imposter nonce selftest testcase testctrl".split()
# The shell takes an ambiguous abbreviation for the first of these that it fits.
_PREFERRED = "clone dump echo headers import indexes output recover scanstats separator tables"
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_ARGUMENT = r"""(?s)'([^']*)('?)|"((?:\\.|[^"\\])*)\\?("?)|\S+"""


class Argument(NamedTuple):
    """This is one word of a dot command: its text without quotes, and its span in the line."""

    text: str
    start: int
    end: int
    open_quote: str = ""  # This is the opening quote, if it has not been closed.


def split_arguments(line: str) -> list[Argument]:
    """Split a dot command into its name, without the dot, followed by its arguments."""
    arguments = []
    for found in re.compile(_ARGUMENT).finditer(line, line.index(".") + 1):
        if found[0][0] in "'\"":
            text = found[1] if found[3] is None else _unescaped(found[3])
            arguments.append(
                Argument(text, *found.span(), "" if found[2] or found[4] else found[0][0])
            )
        else:
            arguments.append(Argument(found[0], *found.span()))
    return arguments


def _unescaped(text: str) -> str:
    """Return the text that stands between double quotes, with its backslash escapes resolved."""
    return re.sub(r"(?s)\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)


def without_semicolon(line: str) -> str:
    """Return a dot command without one final semicolon, which newer shells ignore."""
    return line.rstrip().removesuffix(";")


def full_name(typed: str) -> str:
    """Return the command that the shell runs for `typed`, or `typed` itself if that is unknown."""
    typed = "indexes" if typed == "indices" else typed
    names = [name for name in shell_words.COMMANDS if name.startswith(typed)]
    if not typed or typed in names:
        return typed
    return (
        names[0] if len(names) == 1 else next((n for n in _PREFERRED.split() if n in names), typed)
    )


def parse_arguments(
    name: str, arguments: list[str], version: tuple[int, int] = shell_words.VERSION
) -> tuple[list[str], dict[str, str | None]]:
    """Return the operands among the arguments of the command `name`, and its options.

    Each option is named without its dashes, since the shell takes one or two. Its value is "" if it
    takes none, and None if that is still to come.
    """
    words = _available(shell_words.COMMANDS.get(name, "").split(), name, version)
    with_value = {word.strip("-=") for word in words if word.endswith("=")}
    operands = []
    options: dict[str, str | None] = {}
    remaining = iter(arguments)
    for word in remaining:
        if word.startswith("-"):
            option = word.lstrip("-")
            options[option] = next(remaining, None) if option in with_value else ""
        else:
            operands.append(word)
    return operands, options


def as_argument(text: str, quote: str = "") -> str:
    """Escape `text` for use inside `quote` or, if none is given, inside double quotes."""
    return text if quote == "'" else re.sub(r'["\\]', r"\\\g<0>", text)


def needs_quotes(text: str) -> bool:
    """Return True if `text` must be quoted to be one argument of a dot command."""
    return bool(re.search(r"""[\s\\]|^['"]""", text))


def suggest_argument(
    line: str, catalog: Catalog, version: tuple[int, int] = shell_words.VERSION
) -> Suggestions:
    """Return the completions for the command or argument at the end of a dot command's `line`.

    `version` is that of the shell. One between the oldest and the newest may have the newer words,
    and gets them if nothing else fits.
    """
    found = _suggestions(line, catalog, version)
    if found.matches or found.otherwise or version <= shell_words.OLDEST_VERSION:
        return found
    return _suggestions(line, catalog, shell_words.VERSION)


def _suggestions(line: str, catalog: Catalog, version: tuple[int, int]) -> Suggestions:
    """Return those completions that a shell of this version is known to accept."""
    arguments = split_arguments(line)
    is_in_argument = arguments and arguments[-1].end == len(line)
    typed = arguments.pop() if is_in_argument else Argument("", len(line), len(line))
    if not arguments:
        names = [name for name in _commands(version) if name.startswith(typed.text)]
        names = [name for name in names if name not in _DEVELOPER_COMMANDS] or names
        return Suggestions(typed.start - 1, [Match("." + name, "command") for name in names])
    name = full_name(arguments[0].text)
    wanted = _wanted(name, [each.text for each in arguments[1:]], typed.text, version)
    if "@command" in wanted and typed.text.startswith("."):
        typed = Argument(typed.text[1:], typed.start + 1, typed.end)
    matches = [
        Match(_format_argument(word, typed.open_quote), kind)
        for word, kind in _candidates(wanted, catalog, typed.text, version)
        if word.lower().startswith(typed.text.lower())
    ]
    otherwise = "files" if "@file" in wanted else ""
    if "@directory" in wanted:
        otherwise = "directories"
    return Suggestions(typed.start, matches, otherwise)


def _commands(version: tuple[int, int]) -> list[str]:
    """Return the commands that a shell of this version is known to have."""
    newer = shell_words.NEWER_COMMANDS if version < shell_words.VERSION else []
    return [name for name in shell_words.COMMANDS if name not in newer]


def _available(words: list[str], name: str, version: tuple[int, int]) -> list[str]:
    """Return those `words` of the command `name` that a shell of this version is known to have.

    An option loses its "=" if only newer shells take a value for it.
    """
    newer = shell_words.NEWER_WORDS.get(name, "").split() if version < shell_words.VERSION else []
    return [w.rstrip("=") if w in newer else w for w in words if w.rstrip("=") not in newer]


def _wanted(name: str, earlier: list[str], typed: str, version: tuple[int, int]) -> list[str]:
    """Return the words, options and @kinds that the command `name` accepts after `earlier`."""
    places = _OPERANDS.get(name, "").split(", ")
    first = f"{places[0]} {shell_words.COMMANDS.get(name, '')}".split()
    places[0] = " ".join(_available(first, name, version)).replace("=", "")
    if typed.startswith("-"):
        return [word for word in places[0].split() if word.startswith("-")]
    given, options = parse_arguments(name, earlier, version)
    for option, value in options.items():
        if value is None:
            return _OPTION_VALUES.get(option, "").split()
    if name == "mode" and given not in ([], ["insert"]):
        return []
    place = places[0] if places[-1] == "..." else "".join(places[len(given) : len(given) + 1])
    return [word for word in place.split() if not word.startswith("-")]


def _candidates(
    wanted: list[str], catalog: Catalog, typed: str, version: tuple[int, int]
) -> list[tuple[str, str]]:
    """Expand the words and @kinds in `wanted` into pairs of a completion and its description."""
    schema = typed.partition(".")[0]
    found = [(word, "value") for word in wanted if not word.startswith("@")]
    found += [(name, "command") for name in _commands(version) if "@command" in wanted]
    found += [(name, "database") for name in catalog.schemas if "@schema" in wanted]
    for kind in wanted:
        names = (item.name for item in catalog.items() if "@" + item.kind == kind)
        if schema in catalog.schemas and "." in typed:
            names = (f"{schema}.{i.name}" for i in catalog.items(schema) if "@" + i.kind == kind)
        found += [(name, kind[1:]) for name in sorted(names, key=str.lower)]
    return found


def _format_argument(word: str, quote: str) -> str:
    """Return `word` in the `quote` that the user opened, or in double quotes if it needs any."""
    if not quote and needs_quotes(word):
        quote = '"'
    return quote + as_argument(word, quote) + quote if quote else word
