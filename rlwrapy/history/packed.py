"""This module stores many lines as a few blocks of text, and splits a block only on demand.

Making a string for each of a million history entries would take most of the start-up time.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

# A block is a list of lines, or one string in which each line has a newline before and after it.
Block = str | list[str]


def _lines_of(block: Block) -> list[str]:
    return block[1:-1].split("\n") if isinstance(block, str) else block


class PackedLines:
    """This is an immutable sequence of lines, stored in blocks."""

    def __init__(self, blocks: Iterable[Block] = ()) -> None:
        self._blocks = list(blocks)
        self._starts = [0]
        for block in self._blocks:
            size = block.count("\n") - 1 if isinstance(block, str) else len(block)
            self._starts.append(self._starts[-1] + size)
        self._last_opened: tuple[Block, list[str]] = [], []

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[str]:
        return (line for block in self._blocks for line in _lines_of(block))

    def __reversed__(self) -> Iterator[str]:
        return (line for block in reversed(self._blocks) for line in reversed(_lines_of(block)))

    def __getitem__(self, index: int) -> str:
        start, _, block = self.block_at(index)
        return self.opened(block)[index - start]

    def block_at(self, index: int) -> tuple[int, int, Block]:
        """Return (start, stop, block) for the block that holds the line at `index`."""
        number = bisect_right(self._starts, index) - 1
        return self._starts[number], self._starts[number + 1], self._blocks[number]

    def opened(self, block: Block) -> list[str]:
        """Return the lines of `block` as a list. The result for the latest block is cached."""
        if self._last_opened[0] is not block:
            self._last_opened = block, _lines_of(block)
        return self._last_opened[1]
