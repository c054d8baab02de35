"""This module connects the editor's TAB completion to the suggestions for the sqlite3 shell."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ..completion.completer import Completer, Completion
from ..completion.paths import quoted_filenames
from ..languages.sql import without_dot_commands
from . import dotcommands
from .catalog import Catalog
from .functions import FIRST_VERSIONS
from .match import Match
from .script import around_cursor, is_between_statements
from .suggest import Suggestions, suggest

_RECENT_ENTRIES = 1000
_MAX_ENTRY_LENGTH = 2000
_MAX_HABITS_LENGTH = 200_000


class SessionState(NamedTuple):
    """This is what completion needs to know about the session, beyond the entry itself."""

    catalog: Catalog
    earlier: str  # These lines of the statement at the cursor have already been sent.
    habits: Mapping[str, int]
    version: tuple[int, int]


def habits_in(history: Sequence[str]) -> Counter[str]:
    """Count, for each lower-case word, how many of the latest history entries contain it.

    If the entries are long, fewer are counted, so that this stays quick.
    """
    habits = Counter[str]()
    length = 0
    for entry in islice(reversed(history), _RECENT_ENTRIES):
        start = entry[:_MAX_ENTRY_LENGTH]
        habits.update(set(re.findall(r"\w+", start.lower())))
        length += len(start)
        if length > _MAX_HABITS_LENGTH:
            break
    return habits


def complete(
    state: SessionState, files: Completer, completion: Completion, words: list[str]
) -> list[str]:
    """Return the completions for an SQL statement or a dot command, and set up `completion`.

    `words` come from word lists and from the screen, and are the fallback. `files` completes file
    names.
    """
    line = completion.line
    end = completion.end
    offset = line.rfind("\n", 0, end) + 1
    # A dot command earlier in the entry has no semicolon, but is not part of the statement.
    text, cursor = around_cursor(
        state.earlier + without_dot_commands(line), len(state.earlier) + end
    )
    is_command = line.startswith(".", offset) and is_between_statements(
        text[: max(cursor - (end - offset), 0)]
    )
    if is_command:
        if end == offset:  # Nothing can stand in front of a dot command.
            return []
        found = dotcommands.suggest_argument(line[offset:end], state.catalog, state.version)
    else:
        found = suggest(text, cursor, state.catalog, state.habits)
        found = found._replace(matches=[m for m in found.matches if _exists(m, state.version)])
        offset = end - cursor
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


def _exists(match: Match, version: tuple[int, int]) -> bool:
    """Return False if `match` is a function that this version of SQLite does not have yet."""
    return match.suffix != "(" or FIRST_VERSIONS.get(match.text.lower(), version) <= version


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
