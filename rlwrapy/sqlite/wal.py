"""This module finds the pages that have been committed to a database's write-ahead log."""

import os
import struct

from .steps import Steps

_LOG_HEADER = 32
_FRAME_HEADER = 24
_BYTE_ORDERS = {b"\x37\x7f\x06\x82": "<", b"\x37\x7f\x06\x83": ">"}
_PAGE_SIZES = [1 << power for power in range(9, 17)]
_MASK = 0xFFFFFFFF


class LogIndex:
    """This records where the log has the newest committed version of each page.

    Like SQLite, it takes the log to end before the first frame whose checksum is wrong.
    """

    def __init__(self) -> None:
        self.offsets: dict[int, int] = {}
        self._header = b""
        self._end = _LOG_HEADER  # The commits up to this offset have been indexed.
        self._checksum = b""  # This is the checksum of the log up to there.

    def catch_up(self, log: int | None) -> Steps:
        """Index the commits that were added to the log since the last call.

        `log` is a file descriptor, or None if there is no log. Each commit is read only once.
        """
        header = b"" if log is None else os.pread(log, _LOG_HEADER, 0)
        if header != self._header:  # A log that is restarted gets a new salt in its header.
            self.offsets = {}
            self._header = header
            self._end = _LOG_HEADER
            self._checksum = header[24:]
        if log is None or not _is_valid(header):
            return
        size = _FRAME_HEADER + int.from_bytes(header[8:12])
        offset = self._end
        # A long transaction may be open, so checksums are computed only once a commit is found.
        while (frame := os.pread(log, _FRAME_HEADER, offset))[8:16] == header[16:24]:
            offset += size
            if any(frame[4:8]):
                yield from self._add_commit(log, range(self._end, offset, size))
                if self._end != offset:
                    return
            yield

    def _add_commit(self, log: int, starts: range) -> Steps:
        """Index the frames of one commit, which are at the offsets `starts`, if all are intact."""
        checksum = self._checksum
        offsets = {}
        for start in starts:
            frame = os.pread(log, starts.step, start)
            if len(frame) < starts.step:
                return
            checksum = _checksum(frame[:8] + frame[_FRAME_HEADER:], checksum, self._header)
            if checksum != frame[16:_FRAME_HEADER]:
                return
            offsets[int.from_bytes(frame[:4])] = start + _FRAME_HEADER
            yield
        self.offsets |= offsets
        self._end = starts.stop
        self._checksum = checksum


def _is_valid(header: bytes) -> bool:
    """Return True if `header` is the intact header of a log."""
    is_known = header[:4] in _BYTE_ORDERS and int.from_bytes(header[8:12]) in _PAGE_SIZES
    is_whole = len(header) == _LOG_HEADER
    return is_known and is_whole and _checksum(header[:24], bytes(8), header) == header[24:]


def _checksum(data: bytes, earlier: bytes, header: bytes) -> bytes:
    """Return the checksum `earlier`, continued over `data` in the byte order of the log."""
    first, second = struct.unpack(">II", earlier)
    for even, odd in struct.iter_unpack(_BYTE_ORDERS[header[:4]] + "II", data):
        first = (first + even + second) & _MASK
        second = (second + odd + first) & _MASK
    return struct.pack(">II", first, second)
