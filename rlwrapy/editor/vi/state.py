"""This module holds what vi mode remembers between commands, and enters and leaves insert mode."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...text import graphemes, previous_boundary, shared_length, step
from ..buffer import Buffer
from ..keyboard import Reading
from ..registry import CommandRefused

if TYPE_CHECKING:
    from ..editor import Editor

# A change is a function that repeats an edit. It is given the count typed before `.`, or None.
Change = Callable[[int | None], Reading[None] | None]


class Insertion:
    """This is one period in insert mode, which is undone as a single step.

    `before` and `after` are the text on each side of the cursor when it began.
    """

    def __init__(self, line: Buffer) -> None:
        line.begin_group()
        self.line = line
        self.before = line.text[: line.point]
        self.after = line.text[line.point :]

    def typed_text(self, overwrote: bool) -> str:
        """Return the text that has been added at the place where the insertion began."""
        text = self.line.text
        start = shared_length(self.before, text)
        if overwrote:
            return text[start : self.line.point]
        return text[start : len(text) - shared_length(self.after[::-1], text[start:][::-1])]


class ViState:
    """This is what vi mode remembers between commands."""

    def __init__(self) -> None:
        self.last_change: Change | None = None
        # This is True while `.` is repeating `last_change`.
        self.is_repeating = False
        self.insertion: Insertion | None = None
        self.inserted = ""  # This is the text of the last insertion, which `.` inserts again.
        # This holds the last character search's key (f, F, t or T) and its target.
        self.character_search = ("", "")
        self.marks: dict[str, int] = {}
        # This names the mark that was last moved to, for `.`.
        self.last_mark = ""
        # This is the text last killed as whole lines, which `p` puts back as whole lines.
        self.whole_lines: str | None = None


def remember(editor: Editor, change: Change) -> None:
    """Record `change` as the one that `.` repeats."""
    editor.memory(ViState).last_change = change


def start_inserting(editor: Editor, overwrite: bool = False) -> None:
    """Enter vi's insert mode, or replace mode if `overwrite`, and begin a new undo step."""
    vi = editor.memory(ViState)
    if vi.insertion is not None:
        vi.insertion.line.end_group()
    vi.insertion = Insertion(editor.line)
    editor.keymap = editor.keymaps["vi-insert"]
    editor.overwrite = overwrite
    editor.settings.editing_mode = "vi"


def restore_overwritten(editor: Editor, count: int) -> None:
    """Step back over text typed in replace mode, and put back what was there."""
    insertion = editor.memory(ViState).insertion
    line = editor.line
    if insertion is None or insertion.line is not line or line.point <= len(insertion.before):
        raise CommandRefused
    floor = len(insertion.before)
    original = insertion.after
    start = max(step(line.text, line.point, -max(count, 0)), floor)
    kept, typed = (len(list(graphemes(line.text[floor:end]))) for end in (start, line.point))
    line.replace(start, line.point, original[step(original, 0, kept) : step(original, 0, typed)])
    line.point = start


def stop_inserting(editor: Editor) -> None:
    """Return to command mode, saving the typed text for `.` and moving the cursor one left."""
    vi = editor.memory(ViState)
    line = editor.line
    insertion = vi.insertion
    vi.insertion = None
    if insertion is not None:
        insertion.line.end_group()
        if insertion.line is line:
            vi.inserted = insertion.typed_text(editor.overwrite)
    line.point = max(previous_boundary(line.text, line.point), editor.line_bounds()[0])
    editor.keymap = editor.keymaps["vi-command"]
    editor.overwrite = False
