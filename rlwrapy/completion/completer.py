"""What the editor asks when the user presses TAB, and every control over the answer."""

from __future__ import annotations

import os
import pwd
import re
from collections.abc import Callable, Iterable

from ..text import common_start, fold_case


class Completion:
    """One request to complete `line[start:end]`, and the controls that a completer may set."""

    def __init__(self, line: str, start: int, end: int, quote: str = "") -> None:
        self.line, self.start, self.end = line, start, end
        self.quote = quote  # the open quote that the word is in
        self.prompt = ""
        self.key = ""
        self.action = "complete"  # or "list", "insert", "menu"
        self.ignore_case = False
        self.map_case = False
        self.match_hidden = True

        self.append = " "
        self.close_quote = True
        self.filenames = False
        self.quote_filenames = True
        self.quote_all = False  # other matches too, as file names are
        self.mark_symlinked_directories = False
        self.sort = True
        self.unique = True
        self.descriptions: dict[str, str] = {}  # what each match is, for the menu
        self.format_match: Callable[[str], str] | None = (
            None  # how a match is typed, if not as it is
        )

    @property
    def word(self) -> str:
        return self.line[self.start : self.end]

    def fold(self, text: str) -> str:
        """Text in the form in which matches are compared; its length does not change."""
        if not self.ignore_case:
            return text
        lower = fold_case(text)
        return lower.replace("_", "-") if self.map_case else lower

    def starting(self, words: Iterable[str]) -> list[str]:
        """Those of `words` that start with the word, under the user's case settings."""
        prefix = self.fold(self.word)
        return [word for word in words if self.fold(word).startswith(prefix)]

    def common_prefix(self, matches: list[str]) -> str:
        """What all matches start with, in the case that was typed if some match has it."""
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
    """Finds the word at the cursor and its matches. Pass a `source`, or override methods."""

    break_characters = " \t\n\"\\'`@$><=;|&{("
    quote_characters = ""  # between these, break characters are part of the word
    string_delimiters = "\"'"  # brackets between these are not matched with those outside
    special_prefixes = ""  # break characters that stay at the front of the word
    filename_quote_characters = ""  # a file name with one of these goes through `quote`

    def __init__(self, source: Source | None = None) -> None:
        self._source = source

    def matches(self, completion: Completion) -> Iterable[str] | None:
        """The replacements for the word, or None to complete file names."""
        return self._source(completion) if self._source else None

    def word_breaks(self, line: str, point: int) -> str:
        """The break characters for this request."""
        return self.break_characters

    def is_quoted(self, line: str, index: int) -> bool:
        """Whether the break character at `index` is escaped, and so part of a word."""
        return False

    def quote(self, name: str, completion: Completion) -> str:
        """A file name as it must be typed. An open quote is closed for a sole match."""
        if completion.quote or not self.quote_characters:
            return name
        completion.quote = self.quote_characters[0]
        return completion.quote + name

    def dequote(self, word: str, completion: Completion) -> str:
        """The file name that a typed word stands for."""
        return word

    def rewrite_directory(self, directory: str) -> str:
        """The directory part of a file name as it should end up in the line."""
        return directory

    def locate(self, path: str) -> str:
        """Where a typed path is in the file system."""
        return os.path.expanduser(path)

    def rewrite_filename(self, name: str) -> str:
        """A directory entry as it should be compared and inserted."""
        return name

    def rewrite_word(self, name: str) -> str:
        """The last part of a typed file name, as it should be compared with directory entries."""
        return name

    def ignore(self, filenames: list[str]) -> list[str]:
        """The file names that are worth offering."""
        return filenames

    def display(self, matches: list[str], completion: Completion) -> bool:
        """Show the matches some other way and return True, or leave it to the editor."""
        return False

    def filenames(self, completion: Completion) -> list[str]:
        """The file names, or after `~` the user names, that complete the word."""
        completion.filenames = True
        word = self.dequote(completion.word, completion)
        if word.startswith("~") and "/" not in word:
            return ["~" + name for name in self.usernames(word[1:])]
        directory, slash, stem = word.rpartition("/")
        directory = self.rewrite_directory(directory + slash)
        try:
            entries = os.listdir(self.locate(directory or "."))
        except (OSError, ValueError):
            return []
        if stem == "..":
            entries.append(stem)
        elif not stem and not completion.match_hidden:
            entries = [entry for entry in entries if not entry.startswith(".")]
        prefix = completion.fold(self.rewrite_word(stem))
        names = map(self.rewrite_filename, entries)
        return [directory + name for name in names if completion.fold(name).startswith(prefix)]

    def usernames(self, prefix: str) -> list[str]:
        return [user.pw_name for user in pwd.getpwall() if user.pw_name.startswith(prefix)]


def find_word(completer: Completer, line: str, point: int) -> Completion:
    """The request for the word that ends at `point`."""
    if (opened := _open_quote(line[:point], completer.quote_characters)) is not None:
        return Completion(line, opened + 1, point, line[opened])
    breaks, start = completer.word_breaks(line, point), point
    while start and (line[start - 1] not in breaks or completer.is_quoted(line, start - 1)):
        start -= 1
    if start and line[start - 1] in completer.special_prefixes:
        start -= 1
    return Completion(line, start, point)


def _open_quote(text: str, quotes: str) -> int | None:
    """The position of the quote that is still open at the end of `text`."""
    opened, is_escaped = None, False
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
    """Where the string starts that `text` ends in. An apostrophe inside a word opens none."""
    strings = ""
    for q in map(re.escape, quotes):
        start = r"(?<![^\W_])'" if q == "'" else q
        strings += rf"|{start}(?:\\.|[^\\{q}])*+(?:{q}|(\\?\Z))"
    found = (each for each in re.finditer(rf"(?s)\\.{strings}", text) if each.lastindex)
    return next((each.start() for each in found), None)


def gather(completer: Completer, completion: Completion) -> list[str]:
    """The matches for a request, in the order in which they are offered."""
    found = completer.matches(completion)
    matches = completer.filenames(completion) if found is None else list(found)
    if completion.filenames:
        matches = completer.ignore(matches)
    if completion.unique:
        matches = list(dict.fromkeys(matches))
    if completion.sort:
        matches.sort()
    return matches
