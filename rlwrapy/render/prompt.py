"""What a terminal shows after it has been sent a prompt, escape codes and all."""

import re
from itertools import groupby
from typing import NamedTuple

from ..editor.view import Span
from ..text import ESCAPE_SEQUENCE, STYLE_CODE, graphemes, width

_TOKEN = rf"(?s)\x01[^\x02]*\x02|{ESCAPE_SEQUENCE}|[^\x00-\x1f\x7f]+|."
_LONGEST_PEN = 256
_WIDE = 1000


class Prompt(NamedTuple):
    spans: list[Span]  # up to the cursor; a span may be a newline
    rest: list[Span]  # what a carriage return or backspace left beyond the cursor
    pen: str  # the style in which typing follows
    controls: str  # codes that draw nothing, such as the window's title


def parse_prompt(text: str, columns: int) -> Prompt:
    if text.isprintable():
        return Prompt([("", text)], [], "", "")
    line = _Line(columns)
    # A \x01 that nothing closes hides nothing, and the search for its \x02 is spared.
    closed, closer, rest = text.rpartition("\x02")
    for token in re.findall(_TOKEN, closed + closer + rest.replace("\x01", "")):
        line.obey(token)
    return line.result()


def pen_after(pen: str, text: str) -> str:
    """The style codes in force once `text` has been written with `pen`."""
    for code in re.findall(STYLE_CODE, text):
        if code in ("\x1b[m", "\x1b[0m", "\x1b[00m"):
            pen = ""
        else:
            pen = code if code.startswith("\x1b[0;") else pen.replace(code, "") + code
    return pen if len(pen) <= _LONGEST_PEN else pen[pen.index("\x1b", -_LONGEST_PEN) :]


class _Place(NamedTuple):
    """Where the cursor was saved. The cells are the line's own, and change with it."""

    finished: int
    cells: list[Span]
    cursor: int
    row_start: int
    pen: str


class _Line:
    """Just enough of a terminal for one line. A wide character's second cell is empty."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.finished: list[Span] = []
        self.cells: list[Span] = []
        self.cursor = self.row_start = 0
        self.pen = self.controls = ""
        self.saved: _Place | None = None

    def obey(self, token: str) -> None:
        if token[0] >= " " and token != "\x7f":
            for grapheme in graphemes(re.sub("[\x80-\x9f\ud800-\udfff]", "\ufffd", token)):
                self._put(grapheme)
        elif token == "\n":
            self.finished += [*_spans(self.cells), ("", "\n")]
            self._leave_line(0)
        elif token in ("\r", "\b", "\t"):
            column = self.cursor - self.row_start
            self._move({"\r": 0, "\b": column - 1, "\t": column // 8 * 8 + 8}[token])
        elif token in ("\x1b7", "\x1b[s"):
            self.saved = _Place(
                len(self.finished), self.cells, self.cursor, self.row_start, self.pen
            )
        elif token in ("\x1b8", "\x1b[u"):
            self._restore()
        elif token == "\x1bc":
            self.finished, self.pen = [], ""
            self._leave_line(0)
        elif found := re.fullmatch(r"\x1b\[([0-9;]{0,16})([A-HJKdf`])", token):
            self._obey_motion([int(number or 0) for number in found[1].split(";")], found[2])
        elif len(token) > 1:
            self.pen = pen_after(self.pen, token)
            self.controls += re.sub(STYLE_CODE, "", token.strip("\x01\x02"))

    def _obey_motion(self, numbers: list[int], letter: str) -> None:
        column, count = self.cursor - self.row_start, max(numbers[0], 1)
        if letter in "CDG`":
            self._move({"C": column + count, "D": column - count}.get(letter, count - 1))
        elif letter in "JK":
            if numbers[0]:
                self.cells[self.row_start : self.cursor] = [("", " ")] * column
            if numbers[0] != 1:
                del self.cells[self.cursor :]
        elif letter in "Hf":
            self._leave_line([*numbers, 1][1] - 1)
        else:
            self._leave_line(0 if letter in "EF" else column)

    def _restore(self) -> None:
        if self.saved is not None:
            finished, self.cells, self.cursor, self.row_start, self.pen = self.saved
            del self.finished[finished:]
            self._move(self.cursor - self.row_start)

    def _leave_line(self, column: int) -> None:
        self.cells, self.cursor, self.row_start = [], 0, 0
        self._move(column)

    def _move(self, column: int) -> None:
        self.cursor = self.row_start + max(0, min(column, self.columns - 1))
        self.cells += [("", " ")] * (self.cursor - len(self.cells))

    def _put(self, grapheme: str) -> None:
        size, cells = width(grapheme), self.cells
        if size == 2 and self.cursor % self.columns == self.columns - 1:
            self._put(" ")
        end = self.cursor + size
        # Half of a wide character cannot stay.
        if size and self.cursor < len(cells) and not cells[self.cursor][1]:
            cells[self.cursor - 1] = ("", " ")
        if size and end < len(cells) and not cells[end][1]:
            cells[end] = ("", " ")
        cells[self.cursor : end] = [(self.pen, grapheme), (self.pen, "")][:size]
        self.row_start = max(end - 1, self.row_start) // self.columns * self.columns
        self.cursor = end

    def result(self) -> Prompt:
        before, after = self.cells[: self.cursor], self.cells[self.cursor :]
        return Prompt(self.finished + _spans(before), _spans(after), self.pen, self.controls)


def _spans(cells: list[Span]) -> list[Span]:
    runs = groupby(cells, lambda cell: cell[0])
    return [(style, "".join(text for _, text in run)) for style, run in runs]


def shown_text(prompt: str) -> str:
    """What a prompt shows before the cursor, on a terminal that is wide enough."""
    return "".join(text for _, text in parse_prompt(prompt, _WIDE).spans)
