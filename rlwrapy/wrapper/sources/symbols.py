"""This module provides the names that a session defines, for TAB, hints and F1.

The definitions are read in the background.
"""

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
from ...text import decode, visible
from ..config import paths
from ..config.options import Options
from .completer import AskNext
from .words import WordSource

if TYPE_CHECKING:
    from ...symbols.table import SymbolMatches
    from ...symbols.tracker import SymbolTracker

LANGUAGES_THAT_PRINT_DEFINITIONS = ("ocaml", "sml")
# This many bytes of the output before a prompt are searched for definitions.
_LAST_OUTPUT = 200_000


class SymbolCompleter:
    """A SymbolCompleter completes the names that a session and its library define.

    It also gives their signatures and documentation.
    """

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
        self._lock = threading.Lock()  # Both a background thread and TAB update the tracker.
        self._tracker: SymbolTracker | None = None
        self._library: LibraryLister | None = None
        self._has_begun = False
        self._has_news = True  # The command line or an entry is still to be read in full.
        self._entries = deque[str]()
        self._output = bytearray()
        # This caches the REPL's answers, by qualifier and name, until the next entry.
        self._explained: dict[tuple[str, str], list[Symbol]] = {}
        self._live = None if live_fd is None else LiveClient(live_fd)
        self._cache = paths.cache_folder("names")
        self._has_advised = options.no_warnings or live_fd is not None
        when_idle(self._catch_up)  # This imports the code that reads definitions.

    # These methods are told of events in the session.

    def note_entry(self, text: str) -> None:
        """Queue an entry to be searched for definitions, unless it is data for a program."""
        if not self._syntax.is_data():
            self._entries.append(text)
            self._has_news = True
        self._explained = {}

    def note_output(self, data: bytes) -> None:
        """Keep the child's latest output, to be searched for definitions."""
        self._output += data
        del self._output[:-_LAST_OUTPUT]

    def note_prompt(self) -> None:
        """Schedule the reading of new entries and output and, the first time, of the library."""
        if not self._has_begun:
            self._has_begun = True
            self._when_idle(self._load_library)
        if self._has_news or self._output:
            self._has_news = False
            self._when_idle(self._read_all)

    def take_advice(self) -> str | None:
        """Return, once in a session, a line that says that a system's source was not found."""
        if self._has_advised or self._tracker is None or not self._tracker.missed_system:
            return None
        self._has_advised = True
        effect = "--live knows" if self._options.profile == "sbcl" else "TAB lacks"
        system = visible(self._tracker.missed_system)
        return f"no source found for {system}; if it did load, {effect} its names"

    def close(self) -> None:
        """Stop the process that lists the library's names, if there is one."""
        if self._library is not None:
            self._library.stop()

    # These methods answer the editor's requests.

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        return True

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        """Return the defined names that match, followed by any matches from the word lists."""
        known = self._known_names(completion.line, completion.end)
        if known is None:
            return ask_next()
        if not known.found:
            # After a qualifier, the profile's words cannot fit. The user's own are always offered.
            is_for_any_word = known.is_qualified and not completion.word
            if known.is_complete or (is_for_any_word and not self._word_source.wants_filenames):
                return self._word_source.users_words(completion)
            return ask_next()
        matches = [match.text for match in known.found]
        if not known.is_complete and known.start == completion.start:
            # Words remembered from the screen may be typos. They are listed on request, but must
            # not keep TAB from completing.
            words = self._word_source.matching_words(completion, completion.action != "complete")
            # A word list may have a namespace's bare name and its members. Those are left out.
            qualifiers = known.qualifiers
            matches += sorted(word for word in words if not f"{word}.".startswith(qualifiers))
        else:
            words = self._word_source.users_words(completion)
            matches += sorted(_starting_at(known.start, words, completion))
        completion.start = known.start
        completion.sort = False
        completion.descriptions = {match.text: match.kind for match in known.found}
        if known.qualifiers == tuple(matches):
            completion.append = ""
        return one_spelling_each(matches) if self._options.case_insensitive else matches

    def _known_names(self, text: str, point: int) -> SymbolMatches | None:
        """Return the defined names that complete the word at `point`, or None if it is not code."""
        if not self._syntax.applies_to(text):
            return None
        ask = self._live.complete if self._live else None
        return self._catch_up().table.matches(self._syntax.read(text), point, ask)

    def doc(self, text: str, point: int) -> str | None:
        """Return the documentation of the name at index `point` of `text`, or None."""
        if not self._syntax.applies_to(text):
            return None
        ask = self._live.explain if self._live else None
        return self._catch_up().table.doc(self._syntax.read(text), point, ask)

    def hint(self, text: str, point: int) -> tuple[str, str, str] | None:
        """Return the signature of the call around `point`, in three parts, or None.

        Only what is already known is used, so that typing never waits.
        """
        if self._tracker is None or not self._syntax.applies_to(text):
            return None
        return self._tracker.table.hint(self._syntax.read(text), point, self._explain_later)

    def _explain_later(self, qualifier: str, name: str) -> list[Symbol]:
        """Return the REPL's cached answer about a name. If there is none, ask in the background."""
        if self._live and (qualifier, name) not in self._explained:
            self._explained[qualifier, name] = []
            self._when_idle(partial(self._explain, self._live, qualifier, name))
        return self._explained.get((qualifier, name), [])

    # These methods usually run in a background thread.

    def _explain(self, live: LiveClient, qualifier: str, name: str) -> None:
        """Ask the running REPL about a name, and cache its answer."""
        explained = self._explained
        explained[qualifier, name] = live.explain(qualifier, name)

    def _read_all(self) -> None:
        """Read the queued entries and output, then the systems, for which TAB does not wait."""
        self._catch_up().read_systems()

    def _catch_up(self) -> SymbolTracker:
        """Read the definitions in the queued entries and output, and return the tracker."""
        from ...symbols.tracker import SymbolTracker

        with self._lock:
            if (tracker := self._tracker) is None:
                self._tracker = tracker = SymbolTracker(str(self._syntax.name), self._directory)
                tracker.read_arguments(self._options.command[1:])
            while self._entries:
                tracker.read_entry(self._entries.popleft())
            output, self._output = self._output, bytearray()
            tracker.read_output(decode(bytes(output)))
        return tracker

    def _load_library(self) -> None:
        """Add the names of the language's library to the table, if the profile can list them."""
        tracker = self._catch_up()
        options = self._options
        if options.profile and (command := listing_command(options.profile, options.command[0])):
            self._library = LibraryLister(command, self._environment(), self._cache)
            library = self._library.load(tracker.table.dialect)
            with self._lock:
                tracker.set_library(library)


def _starting_at(start: int, words: list[str], completion: Completion) -> list[str]:
    """Return `words`, which match from `completion.start`, as matches from index `start`."""
    if start >= completion.start:
        return [word[start - completion.start :] for word in words]
    return [completion.line[start : completion.start] + word for word in words]
