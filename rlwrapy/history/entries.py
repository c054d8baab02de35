"""The history list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import overload

_SEARCH_BLOCK = 2048


class Entry(str):
    """A line that carries the time when it was entered, and any data of the caller's."""

    time: float | None
    data: object

    def __new__(cls, line: str, time: float | None = None, data: object = None) -> Entry:
        entry = super().__new__(cls, line)
        entry.time, entry.data = time, data
        return entry


class History(Sequence[str]):
    """Remembered lines, oldest first. Index 0 is the entry that `!N` calls `base`."""

    def __init__(self, lines: Iterable[str] = (), limit: int | None = None) -> None:
        self._lines = list(lines)
        self.base = 1
        self.limit = limit

    @property
    def limit(self) -> int | None:
        """How many entries are kept; None keeps all."""
        return self._limit

    @limit.setter
    def limit(self, limit: int | None) -> None:
        if limit is not None and limit < 0:
            raise ValueError("a history limit cannot be negative")
        self._limit = limit
        self._drop_oldest()

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    def __reversed__(self) -> Iterator[str]:
        return reversed(self._lines)

    def __contains__(self, line: object) -> bool:
        return line in self._lines

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        return self._lines[index]

    def __setitem__(self, index: int, line: str) -> None:
        self._lines[index] = line

    def __delitem__(self, index: int | slice) -> None:
        del self._lines[index]

    def add(self, line: str) -> None:
        """Remember a line, or an `Entry`."""
        self._lines.append(line)
        self._drop_oldest()

    def extend(self, lines: Iterable[str]) -> None:
        self._lines.extend(lines)
        self._drop_oldest()

    def discard(self, line: str) -> None:
        """Forget every entry that equals `line`."""
        if line in self._lines:
            self._lines = [kept for kept in self._lines if kept != line]

    def clear(self) -> None:
        self._lines.clear()
        self.base = 1

    def entry(self, index: int) -> Entry:
        """The entry at `index`, whose `time` and `data` can be read and set."""
        line = self._lines[index]
        if not isinstance(line, Entry):
            line = self._lines[index] = Entry(line)
        return line

    def find(
        self, text: str, start: int | None = None, *, forward: bool = False, prefix: bool = False
    ) -> int | None:
        """The index of the nearest entry, from `start` on, that holds (or starts with) `text`."""
        size = len(self._lines)
        if forward:
            indexes = range(max(start or 0, 0), size)
        else:
            indexes = range(size - 1 if start is None else min(start, size - 1), -1, -1)
        needle, reach = "\n" + text if prefix else text, 16
        while indexes:
            block, indexes = indexes[:reach], indexes[reach:]
            reach = min(reach * 4, _SEARCH_BLOCK)
            low = min(block[0], block[-1])
            # One search of the joined block rules out all its entries at the speed of C.
            if needle in "\n" + "\n".join(self._lines[low : low + len(block)]):
                for index in block:
                    line = self._lines[index]
                    if line.startswith(text) if prefix else text in line:
                        return index
        return None

    def _drop_oldest(self) -> None:
        if self._limit is not None and (excess := len(self._lines) - self._limit) > 0:
            del self._lines[:excess]
            self.base += excess
