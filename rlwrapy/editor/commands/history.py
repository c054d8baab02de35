"""These commands accept the line, move through the history, and insert words from old entries."""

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
    """This records where the cursor was when a series of history moves began.

    `point` is None if the cursor was at the end of the line.
    """

    point: int | None = None


class _LastArgument:
    """This is the state of yank-last-arg, which is kept between repeated presses."""

    word: int | None = None  # This is the index of the word to take, or None for the last word.
    skipped = 0  # This many of the most recent entries are skipped.
    direction = 1  # Each press adds this to `skipped`.
    inserted = False  # True if the last press inserted a word, which the next one must undo.


def go_to_entry(editor: Editor, position: int) -> None:
    """Start editing the history entry at `position`, or the nearest one if it is out of range.

    Raises CommandRefused if that entry is already being edited.
    """
    recall = editor.recall
    column = editor.memory(_Column)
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
    """Return one word of the previous history entry, or of the one `skipped` entries before it.

    `word` counts from 0. None means the last word, and a negative number counts back from the last
    word. Raises CommandRefused if there is no such word.
    """
    position = editor.recall.position - 1 - skipped
    words = split_words(editor.recall.text_at(position)) if position >= 0 else []
    index = len(words) - 1
    if word is not None:
        index = word if word >= 0 else index + word
    if not 0 <= index < len(words):
        raise CommandRefused
    return words[index]


def append_word(editor: Editor, word: int | None) -> None:
    """Add a space and a word of the previous entry after the cursor, and enter vi's insert mode."""
    remember(editor, lambda _: append_word(editor, None))
    text = history_word(editor, word)
    editor.line.point = next_boundary(editor.line.text, editor.line.point)
    start_inserting(editor)
    editor.line.insert(" " + text)


def _yank_word(editor: Editor, word: int | None, skipped: int = 0) -> None:
    """Insert a word of an earlier history entry, chosen as by `history_word`."""
    line = editor.line
    if editor.in_vi_command_mode:
        append_word(editor, word)
        return
    text = history_word(editor, word, skipped)
    line.mark = line.point
    with line.undo_group():
        line.insert(text)


@commands
def accept_line(editor: Editor, call: Call) -> None:
    """Finish the line, wherever the cursor is."""
    editor.accept()


@commands
def previous_history(editor: Editor, call: Call) -> None:
    """Go to the previous history entry."""
    next_history(editor, call.reversed())


@commands
def next_history(editor: Editor, call: Call) -> None:
    """Go to the next history entry."""
    if call.count:
        go_to_entry(editor, editor.recall.position + call.count)


@commands
def beginning_of_history(editor: Editor, call: Call) -> None:
    """Go to the oldest history entry."""
    go_to_entry(editor, 0)


@commands
def end_of_history(editor: Editor, call: Call) -> None:
    """Leave the history and go back to the line that was being typed."""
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
    """Finish the line, and start the next line with the history entry that follows this one."""
    following = editor.history.base + editor.recall.position + 1
    editor.recall.start_next_on(call.count if call.explicit else following)
    editor.accept()


@commands
def yank_nth_arg(editor: Editor, call: Call) -> None:
    """Insert word N of the previous entry, counting from 0; N is the argument, or else 1."""
    _yank_word(editor, call.count)


@commands
def yank_last_arg(editor: Editor, call: Call) -> None:
    """Insert the last word of the previous entry; when repeated, of the one before."""
    state = editor.memory(_LastArgument)
    if editor.last_command != "yank-last-arg":
        state.word = call.count if call.explicit else None
        state.skipped = 0
        state.direction = 1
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
    """Prefix the line with comment-begin and finish it; with an argument, toggle the prefix."""
    line = editor.line
    comment = editor.settings.comment_begin
    if call.explicit and line.text.startswith(comment):
        line.replace(0, len(comment), "")
    else:
        line.replace(0, 0, comment)
    editor.accept()
