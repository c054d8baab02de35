"""Just enough of a terminal to read what a program's own line editor has drawn."""

import re

from ..text import ESCAPE_SEQUENCE, width

_TOKEN = rf"(?s){ESCAPE_SEQUENCE}|."
_MOVES = {"A": (-1, 0), "B": (1, 0), "C": (0, 1), "D": (0, -1)}


class Grid:
    """It has as many rows as it needs. A wide character's second cell is empty."""

    def __init__(self, columns: int) -> None:
        self._columns = columns
        self._rows: dict[int, list[str]] = {}
        self._wrapped: set[int] = set()  # the rows that go on in the next
        self._y = self._x = 0

    def write(self, text: str) -> None:
        for token in re.findall(_TOKEN, text):
            if code := re.fullmatch(r"\x1b\[([0-9]{0,4})([@A-DGJKP])", token):
                self._obey(int(code[1] or 0), code[2])
            elif token in ("\r", "\b", "\t", "\n"):
                x = {"\r": 0, "\b": self._x - 1, "\t": self._x // 8 * 8 + 8}.get(token, self._x)
                self._move(self._y + 1 if token == "\n" else self._y, x)
            elif token.isprintable():
                self._put(token)

    def lines(self) -> tuple[str, list[str]]:
        """The cursor's line up to the cursor, and all other lines. Wrapped rows are joined."""
        own, others, line, has_cursor = "", [], "", False
        for y in range(min(*self._rows, self._y, 0), max(*self._rows, self._y, 0) + 1):
            cells = self._rows.get(y, [])
            if y == self._y:
                own, has_cursor = line + "".join([*cells, *" " * self._x][: self._x]), True
            is_continued = len(cells) == self._columns and cells[-1] == "\\"  # Python's way
            line += "".join(cells[: -1 if is_continued and y not in self._wrapped else None])
            if y not in self._wrapped and not is_continued:
                if not has_cursor:
                    others.append(line)
                line, has_cursor = "", False
        return own, others

    def _obey(self, number: int, letter: str) -> None:
        count, cells = max(number, 1), self._rows.setdefault(self._y, [])
        if letter in _MOVES:
            down, right = _MOVES[letter]
            self._move(self._y + down * count, self._x + right * count)
        elif letter == "G":
            self._move(self._y, count - 1)
        elif letter == "@":
            cells[self._x : self._x] = " " * count
            del cells[self._columns :]
        elif letter == "P":
            del cells[self._x : self._x + count]
        else:
            del cells[self._x if number == 0 else 0 :]
            self._wrapped.discard(self._y)
            for y in [y for y in self._rows if y > self._y and letter == "J"]:
                del self._rows[y]
                self._wrapped.discard(y)

    def _move(self, y: int, x: int) -> None:
        self._y, self._x = y, max(0, min(x, self._columns - 1))

    def _put(self, character: str) -> None:
        size = width(character)
        if self._x + size > self._columns:
            self._wrapped.add(self._y)
            self._y, self._x = self._y + 1, 0
        cells = self._rows.setdefault(self._y, [])
        cells += " " * (self._x - len(cells))
        if size:
            cells[self._x : self._x + size] = [character, ""][:size]
        elif self._x:
            cells[self._x - 1] += character
        self._x += size
