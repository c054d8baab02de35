"""This module reads and writes a session's history file, and copes with its errors."""

import os
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import TypeVar

from ...history.file import HistoryFile
from ...history.packed import PackedLines
from ...ownership import leaving_to_owner
from ..config import paths
from ..config.options import Options
from .history_scope import ScopeIndex, forget_in_all_scopes

T = TypeVar("T")


class HistoryWriter:
    """A HistoryWriter holds the changes that are due in the history file, until `save` makes them.

    Only the first error with the file gives a warning. Entries that could not be written are tried
    again later.

    - `limit` is the number of entries to which the file is trimmed at the end.
    - `unsaved` holds the entries that are to be appended.
    - `imported` holds the entries with which the file is to start, if it is still empty.
    - `outdated` is the start of a statement in the file, which the whole statement is to replace.
    - `scope` is the index of the current project or database, which is saved along with the file.
    """

    def __init__(self, options: Options, warn: Callable[[str], object]) -> None:
        self.file = HistoryFile(paths.history_file(options))
        self._warn = warn
        self._may_make_folder = not options.history_filename
        self.is_writable = not options.histsize.read_only
        self.limit = options.histsize.entries
        self.unsaved: list[str] = []
        self.imported: list[str] = []
        self.outdated: str | None = None
        self.scope: ScopeIndex | None = None
        self.read_version: tuple[int, ...] = ()  # This is the file's version when it was last read.
        self._saved_version: tuple[int, ...] = ()  # This is its version when we last appended.
        self._is_outdated_due = False  # True if the next `save` is to remove it.
        self._needs_saving = False
        self._has_warned = False

    @property
    def has_file(self) -> bool:
        """True if entries are written to a history file at all."""
        return self.is_writable and bool(self.limit) and self.file.path != os.devnull

    def version(self) -> tuple[int, ...]:
        """Return a value that changes whenever the file does, or () if there is no file."""
        try:
            status = os.stat(self.file.path)
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_ctime_ns

    def read(self) -> PackedLines | None:
        """Return the file's entries and note its version. Return None if it cannot be read."""
        self.read_version = self.version()
        try:
            return self.file.read_packed()
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            self._complain(f"cannot read {self.file.path}", error)
        return None

    def has_lost(self, entry: str) -> bool:
        """Return True if another process has removed `entry` from the file.

        That happens when the user forgets the entry in another session.
        """
        if entry in self.unsaved or self.version() in (self.read_version, self._saved_version):
            return False
        with suppress(OSError):
            return entry not in reversed(self.file.read_packed())
        return False

    def append(self, entries: list[str]) -> None:
        """Have the next `save` append these entries."""
        if entries and self.limit:
            self.unsaved += entries
            self._needs_saving = True

    def add_to_scope(self, entries: list[str]) -> None:
        """Have the next `save` record that these entries belong to the current scope, if any."""
        if self.scope and self.has_file:
            for entry in entries:
                self.scope.add(entry)
            self._needs_saving = True

    def remove_outdated(self) -> None:
        """Have the next `save` remove the outdated entry, if there is one."""
        if self.outdated is not None:
            self._is_outdated_due = self._needs_saving = True

    def save(self) -> None:
        """Make the changes that are due."""
        if not self._needs_saving or not self.is_writable:
            return
        self._needs_saving = False
        self.save_imported()
        if self._is_outdated_due:
            self._replace_outdated()
        if self.unsaved and self._write(self.file.append, self.unsaved):
            self._note_saved()
        if self.scope:
            try:
                self.scope.save()
            except OSError as error:
                self._complain(f"cannot save {self.scope.path}", error)

    def save_imported(self) -> None:
        """Write any imported entries to the file, unless it already has entries."""
        entries = self.imported
        self.imported = []
        if not entries or not self.is_writable:
            return
        # Another session may have filled the file first.
        if not self._write(self.file.edit, lambda found: found or entries):
            self.unsaved[:0] = entries
            with suppress(OSError):
                if not os.path.getsize(self.file.path):
                    os.unlink(self.file.path)

    def rewrite(self, change: Callable[[list[str]], list[str]]) -> None:
        """Replace the file's entries with `change(entries)`, and drop those that are unsaved."""
        if self.is_writable:
            self.unsaved.clear()
            self._write(self.file.edit, change)

    def discard(self, entry: str) -> str | None:
        """Remove every copy of an entry from the file. Return None, or why that has failed."""
        self.save_imported()
        forget_in_all_scopes(self.file.path, entry)
        try:
            self.file.discard(entry)
        except FileNotFoundError:
            pass
        except OSError as error:
            return f"cannot remove it from {self.file.path}: {error.strerror}"
        return None

    def close(self, unique: Collection[str]) -> None:
        """Save, and trim the file to its limit and to the newest copy of each of `unique`."""
        self._needs_saving |= bool(self.unsaved)
        self.save()
        if self.is_writable and os.path.isfile(self.file.path):
            if self.scope:
                self.scope.trim(self.limit, unique)
            try:
                self.file.trim(self.limit, unique)
            except OSError as error:
                self._complain(f"cannot trim {self.file.path}", error)

    def _replace_outdated(self) -> None:
        """Write the unsaved entries in place of the start of a statement.

        If that fails, they stay unsaved, to be appended after it.
        """
        outdated = self.outdated or ""
        self.outdated = None
        self._is_outdated_due = False
        try:
            self.file.amend(outdated, self.unsaved)
        except FileNotFoundError:
            pass
        except OSError as error:
            self._complain(f"cannot join a statement's lines in {self.file.path}", error)
        else:
            self._note_saved()

    def _note_saved(self) -> None:
        self.unsaved.clear()
        self._saved_version = self.version()

    def _write(self, write: Callable[[T], None], what: T) -> bool:
        """Call `write(what)` to change the file, and return False if that failed.

        If the file's folder is missing, it is made, unless the user chose the file with -H.
        """
        try:
            with leaving_to_owner(self.file.path):
                try:
                    write(what)
                except FileNotFoundError:
                    if self._may_make_folder:
                        os.makedirs(os.path.dirname(self.file.path), 0o700, exist_ok=True)
                    write(what)
        except OSError as error:
            self._complain(f"cannot save history in {self.file.path}", error)
            return False
        return True

    def _complain(self, what: str, error: OSError) -> None:
        """Warn of an error with the history file, unless a warning was already given."""
        if not self._has_warned:
            self._has_warned = True
            self._warn(f"{what}: {error.strerror}")
