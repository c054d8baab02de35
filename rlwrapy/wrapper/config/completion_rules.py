"""This module checks and parses the completion rules of config files and profiles."""

import re
import warnings
from typing import Any, NamedTuple

from .mistakes import UsageError, unknown_key
from .values import is_text

_SOURCES = ("words", "files", "run")
_KEYS = ("after", *_SOURCES, "append", "quote")


class Rule(NamedTuple):
    """A Rule says what to complete where the text before the word matches the regex `after`.

    Exactly one of `words`, `files` and `run` is set.

    - `origin` says which config file or profile gave the rule.
    - `words` lists the words to offer.
    - `files` is a glob pattern for the file names to offer.
    - `run` is a command that prints the words to offer, one on each line.
    - `append`, if not None, is the text to add after a completed word.
    - `quote` is "shell" if file names are to be quoted as for a shell.
    """

    origin: str
    after: str = ""
    words: list[str] | None = None
    files: str | None = None
    run: list[str] | None = None
    append: str | None = None
    quote: str | None = None


def parse_rules(tables: object, origin: str, is_trusted: bool) -> list[Rule]:
    """Return the rules that a list of TOML tables describes. Raises UsageError for a bad one.

    If `is_trusted`, the regular expressions are not checked, and are first compiled at TAB.
    """
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise UsageError(f"{origin}: completion: must be tables, each under [[...completion]]")
    rules = []
    for number, table in enumerate(tables, 1):
        try:
            rules.append(_rule(table, origin))
            if not is_trusted:
                _check_expression(rules[-1].after)
        except ValueError as error:
            raise UsageError(f"{origin}: completion rule {number}: {error}") from None
    return rules


def _rule(table: dict[str, Any], origin: str) -> Rule:
    """Check one TOML table and return it as a Rule. Raises ValueError with the cause."""
    for key, value in table.items():
        if key not in _KEYS:
            raise ValueError(unknown_key(key, list(_KEYS)))
        if key in ("words", "run"):
            is_list = isinstance(value, list) and all(is_text(each) for each in value)
            if not is_list or (key == "run" and not value):
                raise ValueError(f"{key}: must be a list of strings")
        elif not is_text(value) and not (key == "files" and value is True):
            raise ValueError(
                f"{key}: must be {'true or a string' if key == 'files' else 'a string'}"
            )
    if sum(key in table for key in _SOURCES) != 1:
        raise ValueError("needs exactly one of words, files and run")
    if "quote" in table and (table["quote"] != "shell" or "files" not in table):
        raise ValueError('quote: must be "shell", and goes with files')
    return Rule(origin, **(table | {"files": "*"} if table.get("files") is True else table))


def _check_expression(expression: str) -> None:
    """Raise ValueError if `expression` fails to compile or makes `re` give a warning."""
    try:
        with warnings.catch_warnings(action="error"):
            re.compile(expression)
    except (re.error, FutureWarning, DeprecationWarning, OverflowError, RecursionError) as error:
        raise ValueError(f"after: {expression!r} is not a regular expression: {error}") from None
