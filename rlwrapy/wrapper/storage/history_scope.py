"""This module records which entries were made in which project, for --history-scope.

All entries stay in the command's one history file. Each project has an index in our state folder,
which lists a checksum for each of its entries. An index holds no text, so an entry that has left
the history file, in whatever way, is gone from every project too.
"""

import os
import zlib
from collections.abc import Iterable
from contextlib import suppress

from ...history.file import HistoryFile
from ...ownership import leaving_to_owner
from ...text import encode
from ..config import paths


def project_folder() -> str | None:
    """Return the nearest folder that has a .git, or else the current one. None if that is gone."""
    try:
        current = folder = os.getcwd()
    except OSError:
        return None
    while not os.path.lexists(os.path.join(folder, ".git")):
        if folder == (folder := os.path.dirname(folder)):
            return current
    return folder


class ScopeIndex:
    """A ScopeIndex lists the entries of one history file that belong to one project or database."""

    def __init__(self, history_path: str, scope: str) -> None:
        """Use the index for `scope`, which is the path of the project's folder or the database."""
        self._folder = _folder_of_indexes(history_path)
        self._file = HistoryFile(os.path.join(self._folder, _file_name(scope)))
        self._unsaved: list[str] = []

    @property
    def path(self) -> str:
        return self._file.path

    def own_last(self, entries: Iterable[str]) -> list[str]:
        """Return `entries` with this scope's moved to the end, in the order in which it made them.

        Up, suggestions and searches all start at the end, so they meet those entries first.
        """
        listed = list(self._unsaved)
        if self._folder:
            with suppress(OSError):
                listed[:0] = self._file.read()
        wanted = set(listed)
        if not wanted:
            return list(entries)
        lengths = {each.partition(":")[0] for each in wanted}
        own: dict[str, str] = {}
        others = []
        for entry in entries:
            if str(len(entry)) in lengths and (checksum := _checksum(entry)) in wanted:
                own[checksum] = entry
            else:
                others.append(entry)
        return others + [own[checksum] for checksum in listed if checksum in own]

    def add(self, entry: str) -> None:
        """Record that an entry was made in this scope. `save` writes that."""
        self._unsaved.append(_checksum(entry))

    def save(self) -> None:
        """Append the entries that were added to the index. Raises OSError."""
        if self._unsaved and self._folder:
            with leaving_to_owner(self._file.path):
                os.makedirs(paths.state_folder(), 0o700, exist_ok=True)
                os.makedirs(self._folder, 0o700, exist_ok=True)
                self._file.append(self._unsaved)
            self._unsaved.clear()

    def trim(self, limit: int, unique: Iterable[str]) -> None:
        """Keep the newest `limit` entries, and only the newest copy of each in `unique`."""
        with suppress(OSError):
            self._file.trim(limit, set(map(_checksum, unique)))


def forget_in_all_scopes(history_path: str, entry: str) -> None:
    """Remove an entry from every index of a history file, so that it does not return to them."""
    folder = _folder_of_indexes(history_path)
    with suppress(OSError):
        for name in os.listdir(folder):
            with suppress(OSError):
                HistoryFile(os.path.join(folder, name)).discard(_checksum(entry))


def _folder_of_indexes(history_path: str) -> str:
    """Return the folder that holds a history file's indexes, or "" if the user has no home."""
    return paths.state_folder("scopes", _file_name(history_path))


def _file_name(path: str) -> str:
    """Return a file name that stands for `path`: its last part, and a checksum of all of it."""
    real = os.fsencode(os.path.realpath(path))
    return f"{os.fsdecode(os.path.basename(real)[:100])}-{zlib.crc32(real):08x}"


def _checksum(entry: str) -> str:
    return f"{len(entry)}:{zlib.crc32(encode(entry)):x}"
