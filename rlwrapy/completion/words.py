"""This module stores the words to complete from. Text is split into words only when needed."""

import re
from collections.abc import Iterable
from itertools import islice

from .. import limits
from ..text import without_escapes

_OUTPUT_BATCH = 1_000_000
_LONGEST_REMEMBERED_WORD = 200
_CONTROLS = "".join(map(chr, range(32)))


class WordList:
    """A word list holds words for completion, which are either listed or remembered.

    Listed words are added explicitly, and all are kept. Remembered words are collected from input
    and output, and only the newest are kept. `breaks` holds the characters that separate those.
    """

    def __init__(self, breaks: str, ignore_case: bool = False) -> None:
        self.breaks = breaks
        self.ignore_case = ignore_case
        self._unsplit: dict[object, tuple[str, str]] = {}
        # Each value is a block of text in which a newline comes before each word.
        self._listed: dict[object, str] = {}
        self._unsplit_output: list[str] = []
        self._unsplit_length = 0
        self._remembered: dict[str, None] = {}
        self._removed: set[str] = set()
        self._blocked: set[str] = set()  # These words are not remembered from output. See `forget`.

    def __bool__(self) -> bool:
        return bool(self._unsplit or self._listed or self._unsplit_output or self._remembered)

    def add_text(self, text: str, breaks: str, source: object = None) -> None:
        """Add the words of `text`, split at `breaks`. They replace any from the same `source`."""
        self._unsplit[source or object()] = text, breaks

    def add(self, words: Iterable[str]) -> None:
        words = list(words)
        self._removed.difference_update(words)
        self._listed[object()] = "\n" + "\n".join(words)

    def remove(self, words: Iterable[str]) -> None:
        self._removed.update(words)

    def on_output(self, text: str) -> None:
        """Remember the words in a chunk of terminal output. A word may go on in the next chunk."""
        self._unsplit_output.append(text)
        self._unsplit_length += len(text)
        if self._unsplit_length > _OUTPUT_BATCH:
            self._split_pending_output()

    def remember_line(self, line: str) -> None:
        """Remember the words of a complete line, such as one that the user entered.

        The line is kept apart from the output that `on_output` is given.
        """
        if self._blocked:
            self._split_pending_output()
            self._blocked.difference_update(self._split(line))
        self._unsplit_output.insert(0, line + "\n")
        self.on_output("")
        self._unsplit_length += len(line)

    def forget(self, line: str) -> None:
        """Forget the words of `line`, and ignore them in output until `remember_line` sees them.

        Their prefixes and suffixes are forgotten too, since an echo may be wrapped or cut short.
        """
        for word in set(self._split(line)):
            cuts = range(1, min(len(word), _LONGEST_REMEMBERED_WORD + 1))
            parts = {word, *(word[:size] for size in cuts), *(word[-size:] for size in cuts)}
            self._blocked |= parts
            for part in parts:
                self._remembered.pop(part, None)

    def starting_with(
        self,
        prefix: str,
        ignore_case: bool = False,
        with_remembered: bool = True,
        skipped_source: object = None,
    ) -> list[str]:
        """Return the words that start with `prefix`: listed ones first, then remembered ones.

        Words that `add_text` was given with the source `skipped_source` are left out.
        """
        for source in list(self._unsplit):
            self._listed[source] = "\n" + _one_per_line(*self._unsplit.pop(source))
        self._split_pending_output()
        ignore_case |= self.ignore_case
        flags = re.IGNORECASE if ignore_case else 0
        pattern = re.compile(f"\n((?=[^\n]){re.escape(prefix)}[^\n]*)", flags)
        unfinished = (word for word in self._unsplit_output if word not in self._blocked)
        blocks = [block for source, block in self._listed.items() if source != skipped_source]
        if with_remembered:
            blocks.append("\n" + "\n".join([*self._remembered, *unfinished]))
        found = [w for block in blocks for w in pattern.findall(block) if w not in self._removed]
        return one_spelling_each(found) if self.ignore_case else found

    def _split(self, text: str) -> list[str]:
        return _one_per_line(text, self.breaks + _CONTROLS).split("\n")

    def _split_pending_output(self) -> None:
        """Remember the words in the buffered output. An unfinished last word stays buffered."""
        *words, unfinished = self._split(without_escapes("".join(self._unsplit_output)))
        self._unsplit_output = [unfinished[: _LONGEST_REMEMBERED_WORD + 1]]
        self._unsplit_length = 0
        distinct = dict.fromkeys(filter(None, words))
        if max(map(len, distinct), default=0) > _LONGEST_REMEMBERED_WORD:
            distinct = {word: None for word in distinct if len(word) <= _LONGEST_REMEMBERED_WORD}
        for word in distinct.keys() & self._blocked:
            del distinct[word]
        self._remembered.update(distinct)
        if (excess := len(self._remembered) - limits.REMEMBERED_WORDS) > limits.REMEMBERED_WORDS:
            self._remembered = dict.fromkeys(islice(self._remembered, excess, None))


def one_spelling_each(words: Iterable[str]) -> list[str]:
    """Return `words`, keeping only the first of any that differ only in case."""
    first: dict[str, str] = {}
    for word in words:
        first.setdefault(word.lower(), word)
    return list(first.values())


def _one_per_line(text: str, breaks: str) -> str:
    """Return `text` with each of the characters in `breaks` replaced by a newline."""
    if text.isascii():
        return text.translate(dict.fromkeys(map(ord, breaks), "\n"))
    # On non-ASCII text, `translate` is slower than a search for each character.
    for character in set(breaks):
        if character in text:
            text = text.replace(character, "\n")
    return text
