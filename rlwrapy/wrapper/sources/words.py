"""This module completes from word lists, remembered words and file names."""

from collections.abc import Callable, Iterable

from ...completion.boundaries import QUOTES, longest_fit
from ...completion.completer import Completer, Completion
from ...completion.words import WordList
from ...editor.editor import Editor
from ...history.entries import History
from ...textfile import read_text
from ..config import paths
from ..config.options import Options
from .completer import AskNext

_HISTORY = "."  # As the argument of -f, this names the history.
_BUNDLED = "bundled"  # This marks the words that came from the profile's list.


class WordSource:
    """A WordSource completes words and, under -c, file names.

    It is the last of the sources, so it never passes a request on.
    """

    def __init__(self, options: Options, history: History) -> None:
        self._options = options
        self._history = history
        self.words = WordList(options.word_breaks(options.break_chars), options.case_insensitive)
        self.wants_filenames = options.complete_filenames
        # When the line is data, TAB inserts a tab unless the user asked for words or file names.
        self.serves_data = bool(options.file) or any(
            map(options.is_on_by_user, (Options.remember, Options.complete_filenames))
        )
        self._bundled_words: str | None = None
        self._has_bundled_words = False

    def load(self, warn: Callable[[str], None]) -> None:
        """Read the user's word lists. Call this once the history has been loaded."""
        options = self._options
        lists = [(path, options.break_chars) for path in paths.word_lists(options)]
        self.serves_data |= bool(lists)
        self._list_history()
        for path, break_chars in [*options.file, *lists]:
            try:
                if path != _HISTORY:
                    self.words.add_text(read_text(path, warn), options.word_breaks(break_chars))
            except OSError as error:
                warn(f"cannot read {path}: {error.strerror}")

    def add_users_words(self, words: Iterable[str]) -> None:
        """Add words from a plugin or filter. From then on, words are completed in data too."""
        self.serves_data = True
        self.words.add(words)

    def read_bundled_words(self) -> str:
        """Return the text of the profile's word list. A thread may call this to read it early."""
        if self._bundled_words is None:
            path = paths.bundled_word_list(self._options)
            self._bundled_words = read_text(path) if path else ""
        return self._bundled_words

    def forget(self, entry: str) -> None:
        """Stop offering the words of an entry that has been removed from the history."""
        self.words.forget(entry)
        self._list_history()

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        self._add_bundled_words()
        return bool(self.words) or self.wants_filenames or self._options.remember

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        word_start = completion.start
        names = _filenames(completer, completion) if self.wants_filenames else []
        return names + self.matching_words(completion) if completion.start == word_start else names

    def matching_words(self, completion: Completion, with_remembered: bool = True) -> list[str]:
        """Return the words that start with the word being completed.

        Words that --remember collected are included only if `with_remembered` is true.
        """
        self._add_bundled_words()
        return self._find(completion, with_remembered, skipped_source=None)

    def users_words(self, completion: Completion) -> list[str]:
        """Return the matching words from the lists of the user, a plugin or a filter."""
        return self._find(completion, with_remembered=False, skipped_source=_BUNDLED)

    def _find(
        self, completion: Completion, with_remembered: bool, skipped_source: object
    ) -> list[str]:
        maps_case = completion.map_case and completion.ignore_case
        prefix = "" if maps_case else completion.word
        words = self.words.starting_with(
            prefix, completion.ignore_case, with_remembered, skipped_source
        )
        if maps_case:
            words = completion.starting(words)
        if words and self._options.case_insensitive:
            completion.ignore_case = True
        return words

    def _add_bundled_words(self) -> None:
        """Add the profile's word list to the words, the first time that this is called."""
        if not self._has_bundled_words and (text := self.read_bundled_words()):
            self.words.add_text(text, self.words.breaks, source=_BUNDLED)
        self._has_bundled_words = True

    def _list_history(self) -> None:
        """Add the words of the history, if the user asked for that with `-f .`."""
        for listed in self._options.file:
            if listed.path == _HISTORY:
                breaks = self._options.word_breaks(listed.break_chars)
                self.words.add_text("\n".join(self._history), breaks, source=listed)


def _filenames(completer: Completer, completion: Completion) -> list[str]:
    """Return the file names that match, and note in `completion` any quote that opens the name."""
    names = longest_fit(completer, completion, lambda: completer.filenames(completion))
    before = completion.line[: completion.start]
    if names and (quote := before[-1:]) in QUOTES and before.count(quote) % 2:
        completion.quote = quote
    return names
