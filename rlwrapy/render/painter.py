"""This module finds the few escape codes that turn the frame on screen into another frame.

Only what has changed is printed, because a screen reader speaks all that is. All movement is
relative, because the frame's place on the screen is never known or asked for. Terminals disagree
about the width of some characters, so the cursor never crosses one by a count of columns. It
crosses by writing the character again, and a row that has one is written from the change to its
end.
"""

from collections.abc import Sequence

from ..editor.view import Span
from ..text import backspace_start, is_width_disputed, next_boundary
from .layout import Frame, Row, cells_of
from .row_changes import UNKNOWN, character_end, character_start, cheapest_change, differing_runs

ERASE_RIGHT = "\x1b[K"


class Painter:
    """A painter remembers what is on screen, and returns the codes that update it.

    `frame` is the frame that was painted last. With `can_shift`, the painter may move the end of a
    row by inserting and deleting cells.
    """

    def __init__(self, columns: int, on_screen: Frame, can_shift: bool = False) -> None:
        self._columns = columns
        self._can_shift = can_shift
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
            elif row == old and not must_fill:
                continue
            is_exact = row.is_exact and old.is_exact
            if is_wrapping and not (is_exact and row.spans and old.spans):
                self._write(row.spans or [(self._pen, " \b")], row, old)
                is_wrapping = row.wraps
            elif not is_wrapping and self._is_at_end(y, old) and (added := _added(old, row)):
                self._write(added, row, old)
                is_wrapping = row.wraps
            elif is_exact:
                is_wrapping = self._patch(y, old, row, is_wrapping, must_fill)
            else:
                self._rewrite_end(y, old, row, must_fill)
                is_wrapping = row.wraps
        if frame.cursor != (self._y, self._x):
            self._move_in(frame.rows[frame.cursor[0]], *frame.cursor)
        self._use(frame.pen)
        self.frame = frame
        codes = self._codes
        self._codes = []
        return "".join(codes)

    def _is_at_end(self, y: int, row: Row) -> bool:
        """Return True if the cursor is just after the text of `row`, which is row `y`."""
        return (y, row.width) == (self._y, self._x) and self._x < self._columns

    def _erase_stale_rows(self, frame: Frame) -> list[Row]:
        """Erase the rows that `frame` lacks, empties or does not wrap, and return those on screen.

        A terminal separates two rows that were joined by wrapping only when they are erased.
        """
        rows = list(self.frame.rows)
        if len(rows) == 1:
            return rows
        gone = set(range(len(frame.rows), len(rows)))
        for y, (old, new) in enumerate(zip(rows, frame.rows, strict=False)):
            if old.wraps and not new.wraps:
                gone |= {y, y + 1}
            elif old.spans and not new.spans:
                gone.add(y)
        for y in sorted(gone):
            if rows[y].spans or rows[y - 1].wraps:
                self._move(y, 0)
                self._erase_right()
        # Erasing a row also separates it from the row before, which must then be joined again.
        for y in sorted(gone):
            rows[y] = Row()
            if y:
                rows[y - 1] = rows[y - 1]._replace(wraps=False)
        return rows

    def _patch(self, y: int, old: Row, row: Row, is_wrapping: bool, must_fill: bool) -> bool:
        """Change row `y` from `old` to `row`, both of certain width, by writing only what differs.

        With `is_wrapping` the first character is written in any case, and with `must_fill` the
        last. Return True if the next row must be written at once, to join it to this one.
        """
        screen = cells_of(old.spans)
        cells = cells_of(row.spans)
        if is_wrapping:
            end = character_end(cells, 1)
            self._put_cells(cells[:end])
            covered = character_end(screen, end)
            screen[:covered] = cells[:end] + [UNKNOWN] * (covered - end)
        change = cheapest_change(screen, cells, self._columns, self._can_shift)
        if change.shift:
            self._move(y, change.start)
            self._use("")
            self._codes.append(f"\x1b[{abs(change.shift)}{'@' if change.shift > 0 else 'P'}")
        for run in change.runs:
            self._move(y, run.start)
            self._put_cells(cells[run.start : run.stop])
        if change.length > len(cells):
            self._move(y, len(cells))
            self._erase_right()
        # Some terminals separate a row from the next when its cells are shifted.
        must_join = row.wraps and (change.shift != 0 or not old.wraps)
        if (must_fill or must_join) and (self._y, self._x) != (y, len(cells)):
            self._move(y, last := character_start(cells, len(cells) - 1))
            self._put_cells(cells[last:])
        return must_join

    def _rewrite_end(self, y: int, old: Row, row: Row, must_fill: bool) -> None:
        """Change row `y` from `old` to `row` by writing all of it from the first difference."""
        cells = cells_of(row.spans)
        x = _first_difference(cells_of(old.spans), cells)
        if x == len(cells) and (must_fill or row.wraps or x >= self._columns):
            x = character_start(cells, x - 1)
        self._move_in(old, y, x)
        self._write(cells[x:], row, old)

    def _move_in(self, row: Row, y: int, x: int) -> None:
        """Move the cursor to column `x` of `row`, which is on screen as row `y`."""
        if row.is_exact or (y, x) == (self._y, self._x):
            self._move(y, x)
            return
        cells = cells_of(row.spans)
        if (certain := _first_disputed(cells, 0, x)) == x:
            self._move(y, x)
            return
        if y != self._y or _first_disputed(cells, x, self._x) < self._x:
            self._move(y, certain)
        if x < self._x:
            self._codes.append("\b" * (self._x - x))
        elif (end := _first_disputed(cells, self._x, x)) > self._x:
            self._codes.append(f"\x1b[{end - self._x}C")
            self._put(cells[end:x])
        else:
            self._put(cells[self._x : x])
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

    def _put_cells(self, cells: Sequence[Span]) -> None:
        self._put(cells)
        self._x += len(cells)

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
        old = self.frame.rows[-1]
        for row in frame.rows[len(self.frame.rows) - 1 : -1]:
            codes += self._rewrite(old, row) + "\r\n"
            old = Row()
            self._x = 0
        row = frame.rows[-1]
        codes += self._rewrite(old, row)
        if frame.cursor[1] != self._x:
            codes += self._step_to(_plain_cells(row), frame.cursor[1])
        self.frame = frame
        return codes

    def _rewrite(self, old: Row, row: Row) -> str:
        """Return the text and backspaces that change the cursor's row from `old` to `row`."""
        if _text(old.spans) == _text(row.spans):
            return ""
        if self._x == old.width and (added := _added(old, row)):
            self._x = row.width
            return _text(added)
        screen = _plain_cells(old)
        cells = _plain_cells(row)
        start = _first_difference(screen, cells)
        codes = self._step_to(screen, start)
        if row.is_exact and old.is_exact:
            cells += [("", " ")] * (len(screen) - len(cells))
            self._x = max((run.stop for run in differing_runs(screen, cells)), default=start)
            return codes + _text(cells[start : self._x])
        # The new text may be narrower than we count, so the old text is erased first.
        stale = old.width - start
        self._x = len(cells)
        return codes + " " * stale + "\b" * stale + _text(cells[start:])

    def _step_to(self, cells: list[Span], x: int) -> str:
        """Return the text or backspaces that move the cursor to column `x` of its row, `cells`."""
        start = self._x
        self._x = x
        if x >= start:
            return _text(cells[start:x])
        if _first_disputed(cells, x, start) == start:
            return "\b" * (start - x)
        return "\r" + _text(cells[:x])


def _plain_cells(row: Row) -> list[Span]:
    """Return the cells of `row` without their styles."""
    return cells_of([("", _text(row.spans))])


def _text(spans: Sequence[Span]) -> str:
    return "".join(text for _, text in spans)


def _added(old: Row, new: Row) -> list[Span]:
    """Return the spans that make `new` when written after `old`, or [] if there are none such."""
    if not old.spans:
        return list(new.spans)
    last = len(old.spans) - 1
    if len(new.spans) <= last or new.spans[:last] != old.spans[:last]:
        return []
    old_style, old_text = old.spans[last]
    style, text = new.spans[last]
    if style != old_style or not text.startswith(old_text):
        return []
    more = text[len(old_text) :]
    # A vowel sign can be written after its letter, but a terminal needs an emoji in one piece.
    if not more.isascii() and backspace_start(text, next_boundary(text, len(old_text))) < len(
        old_text
    ):
        return []
    return [(style, more), *new.spans[last + 1 :]] if more else list(new.spans[last + 1 :])


def _first_difference(old: list[Span], new: list[Span]) -> int:
    """Return the first column in which two rows of cells differ, or in which the shorter ends."""
    shared = min(len(old), len(new))
    return next((x for x in range(shared) if old[x] != new[x]), shared)


def _first_disputed(cells: list[Span], start: int, end: int) -> int:
    """Return the first column from `start` whose character has a disputed width, or else `end`."""
    columns = range(start, min(end, len(cells)))
    return next((x for x in columns if is_width_disputed(cells[x][1])), end)
