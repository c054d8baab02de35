"""This module holds the history list in memory, and searches it."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import overload

from ..text import fold_case
from .packed import Block, PackedLines

_SEARCH_BLOCK = 1024


def _checked(line: object) -> str:
    """Return `line`, or raise TypeError if it is not a string, since it could never be saved."""
    if not isinstance(line, str):
        raise TypeError(f"a history entry must be str, not {type(line).__name__}")
    return line


class Entry(str):
    """An entry is a line with the `time` when it was entered, and any `data` of the caller's."""

    time: float | None
    data: object

    def __new__(cls, line: str, time: float | None = None, data: object = None) -> Entry:
        entry = super().__new__(cls, _checked(line))
        entry.time = time
        entry.data = data
        return entry


class History(Sequence[str]):
    """A history is the list of remembered lines, oldest first.

    `base` is the number by which `!N` refers to the entry at index 0. It grows as old entries are
    dropped. `revision` changes whenever the entries do. Storing anything but a string raises
    TypeError, and leaves the history as it was.
    """

    def __init__(self, lines: Iterable[str] = (), limit: int | None = None) -> None:
        # The entries are the packed lines of a file, without the first `_dropped` of them, followed
        # by `_recent`.
        self._use_packed(PackedLines())
        self._recent: list[str] = []
        self.base = 1
        self.revision = 0
        self.limit = limit
        self.extend(lines)

    @property
    def limit(self) -> int | None:
        """Return the greatest number of entries that are kept, or None if all are kept."""
        return self._limit

    @limit.setter
    def limit(self, limit: int | None) -> None:
        if limit is not None and operator.index(limit) < 0:
            raise ValueError("a history limit cannot be negative")
        self._limit = limit
        self._drop_oldest()

    def __len__(self) -> int:
        return self._packed_count + len(self._recent)

    def __iter__(self) -> Iterator[str]:
        return chain(islice(self._packed, self._dropped, None), self._recent)

    def __reversed__(self) -> Iterator[str]:
        return chain(reversed(self._recent), islice(reversed(self._packed), self._packed_count))

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index = range(len(self))[index]  # This resolves a negative index, or raises IndexError.
        if index < self._packed_count:
            return self._packed[index + self._dropped]
        return self._recent[index - self._packed_count]

    def __setitem__(self, index: int | slice, line: str | Iterable[str]) -> None:
        if isinstance(index, slice):
            self._unpacked()[index] = list(map(_checked, line))
        else:
            self._unpacked()[index] = _checked(line)

    def __delitem__(self, index: int | slice) -> None:
        del self._unpacked()[index]

    def add(self, line: str) -> None:
        """Append a line or an `Entry`, dropping the oldest entry if the limit is passed."""
        self._recent.append(_checked(line))
        self._drop_oldest()

    def extend(self, lines: Iterable[str]) -> None:
        if isinstance(lines, PackedLines) and not self:
            self._use_packed(lines)
        else:
            self._recent += list(map(_checked, lines))
        self._drop_oldest()

    def discard(self, line: str) -> None:
        """Remove every entry that equals `line`."""
        if line in self._unpacked():
            self._recent = [kept for kept in self._recent if kept != line]

    def clear(self) -> None:
        self._use_packed(PackedLines())
        self._recent = []
        self.base = 1
        self.revision += 1

    def entry(self, index: int) -> Entry:
        """Return the entry at `index` as an `Entry`, whose `time` and `data` can be set."""
        line = self[index]
        if not isinstance(line, Entry):
            line = self[index] = Entry(line)
        return line

    def find(
        self,
        text: str,
        start: int | None = None,
        *,
        forward: bool = False,
        prefix: bool = False,
        ignore_case: bool = False,
    ) -> int | None:
        """Return the index of the nearest entry that contains `text`, or None.

        The search begins at index `start` and goes backward, unless `forward` is set. With
        `prefix`, the entry must start with `text`.
        """
        fold = fold_case if ignore_case else str
        text = fold(text)
        size = len(self)
        needle = f"\n{text}" if prefix else text
        holds = str.startswith if prefix else str.__contains__
        index = max(start or 0, 0) if forward else min(size if start is None else start, size - 1)
        while 0 <= index < size:
            span, block = self._block_at(index)
            ahead = range(index, span.stop) if forward else range(index, max(span.start, 0) - 1, -1)
            # One search of a block's whole text, which runs in C, can rule out all its entries.
            whole = block if isinstance(block, str) else "\n" + "\n".join(block)
            if fold(whole).rfind(needle) >= 0:  # For a short needle, `rfind` is quicker than `in`.
                lines = self._packed.opened(block)
                for index in ahead:
                    if holds(fold(lines[index - span.start]), text):
                        return index
            index = ahead.stop
        return None

    def _block_at(self, index: int) -> tuple[range, Block]:
        """Return the range of indexes of the block that holds `index`, and the block itself.

        Entries of the block that have been dropped have negative indexes.
        """
        packed = self._packed_count
        dropped = self._dropped
        if index < packed:
            start, stop, block = self._packed.block_at(index + dropped)
            return range(start - dropped, stop - dropped), block
        first = (index - packed) // _SEARCH_BLOCK * _SEARCH_BLOCK
        lines = self._recent[first : first + _SEARCH_BLOCK]
        return range(packed + first, packed + first + len(lines)), lines

    def _use_packed(self, packed: PackedLines) -> None:
        self._packed = packed
        self._dropped = 0
        self._packed_count = len(packed)

    def _unpacked(self) -> list[str]:
        """Unpack all entries into one list, and return it for the caller to change."""
        self.revision += 1
        if self._packed:
            self._recent = list(self)
            self._use_packed(PackedLines())
        return self._recent

    def _drop_oldest(self) -> None:
        """Drop the oldest entries beyond the limit, and count a new revision."""
        self.revision += 1
        if self._limit is not None and (excess := len(self) - self._limit) > 0:
            from_packed = min(excess, self._packed_count)
            self._dropped += from_packed
            self._packed_count -= from_packed
            del self._recent[: excess - from_packed]
            self.base += excess
