"""These commands move the cursor, set the mark, and redraw the screen."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import grapheme_start, is_word_character, run_end, run_start, step, visible, width
from ..events import ClearScreen, Redraw
from ..keyboard import Reading
from ..keyreading import is_text
from ..registry import Call, CommandGroup, CommandRefused

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Moving")


def word_position(text: str, index: int, count: int) -> int:
    """Return the position that is `count` words away from `index`.

    That is the end of a later word if `count` is positive, and the start of an earlier word if it
    is negative.
    """
    cross, edge = (run_end, len(text)) if count > 0 else (run_start, 0)
    for _ in range(abs(count)):
        if index == edge:
            break
        index = cross(text, index, lambda character: not is_word_character(character))
        index = cross(text, index, is_word_character)
    return index


def occurrences(text: str, index: int, wanted: str, count: int) -> list[int]:
    """Return the positions of up to `count` occurrences of `wanted` after `index`, nearest first.

    A negative `count` searches backwards.
    """
    found: list[int] = []
    while wanted and len(found) < abs(count):
        if count > 0:
            index = text.find(wanted, index + 1)
        else:
            index = text.rfind(wanted, 0, index + len(wanted) - 1)
        if index < 0:
            break
        if grapheme_start(text, index) == index:
            found.append(index)
    return found


def read_text_key(editor: Editor) -> Reading[str]:
    """Read and return a typed character or pasted text.

    Any other key, such as an arrow, raises CommandRefused.
    """
    if not is_text(key := (yield from editor.read_key())):
        raise CommandRefused
    return key


def _columns_away(text: str, index: int, columns: int) -> int:
    """Return the position `columns` screen columns after `index`, or before it if negative."""
    direction = 1 if columns > 0 else -1
    left = abs(columns)
    while left > 0 and (following := step(text, index, direction)) != index:
        left -= width(visible(text[min(index, following) : max(index, following)]))
        index = following
    return index


@commands
def beginning_of_line(editor: Editor, call: Call) -> None:
    """Move to the start of the line."""
    editor.line.point = editor.line_bounds()[0]


@commands
def end_of_line(editor: Editor, call: Call) -> None:
    """Move to the end of the line."""
    editor.line.point = editor.line_bounds()[1]


@commands
def forward_char(editor: Editor, call: Call) -> None:
    """Move right one character, together with any marks that combine with it."""
    line = editor.line
    start = line.point
    line.point = step(line.text, line.point, call.count)
    if line.point == start and call.count:
        raise CommandRefused


@commands
def backward_char(editor: Editor, call: Call) -> None:
    """Move left one character."""
    forward_char(editor, call.reversed())


@commands
def forward_byte(editor: Editor, call: Call) -> None:
    """Move right one code point."""
    editor.line.point += call.count


@commands
def backward_byte(editor: Editor, call: Call) -> None:
    """Move left one code point."""
    editor.line.point -= call.count


@commands
def forward_word(editor: Editor, call: Call) -> None:
    """Move to the end of the next word, which is a run of letters and digits."""
    line = editor.line
    line.point = word_position(line.text, line.point, call.count)


@commands
def backward_word(editor: Editor, call: Call) -> None:
    """Move to the start of the previous word, which is a run of letters and digits."""
    forward_word(editor, call.reversed())


@commands
def next_screen_line(editor: Editor, call: Call) -> None:
    """Move one row down in a line that wraps."""
    editor.line.point = _columns_away(editor.line.text, editor.line.point, editor.columns)


@commands
def previous_screen_line(editor: Editor, call: Call) -> None:
    """Move one row up in a line that wraps."""
    editor.line.point = _columns_away(editor.line.text, editor.line.point, -editor.columns)


@commands
def character_search(editor: Editor, call: Call) -> Reading[None]:
    """Read a character and move to its next occurrence."""
    character = yield from read_text_key(editor)
    line = editor.line
    if found := occurrences(line.text, line.point, character, call.count):
        line.point = found[-1]
    if len(found) < abs(call.count):
        raise CommandRefused


@commands
def character_search_backward(editor: Editor, call: Call) -> Reading[None]:
    """Read a character and move to its previous occurrence."""
    return character_search(editor, call.reversed())


@commands
def set_mark(editor: Editor, call: Call) -> None:
    """Put the mark at the cursor, or at the position that the argument gives."""
    position = call.count if call.explicit else editor.line.point
    if not 0 <= position <= len(editor.line):
        raise CommandRefused
    editor.line.mark = position


@commands
def exchange_point_and_mark(editor: Editor, call: Call) -> None:
    """Jump to the mark, and leave the mark where the cursor was."""
    line = editor.line
    line.select(line.point, line.mark)


@commands
def clear_screen(editor: Editor, call: Call) -> None:
    """Clear the screen and draw the line at its top; with an argument, only redraw the line."""
    editor.emit(Redraw() if call.explicit else ClearScreen())


@commands
def clear_display(editor: Editor, call: Call) -> None:
    """Clear the screen and the terminal's scrollback."""
    editor.emit(ClearScreen(scrollback=True))


@commands
def redraw_current_line(editor: Editor, call: Call) -> None:
    """Draw the prompt and the line again."""
    editor.emit(Redraw())
