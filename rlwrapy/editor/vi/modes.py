"""These vi commands enter and leave insert mode, and repeat or undo a change."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ... import limits
from ...text import next_boundary, step
from ..commands.inserting import end_of_file, overwrite
from ..commands.transform import tilde_expand, undo
from ..keyboard import Reading
from ..registry import Call, CommandGroup, CommandRefused
from .motions import first_print
from .state import ViState, remember, restore_overwritten, start_inserting, stop_inserting

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("vi: modes")

# A place is a function that returns the position at which an insertion starts.
Place = Callable[["Editor"], int]


class _FirstEscape:
    """This records the last line to have entered command mode.

    Readline clears the undo list the first time that a line enters command mode, and so do we.
    """

    seen_in_line = -1


def _at_cursor(editor: Editor) -> int:
    return editor.line.point


def _after_cursor(editor: Editor) -> int:
    """Return the position after the character at the cursor, without leaving its line."""
    return min(next_boundary(editor.line.text, editor.line.point), editor.line_bounds()[1])


def _at_start(editor: Editor) -> int:
    """Return the start of the entry or, if it has several lines, the end of this line's indent."""
    return first_print(editor) if editor.edits_by_line and "\n" in editor.line.text else 0


def _at_end(editor: Editor) -> int:
    """Return the end of the cursor's line."""
    return editor.line_bounds()[1]


def _insert_at(editor: Editor, place: Place, replace: bool = False) -> None:
    """Move to `place` and enter insert mode, recording that as the change that `.` repeats."""
    remember(editor, partial(_insert_again, editor, place, replace))
    editor.line.point = place(editor)
    start_inserting(editor, replace)


def _insert_again(editor: Editor, place: Place, replace: bool, count: int | None) -> None:
    """Insert the text of the last insertion again at `place`, `count` times. This is for `.`."""
    line = editor.line
    text = editor.memory(ViState).inserted
    limits.check_line_length(len(text) * (count or 1))
    text *= count or 1
    start = place(editor)
    with line.undo_group():
        line.replace(start, start, text)
        line.delete(line.point, step(line.text, line.point, len(text) if replace else 0))
    line.point = step(line.text, line.point, -1)


@commands
def vi_movement_mode(editor: Editor, call: Call) -> None:
    """Enter command mode."""
    if editor.in_vi_command_mode:
        return
    vi = editor.memory(ViState)
    first = editor.memory(_FirstEscape)
    if first.seen_in_line != editor.lines_started:
        first.seen_in_line = editor.lines_started
        vi.insertion = None
        editor.line.clear_undo()
        if vi.last_change is None:
            vi.inserted = editor.line.text
            remember(editor, partial(_insert_again, editor, _at_cursor, False))
    stop_inserting(editor)


@commands
def vi_insertion_mode(editor: Editor, call: Call) -> None:
    """Enter insert mode before the cursor."""
    _insert_at(editor, _at_cursor)


@commands
def vi_append_mode(editor: Editor, call: Call) -> None:
    """Enter insert mode after the cursor."""
    _insert_at(editor, _after_cursor)


@commands
def vi_insert_beg(editor: Editor, call: Call) -> None:
    """Enter insert mode at the start of the line."""
    _insert_at(editor, _at_start)


@commands
def vi_append_eol(editor: Editor, call: Call) -> None:
    """Enter insert mode at the end of the line."""
    _insert_at(editor, _at_end)


@commands
def vi_replace(editor: Editor, call: Call) -> None:
    """Enter replace mode, in which typing overwrites the text until Escape is pressed."""
    _insert_at(editor, _at_cursor, replace=True)


@commands
def vi_overstrike(editor: Editor, call: Call) -> None:
    """Replace the character at the cursor with the key that was typed."""
    overwrite(editor.line, call.key, max(call.count, 0))


@commands
def vi_overstrike_delete(editor: Editor, call: Call) -> None:
    """Step back, and restore the character that was overwritten there."""
    restore_overwritten(editor, call.count)


@commands
def vi_redo(editor: Editor, call: Call) -> Reading[None]:
    """Repeat the last change, with the new count if one is given."""
    vi = editor.memory(ViState)
    if vi.last_change is None:
        raise CommandRefused
    vi.is_repeating = True
    try:
        yield from vi.last_change(call.count if call.explicit else None) or ()
    finally:
        vi.is_repeating = False


@commands
def vi_undo(editor: Editor, call: Call) -> None:
    """Undo the last change to this line."""
    undo(editor, call)


@commands
def vi_eof_maybe(editor: Editor, call: Call) -> None:
    """Finish the line or, if it is empty, signal the end of input."""
    if editor.line.text:
        editor.accept()
    else:
        end_of_file(editor, call)


@commands
def vi_tilde_expand(editor: Editor, call: Call) -> None:
    """Expand the ~ at the start of this word, and enter insert mode."""
    tilde_expand(editor, call)
    start_inserting(editor)
