"""Into and out of insert mode, and repeating a change."""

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

Place = Callable[["Editor"], int]


class _FirstEscape:
    """Readline forgets the undo list when a line first enters command mode."""

    seen_in_line = -1


def _at_cursor(editor: Editor) -> int:
    return editor.line.point


def _after_cursor(editor: Editor) -> int:
    return min(next_boundary(editor.line.text, editor.line.point), editor.line_bounds()[1])


def _at_start(editor: Editor) -> int:
    """Behind the indentation, in an entry of several lines."""
    return first_print(editor) if editor.edits_by_line and "\n" in editor.line.text else 0


def _at_end(editor: Editor) -> int:
    return editor.line_bounds()[1]


def _insert_at(editor: Editor, place: Place, replace: bool = False) -> None:
    remember(editor, partial(_insert_again, editor, place, replace))
    editor.line.point = place(editor)
    start_inserting(editor, replace)


def _insert_again(editor: Editor, place: Place, replace: bool, count: int | None) -> None:
    line, text = editor.line, editor.memory(ViState).inserted
    limits.check_line_length(len(text) * (count or 1))
    text, start = text * (count or 1), place(editor)
    with line.undo_group():
        line.replace(start, start, text)
        line.delete(line.point, step(line.text, line.point, len(text) if replace else 0))
    line.point = step(line.text, line.point, -1)


@commands
def vi_movement_mode(editor: Editor, call: Call) -> None:
    """Enter command mode."""
    if editor.in_vi_command_mode:
        return
    vi, first = editor.memory(ViState), editor.memory(_FirstEscape)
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
    """Insert before the cursor."""
    _insert_at(editor, _at_cursor)


@commands
def vi_append_mode(editor: Editor, call: Call) -> None:
    """Insert after the cursor."""
    _insert_at(editor, _after_cursor)


@commands
def vi_insert_beg(editor: Editor, call: Call) -> None:
    """Insert at the start of the line."""
    _insert_at(editor, _at_start)


@commands
def vi_append_eol(editor: Editor, call: Call) -> None:
    """Insert at the end of the line."""
    _insert_at(editor, _at_end)


@commands
def vi_replace(editor: Editor, call: Call) -> None:
    """Overwrite until the next escape."""
    _insert_at(editor, _at_cursor, replace=True)


@commands
def vi_overstrike(editor: Editor, call: Call) -> None:
    """Put the key that was typed over the character at the cursor."""
    overwrite(editor.line, call.key, max(call.count, 0))


@commands
def vi_overstrike_delete(editor: Editor, call: Call) -> None:
    """Step back, and restore the character that was overwritten there."""
    restore_overwritten(editor, call.count)


@commands
def vi_redo(editor: Editor, call: Call) -> Reading[None]:
    """Make the last change again, with the new count if one is given."""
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
    """Take back the last change to this line."""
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
    """Expand the ~ of this word, and insert."""
    tilde_expand(editor, call)
    start_inserting(editor)
