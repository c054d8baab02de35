"""This module reads and writes history files, which many processes may share.

Writes are arranged so that neither a crash nor a full disk can damage the file.
"""

from __future__ import annotations

import errno
import fcntl
import os
import stat
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, FileIO

from ..ownership import leaving_to_owner
from ..textfile import write_all
from .format import FileFormat, shows_line_ends
from .packed import PackedLines

_LOCK_TIMEOUT = 0.5
_SAMPLE = 4096  # This many bytes at each end of a file are read to detect its format.
_BLOCK = 32_768


class HistoryFile:
    """This reads, appends to and trims one history file. Every method raises OSError on failure.

    A new file is private (mode 0600). With `timestamps`, a new file gets bash's timestamp lines.
    `may_break_links` allows a file that has hard links to be replaced. `is_foreign` is True once
    `read` has met bytes that are not valid in the file's encoding, normally that of the locale.
    """

    def __init__(self, path: str | os.PathLike[str], *, timestamps: bool = False) -> None:
        self.path = os.fspath(path)
        self._new_dialect = FileFormat(timestamps=timestamps)
        self._timeout = _LOCK_TIMEOUT
        self.may_break_links = False
        self.is_foreign = False

    def read(self) -> list[str]:
        """Return all entries, oldest first. Those that have a timestamp are `Entry` objects."""
        return list(self.read_packed())

    def read_packed(self) -> PackedLines:
        """Return all entries as `PackedLines`, which is quicker than `read` for a large file."""
        with self._open("rb") as raw, BufferedReader(raw) as file:
            if not _is_regular(raw):
                return PackedLines()
            dialect = self._dialect(raw)
            blocks = []
            while data := file.read(_BLOCK) + file.readline():
                # In these files an entry may be more than a plain line, so parse the whole file.
                if dialect != FileFormat() or b"\r" in data:
                    file.seek(0)
                    data = file.read()
                    self.is_foreign = not dialect.fits(data)
                    return PackedLines([dialect.parse(data)])
                if data[data.rfind(b"\n", 0, -1) + 1 :].startswith(b"#"):
                    data += file.readline()  # Keep a timestamp in the same block as its entry.
                self.is_foreign = self.is_foreign or not dialect.fits(data)
                blocks.append(dialect.pack(data))
            return PackedLines(blocks)

    def append(self, lines: Iterable[str]) -> None:
        """Append entries to the file. If the disk is full, none of them is added."""
        lines = list(lines)
        with self._locked("a+b") as (file, has_lock):
            size = os.fstat(file.fileno()).st_size if _is_regular(file) else 0
            dialect = self._dialect(file) if size else self._new_dialect
            if size % len(dialect.encode("\n")):
                raise OSError(errno.EILSEQ, f"not valid {dialect.encoding}", self.path)
            data = dialect.addition(_tail(file, size), lines) if size else dialect.render(lines)
            try:
                write_all(file.fileno(), data)
            except OSError:
                if has_lock:
                    file.truncate(size)
                raise
            if has_lock or not size or self._is_current(file):
                return
        # We wrote without the lock, and the file was replaced meanwhile, so write to the new one.
        self.append(lines)

    def write(self, lines: Iterable[str]) -> None:
        """Replace all entries in the file with `lines`, atomically."""
        self.edit(lambda _: lines)

    def edit(self, change: Callable[[list[str]], Iterable[str]]) -> None:
        """Replace the entries with `change(entries)`, atomically and under the lock."""
        self._rewrite(
            "a+b", lambda dialect, data: dialect.rewrite(data, list(change(dialect.parse(data))))
        )

    def trim(self, limit: int | None, unique: Collection[str] = ()) -> None:
        """Keep the newest `limit` entries, and only the newest copy of each line in `unique`.

        The entries that are kept stay as they are, byte for byte.
        """

        def trimmed(dialect: FileFormat, data: bytes) -> bytes:
            line_count = data.count(dialect.newline[-1].encode()) + 1
            if not unique and (limit is None or line_count <= limit):
                return data
            header, records = dialect.records(data)
            count = len(records)
            if unique:
                entries = [dialect.format_entry(record) for record in records]
                records = [records[at] for at in without_older_copies(entries, unique)]
            if limit is not None:
                records = records[max(len(records) - limit, 0) :]
            return data if len(records) == count else dialect.joined(header, records)

        self._rewrite("r+b", trimmed)

    def discard(self, line: str) -> None:
        """Remove every entry that equals `line`, atomically. The others stay as they are."""

        def without(dialect: FileFormat, data: bytes) -> bytes:
            header, records = dialect.records(data)
            kept = [record for record in records if dialect.format_entry(record) != line]
            return data if len(kept) == len(records) else dialect.joined(header, kept)

        self._rewrite("r+b", without)

    def amend(self, old: str, new: list[str]) -> None:
        """Remove the newest entry that equals `old`, and append the entries `new`, in one step."""
        if self._amend_end(old, new):
            return

        def amended(dialect: FileFormat, data: bytes) -> bytes:
            header, records = dialect.records(data)
            newest_first = reversed(range(len(records)))
            at = next((at for at in newest_first if dialect.format_entry(records[at]) == old), None)
            if at is not None:
                data = dialect.joined(header, records[:at] + records[at + 1 :])
            return data + dialect.addition(data[-_SAMPLE:], new) if data else dialect.render(new)

        self._rewrite("a+b", amended)

    def _amend_end(self, old: str, new: list[str]) -> bool:
        """Write `new` over `old` if that is the last entry of a plain file, and return True.

        This spares us a copy of the whole file. It is done only where one system call suffices,
        so that a kill cannot leave half of each.
        """
        with self._locked("r+b") as (file, has_lock):
            dialect = self._dialect(file) if has_lock else None
            if dialect is None or dialect != FileFormat():
                return False
            before = dialect.render([old])
            after = dialect.render(new)
            size = os.fstat(file.fileno()).st_size
            start = size - len(before)
            line_end = b"\n" if start > 0 else b""
            found = os.pread(file.fileno(), len(before) + 1, max(start - 1, 0))
            if found != line_end + before or (after and not after.startswith(before[:-1])):
                return False
            if not after:
                file.truncate(start)
                return True
            try:
                file.seek(size - 1)
                write_all(file.fileno(), after[len(before) - 1 :])
            except OSError:
                file.truncate(size)
                os.pwrite(file.fileno(), b"\n", size - 1)
                raise
            return True

    def _rewrite(self, mode: str, change: Callable[[FileFormat, bytes], bytes]) -> None:
        """Replace the file's bytes with `change(format, bytes)`, under the lock, if they differ."""
        with self._locked(mode) as (file, has_lock):
            if not _is_regular(file):
                return
            file.seek(0)
            old = file.readall()
            new = change(self._dialect(file), old)
            if new == old:
                return
            if not has_lock:
                raise OSError(errno.EWOULDBLOCK, "another process keeps it locked", self.path)
            self._replace(file, len(old), new)

    def _replace(self, file: FileIO, size_read: int, data: bytes) -> None:
        """Write `data` to a temporary file, and rename that over the history file.

        Whatever others have appended after the first `size_read` bytes is copied across.
        """
        status = os.fstat(file.fileno())
        if status.st_nlink > 1 and not self.may_break_links:
            raise OSError(errno.EMLINK, "replacing it would break its hard links", self.path)
        target = os.path.realpath(self.path)
        folder, name = os.path.split(target)
        # The lock makes a fixed name safe. If a process is killed here, the next rewrite removes
        # the file that it left.
        draft_path = os.path.join(folder, f".{name}.new")
        with suppress(FileNotFoundError):
            os.unlink(draft_path)
        try:
            with FileIO(draft_path, "xb", opener=_private) as draft:
                os.fchown(draft.fileno(), status.st_uid, status.st_gid)
                os.fchmod(draft.fileno(), stat.S_IMODE(status.st_mode))
                write_all(draft.fileno(), data)
                os.fsync(draft.fileno())
                # Writers that gave up on the lock may add lines until the very last moment.
                file.seek(size_read)
                write_all(draft.fileno(), file.readall())
                fcntl.fcntl(draft, fcntl.F_SETFL, os.O_APPEND)
                os.replace(draft_path, target)
                write_all(draft.fileno(), file.readall())
        except BaseException:
            with suppress(OSError):
                os.unlink(draft_path)
            raise

    def _dialect(self, file: FileIO) -> FileFormat:
        """Detect the format of the open file. An empty file gets the format for new files."""
        fd = file.fileno()
        if not (size := os.fstat(fd).st_size):
            return self._new_dialect
        length = _SAMPLE
        while not shows_line_ends(head := os.pread(fd, length, 0)) and length < size:
            length *= 4
        return FileFormat.of(head, _tail(file, size))

    def _open(self, mode: str) -> FileIO:
        with leaving_to_owner(self.path):
            return FileIO(self.path, mode, opener=_private)

    @contextmanager
    def _locked(self, mode: str) -> Iterator[tuple[FileIO, bool]]:
        """Open the file and try to lock it. Yield the file, and True if we hold the lock.

        The wait for the lock is short, because a stuck process must not hold up typing.
        """
        while True:
            with self._open(mode) as file:
                has_lock = _is_regular(file) and self._lock(file)
                if self._is_current(file):
                    yield file, has_lock
                    return

    def _is_current(self, file: FileIO) -> bool:
        """Return True if the open `file` is still at our path, and has not been replaced."""
        return os.path.samestat(os.fstat(file.fileno()), os.stat(self.path))

    def _lock(self, file: FileIO) -> bool:
        """Lock `file`, and return False if another process holds the lock for too long.

        After one such failure we do not wait again, until an attempt has succeeded.
        """
        deadline = time.monotonic() + self._timeout
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    self._timeout = 0
                    return False
                time.sleep(0.001)
            except OSError:
                return True  # The file system has no locks, so there is nobody to wait for.
            else:
                self._timeout = _LOCK_TIMEOUT
                return True


def without_older_copies(entries: list[str], unique: Collection[str]) -> list[int]:
    """Return the indexes of `entries`, except older copies of the lines in `unique`."""
    newest = {entry: at for at, entry in enumerate(entries) if entry in unique}
    return [at for at, entry in enumerate(entries) if newest.get(entry, at) == at]


def _tail(file: FileIO, size: int) -> bytes:
    return os.pread(file.fileno(), _SAMPLE, max(size - _SAMPLE, 0))


def _private(path: str, flags: int) -> int:
    """Open `path` for `FileIO`, so that a new file can be read and written only by its owner."""
    # Without O_NONBLOCK, opening a FIFO would wait for its other end.
    return os.open(path, flags | os.O_NONBLOCK | os.O_NOCTTY, 0o600)


def _is_regular(file: FileIO) -> bool:
    return stat.S_ISREG(os.fstat(file.fileno()).st_mode)
