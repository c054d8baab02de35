"""This module finds the few escape codes that turn the frame on screen into another frame.

All movement is relative, because the frame's place on the screen is never known or asked for.
Terminals disagree about the width of some characters, so the cursor is never moved by a count of
columns in a row that has one. Such a row is written whole, and the cursor is placed in it by
writing again the text that comes before the cursor.
"""

from collections.abc import Sequence
from itertools import groupby

from ..editor.view import Span
from ..text import next_boundary, previous_boundary, shared_length, width
from .layout import Frame, Row, cells_of, spans_before

ERASE_RIGHT = "\x1b[K"


class Painter:
    """A painter remembers what is on screen, and returns the codes that update it.

    `frame` is the frame that was painted last.
    """

    def __init__(self, columns: int, on_screen: Frame) -> None:
        self._columns = columns
        self.frame = on_screen
        self._y, self._x = on_screen.cursor
        self._is_x_exact = on_screen.rows[self._y].is_exact
        self._pen = on_screen.pen
        self._codes: list[str] = []
        # This many rows are known to exist on screen. To reach a later row, it may have to scroll.
        self._height = len(on_screen.rows)

    def paint(self, frame: Frame) -> str:
        """Return the codes that change the screen from the last frame to `frame`."""
        old_rows = self._erase_stale_rows(frame)
        is_wrapping = False
        for y, row in enumerate(frame.rows):
            old = old_rows[y] if y < len(old_rows) else Row()
            # The only way to put the cursor past the last column is to write up to it.
            must_fill = frame.cursor == (y, self._columns) and frame.cursor != (self._y, self._x)
            if is_wrapping:
                # Writing past the edge makes the terminal join the rows, for copying and reflow.
                self._y = y
                self._x = 0
                self._height = max(self._height, y + 1)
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
        self.frame = frame
        codes = self._codes
        self._codes = []
        return "".join(codes)

    def _erase_stale_rows(self, frame: Frame) -> list[Row]:
        """Erase the rows that `frame` lacks or does not wrap, and return the rows left on screen.

        A terminal separates two rows that were joined by wrapping only when they are erased.
        """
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
        # Erasing a row also separates it from the row before, which must then be written again.
        stale = gone | {y - 1 for y in gone if y and rows[y - 1].wraps}
        return [Row() if y in stale else row for y, row in enumerate(rows)]

    def _patch(self, y: int, old: Row, row: Row) -> None:
        """Change row `y` from `old` to `row`, of equal width, by writing only changed cells."""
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
        """Move the terminal's cursor to the position that `frame` gives for it."""
        y, x = frame.cursor
        if frame.rows[y].is_exact:
            self._move(y, x)
        elif (y, x) != (self._y, self._x):
            self._move(y, 0)
            self._put(spans_before(frame.rows[y], x))
            self._x = x
            self._is_x_exact = False

    def _write(self, spans: Sequence[Span], row: Row, old: Row) -> None:
        """Write `spans`, which are the end of `row`, and erase what is left of the `old` row."""
        self._put(spans)
        self._x = row.width
        self._is_x_exact = row.is_exact
        is_uncertain = not (row.is_exact and old.is_exact) and row.width < self._columns
        if old.width > row.width or is_uncertain:
            self._erase_right()

    def _put(self, spans: Sequence[Span]) -> None:
        for style, text in spans:
            self._use(style)
            self._codes.append(text)

    def _erase_right(self) -> None:
        # Many terminals erase in the current background colour.
        self._use("")
        self._codes.append(ERASE_RIGHT)

    def _use(self, style: str) -> None:
        """Switch the terminal to `style`, unless that style is already in force."""
        if style != self._pen:
            self._codes.append("\x1b[0m" + style if self._pen else style)
            self._pen = style

    def _move(self, y: int, x: int) -> None:
        """Move the cursor to row `y` and column `x` of the frame, and add rows if it needs them."""
        if (y, x) == (self._y, self._x):
            return
        codes = self._codes
        if self._x >= self._columns or not self._is_x_exact:
            # Terminals disagree about moves that start past the last column.
            codes.append("\r")
            self._x = 0
        # In some terminals a line feed separates a wrapped row from the next. So it is used only to
        # add rows, since no other move scrolls the screen.
        if (down := min(y, self._height - 1) - self._y) > 0:
            codes.append(f"\x1b[{down}B")
        if y >= self._height:
            # The terminal may fill the new row in the current style.
            self._use("")
            codes.append("\r\n" * (y + 1 - self._height))
            self._x = 0
            self._height = y + 1
        if y < self._y:
            codes.append(f"\x1b[{self._y - y}A")
        if x > self._x:
            codes.append(f"\x1b[{x - self._x}C")
        elif x < self._x:
            codes.append("\b" if x == self._x - 1 else f"\x1b[{self._x - x}D")
        self._y = y
        self._x = x
        self._is_x_exact = True


class DumbPainter(Painter):
    """This painter is for terminals that can only print, back up and return to the left edge.

    It can change only the last row, and it shows no styles.
    """

    def paint(self, frame: Frame) -> str:
        codes = ""
        old = _plain(self.frame.rows[-1])
        for row in frame.rows[len(self.frame.rows) - 1 : -1]:
            codes += self._rewrite(old, _plain(row)) + "\r\n"
            old = Row()
            self._x = 0
        row = _plain(frame.rows[-1])
        x = frame.cursor[1]
        if (row, x) != (old, self._x):
            codes += self._rewrite(old, row)
            is_exact = row.is_exact and old.is_exact
            codes += "\b" * (self._x - x) if is_exact else "\r" + _text(spans_before(row, x))
        self.frame = frame
        self._x = x
        return codes

    def _rewrite(self, old: Row, row: Row) -> str:
        """Return the text and backspaces that change the cursor's row from `old` to `row`."""
        if not (row.is_exact and old.is_exact):
            return f"\r{' ' * old.width}\r{_text(row.spans)}"
        x, spans = _difference(old, row)
        back = "\b" * (self._x - x)
        if x > self._x:
            back = "\b" * self._x
            spans = row.spans
        self._x = max(old.width, row.width)
        return back + _text(spans) + " " * (old.width - row.width)


def _has_shape_of(row: Row, old: Row) -> bool:
    """Return True if both rows have the same, certain width, and both wrap or neither does."""
    return row.is_exact and old.is_exact and (row.width, row.wraps) == (old.width, old.wraps)


def _plain(row: Row) -> Row:
    """Return the row without its styles, and marked as not wrapping."""
    return Row((("", _text(row.spans)),), row.width, is_exact=row.is_exact)


def _extends(row: Row, old: Row, first_difference: int) -> bool:
    """Return True if `row` is `old` with text added, given the column where they first differ."""
    whole = old.width if old.is_exact else sum(width(text) for _, text in old.spans)
    return first_difference == whole and _text(row.spans).startswith(_text(old.spans))


def _text(spans: Sequence[Span]) -> str:
    return "".join(text for _, text in spans)


def _difference(old: Row, new: Row) -> tuple[int, Sequence[Span]]:
    """Return the column at which two rows first differ, and the new row's spans from there on."""
    x = 0
    for index, (style, text) in enumerate(new.spans):
        old_style, old_text = old.spans[index] if index < len(old.spans) else (None, "")
        if (style, text) != (old_style, old_text):
            same = shared_length(text, old_text) if style == old_style else 0
            if not (text.isascii() and old_text.isascii()):
                start = previous_boundary(text, same)
                if next_boundary(text, start) != same or next_boundary(old_text, start) != same:
                    # One of the two texts continues with a combining mark.
                    same = start
            return x + width(text[:same]), [(style, text[same:]), *new.spans[index + 1 :]]
        x += width(text)
    return x, ()
