"""What TAB offers under the wrapper: word lists, file names, and whatever the hooks add."""

import os
from collections.abc import Callable

from ... import Call, Completer, Completion, Editor, History
from ...completion.words import WordList
from ...editor.keyboard import Reading
from ...textfile import read_text
from ..extensions.hooks import Hooks
from ..settings import paths
from ..settings.options import Options

_LONGEST_PATH = 1024
_QUOTES = "\"'"


class WrapperCompleter(Completer):
    def __init__(self, options: Options, childs_directory: Callable[[], str], hooks: Hooks) -> None:
        super().__init__()
        self._options, self._childs_directory, self._hooks = options, childs_directory, hooks
        self.break_characters = options.word_breaks(options.break_chars)
        self.string_delimiters = options.quote_characters
        self.words = WordList(self.break_characters, options.case_insensitive)
        self.wants_filenames = options.complete_filenames
        self._directory = os.curdir

    def load_words(self, history: History, warn: Callable[[str], None]) -> None:
        options = self._options
        lists = [(path, options.break_chars) for path in paths.word_lists(options)]
        for path, break_chars in [*options.file, *lists]:
            try:
                text = "\n".join(history) if path == "." else read_text(path, warn)
            except OSError as error:
                warn(f"cannot read {path}: {error.strerror}")
            else:
                self.words.add_text(text, options.word_breaks(break_chars))

    def tab_without_a_source(self, editor: Editor) -> None:
        """While there is nothing to complete from, have TAB insert itself."""
        complete = editor.commands.later("complete")

        def complete_or_insert(editor: Editor, call: Call) -> Reading[None] | None:
            is_ours = editor.completer is self and not self._hooks.complete
            is_empty = not (self.words or self.wants_filenames or self._options.remember)
            if is_ours and is_empty and call.keys == "\t":
                return editor.run("tab-insert", call)
            return complete(editor, call)

        editor.add_command("complete", complete_or_insert)

    def locate(self, path: str) -> str:
        return os.path.join(self._directory, os.path.expanduser(path))

    def matches(self, completion: Completion) -> list[str]:
        completion.append = self._options.extra_char_after_completion
        word_start = completion.start
        matches = self._filenames(completion) if self.wants_filenames else []
        if completion.start == word_start:
            if completion.map_case and completion.ignore_case:
                words = completion.starting(self.words.starting_with("", ignore_case=True))
            else:
                words = self.words.starting_with(completion.word, completion.ignore_case)
            matches += words
            if words and self._options.case_insensitive:
                completion.ignore_case = True
        for hook in list(self._hooks.complete):
            matches = list(hook(completion, matches))
        return matches

    def _filenames(self, completion: Completion) -> list[str]:
        """The child is no shell, so a name may hold break characters: the longest fit wins."""
        self._directory, line, word_start = (
            self._childs_directory(),
            completion.line,
            completion.start,
        )
        boundaries = self.break_characters + _QUOTES
        for start in range(max(completion.end - _LONGEST_PATH, 0), word_start + 1):
            if start and line[start - 1] not in boundaries and start < word_start:
                continue
            completion.start = start
            if names := self.filenames(completion):
                quote = line[start - 1 : start]
                is_open = quote in _QUOTES and line.count(quote, 0, start) % 2
                completion.quote = quote if is_open else completion.quote
                return names
        completion.start, completion.filenames = word_start, False
        return []
