"""This module emulates just enough of a terminal to work out what some output would show.

It has two users. The completion probe gives `Grid.write` whatever a program's own line editor
has drawn. The prompt parser (prompt.py) decides for itself what each escape code means for a
prompt, and calls the grid's methods for writing, moving and erasing.
"""

import re

from ..editor.view import Span
from ..text import ESCAPE_SEQUENCE, width

_TOKEN = rf"(?s){ESCAPE_SEQUENCE}|."
# The final letter of each code that moves the cursor, and its step in rows and in columns.
_MOVES = {"A": (-1, 0), "B": (1, 0), "C": (0, 1), "D": (0, -1)}
_TAB_STOP = 8
_SPACE: Span = ("", " ")


class Grid:
    """A grid is a screen of character cells with a fixed width and as many rows as it needs.

    Each cell is a style and a character. A wide character takes two cells, and the second has no
    text. `y` and `x` are the cursor's row and column, counted from 0. Just after a row has been
    filled, `x` equals the width, because a terminal wraps only when the next character comes.
    """

    def __init__(self, columns: int) -> None:
        self._columns = columns
        self._rows: dict[int, list[Span]] = {}
        self._wrapped: set[int] = set()  # These rows continue in the next row.
        self._bottom = 0  # No row below this one has any cells.
        self.y = 0
        self.x = 0

    def write(self, text: str) -> None:
        """Interpret a program's output. Styles and unknown escape codes are ignored."""
        for token in re.findall(_TOKEN, text):
            if code := re.fullmatch(r"\x1b\[([0-9]{0,4})([@A-DGJKP])", token):
                self._apply_code(int(code[1] or 0), code[2])
            elif token == "\n":
                self.move_to(self.y + 1, self.x)
            elif token in ("\r", "\b", "\t"):
                self.move_in_row(token)
            elif token.isprintable():
                size = width(token)
                self._wrap_for(size)
                self._store(token, size, "")

    def lines(self) -> tuple[str, list[str]]:
        """Return the cursor's line up to the cursor, and a list of all the other lines.

        Rows that have wrapped are joined into one line.
        """
        own = ""
        others = []
        line = ""
        has_cursor = False
        for y in range(min(*self._rows, self.y, 0), max(*self._rows, self.y, 0) + 1):
            cells = [text for _, text in self._rows.get(y, [])]
            if y == self.y:
                own = line + "".join([*cells, *" " * self.x][: self.x])
                has_cursor = True
            # Python's editor wraps a line itself, and puts a backslash in the last column.
            is_continued = len(cells) == self._columns and cells[-1] == "\\"
            line += "".join(cells[: -1 if is_continued and y not in self._wrapped else None])
            if y not in self._wrapped and not is_continued:
                if not has_cursor:
                    others.append(line)
                line = ""
                has_cursor = False
        return own, others

    def cells_around_cursor(self) -> tuple[list[Span], list[Span]]:
        """Return all cells before the cursor, and all cells from it on, in reading order."""
        before: list[Span] = []
        after: list[Span] = []
        for y, cells in sorted(self._rows.items()):
            split = self.x if y == self.y else len(cells) if y < self.y else 0
            before += cells[:split]
            after += cells[split:]
        return before, after

    def put_grapheme(self, grapheme: str, style: str) -> None:
        """Write one grapheme at the cursor, and turn what it cuts in half into spaces.

        A grapheme that has no width is dropped.
        """
        size = width(grapheme)
        if not size:
            return
        if size == 2 and self.x == self._columns - 1:
            self.put_grapheme(" ", style)
        self._wrap_for(size)
        cells = self._row()
        end = self.x + size
        if 0 < self.x < len(cells) and not cells[self.x][1]:
            cells[self.x - 1] = _SPACE
        if end < len(cells) and not cells[end][1]:
            cells[end] = _SPACE
        self._store(grapheme, size, style)

    def move_to(self, y: int, x: int) -> None:
        """Move the cursor to row `y` and column `x`, but not past the left or right edge."""
        self.y = y
        self.x = max(0, min(x, self._columns - 1))

    def move_in_row(self, control: str) -> None:
        """Move the cursor for a carriage return, a backspace or a tab."""
        next_stop = (self.x // _TAB_STOP + 1) * _TAB_STOP
        self.move_to(self.y, {"\r": 0, "\b": self.x - 1, "\t": next_stop}[control])

    def pad_to_cursor(self) -> None:
        """Add spaces to the cursor's row if it ends before the cursor."""
        cells = self._row()
        cells += [_SPACE] * (self.x - len(cells))

    def erase_left(self) -> None:
        """Replace everything to the left of the cursor with spaces."""
        self._row()[: self.x] = [_SPACE] * self.x

    def erase_row_from(self, x: int) -> None:
        """Erase the cursor's row from column `x` to its end."""
        del self._row()[x:]
        self._wrapped.discard(self.y)

    def erase_rows_below(self) -> None:
        """Erase every row below the cursor's row."""
        for y in range(self.y + 1, self._bottom + 1):
            if y in self._rows:
                del self._rows[y]
                self._wrapped.discard(y)
        self._bottom = self.y

    def _apply_code(self, number: int, letter: str) -> None:
        """Carry out the escape code `ESC [ number letter`, which moves, inserts or erases."""
        count = max(number, 1)
        cells = self._row()
        if letter in _MOVES:
            down, right = _MOVES[letter]
            self.move_to(self.y + down * count, self.x + right * count)
        elif letter == "G":  # Go to a column.
            self.move_to(self.y, count - 1)
        elif letter == "@":  # Insert spaces.
            cells[self.x : self.x] = [_SPACE] * count
            del cells[self._columns :]
        elif letter == "P":  # Delete characters.
            del cells[self.x : self.x + count]
        else:  # K erases in the row, and J erases the rows below as well.
            self.erase_row_from(self.x if number == 0 else 0)
            if letter == "J":
                self.erase_rows_below()

    def _row(self) -> list[Span]:
        """Return the cells of the cursor's row, and create the row if it does not exist."""
        self._bottom = max(self._bottom, self.y)
        return self._rows.setdefault(self.y, [])

    def _wrap_for(self, size: int) -> None:
        """Move to the start of the next row if `size` more cells do not fit in this one."""
        if self.x + size > self._columns:
            self._wrapped.add(self.y)
            self.move_to(self.y + 1, 0)

    def _store(self, text: str, size: int, style: str) -> None:
        """Store a character of `size` cells at the cursor, and move the cursor past it.

        A character with no width, such as a combining accent, joins the cell before the cursor.
        """
        self.pad_to_cursor()
        cells = self._row()
        if size:
            cells[self.x : self.x + size] = [(style, text), *[(style, "")] * (size - 1)]
        elif self.x:
            old_style, old_text = cells[self.x - 1]
            cells[self.x - 1] = old_style, old_text + text
        self.x += size
