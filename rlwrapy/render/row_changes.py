"""This module works out how to change one row of the screen while printing as little as possible.

A screen reader speaks all that is printed, so text that is already on screen is left alone. If it
has only moved sideways, the terminal is told to move it. Rows are given as cells, one for each
column, as `layout.cells_of` makes them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..editor.view import Span

# This cell equals no real one, so its column is always written.
UNKNOWN: Span = ("", "\0")

# Changes with at most this many columns between them are written as one, to keep words whole.
_SMALL_GAP = 2
# This many cells must match before text counts as having moved.
_SAMPLE = 6


class RowChange(NamedTuple):
    """A row change says what to do to a row: first shift its end, then write some columns.

    At column `start`, `shift` empty cells are inserted, or deleted if it is negative. The row then
    has `length` cells, and `runs` are the ranges of columns that must still be written.
    """

    start: int
    shift: int
    length: int
    runs: list[range]

    @property
    def cost(self) -> int:
        """The number of columns that are written."""
        return sum(map(len, self.runs))


def cheapest_change(old: list[Span], new: list[Span], columns: int, may_shift: bool) -> RowChange:
    """Return the change from the cells `old` to the cells `new` that writes the fewest columns."""
    best = RowChange(0, 0, len(old), differing_runs(old, new))
    if not may_shift or best.cost <= 1:
        return best
    old_texts = [text for _, text in old]
    new_texts = [text for _, text in new]
    shared = min(len(old), len(new))
    start = next((x for x in range(shared) if old_texts[x] != new_texts[x]), shared)
    if start == shared:
        return best
    for shift in dict.fromkeys(_likely_shifts(old_texts[start:], new_texts[start:])):
        if shift and (shifted := _shifted(old, start, shift, columns)) is not None:
            change = RowChange(start, shift, len(shifted), differing_runs(shifted, new))
            if change.cost < best.cost:
                best = change
    return best


def differing_runs(old: list[Span], new: list[Span]) -> list[range]:
    """Return the ranges of columns in which `new` differs from `old`. None splits a character."""
    differing = [x for x, (was, cell) in enumerate(zip(old, new, strict=False)) if was != cell]
    runs: list[list[int]] = []
    for x in (*differing, *range(len(old), len(new))):
        if runs and x - runs[-1][1] <= _SMALL_GAP:
            runs[-1][1] = x + 1
        else:
            runs.append([x, x + 1])
    return [range(character_start(new, low), character_end(new, high)) for low, high in runs]


def character_start(cells: list[Span], x: int) -> int:
    """Return the first column of the character that covers column `x`."""
    while x and not cells[x][1]:
        x -= 1
    return x


def character_end(cells: list[Span], x: int) -> int:
    """Return `x`, or the column after the wide character that `x` would cut in two."""
    while x < len(cells) and not cells[x][1]:
        x += 1
    return x


def _likely_shifts(old: list[str], new: list[str]) -> Iterator[int]:
    """Yield the distances by which the texts of the cells `old` may have moved to make `new`.

    The lengths do not tell if the row is full, because text then moves in or out at its end.
    """
    yield len(new) - len(old)
    yield _position(old[:_SAMPLE], new)
    yield -_position(new[:_SAMPLE], old)


def _position(sample: list[str], texts: list[str]) -> int:
    """Return the first index above 0 at which `sample` occurs in `texts`, or else 0."""
    starts = (x for x, text in enumerate(texts) if x and text == sample[0])
    return next((x for x in starts if texts[x : x + len(sample)] == sample), 0)


def _shifted(cells: list[Span], start: int, shift: int, columns: int) -> list[Span] | None:
    """Return `cells` after a shift at column `start`, or None if that would split a character."""
    if shift < 0:
        end = start - shift
        shifted = cells[:start] + cells[end:] + [UNKNOWN] * -shift
        return shifted if character_end(cells, end) == end else None
    shifted = cells[:start] + [UNKNOWN] * shift + cells[start:]
    return shifted[:columns] if character_end(shifted, columns) == columns else None
