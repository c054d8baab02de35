"""This module reads the entries with which a command's new history starts.

They come from rlwrap's history file, and from the history file of the program itself.
"""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from ...history.file import HistoryFile
from ...text import ENCODING, decode
from ..config import paths
from ..config.options import Options
from .password_statements import PasswordStatementFinder

# The argument of --import-history may start with the name of the file's format.
_FORM = r"^(reversed|node|python):"
# psql writes this in place of a newline within an entry.
_PSQL_NEWLINE = "\x01"


def rlwraps_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    """Return the entries of rlwrap's history file for the command, oldest first."""
    path = paths.rlwraps_file(options.name, "history")
    # The program's own file may have the name that rlwrap would use, as ~/.psql_history does.
    is_programs_own = path == _own_file(options)[1]
    return [] if is_programs_own else _without_passwords(options, _read(path, warn))


def own_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    """Return the entries of the file that --import-history names, oldest first.

    Entries that -g or --forget-passwords would keep out of the history are left out.
    """
    form, path = _own_file(options)
    entries = _with_inner_returns(form, path) or _read(path, warn)
    entries = [each.replace(_PSQL_NEWLINE, "\n") for each in entries]
    if form in ("reversed", "node"):
        entries.reverse()
    if is_unwanted := options.forget_matching:
        entries = [entry for entry in entries if not is_unwanted(entry)]
    return _without_passwords(options, entries)


def _own_file(options: Options) -> tuple[str, str]:
    """Return the format (or "") and the expanded path that --import-history gives."""
    named = options.import_history or ""
    form = "".join(re.findall(_FORM, named))
    return form, paths.expand(re.sub(_FORM, "", named))


def _with_inner_returns(form: str, path: str) -> list[str]:
    """Read a Python or Node history file that has a CR between the lines of an entry.

    Return its entries, or an empty list if the file is not of that kind.
    """
    text = ""
    if form in ("python", "node") and os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            text = decode(file.read())
    if form == "python" and "\r\n" in text and re.search("[^\r]\n", text):
        entries = (each.replace("\r\n", "\n").strip("\n") for each in re.split("(?<!\r)\n", text))
    elif form == "node" and re.search("\r[^\n]", text):
        entries = ("\n".join(each.rstrip("\r").split("\r")[::-1]) for each in text.split("\n"))
    else:
        return []
    return list(filter(None, entries))


def _read(path: str, warn: Callable[[str], object]) -> list[str]:
    """Return the entries of a history file, or an empty list if it is missing or unreadable."""
    file = HistoryFile(path)
    try:
        entries = file.read()
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        warn(f"cannot read {path}: {error.strerror}")
        return []
    if file.is_foreign:
        warn_of_foreign_bytes(file, warn)
    return entries


def warn_of_foreign_bytes(file: HistoryFile, warn: Callable[[str], object]) -> None:
    """Warn that a history file has bytes that are not valid in the current encoding."""
    warn(f"{file.path} is not all {ENCODING}; its other bytes are kept as they are")


def _without_passwords(options: Options, entries: list[str]) -> list[str]:
    """Return `entries`, without those that contain a password that is not to be saved."""
    if not entries:
        return entries
    finder = PasswordStatementFinder(options)
    return [entry for entry in entries if not finder.finds_one_in(entry)]
