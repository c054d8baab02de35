"""This module decides which lines enter the history, and keeps the history file up to date."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple, TypeVar

from ...history.entries import History
from ...history.file import HistoryFile, without_older_copies
from ...history.packed import PackedLines
from ...ownership import leaving_to_owner
from ..config import paths
from ..config.options import Options
from .history_import import own_entries, rlwraps_entries, warn_of_foreign_bytes
from .history_scope import ScopeIndex, forget_in_all_scopes

T = TypeVar("T")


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

    Only the first error with the file gives a warning. Lines that could not be written are tried
    again later.
    """

    def __init__(self, options: Options, history: History, warn: Callable[[str], object]) -> None:
        self._options = options
        self._history = history
        self._warn = warn
        self._file = HistoryFile(paths.history_file(options))
        self._is_writable = not options.histsize.read_only
        self._imported: list[str] = []  # These imported entries are not yet in the file.
        self._unsaved: list[str] = []  # These are approved for the file, but not yet written.
        # These entries are only in memory. Each maps to its position in the history.
        self._unstored: dict[str, int] = {}
        self._version: tuple[int, ...] = ()  # This is the file's version when it was last read.
        self._saved_version: tuple[int, ...] = ()  # This is its version when we last appended.
        self._entered: set[str] = set()  # These lines were entered in this session.
        self._own: list[str] = []  # These are the same lines, in order.
        self._latest: _Addition | None = None
        # The file has this start of a statement, which the whole statement is to replace.
        self._outdated: str | None = None
        self._is_outdated_due = False  # True if the next `save` is to remove it.
        self._scope: ScopeIndex | None = None
        self._needs_saving = self._has_warned = False
        self._file_limit = options.histsize.entries

    def load(self, may_write: bool = True) -> None:
        """Read the history file into memory, or import other histories if there is no file.

        Call this once the inputrc has been read. An entry's number is its position in the file.
        """
        options = self._options
        history = self._history
        # An inputrc serves all programs, so it may shorten the list but never the file.
        if Options.histsize in options.settings or history.limit is None:
            history.limit = self._file_limit
        self._file_limit = max(self._file_limit, history.limit)
        self._is_writable = self._is_writable and may_write
        if not os.path.lexists(self._file.path):
            self._import()
        elif (entries := self._read()) is not None:
            history.extend(self._in_order(entries))
            if self._file.is_foreign and options.history_filename:
                warn_of_foreign_bytes(self._file, self._warn)

    def use_scope(self, scope: str | None) -> None:
        """Offer the entries of this project or database first, and record new ones as its own.

        If the history has been loaded already, `catch_up` puts it in the new order.
        """
        self.save()
        self._scope = None if scope is None else ScopeIndex(self._file.path, scope)
        self._version = ()

    def _in_order(self, entries: Iterable[str]) -> Iterable[str]:
        return self._scope.own_last(entries) if self._scope else entries

    def catch_up(self) -> set[str]:
        """Reload the history if the file has changed, keeping our entries that are not in it yet.

        Return the entries of this session that another process has removed from the file.
        """
        known = self._version
        if self._file_version() == known or (entries := self._read()) is None:
            return set()
        history = self._history
        is_replaced = self._version[:1] != known[:1]
        history.clear()
        is_last_outdated = self._outdated and next(reversed(entries), None) == self._outdated
        history.extend(self._in_order(list(entries)[:-1] if is_last_outdated else entries))
        history.extend(self._unsaved)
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

    def _read(self) -> PackedLines | None:
        """Return the file's entries and note its version. Return None if it cannot be read."""
        self._version = self._file_version()
        try:
            return self._file.read_packed()
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            self._complain(f"cannot read {self._file.path}", error)
        return None

    def _file_version(self) -> tuple[int, ...]:
        """Return a value that changes whenever the file does, or () if there is no file."""
        try:
            status = os.stat(self._file.path)
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_ctime_ns

    def _import(self) -> None:
        """Start a new history with the entries of the program's own history and of rlwrap's."""
        options = self._options
        is_own_file = not options.history_filename
        is_repls_history = is_own_file and not options.runs_script
        wants_own = is_repls_history or not options.is_from_profile(Options.import_history)
        rlwraps = rlwraps_entries(options, self._warn) if is_own_file else []
        own = own_entries(options, self._warn) if wants_own else []
        known = set(rlwraps)
        self._imported = [entry for entry in own if entry not in known] + rlwraps
        self._history.extend(self._imported)
        # Without -a the program may keep using its own editor, and then a copy of its history would
        # become stale. So the copy is not written yet.
        if rlwraps or options.edits_always:
            self._store_imported()

    def _store_imported(self) -> None:
        """Write any imported entries to the history file, unless it already has entries."""
        entries, self._imported = self._imported, []
        if not entries or not self._is_writable:
            return
        # Another session may have filled the file first.
        if not self._store(self._file.edit, lambda found: found or entries):
            self._unsaved[:0] = entries
            with suppress(OSError):
                if not os.path.getsize(self._file.path):
                    os.unlink(self._file.path)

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
            if line not in self._unstored and self._has_left_the_file(line):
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
        if self._unsaved[-1:] == [line]:
            self._unsaved.pop()
        elif not was_unstored and self.has_file:
            self._outdated = line

    def remove_outdated(self) -> None:
        """Have the next `save` remove from the file the line that `take_back` has left there."""
        if self._outdated is not None:
            self._is_outdated_due = self._needs_saving = True

    def _has_left_the_file(self, line: str) -> bool:
        """Return True if another process has removed `line` from the history file.

        That happens when the user forgets the entry in another session.
        """
        if line in self._unsaved or self._file_version() in (self._version, self._saved_version):
            return False
        with suppress(OSError):
            return line not in reversed(self._file.read_packed())
        return False

    def store(self, lines: Iterable[str]) -> None:
        """Approve lines that were passed to `add`, so that the next `save` writes them."""
        lines = [line for line in lines if line in self._entered]
        if self._outdated and any(line.startswith(self._outdated + "\n") for line in lines):
            self.remove_outdated()
        if self._scope and self.has_file:
            for line in lines:
                self._scope.add(line)
            self._needs_saving = True
        unstored = [line for line in lines if line in self._unstored]
        if self._options.history_no_dupes != "0":
            unstored = [line for line, _ in groupby(unstored)]
        for line in unstored:
            self._unstored.pop(line, None)
        if unstored and self._file_limit:
            self._unsaved += unstored
            self._needs_saving = True

    @property
    def has_file(self) -> bool:
        """True if entries are written to a history file at all."""
        return self._is_writable and bool(self._file_limit) and self._file.path != os.devnull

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
        self._history.discard(entry)
        self._entered.discard(entry)
        is_only_in_memory = self._unstored.pop(entry, None) is not None or entry in self._unsaved
        self._unsaved = [line for line in self._unsaved if line != entry]
        if not self._is_writable:
            return (
                None
                if is_only_in_memory
                else f"{self._file.path} is read-only in this session, and is unchanged"
            )
        self._store_imported()
        forget_in_all_scopes(self._file.path, entry)
        try:
            self._file.discard(entry)
        except FileNotFoundError:
            pass
        except OSError as error:
            return f"cannot remove it from {self._file.path}: {error.strerror}"
        return None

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
        self.save()
        history = self._history
        if self._is_writable and not self._unsaved and os.path.isfile(self._file.path):
            with suppress(OSError):
                history = History(self._file.read_packed(), history.limit)
        return history[number - history.base] if 0 <= number - history.base < len(history) else None

    def replace(self, lines: list[str]) -> None:
        """Replace the history with `lines`, keeping other sessions' changes to the file."""
        self._store_imported()
        # Unstored lines stay in `old`, so `merged` takes them as forgotten and does not write them.
        old = set(self._history).difference(self._unsaved)
        self._history.clear()
        self._history.extend(lines)

        def merged(found: list[str]) -> list[str]:
            forgotten = old.difference(found)
            return [*(e for e in found if e not in old), *(e for e in lines if e not in forgotten)]

        if self._is_writable:
            self._unsaved.clear()
            self._store(self._file.edit, merged)

    def close(self) -> None:
        """Write any unsaved entries, and trim the file to its size limit."""
        self._needs_saving |= bool(self._unsaved)
        self.save()
        if self._is_writable and os.path.isfile(self._file.path):
            unique = self._entered if self._options.history_no_dupes == "2" else ()
            if self._scope:
                self._scope.trim(self._file_limit, unique)
            try:
                self._file.trim(self._file_limit, unique)
            except OSError as error:
                self._complain(f"cannot trim {self._file.path}", error)

    def save(self) -> None:
        """Append the approved entries to the file.

        The loop calls this before the child gets those lines.
        """
        if not self._needs_saving or not self._is_writable:
            return
        self._needs_saving = False
        self._store_imported()
        if self._is_outdated_due:
            self._replace_outdated()
        if self._unsaved and self._store(self._file.append, self._unsaved):
            self._unsaved.clear()
            self._saved_version = self._file_version()
        if self._scope:
            try:
                self._scope.save()
            except OSError as error:
                self._complain(f"cannot save {self._scope.path}", error)

    def _replace_outdated(self) -> None:
        """Write the unsaved entries in place of the start of a statement.

        If that fails, they stay unsaved, to be appended after it.
        """
        outdated = self._outdated or ""
        self._outdated = None
        self._is_outdated_due = False
        try:
            self._file.amend(outdated, self._unsaved)
        except FileNotFoundError:
            return
        except OSError as error:
            self._complain(f"cannot join a statement's lines in {self._file.path}", error)
            return
        self._unsaved.clear()
        self._saved_version = self._file_version()

    def _store(self, write: Callable[[T], None], what: T) -> bool:
        """Call `write(what)` to change the file, and return False if that failed.

        If the file's folder is missing, it is made and the write is tried again.
        """
        try:
            with leaving_to_owner(self._file.path):
                try:
                    write(what)
                except FileNotFoundError:
                    self._make_folder()
                    write(what)
        except OSError as error:
            self._complain(f"cannot save history in {self._file.path}", error)
            return False
        return True

    def _make_folder(self) -> None:
        """Make the history file's folder, unless the user chose the file with -H."""
        if not self._options.history_filename:
            os.makedirs(os.path.dirname(self._file.path), 0o700, exist_ok=True)

    def _complain(self, what: str, error: OSError) -> None:
        """Warn of an error with the history file, unless a warning was already given."""
        if not self._has_warned:
            self._has_warned = True
            self._warn(f"{what}: {error.strerror}")
