"""What a command's first history starts with: rlwrap's entries, and the program's own."""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from ...history.file import HistoryFile
from ...text import ENCODING, decode
from ..config import paths
from ..config.options import Options
from .password_statements import PasswordStatementFinder

_FORM = r"^(reversed|node|python):"
_VARIABLE = r"\$\{(\w+)(?::-([^}]*))?\}"
_PSQL_NEWLINE = "\x01"


def rlwraps_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    path = paths.rlwraps_file(options.name, "history")
    is_programs_own = path == _own_file(options)[1]  # as ~/.psql_history is
    return [] if is_programs_own else _without_passwords(options, _read(path, warn))


def own_entries(options: Options, warn: Callable[[str], object]) -> list[str]:
    """Those in the file that --import-history names."""
    form, path = _own_file(options)
    entries = _with_inner_returns(form, path) or _read(path, warn)
    entries = [each.replace(_PSQL_NEWLINE, "\n") for each in entries]
    if form in ("reversed", "node"):
        entries.reverse()
    if is_unwanted := options.forget_matching:
        entries = [entry for entry in entries if not is_unwanted(entry)]
    return _without_passwords(options, entries)


def _own_file(options: Options) -> tuple[str, str]:
    """Its form, if that is given, and its path."""
    named = options.import_history or ""
    form = "".join(re.findall(_FORM, named))
    closed, brace, rest = re.sub(_FORM, "", named).rpartition("}")  # the rest has no variable
    path = re.sub(_VARIABLE, _value, closed + brace) + rest
    return form, os.path.expanduser(path)


def _with_inner_returns(form: str, path: str) -> list[str]:
    """The entries of a file that has a CR between the lines of one; none if it is no such file."""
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
    watch = PasswordStatementFinder(options.language)
    return [entry for entry in entries if not watch.finds_one_in(entry)]
