"""Accepting lines, moving through history, and taking words from it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...history.words import split_words
from ...text import next_boundary
from ..registry import Call, CommandGroup, CommandRefused
from ..vi.state import remember, start_inserting

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("History")


class _Column:
    """Where the cursor was when a run of history moves began; None for the end of the line."""

    point: int | None = None


class _LastArgument:
    word: int | None = None
    skipped = 0
    direction = 1
    inserted = False


def go_to_entry(editor: Editor, position: int) -> None:
    """Edit the entry at `position`, or the nearest that there is."""
    recall, column = editor.recall, editor.memory(_Column)
    if editor.last_command not in ("previous-history", "next-history"):
        column.point = None if editor.line.at_end else editor.line.point
    position = max(0, min(position, len(editor.history)))
    if position == recall.position:
        raise CommandRefused
    recall.go_to(position)
    line = editor.line
    if editor.in_vi_command_mode and recall.in_history:
        line.point = 0
    elif editor.settings.history_preserve_point and column.point is not None and recall.in_history:
        line.point = column.point
    else:
        line.point = len(line)
    if recall.in_history and editor.settings.editing_mode == "emacs":
        line.mark = 0 if line.at_end else len(line)


def history_word(editor: Editor, word: int | None, skipped: int = 0) -> str:
    """A word of an earlier entry: the last if `word` is None, from the end if negative."""
    position = editor.recall.position - 1 - skipped
    words = split_words(editor.recall.text_at(position)) if position >= 0 else []
    index = len(words) - 1
    if word is not None:
        index = word if word >= 0 else index + word
    if not 0 <= index < len(words):
        raise CommandRefused
    return words[index]


def append_word(editor: Editor, word: int | None) -> None:
    """Add a history word as vi's command mode does: after the cursor and a space, inserting."""
    remember(editor, lambda _: append_word(editor, None))
    text = history_word(editor, word)
    editor.line.point = next_boundary(editor.line.text, editor.line.point)
    start_inserting(editor)
    editor.line.insert(" " + text)


def _yank_word(editor: Editor, word: int | None, skipped: int = 0) -> None:
    line = editor.line
    if editor.in_vi_command_mode:
        append_word(editor, word)
        return
    text, line.mark = history_word(editor, word, skipped), line.point
    with line.undo_group():
        line.insert(text)


@commands
def accept_line(editor: Editor, call: Call) -> None:
    """Finish the line, wherever the cursor is."""
    editor.accept()


@commands
def previous_history(editor: Editor, call: Call) -> None:
    """Go to the entry before this one."""
    next_history(editor, call.reversed())


@commands
def next_history(editor: Editor, call: Call) -> None:
    """Go to the entry after this one."""
    if call.count:
        go_to_entry(editor, editor.recall.position + call.count)


@commands
def beginning_of_history(editor: Editor, call: Call) -> None:
    """Go to the oldest entry."""
    go_to_entry(editor, 0)


@commands
def end_of_history(editor: Editor, call: Call) -> None:
    """Go back to the line that was being typed."""
    if editor.recall.in_history:
        go_to_entry(editor, len(editor.history))


@commands
def fetch_history(editor: Editor, call: Call) -> None:
    """Go to the entry whose number is the argument (from the end, if negative), or the oldest."""
    history = editor.history
    position = call.count - history.base if call.count >= 0 else len(history) + call.count
    if call.explicit and not 0 <= position < len(history):
        raise CommandRefused
    go_to_entry(editor, position if call.explicit else 0)


@commands
def operate_and_get_next(editor: Editor, call: Call) -> None:
    """Finish the line, and start the next on the entry that follows it."""
    following = editor.history.base + editor.recall.position + 1
    editor.recall.start_next_on(call.count if call.explicit else following)
    editor.accept()


@commands
def yank_nth_arg(editor: Editor, call: Call) -> None:
    """Insert word 1 of the previous entry, or the word that the argument counts from 0."""
    _yank_word(editor, call.count)


@commands
def yank_last_arg(editor: Editor, call: Call) -> None:
    """Insert the last word of the previous entry; when repeated, of the one before."""
    state = editor.memory(_LastArgument)
    if editor.last_command != "yank-last-arg":
        state.word = call.count if call.explicit else None
        state.skipped, state.direction = 0, 1
    else:
        if state.inserted:
            editor.line.undo()
        if call.count < 0:
            state.direction = -state.direction
        state.skipped = max(state.skipped + state.direction, 0)
    state.inserted = False
    _yank_word(editor, state.word, state.skipped)
    state.inserted = True


@commands
def insert_comment(editor: Editor, call: Call) -> None:
    """Put comment-begin in front and finish the line; with an argument, toggle it."""
    line, comment = editor.line, editor.settings.comment_begin
    if call.explicit and line.text.startswith(comment):
        line.replace(0, len(comment), "")
    else:
        line.replace(0, 0, comment)
    editor.accept()
