"""This module defines the request that TAB makes, and the completer that answers it."""

from __future__ import annotations

import os
import pwd
import re
from collections.abc import Callable, Iterable

from ..text import common_start, decode, encode, fold_case


class Completion:
    """A completion is one request to complete `line[start:end]`.

    These attributes describe the request:

    - `quote` is the open quote that the word is in, if there is one.
    - `prompt` is the current prompt, and `key` is the key that asked for completion.
    - `action` is "complete", "list", "insert" or "menu".
    - `ignore_case`, `map_case` (`-` equals `_`) and `match_hidden` are the user's settings.

    A completer may set these to control what is done with its matches:

    - `append` is the text to add after a single match.
    - `close_quote` closes the open quote after a single match.
    - `filenames` says that the matches are file names.
    - `quote_filenames` quotes file names that need it, and `quote_all` does so for any match.
    - `mark_symlinked_directories` adds a slash to a symbolic link to a directory.
    - `sort` sorts the matches, and `unique` removes duplicates.
    - `descriptions` maps a match to a description of it, for the menu.
    - `format_match`, if it is set, converts a match to the text that goes into the line.
    """

    def __init__(self, line: str, start: int, end: int, quote: str = "") -> None:
        self.line = line
        self.start = start
        self.end = end
        self.quote = quote
        self.prompt = ""
        self.key = ""
        self.action = "complete"
        self.ignore_case = False
        self.map_case = False
        self.match_hidden = True

        self.append = " "
        self.close_quote = True
        self.filenames = False
        self.quote_filenames = True
        self.quote_all = False
        self.mark_symlinked_directories = False
        self.sort = True
        self.unique = True
        self.descriptions: dict[str, str] = {}
        self.format_match: Callable[[str], str] | None = None
        self._listings: dict[tuple[str, bool, bool], tuple[list[str], str]] = {}

    @property
    def word(self) -> str:
        return self.line[self.start : self.end]

    def fold(self, text: str) -> str:
        """Return `text` in the form in which matches are compared, under the case settings.

        The result has the same length as `text`.
        """
        if not self.ignore_case:
            return text
        lower = fold_case(text)
        return lower.replace("_", "-") if self.map_case else lower

    def starting(self, words: Iterable[str]) -> list[str]:
        """Return those of `words` that start with the typed word, under the case settings."""
        prefix = self.fold(self.word)
        return [word for word in words if self.fold(word).startswith(prefix)]

    def common_prefix(self, matches: list[str]) -> str:
        """Return the prefix that all `matches` share, or the typed word if they share none.

        If case is ignored, the case that the user typed is kept as long as some match has it.
        """
        if len(matches) == 1:
            return matches[0]
        folded = list(map(fold_case, matches)) if self.ignore_case else matches
        length = len(common_start(folded))
        if not length:
            return self.word
        typed = self.word[:length]
        return next((match for match in matches if match.startswith(typed)), matches[0])[:length]


Source = Callable[[Completion], Iterable[str] | None]


class Completer:
    """A completer finds the word at the cursor and the matches for it.

    To customise one, pass a `source` function that returns matches, or override its methods.
    """

    break_characters = " \t\n\"\\'`@$><=;|&{("
    quote_characters = ""  # Between these quotes, break characters are part of the word.
    # Brackets between these quotes are not matched with brackets outside them.
    string_delimiters = "\"'"
    special_prefixes = ""  # These break characters stay at the front of the word.
    filename_quote_characters = ""  # A file name that contains one of these is passed to `quote`.

    def __init__(self, source: Source | None = None) -> None:
        self._source = source

    def matches(self, completion: Completion) -> Iterable[str] | None:
        """Return the possible replacements for the word, or None to complete file names."""
        return self._source(completion) if self._source else None

    def word_breaks(self, line: str, point: int) -> str:
        """Return the characters that separate words, for a request at `point` in `line`."""
        return self.break_characters

    def is_quoted(self, line: str, index: int) -> bool:
        """Return True if the break character at `index` is escaped, and so is part of a word."""
        return False

    def quote(self, name: str, completion: Completion) -> str:
        """Return the file name `name`, quoted as it must be typed.

        This opens a quote if none is open. The editor closes it if there is only one match.
        """
        if completion.quote or not self.quote_characters:
            return name
        completion.quote = self.quote_characters[0]
        return completion.quote + name

    def dequote(self, word: str, completion: Completion) -> str:
        """Return the file name that a typed word stands for. Override this to remove quoting."""
        return word

    def rewrite_directory(self, directory: str) -> str:
        """Return the directory part of a file name as it should appear in the line."""
        return directory

    def locate(self, path: str) -> str:
        """Return the file system path for a typed path. By default, this expands `~`."""
        return os.path.expanduser(os.fsdecode(encode(path)))

    def rewrite_filename(self, name: str) -> str:
        """Return the name of a directory entry as it should be compared and inserted."""
        return name

    def rewrite_word(self, name: str) -> str:
        """Return the last part of a typed path as it should be compared with directory entries."""
        return name

    def ignore(self, filenames: list[str]) -> list[str]:
        """Return those of `filenames` that should be offered. By default, all are."""
        return filenames

    def display(self, matches: list[str], completion: Completion) -> bool:
        """Override this to show the matches yourself and return True.

        If it returns False, as it does by default, the editor lists them.
        """
        return False

    def filenames(self, completion: Completion) -> list[str]:
        """Return the file names that complete the word, or the user names if it is `~name`."""
        completion.filenames = True
        word = self.dequote(completion.word, completion)
        if word.startswith("~") and "/" not in word:
            return ["~" + name for name in self.usernames(word[1:])]
        directory, slash, stem = word.rpartition("/")
        directory = self.rewrite_directory(directory + slash)
        names, folded = self._listing(directory, completion)
        prefix = completion.fold(self.rewrite_word(stem))
        parent = [directory + stem] if stem == ".." and folded else []
        if f"\0{prefix}" not in folded:
            return parent
        if not stem and not completion.match_hidden:
            names = [name for name in names if not name.startswith(".")]
        found = (directory + name for name in names if completion.fold(name).startswith(prefix))
        return [*found, *parent]

    def _listing(self, directory: str, completion: Completion) -> tuple[list[str], str]:
        """Return the names in a directory, and all of them folded, each after a NUL, as one text.

        The text is empty if the directory cannot be read. A request may try many starts for its
        word, so it reads each directory only once.
        """
        path = self.locate(directory or ".")
        key = path, completion.ignore_case, completion.map_case
        if key not in completion._listings:
            try:
                entries = os.listdir(os.fsencode(path))
            except (OSError, ValueError):
                return [], ""
            names = [self.rewrite_filename(decode(entry)) for entry in entries]
            completion._listings[key] = names, "\0" + "\0".join(map(completion.fold, names))
        return completion._listings[key]

    def usernames(self, prefix: str) -> list[str]:
        return [user.pw_name for user in pwd.getpwall() if user.pw_name.startswith(prefix)]


def find_word(completer: Completer, line: str, point: int) -> Completion:
    """Return a completion request for the word that ends at `point` in `line`."""
    if (opened := _open_quote(line[:point], completer.quote_characters)) is not None:
        return Completion(line, opened + 1, point, line[opened])
    breaks = completer.word_breaks(line, point)
    start = point
    while start and (line[start - 1] not in breaks or completer.is_quoted(line, start - 1)):
        start -= 1
    if start and line[start - 1] in completer.special_prefixes:
        start -= 1
    return Completion(line, start, point)


def _open_quote(text: str, quotes: str) -> int | None:
    """Return the index of the quote that is still open at the end of `text`, or None."""
    opened = None
    is_escaped = False
    for index, character in enumerate(text if quotes else ""):
        if is_escaped:
            is_escaped = False
        elif character == "\\" and (opened is None or text[opened] != "'"):
            is_escaped = True
        elif opened is None:
            opened = index if character in quotes else None
        elif character == text[opened]:
            opened = None
    return opened


def open_string(text: str, quotes: str) -> int | None:
    """Return the start of the string that is still open at the end of `text`, or None.

    An apostrophe inside a word does not open a string.
    """
    strings = ""
    for q in map(re.escape, quotes):
        start = r"(?<![^\W_])'" if q == "'" else q
        strings += rf"|{start}(?>(?:\\.|[^\\{q}])*)(?:{q}|(\\?\Z))"
    found = (each for each in re.finditer(rf"(?s)\\.{strings}", text) if each.lastindex)
    return next((each.start() for each in found), None)


def gather(completer: Completer, completion: Completion) -> list[str]:
    """Ask `completer` for its matches, and return them filtered and in the order to offer them."""
    found = completer.matches(completion)
    matches = completer.filenames(completion) if found is None else list(found)
    if completion.filenames:
        matches = completer.ignore(matches)
    if completion.unique:
        matches = list(dict.fromkeys(matches))
    if completion.sort:
        matches.sort()
    return matches
