"""What a command's first history starts with: rlwrap's entries, and the program's own."""

import os
import re
from collections.abc import Callable

from ... import HistoryFile
from ...text import ENCODING
from ..settings import paths
from ..settings.options import Options

_NEWEST_FIRST = "reversed:"
_VARIABLE = r"\$\{(\w+)(?::-([^}]*))?\}"
_PSQL_NEWLINE = "\x01"


def rlwraps_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    path = paths.rlwraps_file(options.name, "history")
    is_programs_own = path == _own_file(options)  # as ~/.psql_history is
    return [] if is_programs_own else _without_passwords(options, _read(path, warn))


def own_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    """Those in the file that --import-history names."""
    entries = [each.replace(_PSQL_NEWLINE, "\n") for each in _read(_own_file(options), warn)]
    if (options.import_history or "").startswith(_NEWEST_FIRST):
        entries.reverse()
    if is_unwanted := options.forget_matching:
        entries = [entry for entry in entries if not is_unwanted(entry)]
    return _without_passwords(options, entries)


def _own_file(options: Options) -> str:
    named = (options.import_history or "").removeprefix(_NEWEST_FIRST)
    return os.path.expanduser(re.sub(_VARIABLE, _value, named))


def _value(variable: re.Match[str]) -> str:
    return os.environ.get(variable[1]) or variable[2] or ""


def _read(path: str, warn: Callable[[str], object]) -> list[str]:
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
    warn(f"{file.path} is not all {ENCODING}; its other bytes are kept as they are")


def _without_passwords(options: Options, entries: list[str]) -> list[str]:
    if not options.forget_passwords or not entries:
        return entries
    from .passwords import PasswordWatch

    watch = PasswordWatch(options.language)
    return [entry for entry in entries if not watch.finds_one_in(entry)]
