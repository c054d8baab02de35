"""Telling whether an entry is finished, in a Lisp-like language or in SQL."""

import re
from typing import NamedTuple

_SQL_TOKEN = r"""(?s)--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|`[^`]*`|/\*|\w+|\S"""
_SQL_COMMAND = r"\s*[.\\]"  # sqlite3's .tables, psql's \d
_SQL_TRIGGER = r"create (temp |temporary )?trigger .*\bbegin\b"


class Unfinished(NamedTuple):
    depth: int = 0  # of open brackets
    in_string: bool = False


def unfinished_form(text: str, quotes: str) -> Unfinished | None:
    """Open brackets or an open string. Semicolons start comments, and a backslash escapes."""
    strings = "".join(f"|{q}(?:\\\\.|[^\\\\{q}])*+{q}" for q in map(re.escape, quotes))
    depth = 0
    for token in re.findall(rf"(?s)\\.|;[^\n]*|#\|.*?\|#{strings}|#\||\S", text):
        if token == "#|" or (len(token) == 1 and token in quotes):
            return Unfinished(depth, in_string=True)
        depth = max(depth + (token in ("(", "[", "{")) - (token in (")", "]", "}")), 0)
    return Unfinished(depth) if depth else None


def unfinished_sql(text: str, quotes: str) -> Unfinished | None:
    """A last statement that has no closing semicolon."""
    if re.match(_SQL_COMMAND, text) or text.rpartition("\n")[2].strip().lower() in ("/", "go"):
        return None
    statement: list[str] = []
    depth = 0
    for token in re.findall(_SQL_TOKEN, text):
        if token in ("'", '"', "`", "/*"):
            return Unfinished(depth, in_string=True)
        depth = max(depth + (token == "(") - (token == ")"), 0)
        if token == ";" and not _is_inside_trigger(statement):
            statement, depth = [], 0
        elif not token.startswith(("--", "/*")):
            statement.append(token.lower())
    return Unfinished(depth) if statement else None


def _is_inside_trigger(statement: list[str]) -> bool:
    is_trigger = statement[:1] == ["create"] and re.match(_SQL_TRIGGER, " ".join(statement))
    return bool(is_trigger) and statement[-2:] != [";", "end"]


LANGUAGES = {"parens": unfinished_form, "sql": unfinished_sql}
