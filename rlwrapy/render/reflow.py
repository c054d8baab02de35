"""This module estimates how far a frame's top is above the cursor after a change of width.

Terminals treat the rows on screen in different ways when the window is resized. Each way is
modelled by a function that takes the frame and the new width, and returns that number of rows.
"""

from collections.abc import Callable, Iterator
from functools import partial

from .layout import Frame

Way = Callable[[Frame, int], int]


def _cutting(frame: Frame, columns: int) -> int:
    """Count the rows above the cursor in a terminal that cuts rows off and never rewraps them."""
    return frame.cursor[0]


def _rewrapping(frame: Frame, columns: int, *, keeps_spaces: bool = False) -> int:
    """Count the rows above the cursor in a terminal that rewraps lines to the new width.

    The cursor stays with its character. In an empty row, that character is a space that the painter
    wrote, and `keeps_spaces` says whether the terminal keeps it.
    """
    y, x = frame.cursor
    above = 0
    for rows, length in _lines(frame):
        if y in rows:
            before = sum(frame.rows[row].width for row in rows if row < y) + x
            is_past_the_end = before >= length and not (keeps_spaces and x == 0)
            return above + (
                _rows_for(length, columns) - 1 if is_past_the_end else before // columns
            )
        above += _rows_for(length, columns)
    return above


def _dragging(frame: Frame, columns: int, *, spares_cursors_line: bool) -> int:
    """Count the rows above the cursor in xterm.js, which shifts the cursor as it rewraps.

    From the last line up, each line moves the cursor by the number of rows that it gains, even if
    it is below the cursor. With `spares_cursors_line`, the cursor's own line is not rewrapped.
    """
    y = dragged = frame.cursor[0]
    for rows, length in reversed(list(_lines(frame))):
        if not (spares_cursors_line and max(y, dragged) in rows):
            dragged += _rows_for(length, columns) - len(rows)
    return dragged


# Whether xterm.js rewraps the cursor's line is a setting that it does not report.
_XTERM_JS = [partial(_dragging, spares_cursors_line=spares) for spares in (True, False)]
_REWRAPPING = "screen vte alacritty kitty foot wezterm ghostty iterm2 konsole".split()
_WAYS: dict[str, list[Way]] = {
    "xterm": [_cutting],
    "libvterm": [_cutting],
    "tmux": [partial(_rewrapping, keeps_spaces=True)],
    "xterm.js": [*_XTERM_JS],
    **{name: [_rewrapping] for name in _REWRAPPING},
}


def rows_above_cursor(frame: Frame, columns: int, terminal: str) -> int:
    """Return how many rows of `frame` are above the cursor once the window is `columns` wide.

    If the terminal may behave in several ways, the smallest count is returned. These rows will be
    erased, and it is better to leave a stale row than to erase the program's output.
    """
    ways = _WAYS.get(terminal, [_cutting, _rewrapping, *_XTERM_JS])
    return min(way(frame, columns) for way in ways)


def _lines(frame: Frame) -> Iterator[tuple[range, int]]:
    """Yield the row numbers and the total width of each line, where wrapped rows form one line."""
    start = 0
    for end, row in enumerate(frame.rows, 1):
        if not row.wraps:
            yield range(start, end), sum(each.width for each in frame.rows[start:end])
            start = end


def _rows_for(length: int, columns: int) -> int:
    """Return how many rows a line of `length` cells takes. An empty line takes one."""
    return max(-(-length // columns), 1)
