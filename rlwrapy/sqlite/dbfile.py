"""This module reads the schema from a database file and its write-ahead log, as plain files.

SQLite's own library would either take locks and create files, or not see what is in the log. The
format is described at https://www.sqlite.org/fileformat.html.
"""

import os
import struct
from collections.abc import Iterator
from contextlib import ExitStack, suppress

from .catalog import Schema, key_of
from .definitions import stored_item
from .steps import Steps, finish
from .wal import LogIndex

_MAGIC = b"SQLite format 3\0"
_HEADER = 100
_INTERIOR = 5
_LEAF = 13
_ENCODINGS = {2: "utf-16-le", 3: "utf-16-be"}
_INTEGER_SIZES = (0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0)


class DatabaseFile:
    """This reads the schema of one database file, and caches it until the file changes.

    `known_schema` is the last one that could be read.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        with suppress(OSError, ValueError):  # The current directory may have been removed.
            self._path = os.path.realpath(path)
        self._stamp: list[object] | None = None
        self._log = LogIndex()
        self.known_schema: Schema = {}

    def schema(self) -> Schema:
        """Return the database's current schema, or the last known one if it cannot be read."""
        finish(self.refresh())
        return self.known_schema

    def refresh(self) -> Steps:
        """Read the schema if the file has changed. That may fail while a writer is changing it."""
        stamp = [_stamp(self._path + ending) for ending in ("", "-wal")]
        if stamp != self._stamp:
            with suppress(OSError, ValueError, IndexError, struct.error):
                schema: Schema = {}
                if os.path.isfile(self._path):
                    yield from self._read_into(schema)
                self.known_schema = schema
                self._stamp = stamp

    def _read_into(self, schema: Schema) -> Steps:
        """Add to `schema` an item for each row of sqlite_master that has any SQL."""
        with ExitStack() as files:
            database = files.enter_context(open(self._path, "rb", buffering=0)).fileno()
            header = os.pread(database, _HEADER, 0)
            if not header.startswith(_MAGIC):
                return
            log = None
            if os.path.isfile(self._path + "-wal"):
                log = files.enter_context(open(self._path + "-wal", "rb", buffering=0)).fileno()
            yield from self._log.catch_up(log)
            pages = _Pages(database, log, header, self._log.offsets)
            encoding = _ENCODINGS.get(pages.read(1)[59], "utf-8")
            for payload in pages.payloads():
                kind, name, table, _, sql = _texts(payload, encoding)
                if sql:
                    schema[key_of(kind, name)] = stored_item(kind, name, table, sql)
                yield


def _stamp(path: str) -> object:
    """Return a value that changes whenever the file does, or None if the file is not accessible."""
    with suppress(OSError, ValueError):
        status = os.stat(path)
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


class _Pages:
    """This reads the pages of a database, taking each from the log if that has a newer version."""

    def __init__(
        self, database: int, log: int | None, header: bytes, logged: dict[int, int]
    ) -> None:
        self._size = int.from_bytes(header[16:18]) if header[16] else 65536
        self._usable = self._size - header[20]
        self._database = database
        self._log = log
        self._logged = logged
        self._visited: set[int] = set()

    def read(self, number: int) -> bytes:
        """Return the page with this number, counting from 1."""
        if self._log is not None and number in self._logged:
            return os.pread(self._log, self._size, self._logged[number])
        return os.pread(self._database, self._size, (number - 1) * self._size)

    def _read_once(self, number: int) -> bytes:
        """Return a page, or raise ValueError if it was visited before, as in a corrupt file."""
        if number in self._visited:
            raise ValueError("the pages form a loop")
        self._visited.add(number)
        return self.read(number)

    def payloads(self) -> Iterator[bytes]:
        """Yield the raw record of each row of sqlite_master, whose B-tree starts on page 1."""
        waiting = [1]
        while waiting:
            page = self._read_once(number := waiting.pop())
            start = _HEADER if number == 1 else 0
            kind = page[start]
            count = int.from_bytes(page[start + 3 : start + 5])
            if kind not in (_INTERIOR, _LEAF):
                raise ValueError("not a page of a table")
            cells = struct.unpack_from(f">{count}H", page, start + (8 if kind == _LEAF else 12))
            if kind == _LEAF:
                yield from (self._payload(page, cell) for cell in cells)
            else:
                waiting += (int.from_bytes(page[at : at + 4]) for at in (start + 8, *cells[::-1]))

    def _payload(self, page: bytes, cell: int) -> bytes:
        """Return the record in the cell at offset `cell` of a leaf page, with any overflow."""
        size, at = _varint(page, cell)
        at = _varint(page, at)[1]
        usable = self._usable
        if size <= usable - 35:
            return page[at : at + size]
        least = (usable - 12) * 32 // 255 - 23
        local = least + (size - least) % (usable - 4)
        local = local if local <= usable - 35 else least
        payload = page[at : at + local]
        following = page[at + local : at + local + 4]
        while len(payload) < size:
            overflow = self._read_once(int.from_bytes(following))
            payload = payload + overflow[4:usable]
            following = overflow[:4]
        return payload[:size]


def _texts(record: bytes, encoding: str) -> list[str]:
    """Return the values of a record as strings. Numbers and NULLs become empty strings."""
    body, at = _varint(record, 0)
    end = body
    texts = []
    while at < end:
        code, at = _varint(record, at)
        size = (code - 12) // 2 if code >= 12 else _INTEGER_SIZES[code]
        texts.append(record[body : body + size].decode(encoding, "replace") if code > 12 else "")
        body += size
    return texts


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """Decode the variable-length integer at offset `at`. Return it and the offset after it."""
    value = 0
    for index in range(at, at + 8):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    return value << 8 | data[at + 8], at + 9
