"""Reading the schema out of a database file and its write-ahead log, as plain files.

SQLite's own library would take locks and make files, or else not see into the log. The format is
described at https://www.sqlite.org/fileformat.html.
"""

import os
import struct
from collections.abc import Iterator
from contextlib import ExitStack, suppress

from .catalog import Schema, key_of
from .definitions import stored_item

_MAGIC, _HEADER = b"SQLite format 3\0", 100
_LOG_HEADER, _FRAME_HEADER = 32, 24
_INTERIOR, _LEAF = 5, 13
_ENCODINGS = {2: "utf-16-le", 3: "utf-16-be"}
_INTEGER_SIZES = (0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0)


class DatabaseFile:
    def __init__(self, path: str) -> None:
        self._path = os.path.realpath(path)
        self._stamp: list[object] | None = None
        self._schema: Schema = {}
        self._log = _LogIndex()

    def schema(self) -> Schema:
        """As it is now or, if a writer is in the middle of changing it, as it last was."""
        stamp = [_stamp(self._path + ending) for ending in ("", "-wal")]
        if stamp != self._stamp:
            with suppress(OSError, ValueError, IndexError, struct.error):
                rows = _rows(self._path, self._log) if os.path.isfile(self._path) else []
                self._schema = {key_of(*row[:2]): stored_item(*row) for row in rows}
                self._stamp = stamp
        return self._schema


def _stamp(path: str) -> object:
    with suppress(OSError):
        status = os.stat(path)
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


class _LogIndex:
    """Where the log has the newest committed version of each page. Each commit is read once."""

    def __init__(self) -> None:
        self.offsets: dict[int, int] = {}
        self._header, self._end = b"", _LOG_HEADER

    def catch_up(self, log: int | None, page_size: int) -> None:
        header = b"" if log is None else os.pread(log, _LOG_HEADER, 0)
        if header != self._header:  # a log that starts afresh gets a new salt
            self.offsets, self._header, self._end = {}, header, _LOG_HEADER
        offset, uncommitted = self._end, {}
        while log is not None:
            frame = os.pread(log, _FRAME_HEADER, offset)
            if len(frame) < _FRAME_HEADER or frame[8:16] != header[16:24]:
                return
            uncommitted[int.from_bytes(frame[:4])] = offset + _FRAME_HEADER
            offset += _FRAME_HEADER + page_size
            if any(frame[4:8]):
                self.offsets |= uncommitted
                self._end, uncommitted = offset, {}


def _rows(path: str, index: _LogIndex) -> list[tuple[str, str, str, str]]:
    """The kind, name, table and SQL of each item that a statement has made."""
    with ExitStack() as files:
        database = files.enter_context(open(path, "rb", buffering=0)).fileno()
        header = os.pread(database, _HEADER, 0)
        if not header.startswith(_MAGIC):
            return []
        log = None
        with suppress(FileNotFoundError):
            log = files.enter_context(open(path + "-wal", "rb", buffering=0)).fileno()
        pages = _Pages(database, log, header, index)
        encoding = _ENCODINGS.get(pages.read(1)[59], "utf-8")
        records = (_texts(payload, encoding) for payload in pages.payloads())
        return [(kind, name, table, sql) for kind, name, table, _, sql in records if sql]


class _Pages:
    def __init__(self, database: int, log: int | None, header: bytes, index: _LogIndex) -> None:
        self._size = int.from_bytes(header[16:18]) if header[16] else 65536
        self._usable, self._database, self._log = self._size - header[20], database, log
        index.catch_up(log, self._size)
        self._logged = index.offsets
        self._visited: set[int] = set()

    def read(self, number: int) -> bytes:
        if self._log is not None and number in self._logged:
            return os.pread(self._log, self._size, self._logged[number])
        return os.pread(self._database, self._size, (number - 1) * self._size)

    def _read_once(self, number: int) -> bytes:
        if number in self._visited:
            raise ValueError("the pages form a loop")
        self._visited.add(number)
        return self.read(number)

    def payloads(self) -> Iterator[bytes]:
        """The rows of sqlite_master, whose tree starts on the first page."""
        waiting = [1]
        while waiting:
            page = self._read_once(number := waiting.pop())
            start = _HEADER if number == 1 else 0
            kind, count = page[start], int.from_bytes(page[start + 3 : start + 5])
            if kind not in (_INTERIOR, _LEAF):
                raise ValueError("not a page of a table")
            cells = struct.unpack_from(f">{count}H", page, start + (8 if kind == _LEAF else 12))
            if kind == _LEAF:
                yield from (self._payload(page, cell) for cell in cells)
            else:
                waiting += (int.from_bytes(page[at : at + 4]) for at in (start + 8, *cells[::-1]))

    def _payload(self, page: bytes, cell: int) -> bytes:
        size, at = _varint(page, cell)
        at, usable = _varint(page, at)[1], self._usable
        if size <= usable - 35:
            return page[at : at + size]
        least = (usable - 12) * 32 // 255 - 23
        local = least + (size - least) % (usable - 4)
        local = local if local <= usable - 35 else least
        payload, following = page[at : at + local], page[at + local : at + local + 4]
        while len(payload) < size:
            overflow = self._read_once(int.from_bytes(following))
            payload, following = payload + overflow[4:usable], overflow[:4]
        return payload[:size]


def _texts(record: bytes, encoding: str) -> list[str]:
    """A record's values; those that are no text come as nothing."""
    body, at = _varint(record, 0)
    end, texts = body, []
    while at < end:
        code, at = _varint(record, at)
        size = (code - 12) // 2 if code >= 12 else _INTEGER_SIZES[code]
        texts.append(record[body : body + size].decode(encoding, "replace") if code > 12 else "")
        body += size
    return texts


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for index in range(at, at + 8):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    return value << 8 | data[at + 8], at + 9
