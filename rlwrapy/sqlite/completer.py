"""This module connects the editor's TAB completion to the suggestions for the sqlite3 shell."""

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

_RECENT_ENTRIES = 1000
_MAX_ENTRY_LENGTH = 2000


def habits_in(history: Sequence[str]) -> Counter[str]:
    """Count, for each lower-case word, how many of the latest history entries contain it."""
    entries = (entry[:_MAX_ENTRY_LENGTH] for entry in islice(reversed(history), _RECENT_ENTRIES))
    return Counter(word for entry in entries for word in set(re.findall(r"\w+", entry.lower())))


def complete(
    shell: Shell,
    files: Completer,
    completion: Completion,
    words: list[str],
    habits: Mapping[str, int],
    goes_on: bool,
) -> list[str]:
    """Return the completions for an SQL statement or a dot command, and set up `completion`.

    `words` come from word lists and from the screen, and are the fallback. `files` completes file
    names. `goes_on` is True if the line continues a statement that has been sent in part.
    """
    line = completion.line
    end = completion.end
    catalog = shell.connection.catalog()
    earlier = shell.unfinished + "\n" if goes_on else ""
    offset = line.rfind("\n", 0, end) + 1
    is_command = (
        line.startswith(".", offset) and Source(Sqlite(), earlier + line[:offset]).is_finished
    )
    if is_command:
        found = dotcommands.suggest_argument(line[offset:end], catalog)
    else:
        # A dot command earlier in the entry has no semicolon, but is not part of the statement.
        text = without_dot_commands(line)
        found = suggest(earlier + text, len(earlier) + end, catalog, habits)
        offset = -len(earlier)
    if not found.matches and found.otherwise == "words":
        return words
    completion.start = max(found.start + offset, 0)
    completion.quote = ""
    completion.sort = False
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
    """Return the file or directory names that complete the word, and arrange for their quoting.

    In SQL a file name is always a string. A command's argument is quoted only if it must be.
    """
    opened = completion.word[:1] if completion.word.startswith(("'", '"')) else ""
    if is_command:
        typed = "".join(each.text for each in dotcommands.split_arguments("." + completion.word))
    else:
        typed = completion.word.removeprefix(opened).replace("''", "'")

    def format_match(name: str) -> str:
        name = os.path.expanduser(name)  # sqlite3 does not expand ~ itself.
        if not is_command:
            completion.quote = opened or "'"
            return completion.quote + name.replace("'", "''")
        completion.quote = opened or ('"' if dotcommands.needs_quotes(name) else "")
        if not completion.quote:
            return name
        return completion.quote + dotcommands.as_argument(name, opened)

    names = quoted_filenames(files, completion, typed, format_match)
    return [n for n in names if found.otherwise == "files" or os.path.isdir(files.locate(n))]
