"""This module decides which lines enter the history, and which of them reach its file."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from ...history.entries import History
from ...history.file import without_older_copies
from ..config.options import Options
from .history_import import own_entries, rlwraps_entries, warn_of_foreign_bytes
from .history_scope import ScopeIndex
from .history_writer import HistoryWriter


class _Addition(NamedTuple):
    """An _Addition records what `add` did with the latest line, so that it can be undone."""

    line: str
    is_in_list: bool  # False if it only repeated the entry before it.
    has_replaced_copy: bool  # True if -D 2 has removed an earlier copy of it from the list.
    is_first_of_session: bool
    is_in_own: bool


class HistoryStore:
    """A HistoryStore keeps the history in memory and the history file in step.

    A line reaches the file in three steps. `add` puts it in memory, where it is "unstored". `store`
    approves it for the file, and it is then "unsaved". `save` writes it.
    """

    def __init__(self, options: Options, history: History, warn: Callable[[str], object]) -> None:
        self._options = options
        self._history = history
        self._warn = warn
        self._writer = HistoryWriter(options, warn)
        # These entries are only in memory. Each maps to its position in the history.
        self._unstored: dict[str, int] = {}
        self._entered: set[str] = set()  # These lines were entered in this session.
        self._own: list[str] = []  # These are the same lines, in order.
        self._latest: _Addition | None = None

    def load(self, may_write: bool = True) -> None:
        """Read the history file into memory, or import other histories if there is no file.

        Call this once the inputrc has been read. An entry's number is its position in the file.
        """
        writer = self._writer
        options = self._options
        history = self._history
        # An inputrc serves all programs, so it may shorten the list but never the file.
        if Options.histsize in options.settings or history.limit is None:
            history.limit = writer.limit
        writer.limit = max(writer.limit, history.limit)
        writer.is_writable = writer.is_writable and may_write
        if not os.path.lexists(writer.file.path):
            self._import()
        elif (entries := writer.read()) is not None:
            history.extend(self._in_order(entries))
            if writer.file.is_foreign and options.history_filename:
                warn_of_foreign_bytes(writer.file, self._warn)

    def use_scope(self, scope: str | None) -> None:
        """Offer the entries of this project or database first, and record new ones as its own.

        If the history has been loaded already, `catch_up` puts it in the new order.
        """
        writer = self._writer
        self.save()
        writer.scope = None if scope is None else ScopeIndex(writer.file.path, scope)
        writer.read_version = ()

    def _in_order(self, entries: Iterable[str]) -> Iterable[str]:
        return self._writer.scope.own_last(entries) if self._writer.scope else entries

    def catch_up(self) -> set[str]:
        """Reload the history if the file has changed, keeping our entries that are not in it yet.

        Return the entries of this session that another process has removed from the file.
        """
        writer = self._writer
        known = writer.read_version
        if writer.version() == known or (entries := writer.read()) is None:
            return set()
        history = self._history
        is_replaced = writer.read_version[:1] != known[:1]
        history.clear()
        is_last_outdated = writer.outdated and next(reversed(entries), None) == writer.outdated
        history.extend(self._in_order(list(entries)[:-1] if is_last_outdated else entries))
        history.extend(writer.unsaved)
        if self._unstored:
            lines = list(history)
            for line, place in self._unstored.items():
                lines.insert(place, line)
            history.clear()
            history.extend(lines)
        if self._options.history_no_dupes == "2" and self._entered:
            lines = list(history)
            history.clear()
            history.extend(lines[at] for at in without_older_copies(lines, self._entered))
        gone = self._entered.difference(history) if is_replaced and self._entered else set()
        self._entered -= gone
        return gone

    def _import(self) -> None:
        """Start a new history with the entries of the program's own history and of rlwrap's."""
        writer = self._writer
        options = self._options
        is_own_file = not options.history_filename
        is_repls_history = is_own_file and not options.runs_script
        wants_own = is_repls_history or not options.is_from_profile(Options.import_history)
        rlwraps = rlwraps_entries(options, self._warn) if is_own_file else []
        own = own_entries(options, self._warn) if wants_own else []
        known = set(rlwraps)
        writer.imported = [entry for entry in own if entry not in known] + rlwraps
        self._history.extend(writer.imported)
        # Without -a the program may keep using its own editor, and then a copy of its history would
        # become stale. So the copy is not written yet.
        if rlwraps or options.edits_always:
            writer.save_imported()

    def add(self, line: str) -> None:
        """Add a line to the history in memory, unless -g or -D excludes it.

        The line reaches the file only after it has been passed to `store`.
        """
        options = self._options
        history = self._history
        is_forgotten = options.forget_matching and options.forget_matching(line)
        is_repeat = options.history_no_dupes != "0" and history and history[-1] == line
        self._latest = None
        if not line or is_forgotten:
            return
        is_in_own = self._own[-1:] != [line] or options.history_no_dupes == "0"
        has_copy = options.history_no_dupes == "2" and not is_repeat and line in history
        self._latest = _Addition(
            line, not is_repeat, has_copy, line not in self._entered, is_in_own
        )
        self._entered.add(line)
        if is_in_own:
            self._own.append(line)
        if is_repeat:
            if line not in self._unstored and self._writer.has_lost(line):
                self._unstored[line] = history.base - 2 + len(history)
            return
        if has_copy:
            history.discard(line)
        self._unstored.pop(line, None)
        self._unstored[line] = history.base - 1 + len(history)
        history.add(line)

    def take_back(self) -> None:
        """Undo the latest `add`, because its line has turned out to be the start of a statement.

        If the line is in the file, it stays there until `store` approves the statement or
        `remove_outdated` is called. So a kill in between loses nothing.
        """
        writer = self._writer
        latest = self._latest
        self._latest = None
        if latest is None or latest.line not in self._entered:
            return
        line = latest.line
        if latest.is_first_of_session:
            self._entered.discard(line)
        if latest.is_in_own:
            self._own.pop()
        was_unstored = self._unstored.pop(line, None) is not None
        if not latest.is_in_list:
            return
        at = self._history.find(line, prefix=True)
        if at is not None and self._history[at] == line and not latest.has_replaced_copy:
            del self._history[at]
        if writer.unsaved[-1:] == [line]:
            writer.unsaved.pop()
        elif not was_unstored and self.has_file:
            writer.outdated = line

    def remove_outdated(self) -> None:
        """Have the next `save` remove from the file the line that `take_back` has left there."""
        self._writer.remove_outdated()

    def store(self, lines: Iterable[str]) -> None:
        """Approve lines that were passed to `add`, so that the next `save` writes them."""
        writer = self._writer
        lines = [line for line in lines if line in self._entered]
        if writer.outdated and any(line.startswith(writer.outdated + "\n") for line in lines):
            self.remove_outdated()
        writer.add_to_scope(lines)
        unstored = [line for line in lines if line in self._unstored]
        if self._options.history_no_dupes != "0":
            unstored = [line for line, _ in groupby(unstored)]
        for line in unstored:
            self._unstored.pop(line, None)
        writer.append(unstored)

    @property
    def has_file(self) -> bool:
        """True if entries are written to a history file at all."""
        return self._writer.has_file

    def is_unstored(self, line: str) -> bool:
        """Return True if `line` was added in memory but has not been approved for the file."""
        return line in self._unstored

    def is_kept(self, line: str) -> bool:
        """Return True if `line` was entered in this session, approved, and not forgotten since."""
        return line in self._entered and line not in self._unstored

    def forget(self, entry: str) -> str | None:
        """Remove every copy of an entry from memory and from the file.

        Return None on success, or else a message that says why the file still has the entry.
        """
        writer = self._writer
        self._history.discard(entry)
        self._entered.discard(entry)
        is_only_in_memory = self._unstored.pop(entry, None) is not None or entry in writer.unsaved
        writer.unsaved = [line for line in writer.unsaved if line != entry]
        if writer.is_writable:
            return writer.discard(entry)
        if is_only_in_memory:
            return None
        return f"{writer.file.path} is read-only in this session, and is unchanged"

    def was_entered(self, line: str) -> bool:
        """Return True if `line` was entered in this session."""
        return line in self._entered

    def own_entry(self, steps_back: int) -> str | None:
        """Return the entry made `steps_back` entries ago in this session, or None.

        The latest entry is 1. Entries that other sessions have stored are not counted.
        """
        own = [line for line in self._own if line in self._entered]
        return own[-steps_back] if steps_back <= len(own) else None

    def numbered(self, number: int) -> str | None:
        """Return the entry that --show-history lists under `number`, or None.

        The file is saved and read again, because other sessions may have changed it.
        """
        writer = self._writer
        self.save()
        history = self._history
        if writer.is_writable and not writer.unsaved and os.path.isfile(writer.file.path):
            with suppress(OSError):
                history = History(writer.file.read_packed(), history.limit)
        return history[number - history.base] if 0 <= number - history.base < len(history) else None

    def replace(self, lines: list[str]) -> None:
        """Replace the history with `lines`, keeping other sessions' changes to the file."""
        writer = self._writer
        writer.save_imported()
        # Unstored lines stay in `old`, so `merged` takes them as forgotten and does not write them.
        old = set(self._history).difference(writer.unsaved)
        self._history.clear()
        self._history.extend(lines)

        def merged(found: list[str]) -> list[str]:
            forgotten = old.difference(found)
            return [*(e for e in found if e not in old), *(e for e in lines if e not in forgotten)]

        writer.rewrite(merged)

    def close(self) -> None:
        """Write any unsaved entries, and trim the file to its size limit."""
        self._writer.close(unique=self._entered if self._options.history_no_dupes == "2" else ())

    def save(self) -> None:
        """Append the approved entries to the file.

        The loop calls this before the child gets those lines.
        """
        self._writer.save()
