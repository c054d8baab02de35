"""These commands kill text (cut it to the kill ring) and yank it (paste it back)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import run_start
from ..registry import Call, CommandAborted, CommandGroup, CommandRefused
from .moving import word_position

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Killing and yanking")

BLANKS = " \t"


def kill_to(editor: Editor, position: int) -> None:
    """Kill the text between the cursor and `position`. In emacs mode, also set the mark there."""
    line = editor.line
    if position != line.point:
        editor.kill(line.point, position)
    if editor.settings.editing_mode == "emacs":
        line.mark = line.point


def _kill_words_backward(editor: Editor, count: int, separators: str) -> None:
    """Kill `count` words before the cursor, where words are divided by any of `separators`."""
    text = editor.line.text
    index = editor.line.point
    if not index:
        raise CommandRefused
    if editor.edits_by_line:
        separators += "\n"
    for _ in range(min(max(count, 1), index)):
        index = run_start(text, index, separators.__contains__)
        index = run_start(text, index, lambda character: character not in separators)
    kill_to(editor, index)


def _copy(editor: Editor, start: int, end: int) -> None:
    """Put the text between `start` and `end` on the kill ring, without deleting it."""
    if start != end:
        editor.save_kill(editor.line.text[min(start, end) : max(start, end)], backward=end < start)


@commands
def kill_line(editor: Editor, call: Call) -> None:
    """Kill from the cursor to the end of the line; with a negative argument, to its start."""
    if call.count < 0:
        unix_line_discard(editor, call)
        return
    line = editor.line
    end = editor.line_bounds()[1]
    # At the end of a line, kill the newline.
    kill_to(editor, end if line.point < end else min(end + 1, len(line)))


@commands
def backward_kill_line(editor: Editor, call: Call) -> None:
    """Kill from the cursor to the start of the line; with a negative argument, to its end."""
    kill_line(editor, Call(1 if call.count < 0 else -1))


@commands
def unix_line_discard(editor: Editor, call: Call) -> None:
    """Kill everything before the cursor."""
    if not editor.line.point:
        raise CommandRefused
    point = editor.line.point
    start = editor.line_bounds()[0]
    # At the start of a line, kill the newline before it.
    kill_to(editor, start if point > start else start - 1)


@commands
def kill_whole_line(editor: Editor, call: Call) -> None:
    """Kill the whole line, wherever the cursor is."""
    start, end = editor.line_bounds()
    if start < end:
        editor.kill(start, end)
    editor.line.mark = start


@commands
def kill_word(editor: Editor, call: Call) -> None:
    """Kill as far as forward-word would move."""
    kill_to(editor, word_position(editor.line.text, editor.line.point, call.count))


@commands
def backward_kill_word(editor: Editor, call: Call) -> None:
    """Kill as far as backward-word would move."""
    kill_word(editor, call.reversed())


@commands
def unix_word_rubout(editor: Editor, call: Call) -> None:
    """Kill the word before the cursor, back to the previous white space."""
    _kill_words_backward(editor, call.count, BLANKS)


@commands
def unix_filename_rubout(editor: Editor, call: Call) -> None:
    """Kill the word before the cursor, back to the previous white space or slash."""
    _kill_words_backward(editor, call.count, BLANKS + "/")


@commands
def kill_region(editor: Editor, call: Call) -> None:
    """Kill the text between the cursor and the mark."""
    if editor.line.mark != editor.line.point:
        editor.kill(editor.line.point, editor.line.mark)


@commands
def copy_region_as_kill(editor: Editor, call: Call) -> None:
    """Put the text between the cursor and the mark on the kill ring."""
    _copy(editor, editor.line.point, editor.line.mark)


@commands
def copy_forward_word(editor: Editor, call: Call) -> None:
    """Put the next word on the kill ring."""
    text = editor.line.text
    far = word_position(text, editor.line.point, call.count)
    _copy(editor, word_position(text, far, -call.count), far)


@commands
def copy_backward_word(editor: Editor, call: Call) -> None:
    """Put the previous word on the kill ring."""
    copy_forward_word(editor, call.reversed())


@commands
def yank(editor: Editor, call: Call) -> None:
    """Insert the text that was killed last."""
    if (text := editor.kill_ring.top) is None:
        raise CommandAborted
    editor.line.mark = editor.line.point
    editor.line.insert(text)


@commands
def yank_pop(editor: Editor, call: Call) -> None:
    """Straight after a yank, replace the inserted text with the previous kill."""
    line = editor.line
    text = editor.kill_ring.top
    just_yanked = editor.last_command in ("yank", "yank-pop")
    if text is None or not just_yanked or not line.text.endswith(text, 0, line.point):
        raise CommandAborted
    line.delete(line.point - len(text), line.point)
    editor.kill_ring.rotate()
    yank(editor, call)
