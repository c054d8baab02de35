"""This module finds the pages that have been committed to a database's write-ahead log."""

import os
import struct

from .steps import Steps

_LOG_HEADER = 32
_FRAME_HEADER = 24
_BYTE_ORDERS = {b"\x37\x7f\x06\x82": "<", b"\x37\x7f\x06\x83": ">"}
_PAGE_SIZES = [1 << power for power in range(9, 17)]
_MASK = 0xFFFFFFFF
# Checksums are slow in Python. So they are verified only in this many bytes at the end of the log,
# which is where a crash leaves damage, and for the first page, which every schema change rewrites.
_VERIFIED_END = 4_000_000
_FIRST_PAGE = (1).to_bytes(4)


class LogIndex:
    """This records where the log has the newest committed version of each page.

    Like SQLite, it takes the log to end before the first frame whose checksum is wrong.
    """

    def __init__(self) -> None:
        self.offsets: dict[int, int] = {}
        self._header = b""
        self._end = _LOG_HEADER  # The commits up to this offset have been indexed.

    def catch_up(self, log: int | None) -> Steps:
        """Index the commits that were added to the log since the last call.

        `log` is a file descriptor, or None if there is no log. Each commit is read only once.
        """
        header = b"" if log is None else os.pread(log, _LOG_HEADER, 0)
        if header != self._header:  # A log that is restarted gets a new salt in its header.
            self.offsets = {}
            self._header = header
            self._end = _LOG_HEADER
        if log is None or not _is_valid(header):
            return
        size = _FRAME_HEADER + int.from_bytes(header[8:12])
        verified_from = os.fstat(log).st_size - _VERIFIED_END
        offset = self._end
        offsets = {}
        to_verify = []
        while (frame := os.pread(log, _FRAME_HEADER, offset))[8:16] == header[16:24]:
            offsets[int.from_bytes(frame[:4])] = offset + _FRAME_HEADER
            if offset >= verified_from or frame[:4] == _FIRST_PAGE:
                to_verify.append(offset)
            offset += size
            # A long transaction may be open, so nothing is verified until a commit is found.
            if any(frame[4:8]):
                for start in to_verify:
                    if not self._is_intact(log, start, size):
                        return
                    yield
                self.offsets |= offsets
                self._end = offset
                offsets = {}
                to_verify = []
            yield

    def _is_intact(self, log: int, start: int, size: int) -> bool:
        """Return True if the frame at offset `start` is whole, and has the right checksum.

        A frame's checksum continues that of the frame before it, or of the log's header.
        """
        earlier = self._header[24:] if start == _LOG_HEADER else os.pread(log, 8, start - size + 16)
        frame = os.pread(log, size, start)
        if len(frame) < size:
            return False
        checksum = _checksum(frame[:8] + frame[_FRAME_HEADER:], earlier, self._header)
        return checksum == frame[16:_FRAME_HEADER]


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
