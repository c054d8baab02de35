"""How far a frame's top is above the cursor after the window's width has changed."""

from collections.abc import Callable, Iterator
from functools import partial

from .layout import Frame

Way = Callable[[Frame, int], int]


def _cutting(frame: Frame, columns: int) -> int:
    return frame.cursor[0]


def _rewrapping(frame: Frame, columns: int, *, keeps_blanks: bool = False) -> int:
    """The cursor stays with its character. In an empty row, that is a blank of the painter's."""
    y, x = frame.cursor
    above = 0
    for rows, length in _lines(frame):
        if y in rows:
            before = sum(frame.rows[row].width for row in rows if row < y) + x
            is_past_the_end = before >= length and not (keeps_blanks and x == 0)
            return above + (
                _rows_for(length, columns) - 1 if is_past_the_end else before // columns
            )
        above += _rows_for(length, columns)
    return above


def _dragging(frame: Frame, columns: int, *, spares_cursors_line: bool) -> int:
    """From the last line up, each moves the cursor by the rows that it gains, wherever it is."""
    y = dragged = frame.cursor[0]
    for rows, length in reversed(list(_lines(frame))):
        if not (spares_cursors_line and max(y, dragged) in rows):
            dragged += _rows_for(length, columns) - len(rows)
    return dragged


# Which of these it is, is a setting that it does not tell.
_XTERM_JS = [partial(_dragging, spares_cursors_line=spares) for spares in (True, False)]
_REWRAPPING = "screen vte alacritty kitty foot wezterm ghostty iterm2 konsole".split()
_WAYS: dict[str, list[Way]] = {
    "xterm": [_cutting],
    "libvterm": [_cutting],
    "tmux": [partial(_rewrapping, keeps_blanks=True)],
    "xterm.js": [*_XTERM_JS],
    **{name: [_rewrapping] for name in _REWRAPPING},
}


def rows_above_cursor(frame: Frame, columns: int, terminal: str) -> int:
    """The fewest that there may be: a stale row is better than an erased result."""
    ways = _WAYS.get(terminal, [_cutting, _rewrapping, *_XTERM_JS])
    return min(way(frame, columns) for way in ways)


def _lines(frame: Frame) -> Iterator[tuple[range, int]]:
    """The rows that the terminal takes for one line, and its length."""
    start = 0
    for end, row in enumerate(frame.rows, 1):
        if not row.wraps:
            yield range(start, end), sum(each.width for each in frame.rows[start:end])
            start = end


def _rows_for(length: int, columns: int) -> int:
    return max(-(-length // columns), 1)
