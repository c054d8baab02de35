"""What TAB offers under the wrapper: word lists, file names, and whatever the hooks add."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from ...completion.boundaries import QUOTES, longest_fit
from ...completion.completer import Completer, Completion, find_word
from ...completion.words import WordList, one_spelling_each
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...history.entries import History
from ...textfile import read_text
from ..config import paths
from ..config.options import PROFILE, Options, Rule
from ..extensions.hooks import SessionHooks

if TYPE_CHECKING:
    from ...symbols.table import SymbolMatches

_HISTORY = "."  # as the argument of -f


class WrapperCompleter(Completer):
    """Asks the wrapper's sources of completions in turn."""

    def __init__(
        self,
        options: Options,
        childs_directory: Callable[[], str],
        hooks: SessionHooks,
        is_data: Callable[[], bool],
    ) -> None:
        """`is_data` says whether the line is for a program. Then only the user's sources count."""
        super().__init__()
        self._is_data = is_data
        self.has_users_source = bool(options.file) or any(
            map(options.is_on_by_user, (Options.remember, Options.complete_filenames))
        )
        self._options, self._childs_directory, self._hooks = options, childs_directory, hooks
        self.break_characters = options.word_breaks(options.break_chars)
        self.string_delimiters = options.quote_characters
        self.words = WordList(self.break_characters, options.case_insensitive)
        self.wants_filenames = options.complete_filenames
        self.childs_matches: Callable[[Completion], list[str] | None] | None = None
        self.known_names: Callable[[str, int], SymbolMatches | None] | None = None
        self._directory: str | None = None  # the child's, once this request has needed it
        self._bundled_words: str | None = None
        self._has_bundled_words = False

    def load_words(self, history: History, warn: Callable[[str], None]) -> None:
        options = self._options
        lists = [(path, options.break_chars) for path in paths.word_lists(options)]
        self.has_users_source |= bool(lists)
        self._list_history(history)
        for path, break_chars in [*options.file, *lists]:
            try:
                if path != _HISTORY:
                    self.words.add_text(read_text(path, warn), options.word_breaks(break_chars))
            except OSError as error:
                warn(f"cannot read {path}: {error.strerror}")

    def add_users_words(self, words: Iterable[str]) -> None:
        self.has_users_source = True
        self.words.add(words)

    def read_bundled_words(self) -> str:
        """Return the text of the profile's word list. A thread may call this to read it early."""
        if self._bundled_words is None:
            path = paths.bundled_word_list(self._options)
            self._bundled_words = read_text(path) if path else ""
        return self._bundled_words

    def _add_bundled_words(self) -> None:
        if not self._has_bundled_words and (text := self.read_bundled_words()):
            self.words.add_text(text, self._options.word_breaks(self._options.break_chars))
        self._has_bundled_words = True

    def forget_words(self, history: History, entry: str) -> None:
        """Drop the words of an entry that has left the history."""
        self.words.forget(entry)
        self._list_history(history)

    def _list_history(self, history: History) -> None:
        for listed in self._options.file:
            if listed.path == _HISTORY:
                breaks = self._options.word_breaks(listed.break_chars)
                self.words.add_text("\n".join(history), breaks, source=listed)

    def tab_without_a_source(self, editor: Editor) -> None:
        """Have TAB insert itself in data, and while there is nothing to complete from."""
        for name in "complete", "menu-complete", "old-menu-complete":
            editor.add_command(name, partial(self._complete_or_insert, name, editor.commands[name]))

    def _complete_or_insert(
        self, name: str, complete: Command, editor: Editor, call: Call
    ) -> Reading[None] | None:
        if editor.completer is self and call.keys == "\t":
            if self._is_data():
                is_tab = not self._has_users_source(editor)
            else:
                is_tab = name == "complete" and not self._has_source(editor)
            if is_tab:
                return editor.run("tab-insert", call)
        return complete(editor, call)

    def locate(self, path: str) -> str:
        self._directory = self._directory or self._childs_directory()
        return os.path.join(self._directory, os.path.expanduser(path))

    def matches(self, completion: Completion) -> list[str]:
        """A user's rule that fits has the last word; the hooks have it over all else."""
        self._add_bundled_words()
        completion.append, self._directory = self._options.extra_char_after_completion, None
        if (matches := self._by_rules(self._users_rules, completion)) is not None:
            return matches
        if not self._is_data():
            matches = self._by_rules(self._options.rules[len(self._users_rules) :], completion)
        if matches is None and self.childs_matches:
            matches = self.childs_matches(completion)
        if matches is None:
            matches = self._known_names_first(completion)
        if matches is None:
            matches = self._files_and_words(completion)
        for hook in list(self._hooks.complete):
            matches = list(hook(completion, matches))
        return matches

    @property
    def _users_rules(self) -> list[Rule]:
        return [rule for rule in self._options.rules if not rule.origin.startswith(PROFILE)]

    def _has_source(self, editor: Editor) -> bool:
        options = self._options
        self._add_bundled_words()
        if self._hooks.complete or self.words or self.wants_filenames or options.remember:
            return True
        return bool(self.known_names) or self._has_source_here(editor, options.rules)

    def _has_users_source(self, editor: Editor) -> bool:
        return self.has_users_source or self._has_source_here(editor, self._users_rules)

    def _has_source_here(self, editor: Editor, rules: list[Rule]) -> bool:
        """Whether the child's editor or one of the rules can complete at the cursor."""
        line = editor.line
        if self.childs_matches and line.text[: line.point].rpartition("\n")[2].strip():
            return True
        self._directory = None
        return self._by_rules(rules, find_word(self, line.text, line.point)) is not None

    def _by_rules(self, rules: list[Rule], completion: Completion) -> list[str] | None:
        if not rules:
            return None
        from .rules import by_rules

        return by_rules(rules, self, completion, self._options.case_insensitive)

    def _known_names_first(self, completion: Completion) -> list[str] | None:
        known = self.known_names(completion.line, completion.end) if self.known_names else None
        if known is None or not (known.found or known.is_complete):
            is_for_any_word = known is not None and known.is_qualified and not completion.word
            return [] if is_for_any_word and not self.wants_filenames else None
        matches = [match.text for match in known.found]
        if not known.is_complete and known.start == completion.start:
            # A typo on the screen may be listed, but must not keep TAB from completing.
            words = self._words(completion, with_remembered=completion.action != "complete")
            qualifiers = known.qualifiers  # a list may have one bare, and its members too
            matches += sorted(word for word in words if not f"{word}.".startswith(qualifiers))
        completion.start, completion.sort = known.start, False
        completion.descriptions = {match.text: match.kind for match in known.found}
        if known.qualifiers == tuple(matches):
            completion.append = ""
        return one_spelling_each(matches) if self._options.case_insensitive else matches

    def _files_and_words(self, completion: Completion) -> list[str]:
        word_start = completion.start
        matches = self._filenames(completion) if self.wants_filenames else []
        return matches + self._words(completion) if completion.start == word_start else matches

    def _words(self, completion: Completion, with_remembered: bool = True) -> list[str]:
        if completion.map_case and completion.ignore_case:
            words = completion.starting(self.words.starting_with("", True, with_remembered))
        else:
            words = self.words.starting_with(
                completion.word, completion.ignore_case, with_remembered
            )
        if words and self._options.case_insensitive:
            completion.ignore_case = True
        return words

    def _filenames(self, completion: Completion) -> list[str]:
        names = longest_fit(self, completion, lambda: self.filenames(completion))
        before = completion.line[: completion.start]
        if names and (quote := before[-1:]) in QUOTES and before.count(quote) % 2:
            completion.quote = quote
        return names
