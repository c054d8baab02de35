"""TAB in front of sqlite3."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice

from ..completion.completer import Completer, Completion
from ..completion.paths import quoted_filenames
from ..languages.source import Source
from ..languages.sql import Sqlite, without_dot_commands
from . import dotcommands
from .shell import Shell
from .suggest import Suggestions, suggest

_RECENT_ENTRIES, _START_OF_ENTRY = 1000, 2000


def habits_in(history: Sequence[str]) -> Counter[str]:
    """In how many of the latest entries each word is."""
    entries = (entry[:_START_OF_ENTRY] for entry in islice(reversed(history), _RECENT_ENTRIES))
    return Counter(word for entry in entries for word in set(re.findall(r"\w+", entry.lower())))


def complete(
    shell: Shell,
    files: Completer,
    completion: Completion,
    words: list[str],
    habits: Mapping[str, int],
    goes_on: bool,
) -> list[str]:
    """`words` are those from word lists and from the screen."""
    line, end, catalog = completion.line, completion.end, shell.connection.catalog()
    earlier = shell.unfinished + "\n" if goes_on else ""
    offset = line.rfind("\n", 0, end) + 1
    is_command = (
        line.startswith(".", offset) and Source(Sqlite(), earlier + line[:offset]).is_finished
    )
    if is_command:
        found = dotcommands.suggest_argument(line[offset:end], catalog)
    else:
        # A command earlier in the entry has no semicolon, and is no part of the statement.
        text = without_dot_commands(line)
        found, offset = suggest(earlier + text, len(earlier) + end, catalog, habits), -len(earlier)
    if not found.matches and found.otherwise == "words":
        return words
    completion.start, completion.quote, completion.sort = max(found.start + offset, 0), "", False
    if found.otherwise in ("files", "directories"):
        if names := _filenames(files, completion, found, is_command):
            return names
        completion.format_match = None
    completion.filenames = False
    completion.ignore_case = True
    completion.descriptions = {match.text: match.kind for match in found.matches}
    suffixes = {match.suffix for match in found.matches}
    if suffixes != {" "}:
        completion.append = suffixes.pop() if len(suffixes) == 1 else ""
    return [match.text for match in found.matches]


def _filenames(
    files: Completer, completion: Completion, found: Suggestions, is_command: bool
) -> list[str]:
    """In SQL a name is always a string; a command's argument is quoted only if it must be."""
    opened = completion.word[:1] if completion.word.startswith(("'", '"')) else ""
    if is_command:
        typed = "".join(each.text for each in dotcommands.split_arguments("." + completion.word))
    else:
        typed = completion.word.removeprefix(opened).replace("''", "'")

    def format_match(name: str) -> str:
        name = os.path.expanduser(name)  # sqlite3 would not
        if not is_command:
            completion.quote = opened or "'"
            return completion.quote + name.replace("'", "''")
        completion.quote = opened or ('"' if dotcommands.needs_quotes(name) else "")
        if not completion.quote:
            return name
        return completion.quote + dotcommands.as_argument(name, opened)

    names = quoted_filenames(files, completion, typed, format_match)
    return [n for n in names if found.otherwise == "files" or os.path.isdir(files.locate(n))]
