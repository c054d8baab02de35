"""This module works out how to change one row of the screen while printing as little as possible.

A screen reader speaks all that is printed, so text that is already on screen is left alone. If it
has only moved sideways, the terminal is told to move it. Rows are given as cells, one for each
column, as `layout.cells_of` makes them. This runs at every key, so loops over cells are left to
built-in functions.
"""

import re
from collections.abc import Iterator
from operator import itemgetter, ne
from typing import NamedTuple

from ..editor.view import Span
from ..text import shared_length

# This cell equals no real one, so its column is always written.
UNKNOWN: Span = ("", "\0")

# In a row of flags that are 1 where a column has changed, this matches what is written in one go.
# It includes small gaps, to keep words whole.
_RUN = re.compile(rb"\x01+(?:\x00{1,2}\x01+)*")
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


def cheapest_change(old: list[Span], new: list[Span], columns: int, may_shift: bool) -> RowChange:
    """Return the change from the cells `old` to the cells `new` that writes the fewest columns."""
    changed = _changed(old, new)
    best = 0, 0, len(old)
    if may_shift and changed.count(1) > 1:
        for start, shift in _likely_shifts(old, new):
            shifted = _shifted(old, start, shift, columns)
            if shifted and (left := _changed(shifted, new)).count(1) < changed.count(1):
                changed = left
                best = start, shift, len(shifted)
                if changed.count(1) <= abs(shift):
                    break
    return RowChange(*best, _runs(changed, new))


def differing_runs(old: list[Span], new: list[Span]) -> list[range]:
    """Return the ranges of columns in which `new` differs from `old`. None splits a character."""
    return _runs(_changed(old, new), new)


def _changed(old: list[Span], new: list[Span]) -> bytes:
    """Return a flag for each cell of `new`, which is 1 if `old` has something else there."""
    return bytes(map(ne, old, new)).ljust(len(new), b"\x01")


def _runs(changed: bytes, cells: list[Span]) -> list[range]:
    """Return the ranges of columns to write, given the flags for `cells`."""
    return [
        range(character_start(cells, run.start()), character_end(cells, run.end()))
        for run in _RUN.finditer(changed)
    ]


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


def _likely_shifts(old: list[Span], new: list[Span]) -> Iterator[tuple[int, int]]:
    """Yield guesses at the column where the text of `old` was shifted to make `new`, and how far.

    The lengths do not tell if the row is full, because text then moves in or out at its end.
    """
    old_text = _letters(old)
    new_text = _letters(new)
    start = shared_length(old_text, new_text)
    if start == min(len(old), len(new)):
        return
    if len(new) != len(old):
        yield start, len(new) - len(old)
    if (found := new_text.find(old_text[start : start + _SAMPLE], start + 1)) > 0:
        yield start, found - start
    if (found := old_text.find(new_text[start : start + _SAMPLE], start + 1)) > 0:
        yield start, start - found


def _letters(cells: list[Span]) -> str:
    """Return a string with one character for each of the cells, to search in."""
    text = "".join(map(itemgetter(1), cells))
    return text if text.isascii() else "".join(each[:1] or " " for _, each in cells)


def _shifted(cells: list[Span], start: int, shift: int, columns: int) -> list[Span] | None:
    """Return `cells` after a shift at column `start`, or None if that would split a character."""
    if not cells[start][1]:
        return None
    if shift < 0:
        end = start - shift
        shifted = cells[:start] + cells[end:] + [UNKNOWN] * -shift
        return shifted if character_end(cells, end) == end else None
    shifted = cells[:start] + [UNKNOWN] * shift + cells[start:]
    return shifted[:columns] if character_end(shifted, columns) == columns else None
