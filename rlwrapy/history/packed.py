"""Many lines kept as blocks of text. Making a million strings would be most of start-up."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

Block = str | list[str]  # as text, each line has a newline before and after it


def _lines_of(block: Block) -> list[str]:
    return block[1:-1].split("\n") if isinstance(block, str) else block


class PackedLines:
    """A sequence that never changes."""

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
        """The block that holds `index`, after the indexes at which it starts and stops."""
        number = bisect_right(self._starts, index) - 1
        return self._starts[number], self._starts[number + 1], self._blocks[number]

    def opened(self, block: Block) -> list[str]:
        if self._last_opened[0] is not block:
            self._last_opened = block, _lines_of(block)
        return self._last_opened[1]
