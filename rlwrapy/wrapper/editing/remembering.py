"""Which lines enter the history, and keeping its file up to date."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ... import History, HistoryFile
from ...text import ENCODING
from ..settings import paths
from ..settings.options import Options
from ..system.ownership import leaving_to_owner

T = TypeVar("T")


class Remembering:
    """Trouble with the file is one warning; lines that could not be stored are tried again."""

    def __init__(self, options: Options, history: History, warn: Callable[[str], object]) -> None:
        self._options, self._history, self._warn = options, history, warn
        self._file = HistoryFile(paths.history_file(options))
        self._is_writable = not options.histsize.read_only
        self._unsaved: list[str] = []
        self._entered: set[str] = set()
        self._has_news = self._has_warned = False
        self._file_limit = options.histsize.entries

    def load(self, may_write: bool = True) -> None:
        """Call this once the inputrc has been read. An entry's number is its place in the file."""
        options, source, history = self._options, self._file, self._history
        # An inputrc serves all programs, so it may shorten the list but never the file.
        if Options.histsize in options.settings or history.limit is None:
            history.limit = self._file_limit
        self._file_limit = max(self._file_limit, history.limit)
        is_first_use = not options.history_filename and not os.path.lexists(source.path)
        if is_first_use:
            source = HistoryFile(paths.rlwraps_file(options.name, "history"))
        try:
            entries = source.read_packed()
        except (FileNotFoundError, NotADirectoryError):
            return
        except OSError as error:
            self._complain(f"cannot read {source.path}", error)
            return
        if source.is_foreign and (is_first_use or options.history_filename):
            self._warn(f"{source.path} is not all {ENCODING}; its other bytes are kept as they are")
        if is_first_use and may_write and self._is_writable:
            self._import(list(entries))
        history.extend(entries)

    def _import(self, entries: list[str]) -> None:
        # Another wrapper may have been first.
        if not self._store(self._file.edit, lambda found: found or entries):
            self._unsaved = entries
            with suppress(OSError):
                if not os.path.getsize(self._file.path):
                    os.unlink(self._file.path)

    def add(self, line: str) -> None:
        options, history = self._options, self._history
        is_forgotten = options.forget_matching and options.forget_matching(line)
        is_repeat = options.history_no_dupes != "0" and history[-1:] == [line]
        if not line or is_forgotten:
            return
        self._entered.add(line)
        if is_repeat:
            return
        if options.history_no_dupes == "2":
            history.discard(line)
        history.add(line)
        if self._is_writable and self._file_limit:
            self._unsaved.append(line)
            self._has_news = True

    def was_entered(self, line: str) -> bool:
        """Whether the line was entered in this run."""
        return line in self._entered

    def numbered(self, number: int) -> str | None:
        """The entry that --show-history gives this number, whatever other wrappers have done."""
        self.save()
        history = self._history
        if self._is_writable and not self._unsaved and os.path.isfile(self._file.path):
            with suppress(OSError):
                history = History(self._file.read_packed(), history.limit)
        return history[number - history.base] if 0 <= number - history.base < len(history) else None

    def replace(self, lines: list[str]) -> None:
        """Make `lines` the history, keeping what the file has that this session never saw."""
        old = set(self._history)
        self._history.clear()
        self._history.extend(lines)
        if self._is_writable:
            self._unsaved.clear()
            self._store(
                self._file.edit, lambda found: [*(e for e in found if e not in old), *lines]
            )

    def close(self) -> None:
        self._has_news = bool(self._unsaved)
        self.save()
        if self._is_writable and os.path.isfile(self._file.path):
            is_unique = self._options.history_no_dupes == "2"
            try:
                self._file.trim(self._file_limit, unique=self._entered if is_unique else ())
            except OSError as error:
                self._complain(f"cannot trim {self._file.path}", error)

    def save(self) -> None:
        """Store what has been added. The loop does so before the child gets those lines."""
        if not self._has_news:
            return
        self._has_news = False
        if self._store(self._file.append, self._unsaved):
            self._unsaved.clear()

    def _store(self, write: Callable[[T], None], what: T) -> bool:
        """Write to the file, making its folder if need be. False if that failed."""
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
        if not self._options.history_filename:
            os.makedirs(os.path.dirname(self._file.path), 0o700, exist_ok=True)

    def _complain(self, what: str, error: OSError) -> None:
        if not self._has_warned:
            self._has_warned = True
            self._warn(f"{what}: {error.strerror}")
