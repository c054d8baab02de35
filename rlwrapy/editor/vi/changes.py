"""These vi commands change the line without taking a motion, as `r`, `~` and `p` do."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ... import limits
from ...text import graphemes, is_word_character, next_boundary, previous_boundary, run_start, step
from ..commands.completing import complete, insert_completions, possible_completions
from ..commands.history import append_word
from ..commands.transform import recase
from ..keyboard import Reading
from ..keyreading import is_text
from ..registry import Call, CommandAborted, CommandGroup, CommandRefused
from .motions import WORD, bigword_class, class_end, first_print
from .state import ViState, remember, start_inserting

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("vi: changes")


def _repeatable(editor: Editor, call: Call, change: Callable[[int], None]) -> None:
    """Call `change` with the count, and record it as the change that `.` repeats."""

    def again(count: int | None) -> None:
        call.count = call.count if count is None else count
        change(max(call.count, 0))

    remember(editor, again)
    again(None)


@commands
def vi_change_char(editor: Editor, call: Call) -> Reading[None]:
    """Read a character, and replace the one at the cursor with it."""
    if not is_text(text := (yield from editor.read_key())):
        return

    def change(count: int) -> None:
        line = editor.line
        end = step(line.text, line.point, count)
        replaced = list(graphemes(line.text[line.point : end]))
        if not replaced:
            raise CommandRefused
        limits.check_line_length(len(text) * len(replaced))
        with line.undo_group():
            for grapheme in replaced:
                line.replace(line.point, line.point + len(grapheme), text)
        line.point = previous_boundary(line.text, line.point)

    _repeatable(editor, call, change)


@commands
def vi_change_case(editor: Editor, call: Call) -> None:
    """Flip the case of the character at the cursor, and move right."""

    def change(count: int) -> None:
        line = editor.line
        # As in Readline, any count left at the end of the line flips the last character again.
        room = len(list(graphemes(line.text[line.point :])))
        for _ in range(min(count, room + (count - room) % 2) if line.text else 0):
            line.point = min(line.point, previous_boundary(line.text, len(line)))
            end = next_boundary(line.text, line.point)
            old = line.text[line.point : end]
            if (new := recase(old, str.swapcase)) != old:
                line.replace(line.point, end, new)
            line.point = end

    _repeatable(editor, call, change)


def _put_lines(editor: Editor, lines: str, is_above: bool) -> None:
    """Insert whole lines above or below the cursor's line, and move to the first of them."""
    line = editor.line
    start, end = editor.line_bounds()
    if is_above:
        line.replace(start, start, lines)
    else:
        line.replace(end, end, "\n" + lines.removesuffix("\n"))
    line.point = start if is_above else end + 1
    line.point = first_print(editor)


@commands
def vi_put(editor: Editor, call: Call) -> None:
    """Insert the last kill after the cursor or, on an upper-case key, before it."""

    def change(count: int) -> None:
        line = editor.line
        text = editor.kill_ring.top
        if text is not None and text == editor.memory(ViState).whole_lines:
            limits.check_line_length(len(text) * count)
            _put_lines(editor, text * count, is_above=call.key.isupper())
            return
        if not call.key.isupper():
            line.point = min(next_boundary(line.text, line.point), editor.line_bounds()[1])
        if text is None:
            raise CommandAborted
        limits.check_line_length(len(text) * count)
        line.mark = line.point
        line.insert(text * count)
        line.point = previous_boundary(line.text, line.point)

    _repeatable(editor, call, change)


@commands
def vi_yank_pop(editor: Editor, call: Call) -> None:
    """Straight after vi-put, replace the inserted text with the previous kill."""
    line = editor.line
    text = editor.kill_ring.top
    end = next_boundary(line.text, line.point)
    just_put = editor.last_command in ("vi-put", "vi-yank-pop")
    if text is None or not just_put or not line.text.endswith(text, 0, end):
        raise CommandRefused
    editor.kill_ring.rotate()
    line.replace(end - len(text), end, editor.kill_ring.top or "")
    line.point = previous_boundary(line.text, line.point)


@commands
def vi_yank_arg(editor: Editor, call: Call) -> None:
    """Append the previous entry's last word (with a count, word N), and enter insert mode."""
    append_word(editor, call.count - 1 if call.explicit else None)


@commands
def vi_unix_word_rubout(editor: Editor, call: Call) -> None:
    """Kill the word, or the run of punctuation, before the cursor."""
    text = editor.line.text
    index = editor.line.point
    if not index:
        raise CommandRefused
    for _ in range(min(max(call.count, 1), index)):
        if index == len(text) or text[index] not in " \t":
            index = len(text[:index].rstrip(" \t"))
        word_start = run_start(text, index, is_word_character)
        if word_start == index:
            word_start = run_start(text, index, lambda character: not is_word_character(character))
        index = word_start
    editor.kill(editor.line.point, index)


@commands
def vi_complete(editor: Editor, call: Call) -> Reading[None]:
    """Complete the word under the cursor: = lists, * inserts all matches, other keys complete."""
    line = editor.line
    line.point = class_end(line.text, line.point, bigword_class, WORD)
    if call.key in "*\\":
        start_inserting(editor)
    if call.key == "*":
        insert_completions(editor, call)
    elif call.key == "=":
        yield from possible_completions(editor, call)
    else:
        yield from complete(editor, call)
