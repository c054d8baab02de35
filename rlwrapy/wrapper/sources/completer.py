"""This module defines the wrapper's completer, which asks an ordered list of sources.

A source either answers, or hands the request to those after it by calling `ask_next`. It may also
do that first and then change the answer, as users' hooks do. `wrapper/core.py` makes the list.
"""

import os
from collections.abc import Callable, Sequence
from typing import Protocol

from ...completion.completer import Completer, Completion
from ...editor.editor import Editor
from ..config.options import Options
from ..extensions.hooks import SessionHooks

AskNext = Callable[[], list[str]]


class CompletionSource(Protocol):
    """A CompletionSource is one provider of completions, such as the word lists or the rules."""

    @property
    def serves_data(self) -> bool:
        """True if the source is also asked when the line is data for a program, not REPL code."""

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        """Return True if the source may have matches at the cursor.

        If no source may, TAB inserts a tab.
        """

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        """Return the matches for `completion`. Calling `ask_next` gets those of later sources."""


class WrapperCompleter(Completer):
    """A WrapperCompleter completes from the first of its sources that answers.

    File names are relative to the child's current directory.
    """

    def __init__(
        self,
        options: Options,
        sources: Sequence[CompletionSource],
        childs_directory: Callable[[], str],
        is_data: Callable[[], bool],
    ) -> None:
        super().__init__()
        self.break_characters = options.word_breaks(options.break_chars)
        self.string_delimiters = options.quote_characters
        self._appended = options.extra_char_after_completion
        self._sources = sources
        self._childs_directory = childs_directory
        self._is_data = is_data
        # This caches the child's current directory for the length of one request.
        self._directory: str | None = None

    def locate(self, path: str) -> str:
        """Return `path` with ~ expanded, resolved against the child's current directory."""
        self._directory = self._directory or self._childs_directory()
        return os.path.join(self._directory, super().locate(path))

    def can_complete(self, editor: Editor) -> bool:
        """Return True if any source may have matches at the cursor."""
        self._directory = None
        return any(source.can_complete(self, editor) for source in self._sources_in_use())

    def has_users_source(self, editor: Editor) -> bool:
        """Return True if a source that the user has set up may have matches at the cursor."""
        self._directory = None
        return any(each.serves_data and each.can_complete(self, editor) for each in self._sources)

    def matches(self, completion: Completion) -> list[str]:
        self._directory = None
        completion.append = self._appended
        remaining = iter(self._sources_in_use())

        def ask_next() -> list[str]:
            source = next(remaining, None)
            return [] if source is None else source.matches(self, completion, ask_next)

        return ask_next()

    def _sources_in_use(self) -> Sequence[CompletionSource]:
        """Return the sources to ask: all of them for code, and fewer when the line is data."""
        if self._is_data():
            return [source for source in self._sources if source.serves_data]
        return self._sources


class HookSource:
    """A HookSource lets plugins and filters change the matches of all later sources."""

    serves_data = True

    def __init__(self, hooks: SessionHooks) -> None:
        self._hooks = hooks

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        return bool(self._hooks.complete)

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        matches = ask_next()
        for hook in list(self._hooks.complete):
            matches = list(hook(completion, matches))
        return matches
