"""A history file that many processes share, and that no crash or full disk can damage."""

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
_SAMPLE = 4096  # bytes at each end of a file, from which its dialect is told
_BLOCK = 32_768


class HistoryFile:
    """Reads, appends to and trims one file. Every method raises OSError when it cannot.

    A new file is private (0600). With `timestamps`, it is written with bash's time lines.
    """

    def __init__(self, path: str | os.PathLike[str], *, timestamps: bool = False) -> None:
        self.path = os.fspath(path)
        self._new_dialect = FileFormat(timestamps=timestamps)
        self._timeout = _LOCK_TIMEOUT
        self.may_break_links = False  # whether a file with hard links may be replaced
        self.is_foreign = False  # whether `read` met bytes that are not text in this locale

    def read(self) -> list[str]:
        """All entries, oldest first. Those that have a timestamp are `Entry` objects."""
        return list(self.read_packed())

    def read_packed(self) -> PackedLines:
        with self._open("rb") as raw, BufferedReader(raw) as file:
            if not _is_regular(raw):
                return PackedLines()
            dialect = self._dialect(raw)
            blocks = []
            while data := file.read(_BLOCK) + file.readline():
                if dialect != FileFormat() or b"\r" in data:  # an entry may not be just a line
                    file.seek(0)
                    data = file.read()
                    self.is_foreign = not dialect.fits(data)
                    return PackedLines([dialect.parse(data)])
                if data[data.rfind(b"\n", 0, -1) + 1 :].startswith(b"#"):
                    data += file.readline()  # a timestamp stays with its entry
                self.is_foreign = self.is_foreign or not dialect.fits(data)
                blocks.append(dialect.pack(data))
            return PackedLines(blocks)

    def append(self, lines: Iterable[str]) -> None:
        """Add entries: all of them or, if the disk is full, none."""
        lines = list(lines)
        with self._locked("a+b") as (file, is_ours):
            size = os.fstat(file.fileno()).st_size if _is_regular(file) else 0
            dialect = self._dialect(file) if size else self._new_dialect
            if size % len(dialect.encode("\n")):
                raise OSError(errno.EILSEQ, f"not valid {dialect.encoding}", self.path)
            data = dialect.addition(_tail(file, size), lines) if size else dialect.render(lines)
            try:
                write_all(file.fileno(), data)
            except OSError:
                if is_ours:
                    file.truncate(size)
                raise
            if is_ours or not size or self._is_current(file):
                return
        self.append(lines)  # we wrote without the lock, into a file that was just then replaced

    def write(self, lines: Iterable[str]) -> None:
        """Replace all entries, atomically."""
        self.edit(lambda _: lines)

    def edit(self, change: Callable[[list[str]], Iterable[str]]) -> None:
        """Replace the entries with `change(entries)`, atomically and under the lock."""
        self._rewrite(
            "a+b", lambda dialect, data: dialect.rewrite(data, list(change(dialect.parse(data))))
        )

    def trim(self, limit: int | None, unique: Collection[str] = ()) -> None:
        """Keep the newest `limit` entries, and only the newest copy of each line in `unique`.

        What is kept stays as it is, byte for byte.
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

    def _rewrite(self, mode: str, change: Callable[[FileFormat, bytes], bytes]) -> None:
        with self._locked(mode) as (file, is_ours):
            if not _is_regular(file):
                return
            file.seek(0)
            old = file.readall()
            new = change(self._dialect(file), old)
            if new == old:
                return
            if not is_ours:
                raise OSError(errno.EWOULDBLOCK, "another process keeps it locked", self.path)
            self._replace(file, len(old), new)

    def _replace(self, file: FileIO, size_read: int, data: bytes) -> None:
        status = os.fstat(file.fileno())
        if status.st_nlink > 1 and not self.may_break_links:
            raise OSError(errno.EMLINK, "replacing it would break its hard links", self.path)
        target = os.path.realpath(self.path)
        folder, name = os.path.split(target)
        # The lock makes a fixed name safe, and the next trim clears what a killed one left.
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
        """The open file, and whether its lock is ours. A stuck holder must not stall typing."""
        while True:
            with self._open(mode) as file:
                is_ours = _is_regular(file) and self._lock(file)
                if self._is_current(file):
                    yield file, is_ours
                    return

    def _is_current(self, file: FileIO) -> bool:
        """False once a trim has put a new file in its place."""
        return os.path.samestat(os.fstat(file.fileno()), os.stat(self.path))

    def _lock(self, file: FileIO) -> bool:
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
                return True  # a file system without locks: there is nobody to wait for
            else:
                self._timeout = _LOCK_TIMEOUT
                return True


def without_older_copies(entries: list[str], unique: Collection[str]) -> list[int]:
    """The indexes that are left when each line in `unique` keeps only its newest copy."""
    newest = {entry: at for at, entry in enumerate(entries) if entry in unique}
    return [at for at, entry in enumerate(entries) if newest.get(entry, at) == at]


def _tail(file: FileIO, size: int) -> bytes:
    return os.pread(file.fileno(), _SAMPLE, max(size - _SAMPLE, 0))


def _private(path: str, flags: int) -> int:
    # O_NONBLOCK, because opening a FIFO would otherwise wait for its other end.
    return os.open(path, flags | os.O_NONBLOCK | os.O_NOCTTY, 0o600)


def _is_regular(file: FileIO) -> bool:
    return stat.S_ISREG(os.fstat(file.fileno()).st_mode)
