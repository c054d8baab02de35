"""The session's names, for TAB, hints and F1. They are read in the background."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...completion.completer import Completer, Completion
from ...completion.words import one_spelling_each
from ...editor.editor import Editor
from ...features.multiline.syntax import Syntax
from ...languages.symbol import Symbol
from ...symbols.library import LibraryLister
from ...symbols.live import LiveClient
from ...symbols.programs import listing_command
from ...text import decode
from ..config import paths
from ..config.options import Options
from .completer import AskNext
from .words import WordSource

if TYPE_CHECKING:
    from ...symbols.table import SymbolMatches, SymbolTable
    from ...symbols.tracker import SymbolTracker

LANGUAGES_THAT_PRINT_DEFINITIONS = ("ocaml", "sml")
_LAST_OUTPUT = 200_000  # bytes before a prompt, in which to look for that


class SymbolCompleter:
    """Completes the names that a session and its library define, and gives their signatures."""

    serves_data = False

    def __init__(
        self,
        options: Options,
        syntax: Syntax,
        word_source: WordSource,
        when_idle: Callable[[Callable[[], object]], None],
        directory: Callable[[], str],
        environment: Callable[[], dict[bytes, bytes]],
        live_fd: int | None,
    ) -> None:
        self._options = options
        self._syntax = syntax
        self._word_source = word_source
        self._when_idle = when_idle
        self._directory = directory
        self._environment = environment
        self._lock = threading.Lock()  # a thread and TAB both bring the tracker up to date
        self._tracker: SymbolTracker | None = None
        self._library: LibraryLister | None = None
        self._has_begun = False
        self._entries, self._output = deque[str](), bytearray()
        self._explained: dict[
            tuple[str, str], list[Symbol]
        ] = {}  # by the REPL, since the last entry
        self._live = None if live_fd is None else LiveClient(live_fd)
        self._cache = paths.cache_folder("names")
        when_idle(self._catch_up)  # which imports the readers of definitions

    # What happens

    def note_entry(self, text: str) -> None:
        if not self._syntax.is_data():
            self._entries.append(text)
        self._explained = {}

    def note_output(self, data: bytes) -> None:
        self._output += data
        del self._output[:-_LAST_OUTPUT]

    def note_prompt(self) -> None:
        if not self._has_begun:
            self._has_begun = True
            self._when_idle(self._load_library)
        if self._entries or self._output:
            self._when_idle(self._catch_up)

    def close(self) -> None:
        if self._library is not None:
            self._library.stop()

    # What is asked

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        return True

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        """Return the known names first, and then any words of the lists."""
        known = self._known_names(completion.line, completion.end)
        if known is None or not (known.found or known.is_complete):
            is_for_any_word = known is not None and known.is_qualified and not completion.word
            return [] if is_for_any_word and not self._word_source.wants_filenames else ask_next()
        matches = [match.text for match in known.found]
        if not known.is_complete and known.start == completion.start:
            # A typo on the screen may be listed, but must not keep TAB from completing.
            words = self._word_source.matching_words(completion, completion.action != "complete")
            qualifiers = known.qualifiers  # a list may have one bare, and its members too
            matches += sorted(word for word in words if not f"{word}.".startswith(qualifiers))
        completion.start = known.start
        completion.sort = False
        completion.descriptions = {match.text: match.kind for match in known.found}
        if known.qualifiers == tuple(matches):
            completion.append = ""
        return one_spelling_each(matches) if self._options.case_insensitive else matches

    def _known_names(self, text: str, point: int) -> SymbolMatches | None:
        if not self._syntax.applies_to(text):
            return None
        ask = self._live.complete if self._live else None
        return self._catch_up().matches(self._syntax.read(text), point, ask)

    def doc(self, text: str, point: int) -> str | None:
        if not self._syntax.applies_to(text):
            return None
        ask = self._live.explain if self._live else None
        return self._catch_up().doc(self._syntax.read(text), point, ask)

    def hint(self, text: str, point: int) -> tuple[str, str, str] | None:
        """By what is known so far: a key waits for nothing."""
        if self._tracker is None or not self._syntax.applies_to(text):
            return None
        return self._tracker.table.hint(self._syntax.read(text), point, self._explain_later)

    def _explain_later(self, qualifier: str, name: str) -> list[Symbol]:
        if self._live and (qualifier, name) not in self._explained:
            self._explained[qualifier, name] = []
            self._when_idle(partial(self._explain, self._live, qualifier, name))
        return self._explained.get((qualifier, name), [])

    # In a thread, as a rule

    def _explain(self, live: LiveClient, qualifier: str, name: str) -> None:
        explained = self._explained
        explained[qualifier, name] = live.explain(qualifier, name)

    def _catch_up(self) -> SymbolTable:
        from ...symbols.tracker import SymbolTracker

        with self._lock:
            if (tracker := self._tracker) is None:
                self._tracker = tracker = SymbolTracker(str(self._syntax.name), self._directory)
                tracker.read_arguments(self._options.command[1:])
            while self._entries:
                tracker.read_entry(self._entries.popleft())
            output, self._output = self._output, bytearray()
            tracker.read_output(decode(bytes(output)))
        return tracker.table

    def _load_library(self) -> None:
        table, options = self._catch_up(), self._options
        if options.profile and (command := listing_command(options.profile, options.command[0])):
            self._library = LibraryLister(command, self._environment(), self._cache)
            table.library = self._library.load(table.dialect)
