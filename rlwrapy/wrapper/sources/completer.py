"""The wrapper's completer, which asks one ordered list of sources.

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
    """One place that completions come from."""

    @property
    def serves_data(self) -> bool:
        """Whether it is asked even when a program, and not the REPL, will read the line."""

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        """Whether it may have matches at the cursor. If no source may, TAB inserts a tab."""

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        """Return the matches, which may be those that `ask_next` gives."""


class WrapperCompleter(Completer):
    """Completes from the first source that answers, with file names in the child's folder."""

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
        self._directory: str | None = None  # the child's, once this request has needed it

    def locate(self, path: str) -> str:
        self._directory = self._directory or self._childs_directory()
        return os.path.join(self._directory, os.path.expanduser(path))

    def can_complete(self, editor: Editor) -> bool:
        self._directory = None
        return any(source.can_complete(self, editor) for source in self._sources_in_use())

    def matches(self, completion: Completion) -> list[str]:
        self._directory = None
        completion.append = self._appended
        remaining = iter(self._sources_in_use())

        def ask_next() -> list[str]:
            source = next(remaining, None)
            return [] if source is None else source.matches(self, completion, ask_next)

        return ask_next()

    def _sources_in_use(self) -> Sequence[CompletionSource]:
        if self._is_data():
            return [source for source in self._sources if source.serves_data]
        return self._sources


class HookSource:
    """Lets users' plugins and filters change the matches of all later sources."""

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
