"""This module works out what a terminal shows for a prompt that may hold escape codes."""

import re
from itertools import groupby
from typing import NamedTuple

from ..editor.view import Span
from ..text import ESCAPE_SEQUENCE, STYLE_CODE, graphemes, visible_bytes
from .emulator import Grid

# A token is a part hidden between \x01 and \x02, an escape code, a run of text or one control.
_TOKEN = rf"(?s)\x01[^\x02]*\x02|{ESCAPE_SEQUENCE}|[^\x00-\x1f\x7f]+|."
_INVALID = "[\x80-\x9f\ud800-\udfff]"
_LONGEST_PEN = 256  # At most this many characters of style codes are kept.
_WIDE = 1000  # A terminal with this many columns is taken to be wide enough for any prompt.


class Prompt(NamedTuple):
    """A parsed prompt holds what the terminal shows, as styled text with no cursor movement."""

    spans: list[Span]  # This is the text up to the cursor. A span may be a newline.
    rest: list[Span]  # A carriage return or a backspace left this text beyond the cursor.
    pen: str  # These style codes are still in force, so they apply to what the user types.
    controls: str  # These codes draw nothing. One may set the window's title, for example.


def parse_prompt(text: str, columns: int, as_bytes: bool = False) -> Prompt:
    """Return what the prompt `text` shows on a terminal that is `columns` wide.

    With `as_bytes`, each eight-bit byte is kept as it is, and takes one column.
    """
    if text.isprintable():
        return Prompt([("", text)], [], "", "")
    parser = _PromptParser(columns, as_bytes)
    # A \x01 with no \x02 after it hides nothing. Removing it saves searching for that \x02.
    closed, closer, rest = text.rpartition("\x02")
    for token in re.findall(_TOKEN, closed + closer + rest.replace("\x01", "")):
        parser.feed(token)
    return parser.result()


def pen_after(pen: str, text: str) -> str:
    """Return the style codes in force after `text`, if those in `pen` were in force before it."""
    for code in re.findall(STYLE_CODE, text):
        if code in ("\x1b[m", "\x1b[0m", "\x1b[00m"):
            pen = ""
        else:
            pen = code if code.startswith("\x1b[0;") else pen.replace(code, "") + code
    return pen if len(pen) <= _LONGEST_PEN else pen[pen.index("\x1b", -_LONGEST_PEN) :]


class _SavedCursor(NamedTuple):
    """This records where a prompt saved the cursor, so that a later code can restore it."""

    finished: int  # This many spans of earlier lines had been finished.
    grid: Grid  # This is the line's own grid and not a copy, so later writing shows in it.
    y: int
    x: int
    pen: str


class _PromptParser:
    """This parser builds a `Prompt` by playing the prompt's tokens on a `Grid`, one for each line.

    A prompt's place on the screen is not known. So a code that moves the cursor to another row
    abandons the current line, and only what is written afterwards counts as the prompt.
    """

    def __init__(self, columns: int, as_bytes: bool) -> None:
        self._columns = columns
        self._as_bytes = as_bytes
        self._finished: list[Span] = []  # These are the lines that a newline has ended.
        self._grid = Grid(columns)
        self._pen = ""
        self._controls = ""
        self._saved: _SavedCursor | None = None

    def feed(self, token: str) -> None:
        """Interpret one token of the prompt: text, a control character or an escape code."""
        grid = self._grid
        if token[0] >= " " and token != "\x7f":
            text = visible_bytes(token) if self._as_bytes else re.sub(_INVALID, "\ufffd", token)
            for grapheme in graphemes(text):
                grid.put_grapheme(grapheme, self._pen)
        elif token == "\n":
            before, after = grid.cells_around_cursor()
            self._finished += [*_spans(before + after), ("", "\n")]
            self._start_line(0)
        elif token in ("\r", "\b", "\t"):
            grid.move_in_row(token)
        elif token in ("\x1b7", "\x1b[s"):
            self._saved = _SavedCursor(len(self._finished), grid, grid.y, grid.x, self._pen)
        elif token in ("\x1b8", "\x1b[u"):
            self._restore_cursor()
        elif token == "\x1bc":  # This resets the terminal.
            self._finished = []
            self._pen = ""
            self._start_line(0)
        elif found := re.fullmatch(r"\x1b\[([0-9;]{0,16})([A-HJKdf`])", token):
            self._move_or_erase([int(number or 0) for number in found[1].split(";")], found[2])
        elif len(token) > 1:
            self._pen = pen_after(self._pen, token)
            self._controls += re.sub(STYLE_CODE, "", token.strip("\x01\x02"))
        # Columns that the cursor has skipped are part of the prompt.
        self._grid.pad_to_cursor()

    def result(self) -> Prompt:
        """Return the prompt that the tokens so far have drawn."""
        before, after = self._grid.cells_around_cursor()
        return Prompt(self._finished + _spans(before), _spans(after), self._pen, self._controls)

    def _move_or_erase(self, numbers: list[int], letter: str) -> None:
        """Carry out the escape code `ESC [ numbers letter`, which moves the cursor or erases."""
        grid = self._grid
        count = max(numbers[0], 1)
        if letter in "CDG`":
            grid.move_to(grid.y, {"C": grid.x + count, "D": grid.x - count}.get(letter, count - 1))
        elif letter in "JK":
            if numbers[0]:
                grid.erase_left()
            if numbers[0] != 1:
                grid.erase_row_from(grid.x)
                grid.erase_rows_below()
        elif letter in "Hf":
            self._start_line([*numbers, 1][1] - 1)
        else:
            self._start_line(0 if letter in "EF" else grid.x)

    def _restore_cursor(self) -> None:
        """Go back to the saved line, position and style, and drop the lines finished since."""
        if self._saved is not None:
            finished, self._grid, y, x, self._pen = self._saved
            del self._finished[finished:]
            self._grid.move_to(y, x)

    def _start_line(self, column: int) -> None:
        """Replace the current line with an empty one, and put the cursor in `column`."""
        self._grid = Grid(self._columns)
        self._grid.move_to(0, column)


def _spans(cells: list[Span]) -> list[Span]:
    """Join neighbouring cells that have the same style into spans."""
    runs = groupby(cells, lambda cell: cell[0])
    return [(style, "".join(text for _, text in run)) for style, run in runs]


def shown_text(prompt: str) -> str:
    """Return the plain text that a prompt shows before the cursor, on a very wide terminal."""
    return "".join(text for _, text in parse_prompt(prompt, _WIDE).spans)
