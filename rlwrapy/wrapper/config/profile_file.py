"""This module parses and checks one profile file.

A profile has the keys of the config file, and a few of its own. Its tables [script], [own-history]
and [language] are easier ways to write --script-arguments, --import-history and --continue.
"""

import os
import re
from collections.abc import Callable, Collection

from ... import bundled
from ...languages.language import Language
from . import paths, values
from .mistakes import UsageError, unknown_key
from .options import OWN_LANGUAGE
from .tables import OPTION_KEYS, Table, check_keys, read_toml

PROFILE_KEYS = ("names", "version", "extends", "word-list", "script", "own-history", "language")

_USUAL_VERSION = r"-?[0-9.]+"
_HISTORY_FORMATS = ("lines", "reversed", "python", "node")
_SCRIPT_KEYS = ("options-with-value", "options-that-run-code", "options-for-repl")
_HISTORY_KEYS = ("path", "variable", "format")
_LANGUAGE_KEYS = (
    "comments", "block-comments", "strings", "escape", "brackets", "terminator", "commands",
)  # fmt: skip
_KEYS_OF_TABLES = {"script": _SCRIPT_KEYS, "own-history": _HISTORY_KEYS, "language": _LANGUAGE_KEYS}
_DEFAULT_BRACKETS = ["()", "[]", "{}"]


class ProfileFile:
    """A ProfileFile holds what one profile's file says, without the profile that it extends.

    - `name` is the file's name without its extension.
    - `table` holds its settings, by the keys of the config file.
    - `word_list` is a path, "" if the file turns the list off, or None if it says nothing.
    """

    def __init__(self, path: str, warn: Callable[[str], object]) -> None:
        """Read the file at `path`. Raises UsageError."""
        self.path = path
        self.name = os.path.splitext(os.path.basename(path))[0]
        document = read_toml(path, warn)
        _check_places(document, path)
        check_keys(document, path, PROFILE_KEYS)
        top = _Section(document, path)
        self.has_own_names = "names" in document
        self._names = top.texts("names", [self.name])
        is_unversioned = document.get("version") is False
        self._version = "" if is_unversioned else top.pattern("version", _USUAL_VERSION)
        self.extends = top.text("extends")
        self.word_list = _word_list(document, top)
        self.table = {key: value for key, value in document.items() if key not in PROFILE_KEYS}
        self.language: Language | None = None
        if script := top.section("script", replaces="script-arguments"):
            self.table["script-arguments"] = [_script_pattern(script)]
        if history := top.section("own-history", replaces="import-history"):
            self.table["import-history"] = _history_to_import(history)
        if language := top.section("language", replaces="continue"):
            self.language = _language(language)
            self.table["continue"] = OWN_LANGUAGE

    def serves(self, command: str) -> bool:
        """Return True if `command` is one of the profile's names, with or without a version."""
        versions = (command[len(name) :] for name in self._names if command.startswith(name))
        return any(not each or re.fullmatch(self._version, each) for each in versions)


class _Section:
    """A _Section reads the values of one table of a profile, and checks their types."""

    def __init__(self, table: Table, origin: str) -> None:
        self.table = table
        self.origin = origin

    def mistake(self, key: str, cause: str) -> UsageError:
        return UsageError(f"{self.origin}: {key}: {cause}")

    def text(self, key: str, default: str = "") -> str:
        value = self.table.get(key, default)
        if not values.is_text(value):
            raise self.mistake(key, "must be a string")
        return value

    def texts(self, key: str, default: list[str]) -> list[str]:
        """Return a list of strings that are not empty. One string stands for a list of one."""
        value = self.table.get(key, default)
        items = value if isinstance(value, list) else [value]
        if not all(values.is_text(each) and each for each in items):
            raise self.mistake(key, "must be a list of strings, none of them empty")
        return items

    def pattern(self, key: str, default: str = "") -> str:
        try:
            return values.python_pattern(self.text(key, default))
        except ValueError as error:
            raise self.mistake(key, str(error)) from None

    def pairs(self, key: str, default: list[str], example: str) -> dict[str, str]:
        """Return the closer for each opener. A pair is a list of two, or two brackets."""
        value = self.table.get(key, default)
        if not isinstance(value, list) or not all(map(_is_pair, value)):
            raise self.mistake(key, f"must be a list of pairs, such as {example}")
        return dict(map(tuple, value))

    def section(self, key: str, replaces: str) -> "_Section | None":
        """Return the table under `key`, if there is one. It sets the option `replaces`."""
        if (table := self.table.get(key)) is None:
            return None
        if not isinstance(table, dict):
            raise self.mistake(key, f"must be a table, under the line [{key}]")
        if replaces in self.table:
            raise self.mistake(replaces, f"cannot be given together with [{key}]")
        inner = _Section(table, f"{self.origin} [{key}]")
        inner.check_keys(_KEYS_OF_TABLES[key])
        return inner

    def check_keys(self, known: Collection[str]) -> None:
        for key in self.table:
            if key in known:
                continue
            if key in OPTION_KEYS or key in PROFILE_KEYS:
                cause = f"{key} belongs above the first [table]; this one takes {', '.join(known)}"
                raise UsageError(f"{self.origin}: {cause}")
            raise UsageError(f"{self.origin}: {unknown_key(key, list(known))}")


def _check_places(document: Table, path: str) -> None:
    """Raise UsageError if a key of one of the tables stands outside it."""
    for name, keys in _KEYS_OF_TABLES.items():
        for key in keys:
            if key in document:
                raise UsageError(f"{path}: {key} belongs under the line [{name}]")


def _is_pair(value: object) -> bool:
    if isinstance(value, str):
        return value in ("()", "[]", "{}", "<>")
    if not isinstance(value, list) or len(value) != 2:
        return False
    return all(values.is_text(each) and each.strip() for each in value)


def _word_list(document: Table, top: _Section) -> str | None:
    """Return the path that `word-list` names: a file beside the profile, or else a bundled list."""
    if "word-list" not in document:
        return None
    if document["word-list"] is False or not (named := top.text("word-list")):
        return ""
    own = os.path.join(os.path.dirname(top.origin), os.path.expanduser(named))
    is_bundled = not os.path.lexists(own) and named in os.listdir(bundled.path("completions"))
    return bundled.path("completions", named) if is_bundled else own


def _script_pattern(script: _Section) -> str:
    """Return the pattern of --script-arguments for a program whose first operand is a script."""
    with_value, runs_code, for_repl = (script.pattern(key) or "(?!)" for key in _SCRIPT_KEYS)
    end = "(?: |$)"
    option = rf"(?:(?:{with_value}) \S+|-\S*){end}"
    no_repl = f"(?!(?:{option})*?(?:{for_repl}){end})"
    other_options = f"(?>(?:(?!(?:{runs_code}|{for_repl}){end}){option})*)"
    return f"^{no_repl}{other_options}(?:[^-]|(?:{runs_code}){end})"


def _history_to_import(history: _Section) -> str:
    """Return the argument of --import-history for the file that the program itself would use.

    That is the file that its variable names, or else the first of its paths that exists.
    """
    if not (listed := history.texts("path", [])):
        raise history.mistake("path", "is missing")
    if (form := history.text("format", "lines")) not in _HISTORY_FORMATS:
        raise history.mistake("format", f"{form!r} is not one of {', '.join(_HISTORY_FORMATS)}")
    variable = history.text("variable")
    if variable and not re.fullmatch(r"\w+", variable):
        raise history.mistake("variable", f"{variable!r} is not the name of a variable")
    path = next((each for each in listed if os.path.exists(paths.expand(each))), listed[-1])
    chosen = f"${{{variable}:-{path}}}" if variable else path
    return chosen if form == "lines" else f"{form}:{chosen}"


def _language(language: _Section) -> Language:
    from ...languages.simple import SimpleLanguage, SimpleRules  # Few profiles need it.

    escape = "" if language.table.get("escape") is False else language.text("escape", "\\")
    if len(escape) > 1:
        raise language.mistake("escape", "must be one character, or false")
    rules = SimpleRules(
        comments=language.texts("comments", []),
        block_comments=language.pairs("block-comments", [], example='[["/*", "*/"]]'),
        strings=language.texts("strings", []),
        escape=escape,
        brackets=language.pairs("brackets", _DEFAULT_BRACKETS, example='["()", ["do", "end"]]'),
        terminators=language.texts("terminator", []),
        commands=language.texts("commands", []),
    )
    return SimpleLanguage(rules)
