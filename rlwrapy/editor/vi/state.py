"""What vi mode remembers between commands, and entering and leaving insertion."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...text import graphemes, previous_boundary, shared_length, step
from ..buffer import Buffer
from ..keyboard import Reading
from ..registry import CommandRefused

if TYPE_CHECKING:
    from ..editor import Editor

# Makes a change again, with the count typed before the `.` if there was one.
Change = Callable[[int | None], Reading[None] | None]


class Insertion:
    """One stay in insert mode, which is one undo step."""

    def __init__(self, line: Buffer) -> None:
        line.begin_group()
        self.line = line
        self.before, self.after = line.text[: line.point], line.text[line.point :]

    def typed_text(self, overwrote: bool) -> str:
        """What the line has gained at the place where the insertion began."""
        text = self.line.text
        start = shared_length(self.before, text)
        if overwrote:
            return text[start : self.line.point]
        return text[start : len(text) - shared_length(self.after[::-1], text[start:][::-1])]


class ViState:
    def __init__(self) -> None:
        self.last_change: Change | None = None
        self.is_repeating = False
        self.insertion: Insertion | None = None
        self.inserted = ""  # by the last insertion, for `.`
        self.character_search = ("", "")  # the key (f, F, t or T) and the character
        self.marks: dict[str, int] = {}
        self.last_mark = ""
        self.whole_lines: str | None = None  # the kill, if it was some of an entry's lines


def remember(editor: Editor, change: Change) -> None:
    editor.memory(ViState).last_change = change


def start_inserting(editor: Editor, overwrite: bool = False) -> None:
    vi = editor.memory(ViState)
    if vi.insertion is not None:
        vi.insertion.line.end_group()
    vi.insertion = Insertion(editor.line)
    editor.keymap, editor.overwrite = editor.keymaps["vi-insert"], overwrite
    editor.settings.editing_mode = "vi"


def restore_overwritten(editor: Editor, count: int) -> None:
    """Step back over text typed in replace mode, and put back what was there."""
    insertion, line = editor.memory(ViState).insertion, editor.line
    if insertion is None or insertion.line is not line or line.point <= len(insertion.before):
        raise CommandRefused
    floor, original = len(insertion.before), insertion.after
    start = max(step(line.text, line.point, -max(count, 0)), floor)
    kept, typed = (len(list(graphemes(line.text[floor:end]))) for end in (start, line.point))
    line.replace(start, line.point, original[step(original, 0, kept) : step(original, 0, typed)])
    line.point = start


def stop_inserting(editor: Editor) -> None:
    vi, line = editor.memory(ViState), editor.line
    insertion, vi.insertion = vi.insertion, None
    if insertion is not None:
        insertion.line.end_group()
        if insertion.line is line:
            vi.inserted = insertion.typed_text(editor.overwrite)
    line.point = max(previous_boundary(line.text, line.point), editor.line_bounds()[0])
    editor.keymap, editor.overwrite = editor.keymaps["vi-command"], False
