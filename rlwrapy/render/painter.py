"""The fewest codes that turn the frame on screen into another.

All movement is relative: where the frame is on the screen is never known, and never asked.
No move is counted across a row whose width terminals differ on. Such a row is written whole, and
the cursor is put into it by writing again what comes before.
"""

from collections.abc import Sequence
from itertools import groupby

from ..editor.view import Span
from ..text import next_boundary, previous_boundary, shared_length, width
from .layout import Frame, Row, cells_of, spans_before

ERASE_RIGHT = "\x1b[K"


class Painter:
    def __init__(self, columns: int, on_screen: Frame) -> None:
        self._columns = columns
        self.frame = on_screen
        self._y, self._x = on_screen.cursor
        self._is_x_exact = on_screen.rows[self._y].is_exact
        self._pen = on_screen.pen
        self._codes: list[str] = []
        self._height = len(on_screen.rows)  # so many rows are known to be on the screen

    def paint(self, frame: Frame) -> str:
        old_rows, is_wrapping = self._erase_what_has_gone(frame), False
        for y, row in enumerate(frame.rows):
            old = old_rows[y] if y < len(old_rows) else Row()
            # The only way to put the cursor past the last column is to write up to it.
            must_fill = frame.cursor == (y, self._columns) and frame.cursor != (self._y, self._x)
            if is_wrapping:
                # Writing on is what makes the terminal join the rows, for copying and reflow.
                self._y, self._x, self._height = y, 0, max(self._height, y + 1)
                self._write(row.spans or [(self._pen, " \b")], row, old)
            elif y > frame.cursor[0] and _has_shape_of(row, old):
                self._patch(y, old, row)
                continue
            elif row != old or must_fill:
                x, spans = _difference(old, row)
                if x >= self._columns or not (row.is_exact and old.is_exact):
                    is_at_end = (y, old.width) == (self._y, self._x) and self._x < self._columns
                    is_appended = is_at_end and _extends(row, old, x)
                    x, spans = (self._x, spans) if is_appended else (0, row.spans)
                self._move(y, x)
                self._write(spans, row, old)
            else:
                continue
            is_wrapping = row.wraps
        self._place_cursor(frame)
        self._use(frame.pen)
        self.frame, codes, self._codes = frame, self._codes, []
        return "".join(codes)

    def _erase_what_has_gone(self, frame: Frame) -> list[Row]:
        """Returns the rows that are left. A terminal parts two rows only when they are emptied."""
        rows = list(self.frame.rows)
        if len(rows) == 1:
            return rows
        gone = set(range(len(frame.rows), len(rows)))
        for y, (old, new) in enumerate(zip(rows, frame.rows, strict=False)):
            if old.wraps and not new.wraps:
                gone |= {y, y + 1}
        for y in sorted(gone):
            if rows[y].spans or rows[y - 1].wraps:
                self._move(y, 0)
                self._erase_right()
        # Emptying a row parts it from the one before too, which must then be written again.
        stale = gone | {y - 1 for y in gone if y and rows[y - 1].wraps}
        return [Row() if y in stale else row for y, row in enumerate(rows)]

    def _patch(self, y: int, old: Row, row: Row) -> None:
        """Write just the cells that differ, in a row that keeps its width."""
        if row == old:
            return
        x = 0
        pairs = zip(cells_of(old.spans), cells_of(row.spans), strict=True)
        for is_same, run in groupby(pairs, lambda pair: pair[0] == pair[1] or not pair[1][1]):
            new = [cell for _, cell in run]
            if not is_same:
                self._move(y, x)
                self._put(new)
                self._x += width("".join(text for _, text in new))
            x += len(new)

    def _place_cursor(self, frame: Frame) -> None:
        y, x = frame.cursor
        if frame.rows[y].is_exact:
            self._move(y, x)
        elif (y, x) != (self._y, self._x):
            self._move(y, 0)
            self._put(spans_before(frame.rows[y], x))
            self._x, self._is_x_exact = x, False

    def _write(self, spans: Sequence[Span], row: Row, old: Row) -> None:
        self._put(spans)
        self._x, self._is_x_exact = row.width, row.is_exact
        is_uncertain = not (row.is_exact and old.is_exact) and row.width < self._columns
        if old.width > row.width or is_uncertain:
            self._erase_right()

    def _put(self, spans: Sequence[Span]) -> None:
        for style, text in spans:
            self._use(style)
            self._codes.append(text)

    def _erase_right(self) -> None:
        self._use("")  # many terminals erase in the current background colour
        self._codes.append(ERASE_RIGHT)

    def _use(self, style: str) -> None:
        if style != self._pen:
            self._codes.append("\x1b[0m" + style if self._pen else style)
            self._pen = style

    def _move(self, y: int, x: int) -> None:
        if (y, x) == (self._y, self._x):
            return
        codes = self._codes
        if self._x >= self._columns or not self._is_x_exact:
            codes.append("\r")  # terminals disagree about moves from past the last column
            self._x = 0
        # A line feed would part a wrapped row from the next in some terminals, but only it scrolls.
        if (down := min(y, self._height - 1) - self._y) > 0:
            codes.append(f"\x1b[{down}B")
        if y >= self._height:
            self._use("")  # the new row may be filled in the current style
            codes.append("\r\n" * (y + 1 - self._height))
            self._x, self._height = 0, y + 1
        if y < self._y:
            codes.append(f"\x1b[{self._y - y}A")
        if x > self._x:
            codes.append(f"\x1b[{x - self._x}C")
        elif x < self._x:
            codes.append("\b" if x == self._x - 1 else f"\x1b[{self._x - x}D")
        self._y, self._x, self._is_x_exact = y, x, True


class DumbPainter(Painter):
    """For terminals that can only print and back up. It can change the last row alone."""

    def paint(self, frame: Frame) -> str:
        codes, old = "", _plain(self.frame.rows[-1])
        for row in frame.rows[len(self.frame.rows) - 1 : -1]:
            codes += self._rewrite(old, _plain(row)) + "\r\n"
            old, self._x = Row(), 0
        row, x = _plain(frame.rows[-1]), frame.cursor[1]
        if (row, x) != (old, self._x):
            codes += self._rewrite(old, row)
            is_exact = row.is_exact and old.is_exact
            codes += "\b" * (self._x - x) if is_exact else "\r" + _text(spans_before(row, x))
        self.frame, self._x = frame, x
        return codes

    def _rewrite(self, old: Row, row: Row) -> str:
        if not (row.is_exact and old.is_exact):
            return f"\r{' ' * old.width}\r{_text(row.spans)}"
        x, spans = _difference(old, row)
        back = "\b" * (self._x - x)
        if x > self._x:
            back, spans = "\b" * self._x, row.spans
        self._x = max(old.width, row.width)
        return back + _text(spans) + " " * (old.width - row.width)


def _has_shape_of(row: Row, old: Row) -> bool:
    return row.is_exact and old.is_exact and (row.width, row.wraps) == (old.width, old.wraps)


def _plain(row: Row) -> Row:
    return Row((("", _text(row.spans)),), row.width, is_exact=row.is_exact)


def _extends(row: Row, old: Row, parting: int) -> bool:
    whole = old.width if old.is_exact else sum(width(text) for _, text in old.spans)
    return parting == whole and _text(row.spans).startswith(_text(old.spans))


def _text(spans: Sequence[Span]) -> str:
    return "".join(text for _, text in spans)


def _difference(old: Row, new: Row) -> tuple[int, Sequence[Span]]:
    """The column at which two rows part, and the new row's spans from there on."""
    x = 0
    for index, (style, text) in enumerate(new.spans):
        old_style, old_text = old.spans[index] if index < len(old.spans) else (None, "")
        if (style, text) != (old_style, old_text):
            same = shared_length(text, old_text) if style == old_style else 0
            if not (text.isascii() and old_text.isascii()):
                start = previous_boundary(text, same)
                if next_boundary(text, start) != same or next_boundary(old_text, start) != same:
                    same = start  # one of them goes on with a combining mark
            return x + width(text[:same]), [(style, text[same:]), *new.spans[index + 1 :]]
        x += width(text)
    return x, ()
