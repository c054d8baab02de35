"""This module splits and completes the sqlite3 shell's own commands, which start with a dot."""

import re
from typing import NamedTuple

from .catalog import Catalog
from .match import Match
from .suggest import Suggestions

_SWITCH = "on off"
_MODES = "ascii box column csv html insert json line list markdown qbox quote table tabs tcl"
_OUTPUT = "@file --bom -e -x"
# This gives each command's arguments, separated by commas. Each argument lists what it may be:
# words, options or @kinds. "..." means that the argument before it can be repeated.
COMMANDS = {
    **dict.fromkeys("auth bail binary changes crlf echo headers scanstats timer".split(), _SWITCH),
    **dict.fromkeys(
        """check connection databases excel exit expert filectrl nonce nullvalue print progress
        prompt quit recover selftest separator session show testcase testctrl timeout version
        vfslist width""".split(),
        "",
    ),
    **dict.fromkeys(("dbinfo", "vfsinfo", "vfsname"), "@schema"),
    **dict.fromkeys(("backup", "restore", "save"), "@file @schema, @file"),
    **dict.fromkeys(("archive", "shell", "system"), "@file, ..."),
    "cd": "@directory",
    "clone": "@file",
    "dbconfig": "defensive dqs_ddl dqs_dml enable_fkey enable_qpsg enable_trigger enable_view "
    f"legacy_alter_table load_extension trusted_schema writable_schema, {_SWITCH}",
    "dump": "@table @view --data-only --newlines --nosys --preserve-rowids, ...",
    "eqp": f"{_SWITCH} full trigger",
    "explain": f"{_SWITCH} auto",
    "fullschema": "--indent",
    "help": "@command -all",
    "import": "@file --ascii --csv --schema --skip -v, @table",
    "imposter": "@index",
    "indexes": "@table",
    "limit": "attached column compound_select expr_depth function_arg length like_pattern_length "
    "sql_length trigger_depth variable_number vdbe_op worker_threads",
    "lint": "fkey-indexes",
    "load": "@file",
    "log": "@file off stderr stdout",
    "mode": f"{_MODES} --noquote --quote --wordwrap --wrap --ww, @table",
    "once": _OUTPUT,
    "open": "@file --append --deserialize --hexdb --maxsize --new --nofollow --readonly --zip",
    "output": f"{_OUTPUT} stdout",
    "parameter": "clear init list set unset",
    "read": "@file",
    "schema": "@table @view @index @trigger --indent --nosys",
    "sha3sum": "@table --schema",
    "stats": f"{_SWITCH} stmt vmstep",
    "tables": "@table @view",
    "trace": "@file off stderr stdout --close --expanded --plain --profile --row --stmt",
}
# These are meant for SQLite's own developers, and are offered only if nothing else matches.
_DEVELOPER_COMMANDS = "auth check filectrl imposter nonce selftest testcase testctrl".split()
_OPTIONS_WITH_A_VALUE = ("--skip", "--schema", "--wrap", "--wordwrap", "--maxsize")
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
            text = found[1] if found[3] is None else re.sub(r"(?s)\\(.)", r"\1", found[3])
            arguments.append(
                Argument(text, *found.span(), "" if found[2] or found[4] else found[0][0])
            )
        else:
            arguments.append(Argument(found[0], *found.span()))
    return arguments


def full_name(typed: str) -> str:
    """Return the command that `typed` abbreviates, or `typed` itself if there is not just one.

    The shell accepts any prefix of a command that is long enough.
    """
    typed = "indexes" if typed == "indices" else typed
    names = [name for name in COMMANDS if name.startswith(typed)]
    return typed if typed in COMMANDS or len(names) != 1 else names[0]


def operands(arguments: list[str]) -> list[str]:
    """Return the arguments that are neither options nor the values of options."""
    before = ["", *arguments]
    pairs = zip(before, arguments, strict=False)
    return [word for last, word in pairs if word[:1] != "-" and last not in _OPTIONS_WITH_A_VALUE]


def as_argument(text: str, quote: str = "") -> str:
    """Escape `text` for use inside `quote` or, if none is given, inside double quotes."""
    return text if quote == "'" else re.sub(r'["\\]', r"\\\g<0>", text)


def needs_quotes(text: str) -> bool:
    """Return True if `text` must be quoted to be one argument of a dot command."""
    return bool(re.search(r"""[\s\\]|^['"]""", text))


def suggest_argument(line: str, catalog: Catalog) -> Suggestions:
    """Return the completions for the command or argument at the end of a dot command's `line`."""
    arguments = split_arguments(line)
    is_in_argument = arguments and arguments[-1].end == len(line)
    typed = arguments.pop() if is_in_argument else Argument("", len(line), len(line))
    if not arguments:
        names = sorted(name for name in COMMANDS if name.startswith(typed.text))
        names = [name for name in names if name not in _DEVELOPER_COMMANDS] or names
        return Suggestions(typed.start - 1, [Match("." + name, "command") for name in names])
    name, *earlier = (each.text for each in arguments)
    wanted = _wanted(full_name(name), earlier, typed.text)
    if "@command" in wanted and typed.text.startswith("."):
        typed = Argument(typed.text[1:], typed.start + 1, typed.end)
    matches = [
        Match(_format_argument(word, typed.open_quote), kind)
        for word, kind in _candidates(wanted, catalog, typed.text)
        if word.lower().startswith(typed.text.lower())
    ]
    otherwise = "files" if "@file" in wanted else ""
    if "@directory" in wanted:
        otherwise = "directories"
    return Suggestions(typed.start, matches, otherwise)


def _wanted(name: str, earlier: list[str], typed: str) -> list[str]:
    """Return the words, options and @kinds that the command `name` accepts after `earlier`."""
    places = COMMANDS.get(name, "").split(", ")
    if typed.startswith("-"):
        return [word for word in places[0].split() if word.startswith("-")]
    if earlier and earlier[-1] in _OPTIONS_WITH_A_VALUE and name in ("import", "mode", "open"):
        return {"--schema": ["@schema"], "--wordwrap": _SWITCH.split()}.get(earlier[-1], [])
    given = operands(earlier)
    if name == "mode" and given not in ([], ["insert"]):
        return []
    place = places[0] if places[-1] == "..." else "".join(places[len(given) : len(given) + 1])
    return [word for word in place.split() if not word.startswith("-")]


def _candidates(wanted: list[str], catalog: Catalog, typed: str) -> list[tuple[str, str]]:
    """Expand the words and @kinds in `wanted` into pairs of a completion and its description."""
    schema = typed.partition(".")[0]
    found = [(word, "value") for word in wanted if not word.startswith("@")]
    found += [(name, "command") for name in sorted(COMMANDS) if "@command" in wanted]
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
